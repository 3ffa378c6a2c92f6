# The test against a limit. The skew_ figures were tuned on public data, so that wrong passes stay under the stated
# risk with the least margin; docs/methods/verdicts.md has the method and what it achieves.
thresholds:
  skew_base:
    value: 0.58
    source: sondage
    because: Even metals with a modest spread have rare high values, which need half as much again as Student's margin.
  skew_growth:
    value: 0.3
    source: sondage
    because: The more the results vary, the more skewed the ground tends to be.
  skew_full_from:
    value: 25%
    source: sondage
    because: Results that vary less than this mostly come from ground that is hardly skewed.
  skew_level_from:
    value: 110%
    source: sondage
    because: A sample that varies more than this has found the high values, and its standard error holds them.
  skew_fades_from:
    value: 25
    unit: points
    source: sondage
    because: The skewness of a mean falls with the root of the number of cores, once they are not very few.
  skew_mixture:
    value: 40
    unit: points
    source: sondage
    because: A mixture of this many cores, as is usual for a field, has a sixth of the skewness of one core.
  most_missing:
    value: 20%
    source: sondage
    because: Samples are often lost where the ground is odd. With more of the area unseen, the rest cannot speak for it.
  duplicates_by_chance:
    value: 4.55%
    source: brus-spatjens-1997
    section: 2.4.3
    because: Duplicates may differ by twice the standard deviation of their difference; beyond that a third is made.
  duplicates_apart:
    value: 2
    unit: ratio
    source: sondage
    because: Whatever the laboratory's error, one of two determinations that differ so much is likely to be wrong.
  usual_power:
    value: 90%
    source: sondage
    because: A survey that is meant to show a pass should rarely have to be done again.
  ample_power:
    value: 99%
    source: sondage
    because: To be surer than this of a pass buys nothing, as the expected level is itself a guess.
  much_cheaper:
    value: 50%
    source: sondage
    because: A plan for this share of the cost or less is worth a second thought about the budget.
  doubtful_sd:
    value: 1.25
    unit: ratio
    source: sondage
    because: An error that is this much larger takes half as many samples again to make up for.
  most_points_for_a_test:
    value: 5000
    unit: points
    source: sondage
    because: A larger survey hangs on a difference from the limit that is far smaller than the doubt in the expected level.
  least_gap_to_a_limit:
    value: 10%
    unit: fraction
    source: sondage
    because: Of several substances under one budget, one that is expected right at its limit would otherwise take all of it.
