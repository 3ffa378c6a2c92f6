# What `sondage estimate` makes of a survey's results. What each sample counts as is in 25-data.yaml.

- id: allowed-share-asks-for-a-fraction
  priority: 1
  if: {work.results: {known: true}, aim.allowed_fraction: {stated: true}}
  assume: {aim.quantity: fraction}
  because: A share that may exceed the limit is a limit on the fraction of the area.
  source: sondage
  examples: [{given: {work.results: yes, aim.allowed_fraction: 10%}}]

- id: named-percentile-is-asked-for
  priority: 1
  if: {work.results: {known: true}, aim.percentile: {stated: true}}
  assume: {aim.quantity: percentile}
  because: A percentile was named.
  source: sondage
  examples: [{given: {work.results: yes, aim.percentile: 90}}]

- id: allowed-share-is-not-tested
  if: {work.results: {known: true}, aim.allowed_fraction: {stated: true}, aim.quantity: {not: fraction}}
  warn: The share of the area that may exceed the limit is not tested, as the {aim.quantity} is asked for.
  because: One quantity is tested at a time.
  source: sondage
  examples: [{given: {work.results: yes, aim.allowed_fraction: 10%, aim.quantity: mean}}]

- id: usual-question-of-results
  if: {work.results: {known: true}}
  assume: {aim.quantity: mean, aim.significance: {threshold: usual_significance}, aim.direction: below}
  because: Unless the plan or the user says otherwise, the mean is estimated, and a test must show that it is below the limit.
  source: sondage
  examples: [{given: {work.results: yes}}]

- id: usual-intervals
  if: {work.results: {known: true}}
  assume: {results.confidence: {threshold: usual_confidence}}
  because: An interval holds the truth with the usual chance.
  source: sondage

- id: undetected-may-lie-anywhere
  if: {work.results: {known: true}}
  assume: {results.undetected_in_test: worst-case}
  because: "Undetected results count at the end that speaks against the verdict: at their limit, or at 0."
  source: sondage

- id: maps-get-no-verdict
  if: {work.results: {known: true}, design.approach: model-based, aim.question: where}
  assume: {results.tested: false}
  because: A map's limit is about places, and a pass of the mean would hide the very spots that were looked for.
  source: sondage
  examples: [{given: {work.results: yes, design.approach: model-based, aim.question: where}}]

- id: a-total-is-tested-only-when-asked
  if: {work.results: {known: true}, aim.quantity: total, aim.purpose: {not: compliance}}
  assume: {results.tested: false}
  because: In a survey that is no test, a limit beside a total is one on the values, for the share of the area above it.
  source: sondage
  examples: [{given: {work.results: yes, aim.quantity: total, aim.purpose: reconnaissance}}]

- id: table-is-unfinished
  for: sample
  if:
    sample.unexplained: true
    design.approach: {known: true}
    results.unexplained: {above: {formula: most_unexplained * results.samples}}
  stop: >-
    {results.unexplained} of the {results.samples} samples have neither a result nor a status: {sample.id}. Complete
    the table, or give each of them the status lost, refused or outside.
  because: To count them as lost would turn an unfinished table into an estimate.
  source: sondage
  examples: [{given: {sample.unexplained: true, design.approach: design-based, results.unexplained: 6, results.samples: 10}}]

- id: blank-counts-as-lost
  for: sample
  if: {sample.unexplained: true}
  warn: >-
    No result and no reason for {sample.id}: counted as lost. If a result was below the detection limit, write it like
    <0.5.
  because: An empty cell may hide a low result, and to lose just those would bias the estimate.
  source: sondage
  examples: [{given: {sample.unexplained: true}}]

- id: equal-weights-are-an-assumption
  if: {work.results: {known: true}, results.equal: true}
  warn: >-
    The samples count equally, as you say. The estimate and its risks hold only if they are as good as drawn by lot from
    the area. If they were placed where pollution was expected, or where access was easy, they describe those places.
  because: Without a design, nothing shows what part of the area a sample stands for.
  source: sondage
  examples: [{given: {work.results: yes, results.equal: true}}]

- id: substance-is-in-a-blank
  if: {results.highest_blank: {known: true}}
  warn: >-
    Found in a blank: {results.highest_blank}. The results may be too high by contamination; nothing is subtracted.
  because: A blank should hold nothing.
  source: sondage
  examples: [{given: {results.highest_blank: MB (2)}}]

