# What the crew is told, in this order. Your own instructions follow these.

- id: units-are-transects
  if: {site.mapped: true, design.type: cluster}
  then: {design.primary_unit: transect}
  because: The crew knows a cluster as a transect.
  source: sondage
  examples: [{given: {site.mapped: true, design.type: cluster}}]

- id: units-are-water-courses
  if: {site.mapped: true, frame.kind: network}
  then: {design.primary_unit: water course, design.secondary_unit: transect, site.obstacles: "a culvert, a filled-in ditch"}
  because: In water courses the crew works course by course, and across each.
  source: brus-jansen-1998

- id: lakes-have-shores
  if: {site.mapped: true, frame.kind: lake}
  then: {site.obstacles: "dry land, a jetty"}
  because: The map of a lake may take in ground that is no bed.
  source: sondage

- id: units-are-blocks
  if: {site.mapped: true, frame.kind: [field, region, lake]}
  then: {design.primary_unit: block, design.secondary_unit: plot, site.obstacles: "a building, a road"}
  because: Outside water courses the crew works block by block.
  source: sondage

- id: keep-to-the-point
  if: {site.mapped: true}
  instruct: >-
    Sample at the point itself, in the same way and with the same tool everywhere. Never shift a point to a spot that
    looks more typical, or more suspect.
  because: A point that someone chooses has no known chance, so it biases the result.
  source: sondage

- id: take-cores-with-an-auger
  if: {site.mapped: true, design.sampling_method: auger, not: {laboratory.in_field: true}}
  instruct: >-
    Take each core with an auger, to the same depth at every point.
  because: Cores of one width and depth count equally.
  source: sondage

- id: core-the-whole-layer
  if: {site.mapped: true, design.sampling_method: whole-layer}
  instruct: >-
    At each point go through the whole layer of sediment, down to its base.
  because: What counts at a point is the sediment down to its base.
  source: brus-jansen-1998

- id: take-the-top-layer-only
  if: {site.mapped: true, design.sampling_method: top-layer}
  instruct: >-
    Take the top layer of the bed only: at least {least_of_top_layer} of it, and nothing from below it.
  because: What lies under the top layer dilutes the sample.
  source: wehrens-1993

- id: tape-close-points
  if: {site.mapped: true, any: [{design.type: nested}, {design.close_pairs: {above: 0}}]}
  instruct: >-
    Some points lie close together on purpose: set those out from each other with a tape, since a GPS errs by metres.
  because: The variogram at short distances is only as good as those distances.
  source: sondage

- id: mix-whole-cores
  if: {site.mapped: true, design.compositing: {not: none}}
  instruct: >-
    Put each core whole into its bag, and mix each bag well. All cores must be equally large.
  because: A mixture has the mean of its cores only if each gives as much to it.
  source: sondage

- id: bag-each-core
  if: {site.mapped: true, design.compositing: none, not: {laboratory.in_field: true}}
  instruct: >-
    Bag each core on its own, under the id of its point.
  because: Each result must be traced to its point.
  source: sondage

- id: name-the-extraction
  if: {site.mapped: true, laboratory.extraction: {known: true}}
  instruct: >-
    Ask the laboratory to determine phosphate as {laboratory.extraction}.
  because: The two extractions give different figures, and the limit is in one of them.
  source: sondage
  examples: [{given: {site.mapped: true, laboratory.extraction: Pw}}]

- id: move-a-placed-point
  if: {site.mapped: true, design.approach: model-based}
  instruct: >-
    If a point cannot be sampled, take the nearest place that can, and enter that position in the results sheet in
    place of the planned one. If there is none nearby, leave the point out and note why. This design has no reserves.
  because: Kriging needs the true positions, and no particular ones.
  source: sondage

- id: gaps-hide-hot-spots
  if: {site.mapped: true, design.type: hot-spot}
  instruct: >-
    The gap of a point that is left out may hide a hot spot.
  because: The chance of a hit holds for the whole grid only.
  source: sondage

- id: drop-a-point-of-a-transect
  if: {site.mapped: true, design.approach: design-based, design.type: cluster}
  instruct: >-
    If a point turns out not to belong to the area ({site.obstacles}), leave it out and note it as outside.
  because: The other points of a transect make up for one that drops out.
  source: sondage
  examples: [{given: {site.mapped: true, design.approach: design-based, design.type: cluster}}]

