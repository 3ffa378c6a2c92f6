# The Ketelmeer scheme of Wehrens et al. (1993): one row of five in the sheltered strip, and 1000 by 500 m in the centre.
format: 1
title: Two subareas of the Ketelmeer, from their correlation distances
seed: 1
frame:
  kind: lake
  strata:
    I: {length: 7 km}
    II: {length: 6 km, width: 2 km}
aim: {question: how-much-and-where, quantity: mean, variable: pollutants in the top layer}
prior:
  correlation_distance: {I: 600 m, II: 260 m}
constraints: {relative_variance: 0.1}
expect:
  design.type: grid
  design.strata.I.grid: [5, 1]
  design.strata.II.spacing: {near: 1000, within: 0.1%}
  design.strata.II.row_spacing: {near: 500, within: 0.1%}
  design.points: 29
