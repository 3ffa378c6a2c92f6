# Earlier measurements: which of them count, and on what scale. `prior.data.keep` overrules any ground given here.

- id: area-from-the-samples
  if:
    prior.data.file: {stated: true}
    frame.file: {stated: false}
    frame.area: {stated: false}
    frame.strata: {stated: false}
  then: {run: area-of-samples}
  because: With no map or size given, the earlier samples show where the area is.
  source: sondage
  examples: [{given: {prior.data.file: samples.csv}, fires: true}]

- id: read-earlier-samples
  if:
    any:
      - {prior.data.file: {stated: true}}
      - {prior.variogram: {stated: false}, prior.variance_components: {stated: false}, prior.by_stratum: {stated: false}}
  then: {run: read-data}
  because: Earlier measurements in the area itself are the best guide to its variation.
  source: brus-2000
  section: Choice of a variogram

- id: data-options-need-a-file
  if: {prior.data.column: {stated: true}, prior.data.file: {stated: false}}
  then: {stop: "A column of earlier measurements is named, but no file. Give prior.data.file."}
  because: The plan would otherwise pass over the measurements in silence.
  source: sondage
  examples: [{given: {prior.data.column: zinc}, fires: true}]

- id: level-belies-the-data
  if:
    prior.mean: {given: true}
    analysis.mean: {above: 0}
    any:
      - {prior.mean: {above: {formula: levels_apart * analysis.mean}}}
      - {prior.mean: {below: {formula: analysis.mean / levels_apart}}}
  warn: The plan counts on your level of {prior.mean}, but the earlier measurements have a mean of {analysis.mean}. Check both.
  ask: false
  because: The chance of passing rests on the expected level.
  source: sondage
  examples: [{given: {prior.mean: 30, analysis.mean: 470}}]

- id: data-in-another-unit
  if: {analysis.other_unit: true}
  then: {warn: "The table has {analysis.column} in another unit; the measurements are converted to {analysis.unit}."}
  because: The limit, the required precision and the measurements must be in one unit.
  source: sondage
  examples: [{given: {analysis.other_unit: true}, fires: true}]

- id: list-earlier-samples
  then: {run: list-earlier-samples}
  because: Rules judge each earlier sample before it counts.
  source: wehrens-1993
  section: Module 1, Ketelmeer validation

# What a sample counts as. These hold for the results of a survey too.

- id: undetected-count-as-a-share-of-the-limit
  for: sample
  if: {sample.under_limit: true}
  then:
    sample.value: {formula: sample.lowest + share_of_detection_limit * (sample.result - sample.lowest)}
  because: Results under the detection limit count as {share_of_detection_limit} of that limit.
  source: sondage
  examples: [{given: {sample.under_limit: true, sample.lowest: 0, sample.result: 0.5}, concludes: {sample.value: 0.25}}]

- id: results-count-as-reported
  priority: -1
  for: sample
  then: {sample.value: {fact: sample.result}}
  because: Any other result counts as the laboratory reported it.
  source: sondage

- id: compare-the-samples
  then: {run: compare-samples}
  because: A value far from all the others may be a slip.
  source: sondage

# What speaks against an earlier sample. The reason stands in the report beside each sample.

- id: core-is-too-shallow
  for: sample
  if: {sample.top_layer_share: {below: least_of_top_layer}}
  then: {sample.shallow_core: true}
  because: It holds only {sample.top_layer_share} of the top layer.
  source: wehrens-1993
  section: Ketelmeer validation

- id: core-is-too-deep
  for: sample
  if: {sample.top_layer_share: {above: 100%}}
  then: {sample.deep_core: true}
  because: It reaches below the top layer, to {sample.top_layer_share} of its thickness.
  source: wehrens-1993
  section: Ketelmeer validation
  examples: [{given: {sample.top_layer_share: 120%}}, {given: {sample.top_layer_share: 100%}, fires: false}]

- id: sample-is-in-a-disturbed-subarea
  for: sample
  if: {sample.kind: earlier, stratum.disturbed: true}
  then: {sample.disturbed: true}
  because: It lies in disturbed subarea {sample.stratum}.
  source: wehrens-1993
  section: Ketelmeer validation

