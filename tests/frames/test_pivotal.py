import numpy as np
import pytest
import shapely
from scipy import stats

from sondage.frames.covariates import Covariates, Grid
from sondage.frames.pivotal import Space, local_pivotal

GRID = Grid(0, 0, 10, 10, 12, 10)
TRIANGLE = shapely.Polygon([(3, 2), (118, 7), (41, 97)])


@pytest.fixture(scope="module")
def covariates():
    rng = np.random.default_rng(0)
    values = np.column_stack([rng.lognormal(0, 1, GRID.size), rng.integers(0, 3, GRID.size), np.ones(GRID.size)])
    return Covariates(GRID, ("wet", "soil", "flat"), values, values < 0, {"soil": ("sand", "clay", "peat")})


@pytest.mark.parametrize("places", [np.random.default_rng(1).lognormal(0, 2, (12, 2)), np.zeros((12, 2))])
def test_every_candidate_has_the_same_chance_and_the_count_is_fixed(places):
    rng = np.random.default_rng(2)
    drawn = np.array([local_pivotal(places, 4, rng) for _ in range(800)])
    assert drawn.shape == (800, 3)
    assert stats.chisquare(np.bincount(drawn.ravel())).pvalue > 0.01


def test_points_and_reserves_are_uniform_also_in_cells_that_the_outline_cuts(covariates):
    space, rng = Space.of(GRID.cover(TRIANGLE), covariates), np.random.default_rng(3)
    drawn = np.array([space.draw(12, rng, 8) for _ in range(250)])
    assert shapely.contains_xy(TRIANGLE, *drawn.reshape(-1, 2).T).all()
    rim = TRIANGLE.difference(TRIANGLE.buffer(-3))
    for xy in (drawn[:, :12].reshape(-1, 2), drawn[:, 12:].reshape(-1, 2)):
        near = shapely.contains_xy(rim, *xy.T).sum()
        assert stats.binomtest(near, len(xy), rim.area / TRIANGLE.area).pvalue > 0.01
        assert xy.mean(axis=0) == pytest.approx(TRIANGLE.centroid.coords[0], abs=1.5)


def test_reserves_leave_the_main_points_as_they_are(covariates):
    space = Space.of(GRID.cover(TRIANGLE), covariates)
    assert np.array_equal(*(space.draw(9, np.random.default_rng(4), extra)[:9] for extra in (0, 5)))


def test_the_sample_matches_the_area_better_than_a_simple_random_one(covariates):
    cover, rng = GRID.cover(shapely.box(*GRID.bounds)), np.random.default_rng(5)

    def measures(xy):
        wet, soil, _ = covariates.at(xy).T
        return np.column_stack([xy[:, 0], np.log(wet), soil == 2])

    space = Space.of(cover, covariates)
    means = np.array([measures(space.draw(30, rng)).mean(axis=0) for _ in range(100)])
    assert (means.var(axis=0) < 0.6 * measures(cover.xy).var(axis=0) / 30).all()
