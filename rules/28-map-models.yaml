# Which model makes the map of earlier measurements.

- id: drift-needs-covariates
  if: {analysis.drift: {stated: true}, frame.covariates: {stated: false}}
  stop: analysis.drift names covariates, and the case has none. Give frame.covariates, or leave analysis.drift out.
  ask: false
  because: A drift must be known at every place of the map.
  source: sondage
  examples: [{given: {analysis.drift: [height]}}]

- id: own-kriging-takes-no-other-model
  if:
    analysis.full: true
    all:
      - &own_kriging
        any: [{analysis.trend: {stated: [linear, quadratic]}}, {analysis.known_mean: {stated: true}}, {analysis.covariable: {stated: true}}]
      - &wished
        any: [{analysis.drift: {stated: true}}, {analysis.reml: {stated: [true]}}, {analysis.anisotropy: {stated: [true]}}]
  stop: >-
    analysis.drift, analysis.reml and analysis.anisotropy do not go with analysis.trend, analysis.known_mean or
    analysis.covariable. Leave one kind out.
  ask: false
  because: Each says in its own way what is expected at a place.
  source: sondage
  examples: [{given: {analysis.full: true, analysis.trend: linear, analysis.anisotropy: true}}]

- id: own-kriging-leaves-covariates-out
  if: {analysis.full: true, covariates.count: {above: 0}, all: [*own_kriging]}
  warn: The map does not use the covariates, as it has the trend, the known mean or the second compound that you asked for.
  ask: false
  because: Each says in its own way what is expected at a place.
  source: sondage
  examples: [{given: {analysis.full: true, covariates.count: 1, analysis.trend: linear}}]

- id: try-models-for-the-map
  if:
    analysis.full: true
    analysis.methods: {contains: kriging}
    not: *own_kriging
    any:
      - *wished
      - {covariates.count: {above: 0}, analysis.floor_share: {at_most: many_below_limit}}
      - analysis.floor_share: {at_most: many_below_limit}
        not:
          any:
            - {analysis.guide_only_samples: {at_least: points_for_a_variance}}
            - {analysis.trend: {stated: true}}
            - {analysis.around: {known: true}}
            - {prior.data.model: {stated: true}}
            - {prior.data.weights: {stated: true}}
            - {prior.data.cutoff: {stated: true}}
            - {prior.data.robust: {stated: true}}
            - {prior.data.relative: {stated: true}}
  then: {analysis.tries_models: true}
  ask: false
  because: >-
    Covariates, a fit by likelihood and a direction can each make a better map. They are not tried unasked where many
    results are undetected, and without covariates a way of fitting that you chose stands.
  source: sondage
  examples: [{given: {analysis.full: true, analysis.methods: [kriging], analysis.floor_share: 0}}]

- id: choose-the-model-of-the-map
  if: {analysis.tries_models: true}
  then: {run: choose-map-model}
  ask: false
  because: >-
    A covariate or a direction is used only if chance does not explain it, and each sample is then predicted better from
    the others; in all by at least {gain_of_a_model}.
  source: sondage
  examples: [{given: {analysis.tries_models: true}}]

- id: covariates-are-not-tried-for-the-map
  if:
    analysis.full: true
    work.map_model: {known: false}
    not: *own_kriging
    any: [{covariates.count: {above: 0}}, *wished]
  warn: >-
    Neither covariates nor other ways to fit are tried. They need a kriged map, which Sondage makes by itself from
    {points_for_a_variogram} samples. If you ask for a rough one, {samples_to_choose_a_model} samples will do. A subarea
    needs {samples_for_a_drift} of its own, and few results may be under the detection limit. Close neighbours count as one.
  hint: To ask for a rough map, set prior.data.method to kriging.
  ask: false
  because: With fewer, a covariate can seem to help by chance.
  source: sondage
  examples: [{given: {analysis.full: true, covariates.count: 2}}]

- id: ranks-know-no-covariates
  if: {analysis.drift_used: true, analysis.probability: {stated: [indicator, disjunctive]}}
  warn: >-
    The chances are found without the covariates, as you chose their method. Leave the method open to have them count.
  ask: false
  hint: Leave analysis.probability out.
  because: Indicators and ranks are kriged from the samples alone.
  source: sondage
  examples: [{given: {analysis.drift_used: true, analysis.probability: indicator}}]

- id: map-goes-beyond-the-samples
  if: {analysis.beyond_samples: {above: much_beyond_the_samples}}
  warn: >-
    In {analysis.beyond_samples} of the map a covariate is unknown, or has a value or a class that the samples do not
    cover. The relation is not carried on there, and the standard deviation is raised.
  ask: false
  because: A relation is known only as far as it was sampled.
  source: sondage
  examples: [{given: {analysis.beyond_samples: 0.2}}]

- id: map-has-unknown-classes
  if: {analysis.unknown_ground: {known: true}}
  warn: >-
    The samples cannot speak for {analysis.unknown_ground}. That ground is hatched on the maps, and counts in no share
    or mean. Take four samples in each such class.
  ask: false
  because: A mapped class may differ from all others by any amount.
  source: sondage
  examples: [{given: {analysis.unknown_ground: soil class peat}}]
