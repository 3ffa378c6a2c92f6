"""What holds for all the designs that repeat a pattern of points."""

import numpy as np
import pytest
import shapely
from land import LINEAR, SHAPES, STRETCHED, features, on, repeats, simulated_variance
from numpy.testing import assert_allclose
from scipy.spatial import cKDTree

from sondage.designs.base import NotOffered, Prior, Scheme
from sondage.designs.probability.balanced import Balanced
from sondage.designs.probability.cluster import Cluster
from sondage.designs.probability.compact_strata import CompactStrata
from sondage.designs.probability.systematic import Systematic
from sondage.frames.strata import Stratum
from sondage.geostat.variogram import Variogram

DESIGNS = [CompactStrata, Systematic, Cluster, Balanced]
designs = pytest.mark.parametrize("design", DESIGNS)
variants = pytest.mark.parametrize(
    ("design", "choices"),
    [*((design, {}) for design in DESIGNS), (Systematic, {"pattern": "triangular", "capped": True})],
)


@variants
def test_unbiased_for_the_organic_matter_of_voorst(shared, design, choices):
    cells = np.loadtxt(shared / "data/voorst/grid.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3))
    voorst, count = on(design, shapely.union_all(features(shared, "voorst/area.gpkg")), **choices), 3000
    points = voorst.draw((count, 8, 1), np.random.default_rng(0)).points
    values = cells[cKDTree(cells[:, :2]).query(points[["x", "y"]])[1], 2]
    means = np.bincount(points["draw"] - 1, points["weight"] * values) * count / voorst.stratum.area
    assert means.mean() == pytest.approx(cells[:, 2].mean(), abs=3 * means.std() / np.sqrt(count))


@variants
def test_a_small_island_gets_its_share_of_the_weight(design, choices):
    islands, count = on(design, SHAPES["islands"], **choices), 4000
    points = islands.draw((count, 4, 1), np.random.default_rng(0)).points
    areas = np.bincount(points["draw"] - 1, points["weight"] * (points["x"] > 2000)) * count
    assert areas.mean() == pytest.approx(500, abs=3 * areas.std() / np.sqrt(count))


@variants
@pytest.mark.parametrize(("shape", "prior"), [("field", LINEAR), ("holed", STRETCHED), ("islands", STRETCHED)])
def test_predicted_variance_against_simulation(design, choices, shape, prior):
    chosen, m = on(design, SHAPES[shape], **choices), 5 if design is Cluster else 14
    truth, error = simulated_variance(repeats(chosen, m, 1200), prior.variogram)
    assert 3 * chosen.variance(prior, (3, m, 1)) == pytest.approx(truth, abs=3.5 * error)
    assert chosen.model(prior).sampling_variance(1, m, 1) == pytest.approx(truth, rel=0.1)


@variants
def test_independent_errors_average_over_the_points_that_are_really_drawn(design, choices):
    chosen = on(design, SHAPES["holed"], **choices)
    truth = np.mean([1 / len(points) for points in repeats(chosen, 5, 3000)])
    model = chosen.model(Prior(Variogram(1.0)))
    assert model.sampling_variance(2, 5, 1) == pytest.approx(truth / 2, rel=0.03)
    assert model.measurement_variance(2, 5, 1, 1.0) == pytest.approx(truth / 2, rel=0.03)


@designs
@pytest.mark.parametrize("mixed", [False, True])
def test_the_table_of_points(design, mixed):
    chosen = on(design, SHAPES["holed"], compositing=list(design.compositing)[mixed])
    points = chosen.draw((3, 5, 1), np.random.default_rng(0), reserves=0.5).points
    main, reserve = points[points["role"] == "main"], points[points["role"] == "reserve"]
    assert shapely.intersects_xy(SHAPES["holed"], points["x"], points["y"]).all()
    assert points["draw"].is_monotonic_increasing
    assert_allclose(main.groupby("draw")["weight"].sum(), [SHAPES["holed"].area / 3] * 3)
    assert main["sample"].tolist() == (main["draw"].tolist() if mixed else list(range(1, len(main) + 1)))
    assert not reserve[["weight", "sample"]].to_numpy().any()
    assert (reserve["replaces"] != "").all()
    assert chosen.model(LINEAR).samples(3, 5, 1) == (3 if mixed else 15)


@pytest.mark.parametrize(
    ("design", "compositing", "single", "repeated"),
    [
        (CompactStrata, "none", "collapsed", "cells"),
        (CompactStrata, "across-strata", "prediction", "draws"),
        (Systematic, "none", "neighbours", "draws"),
        (Balanced, "none", "neighbours", "draws"),
        (Cluster, "none", "prediction", "draws"),
        (Cluster, "primary-unit", "prediction", "draws"),
    ],
)
def test_only_repeats_give_an_unbiased_variance(design, compositing, single, repeated):
    chosen = on(design, SHAPES["field"], compositing=compositing)
    assert [chosen.estimator((n, 6, 1)).variance for n in (1, 2)] == [single, repeated]


@designs
def test_a_variogram_is_needed(design):
    with pytest.raises(NotOffered, match="prior.variogram"):
        on(design, SHAPES["field"]).model(Prior(components=(1.0, 2.0)))


@designs
def test_points_need_a_map(design):
    with pytest.raises(NotOffered, match="frame.file"):
        design(Stratum("field", 1e4), Scheme(design.name)).draw((1, 5, 1), np.random.default_rng(0))


@pytest.mark.parametrize("design", [CompactStrata, Systematic, Cluster])
def test_not_on_water_courses(design):
    with pytest.raises(NotOffered, match="water courses"):
        design(Stratum("ditches", 1e4, linear=True), Scheme(design.name))
