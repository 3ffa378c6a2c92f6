libraries:
  # The assumptions that could change the advice, by their fact. Of those that a plan makes, the few of the highest
  # `weight` are named in the summary and on the first page. In `says`, {value} is the assumed value; `if_zero`
  # takes its place for a value of 0. One that `needs` a fact matters only if that is known.
  weighty_assumptions:
    of:
      type: record
      required: [fact, weight, says, because, source]
      fields:
        fact: {type: text, refers: facts}
        needs: {type: text, refers: facts}
        weight: {type: number}
        says: {type: text}
        if_zero: {type: text}
        as_percent: {type: boolean}
        because: {type: text}
        source: {type: text}
    entries:
      size:
        fact: constraints.points
        weight: 90
        says: a plan of {value} points, for want of a budget or a precision
        because: With either, the size follows from what you need.
        source: sondage
      precision-of-a-lake:
        fact: constraints.relative_variance
        weight: 90
        says: the usual precision for a lake, for want of a budget or a precision
        because: Another precision takes another number of points.
        source: sondage
      chance-of-a-hit:
        fact: aim.hot_spot.probability
        weight: 90
        says: a {value} chance of finding the patch
        as_percent: true
        because: A higher chance takes a closer grid.
        source: sondage
      area:
        fact: frame.area
        weight: 85
        says: an area of {value}, that which the earlier samples enclose
        because: The travel, the precision and any total change with the area.
        source: sondage
      variation:
        fact: prior.variogram
        weight: 80
        says: that the ground varies like that of other fields
        because: If it is patchier, the same precision takes more cores.
        source: sondage
      level:
        fact: prior.mean
        weight: 75
        says: a level of about {value}
        because: At another level the precision differs, and so does any chance of passing.
        source: sondage
      share:
        fact: prior.fraction
        weight: 75
        says: that {value} of the area is above the limit
        as_percent: true
        because: A share far from one half is estimated more closely.
        source: sondage
      shape-of-the-patch:
        fact: aim.hot_spot.width
        weight: 75
        says: a round patch, {value} across
        because: A narrower one is missed more often, and takes a closer grid.
        source: sondage
      earlier-samples:
        fact: prior.reuse
        weight: 70
        says: that the earlier samples still hold
        because: If the ground has changed since, more new points are needed.
        source: sondage
      price-of-an-analysis:
        fact: costs.analysis
        weight: 65
        says: '{value} for an analysis'
        because: Another price changes the cost, and how many cores are mixed.
        source: sondage
      depth:
        fact: design.core_depth
        weight: 60
        says: cores {value} deep
        because: A result for another depth cannot be held against your limit or protocol.
        source: sondage
      laboratory-error:
        fact: laboratory.sd
        weight: 55
        says: a laboratory error of {value} in one determination
        if_zero: that the laboratory makes no error
        because: The more it errs, the less precise the result, and the more a further analysis is worth.
        source: sondage
      relative-laboratory-error:
        fact: laboratory.cv
        weight: 55
        says: a laboratory error of {value} in one determination
        as_percent: true
        because: The more it errs, the less precise the result, and the more a further analysis is worth.
        source: sondage
      risk:
        fact: aim.significance
        needs: aim.threshold
        weight: 50
        says: a {value} risk of a wrong pass
        as_percent: true
        because: A smaller risk takes more samples, or a wider margin from the limit.
        source: sondage
      side:
        fact: aim.direction
        needs: aim.threshold
        weight: 45
        says: that the result must lie {value} the limit
        because: For the other side, the test and the chance of passing turn round.
        source: sondage
      quantity:
        fact: aim.quantity
        weight: 40
        says: that the {value} is wanted
        because: A share of the area or a percentile cannot be had from mixed samples.
        source: sondage
      percentile:
        fact: aim.percentile
        weight: 40
        says: that percentile {value} is wanted
        because: One nearer to either end takes more samples.
        source: sondage
      equal-domains:
        fact: constraints.equal_domains
        weight: 35
        says: that each domain is to be equally precise
        because: If only the whole counts, fewer points may do.
        source: sondage
      shelter:
        fact: lake.sheltered_fetch
        weight: 25
        says: sheltered water up to {value} behind the shore
        because: Another width moves the borders of the subareas.
        source: sondage

  # Words that a client cannot be expected to know, each with its term in the glossary. One that stands on the first
  # page of a report is explained there.
  hard_words:
    of: {type: text}
    entries:
      autocorrelation: autocorrelation
      correlation distance: correlation distance
      covariate: covariate
      critical value: critical value
      degree of freedom: degrees of freedom
      degrees of freedom: degrees of freedom
      domain: domain
      Kaplan-Meier: Kaplan-Meier
      kriged: kriging
      kriging: kriging
      likelihood: likelihood
      model mean: model mean
      nugget: nugget
      percentile: percentile
      primary unit: primary unit
      regression: regression
      relative variance: relative variance
      sill: sill
      skewed: skewness
      skewness: skewness
      standard deviation: standard deviation
      standard error: standard error
      strata: strata
      stratum: strata
      transect: transect
      unbiased: unbiased
      variance: variance
      variogram: variogram
