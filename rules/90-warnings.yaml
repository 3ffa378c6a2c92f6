# What the user should know about the finished plan.

- id: too-few-points-to-pass
  if: {predicted.power: 0, design.points_to_pass: {known: true}, predicted.power_curve: {known: false}}
  warn: >-
    No result of this plan can pass, even if every sample is clean. Take {design.points_to_pass} random points or more.
  hint: constraints.power sizes the plan for it.
  because: A share or percentile is tested by counting.
  source: sondage
  examples: [{given: {predicted.power: 0, design.points_to_pass: 59}}]

- id: no-verdict-from-one-sample
  if: {predicted.power: 0, aim.quantity: [mean, total], predicted.power_curve: {known: false}}
  warn: >-
    No result of this plan can pass: it cannot show its own error, and the predicted one is not sure enough. Take five
    mixed samples or more, or supply a variogram that you vouch for.
  because: An error that is predicted from a guess or from earlier samples may be several times too small.
  source: sondage
  examples: [{given: {predicted.power: 0, aim.quantity: mean}}]

- id: domains-show-their-error-poorly
  if: {predicted.domain_freedom: {below: {formula: few_degrees_of_freedom - 1}}}
  warn: >-
    Some domains have so few samples that their intervals and verdicts will say little. Five samples in each mend that,
    or fewer domains.
  because: From two results the interval is over six times as wide as the same error would give from many.
  source: sondage
  examples: [{given: {predicted.domain_freedom: 1}}]

- id: precision-rests-on-few-samples
  if: {predicted.sd_range: {known: true}, analysis.sd_doubt: {above: doubtful_sd}}
  warn: >-
    The precision is predicted from {analysis.samples} earlier samples, which leave it unsure: the sampling error may
    well be {analysis.sd_doubt} times as large, or as many times smaller.
  because: A spread is poorly known from few samples, and more so if they are skewed.
  source: sondage
  examples: [{given: {predicted.sd_range: [1, 2], analysis.sd_doubt: 2}}]

- id: error-cannot-be-estimated
  if: {design.unbiased_variance: false, constraints.estimable_variance: false}
  then: {warn: "The results will not show reliably how precise they are. If they must, ask for a plan with independent repeats."}
  hint: Set constraints.estimable_variance to true.
  because: One grid gives no unbiased estimate of the variance. Sondage holds the same of one composite, and of one point in each stratum.
  source: brus-2022
  section: Systematic random sampling

- id: few-degrees-of-freedom
  if:
    design.unbiased_variance: true
    design.degrees_of_freedom: {below: few_degrees_of_freedom}
    not: {design.test_error: prediction}
  then:
    warn: >-
      So few samples show their own error only roughly, which widens the margin around the result. Five independent
      samples or draws mend that.
  hint: Set design.least_draws to 5.
  because: A variance from a few independent samples is itself very uncertain.
  source: sondage
  examples: [{given: {design.unbiased_variance: true, design.degrees_of_freedom: 1}, fires: true}]

- id: units-may-differ-as-wholes
  if: {prior.source: spread, prior.structured: true, design.type: [cluster, two-stage, three-stage]}
  then:
    warn: >-
      The plan groups its points, trusting that samples further apart than {prior.correlation_distance} are hardly
      alike. If whole water courses or blocks differ from each other, plan with a much longer distance.
  hint: Give prior.correlation_distance or prior.variogram.
  because: Further points in the same unit do nothing against the differences between units.
  source: sondage
  examples: [{given: {prior.source: spread, prior.structured: true, design.type: three-stage}, fires: true}]

- id: laboratory-error-dominates
  if: {predicted.laboratory_share: {above: 0.5}}
  then: {warn: "The laboratory causes most of the error, so a further determination helps more than further cores."}
  because: >-
    More cores in a composite do nothing against the error of its analysis. To warn where that is over half of the
    error variance is Sondage's own choice.
  source: brus-spatjens-1997
  section: 2.4, 3.1

- id: laboratory-error-is-missing
  if:
    design.compositing: [across-strata, within-strata]
    prior.scale: [absolute, relative]
    not: {predicted.laboratory_share: {above: 0}}
    laboratory.variance: {stated: false}
    laboratory.sd: {stated: false}
    laboratory.cv: {stated: false}
  then: {warn: "The laboratory's error is left out, and with so few analyses it may well be the larger part. Ask your laboratory for it, and plan again."}
  hint: Give laboratory.cv, such as 5%.
  because: >-
    In the study of sixteen fields, the laboratory caused half or more of the error variance of a composite of 40
    cores that was analysed once.
  source: brus-spatjens-1997
  section: 5
  examples: [{given: {design.compositing: across-strata, prior.scale: relative}, fires: true}]

