thresholds:
  usual_relative_variance:
    value: 0.1
    unit: fraction
    source: wehrens-1993
    section: Ketelmeer strategy
    because: The precision that the Ketelmeer study takes as an example. To make it the default is Sondage's own choice.
  points_for_a_first_map:
    value: 100
    unit: points
    source: wehrens-1993
    section: Module 3
    because: A variogram takes about this many points.
  usual_hit_probability:
    value: 0.95
    unit: fraction
    source: sondage
    because: The usual one chance in twenty of being wrong.
  close_pair_share:
    value: 0.1
    unit: fraction
    source: brus-2022
    section: A single sample for both semivariogram estimation and prediction
    because: About a tenth of the points at short distances lets the same samples give the variogram.
  pair_share_of_spacing:
    value: 0.1
    unit: fraction
    source: sondage
    because: Close pairs lie this share of the mean spacing apart, which is near enough to show the nugget.
  most_points_to_anneal:
    value: 200
    unit: points
    source: sondage
    because: With more points annealing takes long, and gains little.
  row_length:
    value: 4
    unit: correlation distances
    source: wehrens-1993
    section: General results
    because: A row that is to show the correlation distance runs over four times its expected value.
  row_step:
    value: 0.25
    unit: correlation distances
    source: wehrens-1993
    section: Ketelmeer strategy, General results
    because: At least three lags must lie within the correlation distance.
  narrowest_for_two_rows:
    value: 2
    unit: correlation distances
    source: sondage
    because: In a narrower area less than half of a cross row would fit.
  nested_stages:
    value: 4
    unit: distances
    source: sondage
    because: With the spacing of the stations, four distances span two orders of magnitude.
  nested_ratio:
    value: 3
    unit: ratio
    source: sondage
    because: Each distance is this many times the next, so that the stages tell of different scales.
  accepted_wrong_class:
    value: 0.1
    unit: fraction
    source: sondage
    because: Along the borders between classes some doubt always stays, so points are added only while more of the map would be wrong.
  least_gain_in_class:
    value: 0.001
    unit: fraction
    source: sondage
    because: A further point is worth its price if it puts this share of the area in its right class.
  most_points_for_doubt:
    value: 0.25
    unit: fraction
    source: sondage
    because: Of a given number of points or a budget, the rest keeps the area evenly covered.
  pairs_for_a_guide:
    value: 30
    unit: samples
    source: sondage
    because: With fewer samples that have both compounds, the error of the slope between them is no longer negligible.
  least_dear_samples:
    value: 2
    unit: samples
    source: sondage
    because: Each subarea with a guide keeps some new samples with both compounds, to show whether they still go together.
  least_gain_of_a_guide:
    value: 0.05
    unit: fraction
    source: sondage
    because: A smaller gain is not worth two kinds of analysis and one more assumption.
  gap_in_spacings:
    value: 2
    unit: ratio
    source: sondage
    because: Samples that lie at random all over an area hardly ever leave an empty circle with a radius of this many times their even spacing.
  points_for_unsampled_ground:
    value: 10
    unit: points
    source: sondage
    because: A gap between the earlier samples gets its share of so many new points, enough to show whether it lies at another level.
  shift_by_chance:
    value: 1%
    source: sondage
    because: Two batches of samples differ in level if chance would part them so far less often than this. A false alarm costs a verdict or a guide.
  earlier_samples_apart:
    value: 100
    unit: ratio
    source: sondage
    because: Results whose median is this many times that of the earlier samples, or as far below it, are likely in another unit. Kriged together, they describe neither.
  odd_guide_score:
    value: 5
    unit: standard deviations
    source: sondage
    because: A guide that lies this far from what the other samples predict is a slip, or ground that its relation does not cover.
  guide_strays:
    value: 2
    unit: ratio
    source: sondage
    because: Results that lie this many times as far from the earlier relation show that it has changed, or that a unit has.
