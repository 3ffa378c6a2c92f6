format: 1
title: A stored case
seed: 7
frame: {kind: region, file: strata.geojson, strata_by: soil}
aim: {purpose: compliance, quantity: mean, variable: zinc, unit: mg/kg, threshold: 60}
prior:
  variogram: {nugget: 100, structures: [{model: spherical, partial_sill: 0, range: 70 m}]}
laboratory: {sd: 5}
access: {walk: 1 h}
design: {type: stratified-random, points: 6}
costs: {currency: EUR, analysis: 40}
expect:   # (100 + 25)/6, with two points in the small stratum and four in the large
  design.strata.clay.points: 2
  predicted.sd: {near: 4.564, within: 0.1%}
  predicted.cost.total: 240
  warnings: {contains: long-walk}
