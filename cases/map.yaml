# A schematic region that is to be mapped to a given precision. The variogram and the prices are examples.
format: 1
title: A map of organic matter
seed: 1
frame: {file: maps/region.geojson}
aim: {purpose: mapping, variable: organic matter, unit: g/kg}
prior:
  variogram:
    nugget: 100
    structures: [{model: exponential, partial_sill: 900, range: 900 m}]
laboratory: {sd: 6}
constraints: {kriging_sd: 19}
costs: {currency: EUR, fieldwork_per_hour: 80, analysis: 35, travel_speed: 4 km/h, time_per_point: 10 min}
expect:
  design.approach: model-based
  design.compositing: none
  predicted.kriging_sd: {at_most: 19}
