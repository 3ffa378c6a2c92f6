# Covariates in a survey for a mean, a total or a share: which of them count, and which designs may use them.

- id: covariates-miss-the-water
  if: {frame.covariates: {stated: true}, frame.kind: network}
  then: {covariates.unused_because: "The covariates are not used: a cell of a map describes the land beside a water course more than its bed."}
  ask: false
  because: Sondage has no design with covariates for water courses. A map's attribute can make strata there.
  source: sondage
  examples: [{given: {frame.covariates: {dem: {file: dem.tif}}, frame.kind: network}}]

- id: covariates-are-learned
  if:
    design.approach: design-based
    covariates.names: {known: true}
    frame.kind: [field, region, lake]
    analysis.samples: {at_least: samples_to_learn_from}
  then: {covariates.basis: data}
  ask: false
  because: The earlier measurements show how well the covariates predict, which is surer than a guess.
  source: sondage

- id: ask-how-well-covariates-predict
  if:
    design.approach: design-based
    covariates.names: {known: true}
    frame.kind: [field, region, lake]
    not: {analysis.samples: {at_least: samples_to_learn_from}}
  ask: prior.covariate_correlation
  pipe: false
  because: Covariates save samples only as far as the variable follows them, and too few earlier measurements show that.
  source: sondage
  examples: [{given: {design.approach: design-based, covariates.names: [dem], frame.kind: field}}]

- id: covariates-are-guessed
  if:
    design.approach: design-based
    covariates.names: {known: true}
    frame.kind: [field, region, lake]
    prior.covariate_correlation: {known: true}
  then: {covariates.basis: guess}
  ask: false
  because: Too few earlier measurements show how well the covariates predict, so the guess is taken.
  source: sondage
  examples: [{given: {design.approach: design-based, covariates.names: [dem], frame.kind: field, prior.covariate_correlation: 0.6}}]

- id: covariates-are-untried
  priority: -1
  if: {design.approach: design-based, covariates.names: {known: true}, frame.kind: [field, region, lake]}
  then: {covariates.basis: none}
  ask: false
  because: There is no guess of how well the covariates predict, and there are too few earlier measurements to show it.
  source: sondage
  examples: [{given: {design.approach: design-based, covariates.names: [dem], frame.kind: field}}]

- id: weigh-the-covariates
  if: {covariates.basis: {known: true}}
  then: {run: weigh-covariates}
  ask: false
  because: >-
    Earlier samples are left out group by group, and predicted from the covariates that the others pick. So neither
    that choice nor close neighbours flatter the result.
  source: sondage

- id: untried-covariate-is-dropped
  for: covariate
  if: {covariates.basis: none}
  then: {covariate.dropped: true}
  ask: false
  because: It takes a guess of the correlation, or {samples_to_learn_from} earlier measurements, to know what is gained.
  source: sondage
  examples: [{given: {covariates.basis: none}}]

- id: even-covariate-is-dropped
  for: covariate
  if: {covariate.varies: false}
  then: {covariate.dropped: true}
  ask: false
  because: What is the same all over the area predicts nothing.
  source: sondage
  examples: [{given: {covariate.varies: false}}]

- id: faint-guess-is-dropped
  for: covariate
  if: {covariates.basis: guess, covariate.gain: {below: least_explained}}
  then: {covariate.dropped: true}
  ask: false
  because: The guessed correlation is too weak to save anything, or none was given.
  source: sondage
  examples: [{given: {covariates.basis: guess, covariate.gain: 0.01}}]

- id: idle-covariate-is-dropped
  for: covariate
  if:
    covariates.basis: data
    any: [{covariate.gain: {below: least_covariate_gain}}, {covariate.gain: {below: covariate.by_chance}}]
  then: {covariate.dropped: true}
  ask: false
  because: At the earlier samples, the gain is too small, or could be chance.
  source: sondage

