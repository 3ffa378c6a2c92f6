# What a model-based design rests on, and what fixes its size.

- id: map-precision-asks-where
  if:
    any:
      - {constraints.kriging_sd: {stated: true}}
      - {design.type: {stated: [coverage, covariate-coverage, annealed, nested, rows, hot-spot]}}
    aim.quantity: {stated: false}
  assume: {aim.question: where}
  priority: 1
  because: The precision or the design that was asked for is about the pattern in the ground.
  source: sondage
  examples: [{given: {constraints.kriging_sd: 0.5}, fires: true}]

- id: model-precision-is-model-based
  priority: -1
  if:
    any:
      - {constraints.kriging_sd: {stated: true}}
      - {constraints.relative_variance: {stated: true}}
      - {aim.hot_spot.length: {stated: true}}
  then: {design.approach: model-based}
  because: The precision that was asked for follows from a model of the variation, with points placed on purpose.
  source: sondage

- id: searching-and-learning-are-model-based
  priority: 1
  if: {aim.purpose: [hot-spot, variogram], design.type: {stated: false}}
  then: {design.approach: model-based}
  because: Here the distances between the points matter, so they are placed on purpose and not drawn by lot.
  source: sondage

- id: drawn-points-have-no-kriging-limit
  if:
    design.approach: design-based
    any: [{constraints.kriging_sd: {stated: true}}, {constraints.relative_variance: {stated: true}}]
  then: {stop: "A design that is drawn by lot cannot be held to constraints.kriging_sd or constraints.relative_variance. Remove those: its precision is constraints.sd or constraints.relative_sd."}
  because: Those limits belong to designs whose points are placed on purpose.
  source: sondage
  examples: [{given: {design.approach: design-based, constraints.kriging_sd: 1}, fires: true}]

- id: placed-points-have-own-limits
  if:
    design.approach: model-based
    any:
      - {constraints.domain_sd: {stated: true}}
      - all: [{constraints.relative_sd: {stated: true}}, {aim.question: where}]
      - all: [{constraints.relative_sd: {stated: true}}, {aim.quantity: [fraction, percentile, distribution]}]
      - all: [{constraints.sd: {stated: true}}, {aim.quantity: [fraction, percentile, distribution]}]
  then: {stop: "A model-based design cannot be held to this precision. Give constraints.kriging_sd or constraints.relative_variance instead, or set design.approach to design-based."}
  because: The model states the precision of a place, of a subarea relative to its own variation, and of the overall mean or total.
  source: sondage
  examples: [{given: {design.approach: model-based, constraints.domain_sd: 2}, fires: true}]

- id: relative-precision-needs-a-level
  if: {constraints.relative_sd: {stated: true}, mapping.level_known: false}
  then: {stop: "A precision as a share of the result needs the expected level. Give prior.mean."}
  because: A variogram gives the error in the unit of the measurements.
  source: sondage
  examples: [{given: {constraints.relative_sd: 10%, mapping.level_known: false}, fires: true}]

- id: one-precision-at-a-time
  if:
    design.approach: model-based
    any:
      - all: [{constraints.relative_variance: {stated: true}}, {constraints.kriging_sd: {stated: true}}]
      - all: [{constraints.relative_variance: {stated: true}}, {constraints.sd: {stated: true}}]
      - all: [{constraints.kriging_sd: {stated: true}}, {constraints.sd: {stated: true}}]
      - {constraints.relative_sd: {stated: true}, any: [{constraints.sd: {stated: true}}, {constraints.kriging_sd: {stated: true}}, {constraints.relative_variance: {stated: true}}]}
  then: {stop: "Give one of constraints.kriging_sd, constraints.relative_variance, constraints.sd and constraints.relative_sd."}
  because: Each leads to a design of its own.
  source: sondage
  examples: [{given: {design.approach: model-based, constraints.kriging_sd: 1, constraints.sd: 1}, fires: true}]