- id: sample-is-of-other-sediment
  for: sample
  if: {sample.sediment: {not: {fact: stratum.sediment}}}
  then: {sample.other_sediment: true}
  because: It is {sample.sediment}, in a subarea of {stratum.sediment}.
  source: wehrens-1993
  section: Ketelmeer subareas
  examples:
    - {given: {sample.sediment: sand, stratum.sediment: loam}}
    - {given: {sample.sediment: sand, stratum.sediment: Sand}, fires: false}

- id: sample-is-of-an-earlier-period
  for: sample
  if: {sample.years_earlier: {above: comparable_period}}
  then: {sample.other_period: true}
  because: It dates from {sample.date}, {sample.years_earlier} years before the latest survey.
  source: sondage
  examples: [{given: {sample.years_earlier: 50}}, {given: {sample.years_earlier: 10}, fires: false}]

- id: sample-has-no-usable-date
  for: sample
  if: {sample.date_unusable: true}
  then: {sample.doubtful_date: true}
  because: Its date is missing, unreadable or impossible.
  source: sondage
  examples: [{given: {sample.date_unusable: true}}]

- id: sample-is-much-later
  for: sample
  if: {sample.years_earlier: {below: {formula: 0 - comparable_period}}}
  then: {sample.doubtful_date: true}
  because: It dates from {sample.date}, long after nearly all the others.
  source: sondage
  examples: [{given: {sample.years_earlier: -50}}]

- id: screen-earlier-samples
  then: {run: screen-data}
  because: The data are validated first, to rule out typing and other errors.
  source: wehrens-1993
  section: Module 1

- id: omit-copies
  if: {analysis.found: {contains: copy}}
  then: {suggest: {analysis.grounds: copy}}
  because: A row that was entered twice is no second measurement.
  source: sondage

- id: omit-what-was-sampled-again
  if: {analysis.found: {contains: resampled}}
  then: {suggest: {analysis.grounds: resampled}}
  because: The latest sample of a place shows what is there now. A mean over the years would hide a change.
  source: sondage
  examples: [{given: {analysis.found: [resampled]}}]

- id: omit-samples-outside
  if: {analysis.found: {contains: outside}}
  then: {suggest: {analysis.grounds: outside}}
  because: A sample outside the area may be of other ground, or have a wrong position.
  source: sondage

- id: omit-coordinate-slips
  if: {analysis.found: {contains: coordinate-slip}}
  then: {suggest: {analysis.grounds: coordinate-slip}}
  because: A position that was written down wrongly should be checked against the field notes, not guessed.
  source: sondage

- id: high-values-stay
  for: sample
  if:
    sample.ratio_to_median: {above: 1}
    any:
      - {sample.findings: {contains: typing-slip}}
      - {sample.findings: {contains: unit-slip}, not: {sample.otherwise_usual: true}}
      - {sample.high_with_neighbours: true}
  then:
    sample.may_be_hot_spot: true
    warn: >-
      Far above all other values, and used: {sample.label}. Check the laboratory's report. If it is a slip in the unit
      or the decimal point, mend it or have it left out.
  hint: Name it in prior.data.omit.
  because: A hot spot looks just like a slip, and to drop it would hide what the survey is to find.
  source: sondage
  examples:
    - {given: {sample.ratio_to_median: 40, sample.findings: [typing-slip]}}
    - {given: {sample.ratio_to_median: 900, sample.findings: [unit-slip], sample.otherwise_usual: true}, fires: false}

- id: high-value-is-left-out
  for: sample
  if: {sample.ratio_to_median: {above: 1}, sample.findings: {contains: unit-slip}, sample.may_be_hot_spot: {known: false}}
  warn: >-
    Taken for a slip in the unit, as its other compounds are ordinary: {sample.label}. Check the laboratory's report: if
    it is real it is a hot spot, and must be kept.
  hint: Name it in prior.data.keep.
  because: No high value is dropped in silence.
  source: sondage

- id: omit-value-slips
  if: {analysis.found: {contains: [unit-slip, typing-slip]}}
  then: {suggest: {analysis.grounds: [unit-slip, typing-slip]}}
  because: >-
    A value that is far too low would make its ground look clean. One that is a thousand times too high, in a sample
    whose other compounds are ordinary, is in another unit.
  source: sondage

- id: omit-what-has-no-logarithm
  if: {analysis.found: {contains: not-positive}, prior.data.transform: {stated: log}}
  then: {suggest: {analysis.grounds: not-positive}}
  because: A value of 0 or less has no logarithm. Written as below the detection limit, such as <0.5, it would count.
  source: sondage
  examples: [{given: {analysis.found: [not-positive], prior.data.transform: log}, fires: true}]

