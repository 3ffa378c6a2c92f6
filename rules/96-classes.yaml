# The volume of a quality class, in the plan and from the results.

- id: class-is-the-target
  if:
    any: [{prior.quality: {stated: true}}, {aim.in_class: {stated: true}}, {aim.class_limits: {stated: true}}]
  then: {aim.of_a_class: true}
  because: The target is the thickness of the sediment where it is in the class, and 0 elsewhere.
  source: brus-jansen-1998
  section: 2.1.4
  examples: [{given: {aim.in_class: [2 and up]}}]

- id: class-needs-its-share
  if: {aim.of_a_class: true, frame.kind: network, prior.quality: {stated: false}, prior.source: {not: components}}
  stop: >-
    A class varies far more than the thickness does, so the plan needs the share of the bed that you expect in it, as in
    prior.quality.fraction: 30%, beside the mean and the variation of the whole thickness.
  ask: false
  because: A plan for all sediment would promise a precision that the volume of a class does not reach.
  source: sondage
  examples: [{given: {aim.of_a_class: true, frame.kind: network, prior.source: variogram}}]

- id: components-are-of-the-class
  if: {aim.of_a_class: true, frame.kind: network, prior.quality: {stated: false}, prior.source: components}
  warn: >-
    The variation that was given is taken to be that of the thickness that is in the class, with 0 outside it. If it is
    of the whole thickness, the precision is far too good: supply the mean thickness and the share of the class too.
  ask: false
  hint: Give prior.mean and prior.quality.fraction.
  because: A class varies far more than the thickness does.
  source: sondage
  examples: [{given: {aim.of_a_class: true, frame.kind: network, prior.source: components}}]

- id: class-is-planned-on-water-courses
  if: {aim.of_a_class: true, frame.kind: {not: network}, prior.quality: {stated: false}}
  stop: >-
    A plan for the volume of a class is offered for water courses only. Give the variation of the thickness that is in
    the class, with 0 outside it, and give aim.in_class or aim.class_limits to `sondage estimate`.
  ask: false
  because: A plan for all sediment would promise a precision that the volume of a class does not reach.
  source: sondage
  examples: [{given: {aim.of_a_class: true, frame.kind: lake}}]

- id: class-has-one-variable
  if: {aim.of_a_class: true, together.variables: {known: true}}
  stop: >-
    The volume of a class is planned for one variable, the thickness. Leave out variables, and list the substances that
    tell the class with their limits, as in aim.class_limits.zinc: 140 mg/kg.
  ask: false
  because: Each substance would be taken for a thickness.
  source: sondage
  examples: [{given: {aim.of_a_class: true, together.variables: [zinc, lead]}}]

- id: pooled-cores-show-no-class
  if: {aim.of_a_class: true, design.compositing: [across-strata, within-strata]}
  stop: >-
    A mixture of cores from all over has one class, which says nothing of how much sediment is in each. Set
    design.compositing to none, secondary-unit or primary-unit.
  because: The volume of a class rests on the share of the samples that fall in it.
  source: sondage
  examples: [{given: {aim.of_a_class: true, design.compositing: within-strata}}]

- id: class-is-taken-as-independent
  if: {prior.quality: {stated: true}}
  warn: >-
    The precision is predicted as if the class had nothing to do with the thickness. If the thick layers are the dirty
    ones, the volume and its error will both be larger.
  ask: false
  because: The variogram of thickness times class follows from theirs only if the two are independent.
  source: brus-jansen-1998
  section: appendix 1
  examples: [{given: {prior.quality: {fraction: 30%}, prior.source: variogram}}]

- id: note-thickness-and-class
  if: {site.mapped: true, aim.of_a_class: true}
  instruct: >-
    At each point measure the whole thickness of the sediment, whatever it looks like, and mix the core over that depth.
    Enter the thickness as the result, and 0 where there is no sediment. Its class is entered once the laboratory has
    reported: yes or no in the column for the class.
  because: The class at a point is that of the sediment after mixing over its depth.
  source: brus-jansen-1998
  section: 2.1.4
  examples: [{given: {site.mapped: true, aim.of_a_class: true}}]

- id: composite-has-a-mean-thickness
  if: {site.mapped: true, aim.of_a_class: true, design.compositing: {not: none}}
  instruct: The result of a bag is the mean thickness of all its points, also of those without sediment.
  because: A thickness cannot be had from the mixture.
  source: sondage
  examples: [{given: {site.mapped: true, aim.of_a_class: true, design.compositing: primary-unit}}]

- id: results-are-thicknesses
  if:
    work.results: {known: true}
    not: {results.class_by: as-entered}
    any:
      - {aim.unit: [mm, cm, dm, m, in, ft]}
      - {aim.variable: {mentions: [thickness, dikte, slibdikte, laagdikte]}}
      - {results.planned: true, prior.quality: {known: true}}
      - {results.planned: true, aim.quantity: total}
      - {design.approach: {known: false}, aim.unit: {known: false}, aim.variable: {known: false}}
  then: {results.of_sediment: true}
  ask: false
  because: Only an amount of sediment is divided among classes; a content is not.
  source: sondage

- id: read-the-classes
  if: {results.of_sediment: true}
  then: {run: read-classes}
  ask: false
  because: The class of a sample is stated in the table, or follows from what was measured in it.
  source: sondage

- id: class-as-read
  for: sample
  if: {sample.read_in_class: {known: true}}
  then: {sample.in_class: {fact: sample.read_in_class}}
  because: A sample is in the class if the table says so.
  source: sondage

