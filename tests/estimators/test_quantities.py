import numpy as np
import pytest
from scipy import stats

from sondage.estimators.quantities import Survey
from sondage.estimators.variances import SampledStratum


def simple(count, area=1.0, **options):
    zeros = np.zeros(count, int)
    return SampledStratum("", "draws", np.full(count, area / count), np.arange(count), zeros, zeros, **options)


def test_two_strata_have_welchs_interval():
    one, two = np.array([21.0, 25, 40]), np.array([3.0, 4, 4, 5, 6, 7])
    welch = stats.ttest_ind(one, -two, equal_var=False).confidence_interval()
    assert Survey((simple(3), simple(6))).mean(np.r_[one, two]).times(2).limits(0.025) == pytest.approx(welch)


def test_a_heavy_draw_leaves_fewer_degrees_of_freedom():
    zeros = np.zeros(6, int)
    uneven = SampledStratum("", "draws", np.array([1.0, 1, 1, 1, 2, 2]), np.arange(6), zeros, zeros)
    assert Survey((uneven,)).mean(np.arange(6.0)).df == pytest.approx(5 / 6 * 12**2 / 36)


@pytest.mark.parametrize("hits", [0, 1, 12, 30])
def test_a_share_has_the_exact_binomial_interval_also_at_0_and_1(hits):
    share = Survey((simple(30),)).share(np.arange(30) < hits)
    assert share.limits(0.025) == pytest.approx(stats.binomtest(hits, 30).proportion_ci())
    assert share.se > 0


def test_no_hits_in_clusters_count_as_so_many_trials_as_there_are_clusters():
    zeros = np.zeros(40, int)
    clusters = SampledStratum("", "draws", np.ones(40), np.arange(40) // 10, zeros, zeros, clustered=True)
    assert Survey((clusters,)).share(zeros > 0).limits(0.05)[1] == pytest.approx(1 - 0.05 ** (1 / 4))


@pytest.mark.parametrize("level", [0.25, 0.5, 0.8])
def test_a_percentile_has_the_limits_of_order_statistics(level):
    values = np.random.default_rng(1).lognormal(size=60)
    found = Survey((simple(60),)).percentile(values, level)
    assert found.value == np.quantile(values, level, method="inverted_cdf")
    assert found.limits(0.025) == tuple(stats.quantile_test(values, p=level).confidence_interval())


def test_twenty_samples_cannot_bound_percentile_95():
    found = Survey((simple(20),)).percentile(np.arange(20.0), 0.95)
    assert found.limits(0.05)[1] is None
    assert not found.shows("below", 1e9, 0.05)


def test_equal_results_never_give_an_interval_of_no_width():
    values = np.full(80, 0.1)
    rounded = Survey((simple(80),), resolution=0.1)
    assert rounded.mean(values).se == pytest.approx(0.1 / 12**0.5)
    assert rounded.percentile(values, 0.5).limits(0.025) == pytest.approx((0.05, 0.15))
    assert Survey((simple(80, predicted=4.0),), resolution=0.1).mean(values).se == 2


def test_strata_with_one_sample_are_collapsed_or_predicted():
    values = np.array([1.0, 4, 10, 14])
    collapsed = Survey(tuple(simple(1) for _ in values)).mean(values)
    assert (collapsed.se, collapsed.methods) == (pytest.approx(5 / 4), ("collapsed",))
    predicted = Survey(tuple(simple(1, predicted=9.0) for _ in values)).mean(values)
    assert (predicted.se, predicted.unbiased_variance) == (pytest.approx(1.5), False)
    assert Survey((simple(1),)).mean(values[:1]).se is None
