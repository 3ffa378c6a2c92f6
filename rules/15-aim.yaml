# What is asked, where the user has not said it all.

- id: variable-is-other-phosphate-measure
  if:
    aim.variable: {mentions: [saturation, fosfaatverzadiging, fosfaatverzadigingsgraad, total, olsen, mehlich, bray, oxalate, CaCl2, P-CaCl2, P-PAE]}
  then: {aim.substance: other}
  because: The precision found for Pw and P-Al does not carry over to phosphate saturation. Sondage takes the same for other measures.
  source: brus-spatjens-1997
  section: 1.4
  examples: [{given: {aim.variable: phosphate saturation}, fires: true}]

- id: variable-is-pw-or-p-al
  if: {aim.variable: {mentions: [Pw, P-Al, PAl]}}
  then: {aim.substance: pw-or-p-al}
  because: Pw and P-Al are the two phosphate measures whose variation within fields was studied.
  source: brus-spatjens-1997
  section: 2.1, 2.3

- id: variable-is-phosphate
  if: {aim.variable: {mentions: [phosphate, fosfaat]}}
  then: {aim.substance: phosphate}
  because: The variable is phosphate, by a method that is not named.
  source: sondage
  examples: [{given: {aim.variable: phosphate status}, fires: true}]

- id: maps-ask-where
  if: {aim.purpose: [mapping, variogram, hot-spot]}
  then: {aim.question: where}
  because: This purpose is about the pattern in the ground, not about one figure.
  source: sondage

- id: domains-ask-how-much-and-where
  if: {frame.domains_by: {stated: true}}
  then: {aim.question: how-much-and-where}
  because: Each domain needs its own result.
  source: brus-jansen-1998
  section: 2.1.3
  examples: [{given: {frame.domains_by: district}, fires: true}]

- id: figures-ask-how-much
  if: {aim.purpose: [reconnaissance, compliance]}
  then: {aim.question: how-much}
  because: One figure for the whole area serves a reconnaissance. Sondage takes the same for a test against a limit.
  source: brus-jansen-1998
  section: 2.1.3

- id: otherwise-how-much
  assume: {aim.question: how-much}
  because: Most surveys want one figure for the whole area.
  source: sondage
  examples: [{given: {}, fires: true}]

- id: field-protocol-is-for-the-mean
  if:
    frame.kind: field
    any: [{aim.purpose: compliance}, {aim.substance: [pw-or-p-al, phosphate]}]
  skip: aim.quantity
  because: The status of a field, and its test against a limit, go by its mean.
  source: brus-spatjens-1997
  section: 1.4, 4.1
  examples: [{given: {frame.kind: field, aim.purpose: compliance}, fires: true}]

- id: ask-the-quantity
  if: {aim.question: [how-much, how-much-and-where]}
  ask: aim.quantity
  because: The figure that is needed decides how the error is worked out, and whether cores may be mixed.
  source: brus-jansen-1998
  section: 2.1.4, 3.1, 4.1
  examples: [{given: {aim.question: how-much}, fires: true}]

- id: otherwise-the-mean
  if: {aim.question: [how-much, how-much-and-where]}
  assume: {aim.quantity: mean}
  because: The mean is the usual target.
  source: sondage
  examples: [{given: {aim.question: how-much}, fires: true}]

- id: inventory-wants-the-spatial-mean
  if: {design.approach: model-based, aim.quantity: [mean, total]}
  assume: {aim.mean: spatial}
  because: An inventory is about this area as it is. The mean of the model is another target, for studies of a process.
  source: de-gruijter
  section: Doelgrootheden
  examples: [{given: {design.approach: model-based, aim.quantity: mean}, fires: true}]

- id: otherwise-the-median
  if: {aim.quantity: percentile}
  assume: {aim.percentile: 50}
  because: With no percentile named, the median is taken.
  source: sondage
  examples: [{given: {aim.quantity: percentile}, fires: true}]

- id: usual-test
  if: {aim.purpose: compliance}
  assume: {aim.significance: {threshold: usual_significance}, aim.direction: below}
  because: The result must show that the level is below the limit, with the usual {usual_significance} risk of passing an area that is not.
  source: brus-spatjens-1997
  section: 4.1

