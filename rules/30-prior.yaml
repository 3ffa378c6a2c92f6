# Where the expected variation comes from. The first rule that applies decides.

- id: prior-from-components
  if: {prior.variance_components: {stated: true}}
  then: {prior.source: components}
  because: The variance components that were given are used as they are.
  source: sondage

- id: prior-from-variogram
  if:
    any: [{prior.variogram: {stated: true}}, {prior.by_stratum: {stated: true}}]
  then: {prior.source: variogram}
  because: The variogram that was given predicts the precision of any design before a sample is taken.
  source: brus-spatjens-1997
  section: 1.3

- id: prior-from-spread
  priority: -1
  if:
    any: [{prior.cv: {stated: true}}, {prior.sd: {stated: true}}]
  then: {prior.source: spread}
  because: The spread between single samples is enough to predict the precision of a random sample.
  source: brus-jansen-1998
  section: 2.3.2
  examples: [{given: {prior.cv: 50%}, fires: true}]

- id: prior-worst-case
  priority: -1
  if: {aim.quantity: [fraction, percentile, distribution]}
  then: {prior.source: worst-case}
  because: The variance of a share of the area has an upper limit, so a safe precision can be promised without knowing the area.
  source: sondage

- id: prior-from-library
  priority: -1
  if: {frame.kind: field, aim.substance: [pw-or-p-al, phosphate]}
  then: {prior.source: library}
  because: No variogram was given, and the library has the variation of phosphate in sixteen Dutch fields.
  source: brus-spatjens-1997
  section: 2.3, 3.1

- id: no-prior
  priority: -2
  if: {design.approach: design-based}
  then: {prior.source: none}
  because: Nothing is known of the variation, and a variogram of another variable would mislead.
  source: sondage
  examples: [{given: {design.approach: design-based}, fires: true}]

- id: ask-the-spread
  if: {design.approach: design-based, prior.source: none}
  ask: prior.cv
  because: The more single samples differ, the more are needed. Without a guess of that, no precision can be predicted.
  source: brus-jansen-1998
  section: 3.2
  examples: [{given: {design.approach: design-based, prior.source: none}, fires: true}]

- id: ask-the-reach-along-the-water
  if: {frame.kind: network, prior.source: spread}
  ask: prior.correlation_distance
  because: Several points in one water course save launching the boat, but partly repeat each other if they are alike.
  source: brus-jansen-1998
  section: 3.4, 4.3
  examples: [{given: {frame.kind: network, prior.source: spread}, fires: true}]

- id: level-is-near-the-limit
  if:
    aim.purpose: compliance
    aim.quantity: mean
    prior.source: [library, spread]
    aim.threshold: {above: 0}
    constraints.power: {stated: false}
  assume: {prior.mean: {fact: aim.threshold}}
  because: Precision matters most where the true mean is near the limit, so it is predicted for that level.
  source: sondage

- id: fraction-is-a-half
  if: {aim.quantity: fraction}
  assume: {prior.fraction: 0.5}
  because: A share is hardest to estimate when it is one half, so the predicted precision is on the safe side.
  source: sondage

- id: ask-the-level
  if:
    prior.source: library
    not: {aim.purpose: compliance, aim.threshold: {above: 0}}
  ask: prior.mean
  because: Phosphate varies more where its level is higher. The result of the last sampling will do.
  source: brus-spatjens-1997
  section: 2.4.2, 4.1
  examples: [{given: {prior.source: library}, fires: true}]

- id: compare-column-and-variable
  if: {aim.variable: {stated: true}, prior.data.column: {stated: true}}
  then: {run: compare-names}
  because: Earlier measurements serve only if they are of the variable that is to be surveyed.
  source: sondage

- id: work-out-the-prior
  if: {design.approach: design-based}
  then: {run: settle-prior}
  because: Precision is predicted from the variation of error-free values, with the laboratory's error added separately.
  source: brus-jansen-1998
  section: 2.3.2

- id: variation-is-vouched-for
  if:
    any: [{aim.substance: [pw-or-p-al, phosphate], frame.kind: field}, {prior.source: [variogram, components]}]
    all: [{any: [{aim.purpose: compliance}, {work.results: {known: true}}]}]
  then: {prior.vouched: true}
  ask: false
  because: >-
    The study of sixteen fields tests phosphate by a predicted error, though it asks for more research on how well
    that holds. By Sondage's own judgement, whoever gives a variogram answers for it, whereas a guess or a few earlier
    samples may be several times too low.
  source: brus-spatjens-1997
  section: 4.1

- id: precision-needs-a-prior
  if:
    prior.scale: unknown
    any:
      - {constraints.sd: {known: true}}
      - {constraints.relative_sd: {known: true}}
      - {constraints.domain_sd: {known: true}}
      - {constraints.power: {stated: true}}
  then:
    stop: >-
      A required precision can only be planned for if the variation is known. Give the coefficient of variation
      (prior.cv, such as 50%) with prior.mean, or prior.variogram, or earlier measurements (prior.data).
  because: The number of points grows with the variance between samples.
  source: brus-jansen-1998
  section: 3.2
  examples: [{given: {prior.scale: unknown, constraints.sd: 2}, fires: true}]

- id: no-prior-no-promise
  if: {prior.scale: unknown}
  then:
    warn: >-
      No precision can be predicted, because nothing is known of the variation. Supply earlier measurements, or a guess
      of the level and of how much single samples differ.
  hint: Give the coefficient of variation (prior.cv, such as 50%) with prior.mean, or prior.variogram or prior.data.
  because: The plan is still unbiased, but it may be too small or larger than needed.
  source: sondage
  examples: [{given: {prior.scale: unknown}, fires: true}]

- id: variogram-goes-before-the-spread
  if:
    design.approach: design-based
    prior.source: variogram
    prior.variogram: {stated: true}
    any: [{prior.sd: {stated: true}}, {prior.cv: {stated: true}}, {prior.data.file: {stated: true}}]
  then:
    warn: >-
      The precision is predicted from the stated variogram alone. The spread or the earlier measurements that were
      also given play no part in it.
  because: Only one description of the variation can be used, and a variogram says most.
  source: sondage
  examples: [{given: {design.approach: design-based, prior.source: variogram, prior.variogram: wesepe, prior.sd: 3}}]

- id: guessed-likeness-flatters
  if: {design.approach: design-based, prior.source: spread, prior.correlation_distance: {stated: true}}
  then:
    warn: >-
      Samples side by side are taken to be the same, and to differ more up to the distance that you gave. If even
      neighbours differ much, the result will be less precise than predicted.
  because: A spread and a distance say nothing of the variation at the shortest distances.
  source: sondage
  examples: [{given: {design.approach: design-based, prior.source: spread, prior.correlation_distance: 200 m}, fires: true}]
