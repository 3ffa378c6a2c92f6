# How cores are taken, and whether they are mixed before analysis. Where no rule decides, the suggested schemes are compared.

- id: cores-on-land
  if: {frame.kind: [field, region]}
  then: {design.sampling_method: auger}
  because: Cores of one width and depth count equally, also in a mixture. Headlands and edges are sampled like the rest.
  source: sondage

- id: cores-through-the-sediment
  if:
    any: [{frame.kind: network}, {all: [{frame.kind: lake}, {aim.quantity: total}]}]
  then: {design.sampling_method: whole-layer}
  because: >-
    What counts at a point of a water course is the sediment down to its base, so each core goes through the whole
    layer. Sondage takes the same for a total in a lake.
  source: brus-jansen-1998
  section: 2.1.2

- id: top-layer-of-a-lake
  if: {frame.kind: lake}
  then: {design.sampling_method: top-layer}
  because: The survey is of the top layer, and a sample that holds material from below it does not describe that.
  source: wehrens-1993
  section: Ketelmeer validation
  examples: [{given: {frame.kind: lake}, fires: true}]

- id: field-readings-are-not-mixed
  if: {any: [{laboratory.in_field: true}, {laboratory.method_in_field: true}]}
  then: {design.compositing: none}
  because: The value is read in the field at each point, so there are no samples to mix.
  source: brus-jansen-1998
  section: 3.1
  examples: [{given: {laboratory.in_field: true}, fires: true}]

- id: volatile-compounds-are-not-mixed
  for: variable
  if: {variable.volatile: true}
  then: {design.compositing: none}
  ask: false
  because: Mixing cores drives off {variable.name}, so a composite would read too low.
  source: sondage
  examples: [{given: {variable.volatile: true}}]

- id: mixing-loses-volatile-compounds
  for: variable
  if: {variable.volatile: true, design.compositing: {not: none}}
  stop: Mixing cores drives off {variable.name}, so the results would be too low. Leave out design.compositing and design.composites.
  ask: false
  because: A result that is too low passes a test that should fail.
  source: sondage
  examples: [{given: {variable.volatile: true, design.compositing: across-strata}}]

- id: one-substance-forbids-mixing
  if: {together.unmixed: {known: true}}
  then: {design.compositing: none}
  because: All substances are measured in the same samples, and the cores may not be mixed for {together.unmixed}.
  source: sondage
  examples: [{given: {together.unmixed: [benzene]}}]

- id: fraction-needs-single-samples
  if: {aim.quantity: [fraction, percentile, distribution]}
  then: {design.compositing: none}
  because: Mixing cores averages away the spread that this quantity describes.
  source: sondage

- id: map-needs-single-samples
  if:
    any: [{design.approach: model-based}, {aim.question: where}, {aim.later_map: true}]
  then: {design.compositing: none}
  because: >-
    Mixed samples are of little use for a map, now or later (Sondage's own reason: a mixed sample belongs to no one
    place).
  source: brus-jansen-1998
  section: 3.1, 3.3

- id: composites-were-asked-for
  if: {design.composites: {stated: true}, site.strata: 1}
  then: {design.compositing: across-strata}
  because: A number of composites was given, so each takes cores from all over the area.
  source: sondage
  examples: [{given: {design.composites: 2, site.strata: 1}, fires: true}]

- id: composites-were-asked-for-by-stratum
  if: {design.composites: {stated: true}, site.strata: {at_least: 2}}
  then: {design.compositing: within-strata}
  because: A number of composites was given, and the map has strata, so each stratum gets that many.
  source: sondage
  examples: [{given: {design.composites: 2, site.strata: 3}, fires: true}]

- id: quality-class-needs-single-samples
  if:
    aim.quantity: total
    any: [{aim.of_a_class: true}, {aim.variable: {mentions: [contaminated, polluted, class]}}]
  then: {design.compositing: none}
  because: >-
    Mixing cores biases the volume of a quality class. Brus et al. (2000) do mix, which is sound only if thickness and
    quality are independent.
  source: brus-jansen-1998
  section: 3.1

- id: thickness-is-read-at-each-point
  if: {aim.variable: {mentions: [thickness, depth, dikte, diepte]}, design.composites: {stated: false}}
  then: {design.compositing: none}
  because: A thickness is read at each point, and cannot be had from a mixture.
  source: sondage
  examples: [{given: {aim.variable: sludge thickness}, fires: true}]

- id: field-composites
  if:
    frame.kind: field
    aim.quantity: [mean, total]
    site.strata: 1
    not: {design.type: {stated: [cluster, two-stage, three-stage]}}
  then: {design.compositing: across-strata}
  because: Cores that stand for equal areas can be mixed. The mixture has the mean of the field, for the price of one analysis.
  source: brus-spatjens-1997
  section: 2.1

- id: stratified-field-composites
  if:
    frame.kind: field
    aim.quantity: [mean, total]
    site.strata: {at_least: 2}
    not: {design.type: {stated: [simple-random, cluster, two-stage, three-stage]}}
  then: {design.compositing: within-strata}
  because: Each part of the field gets its own composite, and the results are weighted by area.
  source: sondage
  examples: [{given: {frame.kind: field, aim.quantity: mean, site.strata: 2}, fires: true}]

