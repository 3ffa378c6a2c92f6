# A schematic region with three soil types. The variogram and the prices are examples.
format: 1
title: Organic matter in a region, on a budget
seed: 1
frame: {file: maps/region.geojson, strata_by: soil}
aim: {purpose: reconnaissance, quantity: mean, variable: organic matter, unit: g/kg}
prior:
  variogram:
    nugget: 300
    structures: [{model: exponential, partial_sill: 900, range: 400 m}]
laboratory: {sd: 6}
constraints: {budget: 4000}
costs:
  currency: EUR
  fieldwork_per_hour: 80
  analysis: 35
  travel_speed: 4 km/h
  time_per_point: 10 min
expect:
  design.approach: design-based
  design.unbiased_variance: true
  predicted.cost.total: {at_most: 4000}
