- id: beds-hold-sediment
  priority: 1
  if: {frame.kind: [network, lake]}
  assume: {quality.material: sediment}
  ask: false
  because: The bed of a water has the classes of sediment.
  source: sondage

- id: classes-of-sediment-are-asked-for
  priority: 1
  if: {quality.target: {given: [A, B]}}
  assume: {quality.material: sediment}
  because: A and B are classes of sediment.
  source: sondage

- id: otherwise-soil
  assume: {quality.material: soil}
  because: The classes are those of soil on land.
  hint: For those under water, set quality.material to sediment.
  source: sondage

- id: cleanest-class-is-the-target
  assume: {quality.target: background}
  because: Unless another class is named as the target, a pass means that the background values are met.
  hint: quality.target names it.
  source: sondage

- id: target-is-of-another-material
  if:
    any:
      - {quality.material: soil, quality.target: [A, B]}
      - {quality.material: sediment, quality.target: [residential, industrial]}
  stop: "{quality.target} is no class of {quality.material}. Change quality.target, or quality.material."
  because: Soil and sediment have their own classes.
  source: regeling-bodemkwaliteit-2015

- id: values-of-soil
  for: variable
  if: {quality.material: soil}
  then: {quality.values: {table: values-of-soil}}
  because: The substance has values for soil in annex B, table 1.
  source: regeling-bodemkwaliteit-2015
  section: annex B, table 1

- id: values-of-sediment
  for: variable
  if: {quality.material: sediment}
  then: {quality.values: {table: values-of-sediment}}
  because: The substance has values for sediment in annex B, table 2.
  source: regeling-bodemkwaliteit-2015
  section: annex B, table 2

- id: classes-of-soil
  if: {quality.values: {known: true}, quality.material: soil}
  then: {aim.classes: [background, residential, industrial, above industrial]}
  because: These are the classes of article 4.4.1 on land.
  source: regeling-bodemkwaliteit-2015
  section: article 4.4.1

- id: classes-of-sediment
  if: {quality.values: {known: true}, quality.material: sediment}
  then: {aim.classes: [background, A, B, above B]}
  because: These are the classes of article 4.4.1 under water.
  source: regeling-bodemkwaliteit-2015
  section: article 4.4.1

- id: the-mean-itself-is-judged
  if: {quality.values: {known: true}}
  then: {aim.unit: mg/kg, results.judged_by: estimate, results.undetected_in_test: as-counted}
  because: The mean in dry standard soil is held against the values, with no confidence limit (article 4.2.2).
  source: regeling-bodemkwaliteit-2015
  section: article 4.2.2

- id: limit-of-the-cleanest-class
  if: {quality.values: {known: true}}
  then: {aim.threshold: {fact: quality.values.background}}
  because: The limit is the background value, in standard soil.
  source: regeling-bodemkwaliteit-2015

- id: limit-of-the-second-class
  priority: 1
  if: {quality.values.second: {known: true}, quality.target: [residential, A]}
  then: {aim.threshold: {fact: quality.values.second}}
  because: The limit is the highest value of the class {quality.target}, in standard soil.
  source: regeling-bodemkwaliteit-2015

- id: limit-of-the-third-class
  priority: 2
  if: {quality.values.third: {known: true}, quality.target: [industrial, B]}
  then: {aim.threshold: {fact: quality.values.third}}
  because: The limit is the highest value of the class {quality.target}, in standard soil.
  source: regeling-bodemkwaliteit-2015

- id: plan-is-for-a-stricter-test
  if: {quality.values: {known: true}, aim.purpose: compliance, results.samples: {known: false}}
  warn: >-
    The limit is for standard soil, so give the expected level in standard soil too. The plan's chance of passing and
    its pass mark allow for the error of the result; this protocol judges by the mean itself, which near the limit
    passes wrongly up to half of the time.
  ask: false
  because: The regulation does not allow for the error of a mean.
  source: sondage

- id: clay-and-organic-matter-are-determined
  if: {quality.values: {known: true}}
  then:
    laboratory.also_measured: [clay (%), organic matter (%)]
    instruct: Have the clay (under 2 µm) and the organic matter of each sample determined too, in %.
  because: Each result is converted to standard soil with those of its own sample (annex G, part III).
  source: regeling-bodemkwaliteit-2015
  section: annex G, part III

- id: quality-needs-a-stated-unit
  if: {quality.values: {known: true}, results.samples: {known: true}, results.stated_unit: {known: false}}
  stop: >-
    The table does not state the unit of the results, and the limits of nl-soil-2015 are in mg/kg. Say what it is, as with
    --set results.unit=mg/kg.
  because: Results in another unit would be a thousand times off.
  source: sondage

- id: quality-stands-alone
  if: {quality.values: {known: true}, not: {aim.classes: {contains: background}}}
  stop: Both nl-soil-2015 and another pack have classes for this substance. Use one of them at a time.
  because: Each protocol has its own sums and conversions, which do not fit the limits of another.
  source: sondage

- id: quality-limit-is-not-for-a-total
  if:
    quality.values: {known: true}
    aim.quantity: total
    aim.threshold: {given: false}
    any: [{estimate.limit: {known: true}}, {aim.purpose: compliance}]
  stop: The limits of nl-soil-2015 are contents, and cannot be held against a total. Ask for the mean.
  ask: false
  because: A total is in another unit.
  source: sondage