- id: nothing-to-save-by-mixing
  if:
    any: [{pricing.samples_priced: false}, {constraints.points: {known: true}}, {constraints.minimise: time}]
    constraints.budget: {known: false}
  then: {design.compositing: none}
  because: Mixing only saves on analyses, and their cost does not limit this plan.
  source: sondage

- id: mixing-needs-a-field-price
  if: {pricing.cores_priced: false}
  then: {design.compositing: none}
  because: Field work has no price here, so more cores cannot be weighed against more analyses.
  source: sondage

- id: compare-single-samples
  if: {design.approach: design-based, aim.quantity: [mean, total]}
  then: {suggest: {design.compositing: none}}
  because: Single samples keep the most information, so cores are mixed only where that buys a better result.
  source: sondage

- id: compare-compositing
  if: {design.approach: design-based, aim.quantity: [mean, total]}
  then:
    suggest: {design.compositing: [across-strata, secondary-unit, primary-unit]}
  because: >-
    Where analyses are dear, mixing cores frees money for more points. Sondage itself adds mixing across strata, and
    takes the best of the schemes.
  source: brus-2000
  section: Choice of a compositing scheme

- id: compare-composites-by-stratum
  if: {design.approach: design-based, aim.quantity: [mean, total], site.strata: {at_least: 2}}
  then: {suggest: {design.compositing: within-strata}}
  because: Cores can be mixed within each stratum, and the results weighted by area.
  source: sondage

- id: unequal-strata-are-not-mixed
  if:
    any: [{site.equal_strata: false}, {site.domains: {at_least: 2}}]
  then: {exclude: {design.compositing: across-strata}}
  because: >-
    A mixture weighs its cores equally, so across strata of unequal size it is biased. Sondage also avoids it with
    domains, as it gives no result for any one.
  source: brus-spatjens-1997
  section: 2.1

- id: sediment-is-mixed-within-a-course
  if: {frame.kind: network, design.composites: {stated: false}}
  then: {exclude: {design.compositing: [across-strata, within-strata]}}
  because: In water courses, cores are mixed by transect or by course, or not at all.
  source: brus-2000
  section: Choice of a compositing scheme

- id: composites-stay-mixable
  if:
    design.approach: design-based
    aim.quantity: [mean, total]
    any: [{frame.kind: {not: network}}, {design.composites: {stated: true}}, {design.compositing: {stated: true}}]
    constraints.points: {known: false}
    not: {design.compositing: {stated: [none, secondary-unit, primary-unit]}}
  assume: {design.most_cores: {threshold: most_cores_in_a_composite}}
  because: >-
    The error of subsampling a mixture is expected to be small for 40 cores, and the study of fields predicts for up
    to 50. To set a limit is Sondage's own choice.
  source: brus-spatjens-1997
  section: 2.4.3, 3.1

- id: one-determination
  if:
    design.approach: design-based
    any:
      - {costs.extra_determination: {known: false}}
      - all: [{constraints.budget: {known: false}}, {constraints.minimise: [variance, time]}]
  assume: {laboratory.determinations: 1}
  because: Further determinations are only weighed where they have a price that counts against a budget or is minimised.
  source: sondage

- id: composites-spoil-a-fraction
  if: {aim.quantity: [fraction, percentile, distribution], design.compositing: {stated: [secondary-unit, primary-unit, across-strata, within-strata]}}
  then:
    warn: >-
      Mixed samples cannot give a {aim.quantity}: the results will be refused for it, and the predicted precision does
      not hold. Have each core analysed on its own.
  hint: Set design.compositing to none.
  because: Mixing cores averages away the spread that this quantity describes.
  source: sondage
  examples: [{given: {aim.quantity: fraction, design.compositing: across-strata}, fires: true}]

- id: composites-bias-acidity
  if:
    aim.variable: {mentions: [pH, pH-KCl, pH-H2O, pH-CaCl2]}
    design.compositing: [secondary-unit, primary-unit, across-strata, within-strata]
  then: {warn: "The pH of a mixture is not the mean pH of its cores. If you need that mean, have each core analysed on its own."}
  hint: Set design.compositing to none.
  because: A composite gives the mean only of what adds up when soil is mixed, and pH is a logarithm.
  source: sondage
  examples: [{given: {aim.variable: pH, design.compositing: across-strata}, fires: true}]

- id: composites-spoil-a-later-map
  if: {aim.later_map: true, design.compositing: {stated: [secondary-unit, primary-unit, across-strata, within-strata]}}
  then: {warn: "Mixed samples cannot serve for a later map. Have each core analysed on its own."}
  hint: Set design.compositing to none.
  because: >-
    Mixed samples are of little use for a later map (Sondage's own reason: a mixed sample belongs to no one place).
  source: brus-jansen-1998
  section: 3.1
  examples: [{given: {aim.later_map: true, design.compositing: primary-unit}, fires: true}]

- id: composites-may-bias-a-volume
  if: {aim.quantity: total, frame.kind: [network, lake], design.compositing: [secondary-unit, primary-unit, across-strata, within-strata]}
  then: {warn: "With composites, the volume of a quality class is that whose mixtures fall in the class, which may differ much from that by single cores; and the samples cannot serve a later map."}
  because: The quality class is determined on the mixture, not on each core.
  source: brus-2000
  section: Discussion
  examples: [{given: {aim.quantity: total, frame.kind: network, design.compositing: primary-unit}, fires: true}]
