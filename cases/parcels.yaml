# Five schematic parcels, each to have a plan of its own:  sondage plan parcels.yaml --each parcel
# The prices are examples; put in your own.
format: 1
title: Phosphate on the parcels of a farm
seed: 1
frame: {file: maps/parcels.geojson, kind: field}
each:
  facts:
    frame.soil: soil
    frame.land_use: {by: crop, values: {grass: grass, silage maize: maize}, otherwise: arable}
    aim.variable: {by: crop, values: {grass: P-Al}, otherwise: Pw}
aim: {question: how-much, quantity: mean, variable: Pw}
constraints: {sd: 3}
costs:
  currency: EUR
  fieldwork_per_hour: 90
  analysis: 37
  extra_determination: 10
  setup_time: 10 min
  travel_speed: 5 km/h
  time_per_point: 30 s
expect:  # of the map planned as a whole, without --each
  design.compositing: across-strata
  warnings: {contains: parcels-planned-as-one}