- id: reserve-transect
  if: {design.reserve_stages: {contains: primary}, design.type: cluster}
  instruct: >-
    If that holds for a whole transect, take all points of the first unused reserve transect of the same stratum,
    whose ids start with R.
  because: A reserve is drawn at the same stage as what it replaces.
  source: brus-jansen-1998
  examples: [{given: {design.reserve_stages: [primary], design.type: cluster}}]

- id: take-the-next-reserve
  if: {design.reserve_stages: {known: true}, design.type: {not: cluster}}
  instruct: >-
    If a point turns out not to belong to the area ({site.obstacles}), take a reserve, whose id starts with R. Take
    the first unused one that fits, never the nearest. If none is left, leave the point out and note it as outside.
  because: Reserves are drawn by lot too, and stay so only if they are taken in their order.
  source: brus-jansen-1998

- id: reserve-point-of-the-stratum
  if: {design.reserve_stages: {contains: point}, design.type: {not: [two-stage, three-stage, cluster]}}
  instruct: >-
    For one point, a reserve point of the same stratum fits.
  because: A reserve is drawn at the same stage as what it replaces.
  source: brus-jansen-1998

- id: reserve-point-of-the-draw
  if: {design.reserve_stages: {contains: point}, design.type: two-stage}
  instruct: >-
    For one point, a reserve point of the same draw fits.
  because: A reserve is drawn at the same stage as what it replaces.
  source: brus-jansen-1998
  examples: [{given: {design.reserve_stages: [point], design.type: two-stage}}]

- id: reserve-point-of-the-secondary-unit
  if: {design.reserve_stages: {contains: point}, design.type: three-stage}
  instruct: >-
    For one point, a reserve point of the same {design.secondary_unit} fits.
  because: A reserve is drawn at the same stage as what it replaces.
  source: brus-jansen-1998
  examples: [{given: {design.reserve_stages: [point], design.type: three-stage}}]

- id: reserve-secondary-unit
  if: {design.reserve_stages: {contains: secondary}}
  instruct: >-
    For a whole {design.secondary_unit}, also if it has only one point, take all points of a reserve
    {design.secondary_unit} in the same draw.
  because: A reserve is drawn at the same stage as what it replaces.
  source: brus-jansen-1998
  examples: [{given: {design.reserve_stages: [secondary]}}]

- id: reserve-primary-unit
  if: {design.reserve_stages: {contains: primary}, design.type: {not: cluster}}
  instruct: >-
    If a whole {design.primary_unit} does not belong to the area, however few points it has, take all points of the
    first unused reserve draw in the same stratum.
  because: A reserve is drawn at the same stage as what it replaces.
  source: brus-jansen-1998
  examples: [{given: {design.reserve_stages: [primary], design.type: two-stage}}]

- id: bag-the-reserve
  if: {design.reserve_stages: {known: true}, not: {laboratory.in_field: true}}
  instruct: >-
    A reserve's core goes into the bag of the point that it replaces.
  because: The reserve takes the weight of that point.
  source: sondage

- id: note-the-reserve
  if: {design.reserve_stages: {known: true}}
  instruct: >-
    Note which reserve took the place of which point.
  because: The estimate must know where each result came from.
  source: sondage

- id: no-reserves
  if: {site.mapped: true, design.approach: design-based, design.reserve_stages: {known: false}, design.type: {not: cluster}}
  instruct: >-
    If a point turns out not to belong to the area ({site.obstacles}), leave it out and note it as outside. This plan
    has no reserves.
  because: None were asked for, or they would break the pattern of a grid.
  source: sondage
  examples: [{given: {site.mapped: true, design.approach: design-based, design.type: systematic}}]

- id: grids-take-no-reserves
  if: {site.mapped: true, design.type: systematic}
  instruct: Take no other point in its place, as that would break the pattern of the grid.
  because: The precision of a grid comes from its pattern.
  source: sondage
  examples: [{given: {site.mapped: true, design.type: systematic}}]

- id: note-refused-access
  if: {site.mapped: true, design.approach: design-based}
  instruct: >-
    If access is refused, note the point as refused. A reserve does not mend that: the result then holds only for the
    accessible part.
  because: A reserve mends an error in the map, and not ground that belongs to the area and cannot be sampled.
  source: sondage
