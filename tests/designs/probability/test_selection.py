from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sondage.designs.base import NotOffered, Scheme
from sondage.designs.probability.components import UnitVariances
from sondage.designs.probability.selection import Selection
from sondage.errors import InputError

SHARES = np.array([0.001, 0.049, 0.1, 0.15, 0.2, 0.25, 0.25])


def select(shares=SHARES, auxiliary=None, **options):
    return Selection.of(Scheme("two-stage", **options), shares, auxiliary)


def test_without_replacement_units_are_distinct_and_as_likely_as_they_are_large():
    selection, rng = select(replacement=False), np.random.default_rng(0)
    samples = np.array([selection.draw(4, rng) for _ in range(6000)])
    assert np.diff(np.sort(samples)).all()
    assert_allclose(np.bincount(samples.ravel()) / 6000, 4 * SHARES, atol=0.02)
    assert sorted([*samples[0], *selection.reserves(samples[0], 10, rng)]) == list(range(7))
    with pytest.raises(NotOffered, match="the most is 4"):
        selection.draw(5, rng)


def test_the_finite_population_correction_equals_enumeration():
    means = np.array([3.0, 9, 4, 20, 11, 7])
    variances = UnitVariances(np.full(6, 1 / 6), (means - means.mean()) ** 2, np.zeros(6), np.zeros(6))
    selection = select(variances.shares, replacement=False)
    units, between = selection.population(variances), variances.components(selection.probabilities)[0]
    assert between / 4 * (units - 4) / (units - 1) == pytest.approx(np.var(np.mean(list(combinations(means, 4)), 1)))


def test_an_unbiased_variance_without_replacement_needs_replicates_in_each_unit():
    selection = select(replacement=False)
    assert selection.estimator(3, replicated=True).variance == "without-replacement"
    assert not selection.estimator(3, replicated=False).unbiased_variance
    assert select().estimator(3, replicated=False).unbiased_variance
    assert select().estimator(1, replicated=True).variance == "prediction"


def test_only_unequal_weights_make_a_ratio_estimator():
    assert "ratio estimator" in select(selection="equal").estimator(5, replicated=True).text
    assert "ratio" not in select(selection="auxiliary", auxiliary=3 * SHARES).estimator(5, replicated=True).text


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"selection": "sizes"}, "Did you mean 'size'"),
        ({"selection": "auxiliary"}, "value for each primary unit"),
        ({"selection": "auxiliary", "auxiliary": [1, 0, np.nan, 1, 1, 1, 1]}, "2 of the 7"),
        ({"shares": np.array([0.7, 0.3]), "replacement": False}, "70%"),
    ],
)
def test_impossible_selections_are_explained(options, message):
    with pytest.raises(InputError, match=message):
        select(**options)