- id: omit-incomplete-top-layer
  if: {analysis.found: {contains: shallow-core}}
  then: {suggest: {analysis.grounds: shallow-core}}
  because: The uppermost sediment is easily stirred, so a sample must hold at least {least_of_top_layer} of the top layer.
  source: wehrens-1993
  section: Ketelmeer validation
  examples: [{given: {analysis.found: [shallow-core]}, fires: true}]

- id: omit-below-top-layer
  if: {analysis.found: {contains: deep-core}}
  then: {suggest: {analysis.grounds: deep-core}}
  because: What lies under the top layer is much cleaner, and dilutes the sample.
  source: wehrens-1993
  section: Ketelmeer validation
  examples: [{given: {analysis.found: [deep-core]}, fires: true}]

- id: omit-changed-bed
  if: {analysis.found: {contains: bed-changed}}
  then: {suggest: {analysis.grounds: bed-changed}}
  because: After erosion or sedimentation a sample no longer represents the bed.
  source: wehrens-1993
  section: Ketelmeer validation
  examples: [{given: {analysis.found: [bed-changed]}, fires: true}]

- id: omit-other-sediment
  if: {analysis.found: {contains: other-sediment}}
  then: {suggest: {analysis.grounds: other-sediment}}
  because: Sediments of different composition hold different amounts of pollution, so they do not compare.
  source: wehrens-1993
  section: Ketelmeer subareas
  examples: [{given: {analysis.found: [other-sediment]}, fires: true}]

- id: omit-disturbed
  if: {analysis.found: {contains: disturbed}}
  then: {suggest: {analysis.grounds: disturbed}}
  because: Near a harbour, in a shipping route or after dredging, a sample does not represent its surroundings.
  source: wehrens-1993
  section: Ketelmeer validation, Ketelmeer subareas
  examples: [{given: {analysis.found: [disturbed]}, fires: true}]

- id: omit-sediment-of-another-period
  if: {analysis.found: {contains: other-period}, frame.kind: [lake, network]}
  then: {suggest: {analysis.grounds: other-period}}
  ask: false
  because: >-
    The pollution of sediment has changed much with time, so samples should represent comparable periods.
    How long a period is, is Sondage's own judgement.
  source: wehrens-1993
  section: Ketelmeer validation
  examples: [{given: {analysis.found: [other-period], frame.kind: lake}}]

- id: set-slips-in-other-compounds-aside
  if: {analysis.found: {contains: compound-slip}}
  then: {analysis.slips_set_aside: true}
  because: One such value would spoil the guiding compounds and the cluster analysis. The rest of its sample still holds.
  source: sondage
  examples: [{given: {analysis.found: [compound-slip]}}]

- id: admit-earlier-samples
  then: {run: admit-samples}
  because: Samples against which no rule speaks are used, and those at one location are averaged.
  source: sondage

- id: samples-left-out
  if: {analysis.left_out: {above: 0}}
  then: {warn: "Left out: {analysis.left_out} of the {analysis.rows} rows of earlier measurements. Check the reasons, which the analysis of those measurements gives."}
  hint: >-
    `sondage analyse` gives each reason, and prior.data.keep overrules.
  because: No sample is dropped in silence.
  source: sondage

- id: slips-in-other-compounds
  if: {analysis.set_aside: {known: true}}
  warn: >-
    Taken for a slip in the unit or the decimal point, and not used: {analysis.set_aside}. Check the laboratory's
    report.
  hint: prior.data.keep overrules.
  because: No value is dropped in silence.
  source: sondage
  examples: [{given: {analysis.set_aside: cadmium in S7}}]

- id: outliers-in-other-compounds
  if: {analysis.kept: {contains: compound-outlier}, analysis.full: true}
  warn: >-
    Some values of other compounds are unlike their neighbours. They are used; check them against the laboratory's
    report.
  hint: analysis-samples.csv names them.
  because: Such a value is an error, or shows a source that the analysed compound does not.
  source: sondage
  examples: [{given: {analysis.kept: [compound-outlier], analysis.full: true}}]

