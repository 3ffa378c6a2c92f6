# Design-based or model-based. The first rule that applies decides.

- id: earlier-data-would-add-little
  if:
    any:
      - {aim.quantity: [fraction, percentile, distribution]}
      - {aim.purpose: hot-spot}
      - {frame.kind: field, aim.question: how-much, any: [{aim.substance: [pw-or-p-al, phosphate]}, {aim.quantity: total}]}
      - {prior.cv: {stated: true}}
      - {prior.sd: {stated: true}}
  skip: prior.data.file
  because: >-
    A share of the area and a search can be planned without earlier measurements. For a field there are seldom any but
    composites, which do not show the variation.
  source: sondage
  examples: [{given: {aim.quantity: fraction}, fires: true}]

- id: ask-what-a-model-would-add
  if:
    prior.data.file: {stated: true}
    frame.file: {stated: true}
    frame.kind: region
    aim.purpose: reconnaissance
    aim.quantity: [mean, total]
    design.approach: {stated: false}
    design.type: {stated: false}
  ask: [prior.data.column, prior.reuse, frame.accessible]
  because: >-
    With earlier measurements a model can be had. It is worth its assumptions if they must count in the result, or if part
    of the area cannot be reached; otherwise points drawn by lot are safer.
  source: de-gruijter
  section: Conclusies
  examples:
    - given: {prior.data.file: a.csv, frame.file: a.gpkg, frame.kind: region, aim.purpose: reconnaissance, aim.quantity: mean}
      fires: true

- id: a-model-can-be-had
  if:
    any:
      - {prior.variogram: {stated: true}}
      - {prior.by_stratum: {stated: true}}
      - {prior.data.file: {stated: true}}
      - {prior.correlation_distance: {stated: true}}
  then: {prior.model_available: true}
  because: >-
    Without a model of the variation there is no model-based approach. Sondage counts on one, as it was given or can
    be fitted to earlier measurements.
  source: de-gruijter
  section: Conclusies

- id: chosen-design-is-model-based
  if: {design.type: {stated: [grid, coverage, covariate-coverage, annealed, nested, rows, hot-spot]}}
  then: {design.approach: model-based}
  because: The design that was asked for places its points on purpose, so only a model can say how precise it is.
  source: de-gruijter
  section: Model-based benadering
  examples: [{given: {design.type: grid}, fires: true}]

- id: chosen-design-is-design-based
  if:
    design.type: {stated: [simple-random, stratified-random, compact-strata, systematic, cluster, two-stage, three-stage, balanced, covariate-strata, covariate-spread]}
  then: {design.approach: design-based}
  because: The design that was asked for draws its points by lot, so the result holds whatever the pattern in the ground.
  source: de-gruijter
  section: Design-based benadering
  examples: [{given: {design.type: cluster}, fires: true}]

- id: maps-are-model-based
  if: {aim.question: where}
  then: {design.approach: model-based}
  because: A map needs a value at places that were not sampled, and only a model of the variation gives that.
  source: sondage

