# What is already mapped, in the plan for a map.

- id: learn-the-model-of-the-map
  if:
    design.approach: model-based
    work.variograms: {known: true}
    prior.variogram: {stated: false}
    any:
      - {covariates.count: {above: 0}, analysis.floor_share: {at_most: many_below_limit}}
      - {analysis.drift: {stated: true}}
      - {analysis.reml: {stated: [true]}}
      - {analysis.anisotropy: {stated: [true]}}
    not: {frame.kind: network}
  then: {run: learn-map-model}
  ask: false
  because: >-
    The earlier samples show which covariates help: chance must not explain it, and each sample must be predicted better
    from the others, in all by at least {gain_of_a_model}.
  source: sondage
  examples: [{given: {design.approach: model-based, work.variograms: yes, covariates.count: 1, analysis.floor_share: 0}}]

- id: relate-the-covariates-to-the-map
  if:
    mapping.method: kriging
    covariates.count: {above: 0}
    not: {any: [{aim.mean: model}, {frame.kind: network}]}
  then: {run: relate-drifts}
  ask: false
  because: With covariates as a drift, only what they leave unexplained has to be interpolated.
  source: sondage
  examples: [{given: {mapping.method: kriging, covariates.count: 1}}]

- id: cover-the-covariates
  priority: 1
  if:
    covariates.count: {above: 0}
    any:
      - {mapping.drift_source: [data, guess]}
      - {mapping.method: distance}
      - {mapping.method: kriging, mapping.drift_source: {known: false}, constraints.kriging_sd: {known: false}}
    not: {any: [{aim.mean: model}, {frame.kind: network}, {analysis.drift: {contains: none}}]}
  then: {suggest: {design.type: covariate-coverage}}
  ask: false
  because: >-
    A covariate helps the map only over the range that was sampled, so the points cover its values and classes as well
    as the area.
  source: sondage
  examples: [{given: {covariates.count: 2, mapping.method: distance}}]

- id: covering-covariates-needs-them
  if: {design.type: {stated: covariate-coverage}, not: {covariates.count: {above: 0}}}
  stop: This design.type spreads its points over covariates, and the case has none that can be used. Give frame.covariates, or take coverage.
  ask: false
  because: There is nothing to cover but the area.
  source: sondage
  examples: [{given: {design.type: covariate-coverage}}]

- id: like-ground-for-a-moved-point
  if: {site.mapped: true, any: [{design.type: covariate-coverage}, {design.drift: {known: true}}]}
  instruct: >-
    Some points stand for unusual ground, such as the highest or the wettest. If one must be moved, keep it on the same
    kind of ground.
  ask: false
  because: The map relies on the covariates only over the range that was sampled.
  source: sondage
  examples: [{given: {site.mapped: true, design.type: covariate-coverage}}]

- id: map-rests-on-a-guessed-correlation
  if: {design.drift: {known: true}, mapping.drift_source: guess}
  warn: >-
    The precision rests on your guess of how well the covariates predict. If they do worse, so will the map; the results
    will show that, and its stated errors will allow for it.
  ask: false
  because: No earlier samples have shown the relation.
  source: sondage
  examples: [{given: {design.drift: {covariates: [a]}, mapping.drift_source: guess}}]
