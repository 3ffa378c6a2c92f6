# A schematic lake of 4 by 2 km.
seed: 1
frame: {kind: lake, file: lake.geojson}
lake: {reed_beds: [north]}
aim: {purpose: mapping, variable: zinc}
expect:
  lake.subareas.II.influence: reed bed
  design.strata.I.line_variance.0: {above: 0.03, at_most: 0.1}
  design.strata.II.line_variance.0: {at_most: 0.03}
  design.strata.II.line_variance.1: {at_most: 0.03}
