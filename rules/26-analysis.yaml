# How each subarea is analysed. It gets the first suggested method for which it has the samples.

- id: count-samples-by-subarea
  then: {run: count-samples}
  because: The number of samples in a subarea decides what can be learnt of it.
  source: wehrens-1993
  section: Module 3

- id: kriging-by-choice
  if: {prior.data.method: {stated: [kriging, variogram]}}
  then:
    analysis.needs.kriging: {threshold: points_for_a_variance}
    analysis.needs.variogram: {threshold: points_for_a_variance}
  because: It is for the user to decide whether the samples are enough for a variogram. The floor of {points_for_a_variance} is Sondage's own.
  source: wehrens-1993
  section: Module 3
  examples: [{given: {prior.data.method: kriging}, fires: true}]

- id: kriging-with-a-pooled-variogram
  if:
    analysis.samples: {at_least: points_for_a_variogram}
    analysis.fewest_in_a_subarea: {below: points_for_a_variogram}
    frame.kind: [field, region]
  then: {analysis.needs.kriging: {threshold: points_for_a_variance}}
  because: Together the strata have enough samples for a variogram, which is scaled to the variance of each.
  source: sondage
  examples: [{given: {analysis.samples: 150, analysis.fewest_in_a_subarea: 30, frame.kind: region}, fires: true}]

- id: kriging-with-a-variogram-from-around
  if:
    analysis.around: {at_least: {formula: points_for_a_variogram - analysis.samples}}
    frame.kind: [field, region, lake]
  then: {analysis.needs.kriging: {threshold: points_for_a_variance}}
  ask: false
  because: With the {analysis.around} samples from around the area there are enough for a variogram.
  source: sondage
  examples: [{given: {analysis.samples: 20, analysis.around: 100, frame.kind: region}}]

- id: kriging-where-samples-abound
  if: {analysis.samples: {known: true}}
  then:
    suggest: {prior.data.method: kriging}
    analysis.needs.kriging: {threshold: points_for_a_variogram}
  because: Kriging predicts best, but its variogram wants about {points_for_a_variogram} samples. The best-sampled subarea has {analysis.most_in_a_subarea}.
  source: wehrens-1993
  section: Module 3

- id: autocorrelation-where-samples-are-few
  if: {analysis.fewest_in_a_subarea: {known: true}}
  then:
    suggest: {prior.data.method: autocorrelation}
    analysis.needs.autocorrelation: {threshold: points_for_an_autocorrelogram}
  because: Where samples are too few for kriging, an autocorrelogram still gives a correlation distance.
  source: wehrens-1993
  section: Module 3

- id: rough-variogram-for-planning
  if: {analysis.samples: {known: true}, any: [{frame.kind: [field, region, network]}, {analysis.around: {known: true}}]}
  then:
    suggest: {prior.data.method: variogram}
    analysis.needs.variogram: {threshold: points_for_a_rough_variogram}
  because: From {points_for_a_rough_variogram} samples on, a variogram is good enough to compare designs.
  source: sondage

- id: water-courses-are-not-mapped
  if: {analysis.samples: {known: true}, frame.kind: network}
  then: {exclude: {prior.data.method: [kriging, autocorrelation]}}
  because: Water courses branch, so they have neither a surface to map nor one direction to follow.
  source: sondage
  examples: [{given: {analysis.samples: 60, frame.kind: network}, fires: true}]

- id: tabulated-distances-for-lakes
  if: {frame.kind: lake}
  then:
    suggest: {prior.data.method: tabulated}
    analysis.calm_if: [sheltered, deep]
  because: >-
    Where samples tell nothing, the correlation distances of the shallow Ketelmeer are a first estimate for a lake
    like it; in deep water longer ones are expected. To lend them to other lakes, and those of sheltered water to deep
    water, is Sondage's own choice.
  source: wehrens-1993
  section: Module 3, General results
  examples: [{given: {frame.kind: lake}, fires: true}]

- id: compound-is-a-heavy-metal
  if:
    frame.kind: lake
    any:
      - aim.variable: &metals
          mentions: [metal, metals, metalen, cadmium, chromium, chroom, copper, koper, mercury, kwik, nickel, nikkel, lead, lood, zinc, zink, Cd, Cr, Cu, Hg, Ni, Pb, Zn]
      - analysis.column: *metals
  then: {prior.compound_class: heavy-metals}
  because: The tabulated distance for heavy metals is the mean of cadmium, chromium, copper, mercury, nickel, lead and zinc.
  source: wehrens-1993
  section: Ketelmeer analysis
  examples: [{given: {frame.kind: lake, aim.variable: cadmium}, fires: true}]

