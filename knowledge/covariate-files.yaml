thresholds:
  least_covariate_cover:
    value: 25%
    unit: fraction
    source: sondage
    because: A covariate helps only where it is known, so below this cover its gain is too small to plan on.
  told_covariate_gap:
    value: 2%
    unit: fraction
    source: sondage
    because: Smaller gaps are the ragged edge of any raster, and cost no precision worth a warning.
  small_covariate_gap:
    value: 3
    unit: cells
    source: sondage
    because: This near, the nearest value is a better guess than the mean. Further off it would only add noise.
  most_likely_classes:
    value: 50
    unit: classes
    source: sondage
    because: Up to so many whole numbers may still be the legend of a map, so the user is told that they are read as amounts.
  most_guessed_classes:
    value: 12
    unit: classes
    source: sondage
    because: >-
      So few whole numbers are mostly the codes of a legend. If they are amounts after all, classes still follow them,
      whereas codes taken for amounts predict nothing.
  least_sensor_points:
    value: 100
    unit: points
    source: sondage
    because: Between fewer scattered points a covariate is itself a guess, and predicts worse than it seems to at those points.
  sensor_reach:
    value: 6
    source: sondage
    because: >-
      A quarter of the ground among evenly spread readings lies within 0.3 of their spacing from one, and among tracks
      within an eighth. Six times that reaches all ground between them, and little beyond.
  gap_to_a_usual_code:
    value: 0.25
    source: sondage
    because: A repeated 9999, 65535 or the like is no measurement if this share of the range of all other values lies empty before it.
