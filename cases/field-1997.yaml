# The field Dreumel 12 of Brus & Spätjens (1997), from its area alone. Their table 6 gives 1.9 and 2.9.
format: 1
title: The published field protocol, without a map
seed: 1
frame: {kind: field, area: 2.4 ha}
aim: {purpose: compliance, quantity: mean, variable: P-Al, threshold: 30}
prior: {variogram: dreumel-12, mean: 40}
costs: {price_list: fields-1997}
expect:
  design.type: compact-strata
  design.points: 40
  design.samples: 1
  predicted.sampling_sd: {near: 1.9, within: 0.05}
  predicted.sd: {near: 2.9, within: 0.05}
