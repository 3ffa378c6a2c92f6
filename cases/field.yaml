# A schematic field with a pond. The prices and the limit are examples; put in your own.
format: 1
title: Phosphate status of a grass field
seed: 1
frame: {file: maps/field.geojson, land_use: grass, soil: river-clay}
aim: {purpose: compliance, quantity: mean, variable: P-Al, threshold: 30}
constraints: {sd: 2.5}
costs:
  currency: EUR
  fieldwork_per_hour: 90
  analysis: 37
  extra_determination: 10
  setup_time: 10 min
  travel_speed: 5 km/h
  time_per_point: 30 s
expect:
  design.approach: design-based
  design.type: compact-strata
  design.compositing: across-strata
  prior.variogram: dreumel-12
  predicted.sd: {at_most: 2.5}
