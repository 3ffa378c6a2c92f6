- id: cores-by-protocol
  if: {frame.kind: field, aim.purpose: compliance}
  then:
    design.points: {table: cores}
    design.composites: 5
  because: The protocol fixes the number of cores by the size of the field, and mixes them into five samples.
  source: The example protocol
  examples:
    - given: {frame.kind: field, aim.purpose: compliance, site.area: 2.4 ha}
      concludes: {design.points: 30}

- id: points-by-area
  if: {frame.kind: region, aim.purpose: reconnaissance}
  then:
    design.points: {formula: ceil(5 + 2 * sqrt(site.area / ha))}
  because: A region gets points in step with the root of its area.
  source: The example protocol
  examples:
    - given: {frame.kind: region, aim.purpose: reconnaissance, site.area: 100 ha}
      concludes: {design.points: 25}

- id: every-stratum-gets-five
  for: stratum
  if: {frame.kind: region, stratum.share: {below: 20%}}
  then: {stratum.least_points: 5}
  because: Even a small stratum must show its own level.
  source: The example protocol
