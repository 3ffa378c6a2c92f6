import numpy as np
import pytest
from shapely import LineString

from sondage.frames.network import build_network
from sondage.frames.separation import DISTANCES, separation


def test_arms_of_a_star_are_a_length_apart_by_water_and_less_by_air():
    arms = [LineString([(0, 0), end]) for end in [(600, 0), (0, 600)]]
    network, lines = build_network(arms, 3, 1), np.arange(2)
    assert separation(network, lines, straight=False).shares @ DISTANCES == pytest.approx([600] * 2, rel=1e-3)
    corner_to_square = 600 * (np.sqrt(2) + np.arcsinh(1)) / 3
    assert separation(network, lines, straight=True).shares @ DISTANCES == pytest.approx([corner_to_square] * 2, 1e-3)


def test_paths_run_through_other_strata_and_unconnected_bed_is_counted():
    pieces = [LineString([(x, 0), (x + 100, 0)]) for x in (0, 100, 200, 1000)]
    network = build_network(pieces, [1, 1, 1, 3], 1)
    lines = np.argsort(network.source)[[0, 2, 3]]
    found = separation(network, lines, straight=False)
    assert found.unconnected[found.group] == pytest.approx([0.75, 0.75, 1])
    assert (found.shares @ DISTANCES)[found.group] == pytest.approx([50, 50, 0], rel=1e-3)
    assert separation(network, lines.copy(), straight=False) is found