- id: test-needs-a-limit
  ask: true
  if: {aim.purpose: compliance, aim.threshold: {known: false}}
  then: {warn: "No limit is given, so the plan cannot say which result would pass. Supply the limit that applies: Sondage knows no legal limits."}
  hint: Give aim.threshold.
  because: A test compares the result with a limit.
  source: brus-spatjens-1997
  section: 4.1
  examples: [{given: {aim.purpose: compliance}, fires: true}]

- id: fraction-needs-a-limit
  if: {aim.quantity: fraction}
  ask: aim.threshold
  because: The share of the area is that above a limit, and the results are counted against it.
  source: sondage
  examples: [{given: {aim.quantity: fraction}, fires: true}]

- id: total-needs-a-unit
  if: {aim.quantity: total, aim.unit: {known: false}}
  then: {stop: "A total needs the unit of the measurements. Give aim.unit, such as cm for a thickness or kg/ha for a stock."}
  because: The total is the mean times the area, and its size depends on the unit.
  source: brus-jansen-1998
  section: 2.1.4
  examples: [{given: {aim.quantity: total}, fires: true}]

- id: ask-the-size-of-the-patch
  if: {aim.purpose: hot-spot}
  ask: aim.hot_spot.length
  because: The smaller the patch that must be found, the denser the grid.
  source: sondage
  examples: [{given: {aim.purpose: hot-spot}, fires: true}]

- id: ask-for-strata
  if: {map.groupings: {known: true}, frame.kind: [region, network], aim.quantity: {known: true}}
  ask: frame.strata_by
  because: >-
    The map can be divided by {map.groupings}. Where parts differ in level, in spread or in the time that they take,
    sampling each on its own gives more precision for the money.
  source: brus-jansen-1998
  section: 2.3.1
  examples: [{given: {map.groupings: [soil], frame.kind: region, aim.quantity: mean}, fires: true}]

- id: ask-for-domains
  if: {map.groupings: {known: true}, frame.kind: region, aim.quantity: {known: true}}
  ask: frame.domains_by
  because: Parts that each need their own result must be named before the draw, so that each gets enough points.
  source: brus-jansen-1998
  section: 2.1.3, 4.3
  examples: [{given: {map.groupings: [district], frame.kind: region, aim.quantity: mean}, fires: true}]

- id: one-limit-for-several-substances
  if: {together.shared: {contains: aim.threshold}}
  warn: Several substances are held to the same limit. If each has its own, supply those.
  hint: Give them under variables, as in variables.zinc.aim.threshold.
  because: A limit is set for one substance.
  source: sondage
  examples: [{given: {together.shared: [aim.threshold]}}]

- id: one-figure-for-several-substances
  if:
    together.shared:
      contains: [prior.mean, prior.sd, prior.variogram, prior.by_stratum, laboratory.sd, laboratory.variance, constraints.sd]
  warn: >-
    Several substances share figures that are in the unit of one. Unless their levels are alike, the plan is wrong:
    supply figures for each.
  hint: They share {together.shared}. Give each its own under variables, or share only percentages such as prior.cv.
  because: A spread of 5 mg/kg is small for zinc, and very large for mercury.
  source: sondage
  examples: [{given: {together.shared: [laboratory.sd]}}]

- id: limits-of-several-need-a-unit
  if:
    together.variables: {known: true}
    aim.purpose: compliance
    aim.threshold: {given: true}
    aim.unit: {known: false}
    variable.substance: {known: true}
  for: variable
  warn: The limit has no unit, so results that state one will be refused. State the unit of the limit.
  ask: false
  hint: Write it like 20 ug/kg, or give aim.unit.
  because: A laboratory reports some substances in mg/kg and others in ug/kg.
  source: sondage
  examples:
    - given: {together.variables: [zinc, PCB], aim.purpose: compliance, aim.threshold: 20, variable.substance: PCB}

- id: limit-takes-no-unit-from-another-figure
  if:
    answers.with_a_unit: {contains: aim.unit}
    aim.threshold: {given: true}
    not: {answers.with_a_unit: {contains: aim.threshold}}
  stop: The limit has no unit, while another figure is in {aim.unit}. Write the limit with its unit too, or give aim.unit.
  ask: false
  because: A limit in mg/kg would otherwise pass for one in ug/kg.
  source: sondage
  examples: [{given: {answers.with_a_unit: [aim.unit, laboratory.sd], aim.threshold: 0.6, aim.unit: ug/kg}}]
