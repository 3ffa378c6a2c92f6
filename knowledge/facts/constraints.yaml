facts:
  constraints.budget:
    type: number
    rivals: size
    percent: false
    money: true
    above: 0
    label: budget
    question: What may the survey cost, field work and laboratory together?
    help: A number in your own currency; give the prices in the same one. Without a budget you are asked for a precision.
    ask: false
    example: "5000"
  constraints.sd:
    type: number
    unit_in: aim.unit
    rivals: size
    percent: false
    above: 0
    label: largest standard deviation
    question: How precise must the result be? Give its largest standard deviation, in the unit of the result.
    help: The true value lies within twice this of the result, 19 times in 20. Sampling and laboratory error both count. For a share of the area, write 0.05 for five in a hundred.
    ask: false
    follows: [aim.variable, aim.quantity, aim.unit]
    example: "2.5"
  constraints.relative_sd:
    type: number
    rivals: size
    above: 0
    below: 1
    label: largest standard deviation as a share of the result
    question: How precise must the result be, as a share of its own size?
    help: This is the standard deviation. With 10%, the true value lies within 20% of the result, 19 times in 20.
    ask: false
    example: 10%
  constraints.power:
    type: number
    rivals: size
    at_least: 0.5
    at_most: 0.999
    label: wanted chance of passing
    question: If the truth is as you expect, how sure do you want to be that the survey passes?
    help: The cheapest plan with that chance is sought. You are asked next for the level that you expect.
    ask: false
    example: 90%
  constraints.time:
    type: quantity
    rivals: size
    unit: h
    above: 0
    label: time for the field work
    question: How many working hours may pass from the start of the field work to its end?
    ask: false
    example: 16 h
  constraints.domain_sd:
    type: either
    rivals: size
    of: [{type: number, above: 0, percent: false}, {type: table, of: {type: number, above: 0, percent: false}}]
    label: largest standard deviation in a domain
    help: One limit for every domain, or one for each by name.
  constraints.by_stratum:
    type: table
    label: limits for single strata
    help: The least number of points in a stratum or subarea, or a precision of its own. A precision needs a model-based plan.
    of:
      type: record
      fields:
        least_points: {type: least_points}
        relative_variance: {type: relative_variance}
        kriging_sd: {type: largest_sd}
        sd: {type: number, above: 0, percent: false, unit_in: aim.unit}
        relative_sd: {type: largest_relative_sd}
  constraints.equal_domains:
    type: boolean
    label: domains are to be equally precise
    help: The least precise domain is made as precise as can be. When cost or time is minimised, `constraints.sd` holds for each domain.
  constraints.minimise:
    type: choice
    label: what is made as small as possible
    choices: {variance: the error of the result, cost: the cost, time: the time in the field}
  constraints.estimable_variance:
    type: boolean
    label: the sample must show its own error
    question: Must the samples themselves show how precise the result is, without trusting a prediction?
    help: This takes at least two composites, or two points in each stratum.
    ask: false
  constraints.random_possible:
    type: boolean
    label: points can be drawn by lot
    question: Can the crew go to points that are drawn by lot?
    help: Say no if samples can only be taken where it is allowed or convenient, such as in existing boreholes or along roads.
    ask: false
  constraints.limited: {type: boolean, result: true, label: something fixes the size of the survey}
  constraints.least_points: {type: integer, result: true, label: points that the strata's own least numbers take}
  constraints.points: {type: integer, result: true, label: fixed number of points}
