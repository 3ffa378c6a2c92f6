# What is asked, where the user has not said it all.

- id: maps-ask-where
  if: {aim.purpose: [mapping, variogram, hot-spot]}
  then: {aim.question: where}
  because: This purpose is about the pattern in the ground, not about one figure.
  source: brus-jansen-1998

- id: domains-ask-how-much-and-where
  if: {frame.domains_by: {given: true}}
  then: {aim.question: how-much-and-where}
  because: Each domain needs its own result.
  source: brus-jansen-1998
  examples: [{given: {frame.domains_by: district}, fires: true}]

- id: figures-ask-how-much
  if: {aim.purpose: [reconnaissance, compliance]}
  then: {aim.question: how-much}
  because: One figure for the whole area serves this purpose.
  source: brus-jansen-1998

- id: otherwise-how-much
  assume: {aim.question: how-much}
  because: Most surveys want one figure for the whole area.
  source: sondage

- id: otherwise-the-mean
  if: {aim.question: [how-much, how-much-and-where]}
  assume: {aim.quantity: mean}
  because: The mean is the usual target.
  source: sondage
  examples: [{given: {aim.question: how-much}, fires: true}]

- id: otherwise-the-median
  if: {aim.quantity: percentile}
  assume: {aim.percentile: 50}
  because: With no percentile named, the median is taken.
  source: sondage
  examples: [{given: {aim.quantity: percentile}, fires: true}]

- id: usual-test
  if: {aim.purpose: compliance}
  assume: {aim.significance: 0.05, aim.direction: below}
  because: The result must show that the level is below the limit, with the usual 5% risk of passing an area that is not.
  source: brus-spatjens-1997

- id: test-needs-a-limit
  ask: true
  if: {aim.purpose: compliance, aim.threshold: {known: false}}
  then: {warn: "No limit is given (aim.threshold), so there is no critical value. Sondage knows no legal limits."}
  because: A test compares the result with a limit.
  source: brus-spatjens-1997
  examples: [{given: {aim.purpose: compliance}, fires: true}]

- id: total-needs-a-unit
  if: {aim.quantity: total, aim.unit: {known: false}}
  then: {stop: "A total needs the unit of the measurements. Give aim.unit, such as cm for a thickness or kg/ha for a stock."}
  because: The total is the mean times the area, and its size depends on the unit.
  source: brus-jansen-1998
  examples: [{given: {aim.quantity: total}, fires: true}]