- id: only-the-class-counts
  for: sample
  if:
    results.of_sediment: true
    any:
      - {sample.in_class: {known: true}}
      - {prior.quality: {known: true}}
      - {aim.in_class: {known: true}}
      - {aim.class_limits: {known: true}}
      - {results.class_by: {known: true}}
      - {results.class_column: {known: true}}
      - {results.class_file: {known: true}}
  then: {results.of_a_class: true}
  ask: false
  because: The thickness counts where the sediment is in the class, and as 0 elsewhere.
  source: brus-jansen-1998
  section: 2.1.4

- id: class-is-not-applied
  if:
    results.planned: {known: true}
    results.of_sediment: {known: false}
    not: {results.class_by: as-entered}
    any: [{aim.in_class: {known: true}}, {aim.class_limits: {known: true}}]
    all: [{any: [{results.planned: true}, {design.approach: {known: false}}]}]
  warn: These results are not taken for thicknesses, so the class plays no part. If they are, give their unit.
  ask: false
  hint: Add --set aim.unit=cm, for example.
  because: Only an amount of sediment is divided among classes.
  source: sondage
  examples: [{given: {results.planned: true, aim.in_class: [2 and up]}}]

- id: column-in-class-is-not-applied
  if:
    results.has_in_class: true
    results.of_sediment: {known: false}
    aim.unit: {known: false}
    not: {results.class_by: as-entered}
  warn: >-
    The column that says which samples are in the class plays no part, as these results are not known to be thicknesses.
    If they are, give their unit.
  ask: false
  hint: To use in_class, add --set aim.unit=cm, for example.
  because: Only an amount of sediment is divided among classes.
  source: sondage
  examples: [{given: {results.has_in_class: true}}]

- id: count-the-class
  if: {results.of_a_class: true}
  then: {run: count-class}
  because: Where there is no sediment, no class is needed.
  source: sondage

- id: classes-are-not-chosen
  if: {results.class_doubt_share: 100%, results.class_read: {known: false}, results.class_names: {known: true}}
  stop: >-
    The volume of a quality class is wanted, and the table has the classes {results.class_names}. Say which of them
    count, as with --set "aim.in_class=2 and up".
  because: The thicknesses alone would give the volume of all sediment.
  source: sondage
  examples: [{given: {results.class_doubt_share: 100%, results.class_names: 1 and 2}}]

- id: class-is-not-known
  if: {results.class_doubt_share: 100%, results.class_read: {known: false}, results.class_names: {known: false}}
  stop: >-
    The volume of a quality class is wanted, and nothing tells the class of the samples. Write yes or no for each in a
    column in_class. Or add the measured substances, and give their limits (aim.class_limits) or a pack with the
    classes that count (aim.in_class). If you entered 0 for the samples outside the class, say --set
    results.class_by=as-entered.
  because: The thicknesses alone would give the volume of all sediment.
  source: sondage
  examples: [{given: {results.class_doubt_share: 100%}}]

- id: too-much-is-in-doubt
  for: sample
  if:
    sample.class_in_doubt: true
    results.class_doubt_share: {above: most_class_doubt}
    any: [{results.class_read: {known: true}}, {results.class_doubt_share: {below: 100%}}]
  stop: >-
    The class of {results.class_doubt_share} of the sediment is not known: {sample.id}. A class or a result is missing
    there, or a detection limit lies above the limit of the class. Complete the table, or write yes or no in a column
    in_class; an empty cell is not taken for no.
  because: The other samples cannot speak for so much.
  source: sondage
  examples: [{given: {sample.class_in_doubt: true, sample.id: P01, results.class_doubt_share: 30%}}]

- id: class-is-in-doubt
  for: sample
  if: {sample.class_in_doubt: true}
  warn: >-
    The class of {sample.id} is not known, which is {results.class_doubt_share} of the sediment. The estimate takes it
    to be divided like the rest of its stratum; the interval holds whether it is in the class or not.
  because: A missing or undetected result does not show that a sample is clean.
  source: sondage
  examples: [{given: {sample.class_in_doubt: true, sample.id: P01, results.class_doubt_share: 5%}}]

- id: few-draws-in-the-class
  if: {results.draws_in_class: {below: few_draws_in_a_class}}
  warn: >-
    With {results.draws_in_class} of the draws in the class, the standard error says little. Go by the interval, which
    leaves room for what the sample may have missed.
  because: A rare class is easily missed, and the results then show no error.
  source: sondage
  examples: [{given: {results.draws_in_class: 4}}]

- id: mixtures-have-their-own-class
  if: {results.of_a_class: true, results.composited: true}
  warn: >-
    This is the volume whose mixed samples fall in the class. By single cores it may be much larger or smaller, as
    mixing dilutes a patch or spreads it over the whole bag, and the interval does not allow for that.
  because: Mixing biases the volume of a class.
  source: brus-jansen-1998
  section: 3.1
  examples: [{given: {results.of_a_class: true, results.composited: true}}]

- id: class-is-not-kriged
  if: {results.of_a_class: true, design.approach: model-based}
  stop: >-
    The volume of a class is not kriged from thickness and class apart. Enter 0 for the samples outside the class, and
    say --set results.class_by=as-entered.
  because: The plan's variogram is that of one variable.
  source: sondage
  examples: [{given: {results.of_a_class: true, design.approach: model-based}}]

- id: contaminated-thickness-is-as-entered
  if:
    results.of_sediment: true
    results.of_a_class: {known: false}
    aim.variable: {mentions: [contaminated, polluted, class]}
  warn: >-
    Each result is taken to be the thickness of the contaminated sediment alone, with 0 where it is clean. If they are
    of all sediment, so is this estimate: then note for each sample whether it is in the class.
  ask: false
  hint: Write yes or no in a column in_class.
  because: Nothing in the table tells the class.
  source: sondage
  examples: [{given: {results.of_sediment: true, aim.variable: contaminated thickness}}]
