# What the reader of an estimate must know of its covariates.

- id: too-few-results-for-covariates
  if: {estimate.correction_withheld: few-samples}
  warn: >-
    The results are too few, or too alike in their covariates, to show how the two are related. The plain mean is
    given, whose error may be larger than the plan predicted.
  because: A line through a few points can correct a mean the wrong way, and does not show it.
  source: sondage
  examples: [{given: {estimate.correction_withheld: few-samples}}]

- id: covariates-are-of-other-ground
  if: {estimate.correction_withheld: dropped-ground}
  warn: >-
    So many points could not be sampled that the covariates of the whole map no longer describe the ground that was.
    The plain mean is given, whose error may be larger than the plan predicted.
  because: The correction needs the covariates' mean over just the ground that the samples stand for.
  source: sondage
  examples: [{given: {estimate.correction_withheld: dropped-ground}}]

- id: correction-leads-beyond-the-results
  if: {estimate.correction_withheld: beyond-results}
  warn: >-
    Corrected by the covariates, the mean would lie beyond every result. The plain mean is given, whose error may be
    larger than the plan predicted.
  because: A straight line that leads there does not describe this ground.
  source: sondage
  examples: [{given: {estimate.correction_withheld: beyond-results}}]

- id: samples-lie-to-one-side-of-the-covariates
  if: {estimate.correction_applied: {below: 100%}}
  warn: >-
    In their covariates the samples are unlike the area as a whole. The mean is corrected for that only as far as the
    samples reach, and the standard error allows for the rest.
  because: Beyond the samples nothing shows that the relation still holds.
  source: sondage
  examples: [{given: {estimate.correction_applied: 60%}}]

- id: classes-have-too-few-results
  if: {estimate.rare_classes: {known: true}}
  warn: >-
    Too few results to correct the mean for {estimate.rare_classes}. That ground counts only as far as it was sampled.
  because: A class needs a few results to show its own level.
  source: sondage
  examples: [{given: {estimate.rare_classes: [soil peat]}}]

- id: some-strata-keep-their-plain-mean
  if: {estimate.uncorrected: {known: true}}
  warn: >-
    The mean of {estimate.uncorrected} is not corrected by the covariates: the results there fit no line that can be
    trusted. Its error may be larger than the plan predicted.
  because: The slopes of other ground would only add error, and a slope of its own takes {results_for_a_slope}.
  source: sondage
  examples: [{given: {estimate.uncorrected: [east]}}]

- id: far-values-were-not-sampled
  if: {estimate.unreached: {known: true}}
  warn: >-
    Part of the area has values of {estimate.unreached} far beyond those at the samples. The estimate does not follow
    them, but the interval and the test leave room for it. Sample there to find out.
  because: Such values may be faults in the map, or a hot spot. The samples cannot tell which.
  source: sondage
  examples: [{given: {estimate.unreached: [dem]}}]
