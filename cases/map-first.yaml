# A first map of the schematic region, on a budget and with nothing known of the variation. The prices are examples.
format: 1
title: A first map of clay content
seed: 1
frame: {file: maps/region.geojson}
aim: {purpose: mapping, variable: clay content}
constraints: {budget: 6000}
costs: {currency: EUR, fieldwork_per_hour: 80, analysis: 25, travel_speed: 4 km/h, time_per_point: 10 min}
expect:
  design.type: coverage
  design.phases: 2
  predicted.cost.total: {near: 5975, within: 25}
