# What divides a lake. An entry of yours with a new key adds a kind of subarea; see docs/reference/rule-files.md.
tables:
  depth_classes:
    by: lake.depth
    rows:
      - {at_most: very_shallow_water, value: very-shallow}
      - {at_most: deep_water, value: shallow}
      - {value: deep}
    source: sondage
  current_classes:
    by: lake.current
    rows:
      - {at_least: strong_current, value: strong}
      - {value: weak}
    source: sondage

libraries:
  # Each divides all open water into classes: by its `table`, or else by the names that the fact holds.
  lake_classifiers:
    of:
      type: record
      required: [fact, because, source]
      fields:
        fact: {type: text, refers: facts}
        table: {type: text, refers: tables}
        map_unit: {type: text}
        noun: {type: text}
        calm: {type: list, of: {type: text}}
        because: {type: text}
        source: {type: text}
        section: {type: text}
    entries:
      depth:
        fact: lake.depth
        table: depth_classes
        calm: [deep]
        because: In deep water the wind has much less influence on the bed. That shelter divides it no further is Sondage's own choice.
        source: wehrens-1993
        section: Module 2, General results
      sediment:
        fact: lake.sediment
        because: Sediments of different composition hold different amounts of pollution.
        source: wehrens-1993
        section: Module 2, Ketelmeer subareas
      current:
        fact: lake.current
        table: current_classes
        map_unit: m/s
        noun: current
        because: >-
          The speed of the current bears on the level of pollution (Sondage's own reason: fine sediment carries it,
          and settles only where the current is weak).
        source: wehrens-1993
        section: Module 2

  # Each makes a subarea of what lies within its `reach`. Where two overlap, the lower `rank` lies on top.
  lake_influences:
    of:
      type: record
      required: [fact, reach, rank, because, source]
      fields:
        fact: {type: text, refers: facts}
        reach: {type: either, of: [{type: quantity, unit: m, at_least: 0}, {type: text}], refers: thresholds}
        rank: {type: number}
        route: {type: boolean}
        outline_is_extent: {type: boolean}
        because: {type: text}
        source: {type: text}
        section: {type: text}
    entries:
      harbour:
        fact: lake.harbours
        reach: harbour_reach
        rank: 10
        because: A harbour both stirs and pollutes the bed, also beyond its own outline, so it goes before all else.
        source: sondage
      dredged area:
        fact: lake.dredging
        reach: dredging_reach
        rank: 20
        outline_is_extent: true
        because: Dredging takes away what other influences had left.
        source: sondage
      shipping route:
        fact: lake.shipping_routes
        reach: route_reach
        rank: 30
        route: true
        outline_is_extent: true
        because: Ships turn the bed over, which counts for more than a different load of sediment.
        source: sondage
      source:
        fact: lake.sources
        reach: source_reach
        rank: 40
        because: An outfall changes the level near it more than inflowing water does.
        source: sondage
      inlet:
        fact: lake.inlets
        reach: inlet_reach
        rank: 50
        because: Inflowing water drops its load near the inlet.
        source: sondage
      outlet:
        fact: lake.outlets
        reach: outlet_reach
        rank: 60
        because: An outlet only scours the bed, and adds nothing to it.
        source: sondage
