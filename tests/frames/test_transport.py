import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from sondage.frames.transport import Sites, assign


@pytest.mark.parametrize("gap", [0, 50])
def test_equal_groups_cost_what_the_hungarian_method_finds(gap):
    rng = np.random.default_rng(gap)
    xy, centres = rng.random((240, 2)), rng.random((8, 2))
    xy[:47, 0] += gap
    costs = ((xy[:, None] - centres) ** 2).sum(axis=2)
    labels, sites = assign(xy, Sites(centres, np.zeros(8)))
    seats = np.repeat(costs, 30, axis=1)
    assert np.bincount(labels).tolist() == [30] * 8
    assert costs[np.arange(240), labels].sum() == pytest.approx(seats[linear_sum_assignment(seats)].sum())
    assert sites.powers(xy)[np.arange(240), labels] == pytest.approx(sites.powers(xy).min(axis=1))
