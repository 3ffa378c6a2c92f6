# A field without a map. Its results are made up.
seed: 1
frame: {kind: field, area: 2.4 ha}
aim: {purpose: compliance, variable: lead}
soil: {clay: 20%}
results: {file: field-results.csv}
expect:
  design.points: 30
  design.samples: 5
  aim.threshold: 90
  predicted.cost.laboratory: 90
  estimate.mean.estimate: 70
  verdict.outcome: pass
