import numpy as np
import pytest

from sondage.errors import InputError
from sondage.geostat.clusters import Dissenter, confirm_subareas

SUBAREAS = np.repeat(["I", "II", "III"], 10)


def samples():
    levels = np.repeat([[0, 0, 0], [6, 6, 0], [0, 6, 6]], 10, axis=0)
    return (levels + np.random.default_rng(1).normal(size=(30, 3))) * [1, 1000, 0.01]


def confirm(values, subareas=SUBAREAS):
    return confirm_subareas(values, subareas, np.random.default_rng(2))


def test_distinct_subareas_are_confirmed_whatever_the_units():
    values = samples()
    values[3, 2] = np.nan
    result = confirm(values)
    assert (result.agreement, result.adjusted_rand, result.p_value, result.dissenters) == (1, 1, 0.001, ())


def test_a_misplaced_sample_and_an_outlier_are_named_in_any_row_order():
    values = samples()
    values[4], values[25] = values[12] * 1.01, [40, -30_000, 0.3]
    assert confirm(values).dissenters == (Dissenter(4, "II"), Dissenter(25, None))
    assert confirm(values[::-1], SUBAREAS[::-1]).dissenters == (Dissenter(4, None), Dissenter(25, "II"))


def test_an_unrelated_division_is_not_confirmed():
    assert confirm(samples(), np.tile(["I", "II", "III"], 10)).p_value > 0.5


def test_one_subarea_cannot_be_confirmed():
    with pytest.raises(InputError, match="cannot confirm"):
        confirm(samples(), ["I"] * 30)
