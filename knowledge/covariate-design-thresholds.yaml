thresholds:
  samples_to_learn_from:
    value: 20
    unit: points
    source: sondage
    because: With fewer earlier samples, even a correlation of 0.5 can hardly be told from none.
  samples_for_the_rest:
    value: 60
    unit: points
    source: sondage
    because: With fewer, a variogram of the residuals is less sure than one that is derived from the values' own.
  samples_for_a_term:
    value: 10
    unit: points
    source: sondage
    because: With fewer samples for each coefficient, a regression follows their accidents.
  least_covariate_gain:
    value: 0.02
    unit: fraction
    source: sondage
    because: Fitting one more coefficient to the results of an ordinary survey costs about this share of the variance.
  least_explained:
    value: 0.05
    unit: fraction
    source: sondage
    because: Less would lower the error by under 3%, which is within the error of the prediction.
  most_explained:
    value: 0.95
    unit: fraction
    source: sondage
    because: A core differs from the cell of a map around it, so no covariate is counted on for more.
  covariate_chance:
    value: 0.01
    unit: fraction
    source: sondage
    because: A relation is believed only if unrelated values would show it less often than this.
  explained_to_lead:
    value: 0.35
    unit: fraction
    source: sondage
    because: Spreading points over the land often saves about this share of the variance, and strata from covariates give that up.
  gain_for_an_approximation:
    value: 0.03
    unit: fraction
    source: sondage
    because: A design with covariates whose error can only be approximated must be this much better than one that shows it exactly.
  gain_on_a_guess:
    value: 0.15
    unit: fraction
    source: sondage
    because: Points that are placed by a covariate that proves useless lose up to a quarter of the precision; a regression loses hardly any.
  uneven_level:
    value: 0.6
    source: sondage
    because: Where the predicted level varies by this share of its mean, the high values carry the error, and more points among them gain most.
  guessed_power:
    value: 0.83
    source: sondage
    because: >-
      The variance is taken to grow with this power of the level, as Brus & Spätjens (1997) found between fields for
      phosphate. To carry that over to other variables is Sondage's own judgement.
  guessed_reach:
    value: 2
    source: sondage
    because: On a guess, an expected level counts for at most twice the mean and at least half, so a wrong guess costs little.
  learned_reach:
    value: 4
    source: sondage
    because: A straight line says little about levels beyond four times the mean, or under a quarter of it.
  most_power:
    value: 2
    source: sondage
    because: At this power the standard deviation is in proportion to the level, as for lognormal values.
  covariate_fence:
    value: 3
    source: sondage
    because: >-
      At most a tenth of the area can lie so many standard deviations to one side of the mean. A sample of 20 to 40
      often misses what is rarer than that.
  far_values_shift:
    value: 0.02
    source: sondage
    because: Far values that move a covariate's mean by less of its standard deviation stay within the error of any ordinary survey.
  far_values_widening:
    value: 10%
    source: sondage
    because: Far values that add more to a covariate's standard deviation would decide its zones and its predicted gain.
  slack_in_guesses:
    value: 0.05
    source: sondage
    because: Guesses are rough. With this much noise in each covariate, two copies of one layer may be given 0.6 and 0.8.
  reach_of_a_relation:
    value: 1.25
    source: sondage
    because: Of samples at random, one lies within so many times their even spacing of 99% of the area, edges apart.
  samples_that_speak_for_all:
    value: 100
    unit: points
    source: sondage
    because: A relation carries over the gaps between so many evenly spread samples, so more samples need lie no closer.
  nearly_all_spoken_for:
    value: 90%
    source: sondage
    because: Samples at random leave up to a tenth of the area, at its edges, further off than they are taken to reach.
