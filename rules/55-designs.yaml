# Which probability designs are compared. Suggestions come in order of preference, which settles near ties.

- id: compact-strata-on-land
  if: {design.approach: design-based, frame.kind: [field, region, lake]}
  then: {suggest: {design.type: compact-strata}}
  because: Dividing the area into compact parts of equal size spreads the points evenly, which is more precise at no extra cost.
  source: brus-spatjens-1997
  section: 2.1, 3.3

- id: stages-on-water-courses
  if: {design.approach: design-based, frame.kind: network}
  then: {suggest: {design.type: [three-stage, two-stage]}}
  because: Drawing water courses first, and then places in them, keeps down the time spent travelling and launching the boat.
  source: brus-jansen-1998
  section: 3.4, 4.2

- id: use-the-strata
  if: {design.approach: design-based, site.strata: {at_least: 2}}
  then: {suggest: {design.type: stratified-random}}
  because: Sampling each stratum separately takes the differences between strata out of the error.
  source: brus-jansen-1998
  section: 2.3.1

- id: simple-random-as-yardstick
  if: {design.approach: design-based}
  then: {suggest: {design.type: simple-random}}
  because: The study of fields measures the gain of its design against simple random sampling. Sondage makes that the yardstick for every design.
  source: brus-spatjens-1997
  section: 3.3

- id: spread-over-the-map
  if: {design.approach: design-based, site.mapped: true}
  then: {suggest: {design.type: balanced}}
  because: >-
    A spatially balanced sample spreads a fixed number of points evenly. Sondage tries it on any shape, though for
    land Brus (2022) prefers simpler designs.
  source: brus-2022
  section: Well-spread sampling

- id: grid-over-the-map
  if: {design.approach: design-based, site.mapped: true, frame.kind: [field, region, lake]}
  then: {suggest: {design.type: systematic}}
  because: A grid with a random start also spreads the points well.
  source: brus-spatjens-1997
  section: 2.1

- id: group-points-on-land
  if: {design.approach: design-based, site.mapped: true, frame.kind: [region, lake]}
  then: {suggest: {design.type: [cluster, two-stage]}}
  because: Points in transects or blocks save travel.
  source: brus-2022
  section: Cluster random sampling, Two-stage cluster random sampling

- id: components-describe-stages
  if: {design.approach: design-based, prior.source: components}
  then: {suggest: {design.type: [three-stage, two-stage]}}
  because: Variance components were given for the stages of a multi-stage design.
  source: brus-jansen-1998
  section: 4.1

- id: field-protocol-is-compact-strata
  if: {frame.kind: field, prior.source: {not: components}}
  then: {exclude: {design.type: [systematic, balanced, simple-random]}}
  because: >-
    For a field, compact strata of equal area are the published protocol. A random grid spreads as well, but its number
    of points is not known before the draw.
  source: brus-spatjens-1997
  section: 2.1

- id: repeats-show-the-error-poorly
  if: {constraints.estimable_variance: true, design.least_draws: {stated: false}}
  then: {exclude: {design.type: [systematic, balanced]}}
  because: >-
    A grid or a balanced sample shows its own error only between a few whole repeats, so the interval from its results
    would be far wider than that of points drawn in strata.
  source: sondage

- id: grid-has-no-fixed-count
  if: {constraints.points: {known: true}}
  then: {exclude: {design.type: [systematic, cluster]}}
  because: The number of points of a random grid or of transects is not known before the draw, and here it is fixed.
  source: brus-2022
  section: Systematic random sampling, Cluster random sampling

- id: grouping-needs-a-variogram
  if: {prior.structured: false}
  then: {exclude: {design.type: [cluster, two-stage, three-stage]}}
  because: Points close together partly repeat each other. Without a variogram that loss cannot be predicted.
  source: sondage

- id: grouping-needs-dear-travel
  if: {frame.kind: [field, region, lake], prior.source: {not: components}, pricing.travel_share: {below: dear_travel}}
  then: {exclude: {design.type: [cluster, two-stage, three-stage]}}
  because: >-
    Grouping the points loses precision and saves travel. That it pays only where reaching them is a large part of the
    cost is Sondage's own judgement.
  source: brus-2022
  section: Two-stage cluster random sampling

- id: domains-need-their-own-points
  if: {site.domains: {at_least: 2}}
  then: {exclude: {design.type: simple-random}}
  because: Left to chance, a small domain may get too few points for a result of its own.
  source: sondage
  examples: [{given: {site.domains: 2}, fires: true}]

