# When the results that came back can carry the correction by covariates that the plan laid down.
thresholds:
  results_for_a_slope:
    value: 5
    unit: points
    source: sondage
    because: With fewer results for each slope, fitting it adds a quarter or more to the variance, and its error is ill known.
  results_for_an_own_slope:
    value: 15
    unit: points
    source: sondage
    because: Strata may follow a covariate differently. With so many results for each slope, their own add under 8% to the variance.
  results_for_a_class:
    value: 3
    unit: points
    source: sondage
    because: One or two results set the level of their class by themselves, and leave nothing to show its error.
  most_dropped_for_regression:
    value: 25%
    source: sondage
    because: >-
      The covariates of the ground that is left are known only from the points that dropped out. At this share their
      error takes nearly half of what the correction gains.
  varied_for_a_slope:
    value: 15%
    source: sondage
    because: Twenty points drawn by lot miss a smaller part of the area about once in twenty times, or more often.
  points_due_to_a_class:
    value: 5
    unit: points
    source: sondage
    because: >-
      A class that gets fewer points on average often has too few results for a level. To correct the mean only when it
      has many would bias it.
  chance_of_other_slopes:
    value: 1%
    source: sondage
    because: Strata that do follow the covariates alike should seldom be parted, since few results then fit each slope.
