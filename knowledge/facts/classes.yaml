# The volume of a quality class: the thickness of the sediment where it is in the class, and 0 elsewhere.
facts:
  aim.in_class:
    type: list
    of: {type: text}
    label: classes whose volume is wanted
    help: As `2 and up`, or listed. They are those of a column of classes in the results, or those of a pack.
    example: 2 and up
  aim.outside_class:
    type: list
    of: {type: text}
    label: classes that do not count
    help: Each name in a column of classes must be here or in aim.in_class. Numbered classes need not be listed.
  aim.class_limits:
    type: table
    of: {type: text}
    label: limits above which sediment is in the class
    help: For each substance a limit, with its unit. A sample is in the class if any of them is exceeded.
  aim.of_a_class: {type: boolean, result: true, label: the target is the sediment of one quality class}

  results.class_by:
    type: choice
    label: what tells the class of a sample
    help: By default all that the table has, which must then agree.
    choices:
      in_class: a column of yes or no
      class: a column with the names of the classes
      substances: the measured substances
      as-entered: nothing; each result is already the thickness of the class, and 0 outside it
  results.class_column: {type: text, label: column with the names of the classes, help: By default `class` or `klasse`.}
  results.class_file:
    type: path
    label: table with the classes or the substances
    help: Where the laboratory's results are not in the table of the thicknesses. The two are joined by the ids of the samples.

  results.planned: {type: boolean, result: true, label: the results are of the plan's variable}
  results.has_in_class: {type: boolean, result: true, label: the table says which samples are in the class}
  results.of_sediment: {type: boolean, result: true, label: the results may be thicknesses of sediment}
  results.of_a_class: {type: boolean, result: true, label: only the sediment of one class counts}
  results.class_read: {type: list, of: {type: text}, result: true, label: how the classes were read}
  results.class_names: {type: text, result: true, label: classes that the table names}
  results.class_doubt_share: {type: quantity, unit: fraction, result: true, label: share of the sediment whose class is in doubt}
  results.draws_in_class: {type: integer, result: true, label: draws with a sample in the class}
  sample.read_in_class: {for: sample, type: boolean, result: true, label: the table puts it in the class, help: "To change that, conclude sample.in_class."}
  sample.in_class: {for: sample, type: boolean, result: true, label: it counts as in the class, help: For rules to conclude.}
  sample.class_in_doubt: {for: sample, type: boolean, result: true, label: it has sediment of which the class is not known}
  work.classed: {type: object, result: true, label: the results with their classes}

thresholds:
  highest_class_number:
    value: 5
    source: sondage
    because: Scales of quality have few classes. A higher number, such as 9 or 99, may be a code for a missing result.
  most_class_doubt:
    value: 25%
    source: sondage
    because: With more of the sediment in doubt, the figure rests on a guess and the interval spans most of what is possible.
  few_draws_in_a_class:
    value: 5
    unit: points
    source: sondage
    because: With fewer draws on one side of the class limit, the spread of the results says too little of the error.
