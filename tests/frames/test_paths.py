from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose
from shapely import LineString

from sondage.frames import paths
from sondage.frames.network import build_network

LINES = [
    [(0, 0), (100, 0)],
    [(0, 0), (0, 200), (100, 200), (100, 0)],  # parallel to the first and so long that going round can be shorter
    [(100, 0), (50, -20), (0, 0)],
    [(100, 0), (300, 0)],
    [(300, 0), (400, 50), (400, -50), (300, 0)],  # a ring
    [(200, 0), (200, -150)],  # joins the side of a line
    [(200, -150), (0, -150), (0, 0)],
    [(900, 900), (1000, 900)],  # a part of its own
    [(1000, 900), (1000, 950)],
]


def by_networkx(xy):
    graph = nx.MultiGraph()
    for vertices in LINES:
        line = LineString(vertices)
        stops = {tuple(place) for place in [*xy, (200, 0)] if line.distance(shapely.Point(place)) < 1e-7}
        chain = [(0, vertices[0]), *sorted((line.project(shapely.Point(stop)), stop) for stop in stops)]
        for (start, a), (end, b) in pairwise([*chain, (line.length, vertices[-1])]):
            graph.add_edge(a, b, weight=end - start)
    found = dict(nx.all_pairs_dijkstra_path_length(graph))
    return [[found[tuple(a)].get(tuple(b), np.inf) for b in xy] for a in xy]


@pytest.mark.parametrize("unit_length", [None, 50, 33])
@pytest.mark.parametrize("table_nodes", [0, 1000])
def test_distances_agree_with_networkx(monkeypatch, unit_length, table_nodes):
    monkeypatch.setattr(paths, "_TABLE_NODES", table_nodes)
    monkeypatch.setattr(paths, "_BATCH", 200)
    network = build_network([LineString(line) for line in LINES], 2, 0.5, unit_length)
    line, along, _ = network.at(range(len(network.lines)), np.random.default_rng(1).random((80, 2)))
    along[:6] = [0, 1, 0, 1, 0, 1]
    expected = by_networkx(network.locate(line, along).round(9))
    assert np.isinf(expected).any()
    assert_allclose(network.distances((line, along), (line, along)), expected, atol=1e-6)