- id: compound-is-a-pcb
  if:
    frame.kind: lake
    any:
      - aim.variable: &pcbs {mentions: [PCB, PCBs, biphenyl, biphenyls, PCB28, PCB52, PCB101, PCB118, PCB138, PCB153, PCB180]}
      - analysis.column: *pcbs
  then: {prior.compound_class: pcbs}
  because: The compound is a polychlorinated biphenyl.
  source: wehrens-1993
  section: table 2
  examples: [{given: {frame.kind: lake, aim.variable: PCB 153}, fires: true}]

- id: compound-is-a-pah
  if:
    frame.kind: lake
    any:
      - aim.variable: &pahs {mentions: [PAH, PAHs, PAK, polycyclic, fluoranthene, pyrene, anthracene, phenanthrene, chrysene, naphthalene]}
      - analysis.column: *pahs
  then: {prior.compound_class: pahs}
  because: The compound is a polycyclic aromatic hydrocarbon.
  source: wehrens-1993
  section: table 2
  examples: [{given: {frame.kind: lake, aim.variable: fluoranthene}, fires: true}]

- id: autocorrelation-along-the-current
  if: {analysis.samples: {known: true}, lake.current_direction: {stated: true}}
  then: {prior.data.direction: {fact: lake.current_direction}}
  because: The current plays a large part in sedimentation, so the correlation along it mostly differs from that across it.
  source: wehrens-1993
  section: Module 3, Ketelmeer analysis
  examples: [{given: {analysis.samples: 20, lake.current_direction: west}, fires: true}]

- id: exponential-along-the-water
  if: {analysis.samples: {known: true}, frame.distance: [network, independent]}
  then: {exclude: {prior.data.model: [spherical, gaussian]}}
  because: With distances along branching water, a spherical or Gaussian model can give negative variances.
  source: sondage
  examples: [{given: {analysis.samples: 60, frame.distance: network}, fires: true}]

- id: usual-variogram-models
  if: {analysis.samples: {known: true}}
  then: {suggest: {prior.data.model: [spherical, exponential]}}
  because: >-
    Of the usual models, the one with the least weighted sum of squared residuals is taken. The study of fields tried
    spherical, exponential and linear ones; which are tried here, and the weights, are Sondage's own choice.
  source: brus-spatjens-1997
  section: 2.4.1

- id: variogram-must-have-a-sill
  if:
    analysis.samples: {known: true}
    any:
      - {frame.kind: lake}
      - {prior.data.transform: log}
      - {aim.mean: {stated: model}}
      - {constraints.relative_variance: {stated: true}}
      - {analysis.known_mean: {stated: true}}
  then: {analysis.needs_a_sill: true}
  ask: false
  because: >-
    A lake's scheme, logarithms, a relative variance, and a known or model mean all rest on the variance of
    the process, which is the sill.
  source: sondage

- id: linear-variogram-is-compared
  if:
    analysis.samples: {known: true}
    analysis.needs_a_sill: {known: false}
    frame.kind: [field, region]
    not: {aim.quantity: {stated: [fraction, percentile, distribution]}}
  then: {suggest: {prior.data.model: linear}}
  ask: false
  because: Values may differ more and more up to the edge of the area, as in four of the sixteen fields.
  source: brus-spatjens-1997
  section: 2.4.1, table 4
  examples: [{given: {analysis.samples: 60, frame.kind: field}}]

- id: linear-variogram-has-no-sill
  if: {analysis.needs_a_sill: true, prior.data.model: {stated: linear}}
  stop: >-
    A linear variogram has no sill, and one is needed for a lake, for logarithms, for constraints.relative_variance,
    and for a known or model mean. Leave prior.data.model out, or choose spherical or exponential.
  because: Without a sill the values have no variance of their own.
  source: sondage
  examples: [{given: {analysis.needs_a_sill: true, prior.data.model: linear}}]

- id: smooth-model-must-prove-itself
  if: {analysis.samples: {at_least: points_for_a_variogram}}
  then: {suggest: {prior.data.model: gaussian}}
  because: Where values change smoothly a Gaussian model predicts better. It is taken only if cross-validation clearly shows that.
  source: sondage

- id: shorter-distances-in-a-small-lake
  if: {frame.kind: lake, site.area: {above: 0 m2, below: smallest_comparable_lake}}
  then: {analysis.distance_factor: {formula: sqrt(site.area / smallest_comparable_lake)}}
  ask: false
  because: The Ketelmeer's distances would make a pond look uniform from shore to shore, so they shrink with the lake.
  source: sondage
  examples: [{given: {frame.kind: lake, site.area: 4.8 ha}, concludes: {analysis.distance_factor: {near: 0.1, within: 0.001}}}]