- id: sediment-of-another-period-is-left-out
  if: {analysis.found: {contains: other-period}, not: {analysis.kept: {contains: other-period}}, analysis.left_out: {above: 0}}
  warn: >-
    Samples from over {comparable_period} years before the survey of {analysis.year} are left out. If the bed has not
    changed since, they can be used after all.
  hint: Add other-period to prior.data.keep.
  because: The user may know that little has settled.
  source: sondage
  examples: [{given: {analysis.found: [other-period], analysis.left_out: 4}}]

- id: periods-are-mixed
  if: {analysis.kept: {contains: other-period}}
  warn: >-
    Samples from over {comparable_period} years before the survey of {analysis.year} are used with it. If the ground has
    changed since, have them left out.
  hint: Add other-period to prior.data.omit.
  because: A change in time would pass for variation from place to place.
  source: sondage
  examples: [{given: {analysis.kept: [other-period]}}]

- id: dates-in-doubt
  if: {analysis.kept: {contains: doubtful-date}}
  warn: >-
    Some earlier samples have no date that can be right, or one long after the others. They are used; check their dates.
  hint: >-
    `sondage analyse` names them, and doubtful-date in prior.data.omit leaves them out.
  because: It cannot be told whether they are of the same period.
  source: sondage
  examples: [{given: {analysis.kept: [doubtful-date]}}]

- id: all-samples-are-old
  if: {analysis.age: {above: comparable_period}}
  warn: >-
    The earlier samples date from {analysis.year} or before, so their level may no longer hold. If in doubt, keep them
    out of the result.
  hint: Set prior.reuse to no.
  because: Old samples still show how much the ground varies, but not what is there now.
  source: sondage
  examples: [{given: {analysis.age: 30}}]

- id: ask-how-far-the-ground-is-alike
  if: {analysis.outside: {at_least: points_for_a_variance}, analysis.samples: {below: points_for_a_variogram}, site.mapped: true}
  ask: prior.data.surroundings
  pipe: false
  because: The area has few samples of its own, and those around it can show how alike neighbours are.
  source: sondage
  examples: [{given: {analysis.outside: 80, analysis.samples: 20, site.mapped: true}}]

- id: samples-around-could-serve
  if:
    analysis.outside: {at_least: points_for_a_variance}
    analysis.samples: {below: points_for_a_variogram}
    site.mapped: true
    prior.data.surroundings: {stated: false}
  warn: >-
    {analysis.outside} earlier samples lie outside the area. If the ground there is alike, they can help to show how it
    varies.
  hint: Give prior.data.surroundings, such as 500 m.
  because: Only the user knows whether the ground changes at the edge of the map.
  source: sondage
  examples: [{given: {analysis.outside: 80, analysis.samples: 20, site.mapped: true}}]

- id: surroundings-alone-take-no-logarithms
  if: {analysis.samples: 0, prior.data.transform: {stated: log}}
  stop: No earlier sample lies in the area, so there is no level by which to turn logarithms back. Leave prior.data.transform out.
  because: A variogram of logarithms tells the spread only as a share of the level.
  source: sondage
  examples: [{given: {analysis.samples: 0, prior.data.transform: log}}]

- id: outliers-stay
  if: {analysis.kept: {contains: outlier}}
  then: {warn: "Some values are unlike their neighbours. They are used, since they may be real; check them against the laboratory's report."}
  hint: prior.data.omit leaves them out.
  because: Dropping real extremes would understate both the pollution and the sampling that it takes.
  source: sondage
  examples: [{given: {analysis.kept: [outlier]}, fires: true}]

- id: many-under-the-detection-limit
  if: {analysis.below_limit: {above: many_below_limit}}
  then: {warn: "{analysis.below_limit} of the samples are under the detection limit and count as {share_of_detection_limit} of it, which makes the area look more uniform than it is. Ask the laboratory for a lower detection limit next time."}
  because: Results under the limit all get the same value.
  source: sondage
  examples: [{given: {analysis.below_limit: 0.5}, fires: true}]

- id: top-layer-unchecked
  if: {analysis.layer_checked: false, frame.kind: lake}
  then: {warn: "The table does not tell how much of the top layer each sample holds, so all are taken to hold just that layer. Add the depths if they are known."}
  hint: The columns are sampled_depth and top_layer.
  because: Samples of different layers do not compare.
  source: wehrens-1993
  section: Ketelmeer validation
  examples: [{given: {analysis.layer_checked: false, frame.kind: lake}, fires: true}]

- id: weigh-the-samples-by-area
  then: {run: decluster}
  ask: false
  because: Earlier samples were often taken where pollution was suspected, so their plain mean need not be that of the area.
  source: sondage

