import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose
from shapely import LineString

from sondage.errors import InputError
from sondage.frames.network import build_network

BENT = LineString([(0, 0), (60, 0), (60, 0), (60, 40)])
SIDE = LineString([(60, 40), (360, 40)])


def test_positions_are_uniform_over_the_bed():
    network = build_network([BENT, SIDE, LineString([(0, 0), (0, -1)])], [6, 1, 100], 0.1)
    u = np.column_stack([(np.arange(1000) + 0.5) / 1000, np.full(1000, 0.5)])
    line, along, _ = network.at(range(3), u)
    assert np.bincount(network.source[line]).tolist() == [600, 300, 100]
    assert_allclose(np.bincount(line, along) / np.bincount(line), 0.5)


def test_points_and_transects_are_square_to_the_course():
    network = build_network([BENT], 4, 0.1)
    assert_allclose(network.locate([0, 0, 0], [0.3, 0.8, 1.0], [0.0, 1.0, 0.5]), [(30, 2), (62, 20), (60, 40)])
    assert network.transect([0], [0.8])[0].equals_exact(LineString([(58, 20), (62, 20)]), 1e-9)


def test_project_gives_the_nearest_line_and_the_offset():
    network = build_network([BENT, SIDE], 4, 0.1)
    line, along, offset = network.project([(30, -3), (210, 47)])
    assert network.source[line].tolist() == [0, 1]
    assert_allclose([along, offset], [[0.3, 0.5], [3, 7]])


def test_splitting_gives_equal_pieces_that_keep_the_bends():
    network = build_network([BENT, SIDE], [4, 2], 0.1, unit_length=45)
    assert_allclose(network.lengths[network.source == 0], [50] * 2)
    assert_allclose(network.lengths[network.source == 1], [300 / 7] * 7)
    assert network.areas.sum() == pytest.approx(1000)
    assert shapely.hausdorff_distance(shapely.union_all(network.lines), BENT.union(SIDE)) < 1e-9


def test_the_order_of_the_rows_does_not_matter():
    rng = np.random.default_rng(0)
    lines, widths, order = shapely.linestrings(rng.random((40, 3, 2)) * 500), rng.uniform(1, 5, 40), rng.permutation(40)
    first, second = build_network(lines, widths, 2), build_network(lines[order], widths[order], 2)
    assert (first.source == order[second.source]).all()
    assert first.topology == second.topology


def test_extent_is_the_hull_and_does_not_vanish_for_a_straight_canal():
    assert build_network([LineString([(0, 0), (900, 0), (900, 800)])], 2, 1).extent([0]) == pytest.approx(360_000)
    canal = build_network([LineString([(0, 0), (5000, 0)])], 2, 1)
    assert np.sqrt(canal.extent([0]) * 25) == pytest.approx(5000)


@pytest.mark.parametrize(
    ("geometries", "options", "message"),
    [
        ([BENT, shapely.box(0, 0, 1, 1)], {}, "feature 2: a network is made of lines"),
        ([BENT, SIDE], {"widths": [2, np.nan]}, "feature 2: the width"),
        ([BENT], {"widths": 0}, "width above 0"),
        ([None, LineString([(1, 1), (1, 1)])], {}, "no lines of any length"),
        ([], {}, "no lines of any length"),
        ([BENT], {"tolerance": -1}, "snapping tolerance"),
        ([BENT], {"unit_length": 0}, "length above 0"),
        ([BENT], {"unit_length": 1e-5}, "read as metres"),
    ],
)
def test_bad_input_is_explained(geometries, options, message):
    with pytest.raises(InputError, match=message):
        build_network(geometries, **{"widths": 2, "tolerance": 1, **options})
