# The worked example of Brus & Jansen (1998), who publish 56 and 85 draws and a standard deviation of 214,611 m3.
format: 1
title: The published survey of the Fleverwaard, without a map
seed: 1
frame:
  kind: network
  strata:
    Oostelijk: {area: 6112230 m2, extent: 549.1 km2, unit_length: 2.749 km}
    Zuidelijk: {area: 4061318 m2, extent: 442.8 km2, unit_length: 3.634 km}
aim: {purpose: reconnaissance, quantity: total, variable: thickness of contaminated sediment, unit: cm}
prior:
  variance_components: {Oostelijk: [147, 329.3, 151.8], Zuidelijk: [143, 329.3, 153.5]}
laboratory: {variance: 0}   # already part of the components
constraints: {budget: 100000}
costs: {price_list: water-courses-1998}
expect:
  design.type: three-stage
  design.compositing: none
  design.strata.Oostelijk.stage_sizes: [85, 1, 1]
  design.strata.Zuidelijk.stage_sizes: [56, 1, 1]
  predicted.sd: {near: 214611, within: 0.1%}
