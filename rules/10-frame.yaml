# What kind of area it is, and how the map becomes a sampling frame.

- id: read-the-map
  then: {run: read-map}
  because: The map tells the shape and size of the area, so these need not be asked.
  source: sondage

- id: lines-are-water-courses
  if: {map.geometry: lines}
  then: {frame.kind: network}
  because: The lines of the map are taken as the centre lines of water courses.
  source: brus-jansen-1998
  section: 2.1.2

- id: small-map-is-a-field
  if: {map.area: {at_most: largest_field}}
  then: {frame.kind: field}
  because: At {map.area}, the area is the size of a field.
  source: sondage

- id: small-area-is-a-field
  if: {frame.area: {stated: true, at_most: largest_field}}
  assume: {frame.kind: field}
  because: At {frame.area}, the area is the size of a field.
  source: sondage
  examples: [{given: {frame.area: 2 ha}, fires: true}]

- id: otherwise-a-region
  priority: -1
  assume: {frame.kind: region}
  because: Nothing says that the area is a field, a lake or water courses.
  source: sondage

- id: ask-the-aim
  if: {frame.kind: {known: true}}
  ask: [aim.purpose, aim.variable]
  because: >-
    A design starts from its aim and from what is measured. From these Sondage decides on the approach, on mixing
    cores, and on what is known of the variation.
  source: brus-jansen-1998
  section: 2.1
  examples: [{given: {frame.kind: field}, fires: true}]

- id: snap-small-gaps
  if: {frame.kind: network, map.geometry: lines}
  assume: {frame.snap: 0.5 m}
  because: Line ends this near each other are meant to meet; a wider gap may be a dam.
  source: sondage

- id: distances-follow-the-water
  if: {frame.kind: network}
  assume: {frame.distance: network}
  because: Sediment is carried by the water, so places are alike by their distance along it. Choose straight distances for what falls from the air.
  source: brus-jansen-1998
  section: 2.3.2

- id: leaving-out-needs-a-map
  if:
    any: [{frame.margin: {above: 0 m}}, {frame.exclude: {known: true}}]
    frame.file: {known: false}
  stop: >-
    Without a map, nothing can be left out of the area. Give frame.file, or remove frame.margin and frame.exclude and give
    the area that remains.
  ask: false
  because: How much a margin or a building takes depends on the shape of the area.
  source: sondage
  examples: [{given: {frame.margin: 5 m}, fires: true}]

- id: water-courses-are-sampled-whole
  if:
    any: [{frame.margin: {above: 0 m}}, {frame.exclude: {known: true}}]
    frame.kind: network
  stop: >-
    Water courses are sampled from bank to bank and end to end, so frame.margin and frame.exclude cannot be used. Leave
    stretches out with frame.where, or cut them from the map. If the lines are the edge of an area, set frame.kind to
    field, region or lake.
  ask: false
  because: The frame is each line times its width, and a cut in a line would also cut the way along the water.
  source: sondage
  examples: [{given: {frame.margin: 1 m, frame.kind: network}, fires: true}]

- id: leave-out
  if:
    any: [{frame.margin: {above: 0 m}}, {frame.exclude: {known: true}}]
    map.geometry: polygons
  then: {run: leave-out}
  ask: false
  because: Ground that may not be sampled is no part of the frame, so points, weights and totals are of what remains.
  source: sondage

- id: most-is-left-out
  if: {site.remaining_share: {below: least_remaining_share}}
  then: {warn: "Only {site.remaining_share} of the mapped area is left to sample, and the result holds for that part alone."}
  because: Ground that has no chance of being drawn may differ in any way from the rest.
  source: sondage
  examples: [{given: {site.remaining_share: 30%}, fires: true}]

- id: frame-from-polygons
  if: {map.geometry: {known: true}, frame.kind: [field, region, lake], work.subareas: {known: false}}
  then: {run: frame-from-polygons}
  because: Every part of the mapped area can be drawn, and nothing outside it.
  source: brus-spatjens-1997
  section: 2.1, 4.2

- id: frame-from-lines
  if: {map.geometry: {known: true}, frame.kind: network}
  then: {run: frame-from-lines}
  because: The frame is the wetted bed, which is each line times its width.
  source: brus-jansen-1998
  section: 2.1.2, 2.1.4

- id: frame-from-numbers
  if: {frame.file: {known: false}, frame.kind: {known: true}}
  then: {run: frame-from-numbers}
  because: >-
    The precision and cost for a field depend little on its shape, so they can be predicted from its size. Sondage
    takes the same for other areas.
  source: brus-spatjens-1997
  section: 2.5, 3.1

- id: read-the-widths
  if: {map.geometry: lines}
  then: {run: read-widths}
  ask: false
  because: A rule that tests the width of the water tests the widths in the map.
  source: sondage

- id: no-map-no-points
  if: {site.mapped: false}
  then: {warn: "Without a map the plan has numbers but no points. Supply a map to have them drawn."}
  hint: Give frame.file.
  because: Points can only be drawn within an outline.
  source: sondage

- id: large-for-a-field
  if: {frame.kind: field, site.area: {above: largest_field}}
  then: {warn: "At {site.area} this is large for a field: the protocol was worked out for 1 to 10 ha. Consider dividing it."}
  because: Precision and cost were not studied for fields over 10 ha. To warn above {largest_field} is Sondage's own choice.
  source: brus-spatjens-1997
  section: 3.1
  examples: [{given: {frame.kind: field, site.area: 80 ha}, fires: true}]

- id: several-parcels-as-one-field
  if: {frame.kind: field, map.features: {at_least: 2}, site.strata: 1}
  then:
    warn: >-
      The {map.features} polygons of the map are sampled as one field. If each needs its own result, or only one is
      meant, have the plan made for that.
  hint: For a result for each, name their attribute with frame.domains_by; for one of them alone, use frame.where.
  because: One result for parcels that are farmed differently holds for none of them.
  source: sondage
  examples: [{given: {frame.kind: field, map.features: 3, site.strata: 1}, fires: true}]

- id: many-small-strata
  if: {site.strata: {above: many_strata}, design.approach: design-based}
  then: {warn: "Each of the {site.strata} strata needs points of its own, however small it is. Merge those that are alike."}
  because: Beyond a few strata the gain in precision is slight, while the least size of the survey keeps growing.
  source: sondage
  examples: [{given: {site.strata: 60, design.approach: design-based}, fires: true}]
