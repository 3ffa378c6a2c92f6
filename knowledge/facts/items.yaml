# The facts that a rule with `for:` sees of each item.
facts:
  stratum.name: {for: stratum, identifies: stratum, type: text, result: true, label: name}
  stratum.area: {for: stratum, type: quantity, unit: m2, result: true, label: area}
  stratum.share: {for: stratum, type: quantity, unit: fraction, result: true, label: share of the whole area}
  stratum.domain: {for: stratum, type: text, result: true, label: domain that it lies in}
  stratum.attributes:
    for: stratum
    type: table
    of: {type: cell}
    result: true
    missing: Fill it in on the map and plan with this rule
    label: attributes of the map
    help: As in stratum.attributes.clay. A number is the mean over its features by area; a text is known if they share it.
  stratum.classes:
    for: stratum
    type: table
    of: {type: text}
    result: true
    among: lake_classifiers
    label: classes of a lake's subarea
    help: By the keys of the library lake_classifiers, as in stratum.classes.depth.
  stratum.sediment: {for: stratum, type: text, result: true, label: sediment type of a lake's subarea}
  stratum.influence:
    for: stratum
    type: text
    result: true
    among: lake_influences
    label: influence that makes a lake's subarea
    help: A key of the library lake_influences, such as harbour.
  stratum.sheltered: {for: stratum, type: boolean, result: true, label: it lies in the lee of the shore}
  stratum.mean_fetch: {for: stratum, type: quantity, unit: m, result: true, label: mean fetch of the wind}
  stratum.deep: {for: stratum, type: boolean, result: true, label: it is too deep for the wind, help: For rules to conclude.}
  stratum.disturbed: {for: stratum, type: boolean, result: true, label: earlier samples in it do not count, help: For rules to conclude.}
  stratum.scoured: {for: stratum, type: boolean, result: true, label: a strong current sweeps its bed, help: For rules to conclude.}
  stratum.local: {for: stratum, type: boolean, result: true, label: it is the small surroundings of one feature, help: For rules to conclude.}
  stratum.least_points:
    for: stratum
    type: least_points
    result: true
    strictest: highest
    label: least number of new points
    help: For rules to conclude; the highest holds. A case gives it under constraints.by_stratum.
  stratum.relative_variance:
    for: stratum
    type: relative_variance
    result: true
    strictest: lowest
    label: largest relative variance
    help: For rules to conclude, in the place of constraints.relative_variance; the lowest holds. A case gives it under constraints.by_stratum.
  stratum.kriging_sd:
    for: stratum
    type: largest_sd
    result: true
    strictest: lowest
    label: largest kriging standard deviation
    help: For rules to conclude, in the place of constraints.kriging_sd; the lowest holds. A case gives it under constraints.by_stratum.
  stratum.sd:
    for: stratum
    type: largest_sd
    result: true
    strictest: lowest
    label: largest standard deviation of its own mean or total
    help: For rules to conclude; the lowest holds. A case gives it under constraints.by_stratum.
  stratum.relative_sd:
    for: stratum
    type: largest_relative_sd
    result: true
    strictest: lowest
    label: largest standard deviation as a share of its own result
    help: For rules to conclude; the lowest holds. A case gives it under constraints.by_stratum.
  stratum.points:
    for: stratum
    type: integer
    result: true
    label: points in the plan
    help: To have more, conclude stratum.least_points.
  stratum.true_relative_variance: {for: stratum, type: number, result: true, label: relative variance over its whole surface}

  variable.name: {for: variable, identifies: variable, type: text, result: true, label: name, help: A case gives it as aim.variable.}
  variable.substance: {for: variable, type: text, result: true, label: recognised substance, help: 'So Zn and "ZINC, TOTAL" are both zinc.'}
  variable.volatile: {for: variable, type: boolean, result: true, label: it evaporates when a sample is mixed}
  variable.outcome: {for: variable, type: outcome, result: true, recorded: true, label: its own verdict, help: Known where substances are judged together.}
  variable.class: {for: variable, type: text, result: true, recorded: true, label: its own class, help: Known where substances are judged together.}
  variable.estimate: {for: variable, type: number, result: true, recorded: true, label: its estimate in its own unit, help: Known where substances are judged together.}
  variable.limit: {for: variable, type: number, result: true, recorded: true, label: what that is tested against, help: Known where substances are judged together.}

  sample.id: {for: sample, identifies: sample, type: text, result: true, label: id}
  sample.kind:
    for: sample
    type: choice
    result: true
    label: kind of sample
    choices: {earlier: an earlier measurement, result: a result of the survey}
  sample.stratum:
    for: sample
    identifies: stratum
    type: text
    result: true
    label: stratum that it lies in
    help: A rule for samples also sees the facts of that stratum.
  sample.result:
    for: sample
    type: measured
    result: true
    label: result as reported
    help: The mean of its determinations; one under the detection limit counts as that limit here. To change what it counts as, conclude sample.value.
  sample.lowest: {for: sample, type: measured, result: true, label: result with 0 for what is under the detection limit}
  sample.under_limit: {for: sample, type: boolean, result: true, label: a determination is under the detection limit}
  sample.status:
    for: sample
    type: choice
    result: true
    label: what became of it
    help: To leave a sample out, conclude sample.left_out.
    choices:
      ok: it was taken
      replaced: a reserve was taken in its place
      lost: it has no result
      refused: access was refused
      outside: it lies outside the population
  sample.unexplained: {for: sample, type: boolean, result: true, label: it has neither a result nor a status}
  sample.columns:
    for: sample
    type: table
    of: {type: cell}
    result: true
    missing: Complete the table
    label: other columns of its table
    help: As in sample.columns.clay. Numbers are as written, or in the unit that the name has, as in clay_pct; one under a detection limit counts as that limit.
  sample.value: {for: sample, type: measured, result: true, label: value that it counts as, help: "For rules to conclude, from sample.result."}
  sample.left_out:
    for: sample
    type: boolean
    result: true
    label: it does not count
    help: For rules to conclude. With no, an earlier sample counts whatever is found against it.
  sample.determinations: {for: sample, type: integer, result: true, label: its determinations, help: Known where there are several.}
  sample.repeat_ratio: {for: sample, type: number, result: true, label: the higher of its two determinations over the lower}
  sample.repeat_chance: {for: sample, type: number, result: true, label: chance that the laboratory's stated error makes any sample's determinations differ so much}
  sample.duplicate: {for: sample, type: measured, result: true, label: result of its duplicate that is kept apart}
  sample.label: {for: sample, type: text, result: true, label: id with its value}
  sample.ratio_to_median: {for: sample, type: number, result: true, label: its value over the median of all that are above 0}
  sample.score: {for: sample, type: number, result: true, label: robust standard deviations from the others by the logarithms}
  sample.findings: {for: sample, type: list, of: {type: finding}, result: true, label: what is odd about an earlier sample}
  sample.top_layer_share: {for: sample, type: quantity, unit: fraction, result: true, label: share of the top layer that an earlier sample holds}
  sample.sediment: {for: sample, type: text, result: true, label: sediment type of an earlier sample}
  sample.date: {for: sample, type: text, result: true, label: date of an earlier sample as written}
  sample.date_unusable: {for: sample, type: boolean, result: true, label: its table has dates but it has none that can be right}
  sample.years_earlier: {for: sample, type: number, result: true, label: years by which it precedes the latest survey}
  sample.other_period: {for: sample, type: boolean, result: true, label: it is of another period, help: For rules to conclude.}
  sample.doubtful_date: {for: sample, type: boolean, result: true, label: its date is in doubt, help: For rules to conclude.}
  sample.shallow_core: {for: sample, type: boolean, result: true, label: it holds too little of the top layer, help: For rules to conclude.}
  sample.deep_core: {for: sample, type: boolean, result: true, label: it holds material from below the top layer, help: For rules to conclude.}
  sample.other_sediment: {for: sample, type: boolean, result: true, label: its sediment is not that of its subarea, help: For rules to conclude.}
  sample.otherwise_usual: {for: sample, type: boolean, result: true, label: other compounds were measured in it and none is far from the rest}
  sample.high_with_neighbours: {for: sample, type: boolean, result: true, label: it is far above the rest together with its neighbours}
  sample.may_be_hot_spot: {for: sample, type: boolean, result: true, label: it stays in though it looks like a slip, help: For rules to conclude.}
  sample.bed_changed: {for: sample, type: boolean, result: true, label: the bed has changed since, help: "From its table, or for rules to conclude."}
  sample.disturbed: {for: sample, type: boolean, result: true, label: its place is disturbed, help: "From its table, or for rules to conclude."}

types:
  cell: {type: either, of: [{type: number, percent: false}, {type: text}]}
  least_points: {type: integer, at_least: 1, at_most: 100000}
  relative_variance: {type: number, above: 0, below: 1}
  largest_sd: {type: number, above: 0, percent: false}
  largest_relative_sd: {type: number, above: 0, below: 1}
