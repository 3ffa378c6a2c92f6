import numpy as np
import pytest

from sondage.errors import InputError
from sondage.frames.cells import compact_strata


def raster(rows, columns):
    return np.argwhere(np.ones((rows, columns))).astype(float)


def mean_squared_distance(xy, labels):
    return sum(xy[labels == label].var(axis=0).sum() * np.mean(labels == label) for label in np.unique(labels))


@pytest.mark.parametrize(
    ("name", "count", "equal_area", "limit"),
    [
        ("farmsum_10000", 40, True, 119.0),  # spcosa reaches 123.6, k-means-constrained 118.7
        ("meuse_grid", 50, True, 16_900),  # spcosa's best of ten is 17,299
        ("meuse_grid", 50, False, 16_756),  # spcosa's best of ten
    ],
)
def test_as_compact_as_the_peers(shared, name, count, equal_area, limit):
    xy = np.loadtxt(shared / "reference" / "spcosa_cells" / f"{name}.csv", delimiter=",", skiprows=1)
    assert mean_squared_distance(xy, compact_strata(xy, count, equal_area, seed=1)) <= limit


def test_a_long_raster_falls_into_squares():
    xy = raster(10, 50)
    assert mean_squared_distance(xy, compact_strata(xy, 5, seed=0)) == pytest.approx(2 * 99 / 12)


@pytest.mark.parametrize("equal_area", [True, False])
@pytest.mark.parametrize(
    ("xy", "count"),
    [
        (raster(1, 1), 1),
        (raster(5, 5), 25),
        (raster(1, 200), 7),
        (np.zeros((30, 2)), 4),
        (np.vstack([raster(20, 20), raster(7, 9) + 1e5]), 6),
        (raster(31, 33), 203),
        (raster(120, 130), 3),
    ],
)
def test_no_stratum_is_empty_and_equal_ones_differ_by_one_cell(xy, count, equal_area):
    sizes = np.bincount(compact_strata(xy, count, equal_area, seed=0))
    assert len(sizes) == count
    assert sizes.min() >= (len(xy) // count if equal_area else 1)
    assert not equal_area or np.ptp(sizes) <= 1


def test_the_order_of_the_rows_does_not_matter():
    xy = raster(20, 23)
    order = np.random.default_rng(0).permutation(len(xy))
    assert np.array_equal(compact_strata(xy, 9, seed=3)[order], compact_strata(xy[order], 9, seed=3))


@pytest.mark.parametrize(
    ("xy", "count", "message"),
    [
        ([["a", "b"]], 1, "not a table of numbers"),
        ([1, 2, 3], 1, r"shape \(3,\)"),
        ([[0, 0], [1, np.nan]], 1, "row 2: a cell has no coordinates"),
        (raster(2, 2), 0, "number of strata is 0"),
        (raster(2, 2), 2.5, "number of strata is 2.5"),
        (raster(2, 2), 5, "4 cells cannot make 5 strata"),
    ],
)
def test_bad_input(xy, count, message):
    with pytest.raises(InputError, match=message):
        compact_strata(xy, count)