- id: duplicate-differs
  for: sample
  if:
    any:
      - {sample.duplicate: {above: {formula: duplicates_apart * sample.result}}}
      - {sample.duplicate: {below: {formula: sample.result / duplicates_apart}}}
  warn: >-
    Over {duplicates_apart} times as much in a sample as in its duplicate, or the reverse: {sample.id}. The duplicate does
    not count. Ask the laboratory whether samples were exchanged.
  because: The sample that the plan drew stands for its ground, but such a difference may be a slip.
  source: sondage
  examples: [{given: {sample.duplicate: 9, sample.result: 2}}, {given: {sample.duplicate: 3, sample.result: 2}, fires: false}]

- id: count-the-results
  then: {run: count-results}
  because: Each sample counts as the rules have decided. The weight of one that does not goes to its nearest kin in the design.
  source: sondage

- id: compare-the-determinations
  then: {run: compare-determinations}
  because: Determinations of one sample that differ too much show a slip in the laboratory.
  source: brus-spatjens-1997
  section: 2.1, 2.4.3

- id: estimate-from-the-results
  then: {run: estimate}
  because: The estimator is the one that belongs to the design.
  source: sondage

- id: lost-samples-hand-on-their-weight
  for: sample
  if: {sample.kind: result, sample.status: lost, sample.value: {known: false}, not: {design.approach: model-based}}
  warn: >-
    Lost: {sample.id}, standing for {results.lost_share} of the area. Their weight goes to the other samples of their
    draw or stratum, which is right only if the loss has nothing to do with the value.
  because: Nothing else is known of what a lost sample stood for.
  source: sondage
  examples: [{given: {sample.kind: result, sample.status: lost}}]

- id: refused-ground-is-unknown
  for: sample
  if: {sample.kind: result, sample.status: refused, not: {design.approach: model-based}}
  warn: >-
    No access to {sample.id}, standing for {results.refused_share} of the area. The sample says nothing of such
    ground, and a reserve does not mend that; the figures take it to be like the rest of its stratum.
  because: Refused access narrows the population.
  source: sondage
  examples: [{given: {sample.kind: result, sample.status: refused}}]

- id: outside-samples-hand-on-their-weight
  for: sample
  if: {sample.kind: result, sample.status: outside, not: {design.approach: model-based}}
  warn: >-
    Not part of the area after all: {sample.id}. The other samples of their draw or stratum share their weight.
  because: Such a point shows an error in the map, and tells nothing of the population.
  source: sondage
  examples: [{given: {sample.kind: result, sample.status: outside}}]

- id: total-takes-in-ground-outside
  if: {results.outside_share: {above: 0}, estimate.has_total: true, not: {design.approach: model-based}}
  warn: >-
    The total takes the map's area as true, so it may be about {results.outside_share} too large.
  because: Points outside the population show that the map is too large.
  source: sondage
  examples: [{given: {results.outside_share: 10%, estimate.has_total: true}}]

- id: left-out-results-are-named
  for: sample
  if: {sample.kind: result, sample.left_out: true, sample.value: {known: true}}
  warn: >-
    Left out by a rule: {sample.label}. If these results are real, the estimate is biased and the stated risks do not
    hold.
  because: No result is dropped in silence.
  source: sondage
  examples: [{given: {sample.kind: result, sample.left_out: true, sample.value: 5}}]

- id: odd-results-are-counted
  for: sample
  if:
    sample.kind: result
    not: {sample.left_out: true}
    any:
      - {sample.ratio_to_median: {above: odd_ratio}, sample.score: {above: odd_score}}
      - {sample.ratio_to_median: {below: {formula: 1 / odd_ratio}}, sample.score: {below: {formula: -odd_score}}}
      - {sample.value: {below: 0}, results.negative_share: {at_most: few_negative}}
  warn: >-
    Far from the other results, so check for a slip: {sample.label}. They are counted.
  because: A real extreme belongs in the mean, and only the laboratory can tell it from a slip.
  source: sondage
  examples: [{given: {sample.kind: result, sample.ratio_to_median: 12, sample.score: 4}}]

- id: places-above-the-limit
  for: sample
  if: {sample.kind: result, design.approach: model-based, sample.value: {above: aim.threshold}, sample.under_limit: false}
  warn: >-
    Results above the limit: {sample.id}.
  because: A mean and a map smooth away what single results show.
  source: sondage
  examples: [{given: {sample.kind: result, design.approach: model-based, sample.value: 9, aim.threshold: 5, sample.under_limit: false}}]