- id: draw-by-attribute
  if: {frame.auxiliary: {stated: true}}
  then: {design.selection: auxiliary}
  because: An attribute was named in proportion to which primary units are to be drawn.
  source: brus-jansen-1998
  section: 3.4
  examples: [{given: {frame.auxiliary: depth}, fires: true}]

- id: draw-in-proportion-to-area
  if: {design.replacement: {stated: false}, design.selection: {stated: false}, frame.kind: network}
  then: {design.replacement: true, design.selection: size}
  because: >-
    The study of water courses draws them with replacement and in proportion to their area. Sondage follows it, as all
    points then count equally and the error is simple to estimate.
  source: brus-jansen-1998
  section: 3.4

- id: replacement-keeps-it-simple
  if: {design.replacement: {stated: [false]}, design.type: [two-stage, three-stage]}
  then: {warn: "No water course or block can be drawn twice in this plan. That gains little unless a large share of them is drawn, and makes the error harder to work out."}
  hint: Leave design.replacement out.
  because: With many units, hardly any is drawn twice.
  source: brus-jansen-1998
  section: 3.4
  examples: [{given: {design.replacement: false, design.type: two-stage}, fires: true}]

- id: spare-points
  if: {design.approach: design-based, site.mapped: true}
  assume: {design.reserves: 0.2}
  because: >-
    A point that turns out not to belong to the area is replaced by the next reserve. Their number is Sondage's own
    choice; it is rounded up, so each stratum has at least one.
  source: brus-jansen-1998
  section: 6

- id: choose-the-best
  if: {design.approach: design-based}
  then: {run: choose-design}
  because: Each candidate is given its best sizes under the same limits, and the best of them is taken.
  source: brus-jansen-1998
  section: 4.3, 7

- id: draw-the-points
  if: {design.approach: design-based, site.mapped: true}
  then: {run: draw-points}
  because: The points are drawn by lot, so that every place has a known chance and nobody chooses them.
  source: brus-spatjens-1997
  section: 2.1

- id: predict-precision-and-cost
  if: {design.approach: design-based}
  then: {run: predict}
  because: The sampling error follows from the variation and the design. The laboratory's error is independent of it, so their variances add. The cost is that of the hours and the analyses.
  source: brus-spatjens-1997
  section: 2.4, 2.5

- id: few-samples-are-tested-by-the-prediction
  if: {design.prediction_may_test: true, design.degrees_of_freedom: {below: few_degrees_of_freedom}}
  then: {design.test_error: prediction}
  because: >-
    Two or three composites show their own error so poorly that a test by it would be far weaker than that of one
    composite. So the test takes the predicted error, as in the field protocol, and the composites serve as a check.
  source: sondage
  examples: [{given: {design.prediction_may_test: true, design.degrees_of_freedom: 1}}]

- id: ask-the-laboratory-error
  if:
    design.compositing: {not: none}
    design.samples: {known: true}
    prior.scale: [absolute, relative]
    predicted.relative_sd: {known: true}
    analysis.duplicate_variance: {known: false}
    laboratory.sd: {stated: false}
    laboratory.variance: {stated: false}
    laboratory.method: {known: false}
  ask: laboratory.cv
  pipe: false
  because: Mixing leaves few analyses, so the error of each, with that of taking its test portion, may be the larger part.
  source: brus-spatjens-1997
  section: 2.4.3, 5
  examples: [{given: {design.compositing: across-strata, design.samples: 5, prior.scale: absolute, predicted.relative_sd: 0.1}}]

- id: work-out-the-intervals
  then: {run: predict-intervals}
  ask: false
  because: The interval that the results will give is wider than two standard deviations where they are few or skewed.
  source: sondage

- id: work-out-the-test
  if: {design.approach: design-based, aim.purpose: compliance}
  then: {run: predict-test}
  because: The margin between the limit and the critical value keeps the risk of a wrong pass at the accepted level.
  source: brus-spatjens-1997
  section: 1.4, 4.1

- id: see-what-would-do
  if: {constraints.budget: {known: true}, constraints.minimise: variance, predicted.power: {above: ample_power}, together.variables: {known: false}}
  then: {run: find-what-would-do}
  ask: false
  because: A pass is all but certain at the expected level, so a smaller survey may answer the question as well.
  source: sondage
  examples: [{given: {constraints.budget: 5000, constraints.minimise: variance, predicted.power: 1}}]

- id: weigh-other-budgets
  if: {design.approach: design-based}
  then: {run: assess-plan}
  because: The precision at other budgets, and with other parameters, shows how much hangs on the figures that were given.
  source: brus-2000
  section: Discussion