- id: study-each-subarea
  if:
    any:
      - {analysis.samples: {known: true}}
      - {frame.kind: lake, prior.correlation_distance: {stated: false}, prior.variogram: {stated: false}}
  then: {run: study-subareas}
  because: Each subarea is analysed by itself, since its values may vary in their own way.
  source: wehrens-1993
  section: Module 2, Module 3

- id: prior-from-data
  priority: 1
  if:
    work.variograms: {known: true}
    prior.variogram: {stated: false}
    prior.by_stratum: {stated: false}
    prior.variance_components: {stated: false}
  then: {prior.source: data}
  because: The {analysis.samples} earlier samples show the variation in this very area.
  source: brus-2000
  section: Choice of a variogram

- id: prior-from-around-the-area
  priority: 2
  if:
    work.variograms: {known: true}
    analysis.around: {known: true}
    prior.variogram: {stated: false}
    prior.by_stratum: {stated: false}
    prior.variance_components: {stated: false}
  then: {prior.source: data}
  because: The {analysis.samples} earlier samples in the area and the {analysis.around} around it show the variation.
  source: sondage
  examples: [{given: {work.variograms: any, analysis.around: 80}}]

- id: variation-is-that-of-the-surroundings
  if: {analysis.around: {known: true}, analysis.samples: {below: points_for_a_variance}}
  then:
    analysis.weak: true
    warn: >-
      The variation is that of the {analysis.around} samples around the area, which has too few of its own to check it.
      It is raised if those vary more or lie higher. The level around is not taken for the area's.
  because: Ground that looks alike may still vary more.
  source: sondage
  examples: [{given: {analysis.around: 80, analysis.samples: 0}}]

- id: data-show-no-variation
  if: {analysis.samples: {known: true}, work.variograms: {known: false}}
  then: {warn: "The earlier samples differ no more than the laboratory's error, or not at all, so they do not show how the ground varies. Check the values, and the size of that error."}
  because: A plan on no variation would promise a perfect result from one sample.
  source: sondage
  examples: [{given: {analysis.samples: 1}, fires: true}]

- id: weak-for-want-of-samples
  if:
    analysis.samples: {above: 0}
    any:
      - analysis.samples: {below: points_for_a_variogram}
        not: {analysis.around: {at_least: {formula: points_for_a_variogram - analysis.samples}}}
      - {analysis.nugget_ratio: {known: false}}
      - {frame.kind: lake, analysis.most_in_a_subarea: {below: points_for_a_variogram}}
  then:
    analysis.weak: true
    warn: "The {analysis.samples} earlier samples give only a rough picture of the variation, so a precision predicted from them is rough too."
  because: A variogram wants about {points_for_a_variogram} samples that vary alike.
  source: wehrens-1993
  section: Module 3
  examples: [{given: {analysis.samples: 30}, fires: true}]

- id: weak-for-want-of-structure
  if: {analysis.nugget_ratio: {above: mostly_nugget}}
  then:
    analysis.weak: true
    warn: >-
      Even the nearest samples are hardly alike: {analysis.nugget_ratio} of the variation is there between samples side
      by side. Samples at shorter distances would show whether there is a pattern.
  because: The variogram is unknown below the spacing of the samples.
  source: sondage
  examples: [{given: {analysis.nugget_ratio: 0.9}, fires: true}]

- id: otherwise-a-sound-variogram
  priority: -1
  if: {analysis.nugget_ratio: {at_most: mostly_nugget}, analysis.samples: {at_least: points_for_a_variogram}}
  then: {analysis.weak: false}
  because: The samples are many, and near ones are clearly alike.
  source: sondage

- id: correlation-distance-is-unsure
  if: {analysis.fewest_lags: {below: lags_for_a_correlation_distance}}
  then: {warn: "The samples lie too far apart to show well over what distance the ground is alike (the correlation distance). Rows of samples at a quarter of that distance would settle it."}
  because: Samples that lie as far apart as the correlation reaches cannot measure it.
  source: wehrens-1993
  section: Ketelmeer strategy, General results
  examples: [{given: {analysis.fewest_lags: 1}, fires: true}]

- id: correlation-distance-may-be-too-long
  if: {analysis.least_share: {below: sure_correlation_distance}, analysis.fewest_lags: {at_least: lags_for_a_correlation_distance}}
  then: {warn: "The distance over which the ground is alike (the correlation distance) is unsure, and may be only {analysis.least_share} of what was found. A grid made from it is then too coarse; rows of closer samples would settle it."}
  because: Few samples often show too long a distance by chance, and that one has many lags within it.
  source: sondage
  examples: [{given: {analysis.least_share: 0.4, analysis.fewest_lags: 3}, fires: true}]

