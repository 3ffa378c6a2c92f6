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
  section: 3.4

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

- id: instrument-for-field-readings
  if: {site.mapped: true, laboratory.in_field: true}
  then: {design.tool: the same instrument at every point}
  ask: false
  because: Readings can be compared only if they are made alike.
  source: sondage
  examples: [{given: {site.mapped: true, laboratory.in_field: true}}]

- id: auger-for-phosphate
  if: {site.mapped: true, design.sampling_method: auger, frame.kind: field, aim.substance: [pw-or-p-al, phosphate]}
  then: {design.tool: an auger that takes cores of equal volume}
  ask: false
  because: The study of 1997 took samples of a fixed volume, with the augers of its laboratory.
  source: brus-spatjens-1997
  section: 2.1

- id: auger-on-land
  if: {site.mapped: true, design.sampling_method: auger}
  then: {design.tool: an auger}
  because: An auger takes cores of one width.
  source: sondage

- id: corer-under-water
  if: {site.mapped: true, design.sampling_method: {not: auger}}
  then: {design.tool: "a sediment corer, from a boat"}
  because: A corer keeps the sediment in its order, so that the crew sees how deep it went. A grab does not.
  source: sondage

- id: reach-the-base-of-the-sediment
  if: {site.mapped: true, design.sampling_method: whole-layer, design.layer_count: {known: false}, design.core_depth: {known: false}}
  then: {design.reach: "the whole layer of sediment, down to its base"}
  because: The study of water courses judges the sediment at a point after mixing it over its depth. Its top 5 cm may be cleaner than the rest.
  source: brus-jansen-1998
  section: 2.1.4, appendix 1

- id: reach-through-the-top-layer
  if: {site.mapped: true, design.sampling_method: top-layer, design.layer_count: {known: false}, design.core_depth: {known: false}}
  then: {design.reach: "the top layer of the bed, and nothing below it"}
  because: The study of the Ketelmeer admits samples with at least {least_of_top_layer} of the top layer and none of the sand under it.
  source: wehrens-1993
  section: Ketelmeer validation

- id: reach-what-is-measured
  if: {site.mapped: true, design.sampling_method: auger, design.measures_thickness: true}
  then: {design.reach: down to the boundary whose depth is measured}
  instruct: At each point go down to the boundary whose depth is measured, however deep it lies.
  because: A core that ends above it gives too small a thickness.
  source: sondage
  examples: [{given: {site.mapped: true, design.sampling_method: auger, design.measures_thickness: true}}]

- id: depth-is-not-fixed
  if: {site.mapped: true, design.layer_count: {known: false}, design.core_depth: {known: false}, design.reach: {known: false}}
  warn: The sampling depth is still to be fixed. Settle it before the field work.
  instruct: >-
    The depth is still to be fixed. Agree it with the client before the first point, and write it on the field sheet.
  hint: Give it as aim.layers, such as 0-25 cm.
  because: A result holds only for the depth that was sampled, and no study gives one for this survey.
  source: sondage

- id: keep-to-the-point
  if: {site.mapped: true}
  instruct: >-
    Sample at the point itself, in the same way and with the same tool everywhere. Never shift a point to a spot that
    looks more typical, or more suspect.
  because: A point that someone chooses has no known chance, so it biases the result.
  source: sondage

- id: take-cores-with-an-auger
  if: {site.mapped: true, design.sampling_method: auger, design.reach: {known: false}, not: {laboratory.in_field: true}}
  instruct: >-
    Take each core with {design.tool}, to the same depth at every point.
  because: Cores of one width and depth count equally.
  source: sondage

- id: sample-to-the-depth
  if: {site.mapped: true, design.core_depth: {known: true}}
  instruct: Sample from the surface down to {design.core_depth}.
  because: A result holds only for the depth that was sampled.
  source: sondage

- id: sample-one-layer
  if: {site.mapped: true, design.layer_count: 1}
  instruct: Sample the layer {aim.layers}, and nothing from above or below it.
  because: A result holds only for the depth that was sampled.
  source: sondage
  examples: [{given: {site.mapped: true, design.layer_count: 1, aim.layers: [0-10 cm]}}]

- id: depths-count-from-the-bed
  if: {site.mapped: true, frame.kind: [network, lake], design.reach: {known: false}}
  instruct: Depths count from the top of the sediment, and not from the water level.
  because: The depth of the water differs from point to point.
  source: sondage
  examples: [{given: {site.mapped: true, frame.kind: lake}}]

- id: cut-the-core-into-layers
  if: {site.mapped: true, design.layer_count: {at_least: 2}, not: {laboratory.in_field: true}}
  instruct: >-
    Cut each core at the boundaries of the layers: {aim.layers}. Discard what belongs to none, and what has fallen or
    been smeared from above. Each layer has its own bag and label.
  because: Material from one layer changes the result of another.
  source: sondage

- id: read-each-layer
  if: {site.mapped: true, design.layer_count: {at_least: 2}, laboratory.in_field: true}
  instruct: "At each point take a reading in each layer: {aim.layers}."
  ask: false
  because: Each layer gets its own result.
  source: sondage
  examples: [{given: {site.mapped: true, design.layer_count: 2, laboratory.in_field: true}}]

- id: note-a-missing-layer
  if: {site.mapped: true, design.layer_count: {at_least: 2}}
  instruct: >-
    If a layer cannot be had at a point, keep the others and note which is missing and why. Do not make up for it from
    another depth or place.
  because: Places where the tool goes deep enough may differ from those where it does not.
  source: sondage

