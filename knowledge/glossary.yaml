glossary:
  autocorrelation: The likeness of values at places that lie close together.
  coefficient of variation: The standard deviation of single samples, as a share of their mean.
  compact strata: Parts of equal area, each as round as can be. A point drawn in each spreads the sample evenly.
  composite: A sample that is mixed from several cores and analysed once. It gives their mean, and hides their spread.
  core: The soil or sediment that is taken at one point.
  correlation distance: The distance at which the correlation between two samples has fallen to 0.37.
  covariate: Something that is already mapped over the whole area, such as height or soil type, and that goes together with what is measured.
  critical value: The result that must be beaten to pass a test. It lies a safety margin away from the limit.
  degrees of freedom: The number of independent differences from which an error is worked out. With few, the error is itself unsure and the interval wider.
  design-based: The points are drawn by lot, and the result and its error follow from that draw, whatever the pattern in the ground.
  determination: One measurement of a sample in the laboratory. Repeating it lessens the laboratory's error, not that of the sampling.
  domain: A part of the area that needs a result of its own.
  frame: The map of all places that can be drawn. The result holds for these and no others.
  hot spot: A patch with far higher values than the ground around it.
  Kaplan-Meier: A way to count results under the detection limit, by taking each to be like the measured results under its limit.
  kriging: Predicting the value at a place from the samples around it, with more weight for those that are likely to be alike.
  likelihood: How well a model accounts for the measurements. The model with the highest is taken.
  model mean: The mean of the process that is thought to have formed the area. Even a complete survey leaves it uncertain.
  model-based: The points are placed on purpose, and the result and its error rest on a model of the variation.
  nugget: The variation that is left between samples taken side by side.
  percentile: The value that a given share of the area stays under. The 50th is the median.
  power: The chance of passing a test, at a given true level.
  precision: How close the result is likely to lie to the truth. The truth lies within two standard deviations of it, 19 times in 20.
  primary unit: What is drawn first in a design with stages, such as a water course or a block of land.
  range: The distance parameter of a variogram. Beyond the range of a spherical one, samples are no more alike than any two.
  regression: A straight-line relation between the results and the covariates, fitted to the samples.
  relative variance: The variance of the error of a mean, as a share of the variance between single samples.
  replacement: Drawing with replacement lets a unit come up more than once. Each time it gets points of its own.
  reserve: A spare point, for one that turns out not to belong to the area. Reserves are used in the order of their draw.
  secondary unit: What is drawn within a primary unit, such as a transect across a water course.
  seed: The number that fixes the draw. The same case and seed give the same points.
  significance: The accepted risk that a test is passed although the limit is not met.
  sill: The level at which a variogram flattens; the variance between samples that lie far apart.
  skewness: How lopsided the values are. It is above 0 where a few lie far above the rest.
  spatial mean: The mean of all places in the area as it is. A complete survey would give it exactly.
  standard deviation: The typical size of a difference from the mean, or of the error of a result.
  standard error: The typical size of the error of an estimate, as the samples show it.
  strata: Parts of the area that are sampled separately, such as soil types. One such part is a stratum.
  transect: A row of points; in a water course, a line from bank to bank.
  unbiased: Right on average, if the survey were repeated many times.
  variance: A measure of spread, the square of the typical difference from the mean. The variances of independent errors add up.
  variance components: The parts of the variation that lie between primary units, between secondary units, and between points.
  variogram: How much two samples differ on average, by the distance between them. It predicts the precision of a design.