- id: few-samples-fit-few-covariates
  for: covariate
  if: {covariates.basis: data, covariate.terms: {above: {formula: analysis.samples / samples_for_a_term}}}
  then: {covariate.dropped: true}
  ask: false
  because: The earlier samples are too few to fit more; each number or class takes {samples_for_a_term}.
  source: sondage
  examples: [{given: {covariates.basis: data, covariate.terms: 5, analysis.samples: 30}}]

- id: unproven-covariates-are-dropped
  for: covariate
  if:
    any: [{covariates.validated: {below: least_explained}}, {covariates.chance: {above: covariate_chance}}]
  then: {covariate.dropped: true}
  ask: false
  because: Earlier samples that were left out of the fit are predicted hardly better than by their mean.
  source: sondage
  examples: [{given: {covariates.validated: 0.01}}]

- id: rest-has-its-own-variogram
  if:
    covariates.basis: data
    aim.quantity: [mean, total]
    analysis.samples: {at_least: samples_for_the_rest}
    prior.source: data
    prior.data.transform: none
  then: {covariates.rest_is_measured: true}
  ask: false
  because: The earlier samples are many and not very skewed, so they show how alike neighbours are in what the covariates leave.
  source: sondage

- id: work-out-the-trend
  if: {covariates.basis: {known: true}}
  then: {run: settle-trend}
  ask: false
  because: The variation is divided into what the covariates that are kept predict, and the rest.
  source: sondage

- id: strata-from-covariates
  priority: -1
  if: {covariates.basis: {known: true}}
  then: {suggest: {design.type: covariate-strata}}
  ask: false
  because: Within strata of like covariates the values differ less, and the result is unbiased whether or not they do.
  source: sondage

- id: spread-over-the-covariates
  priority: -1
  if: {covariates.basis: {known: true}}
  then: {suggest: {design.type: covariate-spread}}
  ask: false
  because: Points that are spread over both the land and the covariates miss neither a part of the area nor a kind of ground.
  source: sondage

- id: correct-by-regression
  if: {covariates.basis: {known: true}, aim.quantity: [mean, total]}
  then: {suggest: {design.estimator: [plain, regression]}}
  ask: false
  because: The covariates are known everywhere, so the mean can be corrected for points that happen to be high or low in them.
  source: sondage

- id: no-covariate-predicts
  if: {covariates.in_use: false, together.variables: {known: false}}
  then: {exclude: {design.type: [covariate-strata, covariate-spread], design.estimator: regression}}
  ask: false
  because: No covariate is known to predict the variable.
  source: sondage
  examples: [{given: {covariates.in_use: false}}]

- id: weak-covariates-do-not-place-points
  if:
    covariates.explained_of_result: {below: explained_to_lead}
    any: [{covariates.basis: guess}, {prior.structured: false}]
  then: {exclude: {design.type: [covariate-strata, covariate-spread]}}
  ask: false
  because: Points that follow the covariates are spread less well over the land, which may cost more than a weak relation saves.
  source: sondage
  examples: [{given: {covariates.explained_of_result: 0.2, covariates.basis: guess}}]

- id: small-patches-need-zones
  if:
    covariates.least_varied: {below: varied_for_a_slope}
    covariates.explained_of_result: {at_least: explained_to_lead}
    design.estimator: {stated: false}
  then: {exclude: {design.estimator: regression}}
  ask: false
  because: >-
    A covariate differs in only {covariates.least_varied} of the area. Points that are not placed by it may all miss
    that ground, and no regression can then correct for it.
  source: sondage
  examples: [{given: {covariates.least_varied: 4%, covariates.explained_of_result: 0.8}}]

- id: guess-favours-regression
  if: {covariates.basis: guess, covariates.level_cv: {below: uneven_level}}
  then: {design.prefers_regression: true}
  ask: false
  because: >-
    The relation is only guessed. So the points stay spread over the land and the covariates correct the mean, which
    loses next to nothing if the guess is wrong, unless placing the points by them is far better.
  source: sondage
  examples: [{given: {covariates.basis: guess, covariates.level_cv: 0.2}}]

