import numpy as np
import pytest
import shapely
from land import LINEAR, SHAPES, on, repeats
from scipy.spatial import cKDTree

from sondage.designs.probability.systematic import Systematic


@pytest.mark.parametrize("m", [1, 2, 30])
@pytest.mark.parametrize("geometry", SHAPES.values(), ids=SHAPES)
def test_a_grid_is_never_empty_and_has_m_points_on_average_or_at_most(geometry, m):
    counts, capped = ([len(xy) for xy in repeats(on(Systematic, geometry, capped=c), m, 300)] for c in (False, True))
    assert len(counts) == len(capped) == 300
    assert np.mean(counts) == pytest.approx(m, rel=0.02, abs=0.1)
    assert max(capped) <= m


@pytest.mark.parametrize(("pattern", "neighbours"), [("square", 4), ("triangular", 6)])
def test_the_pattern_has_its_neighbours_at_the_spacing(pattern, neighbours):
    drawn = on(Systematic, SHAPES["field"], pattern=pattern).draw((1, 60, 1), np.random.default_rng(0), reserves=1)
    xy, spacing = drawn.points[["x", "y"]].to_numpy(), drawn.facts["spacing"]
    distances = cKDTree(xy).query(xy, 8)[0]
    assert distances[:, 1] == pytest.approx(spacing)
    assert np.isclose(distances, spacing).sum(axis=1).max() == neighbours
    assert (drawn.points["role"] == "main").all()


def test_a_row_along_a_thread_has_the_variance_of_a_line():
    """With semivariance h, m evenly spaced points on a line of length L give L/(3 m²)."""
    thread = on(Systematic, shapely.box(0, 0, 1000, 0.5), capped=True)
    assert thread.variance(LINEAR, (1, 10, 1)) == pytest.approx(1000 / 300, rel=0.03)
