import numpy as np
import pytest
import shapely
from land import LINEAR, SHAPES, on, repeats, simulated_variance
from scipy.spatial import cKDTree

from sondage.designs.base import Prior, Scheme
from sondage.designs.probability.balanced import Balanced
from sondage.frames.network import build_network
from sondage.frames.strata import Stratum
from sondage.geostat.variogram import Structure, Variogram


def on_courses(lines, widths, distance):
    network = build_network([shapely.LineString(line) for line in lines], widths, tolerance=0.1)
    stratum = Stratum("ditches", network.areas.sum(), network=network, lines=np.arange(len(lines)), linear=True)
    return Balanced(stratum, Scheme("balanced", distance=distance))


def imbalance(xy, ground):
    """The variance of the relative areas of the points' Voronoi cells (Stevens and Olsen 2004)."""
    return np.var(np.bincount(cKDTree(xy).query(ground)[1], minlength=len(xy)) * len(xy) / len(ground))


def test_far_better_balanced_than_random_points_also_with_reserves():
    design, rng = on(Balanced, SHAPES["field"]), np.random.default_rng(0)
    region = design.stratum.region
    ground = region.nodes(2000)
    samples = [design.draw((1, 30, 1), rng, reserves=1).points[["x", "y"]].to_numpy() for _ in range(40)]
    random = np.mean([imbalance(region.draw(30, rng), ground) for _ in range(40)])
    for used in (30, 36, 60):
        assert np.mean([imbalance(xy[:used], ground) for xy in samples]) < 0.6 * random


def test_each_reserve_is_uniform():
    design, rng = on(Balanced, shapely.box(0, 0, 1, 1)), np.random.default_rng(0)
    draws = np.array([design.draw((1, 2, 1), rng, reserves=1.5).points[["x", "y"]].to_numpy() for _ in range(600)])
    assert (draws[:, 2:] < 0.3).mean(axis=0) == pytest.approx(0.3, abs=0.06)


@pytest.mark.parametrize("m", [1, 7, 50])
def test_a_canal_falls_into_equal_lengths(m):
    canal = on_courses([[(0, 0), (3000, 0)]], 0.01, "network")
    assert canal.variance(LINEAR, (1, m, 1)) == pytest.approx(1000 / m**2, rel=0.01)


def test_on_ditches_of_unequal_width_against_simulation():
    lines = [[(0, 100 * row), (400 + 50 * row, 100 * row)] for row in range(5)]
    design = on_courses(lines, [1, 1, 4, 1, 1], "straight")
    prior = Prior(Variogram(0.1, (Structure("exponential", 1.0, 150.0),)))
    samples = repeats(design, 11, 1200)
    assert {len(xy) for xy in samples} == {11}
    assert np.mean(np.abs(np.vstack(samples)[:, 1] - 200) <= 2) == pytest.approx(0.5, abs=0.01)
    truth, _ = simulated_variance(samples, prior.variogram)
    assert design.variance(prior, (1, 11, 1)) == pytest.approx(truth, rel=0.04)
