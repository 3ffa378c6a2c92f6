facts:
  analysis.drift:
    type: list
    of: {type: text}
    label: covariates that make the map
    help: These are used whether or not they help; `none` leaves all out. Without it, cross-validation chooses.
  analysis.reml:
    type: boolean
    label: the map's variogram is fitted by likelihood
    help: Without it, cross-validation decides. With covariates or anisotropy the fit is always by likelihood.
  analysis.anisotropy:
    type: boolean
    label: the map's variogram differs by direction
    help: Without it, cross-validation decides.

  analysis.model: {type: any, result: true, label: the model of the map and how well it predicts}
  analysis.tries_models: {type: boolean, result: true, label: other models are tried for the map}
  analysis.refitted: {type: boolean, result: true, label: the map has a variogram by likelihood}
  analysis.drift_used: {type: boolean, result: true, label: covariates help to make the map}
  analysis.beyond_samples: {type: quantity, unit: fraction, result: true, label: share of the map whose covariates the samples do not cover}
  analysis.unknown_ground: {type: text, result: true, label: mapped classes that the earlier samples cannot speak for}
  estimate.unknown_ground: {type: text, result: true, label: mapped classes that the results cannot speak for}
  estimate.hangs_on_unknown: {type: boolean, result: true, label: those classes could overturn a pass}
  mapping.model: {type: any, result: true, label: the model that the earlier samples show for the map}
  mapping.drift_source:
    type: choice
    result: true
    label: what tells how well the covariates predict the map
    choices: {data: the earlier samples, guess: the user's guess, useless: they are known not to help}
  design.drift:
    type: any
    result: true
    label: the covariates on which the map's precision counts
    holds: [covariates, variograms, sizes, without, as_precise]

  work.map_model: {type: object, result: true, label: the model of each kriged subarea}
  work.learned_model: {type: object, result: true, label: the model that the earlier samples show}
  work.drifts: {type: object, result: true, label: how the covariates predict in each stratum}