- id: gaps-in-a-search
  if: {design.type: hot-spot, results.used: {below: results.samples}}
  warn: >-
    Points without a result leave gaps in the grid, where a hot spot may be missed. Sample those points again if you
    can.
  because: The chance of a hit holds for the whole grid only.
  source: sondage
  examples: [{given: {design.type: hot-spot, results.used: 9, results.samples: 10}}]

- id: collapsed-strata-overstate-the-error
  if: {estimate.variance: {contains: collapsed}}
  warn: >-
    Some strata have one result only, so neighbouring strata are taken together for the standard error. That
    approximation tends to be too large.
  because: The differences between strata then count as error.
  source: sondage
  examples: [{given: {estimate.variance: [collapsed]}}]

- id: neighbours-overstate-the-error
  if: {estimate.variance: {contains: neighbours}}
  warn: >-
    One grid or balanced sample gives no unbiased standard error. It is approximated from the differences between
    neighbouring points, which tends to be too large.
  because: The trend from point to point then counts as error.
  source: sondage
  examples: [{given: {estimate.variance: [neighbours]}}]

- id: replacement-overstates-the-error
  if: {estimate.variance: {contains: with-replacement}}
  warn: >-
    The standard error is that of primary units drawn with replacement, which is somewhat too large for this sample.
  because: The gain from drawing each unit once needs two results in a unit.
  source: sondage
  examples: [{given: {estimate.variance: [with-replacement]}}]

- id: predicted-error-stands-in
  if: {estimate.variance: {contains: prediction}}
  warn: >-
    The sample cannot show its own error, so the plan's predicted standard deviation stands in. The interval and any
    verdict are only as good as the variation that the plan assumed.
  because: Nothing in the results can bear it out.
  source: sondage
  examples: [{given: {estimate.variance: [prediction]}}]

- id: equal-results-show-no-error
  if: {estimate.variance: {contains: rounding}}
  warn: >-
    The results do not differ, so they show no sampling error. The standard error is only that of their last digit or
    detection limit; rare other values may have been missed.
  because: Equal results do not prove a constant.
  source: sondage
  examples: [{given: {estimate.variance: [rounding]}}]

- id: fraction-shows-no-error
  if: {estimate.variance: {contains: binomial}, aim.quantity: fraction}
  warn: >-
    The samples show no error in the fraction, so its interval is that of as many independent trials.
  because: A fraction of 0 or 1 in the sample need not be so in the area.
  source: sondage
  examples: [{given: {estimate.variance: [binomial], aim.quantity: fraction}}]

- id: truth-may-lie-above-the-interval
  if:
    aim.test: student
    estimate.skewness: {above: {formula: "max(strong_skewness, sqrt(results.used / samples_for_a_skewness))"}}
  warn: >-
    A few results lie far above the rest (skewness {estimate.skewness}). With {results.used} samples the true mean lies
    above the interval more often than is stated, so allow a margin on that side.
  because: Student's t takes the mean to be normal, which that of few skewed values is not.
  source: sondage
  examples: [{given: {aim.test: student, estimate.skewness: 2, results.used: 30}}]

- id: truth-may-lie-below-the-interval
  if:
    estimate.skewness: {below: {formula: "-max(strong_skewness, sqrt(results.used / samples_for_a_skewness))"}}
  warn: >-
    A few results lie far below the rest (skewness {estimate.skewness}). With {results.used} samples the true mean lies
    below the interval more often than is stated, so allow a margin on that side.
  because: Student's t takes the mean to be normal, which that of few skewed values is not.
  source: sondage
  examples: [{given: {estimate.skewness: -2, results.used: 30}}]

- id: targeted-samples-bias-kriging
  if: {work.results: {known: true}, analysis.clustered: true, design.model.existing: {known: true}}
  warn: The earlier samples crowd where the values are high or low. Kriging mends that only in part, so the mean may be biased.
  because: Kriging weighs samples by their places, and takes those to have been chosen without regard to the values.
  source: sondage
  examples: [{given: {work.results: yes, analysis.clustered: true, design.model.existing: [1]}}]

