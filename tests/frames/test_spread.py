import numpy as np
import pytest

from sondage.frames.spread import equal_groups, hilbert_order, walking_order


def test_a_hilbert_curve_steps_to_a_neighbour():
    cells = np.argwhere(np.ones((16, 16))).astype(float)
    assert (np.abs(np.diff(cells[hilbert_order(cells)], axis=0)).sum(axis=1) == 1).all()


@pytest.mark.parametrize("count", [1, 2, 7, 100, 101])
def test_groups_differ_by_at_most_one(count):
    sizes = np.bincount(equal_groups(np.random.default_rng(0).random((101, 2)), count))
    assert len(sizes) == count
    assert np.ptp(sizes) <= 1


def test_a_walk_round_a_ring_does_not_cross_it():
    angles = np.random.default_rng(0).permutation(40) * np.pi / 20
    xy = np.column_stack([np.cos(angles), np.sin(angles)])
    assert np.hypot(*np.diff(xy[walking_order(xy)], axis=0).T).sum() < 2 * np.pi