- id: budget-is-generous
  if: {constraints.budget: {known: true}, constraints.minimise: variance, predicted.relative_sd: {below: ample_precision}}
  then: {warn: "The budget buys more precision than most decisions need. See what a smaller one gives before you spend it."}
  because: A quarter of the money gives about twice the error.
  source: sondage
  examples: [{given: {constraints.budget: 5000, constraints.minimise: variance, predicted.relative_sd: 0.01}, fires: true}]

- id: few-points-for-a-distribution
  if: {aim.quantity: [fraction, percentile, distribution], design.approach: design-based, design.samples: {below: points_for_a_distribution}}
  then: {warn: "With {design.samples} samples the {aim.quantity} is coarse, and rare values are easily missed. Take more if those matter."}
  because: Each sample stands for a large share of the area.
  source: sondage
  examples: [{given: {aim.quantity: fraction, design.approach: design-based, design.samples: 12}, fires: true}]

- id: test-will-likely-fail
  if: {predicted.power: {below: 0.8}, predicted.power_curve: {known: true}}
  then: {warn: "At the level that you expect, the chance of passing the test is only {predicted.power}. More samples raise it only if that level is on the right side of the limit."}
  because: The result must clear the limit by a margin that grows with its error.
  source: sondage
  examples: [{given: {predicted.power: 0.4, predicted.power_curve: [1]}, fires: true}]

- id: field-work-has-no-price
  if: {constraints.budget: {known: true}, pricing.cores_priced: false}
  then: {warn: "Field work has no price here, so the laboratory takes the whole budget. Supply the price of an hour and the time at a point."}
  hint: Give costs.fieldwork_per_hour and costs.time_per_point.
  because: A cost that is not given is left out.
  source: sondage
  examples: [{given: {constraints.budget: 900, pricing.cores_priced: false}, fires: true}]

- id: travel-has-no-price
  if: {frame.kind: [region, lake], constraints.budget: {known: true}, pricing.cores_priced: true, pricing.travel_timed: false}
  then: {warn: "Travel between the points is not in the cost, so the survey may overrun its budget. Supply the speed of travel."}
  hint: Give costs.travel_speed.
  because: A cost that is not given is left out.
  source: sondage
  examples: [{given: {frame.kind: lake, constraints.budget: 900, pricing.cores_priced: true, pricing.travel_timed: false}, fires: true}]

- id: column-may-be-another-variable
  if: {prior.data_named_otherwise: true}
  then:
    warn: >-
      The variation of {aim.variable} is taken from the column "{prior.data.column}". Check that column: if it holds
      something else, the predicted precision is wrong.
  because: A variogram holds for one variable, in one unit.
  source: sondage
  examples: [{given: {prior.data_named_otherwise: true}, fires: true}]

- id: laboratory-has-no-price
  if: {constraints.budget: {known: true}, pricing.samples_priced: false, costs.analysis: {known: false}, not: {laboratory.in_field: true}}
  then: {warn: "Analyses have no price here, so field work takes the whole budget. Supply the laboratory's price."}
  hint: Give costs.analysis.
  because: A cost that is not given is left out.
  source: sondage
  examples: [{given: {constraints.budget: 900, pricing.samples_priced: false}, fires: true}]

- id: launching-has-no-price
  if:
    frame.kind: network
    pricing.cores_priced: true
    costs.price_list: {stated: false}
    costs.by_stratum: {stated: false}
    costs.time_per_primary_unit: {known: false}
  then: {warn: "No time is counted for moving to another water course, so the cost is too low. Supply that time."}
  hint: Give costs.time_per_primary_unit.
  because: In the published survey, launching the boat was a large part of the field work, and a first estimate overlooked it.
  source: brus-jansen-1998
  section: 4.3
  examples: [{given: {frame.kind: network, pricing.cores_priced: true}, fires: true}]

- id: grid-may-follow-a-pattern
  if: {design.type: systematic}
  then: {warn: "Check that the spacing of the grid is not in step with drains, beds or wheel tracks."}
  because: A grid in step with a pattern that repeats itself sees only one side of it, and is then far less precise than predicted.
  source: sondage
  examples: [{given: {design.type: systematic}, fires: true}]