- id: results-contradict-earlier-samples
  if: {estimate.contradicted: {known: true}}
  warn: >-
    The results lie at another level than the earlier samples (stratum {estimate.contradicted}). The figures and the map
    mix the two; only the error of a mean or total allows for that. Check the units. If the ground or the method has
    changed, go by the new results alone.
  hint: Add --set prior.reuse=false.
  because: Kriging takes old and new samples to be of the same ground.
  source: sondage
  examples: [{given: {estimate.contradicted: [north]}}]

- id: earlier-limits-are-not-kept
  if: {estimate.hides_undetected: true}
  warn: >-
    Some earlier samples were under the detection limit, and count as exact, as this plan does not say which. Make the
    plan again, or go by the new results alone.
  hint: Plan with the same seed, or add --set prior.reuse=false.
  because: An undetected result may lie anywhere up to its limit.
  source: sondage
  examples: [{given: {estimate.hides_undetected: true}}]

- id: parts-with-few-samples
  if: {estimate.part: {known: true}, estimate.df: {below: {formula: few_degrees_of_freedom / 2}}}
  warn: >-
    Too few samples to show their own error with any sureness, so that interval and verdict say little:
    {estimate.part}.
  because: From two results the interval is over six times as wide as the same error would give from many.
  source: sondage
  examples: [{given: {estimate.part: north, estimate.df: 1}}]

- id: sum-lacks-members
  if: {results.lacking: {known: true}}
  warn: >-
    The figures are too low, by an amount that is not known. The sum lacks: {results.lacking}. Ask the laboratory for
    those.
  because: What was not measured cannot count as 0.
  source: sondage
  examples: [{given: {results.lacking: pyrene}}]

- id: kaplan-meier-has-an-assumption
  if: {estimate.by_kaplan_meier: true}
  warn: >-
    Kaplan-Meier takes each undetected result to be like the measured ones under its limit, or else to be the lowest of
    them, and the samples to be one simple random sample. The verdict is only as good as that.
  because: Nothing in the results can bear it out.
  source: sondage
  examples: [{given: {estimate.by_kaplan_meier: true}}]

- id: kaplan-meier-is-not-possible
  if: {results.undetected: kaplan-meier, results.undetected_share: {above: 0}, estimate.by_kaplan_meier: {known: false}}
  warn: >-
    Kaplan-Meier is not used: it is for a mean or total with two different measured results or more, and not for a sum
    of which some members were found. The undetected results are taken as they are without it.
  because: It spreads each undetected result over the measured ones.
  source: sondage
  examples: [{given: {results.undetected: kaplan-meier, results.undetected_share: 100%}}]

- id: results-leave-classes-unknown
  if: {estimate.unknown_ground: {known: true}, design.approach: model-based}
  warn: >-
    The samples cannot speak for {estimate.unknown_ground}. That ground is hatched on the maps and gets no chance of
    exceeding. The figures take it to be like its surroundings, and can be far out. Take four samples in each such class.
  because: A mapped class may differ from all others by any amount.
  source: sondage
  examples: [{given: {estimate.unknown_ground: soil class peat, design.approach: model-based}}]

- id: results-miss-marked-ground
  if: {estimate.unknown_ground: {known: true}, not: {design.approach: model-based}}
  warn: >-
    The samples cannot speak for {estimate.unknown_ground}. The covariates mark that ground as different. The figures
    and their intervals take it to be like the rest, and can be far out.
  because: Ground that the covariates set apart may differ from all other ground by any amount.
  source: sondage
  examples: [{given: {estimate.unknown_ground: soil class peat}}]

# The verdict. A rule of yours that concludes verdict.outcome goes before these.

- id: duplicates-disagree
  for: sample
  if:
    estimate.limit: {known: true}
    sample.determinations: 2
    any:
      - {sample.repeat_chance: {below: duplicates_by_chance}}
      - {sample.repeat_chance: {known: false}, sample.repeat_ratio: {above: duplicates_apart}, sample.result: {above: {formula: aim.threshold / 2}}}
  then: {verdict.outcome: undecided, estimate.withheld: true}
  ask: false
  because: >-
    There is no verdict yet: the two determinations of {sample.id} differ more than the laboratory's error explains.
    Ask for a third determination, and enter it as a further column. To withhold the verdict until then is Sondage's
    own rule.
  source: brus-spatjens-1997
  section: 2.1, 2.4.3
  examples: [{given: {estimate.limit: 30, sample.determinations: 2, sample.repeat_chance: 1%}}]

