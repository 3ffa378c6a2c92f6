seed: 1
frame: {kind: region, strata: {clay: {area: 95 ha}, peat: {area: 5 ha}}}
aim: {purpose: reconnaissance, variable: zinc}
prior: {cv: 50%}
expect:
  design.points: 25
  design.strata.peat.points: 5
