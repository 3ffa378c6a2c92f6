# Design-based or model-based. The first rule that applies decides.

- id: chosen-design-is-model-based
  if: {design.type: {given: [grid, coverage, annealed, nested, rows, hot-spot]}}
  then: {design.approach: model-based}
  because: The design that was asked for places its points on purpose, so only a model can say how precise it is.
  source: de-gruijter

- id: chosen-design-is-design-based
  if:
    design.type: {given: [simple-random, stratified-random, compact-strata, systematic, cluster, two-stage, three-stage, balanced]}
  then: {design.approach: design-based}
  because: The design that was asked for draws its points by lot, so the result holds whatever the pattern in the ground.
  source: de-gruijter

- id: maps-are-model-based
  if: {aim.question: where}
  then: {design.approach: model-based}
  because: A map needs a value at places that were not sampled, and only a model of the variation gives that.
  source: de-gruijter

- id: regulation-is-design-based
  if: {aim.purpose: compliance}
  then: {design.approach: design-based}
  because: A test against a limit must be objective. Points drawn by lot give an unbiased result without assumptions that could be disputed.
  source: brus-spatjens-1997

- id: figures-are-design-based
  priority: -1
  if: {aim.question: [how-much, how-much-and-where]}
  then: {design.approach: design-based}
  because: For a figure of one area or a few, points drawn by lot are unbiased whatever the pattern in the ground, even where neighbours are alike.
  source: de-gruijter
