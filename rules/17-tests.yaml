# Which confidence limit a mean gets, in the plan and in the estimate alike. aim.test overrules.

- id: signed-values-get-students-limit
  if:
    any:
      - {aim.variable: {mentions: [pH, pH-KCl, pH-H2O, pH-CaCl2]}}
      - {aim.threshold: {at_most: 0}}
    all: [&of-a-mean {any: [{work.results: {known: true}}, {aim.quantity: [mean, total]}]}]
  assume: {aim.test: student}
  ask: false
  because: A pH, or a value that can lie below 0, has no long tail of high values as a concentration has.
  source: sondage
  examples: [{given: {aim.variable: pH, aim.quantity: mean}}]

- id: negative-results-get-students-limit
  if: {work.results: {known: true}, results.negative_share: {above: few_negative}}
  assume: {aim.test: student}
  because: Many results lie below 0, so they are no concentrations with a long tail of high values.
  source: sondage
  examples: [{given: {work.results: yes, results.negative_share: 50%}}]

- id: patchy-compounds-get-chebyshevs-limit
  if:
    aim.variable:
      mentions:
        [PAH, PAHs, PAK, polycyclic, naphthalene, methylnaphthalene, dimethylnaphthalene, trimethylnaphthalene,
         acenaphthene, acenaphthylene, fluorene, phenanthrene, methylphenanthrene, anthracene, fluoranthene, pyrene,
         chrysene, perylene, dibenzothiophene]
    all: [*of-a-mean]
  assume: {aim.test: chebyshev}
  ask: false
  because: >-
    A few hot spots carry the mean of polycyclic aromatic hydrocarbons. On real sediment only the widest limit kept
    wrong passes near the stated risk.
  source: sondage
  examples: [{given: {aim.variable: Benzo(a)pyrene, aim.quantity: mean}}]

- id: concentrations-get-an-allowance-for-skew
  if: *of-a-mean
  assume: {aim.test: skewed}
  ask: false
  because: >-
    A sample that misses the few high values looks both clean and precise, so Student's limit passes wrongly two or
    three times as often as it says. The upper limit is widened to allow for that.
  source: sondage