- id: samples-are-clustered
  if: {analysis.clustering_score: {above: clustering_beyond_chance}, analysis.clustering_ratio: {above: clustering_that_matters}}
  then:
    analysis.clustered: true
    warn: >-
      The earlier samples are clustered: their plain mean is {analysis.mean}, but weighed by the area that each stands
      for it is {analysis.weighted_mean}. A plan goes by that mean, and by the spread that is weighed alike.
  because: Many samples in one patch say no more about the rest of the area than a few would.
  source: sondage
  examples: [{given: {analysis.clustering_score: 5, analysis.clustering_ratio: 2}}]

- id: try-both-scales
  if: {analysis.skewness: {above: strong_skewness}, analysis.log_skewness: {known: true}}
  then: {run: compare-scales}
  ask: false
  because: Each sample is predicted from the others, with and without logarithms, and the errors are compared in the unit of the measurements.
  source: sondage

- id: skewed-values-as-logarithms
  if:
    analysis.skewness: {above: strong_skewness}
    analysis.log_skewness: {below: analysis.skewness}
    analysis.log_error_ratio: {at_most: logarithms_no_worse}
    analysis.log_mean_ratio: {at_most: back_transform_bias, at_least: {formula: 1 / back_transform_bias}}
    analysis.floor_share: {at_most: many_below_limit}
    prior.data.relative: {stated: false}
    not: {prior.data.model: {stated: linear}}
    any:
      - {aim.question: [where, how-much-and-where]}
      - {aim.question: {stated: false}, aim.purpose: {stated: false}, aim.quantity: {stated: false}}
  assume: {prior.data.transform: log}
  because: With a skewness of {analysis.skewness}, a few high values would dominate the variogram and the maps. Their logarithms do not, and they predict the samples as well.
  source: sondage
  examples: [{given: {analysis.skewness: 2, analysis.log_skewness: 0.1, analysis.log_error_ratio: 1, analysis.log_mean_ratio: 1, analysis.floor_share: 0, aim.question: where}}]

- id: values-as-they-are
  priority: -1
  if: {analysis.samples: {known: true}}
  assume: {prior.data.transform: none}
  because: A mean or a total is one of the values themselves, and maps take logarithms only of strongly skewed values that they predict well.
  source: sondage
  examples: [{given: {analysis.samples: 40}, fires: true}]

- id: skewed-but-not-transformed
  if: {prior.data.transform: none, analysis.skewness: {above: strong_skewness}}
  then: {warn: "A few values lie far above the rest (skewness {analysis.skewness}), and the picture of the variation rests on those. Check them."}
  because: Squared differences are dominated by the largest values.
  source: sondage
  examples: [{given: {prior.data.transform: none, analysis.skewness: 2}, fires: true}]

- id: logarithms-predict-badly
  if:
    prior.data.transform: log
    any: [{analysis.log_error_ratio: {above: back_transform_bias}}, {analysis.log_mean_ratio: {above: back_transform_bias}}]
  warn: >-
    Logarithms suit these values badly: predicted from each other, the samples have {analysis.log_error_ratio} times the
    error that they have without. Work with the values themselves.
  hint: Leave prior.data.transform out.
  because: Values near 0 have logarithms far from all others, which inflates every value that is transformed back.
  source: sondage
  examples: [{given: {prior.data.transform: log, analysis.log_error_ratio: 3}}]

- id: relative-needs-the-values-themselves
  if: {prior.data.relative: true, prior.data.transform: log}
  then: {stop: "A relative variogram and logarithms both allow for a spread that grows with the level. Choose one of prior.data.relative and prior.data.transform."}
  because: Together they would allow for it twice.
  source: sondage
  examples: [{given: {prior.data.relative: true, prior.data.transform: log}, fires: true}]

- id: scale-earlier-samples
  then: {run: transform-samples}
  because: The laboratory's error, as given or as duplicates show it, is kept apart from the variation in the ground.
  source: brus-spatjens-1997
  section: 2.4.1

- id: laboratory-error-from-duplicates
  if: {analysis.duplicate_variance: {known: true}, laboratory.methods: {stated: false}}
  assume: {laboratory.variance: {fact: analysis.duplicate_variance}}
  because: The {analysis.duplicates} repeated determinations among the earlier measurements show the laboratory's error.
  source: brus-spatjens-1997
  section: 2.4.1
