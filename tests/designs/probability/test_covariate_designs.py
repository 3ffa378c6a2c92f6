"""The designs with covariates, on a ground that is its trend plus noise."""

from itertools import combinations

import numpy as np
import pytest
import shapely
from scipy.ndimage import gaussian_filter

from sondage.designs.base import Prior, Scheme
from sondage.designs.probability import land
from sondage.designs.probability.catalogue import DESIGNS
from sondage.designs.probability.ground import Ground
from sondage.designs.probability.regressed import Regressed
from sondage.designs.trend import Trend, columns_of
from sondage.frames.covariates import Covariates, Grid
from sondage.frames.region import Region
from sondage.frames.strata import Stratum
from sondage.geostat.variogram import Structure, Variogram

GRID = Grid(0, 0, 10, 10, 80, 60)
BOX = shapely.box(0, 0, 800, 600)


def standardised(values):
    return ((values - values.mean()) / values.std()).reshape(-1, 1)


SKEWED = standardised(np.exp(0.6 * standardised(gaussian_filter(np.random.default_rng(0).normal(size=(60, 80)), 3))))


def prior_with(values=SKEWED, explained=0.6, **options):
    covariates = Covariates(GRID, ("x",), values, np.zeros(values.shape, bool))
    return Prior(Variogram(1.0), trend=Trend(covariates, np.ones((1, 1)), np.zeros(1), explained, 1, **options))


def design_of(kind, prior, geometry=BOX, **options):
    stratum = Stratum("all", geometry.area, region=Region(geometry))
    return DESIGNS[kind](stratum, Scheme(kind, guides=((prior, 1.0),), least_draws=2, **options))


@pytest.mark.parametrize(
    ("kind", "sizes", "options", "regressed"),
    [
        ("covariate-strata", (1, 21, 1), {}, False),
        ("covariate-strata", (3, 8, 1), {"compositing": "across-strata"}, False),
        ("covariate-spread", (1, 20, 1), {}, False),
        ("simple-random", (20, 1, 1), {}, True),
        ("compact-strata", (2, 10, 1), {}, True),
    ],
)
def test_prediction_is_the_error_of_repeated_surveys(kind, sizes, options, regressed):
    prior, rng = prior_with(slope=0.8, power=1.0, reach=3.0), np.random.default_rng(1)
    design = design_of(kind, prior, **options)
    design = Regressed(design, 1.0, 1, 10, 5) if regressed else design
    level = np.clip(1 + 0.8 * SKEWED[:, 0], 1 / 3, 3)
    errors = []
    for _ in range(300):
        points = design.draw(sizes, rng).points
        cells = GRID.cell_of(points[["x", "y"]])
        x = SKEWED[cells, 0]
        values = 0.6**0.5 * x + rng.normal(0, np.sqrt(0.4 * level[cells] / level.mean()))
        slope = np.polyfit(x, values, 1)[0] if regressed else 0.0
        errors.append(np.average(values - slope * x, weights=points["weight"]))
    sd = design.variance(prior, sizes) ** 0.5
    assert np.std(errors) == pytest.approx(sd, rel=0.12)
    assert abs(np.mean(errors)) < 3 * sd / 300**0.5


def test_bounds_are_those_of_brute_force():
    prior = prior_with(explained=0.9)
    design, ordered = design_of("covariate-strata", prior), np.sort(SKEWED[:, 0])

    def variance(cuts):
        return sum((len(part) / 4800) ** 2 * (0.9 * part.var() + 0.1) / 2 for part in np.split(ordered, cuts))

    best = min(combinations(range(120, 4800, 120), 2), key=variance)
    assert design.variance(prior, (1, 6, 1)) == pytest.approx(variance(best), rel=0.01)
    assert design.bands(6).bounds[1:-1] == pytest.approx(np.array(best) / 4800, abs=0.03)
    assert variance(best) < 0.8 * variance((1600, 3200))


def test_bounds_fall_between_classes():
    soil = np.repeat([0.0, 1, 2], [2320, 1520, 960]).reshape(-1, 1)
    covariates = Covariates(GRID, ("soil",), soil, soil < 0, {"soil": ("sand", "clay", "peat")})
    columns = columns_of(covariates, soil)[0]
    scale = columns.var(axis=0).sum() ** -0.5
    prior = Prior(Variogram(1.0), trend=Trend(covariates, scale * np.eye(3), scale * columns.mean(axis=0), 0.8, 2))
    design = design_of("covariate-strata", prior)
    points = design.draw((1, 20, 1), np.random.default_rng(0), 5).points
    assert points.assign(soil=covariates.at(points[["x", "y"]])).groupby("cell")["soil"].nunique().max() == 1
    assert design.variance(prior, (1, 20, 1)) == pytest.approx(0.2 / 20, rel=0.03)


def test_every_part_of_an_odd_shape_gets_its_weight():
    shape = shapely.Point(403, 297).buffer(45).difference(shapely.box(390, 290, 412, 311))
    design, rng = design_of("covariate-strata", prior_with(), shape), np.random.default_rng(2)
    points = design.draw((1, 4001, 1), rng, 0.2).points
    main, spare = points[points["role"] == "main"], points[points["role"] == "reserve"]
    assert len(main) == 4001
    assert shapely.contains_xy(shape, points["x"], points["y"]).all()
    assert set(spare["cell"]) == set(main["cell"])
    assert main["weight"].sum() == pytest.approx(shape.area)
    for window in (shapely.box(0, 0, 375, 600), shapely.box(404, 315, 800, 600)):
        inside = shapely.contains_xy(window, main["x"], main["y"])
        assert main["weight"][inside].sum() == pytest.approx(shape.intersection(window).area, rel=0.03)


@pytest.mark.parametrize("options", [{"compositing": "across-strata"}, {"equal_weights": True}])
def test_cores_count_equally_where_they_are_mixed_or_counted(options):
    design = design_of("covariate-strata", prior_with(slope=0.8, power=2.0, reach=4.0), **options)
    weights = design.draw((1, 23, 1), np.random.default_rng(0)).points["weight"]
    assert weights.to_numpy() == pytest.approx(BOX.area / 23)


def test_spread_sample_is_predicted_for_a_structured_rest():
    """Given the points, the variance is 2 G(sample, area) - G(sample) - G(area)."""
    prior = prior_with(rest=Variogram(0.1, (Structure("spherical", 0.9, 400),)))
    design, rng = design_of("covariate-spread", prior), np.random.default_rng(0)
    variogram, region = Ground.of(design.stratum, prior).residual_variogram, design.stratum.region
    nodes, whole, variances = region.nodes(600), land.over_region(region, Prior(variogram)), []
    for _ in range(30):
        xy = design.draw((1, 30, 1), rng).points[["x", "y"]].to_numpy()
        among = variogram.at_lag(*(xy[:, None] - xy).T) * (1 - np.eye(30))
        variances.append(2 * variogram.at_lag(*(xy[:, None] - nodes).T).mean() - among.mean() - whole)
    assert design.rest(prior)(30) == pytest.approx(np.mean(variances), rel=0.12)
