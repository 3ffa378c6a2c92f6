# Maps and guiding compounds, which `sondage analyse` works out and a plan does not need.

- id: look-for-guiding-compounds
  if: {analysis.full: true}
  then: {run: find-guides}
  because: Compounds from one source go together, so a cheap analysis may stand in for a dear one.
  source: wehrens-1993
  section: Module 4, General results

- id: cokriging-with-a-guide
  if:
    analysis.guide_only_samples: {at_least: points_for_a_variance}
    analysis.methods: {contains: kriging}
    analysis.most_in_a_subarea: {at_most: points_for_a_neighbourhood}
    analysis.trend: {stated: false}
    analysis.known_mean: {stated: false}
    analysis.block: {stated: false}
    analysis.refitted: {known: false}
  assume: {analysis.covariable: {fact: analysis.fullest_guide}}
  because: >-
    {analysis.fullest_guide} goes closely with {analysis.column}, and was measured at {analysis.guide_only_samples}
    more places. Co-kriging draws on such a compound; when it does so is Sondage's own choice.
  source: wehrens-1993
  section: Module 3, Module 4
  examples: [{given: {analysis.guide_only_samples: 50, analysis.methods: [kriging], analysis.most_in_a_subarea: 100}, fires: true}]

- id: cokriging-takes-no-trend
  if: {analysis.covariable: {known: true}, analysis.trend: [linear, quadratic]}
  then: {stop: "Co-kriging is offered without a trend only. Leave out analysis.trend or analysis.covariable."}
  because: The variograms of both compounds are fitted to the values themselves.
  source: sondage
  examples: [{given: {analysis.covariable: lead, analysis.trend: linear}, fires: true}]

- id: cokriging-is-ordinary
  if: {analysis.covariable: {stated: true}, any: [{analysis.known_mean: {stated: true}}, {analysis.block: {stated: true}}]}
  then: {stop: "Co-kriging is offered for points and an unknown mean only. Leave out analysis.covariable, or analysis.known_mean and analysis.block."}
  because: The mean and the blocks of the second compound are not modelled.
  source: sondage
  examples: [{given: {analysis.covariable: lead, analysis.block: 50 m}, fires: true}]

- id: known-mean-takes-no-trend
  if: {analysis.known_mean: {stated: true}, analysis.trend: [linear, quadratic]}
  then: {stop: "A known mean and a trend contradict each other. Leave out analysis.known_mean or analysis.trend."}
  because: Simple kriging takes the expected value as known, and universal kriging estimates it.
  source: sondage
  examples: [{given: {analysis.known_mean: 50, analysis.trend: linear}, fires: true}]

- id: ranks-know-no-blocks
  if:
    analysis.probability: {stated: [indicator, disjunctive]}
    any: [{analysis.block: {stated: true}}, {analysis.known_mean: {stated: true}}]
  then: {stop: "With analysis.block or analysis.known_mean, chances follow from the kriging error. Leave analysis.probability out."}
  because: Indicators and ranks describe single samples and their own mean, and a block's mean is far less often extreme.
  source: sondage
  examples: [{given: {analysis.probability: indicator, analysis.block: 50 m}, fires: true}]

- id: blocks-and-known-means-give-their-own-chances
  if: {analysis.full: true, analysis.methods: {contains: kriging}, any: [{analysis.block: {stated: true}}, {analysis.known_mean: {stated: true}}]}
  then: {analysis.probability: normal}
  because: Only the kriging error itself allows for the size of a block, or for a mean that is known.
  source: sondage
  examples: [{given: {analysis.full: true, analysis.methods: [kriging], analysis.block: 50 m}, fires: true}]

- id: moving-neighbourhood
  if: {analysis.full: true, analysis.most_in_a_subarea: {above: points_for_a_neighbourhood}}
  assume: {analysis.neighbours: {threshold: kriging_neighbours}}
  because: Among this many samples, the nearest screen off the rest.
  source: sondage
  examples: [{given: {analysis.full: true, analysis.most_in_a_subarea: 2000}, fires: true}]

