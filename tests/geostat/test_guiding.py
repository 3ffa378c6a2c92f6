import numpy as np
import pytest
from scipy import stats

from sondage.geostat.guiding import break_even_price_ratio, relate, saving


def test_the_relation_equals_scipy_on_the_samples_that_have_both():
    rng = np.random.default_rng(0)
    x = rng.normal(3, 1, 40)
    y = 1 + 0.7 * x + rng.normal(0, 0.3, 40)
    ours, line = relate(np.append(np.exp(y), np.nan), np.append(np.exp(x), 5)), stats.linregress(x, y)
    lower = stats.pearsonr(x, y, alternative="greater").confidence_interval().low
    found = ours.samples, ours.slope, ours.intercept, ours.correlation, ours.least_correlation
    assert found == pytest.approx((40, line.slope, line.intercept, line.rvalue, lower))


def test_no_relation_with_a_constant_or_from_three_samples():
    assert relate(np.arange(9.0), np.ones(9)) is None
    assert relate(np.arange(3.0), np.arange(3.0)) is None


def test_the_saving_is_the_best_of_all_shares():
    shares = np.linspace(0.001, 1, 5000)
    costs = (0.81 + 0.19 / shares) * (25 + 10 + shares * 200) / (25 + 200)
    ours = saving(0.9, guide_price=10, compound_price=200, sampling_price=25)
    assert (ours.saved, ours.dear_share) == pytest.approx((1 - costs.min(), shares[costs.argmin()]), rel=1e-3)


def test_a_guide_pays_only_under_the_break_even_price():
    price = 100 * break_even_price_ratio(0.85)
    assert saving(0.85, 0.99 * price, 100).saved > 0 == saving(0.85, 1.01 * price, 100).saved
