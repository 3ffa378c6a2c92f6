# A schematic region. The three covariates and the earlier samples are simulated: carbon follows the elevation and the
# greenness, and not the radar image. The prices are examples.
format: 1
title: Organic carbon in a region, with an elevation model and two images
seed: 1
frame:
  file: maps/region.geojson
  covariates: maps/region-covariates.tif
aim: {purpose: reconnaissance, quantity: mean, variable: carbon, unit: g/kg}
prior:
  data: {file: maps/region-carbon.csv, column: carbon}
design: {compositing: none}
constraints: {sd: 0.9}
costs: {currency: EUR, fieldwork_per_hour: 80, analysis: 35, travel_speed: 4 km/h, time_per_point: 10 min}
expect:
  covariates.used: [elevation, greenness]
  covariates.saving.samples: {at_least: 20}
  predicted.sd: {at_most: 0.9}
