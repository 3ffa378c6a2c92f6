thresholds:
  samples_to_choose_a_model:
    value: 30
    unit: samples
    source: sondage
    because: With fewer, one or two samples decide which model predicts the others best.
  samples_for_a_drift:
    value: 15
    unit: samples
    source: sondage
    because: A subarea has its own slopes and its own sill, and with fewer samples neither can be checked.
  samples_for_a_drift_term:
    value: 6
    unit: samples
    source: sondage
    because: Each slope, and each class after the first, is estimated from the samples. With fewer for each, its error eats the gain.
  samples_for_anisotropy:
    value: 60
    unit: samples
    source: sondage
    because: A direction and a ratio are two more figures, which fewer samples hardly ever show.
  model_by_chance:
    value: 5%
    unit: fraction
    source: sondage
    because: The chance that any of the covariates which are tried, or a direction, passes for helpful when it is not.
  gain_of_a_step:
    value: 1%
    unit: fraction
    source: sondage
    because: A covariate or a direction must also lower the error with which each sample is predicted from the others.
  gain_of_a_model:
    value: 3%
    unit: fraction
    source: sondage
    because: A model that was fitted to the samples has a head start in predicting them, so a smaller gain may be none.
  predicted_below_zero:
    value: 3%
    unit: fraction
    source: sondage
    because: A map shows a negative prediction as zero. If that adds more to its mean, the straight line does not fit.
  much_beyond_the_samples:
    value: 5%
    unit: fraction
    source: sondage
    because: The extremes of a covariate always lie beyond those of the samples; by chance, about two parts in as many as there are samples.
  odd_class_by_chance:
    value: 1%
    unit: fraction
    source: sondage
    because: One or two samples give a class no level of its own. If they differ more than this chance explains, nor does the level of the rest hold there.
  unknown_ground_at_worst:
    value: 10
    source: sondage
    because: A class without samples can hold any amount. A pass must survive its holding so many times the limit, so that only a sliver or a wide margin lets it stand.
  highest_guess_for_a_map:
    value: 0.95
    source: sondage
    because: A covariate is of a cell and a sample of one spot, so some of the variation is always left.
  least_gain_of_a_drift:
    value: 2%
    unit: fraction
    source: sondage
    because: A plan leans on covariates only for a gain, in points or in error, that is more than two layouts differ by.
  most_gain_of_annealing:
    value: 7%
    unit: fraction
    source: sondage
    because: Annealing takes long, and lowers the usual error of evenly spread points by a few percent. Covariates that gain more make it needless.