- id: covariates-give-their-own-chances
  if: {analysis.drift_used: true}
  then: {analysis.probability: normal}
  ask: false
  because: Only the kriging error itself carries what the covariates add to the chance of exceeding a limit.
  source: sondage
  examples: [{given: {analysis.drift_used: true}}]

- id: indicator-kriging-for-censored-values
  if: {analysis.full: true, analysis.methods: {contains: kriging}, analysis.floor_share: {above: many_below_limit}}
  then: {analysis.probability: indicator}
  because: Whether a sample exceeds a limit is known even where its value is not.
  source: sondage
  examples: [{given: {analysis.full: true, analysis.methods: [kriging], analysis.floor_share: 0.4}, fires: true}]

- id: cokriging-gives-its-own-chances
  if: {analysis.full: true, analysis.methods: {contains: kriging}, any: [{analysis.covariable: {known: true}}, {analysis.trend: [linear, quadratic]}]}
  then: {analysis.probability: normal}
  because: Only the kriging error itself carries what a second compound or a trend adds to the chance of exceeding a limit.
  source: sondage
  examples: [{given: {analysis.full: true, analysis.methods: [kriging], analysis.covariable: lead}, fires: true}]

- id: indicator-kriging-for-many-samples
  if: {analysis.full: true, analysis.methods: {contains: kriging}, analysis.fewest_in_a_subarea: {above: points_for_a_neighbourhood}}
  then: {analysis.probability: indicator}
  because: With this many samples each limit can have a variogram of its own, so no distribution need be assumed.
  source: sondage
  examples: [{given: {analysis.full: true, analysis.methods: [kriging], analysis.fewest_in_a_subarea: 2000}, fires: true}]

- id: disjunctive-kriging-for-limits
  if: {analysis.full: true, analysis.methods: {contains: kriging}, analysis.fewest_in_a_subarea: {at_least: points_for_a_variogram}}
  then: {analysis.probability: disjunctive}
  because: Disjunctive kriging gives the chance of exceeding a limit. Sondage prefers it because it suits any shape of histogram.
  source: wehrens-1993
  section: Module 3
  examples: [{given: {analysis.full: true, analysis.methods: [kriging], analysis.fewest_in_a_subarea: 150}, fires: true}]

- id: otherwise-normal-errors
  priority: -1
  if: {analysis.full: true, analysis.methods: {contains: kriging}}
  then: {analysis.probability: normal}
  because: A subarea with few samples has no histogram to go by, so kriging errors are taken to be normal.
  source: sondage

- id: chances-of-skewed-values-from-logarithms
  if:
    analysis.full: true
    prior.data.transform: none
    analysis.skewness: {above: strong_skewness}
    analysis.log_skewness: {below: analysis.skewness}
    analysis.floor_share: {at_most: many_below_limit}
    analysis.covariable: {known: false}
    analysis.known_mean: {stated: false}
    not: {any: [{analysis.trend: {stated: [linear, quadratic]}}, {analysis.probability: {stated: normal}}]}
  then: {analysis.chances_from_logarithms: true}
  ask: false
  because: >-
    With normal errors, a few very high values would put clean ground in a high class. A chance needs no
    back-transform, so where errors are taken as normal they are those of the logarithms.
  source: sondage
  examples: [{given: {analysis.full: true, prior.data.transform: none, analysis.skewness: 4, analysis.log_skewness: 2, analysis.floor_share: 0}}]

- id: map-the-whole-lake
  if: {analysis.full: true, frame.kind: lake, analysis.samples: {above: 0}}
  then: {analysis.maps_all_subareas: true}
  because: >-
    A subarea with few samples is mapped by its correlation distance, and one with none by the level of the others. The
    standard deviations include the doubt about both.
  source: sondage
  examples: [{given: {analysis.full: true, frame.kind: lake, analysis.samples: 20}}]

- id: options-of-kriging-need-a-variogram
  if:
    analysis.maps_all_subareas: true
    all:
      - any: [{analysis.methods: {contains: autocorrelation}}, {analysis.methods: {contains: tabulated}}]
      - any: [{analysis.trend: {stated: [linear, quadratic]}}, {analysis.known_mean: {stated: true}}, {analysis.covariable: {stated: true}}]
  warn: A trend, a known mean or a covariable is used only in the subareas that are kriged. The others are mapped without.
  because: They need a fitted variogram.
  source: sondage
  examples: [{given: {analysis.maps_all_subareas: true, analysis.methods: [tabulated], analysis.trend: linear}}]

