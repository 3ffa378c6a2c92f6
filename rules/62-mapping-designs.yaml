# Which model-based designs are compared, and what to know of the result. Suggestions come in order of preference.

- id: grid-for-a-patch
  if: {mapping.method: search}
  then: {suggest: {design.type: hot-spot}}
  assume: {design.pattern: triangular}
  because: A regular grid leaves the smallest gaps for a patch to hide in, and triangles leave smaller ones than squares.
  source: sondage

- id: rows-to-learn-a-distance
  if: {mapping.in_rows: true}
  then: {suggest: {design.type: rows}}
  because: Two crossing rows of close points, or one in a narrow area, show the correlation distance with few samples.
  source: wehrens-1993
  section: General results

- id: nested-to-learn-a-variogram
  if:
    mapping.method: learning
    any: [{mapping.sized: true}, {constraints.points: {known: true}}]
  then: {suggest: {design.type: nested}}
  because: >-
    A nested design gives about as many pairs of points at each distance. Its steps, which shrink from stage to stage
    to suit any scale of variation, are Sondage's own.
  source: wehrens-1993
  section: Module 4
  examples: [{given: {mapping.method: learning, mapping.sized: true}, fires: true}]

- id: grid-from-the-correlation-distance
  if: {mapping.method: autocorrelation}
  then: {suggest: {design.type: grid}}
  because: Each subarea gets its own grid, spaced by its size and its correlation distance. Where earlier samples count, Sondage fills their gaps instead.
  source: wehrens-1993
  section: Ketelmeer strategy

- id: grid-for-a-kriging-limit
  if: {mapping.method: kriging, constraints.kriging_sd: {known: true}}
  then: {suggest: {design.type: grid}}
  assume: {design.criterion: maximum}
  because: With a known variogram, a regular grid gives the best map. That the limit holds for the worst place on it is Sondage's own choice.
  source: wehrens-1993
  section: Module 4

- id: cover-the-area
  if:
    any:
      - {mapping.method: distance}
      - all: [{mapping.method: kriging}, {constraints.kriging_sd: {known: false}}]
  then: {suggest: {design.type: coverage}}
  because: >-
    Points that leave no place far from a sample, old or new, cover the area evenly, and give nearly the best map in
    an example of Brus (2022). Sondage takes that to hold whatever the variogram.
  source: brus-2022
  section: Spatial infill sampling, Optimising the sampling pattern for ordinary kriging

- id: anneal-with-a-variogram
  if: {mapping.method: kriging}
  then: {suggest: {design.type: annealed}}
  because: >-
    With a variogram the points can be moved until the kriging error is least. Sondage expects most gain at edges and
    among earlier samples.
  source: brus-2022
  section: Spatial simulated annealing

- id: grid-as-yardstick
  if: {mapping.method: kriging}
  then: {suggest: {design.type: grid}}
  because: A grid is the easiest to set out.
  source: sondage

- id: too-many-to-anneal
  if: {mapping.method: kriging, design.rough_points: {above: most_points_to_anneal}}
  then: {exclude: {design.type: annealed}}
  because: Annealing gains little over an even spread. That it takes too long with so many points is Sondage's own judgement.
  source: brus-2022
  section: Optimising the sampling pattern for ordinary kriging
  examples: [{given: {mapping.method: kriging, design.rough_points: 400}, fires: true}]

- id: subareas-keep-their-grids
  if: {mapping.method: kriging, frame.kind: lake, site.strata: {at_least: 3}, constraints.kriging_sd: {known: true}}
  then: {exclude: {design.type: annealed}}
  because: >-
    Seeking the best place for each point in every subarea takes a minute or more. It often saves points, so it is worth
    a try where they are dear.
  hint: Set design.type to annealed.
  source: sondage
  examples: [{given: {mapping.method: kriging, frame.kind: lake, site.strata: 5, constraints.kriging_sd: 1}, fires: true}]

- id: no-grid-on-water-courses
  if: {design.approach: model-based, frame.kind: network}
  then:
    exclude: {design.type: [grid, rows]}
    suggest: {design.type: coverage}
    warn: The points are spread over the water by straight distances, not by those along the courses.
  because: Hardly any point of a regular pattern falls in a narrow water course.
  source: sondage
  examples: [{given: {design.approach: model-based, frame.kind: network}, fires: true}]

- id: no-pattern-on-water-courses
  if:
    frame.kind: network
    any: [{mapping.method: search}, {design.type: {stated: [grid, rows]}}, {all: [{mapping.method: {known: true}}, {site.mapped: false}]}]
  then: {stop: "On water courses a model-based design needs a map, and must be coverage, annealed or nested."}
  because: Hardly any point of a regular pattern falls in a narrow water course.
  source: sondage
  examples: [{given: {frame.kind: network, mapping.method: search}, fires: true}]

- id: pairs-for-the-variogram
  if:
    any:
      - {mapping.method: distance}
      - all: [{mapping.method: kriging}, {analysis.weak: true}, {prior.variogram: {stated: false}}]
      - all: [{mapping.method: kriging}, {aim.purpose: variogram}]
    not: {design.type: {stated: grid}}
  assume: {design.close_pairs: {threshold: close_pair_share}}
  because: The variogram must come from these samples too, and evenly spread points say nothing of short distances.
  source: brus-2022
  section: A single sample for both semivariogram estimation and prediction

