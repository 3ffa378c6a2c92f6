# A precision for single strata, points where the class is in doubt, and guiding compounds.

- id: own-precision-needs-a-model
  for: stratum
  if:
    design.approach: design-based
    any: [{stratum.sd: {known: true}}, {stratum.relative_sd: {known: true}}, {stratum.kriging_sd: {known: true}}]
  stop: >-
    Stratum {stratum.name} has a precision of its own, which a design drawn by lot takes for domains only. Make it a domain
    (frame.domains_by, or its domain under frame.strata) and give constraints.domain_sd; or give it least_points; or set
    design.approach to model-based.
  because: A stratum serves the precision of the whole, and a domain has a result of its own.
  source: sondage
  examples: [{given: {stratum.sd: 2, design.approach: design-based}}]

- id: own-precision-needs-a-variogram
  for: stratum
  if:
    all:
      - any: [{stratum.sd: {known: true}}, {stratum.relative_sd: {known: true}}, {stratum.kriging_sd: {known: true}}]
      - any: [{mapping.variogram_known: false}, {mapping.method: [learning, search]}]
  stop: >-
    The standard deviation of stratum {stratum.name} can be planned for only in a map or a mean, and from a variogram for every
    stratum. Give prior.variogram, earlier measurements (prior.data), or prior.sd with prior.correlation_distance; or leave that limit out.
  because: An error in the unit of the measurements follows from their spread.
  source: sondage
  examples: [{given: {stratum.sd: 2, mapping.variogram_known: false}}]

- id: own-sd-is-of-a-mean
  for: stratum
  if:
    design.approach: model-based
    all:
      - any: [{stratum.sd: {known: true}}, {stratum.relative_sd: {known: true}}]
      - any: [{aim.question: where}, {aim.quantity: [fraction, percentile, distribution]}]
  stop: >-
    The sd or relative_sd of stratum {stratum.name} is that of its mean or total, which this plan does not ask for. Give it a
    kriging_sd for its map, or set aim.question to how-much-and-where and aim.quantity to mean.
  because: The error of a mean is far smaller than that of a place on the map.
  source: sondage
  examples: [{given: {stratum.sd: 2, design.approach: model-based, aim.question: where}}]

- id: targeted-samples-save-no-points
  if: {design.approach: model-based, analysis.clustered: true, prior.reuse: {stated: false}, any: [{frame.kind: lake}, {constraints.relative_variance: {stated: true}}]}
  then: {mapping.distrusted: true}
  warn: >-
    The earlier samples crowd where the values are high or low, so they only help to plan, and do not count in the
    result.
  ask: false
  hint: To count them all the same, set prior.reuse to yes.
  because: Kriging mends crowding, but not a choice of places by their values. The mean of a subarea without new points would keep that bias.
  source: sondage
  examples: [{given: {design.approach: model-based, analysis.clustered: true, frame.kind: lake}}]

- id: earlier-samples-stand-alone
  for: stratum
  if: {stratum.points: 0, mapping.method: [kriging, autocorrelation], design.model.existing: {known: true}}
  warn: >-
    No new points lie in stratum {stratum.name}, so the result there is as old as the earlier samples, and of their
    substances only. If the ground may have changed, plan without them, or ask for a few points there as a check.
  hint: Set prior.reuse to no, or give least_points under constraints.by_stratum.
  because: A precision counts the gaps between the samples, and not what has changed since they were taken.
  source: sondage
  examples: [{given: {stratum.points: 0, mapping.method: kriging, design.model: {existing: [1]}}}]

- id: more-points-where-the-class-is-in-doubt
  if:
    mapping.method: [kriging, autocorrelation]
    mapping.variogram_known: true
    design.model.existing: {known: true}
    any:
      - {design.doubt_points: {stated: true}}
      - {frame.kind: lake, analysis.class_limits: {stated: true}}
  then: {mapping.refined: true}
  ask: false
  because: Where the pollution class is too uncertain, further samples may be taken. How many, and where, is Sondage's own judgement.
  source: wehrens-1993
  section: Module 4
  examples: [{given: {mapping.method: kriging, mapping.variogram_known: true, design.model: {existing: [1]}, design.doubt_points: 5}}]

- id: doubt-needs-a-map
  if: {design.approach: design-based, design.doubt_points: {stated: true}}
  stop: Points that go where the class is in doubt are not drawn by lot. Leave design.doubt_points out, or set design.approach to model-based.
  because: They would have no weight in a random sample.
  source: sondage
  examples: [{given: {design.approach: design-based, design.doubt_points: 5}}]

- id: doubt-needs-own-class-limits
  if: {mapping.refined: true, analysis.class_limits: {stated: true}, together.variables: {known: true}, predicted.wrong_class: {known: false}}
  warn: >-
    No points are added for its class, as it shares its list of limits with another substance. Supply limits for each.
  hint: Give each its own analysis.class_limits under variables, or its aim.threshold.
  because: Each substance has its own limits.
  source: sondage
  examples: [{given: {mapping.refined: true, analysis.class_limits: [1], together.variables: [a, b]}}]

- id: try-guiding-compounds
  if:
    mapping.method: [kriging, autocorrelation]
    mapping.variogram_known: true
    analysis.prices: {stated: true}
    pricing.cores_priced: true
    pricing.samples_priced: true
    site.mapped: true
    design.points: {stated: false}
    design.type: {stated: false}
    not: {any: [{aim.mean: model}, {design.layer_count: {at_least: 2}}, {frame.kind: network}]}
  then: {run: relate-guides}
  ask: false
  because: Where compounds go together, co-kriging lets cheap analyses be made much more often than dear ones.
  source: wehrens-1993
  section: Module 4

- id: guides-are-not-tried
  if: {design.approach: model-based, analysis.prices: {stated: true}, work.guides: {known: false}}
  warn: >-
    No guiding compound is tried. That takes a map, earlier samples of one layer, the price of an analysis, the time and
    price of the field work, and a budget or a precision for the area itself; and the design and its size must be left
    open.
  hint: Give costs.analysis, and no design.points or design.type.
  because: A guide trades dear analyses for more points, so both must have a price and be free to change.
  source: sondage
  examples: [{given: {design.approach: model-based, analysis.prices: {zinc: 5}}}]

- id: no-guide-pays
  if: {work.guides: {known: true}, design.points: {known: true}, design.guide: {known: false}, design.drift: {known: false}}
  warn: >-
    No guiding compound is used, as none is shown to pay for the further points that it needs. That takes {pairs_for_a_guide}
    with both compounds, a close relation within the strata, and a variogram that levels off.
  because: A guide must gain at least {least_gain_of_a_guide} in cost or precision.
  source: sondage
  examples: [{given: {work.guides: yes, design.points: 5}}]