- id: too-much-is-missing
  if: {estimate.limit: {known: true}, results.missing_share: {above: most_missing}, not: {design.approach: model-based}}
  then: {verdict.outcome: undecided, estimate.withheld: true}
  because: >-
    There is no verdict: the samples of {results.missing_share} of the area are lost, refused or left out, and the
    others cannot speak for it. Sample those points again.
  source: sondage
  examples: [{given: {estimate.limit: 30, results.missing_share: 80%}}]

- id: targeted-samples-are-no-proof
  if: {estimate.limit: {known: true}, analysis.clustered: true, design.model.existing: {known: true}}
  then: {verdict.outcome: undecided, estimate.withheld: true}
  because: >-
    There is no verdict: the earlier samples that are kriged with the results crowd where the values are high or low,
    which biases the mean. Plan without them, or draw the points by lot.
  hint: Set prior.reuse to no.
  source: sondage
  examples: [{given: {estimate.limit: 30, analysis.clustered: true, design.model.existing: [1]}}]

- id: contradicted-samples-are-no-proof
  if: {estimate.limit: {known: true}, estimate.contradicted: {known: true}}
  then: {verdict.outcome: undecided, estimate.withheld: true}
  because: >-
    There is no verdict: the results contradict the earlier samples that are kriged with them. The new results can be
    judged alone.
  hint: Add --set prior.reuse=false.
  source: sondage
  examples: [{given: {estimate.limit: 30, estimate.contradicted: [north]}}]

- id: unknown-ground-is-no-proof
  if: {estimate.limit: {known: true}, estimate.hangs_on_unknown: true}
  then: {verdict.outcome: undecided, estimate.withheld: true}
  because: >-
    There is no verdict: the samples cannot speak for {estimate.unknown_ground}, and that ground could overturn a pass.
    Sample it, or leave it out of the area.
  source: sondage
  examples: [{given: {estimate.limit: 30, estimate.hangs_on_unknown: true, estimate.unknown_ground: soil class peat}}]

- id: hidden-limits-are-no-proof
  if: {estimate.limit: {known: true}, estimate.hides_undetected: true}
  then: {verdict.outcome: undecided, estimate.withheld: true}
  because: >-
    There is no verdict: the plan does not say which of its earlier samples were under the detection limit. Make it
    again, or go by the new results alone.
  hint: Plan with the same seed, or add --set prior.reuse=false.
  source: sondage
  examples: [{given: {estimate.limit: 30, estimate.hides_undetected: true}}]

- id: prediction-is-no-proof
  if:
    estimate.limit: {known: true}
    estimate.variance: {contains: prediction}
    estimate.df: {known: false}
    prior.vouched: {known: false}
    not: {results.judged_by: estimate}
  then: {verdict.outcome: undecided, estimate.withheld: true}
  because: >-
    There is no verdict: these results cannot show their own error, and one predicted from a guess or from earlier
    samples may be several times too small. Take five composites or more.
  source: sondage
  examples: [{given: {estimate.limit: 30, estimate.variance: [prediction]}}]

- id: incomplete-sum-is-no-proof
  if: {results.lacking: {known: true}, estimate.shown: neither}
  then: {verdict.outcome: undecided}
  because: >-
    There is no verdict: the sum may be higher by any amount, as it lacks {results.lacking}. Ask the laboratory for
    those, or for the total.
  source: sondage
  examples: [{given: {results.lacking: pyrene, estimate.shown: neither}}]

- id: test-is-waived
  if: {estimate.limit: {known: true}, estimate.waived: {known: true}, results.lacking: {known: false}}
  then: {verdict.outcome: pass}
  because: "{estimate.waived}"
  source: sondage
  examples: [{given: {estimate.limit: 30, estimate.waived: Nothing was found.}}]

- id: pass-on-proof
  if: {estimate.shown: met}
  then: {verdict.outcome: pass}
  because: A pass needs the confidence limit on the right side of the limit.
  source: brus-spatjens-1997
  section: 4.1

- id: fail-on-proof
  if: {estimate.shown: broken}
  then: {verdict.outcome: fail}
  because: The confidence limit shows that the limit is not met.
  source: sondage
  examples: [{given: {estimate.shown: broken}}]

- id: doubt-is-no-pass
  if: {estimate.shown: neither}
  then: {verdict.outcome: undecided}
  because: The limit is shown neither to be met nor to be broken, and the burden of proof lies with the survey.
  source: sondage
  examples: [{given: {estimate.shown: neither}}]