- id: laboratory-error-exceeds-the-nugget
  if: {analysis.excess_error: {above: error_beyond_the_nugget}}
  then:
    warn: >-
      Near samples agree better than the laboratory's error allows, by {analysis.excess_error} of the whole variation.
      Check the size and unit of that error. It is counted in full.
  because: The nugget of measured values holds the laboratory's error, so it cannot be the smaller of the two.
  source: sondage
  examples: [{given: {analysis.excess_error: 0.3}, fires: true}]

- id: tabulated-for-another-variable
  if: {analysis.methods: {contains: tabulated}, prior.compound_class: {known: false}}
  then: {warn: "The distance over which the bed is alike is tabulated for heavy metals, PCBs and PAHs only, so the shortest is taken. Supply your own figure if you know better."}
  hint: Give prior.compound_class or prior.correlation_distance.
  because: Too short a distance errs towards more samples.
  source: sondage
  examples: [{given: {analysis.methods: [tabulated]}, fires: true}]

- id: tabulated-in-a-small-lake
  if: {analysis.methods: {contains: tabulated}, analysis.distance_factor: {known: true}, prior.correlation_distance: {stated: false}}
  warn: >-
    At {site.area} this lake is far smaller than the Ketelmeer, so the correlation distances that are borrowed from
    there are shortened in proportion to its width. That is a guess; supply your own figure if you know better.
  hint: Give prior.correlation_distance.
  because: Too short a distance errs towards more samples.
  source: sondage
  examples: [{given: {analysis.methods: [tabulated], analysis.distance_factor: 0.1}}]

- id: tabulated-in-a-large-lake
  if: {analysis.methods: {contains: tabulated}, site.area: {above: largest_comparable_lake}, prior.correlation_distance: {stated: false}}
  warn: >-
    At {site.area} this lake is far larger than the Ketelmeer, whose correlation distances are borrowed. They are likely
    to be longer here, so fewer points may do.
  because: Too short a distance errs towards more samples, so they are left as they are.
  source: sondage
  examples: [{given: {analysis.methods: [tabulated], site.area: 100000 ha}}]

- id: tabulated-in-deep-water
  if:
    analysis.methods: {contains: tabulated}
    lake.depth: {above: deep_water}
    prior.correlation_distance: {stated: false}
  warn: >-
    Correlation distances are borrowed from the Ketelmeer, which is 2 to 3 m deep. In water deeper than {deep_water} they
    are likely to be longer, so fewer points may do there.
  because: The results carry over to waters of comparable depth and current; in deep water longer distances are expected.
  source: wehrens-1993
  section: General results
  examples: [{given: {analysis.methods: [tabulated], lake.depth: 20 m}}]

- id: tabulated-in-a-strong-current
  if:
    analysis.methods: {contains: tabulated}
    lake.current: {at_least: strong_current}
    prior.correlation_distance: {stated: false}
  warn: >-
    Correlation distances are borrowed from the Ketelmeer, and may not hold in a strong current. A subarea that Sondage
    has drawn there gets their minimum; supply your own figure if you know better.
  hint: Give prior.correlation_distance.
  because: The results carry over to waters of comparable depth and current.
  source: wehrens-1993
  section: General results
  examples: [{given: {analysis.methods: [tabulated], lake.current: 1 m/s}}]

- id: tabulated-at-unknown-depth
  if:
    analysis.methods: {contains: tabulated}
    analysis.distance_factor: {known: false}
    lake.depth: {stated: false}
    prior.correlation_distance: {stated: false}
  warn: >-
    Correlation distances are borrowed from the Ketelmeer, which is 12 by 4 km and 2 to 3 m deep. Supply the depth of
    this lake, to see whether they fit.
  hint: Give lake.depth.
  because: The results carry over to waters of comparable depth and current.
  source: wehrens-1993
  section: General results
  examples: [{given: {analysis.methods: [tabulated]}}]

- id: variogram-still-rises
  if: {analysis.still_rising: true, analysis.trend: {stated: false}}
  then: {warn: "Samples still differ more and more up to the longest distance, so the full size of the variation is unsure. If the values drift across the area, have the maps allow for that."}
  hint: Set analysis.trend to linear.
  because: Kriging takes the expected value to be the same all over a subarea.
  source: wehrens-1993
  section: Module 3
  examples: [{given: {analysis.still_rising: true}, fires: true}]
