import numpy as np
import pytest
import shapely

from sondage.designs.purposive.hot_spot import HotSpot, hit_probability, hot_spot_design, spacing_to_hit
from sondage.errors import InputError
from sondage.frames.region import Region

FIELD = Region(shapely.box(0, 0, 200, 200))


@pytest.mark.parametrize(("pattern", "spacing"), [("square", np.sqrt(2)), ("triangular", np.sqrt(3))])
def test_certainty_needs_the_covering_spacing(pattern, spacing):
    assert spacing_to_hit(HotSpot(2, 2), 1.0, pattern) == pytest.approx(spacing, rel=1e-4)


def test_a_small_spot_is_hit_in_proportion_to_its_area():
    assert hit_probability(HotSpot(4, 1), 10) == pytest.approx(np.pi / 100)


@pytest.mark.parametrize("pattern", ["square", "triangular"])
@pytest.mark.parametrize(
    ("spot", "probability"), [(HotSpot(30, 15), 0.9), (HotSpot(60, 6), 0.8), (HotSpot(40, 8, azimuth=80), 0.95)]
)
def test_simulated_spots_are_found_as_often_as_promised(pattern, spot, probability):
    rng, trials = np.random.default_rng(1), 12_000
    grid = hot_spot_design(FIELD, spot, probability, rng, pattern)
    steps = np.array([[grid.spacing, 0], [0, 2 * grid.row_spacing]])
    dx, dy = (grid.points[:, None] - (80 + rng.random((trials, 2)) @ steps)).transpose(2, 0, 1)
    angle = rng.uniform(0, np.pi, trials) if spot.azimuth is None else np.radians(spot.azimuth)
    along, across = dx * np.sin(angle) + dy * np.cos(angle), dx * np.cos(angle) - dy * np.sin(angle)
    found = (np.hypot(2 * along / spot.length, 2 * across / spot.width) <= 1).any(axis=0)
    assert found.mean() == pytest.approx(probability, abs=0.012)


def test_impossible_spots_are_refused():
    with pytest.raises(InputError, match="at least the width"):
        HotSpot(5, 10)
    with pytest.raises(InputError, match="larger than the area"):
        hot_spot_design(FIELD, HotSpot(900, 900), 0.9, np.random.default_rng(1))