- id: grid-has-no-pairs
  if: {design.approach: model-based, design.close_pairs: {above: 0}}
  then: {exclude: {design.type: grid}}
  because: A grid has no close pairs, so it cannot show the variogram at short distances.
  source: sondage

- id: place-the-points
  if: {design.approach: model-based}
  then: {run: place-points}
  because: Each candidate is laid out under the same limits, and the best of them is taken.
  source: sondage

- id: work-out-the-kriged-test
  if: {design.approach: model-based, aim.purpose: compliance}
  then: {run: predict-test}
  because: The margin between the limit and the critical value keeps the risk of a wrong pass at the accepted level, if the model holds.
  source: sondage
  examples: [{given: {design.approach: model-based, aim.purpose: compliance}, fires: true}]

- id: model-mean-needs-a-variogram
  if: {mapping.method: autocorrelation, aim.mean: {stated: model}}
  then: {warn: "The precision is that of the mean of this area. The mean of the process behind it is less certain; give a variogram to have its precision predicted."}
  because: The model mean and the spatial mean are different targets, with different variances.
  source: de-gruijter
  section: Doelgrootheden
  examples: [{given: {mapping.method: autocorrelation, aim.mean: model}, fires: true}]

- id: skewed-mean-is-roughly-predicted
  if: {design.model.transform: log, predicted.sd: {known: true}}
  then: {warn: "The precision of the mean holds for skewed values at the level now expected. If the new samples turn out higher, its error grows in proportion."}
  because: The error of a skewed variable grows with its level.
  source: sondage
  examples: [{given: {design.model: {transform: log}, predicted.sd: 2}, fires: true}]

# Two phases, where the prior is too weak to trust.

- id: weak-prior-two-phases
  if:
    any:
      - {mapping.method: distance}
      - all: [{mapping.method: autocorrelation}, {mapping.borrowed: true}]
      - mapping.method: autocorrelation
        any:
          - {analysis.fewest_lags: {below: lags_for_a_correlation_distance}}
          - {analysis.least_share: {below: sure_correlation_distance}}
        prior.correlation_distance: {stated: false}
      - all:
          - {mapping.method: [kriging, autocorrelation]}
          - {analysis.weak: true}
          - {prior.variogram: {stated: false}}
          - {prior.correlation_distance: {stated: false}}
  then: {design.phases: 2}
  because: >-
    Where the variation is poorly known, a first phase learns it, and the second is planned from its results. That it
    is known too poorly here is Sondage's own judgement.
  source: wehrens-1993
  section: Ketelmeer strategy

- id: size-the-first-phase
  if: {design.phases: 2, mapping.method: autocorrelation}
  then: {run: size-first-phase}
  because: Rows of close points show each subarea's own correlation distance.
  source: wehrens-1993
  section: General results

- id: rows-first
  if: {design.phases: 2, mapping.first_phase: {known: true}}
  then:
    warn: >-
      It is uncertain over what distance the ground is alike, so two phases are advised: first
      {mapping.first_phase.points} points in rows, then this plan again with their results.
  hint: >-
    Plan with design.type: rows, without a precision; then give the results as prior.data.
  because: >-
    Further samples should first make unreliable correlation distances surer (Sondage's own reason: a grid from a
    wrong one is too coarse, or dearer than needed).
  source: wehrens-1993
  section: Ketelmeer strategy

- id: variogram-first
  if: {design.phases: 2, mapping.method: [kriging, distance]}
  then:
    warn: >-
      It is not well known how the ground varies, so take this plan as the first of two phases. Plan again with its
      results, to fill in where the map is not yet precise enough.
  hint: Give them as prior.data.
  because: The precision of a map can only be promised from a variogram.
  source: wehrens-1993
  section: Module 4

- id: subarea-means-are-a-coarse-map
  if: {mapping.method: autocorrelation, aim.question: where}
  then:
    warn: >-
      This plan is sized for the mean of each subarea, not for detail within it. If you need that, say how precise each
      place must be.
  hint: Give constraints.kriging_sd with a variogram, or with prior.sd.
  because: A mean needs far fewer points than a map, on which places beyond the correlation distance from a point stay unknown.
  source: sondage
  examples: [{given: {mapping.method: autocorrelation, aim.question: where}, fires: true}]

- id: limit-above-the-variation
  if: {mapping.method: kriging, constraints.kriging_sd: {at_least: mapping.variable_sd}}
  then:
    warn: >-
      The error that is allowed, {constraints.kriging_sd}, is more than single samples differ from their mean
      ({mapping.variable_sd}), so hardly any points are needed. Check its unit; for transformed measurements it is on
      the log scale.
  hint: That is constraints.kriging_sd.
  because: Such a map would say no more than the mean does.
  source: sondage
  examples: [{given: {mapping.method: kriging, constraints.kriging_sd: 50, mapping.variable_sd: 0.8}, fires: true}]

- id: true-variance-above-the-limit
  for: stratum
  if:
    any:
      - {stratum.true_relative_variance: {above: stratum.relative_variance}}
      - {stratum.true_relative_variance: {above: constraints.relative_variance}, stratum.relative_variance: {known: false}}
  then:
    warn: >-
      The grid is precise enough lengthwise and crosswise, but not over the whole surface of {stratum.name}. Points that
      are spread evenly would meet the limit there too.
  hint: Set design.type to coverage.
  because: Equation 12 holds for a line, and a row of points says less about a strip than about its own line.
  source: sondage
  examples: [{given: {stratum.true_relative_variance: 0.14, constraints.relative_variance: 0.1}, fires: true}]
