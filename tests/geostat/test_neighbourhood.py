import numpy as np
import pytest
from numpy.testing import assert_allclose

from sondage.geostat.kriging import krige
from sondage.geostat.variogram import Structure, Variogram

MODEL = Variogram(0.1, (Structure("spherical", 1.0, 400),))


@pytest.mark.parametrize("count", [7, 333, 4001])
@pytest.mark.parametrize(
    ("neighbours", "options"),
    [(1, {}), (3, {"mean": 10}), (16, {"error_variance": 0.2}), (12, {"trend": 1}), (9, {"block": (30, 50)})],
)
def test_shared_work_equals_kriging_each_target_from_its_own_neighbours(scatter, count, neighbours, options):
    rng = np.random.default_rng(count)
    targets = scatter.xy.min(axis=0) + rng.uniform(0, 1000, (count, 2))
    together = np.array(krige(scatter.xy, scatter.values, targets, MODEL, neighbours, **options))
    for row in [*rng.choice(count, 20), targets[:, 0].argmax()]:
        near = np.argsort(np.linalg.norm(scatter.xy - targets[row], axis=1))[:neighbours]
        alone = krige(scatter.xy[near], scatter.values[near], targets[[row]], MODEL, **options)
        assert_allclose(together[:, [row]], alone, rtol=1e-8)


@pytest.mark.parametrize("direction", [(1, 0), (0, 1), (0, 0)])
def test_targets_in_a_line_or_at_one_place(scatter, direction):
    targets = scatter.targets[0] + np.outer(np.arange(300), direction)
    together = np.array(krige(scatter.xy, scatter.values, targets, MODEL, 8))
    assert_allclose(together[:, -1:], krige(scatter.xy, scatter.values, targets[-1:], MODEL, 8))


def test_twenty_thousand_targets_equal_gstat(shared):
    points, targets = (
        np.loadtxt(shared / f"reference/timing_{name}.csv", delimiter=",", skiprows=1) for name in ("points", "targets")
    )
    model = Variogram(0.05, (Structure("spherical", 0.59, 897),))
    assert_allclose(krige(points[:, :2], points[:, 2], targets[:, :2], model, 32), targets[:, 2:].T, atol=1e-8)
