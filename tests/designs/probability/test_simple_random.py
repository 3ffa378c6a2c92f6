import numpy as np
import pytest
import shapely

from sondage.designs.base import NotOffered, Prior, Scheme
from sondage.designs.probability.simple_random import SimpleRandom
from sondage.frames.network import build_network
from sondage.frames.region import Region
from sondage.frames.strata import Stratum
from sondage.geostat.variogram import Structure, Variogram

DISTANCE = Prior(Variogram(0, (Structure("linear", slope=1),)))
MEAN_DISTANCE_IN_A_SQUARE = (2 + np.sqrt(2) + 5 * np.arcsinh(1)) / 15
SINGLE, MIXED = Scheme("simple-random"), Scheme("stratified-random", "across-strata")


def field(*edges):
    parts = tuple(Region(shapely.box(west, 0, east, 100)) for west, east in zip(edges, edges[1:], strict=False))
    whole = Region(shapely.box(0, 0, edges[-1], 100))
    return Stratum("field", whole.area, region=whole, parts=parts)


@pytest.mark.parametrize(
    ("stratum", "prior", "spread"),
    [
        (field(0, 100), DISTANCE, 100 * MEAN_DISTANCE_IN_A_SQUARE),
        (Stratum("square", 10_000), DISTANCE, 100 * MEAN_DISTANCE_IN_A_SQUARE),
        (Stratum("strip", 900, length=900), DISTANCE, 300),
        (Stratum("polder", 900, linear=True), Prior(components=(56, 319, 165)), 540),
        (field(0, 100), Prior(Variogram(100), quality=(Variogram(0.25), 0.5, 20)), 150),
    ],
)
def test_variance_is_the_mean_semivariance_over_n(stratum, prior, spread):
    assert SimpleRandom(stratum, SINGLE).variance(prior, (8, 1, 1)) == pytest.approx(spread / 8, rel=0.003)


def test_composites_across_equal_strata_leave_only_the_variation_within_them():
    design = SimpleRandom(field(0, 100, 200, 300), MIXED)
    model = design.model(DISTANCE)
    assert (model.step, model.least, model.samples(2, 6, 1)) == (3, (1, 3, 1), 2)
    assert model.sampling_variance(2, 6, 1) == pytest.approx(100 * MEAN_DISTANCE_IN_A_SQUARE / 12, rel=0.003)
    points = design.draw((2, 6, 1), np.random.default_rng(0), reserves=0.3).points
    assert (points.cell == points.x // 100 + 1).all()
    assert points[:12].groupby(["sample", "cell"]).size().tolist() == [2] * 6
    assert points[12:].groupby(["role", "sample", "cell"]).size().to_dict() == {("reserve", 0, c): 2 for c in (1, 2, 3)}
    assert points.weight.sum() == pytest.approx(30_000)


def test_reserves_follow_the_main_points_and_do_not_move_them():
    design = SimpleRandom(field(0, 100), SINGLE)
    bare, points = (design.draw((5, 1, 1), np.random.default_rng(0), reserves).points for reserves in (0, 0.3))
    assert points[:5].equals(bare)
    assert points.draw.tolist() == [1, 2, 3, 4, 5, 6, 7]
    assert points.replaces.tolist() == [""] * 5 + ["point"] * 2


def test_points_on_water_courses_fall_by_area_and_each_costs_a_visit_to_its_course():
    network = build_network(shapely.linestrings([[(0, 0), (99, 0)], [(0, 50), (1, 50)]]), [1, 11], 0.1)
    design = SimpleRandom(Stratum("water", 110, network=network, lines=np.arange(2), linear=True), SINGLE)
    assert (design.draw((20_000, 1, 1), np.random.default_rng(0)).points.y > 25).mean() == pytest.approx(0.1, abs=0.007)
    model = design.model(Prior(Variogram(1)))
    assert model.clustered
    assert sorted(model.probabilities) == pytest.approx([0.1, 0.9])


def test_one_laboratory_sample_gives_no_variance():
    design = SimpleRandom(field(0, 100), MIXED)
    assert [design.estimator((n, 4, 1)).variance for n in (1, 2)] == ["prediction", "draws"]


def test_what_is_not_offered_is_explained():
    rng = np.random.default_rng(0)
    with pytest.raises(NotOffered, match="equal in area"):
        SimpleRandom(field(0, 100, 201), MIXED)
    with pytest.raises(NotOffered, match="multiple of 2"):
        SimpleRandom(field(0, 100, 200), MIXED).draw((1, 3, 1), rng)
    with pytest.raises(NotOffered, match="no map"):
        SimpleRandom(Stratum("square", 100), SINGLE).draw((3, 1, 1), rng)
