facts:
  design.approach:
    type: choice
    label: approach
    choices:
      design-based: points are drawn by lot, and the result holds whatever the pattern in the ground
      model-based: points are placed on purpose, and the result rests on a model of the variation
  design.type:
    type: choice
    candidates: default
    label: design
    choices:
      simple-random: points drawn anywhere, independently
      stratified-random: points drawn in each stratum of the map
      compact-strata: points drawn in compact parts of equal area
      systematic: a grid with a random start
      cluster: randomly placed transects
      two-stage: water courses or blocks drawn first, then points in them
      three-stage: water courses or blocks drawn first, then transects or plots in them, then points
      balanced: random points that are spread evenly
      covariate-strata: points drawn in strata that are made from the covariates
      covariate-spread: random points that are spread evenly over both the area and the covariates
      grid: a centred grid
      coverage: points that fill the area evenly
      annealed: points placed where they make the map most precise
      nested: groups of points at shrinking distances
      rows: perpendicular rows of points
      hot-spot: a grid that finds a patch of a given size
      covariate-coverage: points that cover the area and the values of the covariates
  design.compositing:
    type: choice
    label: compositing
    choices:
      none: every core is analysed on its own
      secondary-unit: the cores of each transect or plot are mixed
      primary-unit: the cores of each draw are mixed
      across-strata: cores from all over the area are mixed
      within-strata: cores from all over one stratum of the map are mixed
  design.composites:
    type: integer
    at_least: 1
    at_most: 100000
    label: number of composites
    help: For compositing across strata; with compositing within strata, the number in each stratum.
  design.points:
    type: integer
    rivals: size
    at_least: 1
    at_most: 100000
    label: number of points
    question: How many points do you want?
    help: The plan gets just this many. For a least number, a rule for each stratum concludes stratum.least_points.
    example: "40"
    ask: false
  design.sampling_method:
    type: choice
    label: sampling method
    choices:
      auger: on foot with an auger, to the same depth at every point
      whole-layer: from a boat, a core through the whole layer of sediment
      top-layer: from a boat, the top layer of the bed only
      fixed-depth: from a boat, a core to the same depth under the bed at every point
  design.core_depth:
    type: quantity
    unit: m
    above: 0
    below: 5 m
    label: depth of the cores
    help: From the surface or the bed, with its unit. For a layer that starts or ends deeper, or for several, give aim.layers.
    example: 25 cm
  design.tool:
    type: text
    label: sampling tool
    help: As the field sheet is to name it.
    example: a gouge auger of 3 cm
  design.reach: {type: text, result: true, label: how deep the cores go where that is no fixed depth}
  design.measures_thickness: {type: boolean, result: true, label: the variable is a thickness}
  design.layer_count: {type: integer, result: true, label: number of layers, help: "To set it, give aim.layers."}
  design.samples_in_all: {type: integer, result: true, label: number of laboratory samples of all layers together}
  design.autocorrelation_helps: {type: boolean, result: true, label: the points lie close enough for kriging to gain}
  design.most_cores: {type: integer, at_least: 1, label: most cores in one composite across strata}
  design.least_draws:
    type: integer
    at_least: 1
    label: least number of independent draws in a stratum
  design.wanted_freedom:
    type: integer
    at_least: 0
    at_most: 20
    label: degrees of freedom sought from composites
    help: More composites than the least are made, up to this, where the limits allow and the interval gains by it.
  design.replacement: {type: boolean, label: a primary unit can be drawn more than once}
  design.selection:
    type: choice
    label: chance of a primary unit
    choices:
      size: in proportion to its area
      equal: the same for all
      auxiliary: in proportion to an attribute of the map
  design.pattern:
    type: choice
    label: pattern of a grid
    choices: {square: square, triangular: triangular}
  design.block_size: {type: length, label: side of the blocks that are primary units on land}
  design.secondary_size: {type: length, label: side of the secondary units on land}
  design.points_across:
    type: choice
    label: points across a water course
    choices:
      equal: the same number on every transect of a stratum
      by-width: in proportion to the width, with at least one on each transect and two on average
  design.loss_by_width: {type: quantity, unit: fraction, result: true, label: what points by width lose against equal numbers}
  design.loss_in: {type: text, result: true, label: what that loss is in}
  design.transect_spacing: {type: length, label: distance between the points of a transect}
  design.transect_azimuth: {type: quantity, unit: degrees, label: direction of transects, help: Clockwise from north.}
  design.reserves:
    type: number
    at_least: 0
    at_most: 5
    label: reserves for each main point
  design.search:
    type: choice
    label: search for the sizes
    choices:
      exact: the proven optimum under hard limits
      annealing: simulated annealing with a soft budget, which may overrun a little
  design.test_error:
    type: choice
    label: error by which a mean is tested
    choices:
      samples: the standard error that the results show
      prediction: the predicted standard deviation
  design.prediction_may_test: {type: boolean, result: true, label: few samples may be tested by the predicted error}
  design.points_to_pass: {type: integer, result: true, label: fewest points with which any result can pass}
  design.rough_points: {type: integer, result: true, label: rough number of points}
  design.neighbour_correlation: {type: number, result: true, label: correlation between neighbouring points}
  design.points_pair_up: {type: boolean, result: true, label: the fixed number of points gives pairs in every stratum}
  design.points_reach_two: {type: boolean, result: true, label: the fixed number of points gives two in every stratum}
  design.samples:
    type: integer
    result: true
    label: number of laboratory samples
    help: In one layer. To fix it, give design.composites; or design.points, where cores are not mixed.
  design.strata:
    type: table
    of: {type: any}
    result: true
    label: the design of each stratum
    holds: [area, points, samples, stage_sizes, sd, relative_sd, estimator, variance_components, domain, population,
            laboratory_variance, doubt_points, guide_only, laid_out_for,
            existing_points, correlation_distance, across_distance, pattern, spacing, row_spacing, azimuth, grid,
            line_variance, edge_points, close_pairs, pair_distance, distances, rows, full_rows, hit_probability, kriging_sd,
            mean_kriging_variance, relative_variance, largest_distance, compact_strata, compact_stratum_area, units,
            distinct_units, bands, spread, covariate_means, block_size, secondary_size, expected_points]
  design.unbiased_variance: {type: boolean, result: true, label: the sample gives an unbiased variance}
  design.degrees_of_freedom: {type: integer, result: true, label: degrees of freedom of the estimated variance}
  design.optimality: {type: any, result: true, label: how sure it is that no better sizes exist, holds: [exact, notes, bound]}
  design.costed_points: {type: integer, result: true, label: number of points costed where the draw decides it}
  design.reserve_points: {type: integer, result: true, label: number of reserve points}
  design.reserve_stages: {type: list, of: {type: choice, choices: [point, secondary, primary]}, result: true, label: what the reserves stand in for}
  design.primary_unit: {type: text, result: true, label: the crew's word for a primary unit}
  design.secondary_unit: {type: text, result: true, label: the crew's word for a secondary unit}

  predicted.sampling_sd: {type: number, result: true, label: standard deviation of the sampling error}
  predicted.measurement_sd: {type: number, result: true, label: standard deviation of the laboratory error}
  predicted.sd: {type: number, result: true, label: standard deviation of the total error}
  predicted.unit: {type: text, result: true, label: unit of the result}
  predicted.scale: {type: number, result: true, label: the result for each unit of the mean}
  predicted.relative_sd: {type: number, result: true, label: standard deviation as a share of the result}
  predicted.laboratory_share: {type: number, result: true, label: the laboratory's share of the error variance}
  predicted.laboratory_variance: {type: number, result: true, label: error variance of one determination as used}
  predicted.domains: {type: table, of: {type: any}, result: true, label: precision in each domain, holds: [area, sd, relative_sd, degrees_of_freedom, half_width, relative_half_width, margins, power, power_curve, critical_value, most_exceedances]}
  predicted.domain_freedom: {type: number, result: true, label: fewest degrees of freedom in a domain}
  predicted.half_width: {type: number, result: true, label: half the width of the 95% interval}
  predicted.relative_half_width: {type: quantity, unit: fraction, result: true, label: half the width of the 95% interval over the result}
  predicted.margins: {type: list, of: {type: number}, result: true, label: from the estimate down and up to the ends of its 95% interval}
  predicted.sd_range: {type: list, of: {type: number}, result: true, label: standard deviations that the earlier samples leave possible}
  predicted.most_exceedances: {type: integer, result: true, label: most results on the wrong side of the limit that still pass}
  predicted.enough.points: {type: integer, result: true, label: points that the test alone needs}
  predicted.enough.samples: {type: integer, result: true, label: laboratory samples that the test alone needs}
  predicted.enough.cost: {type: number, result: true, label: cost of what the test alone needs}
  predicted.enough.share: {type: quantity, unit: fraction, result: true, label: that cost over the plan's}
  predicted.gain: {type: any, result: true, label: gain over simple random sampling, holds: [variance_ratio, equivalent_points]}
  predicted.critical_value: {type: number, result: true, label: critical value}
  predicted.power: {type: quantity, unit: fraction, result: true, label: chance of passing at the expected level}
  predicted.power_curve: {type: any, result: true, label: chance of passing at each true level}
  predicted.hours: {type: quantity, unit: h, result: true, label: hours of field work}
  predicted.elapsed: {type: quantity, unit: h, result: true, label: elapsed working hours}
  predicted.travel: {type: quantity, unit: m, result: true, label: travel by the cost model}
  predicted.route: {type: quantity, unit: m, result: true, label: "route past the points, in straight lines"}
  predicted.cost.fixed: {type: number, result: true, label: fixed cost}
  predicted.cost.fieldwork: {type: number, result: true, label: cost of the field work}
  predicted.cost.equipment: {type: number, result: true, label: cost of the equipment}
  predicted.cost.laboratory: {type: number, result: true, label: cost of the laboratory}
  predicted.cost.total: {type: number, result: true, label: total cost}
  predicted.cost.one_off: {type: number, result: true, label: one-off cost of mapping and stratifying the field}
  alternatives: {type: any, result: true, label: the designs that were compared}
  budget_curve: {type: any, result: true, label: precision at other budgets}
  contours: {type: any, result: true, label: precision by area and number of cores}
  sensitivity: {type: any, result: true, label: what other parameters would change}
  work.choice: {type: object, result: true, label: the chosen design}
  work.sample: {type: object, result: true, label: the points}