- id: own-error-is-not-approximated
  if: {covariates.basis: {known: true}, constraints.estimable_variance: {stated: [true]}}
  then: {exclude: {design.type: covariate-spread, design.estimator: regression}}
  ask: false
  because: An unbiased measure of the error was asked for, and here it can only be approximated.
  source: sondage
  examples: [{given: {covariates.basis: guess, constraints.estimable_variance: true}}]

- id: tests-do-not-rest-on-covariates
  if:
    covariates.basis: {known: true}
    aim.purpose: compliance
    prior.vouched: true
    constraints.estimable_variance: false
  then: {exclude: {design.type: [covariate-strata, covariate-spread]}}
  ask: false
  because: This test may rest on the predicted error, and what covariates take off that is too unsure for a verdict.
  source: sondage
  examples: [{given: {covariates.basis: guess, aim.purpose: compliance, prior.vouched: true, constraints.estimable_variance: false}}]

- id: test-with-covariates-shows-its-error
  priority: 1
  if: {aim.purpose: compliance, design.type: {stated: [covariate-strata, covariate-spread]}}
  assume: {constraints.estimable_variance: true}
  ask: false
  because: What covariates take off the predicted error is too unsure for a verdict, so the samples must show their own.
  source: sondage
  examples: [{given: {aim.purpose: compliance, design.type: covariate-strata}}]

- id: regression-needs-single-samples
  priority: 1
  if: {design.estimator: {stated: [regression]}}
  then: {design.compositing: none}
  ask: false
  because: The regression is fitted to the result and the covariates of each point.
  source: sondage
  examples: [{given: {design.estimator: regression}}]

- id: regression-is-for-means
  if: {design.estimator: {stated: [regression]}, aim.quantity: [fraction, percentile, distribution]}
  stop: The regression estimator is for a mean or a total. Leave out design.estimator.
  ask: false
  because: A corrected share may fall outside 0 to 100%, and cannot be tested by counting.
  source: sondage
  examples: [{given: {design.estimator: regression, aim.quantity: fraction}}]

- id: measurements-go-before-the-guess
  if: {covariates.basis: data, prior.covariate_correlation: {stated: true}}
  warn: How well the covariates predict is taken from the earlier measurements. The guess plays no part.
  ask: false
  because: Measurements are surer than a guess.
  source: sondage
  examples: [{given: {covariates.basis: data, prior.covariate_correlation: 0.6}}]

- id: saving-rests-on-a-guess
  if: {covariates.basis: guess, covariates.in_use: true, covariates.saving: {known: true}}
  warn: The precision rests on the guess of how well the covariates predict. If they do worse, the result is still right on average, but less precise.
  ask: false
  because: The points are drawn by lot, so a wrong guess cannot bias the result.
  source: sondage
  examples: [{given: {covariates.basis: guess, covariates.in_use: true, covariates.saving: {points: 9}}}]

- id: far-values-are-capped
  if: {covariates.capped: {known: true}, covariates.saving: {known: true}}
  warn: >-
    A small part of the area has far higher or lower values of {covariates.capped} than the rest; check that they are
    real. They count as less extreme. If the samples miss them, the interval of the result is widened for what may lie
    there, and a test passes less easily than predicted.
  ask: false
  because: A sample cannot show whether the variable follows a covariate to values that it does not reach.
  source: sondage
  examples: [{given: {covariates.capped: [dem], covariates.saving: {points: 9}}}]

- id: relation-is-known-for-a-part
  if: {covariates.spoken_for: {below: 100%}}
  warn: >-
    The earlier samples speak for only {covariates.spoken_for} of the area. The covariates are counted on for that part
    alone, and the rest may also vary more than those samples do.
  ask: false
  because: On other ground the variable may follow the covariates differently, or not at all.
  source: sondage
  examples: [{given: {covariates.spoken_for: 45%}}]
