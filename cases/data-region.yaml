# Simulated samples in a schematic region, with four mistakes put in. The limits and prices are examples.
# Try `sondage analyse` on it as well as `sondage plan`.
format: 1
title: Cadmium in a region, from 150 earlier samples
seed: 1
frame: {file: maps/region.geojson}
aim: {purpose: reconnaissance, quantity: mean, variable: cadmium, unit: mg/kg}
prior:
  data: {file: maps/data-region.csv, column: cadmium, transform: log}
analysis:
  full: true
  class_limits: [0.8, 2, 4]
  prices: {cadmium: 45, zinc: 8}
constraints: {sd: 0.1}
expect:
  prior.source: data
  analysis.samples: 147
  analysis.omitted.id: [S017, S043, S078, S100]
  analysis.subareas.all.method: kriging
  analysis.variance_ratio: {near: 1, within: 0.3}
  analysis.guides.0.guide: zinc
  predicted.sd: {at_most: 0.1}
