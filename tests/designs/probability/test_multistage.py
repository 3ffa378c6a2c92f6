import numpy as np
import pandas as pd
import pyogrio.raw
import pytest
import shapely
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from sondage.designs.base import NotOffered, Prior, Scheme
from sondage.designs.probability.three_stage import ThreeStage
from sondage.designs.probability.two_stage import TwoStage
from sondage.frames.network import build_network
from sondage.frames.region import Region
from sondage.frames.strata import Stratum
from sondage.geostat.variogram import Structure, Variogram

VARIOGRAM = Variogram(5, (Structure("exponential", 30, 10), Structure("exponential", 100, 250)))


@pytest.fixture(scope="module")
def water():
    rng = np.random.default_rng(0)
    starts = rng.random((60, 1, 2)) * 1500
    lines = shapely.linestrings(starts + np.cumsum(rng.normal(0, 70, (60, 3, 2)), axis=1))
    network = build_network(lines, rng.uniform(6, 10, 60), 1)
    sizes = network.areas * rng.uniform(0.7, 1.3, 60)
    return Stratum("water", network.areas.sum(), network=network, lines=np.arange(60), auxiliary=sizes, linear=True)


@pytest.fixture(scope="module")
def land():
    region = Region(shapely.Point(0, 0).buffer(700) - shapely.Point(200, 100).buffer(250))
    return Stratum("land", region.area, region=region)


@pytest.mark.parametrize(
    ("frame", "kind", "sizes", "options"),
    [
        ("water", ThreeStage, (6, 2, 3), {}),
        ("water", TwoStage, (6, 3, 1), {}),
        ("water", ThreeStage, (20, 3, 1), {"replacement": False}),
        ("water", ThreeStage, (25, 2, 1), {"selection": "equal"}),
        ("water", TwoStage, (45, 2, 1), {"selection": "equal", "replacement": False}),
        ("water", TwoStage, (15, 3, 1), {"selection": "auxiliary", "replacement": False}),
        ("land", ThreeStage, (5, 2, 2), {}),
        ("land", TwoStage, (15, 4, 1), {"block_size": 250, "replacement": False}),
    ],
)
def test_predicted_variance_is_the_squared_error_over_many_draws(request, frame, kind, sizes, options):
    """A sample with weights w has the expected squared error 2 sum(w g(x, A)) - sum(w w g(x, x)) - G(A)."""
    stratum, rng = request.getfixturevalue(frame), np.random.default_rng(1)
    design = kind(stratum, Scheme(kind.name, distance="straight", **options))
    u = np.column_stack([np.arange(0.5, 2000) / 2000, np.arange(2000) * 0.618034 % 1])
    nodes = stratum.region.at(u) if stratum.region else stratum.network.locate(*stratum.network.at(stratum.lines, u))
    to_all = VARIOGRAM.between(cdist(nodes, nodes)).mean(axis=1)
    nearest, errors = KDTree(nodes), []
    for _ in range(400):
        points = design.draw(sizes, rng).points
        xy, w = np.column_stack([points.x, points.y]), points.weight.to_numpy() / stratum.area
        errors.append(2 * w @ to_all[nearest.query(xy)[1]] - w @ VARIOGRAM(cdist(xy, xy)) @ w - to_all.mean())
    assert design.variance(Prior(VARIOGRAM), sizes) == pytest.approx(np.mean(errors), rel=0.05)


@pytest.mark.parametrize(
    ("sizes", "options"),
    [((6, 4, 1), {}), ((8, 3, 1), {"replacement": False}), ((16, 3, 1), {"replacement": False, "selection": "equal"})],
)
def test_estimates_of_voorst_centre_on_its_mean_and_their_variance_can_be_estimated(shared, sizes, options):
    grid = pd.read_csv(shared / "data/voorst/grid.csv")
    blocks = shapely.from_wkb(pyogrio.raw.read(shared / "data/voorst/psus.gpkg")[2])
    region = Region(shapely.union_all(blocks))
    stratum = Stratum("Voorst", region.area, region=region, parts=tuple(map(Region, blocks)))
    design, cells = TwoStage(stratum, Scheme("two-stage", **options)), KDTree(grid[["x", "y"]])
    (n, m, _), rng, values, means, variances = sizes, np.random.default_rng(2), grid.z.to_numpy(), [], []
    for _ in range(1000):
        draw = design.draw(sizes, rng)
        z = values[cells.query(np.column_stack([draw.points.x, draw.points.y]))[1]].reshape(n, m)
        w, f = draw.points.weight.to_numpy()[::m] * m / region.area, n / draw.facts.get("population", np.inf)
        means.append(w @ z.mean(axis=1))
        between = np.var(n * w * (z.mean(axis=1) - means[-1]), ddof=1) / n
        variances.append((1 - f) * between + f * w**2 @ z.var(axis=1, ddof=1) / m)
    assert np.mean(means) == pytest.approx(81.12933, abs=3 * np.std(means) / np.sqrt(1000))
    assert np.mean(variances) == pytest.approx(np.var(means), rel=0.12)


