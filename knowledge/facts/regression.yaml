facts:
  estimate.correction_withheld:
    type: choice
    choices: [few-samples, dropped-ground, beyond-results]
    result: true
    label: why covariates do not correct the mean as planned
  estimate.correction_applied: {type: quantity, unit: fraction, result: true, label: share of the correction by covariates that is made}
  estimate.rare_classes: {type: list, of: {type: text}, result: true, label: classes of a covariate with too few results}
  estimate.uncorrected: {type: list, of: {type: text}, result: true, label: strata that keep their plain mean}
  estimate.unreached: {type: list, of: {type: text}, result: true, label: covariates with far values that no sample reaches}
