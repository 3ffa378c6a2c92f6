- id: find-a-short-route
  then: {run: plan-route}
  because: >-
    The order in which the points are visited does not affect the result, so a short way is taken. Its length is a
    check on the travel that the cost model counts on.
  source: sondage

- id: count-the-points-of-each-stratum
  then: {run: count-by-stratum}
  because: Rules can check what the plan gives each stratum.
  source: sondage