@pytest.mark.parametrize(("compositing", "samples"), [("none", 24), ("secondary-unit", 12), ("primary-unit", 4)])
def test_cores_go_into_as_many_samples_as_are_paid_for(water, compositing, samples):
    design = ThreeStage(water, Scheme("three-stage", compositing))
    points = design.draw((4, 3, 2), np.random.default_rng(0)).points
    assert design.model(Prior(VARIOGRAM)).samples(4, 3, 2) == samples
    assert points.groupby("sample").size().to_dict() == dict.fromkeys(range(1, samples + 1), 24 // samples)
    assert (points.groupby("sample").draw.nunique() == 1).all()
    assert points.weight.tolist() == pytest.approx([water.area / 24] * 24)


def test_reserves_stand_ready_at_every_stage(water):
    design = ThreeStage(water, Scheme("three-stage"))
    bare, draw = (design.draw((4, 3, 2), np.random.default_rng(0), reserves) for reserves in (0, 0.3))
    points = draw.points
    assert points[:24].equals(bare.points)
    assert points.groupby("replaces").size().to_dict() == {"": 24, "point": 12, "secondary": 8, "primary": 12}
    assert set(points.draw[points.replaces == "primary"]) == {5, 6}
    assert (points.groupby("draw").unit.nunique() == 1).all()
    own = points[points.replaces.isin(["", "point"])]
    transects = np.array(draw.shapes[-12:])[(own.draw - 1) * 3 + own.secondary - 1]
    assert shapely.distance(transects, shapely.points(own.x, own.y)).max() < 1e-9
    offsets = shapely.distance(water.network.lines[points.unit - 1], shapely.points(points.x, points.y))
    assert (offsets <= water.network.widths[points.unit - 1] / 2).all()


def test_a_stage_of_one_unit_leans_on_the_reserves_above_it(water):
    points = ThreeStage(water, Scheme("three-stage")).draw((10, 1, 1), np.random.default_rng(0), 0.2).points
    assert points.replaces.tolist() == [""] * 10 + ["primary"] * 2


def test_unequal_weights_raise_the_laboratory_error(water):
    design, rng = TwoStage(water, Scheme("two-stage", selection="equal")), np.random.default_rng(0)
    weights = design.draw((5000, 1, 1), rng).points.weight / water.area
    assert design.model(Prior(VARIOGRAM)).measurement_variance(5000, 1, 1, 1) == pytest.approx(weights @ weights, 0.02)


def test_ready_components_give_the_standard_error_of_the_1998_report():
    variance = 0
    for area, components, draws in [(4_061_318, (143, 329.3, 153.5), 56), (6_112_230, (147, 329.3, 151.8), 85)]:
        design = ThreeStage(Stratum("polder", area, linear=True, unit_length=3000), Scheme("three-stage"))
        model = design.model(Prior(components=components))
        assert (model.unit_length, model.probabilities, model.clustered) == (3000, None, True)
        variance += (area / 100) ** 2 * model.sampling_variance(draws, 1, 1)
    assert np.sqrt(variance) == pytest.approx(214_611, rel=0.001)


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        (TwoStage, {"compositing": "secondary-unit"}, "none, primary-unit"),
        (TwoStage, {"replacement": False}, "number of primary units"),
        (TwoStage, {"selection": "auxiliary"}, "auxiliary attribute"),
        (ThreeStage, {}, "needs 3 variance components"),
    ],
)
def test_what_is_not_offered_is_explained(kind, options, message):
    with pytest.raises(NotOffered, match=message):
        kind(Stratum("polder", 1e6, linear=True), Scheme(kind.name, **options)).model(Prior(components=(1, 2)))
