# The results of a survey, and what `sondage estimate` makes of them. The verdict's rules have a turn for the whole
# area, and one for each stratum and domain; the figures are then of that part.
types:
  share: {type: quantity, unit: fraction, result: true}
  outcome: {type: choice, choices: {pass: passed, fail: not passed, undecided: not passed for want of proof}}

facts:
  results.file:
    type: path
    label: results of the survey
    help: With it, `sondage replay` goes on to the verdict.
  results.column: {type: text, label: column with the results, help: By default `value`.}
  results.sheet: {type: text, label: sheet or layer with the results}
  results.sample_file:
    type: path
    label: table about the samples of the results
    help: With a row for each sample or place, and its position, depth, kind or our own name. It is joined by the names that the two share.
  results.id: {type: text, label: column with the names of the samples}
  results.layer: {type: text, label: layer of the results that is used, example: 0-30 cm}
  results.where:
    type: table
    of: {type: list, of: {type: text}}
    label: rows of the results that are used
    help: For each column, the values to keep. A date is also found by its year.
  results.columns: {type: table, of: {type: column_role}, label: what columns of the results are for}
  results.names:
    type: table
    of: {type: text}
    label: name in the file for the substance
    help: For each substance that the laboratory calls otherwise, its column or its name in the rows.
  results.marks: {type: table, of: {type: mark_meaning}, label: what marks on the results mean}
  results.kinds: {type: table, of: {type: sample_kind}, label: kind of sample behind a name or code in the results}
  results.unit: {type: text, label: "unit of the results, whatever their table says"}
  results.captions:
    type: choice
    label: what titles, footnotes and comments say of the results
    choices: {harmless: nothing that changes their meaning}
  results.negative: {type: negative, label: what a minus sign in the results means}
  results.limit: {type: number, above: 0, percent: false, unit_in: aim.unit, label: detection limit of the results that state none}
  results.duplicates:
    type: choice
    label: what is done with field and laboratory duplicates
    choices: {apart: they are compared and not counted, averaged: they count as further determinations}
  results.equal: {type: boolean, label: there is no plan and the samples count equally}
  results.all: {type: boolean, label: every substance in the file is estimated}
  results.undetected:
    type: choice
    label: how a mean takes results under the detection limit
    choices:
      substitution: each counts as a share of its limit
      kaplan-meier: each is taken to be like the measured results under its limit
  results.judged_by:
    type: choice
    label: what is held against the limit
    choices:
      confidence-limit: the confidence limit, so that a pass has a known risk
      estimate: the estimate itself, with no allowance for its error
  results.confidence: {type: number, above: 0.5, below: 1, label: confidence of the intervals, example: 95%}
  results.tested: {type: boolean, label: the estimate is tested against the limit}
  results.undetected_in_test:
    type: choice
    label: how the test takes results under the detection limit
    choices:
      worst-case: they count at their limit or at 0, whichever speaks against the verdict
      as-counted: at the value that they count as in the estimate

  results.composited: {type: boolean, result: true, label: the samples are composites}
  results.samples: {type: integer, result: true, label: laboratory samples that there were to be}
  results.unexplained: {type: integer, result: true, label: samples with neither a result nor a status}
  results.highest_blank: {type: text, result: true, label: blank in which most of the substance was found}
  results.lacking: {type: text, result: true, label: members that a sum leaves out, help: Unknown if it is complete.}
  results.stated_unit: {type: text, result: true, label: "unit that the table, the user or the plan states for the results"}
  results.cv: {type: number, result: true, label: highest coefficient of variation of the values within a stratum and domain}
  results.cores: {type: number, result: true, label: mean number of cores in a sample}
  results.negative_share: {type: share, label: share of the values that are below 0}
  results.used: {type: integer, result: true, label: samples that count}
  results.undetected_share: {type: share, label: share of the samples that count and are under the detection limit}
  results.lost_share: {type: share, label: share of the area whose samples are lost}
  results.refused_share: {type: share, label: share of the area whose samples were refused}
  results.outside_share: {type: share, label: share of the area whose samples lie outside the population}
  results.left_out_share: {type: share, label: share of the area whose samples a rule left out}
  results.missing_share: {type: share, label: "share of the area whose samples are lost, refused or left out"}
  results.highest: {type: measured, result: true, label: highest value that counts}

  estimate.part: {type: text, result: true, label: stratum or domain that is judged, help: Unknown for the whole area.}
  estimate.value: {type: measured, result: true, label: estimate of the quantity that is asked}
  estimate.least: {type: measured, result: true, label: that estimate with the undetected results as low as the test takes them}
  estimate.most: {type: measured, result: true, label: that estimate with them as high, help: Unknown for a sum that lacks members.}
  estimate.by_kaplan_meier: {type: boolean, result: true, label: it is Kaplan and Meier's}
  estimate.se: {type: measured, result: true, label: its standard error}
  estimate.df: {type: number, result: true, label: its degrees of freedom}
  estimate.test: {type: choice, choices: [skewed, student, chebyshev, binomial], result: true, label: confidence limit that was used}
  estimate.limit: {type: measured, result: true, label: what it is tested against, help: "To change it, conclude aim.threshold or aim.allowed_fraction."}
  estimate.bound: {type: measured, result: true, label: its one-sided confidence limit}
  estimate.shown:
    type: choice
    result: true
    label: what the test shows
    help: To judge otherwise, conclude verdict.outcome.
    choices: {met: that the limit is met, broken: that it is not met, neither: neither}
  estimate.shown_in_parts:
    type: list
    of: {type: choice, choices: [met, broken, neither]}
    result: true
    label: what the tests of the strata and domains show
    help: Known for the whole area only.
  estimate.variance: {type: list, of: {type: text}, result: true, label: estimators behind the standard errors}
  estimate.has_total: {type: boolean, result: true, label: a total is estimated}
  estimate.skewness: {type: number, result: true, label: skewness of the values that a mean or total rests on}
  estimate.contradicted: {type: list, of: {type: text}, result: true, label: strata whose results contradict their earlier samples}
  estimate.hides_undetected: {type: boolean, result: true, label: the plan does not say which earlier samples were undetected}
  estimate.withheld: {type: boolean, result: true, label: the results are unfit for a verdict or a class, help: For rules to conclude.}
  estimate.waived: {type: text, result: true, recorded: true, label: why it passes whatever the test shows, help: For rules to conclude. A verdict that is withheld stays so.}
  estimate.class: {type: text, result: true, label: class, help: For rules to conclude; one of aim.classes.}
  aim.classes: {type: list, of: {type: text}, result: true, label: classes from the best to the worst, help: For rules to conclude.}
  verdict.outcome:
    type: outcome
    result: true
    label: verdict
    help: For rules to conclude.

  # Known where several substances are judged together, in one layer and one part of the area.
  overall.substances: {type: integer, result: true, recorded: true, label: substances that are judged together}
  overall.outcomes: {type: list, of: {type: outcome}, result: true, recorded: true, label: verdicts that they have}
  overall.missing: {type: text, result: true, recorded: true, label: substances that must be judged and have no estimate}
  overall.classed: {type: integer, result: true, recorded: true, label: substances that have a class}
  overall.worst_class: {type: text, result: true, recorded: true, label: worst of their classes, help: Unknown while a substance without a class might be in a worse one.}
  overall.class: {type: text, result: true, label: class of them all, help: For rules to conclude.}
  overall.outcome: {type: outcome, result: true, label: verdict on them all, help: For rules to conclude.}

  work.results: {type: object, result: true, label: the results as read}
  work.counted: {type: object, result: true, label: the results as they count}
  work.estimates: {type: object, result: true, label: the estimates and their tests}
