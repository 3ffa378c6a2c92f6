# Covariates in a survey for a mean, a total or a share.
facts:
  prior.covariate_correlation:
    type: either
    of:
      - {type: number, at_least: -1, at_most: 1}
      - {type: table, of: {type: number, at_least: -1, at_most: 1}}
    label: guessed correlation with the covariates
    question: How closely does the variable follow the covariates, from 0 (not at all) to 1 (exactly)? Put a minus before it if the one falls where the other rises.
    help: >-
      This is the correlation: about 0.3 for a faint likeness, 0.6 for a clear one, 0.8 for a sensor that is known to
      work. A guess that is too low is on the safe side. For classes or for several covariates, it is the correlation
      with the best prediction from them, and its sign plays no part. A case may give one for each covariate instead.
    ask: false
    follows: [aim.variable]
    example: "0.6"
  design.estimator:
    type: choice
    label: estimator of the mean
    choices:
      plain: the results are weighted by the area that each stands for
      regression: that mean is corrected by a regression on the covariates
  design.regression: {type: list, of: {type: text}, result: true, label: covariates by which the mean is corrected}
  covariates.basis:
    type: choice
    result: true
    label: what tells how well the covariates predict
    choices: {data: earlier measurements, guess: a guess, none: nothing}
  covariates.validated: {type: quantity, unit: fraction, result: true, label: variance explained at earlier samples that were left out}
  covariates.chance: {type: number, result: true, label: chance that unrelated covariates would predict as well}
  covariates.used: {type: list, of: {type: text}, result: true, label: covariates that predict the variable}
  covariates.capped: {type: list, of: {type: text}, result: true, label: covariates whose far values are capped}
  covariates.least_varied: {type: quantity, unit: fraction, result: true, label: smallest share of the area in which a covariate differs from its usual value}
  covariates.spoken_for: {type: quantity, unit: fraction, result: true, label: share of the area that the earlier samples speak for}
  covariates.in_use: {type: boolean, result: true, label: a covariate predicts the variable}
  covariates.dropped: {type: table, of: {type: text}, result: true, label: why each other covariate is not used}
  covariates.explained: {type: quantity, unit: fraction, result: true, label: share of the variance that the covariates explain}
  covariates.explained_of_result:
    type: quantity
    unit: fraction
    result: true
    label: share of the result's variance that the covariates explain
    help: Less than that of the values, where the result is a share of the area or a percentile.
  covariates.level_cv: {type: number, result: true, label: standard deviation of the predicted level over its mean}
  design.prefers_regression: {type: boolean, result: true, label: covariates had better correct the mean than place the points}
  covariates.rest_is_measured: {type: boolean, result: true, label: what the covariates leave has a variogram of its own}
  covariates.rising: {type: boolean, result: true, label: the variable rises with its one covariate}
  covariates.unused_because: {type: text, result: true, label: why no covariate is looked at}
  covariates.saving:
    type: any
    result: true
    label: what the covariates save
    help: The best design without them, its error under the same limits, and what more it takes to be as precise.
    holds: [type, sd, relative_sd, points, samples, cost]
  covariate.name: {for: covariate, identifies: covariate, type: text, result: true, label: name}
  covariate.varies: {for: covariate, type: boolean, result: true, label: it differs within the area}
  covariate.gain: {for: covariate, type: quantity, unit: fraction, result: true, label: share of the variance that it adds to the better ones}
  covariate.by_chance: {for: covariate, type: quantity, unit: fraction, result: true, label: what it might add by chance}
  covariate.terms: {for: covariate, type: integer, result: true, label: coefficients of it and the better ones}
  covariate.dropped: {for: covariate, type: boolean, result: true, label: it is not used, help: For rules to conclude.}
  work.trend: {type: object, result: true, label: what the covariates predict}
  work.as_rival: {type: boolean, result: true, label: a design is sized to tell what the covariates save}
