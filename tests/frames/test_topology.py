import json

import numpy as np
import pytest
from shapely import LineString, MultiLineString

from sondage.frames.network import build_network


def path(network, start, end):
    return network.distances(network.project([start]), network.project([end]))[0, 0]


@pytest.fixture(scope="module")
def faulty():
    lines = [
        LineString([(0, 0), (100, 0)]),
        LineString([(100.6, 0), (200, 0)]),  # a gap within the tolerance
        LineString([(203, 0), (300, 0)]),  # a gap beyond it
        LineString([(50, 0), (50, 80)]),  # a T without a node
        LineString([(150, -0.5), (150, 60)]),  # a T that overshoots
        LineString([(20, -30), (20, 30)]),  # a crossing
        LineString([(100, 0), (0, 0)]),  # the first, drawn backwards
        LineString([(7, 7), (7, 7)]),
        MultiLineString([[(0, 500), (40, 500)], [(30, 500), (90, 500)]]),  # its parts overlap
        None,
    ]
    return build_network(lines, 2, 1.0)


def test_each_planted_fault_is_found_where_it_is(faulty):
    report = faulty.topology
    assert report.snapped == ((100.3, 0),)
    assert report.near_misses == ((200, 0), (203, 0))
    assert report.t_junctions == ((30, 500), (40, 500), (50, 0), (150, -0.5))
    assert report.crossings == ((20, 0),)
    assert report.overlaps == ((30, 500),)
    assert (report.duplicates, report.zero_length, report.multi_part) == (((50, 0),), ((7, 7),), ((0, 500),))
    assert (report.lines, report.empty, len(report.dangling_ends)) == (8, 1, 10)
    assert report.part_lengths == (339.9, 100, 97, 60)


def test_paths_cross_what_was_joined_and_nothing_else(faulty):
    assert path(faulty, (50, 80), (190, 0)) == pytest.approx(220)
    assert np.isinf([path(faulty, (0, 0), (250, 0)), path(faulty, (0, 0), (20, 30))]).all()


def test_the_report_is_plain_data_and_sentences(faulty):
    assert json.loads(json.dumps(faulty.topology.to_dict()))["snapped"] == {"count": 1, "locations": [[100.3, 0]]}
    notes = faulty.topology.notes()
    assert "4 unconnected parts" in notes[0]
    assert "Duplicate lines, left out: 1." in notes


def test_a_course_drawn_in_pieces_shorter_than_the_tolerance_keeps_its_length():
    network = build_network([LineString([(x, 0), (x + 0.5, 0)]) for x in np.arange(0, 50, 0.5)], 2, 1.0)
    assert path(network, (0, 0), (50, 0)) == pytest.approx(50)
    assert network.topology.snapped == network.topology.near_misses == ()
    assert network.topology.dangling_ends == ((0, 0), (50, 0))
