# The mean is under the limit, but one composite is far over it. The results are made up.
seed: 1
frame: {kind: field, area: 2.4 ha}
aim: {purpose: compliance, variable: lead}
soil: {clay: 20%}
results: {file: patchy-results.csv}
expect:
  estimate.value: {below: 90}
  verdict.outcome: fail
  verdict.rule: no-sample-far-over-the-limit