- id: composites-rule-out-a-model
  if:
    any:
      - {design.compositing: {stated: [secondary-unit, primary-unit, across-strata, within-strata]}}
      - {design.composites: {stated: true}}
  then: {design.approach: design-based}
  because: >-
    Mixing rules out kriging (Sondage's own reason: a mixed sample belongs to no one place).
  source: brus-jansen-1998
  section: 3.3
  examples: [{given: {design.compositing: primary-unit}, fires: true}]

- id: no-lottery-is-model-based
  if: {constraints.random_possible: false}
  then: {design.approach: model-based}
  because: Where points cannot be drawn by lot, only a model can carry the results over to the whole area.
  source: de-gruijter
  section: Conclusies
  examples: [{given: {constraints.random_possible: false}, fires: true}]

- id: model-mean-is-model-based
  if: {aim.mean: {stated: model}}
  then: {design.approach: model-based}
  because: The mean of the process behind the area exists only within a model.
  source: de-gruijter
  section: Doelgrootheden
  examples: [{given: {aim.mean: model}, fires: true}]

- id: regulation-is-design-based
  if: {aim.purpose: compliance}
  then: {design.approach: design-based}
  because: A test against a limit must be objective. Points drawn by lot give an unbiased result without assumptions that could be disputed.
  source: brus-spatjens-1997
  section: 1.1, 2.1

- id: own-error-is-design-based
  if: {constraints.estimable_variance: {stated: [true]}}
  then: {design.approach: design-based}
  because: Only points drawn by lot show their own error without assumptions about the pattern in the ground.
  source: brus-jansen-1998
  section: 2.2, 3.3
  examples: [{given: {constraints.estimable_variance: true}, fires: true}]

- id: shares-are-design-based
  if: {aim.quantity: [fraction, percentile, distribution]}
  then: {design.approach: design-based}
  because: Points drawn by lot give the spread of the values as it is, where kriging would smooth it.
  source: sondage

- id: earlier-data-count-through-a-model
  if: {prior.reuse: true, prior.model_available: true, frame.kind: [field, region, lake]}
  then: {design.approach: model-based}
  because: >-
    Measurements from around the area can count in the result through kriging, which helps most where the new sample
    is small. Sondage lets earlier ones from within it count likewise.
  source: de-gruijter
  section: Conclusies
  examples: [{given: {prior.reuse: true, prior.model_available: true, frame.kind: region}, fires: true}]

- id: inaccessible-parts-need-a-model
  if: {frame.accessible: false, prior.model_available: true, frame.kind: [field, region, lake]}
  then: {design.approach: model-based}
  because: Part of the area cannot be reached, and a model can predict it from the points around it.
  source: de-gruijter
  section: Conclusies
  examples: [{given: {frame.accessible: false, prior.model_available: true, frame.kind: region}, fires: true}]

- id: many-domains-need-a-model
  if:
    site.domains: {at_least: many_domains}
    site.mapped: true
    prior.model_available: true
    frame.kind: [field, region, lake]
    constraints.domain_sd: {stated: false}
  then: {design.approach: model-based}
  because: With {site.domains} domains each gets few points, and a model lets it borrow from those of its neighbours.
  source: sondage
  examples: [{given: {site.domains: 40, site.mapped: true, prior.model_available: true, frame.kind: region}, fires: true}]

- id: no-model-is-design-based
  if:
    prior.model_available: {known: false}
    any: [{frame.accessible: false}, {prior.reuse: true}, {site.domains: {at_least: many_domains}}]
  then: {design.approach: design-based}
  because: A model would help here, but without data none can be relied on. Points drawn by lot need none.
  source: de-gruijter
  section: Conclusies
  examples: [{given: {frame.accessible: false}, fires: true}]

- id: figures-are-design-based
  priority: -2
  if: {aim.question: [how-much, how-much-and-where]}
  then: {design.approach: design-based}
  because: For a figure of one area or a few, points drawn by lot are unbiased whatever the pattern in the ground, even where neighbours are alike.
  source: de-gruijter
  section: Een voorbeeld, Conclusies

- id: lottery-needs-a-figure
  if: {design.approach: design-based, aim.quantity: {known: false}}
  then: {stop: "A design that is drawn by lot is planned for a figure, not for a map. Give aim.quantity, or leave design.type and design.approach out."}
  because: The precision of a random sample is that of a mean, a total or a share of the area.
  source: sondage
  examples: [{given: {design.approach: design-based}, fires: true}]

- id: domains-are-predicted-by-the-model
  if: {design.approach: model-based, frame.domains_by: {stated: true}, predicted.kriging_sd: {known: true}}
  then:
    warn: >-
      No precision is predicted for each domain; that of its mean is better than that of the worst place. For a result
      in each that needs no model, have the points drawn by lot.
  hint: Set design.approach to design-based.
  because: A mean over an area is predicted better than its least certain point.
  source: sondage
  examples: [{given: {design.approach: model-based, frame.domains_by: plot, predicted.kriging_sd: 1}, fires: true}]

- id: too-sparse-for-kriging
  if: {design.approach: design-based, design.neighbour_correlation: {below: useful_correlation}}
  then: {design.autocorrelation_helps: false}
  because: The points lie too far apart to profit from the likeness of neighbours, so kriging would gain little.
  source: brus-jansen-1998
  section: 3.3
  examples: [{given: {design.approach: design-based, design.neighbour_correlation: 0.1}, fires: true}]

- id: likeness-does-not-spoil-a-lottery
  if: {design.approach: design-based, design.neighbour_correlation: {at_least: useful_correlation}}
  then: {design.autocorrelation_helps: true}
  because: >-
    Neighbouring points are alike, which does not invalidate a random sample: its independence comes from the draw.
    Kriging could be somewhat more precise if its model were right; spreading the points recovers most of that.
  source: de-gruijter
  section: Onafhankelijkheid, Conclusies
  examples: [{given: {design.approach: design-based, design.neighbour_correlation: 0.6}, fires: true}]

- id: inaccessible-parts-narrow-the-result
  if: {design.approach: design-based, frame.accessible: {stated: [false]}}
  then: {warn: "The result holds only for the ground that can be reached. Cut the rest out of the map; a reserve point does not make up for it."}
  because: A place that has no chance of being sampled is no part of what the sample describes.
  source: sondage
  examples: [{given: {design.approach: design-based, frame.accessible: false}, fires: true}]

- id: inaccessible-parts-are-predicted
  if: {design.approach: model-based, frame.accessible: {stated: [false]}}
  then:
    warn: >-
      The plan does not know which ground cannot be reached. Move a point that falls there to the nearest place that can,
      and note its position; the error will be larger than predicted.
  because: What cannot be reached is predicted from around it, which is right only if it is like its surroundings.
  source: sondage
  examples: [{given: {design.approach: model-based, frame.accessible: false}, fires: true}]

- id: lottery-is-impossible
  if: {design.approach: design-based, constraints.random_possible: {stated: [false]}}
  then: {warn: "This plan draws its points by lot, which you say cannot be done. With other points its result and its error do not hold, so have them placed on purpose instead."}
  hint: Set design.approach to model-based.
  because: A design-based result rests on the draw and on nothing else.
  source: de-gruijter
  section: Design-based benadering, Conclusies
  examples: [{given: {design.approach: design-based, constraints.random_possible: false}, fires: true}]

- id: placed-points-show-no-error
  if: {design.approach: model-based, constraints.estimable_variance: {stated: [true]}}
  then: {stop: "Points that are not drawn by lot cannot show their own error without a model. Set constraints.estimable_variance to false, or ask for a figure from a random sample."}
  because: The error of a model-based result holds only within its model.
  source: de-gruijter
  section: Model-based benadering, Kwaliteitscriteria
  examples: [{given: {design.approach: model-based, constraints.estimable_variance: true}, fires: true}]

- id: lottery-gives-the-spatial-mean
  if: {design.approach: design-based, aim.mean: {stated: model}}
  then: {warn: "The precision is that of the mean of this area. The mean of the process behind it is less certain."}
  because: The model mean and the spatial mean are different targets, with different variances.
  source: de-gruijter
  section: Doelgrootheden
  examples: [{given: {design.approach: design-based, aim.mean: model}, fires: true}]

- id: earlier-data-only-help-to-plan
  if: {design.approach: design-based, prior.reuse: {stated: [true]}}
  then: {warn: "Earlier measurements do not count in the result of this plan; they only help to size it."}
  because: They were not drawn by this design, so no weight can be given to them.
  source: sondage
  examples: [{given: {design.approach: design-based, prior.reuse: true}, fires: true}]

- id: model-based-test-can-be-disputed
  if: {design.approach: model-based, aim.purpose: compliance}
  then: {warn: "This test is only as good as its model, and can be disputed. Draw the points by lot if you can."}
  because: >-
    A model gives no protection against points chosen where values are high or low or access is easy, or in step with a
    pattern in the ground. That matters most in regulation.
  source: de-gruijter
  section: Kwaliteitscriteria
  examples: [{given: {design.approach: model-based, aim.purpose: compliance}, fires: true}]

- id: neither-lottery-nor-model
  if: {constraints.random_possible: {stated: [false]}, prior.model_available: {known: false}, design.approach: model-based}
  then: {warn: "With no lottery and no variogram, the error of the result is unknown until the new samples give a variogram."}
  because: One approach needs a random sample, and the other enough data for a reliable model.
  source: de-gruijter
  section: Conclusies
  examples: [{given: {constraints.random_possible: false, design.approach: model-based}, fires: true}]