- id: chances-by-rank-need-a-variogram
  if:
    analysis.maps_all_subareas: true
    analysis.probability: {stated: [indicator, disjunctive]}
    any:
      - {analysis.methods: {contains: autocorrelation}}
      - {analysis.methods: {contains: tabulated}}
      - {analysis.methods: {contains: variogram}}
  warn: >-
    The chosen way to work out chances is used only in subareas that are kriged. The others have too few samples for it,
    and take their errors as normal.
  hint: That is analysis.probability.
  because: Indicators and ranks need variograms of their own.
  source: sondage
  examples: [{given: {analysis.maps_all_subareas: true, analysis.methods: [tabulated], analysis.probability: indicator}}]

- id: surroundings-do-not-help-a-sparse-map
  if:
    analysis.maps_all_subareas: true
    analysis.around: {known: true}
    any: [{analysis.methods: {contains: autocorrelation}}, {analysis.methods: {contains: tabulated}}]
  warn: >-
    The samples from around the area do nothing for the map of a subarea that goes by autocorrelation or a tabulated
    distance. To be kriged it needs {points_for_a_variance} samples of its own, and {points_for_a_variogram} in all.
  because: Such a subarea is mapped by its own or a tabulated correlation distance.
  source: sondage
  examples: [{given: {analysis.maps_all_subareas: true, analysis.methods: [tabulated], analysis.around: 40}}]

- id: class-limits-are-of-one-substance
  if: {analysis.full: true, together.shared: {contains: analysis.class_limits}}
  stop: Class limits hold for one substance. Give them for each, as variables.NAME.analysis.class_limits.
  because: The same numbers mean other classes for another substance.
  source: sondage
  examples: [{given: {analysis.full: true, together.shared: [analysis.class_limits]}}]

- id: krige-the-subareas
  if: {analysis.full: true, any: [{analysis.methods: {contains: kriging}}, {analysis.maps_all_subareas: true}]}
  then: {run: make-maps}
  because: Kriging gives the best prediction at each place, with its error. Predicting each sample from the others checks both.
  source: wehrens-1993
  section: Module 3

- id: map-is-brought-to-the-level
  if: {analysis.map_scaled_by: {known: true}}
  warn: Transformed back from logarithms, the map missed the level of the samples. It is multiplied by {analysis.map_scaled_by}.
  because: The back-transform is unbiased only for lognormal values.
  source: sondage
  examples: [{given: {analysis.map_scaled_by: 0.4}}]

- id: samples-doubt-the-known-mean
  if: {analysis.known_mean_gap: {above: known_mean_in_doubt}}
  then: {warn: "The samples' own mean lies {analysis.known_mean_gap} standard deviations from the mean that was given as known. Check it, or leave it out: away from the samples the map is drawn towards it."}
  hint: That is analysis.known_mean.
  because: Simple kriging trusts the mean fully, so a wrong one gives a biased map with errors that look small.
  source: sondage
  examples: [{given: {analysis.known_mean_gap: 4}, fires: true}]

- id: kriging-errors-are-understated
  if: {analysis.variance_ratio: {above: variance_ratio_too_high}}
  then: {warn: "The map is less precise than its own figures say: predicted from the others, the samples have {analysis.variance_ratio} times the squared error that is expected. Allow a wider margin."}
  because: Cross-validation is the usual check on kriging. To hold its errors against those that kriging expects is Sondage's own test.
  source: wehrens-1993
  section: Module 3
  examples: [{given: {analysis.variance_ratio: 2}, fires: true}]

- id: map-is-hardly-better-than-the-mean
  if: {analysis.variance_explained: {below: map_worth_having}}
  then: {warn: "The map predicts a sample from the others hardly better than their mean does. Do not rely on the pattern in the map."}
  because: The samples lie too far apart for the pattern in the ground.
  source: sondage
  examples: [{given: {analysis.variance_explained: 0.02}, fires: true}]