- id: placed-points-are-not-mixed
  if:
    design.approach: model-based
    any:
      - {design.compositing: {stated: [secondary-unit, primary-unit, across-strata, within-strata]}}
      - {design.composites: {stated: true}}
  then: {stop: "A model-based design cannot use composites. Leave design.compositing and design.composites out, or ask for a mean."}
  because: >-
    Mixing rules out kriging (Sondage's own reason: a mixed sample belongs to no one place).
  source: brus-jansen-1998
  section: 3.3
  examples: [{given: {design.approach: model-based, design.composites: 2}, fires: true}]

- id: drawn-design-is-not-model-based
  if:
    design.approach: model-based
    design.type: {stated: [simple-random, stratified-random, compact-strata, systematic, cluster, two-stage, three-stage, balanced, covariate-strata, covariate-spread]}
  then: {stop: "This design.type draws its points by lot, so it is design-based. Leave design.approach out."}
  because: The approach follows from the way in which the points are chosen.
  source: sondage
  examples: [{given: {design.approach: model-based, design.type: cluster}, fires: true}]

- id: map-has-a-precision-at-each-place
  if: {design.approach: model-based, aim.question: where, constraints.sd: {stated: true}}
  then: {constraints.kriging_sd: {fact: constraints.sd}}
  because: For a map, the largest standard deviation is that at its worst place.
  source: sondage
  examples: [{given: {design.approach: model-based, aim.question: where, constraints.sd: 2}, fires: true}]

- id: logarithms-have-their-own-scale
  if:
    design.model.transform: log
    aim.question: where
    constraints.sd: {stated: true}
  then: {stop: "The earlier measurements are taken as logarithms, so a map's standard deviation in their own unit cannot be planned for. Give constraints.kriging_sd on the log scale: 0.35 is within a factor of two."}
  because: The error of a skewed variable grows with its level.
  source: sondage
  examples: [{given: {design.approach: model-based, design.model: {transform: log}, aim.question: where, constraints.sd: 2}, fires: true}]

- id: settle-the-ground
  if: {design.approach: model-based}
  then: {run: settle-ground}
  because: Each stratum is designed on its own, from its shape and what is known of its variation.
  source: wehrens-1993
  section: Module 2, Ketelmeer strategy

# The method. The first rule that applies decides.

- id: search-for-a-patch
  if:
    design.approach: model-based
    any: [{design.type: {stated: hot-spot}}, {aim.purpose: hot-spot}, {aim.hot_spot.length: {stated: true}}]
  then: {mapping.method: search}
  because: Whether a patch is hit depends on its size and the spacing of the points, and not on a variogram.
  source: sondage

- id: learn-the-variation
  if:
    design.approach: model-based
    any:
      - {design.type: {stated: [nested, rows]}}
      - all: [{aim.purpose: variogram}, {design.type: {stated: false}}]
  then: {mapping.method: learning}
  because: To learn over what distance values are alike, each distance needs about as many pairs of points.
  source: wehrens-1993
  section: Module 4

- id: relative-variance-by-autocorrelation
  if: {design.approach: model-based, constraints.relative_variance: {stated: true}}
  then: {mapping.method: autocorrelation}
  because: A relative variance follows from the correlation distance and the size of the subarea alone.
  source: wehrens-1993
  section: Module 4

- id: few-samples-by-autocorrelation
  if:
    design.approach: model-based
    frame.kind: lake
    mapping.correlation_known: true
    mapping.kriged_throughout: false
    prior.variogram: {stated: false}
    constraints.kriging_sd: {stated: false}
    constraints.sd: {stated: false}
    constraints.relative_sd: {stated: false}
    design.type: {stated: false}
  then: {mapping.method: autocorrelation}
  because: Not every subarea has the hundred or so samples that a variogram takes, and a correlation distance needs far fewer.
  source: wehrens-1993
  section: Module 3

- id: variogram-by-kriging
  if: {design.approach: model-based, mapping.variogram_known: true}
  then: {mapping.method: kriging}
  because: With a variogram, the precision of a map is known for any layout before a sample is taken.
  source: wehrens-1993
  section: Module 4

- id: correlation-by-autocorrelation
  if: {design.approach: model-based, mapping.correlation_known: true}
  then: {mapping.method: autocorrelation}
  because: There is no variogram, but a correlation distance tells how far apart the points may lie.
  source: wehrens-1993
  section: Module 4
  examples: [{given: {design.approach: model-based, mapping.correlation_known: true}, fires: true}]

- id: no-model-by-distance
  if: {design.approach: model-based, mapping.variogram_known: false}
  then: {mapping.method: distance}
  because: To leave no place far from a point takes no variogram. That nothing better can be done without one is Sondage's own judgement.
  source: brus-2022
  section: Spatial coverage sampling

- id: first-guess-allows-rows
  if:
    mapping.method: learning
    mapping.correlation_known: true
    design.points: {stated: false}
    any:
      - {design.type: {stated: rows}}
      - {design.type: {stated: false}, frame.kind: lake}
      - {design.type: {stated: false}, prior.correlation_distance: {stated: true}, frame.kind: [field, region]}
  then: {mapping.in_rows: true}
  because: A first guess of the correlation distance tells how long and how dense rows must be to measure it.
  source: wehrens-1993
  section: General results

# What a method cannot do without.

- id: search-needs-a-size
  if: {mapping.method: search, aim.hot_spot.length: {known: false}}
  then: {stop: "Give the length of the smallest patch that must be found (aim.hot_spot.length, such as 20 m)."}
  because: The spacing of the grid follows from the size of the patch.
  source: sondage
  examples: [{given: {mapping.method: search}, fires: true}]

- id: ask-about-the-patch
  if: {mapping.method: search}
  ask: [aim.hot_spot.length, aim.hot_spot.width, aim.hot_spot.probability]
  because: A narrow patch is missed more often than a round one, and the last few percent of certainty take many points.
  source: sondage
  examples: [{given: {mapping.method: search}, fires: true}]

- id: patch-is-round
  if: {mapping.method: search, aim.hot_spot.length: {known: true}}
  assume: {aim.hot_spot.width: {fact: aim.hot_spot.length}}
  because: With no width given the patch is taken to be round. A narrower one is missed more often.
  source: sondage
  examples: [{given: {mapping.method: search, aim.hot_spot.length: 20 m}, fires: true}]

- id: search-needs-its-grid
  if: {mapping.method: search, design.type: {stated: [grid, coverage, covariate-coverage, annealed, nested, rows]}}
  then: {stop: "The chance of finding a hot spot is worked out for design.type hot-spot only. Leave design.type out."}
  because: That chance is known for a regular grid over the whole area.
  source: sondage
  examples: [{given: {mapping.method: search, design.type: coverage}, fires: true}]

- id: kriging-needs-a-variogram
  if:
    design.approach: model-based
    mapping.variogram_known: false
    any:
      - {constraints.kriging_sd: {stated: true}}
      - {constraints.sd: {stated: true}}
      - {constraints.relative_sd: {stated: true}}
      - {design.type: {stated: annealed}}
  then:
    stop: >-
      A kriging error can only be worked out from a variogram for every stratum. Give prior.variogram, earlier measurements
      (prior.data), or prior.sd with prior.correlation_distance; or learn it first, with aim.purpose variogram.
  because: The error of a map depends on how fast values change with distance.
  source: wehrens-1993
  section: Module 4
  examples: [{given: {design.approach: model-based, mapping.variogram_known: false, constraints.kriging_sd: 1}, fires: true}]

- id: autocorrelation-needs-a-distance
  if:
    mapping.correlation_known: false
    any: [{mapping.method: autocorrelation}, {design.type: {stated: rows}}]
  then: {stop: "This design needs a correlation distance for every stratum. Give prior.correlation_distance, such as 400 m, or earlier measurements (prior.data)."}
  because: The spacing of the points follows from the correlation distance.
  source: wehrens-1993
  section: Module 4
  examples: [{given: {mapping.correlation_known: false, mapping.method: autocorrelation}, fires: true}]

- id: precision-does-not-apply
  if:
    mapping.method: [learning, search]
    any: [{constraints.kriging_sd: {stated: true}}, {constraints.relative_variance: {stated: true}}, {constraints.sd: {stated: true}}]
  then: {stop: "A design that learns the variation or seeks a hot spot cannot be held to a standard deviation or a relative variance. Leave that limit out."}
  because: Such a design is not made to give a map or a mean.
  source: sondage
  examples: [{given: {mapping.method: search, constraints.kriging_sd: 1}, fires: true}]

- id: own-relative-variance-needs-its-method
  for: stratum
  if:
    stratum.relative_variance: {known: true}
    any: [{design.approach: design-based}, {mapping.method: {not: autocorrelation}}]
  then:
    stop: >-
      Stratum {stratum.name} has a relative variance of its own, which this plan cannot be held to. Give
      constraints.relative_variance for the others, or leave that limit out. In a design drawn by lot, make it a domain
      and give constraints.domain_sd.
  because: A relative variance belongs to a grid that is spaced by the correlation distance.
  source: sondage
  examples: [{given: {stratum.relative_variance: 0.05, design.approach: design-based}}]

- id: rows-have-their-own-size
  if: {design.type: {stated: rows}, design.points: {stated: true}}
  then: {stop: "The number of points in rows follows from the correlation distance. Leave design.points out, or take a nested design."}
  because: Each row runs over four correlation distances, in steps of a quarter.
  source: wehrens-1993
  section: General results
  examples: [{given: {design.type: rows, design.points: 20}, fires: true}]

# The size.

- id: mapping-size-is-limited
  if:
    design.approach: model-based
    any:
      - {design.points: {stated: true}}
      - {constraints.time: {stated: true}}
      - {constraints.sd: {stated: true}}
      - {constraints.relative_sd: {stated: true}}
      - {constraints.relative_variance: {stated: true}}
      - {constraints.budget: {known: true}}
      - all: [{mapping.method: kriging}, {constraints.kriging_sd: {known: true}}]
  then: {mapping.sized: true}
  because: A budget, a precision or a number of analyses fixes the size of the survey. Sondage accepts a time too.
  source: wehrens-1993
  section: Module 4

- id: usual-relative-variance
  if: {mapping.method: autocorrelation, mapping.sized: {known: false}}
  assume: {constraints.relative_variance: {threshold: usual_relative_variance}}
  because: No budget or precision was given, so Sondage takes the precision that the Ketelmeer study uses as an example.
  source: wehrens-1993
  section: Ketelmeer strategy
  examples: [{given: {mapping.method: autocorrelation}, fires: true}]

- id: usual-chance-of-a-hit
  if: {mapping.method: search, mapping.sized: {known: false}}
  assume: {aim.hot_spot.probability: {threshold: usual_hit_probability}}
  because: No budget or chance was given, so the patch may be missed one time in twenty.
  source: sondage
  examples: [{given: {mapping.method: search}, fires: true}]

- id: strata-need-more-than-a-first-map
  priority: 1
  if:
    design.approach: model-based
    mapping.sized: {known: false}
    any:
      - {mapping.method: distance, constraints.least_points: {above: points_for_a_first_map}}
      - {mapping.method: kriging, constraints.least_points: {above: starting_points}}
  assume: {constraints.points: {fact: constraints.least_points}}
  because: No budget or precision was given, so the plan has the points that its strata must have.
  source: sondage
  examples: [{given: {design.approach: model-based, mapping.method: kriging, constraints.least_points: 80}}]

- id: enough-for-a-variogram
  if:
    mapping.method: [distance, learning]
    mapping.sized: {known: false}
    mapping.in_rows: {known: false}
  assume: {constraints.points: {threshold: points_for_a_first_map}}
  because: A variogram takes at least a hundred points or so. No budget was given, so Sondage makes that the size of the survey.
  source: wehrens-1993
  section: Module 3
  examples: [{given: {mapping.method: distance}, fires: true}]

- id: first-map-to-react-to
  if: {mapping.method: kriging, mapping.sized: {known: false}}
  assume: {constraints.points: {threshold: starting_points}}
  because: No budget or precision was given, so this is a first plan to react to. Give either to have the size worked out.
  source: sondage
  examples: [{given: {mapping.method: kriging}, fires: true}]

- id: map-precision-least-cost
  if:
    design.points: {stated: false}
    any:
      - {constraints.kriging_sd: {stated: true}}
      - {constraints.relative_variance: {stated: true}}
      - {aim.hot_spot.probability: {stated: true}}
  then: {constraints.minimise: cost}
  because: A precision is required, so the smallest design that reaches it is sought.
  source: wehrens-1993
  section: Setting up sampling strategies

- id: rough-size-of-a-map
  if: {design.approach: model-based}
  then: {run: size-mapping}
  because: A first count shows which designs are worth comparing.
  source: sondage
