# A schematic region. The limit and the prices are examples.
format: 1
title: The share of two districts where zinc exceeds a limit
seed: 1
frame: {file: maps/region.geojson, domains_by: district}
aim: {purpose: compliance, quantity: fraction, variable: zinc, unit: mg/kg, threshold: 200}
constraints: {domain_sd: 0.08}
costs: {currency: EUR, fieldwork_per_hour: 80, analysis: 60, time_per_point: 10 min}
expect:   # at worst 0.25 / 0.08^2 = 39.06 samples, so 40 in each district
  design.compositing: none
  design.points: 80
  predicted.domains.east.sd: {at_most: 0.08}