- id: core-the-whole-layer
  if: {site.mapped: true, design.sampling_method: whole-layer, design.reach: {known: true}}
  instruct: >-
    At each point go through the whole layer of sediment, down to its base.
  because: What counts at a point is the sediment down to its base.
  source: brus-jansen-1998
  section: 2.1.2

- id: take-the-top-layer-only
  if: {site.mapped: true, design.sampling_method: top-layer, design.reach: {known: true}}
  instruct: >-
    Take the top layer of the bed only: at least {least_of_top_layer} of it, and nothing from below it.
  because: What lies under the top layer dilutes the sample.
  source: wehrens-1993
  section: Ketelmeer validation

- id: tape-close-points
  if: {site.mapped: true, any: [{design.type: nested}, {design.close_pairs: {above: 0}}]}
  instruct: >-
    Some points lie close together on purpose: set those out from each other with a tape, since a GPS errs by metres.
  because: The variogram at short distances is only as good as those distances.
  source: sondage

- id: mix-whole-cores
  if: {site.mapped: true, design.compositing: {not: none}, not: {design.layer_count: {at_least: 2}}}
  instruct: >-
    Put each core whole into its bag, and mix each bag well. All cores must be equally large.
  because: A mixture has the mean of its cores only if each gives as much to it.
  source: sondage

- id: mix-within-a-layer
  if: {site.mapped: true, design.compositing: {not: none}, design.layer_count: {at_least: 2}}
  instruct: >-
    Put each piece whole into the bag of its composite and layer, and mix each bag well. Never mix two layers. The pieces
    of one layer must be equally large.
  because: A mixture has the mean of a layer only if each core gives as much of that layer to it, and nothing else.
  source: sondage

- id: bag-each-layer
  if: {site.mapped: true, design.compositing: none, design.layer_count: {at_least: 2}, not: {laboratory.in_field: true}}
  instruct: >-
    Bag each piece on its own, under the id of its point and its layer.
  because: Each result must be traced to its point and its layer.
  source: sondage
  examples: [{given: {site.mapped: true, design.compositing: none, design.layer_count: 2}}]

- id: bag-each-core
  if: {site.mapped: true, design.compositing: none, not: {any: [{laboratory.in_field: true}, {design.layer_count: {at_least: 2}}]}}
  instruct: >-
    Bag each core on its own, under the id of its point.
  because: Each result must be traced to its point.
  source: sondage

- id: seal-volatile-compounds
  for: variable
  if: {site.mapped: true, variable.volatile: true, not: {laboratory.in_field: true}}
  instruct: >-
    For volatile compounds, take a separate, undisturbed portion at once, seal it in the airtight container that the
    laboratory supplies, and keep it cool. Do not put that portion in a bag.
  ask: false
  because: What evaporates on the way is not measured.
  source: sondage
  examples: [{given: {site.mapped: true, variable.volatile: true}}]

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
  because: In the study's three stages, a reserve is drawn at the same stage as what it replaces. Sondage does the same in this design.
  source: brus-jansen-1998
  section: 6
  examples: [{given: {design.reserve_stages: [primary], design.type: cluster}}]

- id: take-the-next-reserve
  if: {design.reserve_stages: {known: true}, design.type: {not: cluster}}
  instruct: >-
    If a point turns out not to belong to the area ({site.obstacles}), take a reserve, whose id starts with R. Take
    the first unused one that fits, never the nearest. If none is left, leave the point out and note it as outside.
  because: >-
    What does not belong to the area is replaced by the next reserve (Sondage's own reason: reserves are drawn by lot
    too, and stay so only if they are taken in their order).
  source: brus-jansen-1998
  section: 6

- id: reserve-point-of-the-stratum
  if: {design.reserve_stages: {contains: point}, design.type: {not: [two-stage, three-stage, cluster]}}
  instruct: >-
    For one point, a reserve point of the same stratum fits.
  because: In the study's three stages, a reserve is drawn at the same stage as what it replaces. Sondage does the same in this design.
  source: brus-jansen-1998
  section: 6

- id: reserve-point-of-the-draw
  if: {design.reserve_stages: {contains: point}, design.type: two-stage}
  instruct: >-
    For one point, a reserve point of the same draw fits.
  because: In the study's three stages, a reserve is drawn at the same stage as what it replaces. Sondage does the same in this design.
  source: brus-jansen-1998
  section: 6
  examples: [{given: {design.reserve_stages: [point], design.type: two-stage}}]

- id: reserve-point-of-the-secondary-unit
  if: {design.reserve_stages: {contains: point}, design.type: three-stage}
  instruct: >-
    For one point, a reserve point of the same {design.secondary_unit} fits.
  because: A reserve is drawn at the same stage as what it replaces.
  source: brus-jansen-1998
  section: 6
  examples: [{given: {design.reserve_stages: [point], design.type: three-stage}}]

- id: reserve-secondary-unit
  if: {design.reserve_stages: {contains: secondary}}
  instruct: >-
    For a whole {design.secondary_unit}, also if it has only one point, take all points of a reserve
    {design.secondary_unit} in the same draw.
  because: A reserve is drawn at the same stage as what it replaces.
  source: brus-jansen-1998
  section: 6
  examples: [{given: {design.reserve_stages: [secondary]}}]

- id: reserve-primary-unit
  if: {design.reserve_stages: {contains: primary}, design.type: {not: cluster}}
  instruct: >-
    If a whole {design.primary_unit} does not belong to the area, however few points it has, take all points of the
    first unused reserve draw in the same stratum.
  because: A reserve is drawn at the same stage as what it replaces.
  source: brus-jansen-1998
  section: 6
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
