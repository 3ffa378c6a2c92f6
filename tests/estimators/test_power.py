"""The limits and their power, against closed forms and against drawing samples."""

import numpy as np
import pytest
from scipy import stats

from sondage.estimators.limits import MeanLimits
from sondage.estimators.power import CountTest, MeanTest
from sondage.estimators.quantities import Survey
from sondage.estimators.variances import SampledStratum
from sondage.survey.loading import load_rule_base
from sondage.survey.prior.confidence import mean_limits


def limits(name):
    return mean_limits(name, load_rule_base().knowledge)


def survey(count, name="skewed", cores=1.0):
    zeros = np.zeros(count, int)
    stratum = SampledStratum("all", "draws", np.ones(count), np.arange(count), zeros, zeros, cores=cores)
    return Survey((stratum,), limits=limits(name))


def passes(draws, limit, name="skewed", direction="below"):
    own = survey(draws.shape[1], name)
    return np.mean([own.mean(values).shows(direction, limit, 0.05) for values in draws])


def test_students_power_is_the_noncentral_t():
    power = MeanTest(MeanLimits(), 30, "below", 0.05, 7).power(25, 2)
    assert power == pytest.approx(stats.nct.sf(stats.t.ppf(0.95, 7), 7, 2.5), abs=5e-4)


@pytest.mark.parametrize(
    ("name", "count", "cv", "limit", "direction"),
    [
        ("skewed", 5, 0.4, 1.9, "below"),
        ("skewed", 20, 1.8, 3.0, "below"),
        ("chebyshev", 30, 1.0, 2.0, "below"),
        ("skewed", 12, 0.8, 0.55, "above"),
    ],
)
def test_power_is_that_of_gamma_samples_put_to_the_test(name, count, cv, limit, direction):
    draws = np.random.default_rng(1).gamma(cv**-2, cv**2, (3000, count))
    test = MeanTest(limits(name).of_sample(count, count), limit, direction, 0.05, count - 1)
    assert 0.3 < (power := test.power(1.0, cv / count**0.5)) < 0.95
    assert power == pytest.approx(passes(draws, limit, name, direction), abs=0.03)


def test_skewed_values_pass_wrongly_no_more_than_stated_where_students_limit_does():
    draws = np.random.default_rng(2).lognormal(0, 0.8, (3000, 20))
    truth = np.exp(0.8**2 / 2)
    assert passes(draws, truth) < 0.055 < 0.11 < passes(draws, truth, "student")


@pytest.mark.parametrize("name", ["student", "skewed", "chebyshev"])
def test_the_critical_value_is_where_the_verdict_turns(name):
    values = np.array([3.0, 5, 6, 9, 20, 4, 7, 8])
    found = survey(8, name).mean(values)
    shift = found.by.critical_value(30, found.se, found.df, 0.05, "below") - found.value
    verdicts = [survey(8, name).mean(values + shift + step).shows("below", 30, 0.05) for step in (-1e-6, 1e-6)]
    assert verdicts == [True, False]


def test_chebyshevs_limit_is_the_published_one_and_never_the_narrowest():
    values = np.arange(1.0, 31)
    upper = survey(30, "chebyshev").mean(values).limits(0.05)[1]
    assert upper == pytest.approx(values.mean() + np.sqrt(19) * stats.sem(values))
    pair = [survey(2, name).mean(np.array([4.0, 9])).limits(0.05)[1] for name in ("student", "skewed", "chebyshev")]
    assert pair == sorted(pair)


def test_mixtures_of_many_cores_get_students_limit():
    values = np.array([40.0, 44, 47, 52, 60])
    assert [survey(5, cores=cores).mean(values).test for cores in (8.0, 40.0)] == ["skewed", "student"]


def test_a_content_has_no_interval_below_0_but_a_level_may():
    assert survey(4).mean(np.array([0.0, 1, 2, 90])).limits(0.025)[0] == 0
    assert survey(4, "student").mean(np.array([-9.0, 1, 2, 9])).limits(0.025)[0] < 0


@pytest.mark.parametrize("count", [28, 29, 46, 76, 77, 150])
def test_a_count_passes_as_the_binomial_test_does(count):
    passing = [hits for hits in range(count) if stats.binom.cdf(hits, count, 0.1) < 0.05]
    judged = [hits for hits in range(count) if survey(count).share(np.arange(count) < hits).shows("below", 0.1, 0.05)]
    test = CountTest(0.1, 0.05, count, count)
    assert (judged, test.most) == (passing, max(passing, default=None))
    assert test.power(0.02) == pytest.approx(stats.binom.pmf(passing, count, 0.02).sum())


def test_a_worse_result_never_lowers_the_limit_of_a_share():
    zeros, draw = np.zeros(100, int), np.repeat(np.arange(5), 20)
    clusters = Survey((SampledStratum("all", "draws", np.ones(100), draw, zeros, zeros, clustered=True),))
    uppers = [clusters.share(np.isin(np.arange(100), [0, 20, 40][:hits])).limits(0.05)[1] for hits in range(4)]
    assert uppers == sorted(uppers)
    assert uppers[0] == pytest.approx(1 - 0.05 ** (1 / 5))
