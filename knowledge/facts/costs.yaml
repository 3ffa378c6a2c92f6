types:
  price: {type: number, money: true, at_least: 0, percent: false}
  duration: {type: quantity, unit: h, at_least: 0}
  speed: {type: quantity, unit: m/h, above: 0}
  unit_count:
    type: choice
    choices:
      draws: once for each draw
      distinct: once for each unit, however often it is drawn
  rates:
    type: record
    fields:
      fieldwork_per_hour: {type: price}
      equipment_per_hour: {type: price}
      analysis: {type: price}
      extra_determination: {type: price}
      time_per_point: {type: duration}
      travel_speed: {type: speed}
      time_per_primary_unit: {type: duration}
      count_primary_units: {type: unit_count}
      time_per_secondary_unit: {type: duration}
      speed_within_primary_unit: {type: speed}
      time_between_points: {type: duration}

facts:
  costs.price_list:
    type: text
    label: price list
    help: A name from the library of price lists. It supplies each price that the case does not give.
    complete: library:price_lists
  costs.currency: {type: text, label: currency}
  costs.analysis:
    type: price
    label: price of one laboratory sample
    question: What does the laboratory charge for one sample?
    help: Preparation and one determination. Write 0 if the value is read in the field.
    ask: false
    follows: [aim.variable]
    example: "40"
  costs.fieldwork_per_hour:
    type: price
    label: price of an hour in the field
    question: What does an hour of the field crew cost?
    help: All members together, with their equipment unless you give costs.equipment_per_hour.
    ask: false
    example: "90"
  costs.time_per_point:
    type: duration
    label: time at one point
    question: How long does it take to sample one point, once you are there?
    help: On a single field, count the walk to the next point too, unless you give costs.travel_speed.
    ask: false
    example: 5 min
  costs.equipment_per_hour: {type: price, label: price of an hour of equipment}
  costs.extra_determination: {type: price, label: price of a further determination}
  costs.fixed: {type: price, label: fixed cost}
  costs.setup_time: {type: duration, label: time to get there and set up}
  costs.travel_speed:
    type: speed
    label: speed between points or primary units
    question: How fast does the crew get from one place to the next?
    help: Slow travel makes it worth while to group the points.
    ask: false
    example: 5 km/h
  costs.time_per_primary_unit:
    type: duration
    label: time to start at a primary unit
    question: How long does it take to move to another water course and start there, with launching the boat?
    help: The longer this takes, the more points are taken in one course. Leave the drive out if you give costs.travel_speed.
    ask: false
    example: 1 h
  costs.count_primary_units: {type: unit_count, label: how the time for a primary unit is counted}
  costs.time_per_secondary_unit: {type: duration, label: time to set out a transect}
  costs.speed_within_primary_unit: {type: speed, label: speed along a water course}
  costs.time_between_points: {type: duration, label: time between points of a transect}
  costs.teams: {type: integer, at_least: 1, label: number of teams, help: Teams shorten the elapsed time and leave the cost as it is.}
  costs.by_stratum:
    type: table
    of: {type: rates}
    label: prices and times of single strata
  pricing.priced: {type: boolean, result: true, label: a further point costs money}
  pricing.timed: {type: boolean, result: true, label: a further point takes time}
  pricing.travel_timed: {type: boolean, result: true, label: travel takes time}
  pricing.cores_priced: {type: boolean, result: true, label: field work has a price}
  pricing.samples_priced: {type: boolean, result: true, label: laboratory samples have a price}
  pricing.travel_share: {type: number, result: true, label: share of the cost that goes on reaching the points}
  work.costs: {type: object, result: true, label: the cost model}
