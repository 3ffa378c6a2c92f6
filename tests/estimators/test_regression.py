from dataclasses import replace

import numpy as np
import pytest

from sondage.estimators.quantities import Survey
from sondage.estimators.regression import Regression, Sharing, inflation
from sondage.estimators.variances import SampledStratum, freedom_of_local


def survey_of(terms, means, sizes=None, areas=(1.0,), **options):
    """Simple random samples of so many points in each stratum."""
    sizes, terms = sizes or [len(terms)], np.reshape(terms, (len(terms), -1))
    strata = tuple(
        SampledStratum(str(at), "draws", np.full(size, area / size), np.arange(size), *np.zeros((2, size), int))
        for at, (size, area) in enumerate(zip(sizes, areas, strict=True))
    )
    plain, members = Survey(strata), np.repeat(np.arange(len(sizes)), sizes)
    means = np.reshape(means, (len(sizes), -1))
    return replace(plain, regression=Regression(terms, plain.weight, members, means, **options))


def predicted(x, y, at):
    return np.linalg.lstsq(np.column_stack([np.ones(len(y)), x]), y)[0] @ np.r_[1, at]


def test_estimate_and_error_are_those_of_least_squares_and_the_jackknife():
    rng = np.random.default_rng(0)
    x = rng.normal(0, 1, (30, 2)) * [1, 1e6] + [0, 1e9]
    y, at = 20 + 3 * x[:, 0] + rng.lognormal(0, 1, 30), x.mean(axis=0) + [0.2, 1e5]
    found = survey_of(x, at).mean(y)
    x, at = (x - at) / [1, 1e6], [0, 0]
    assert found.value == pytest.approx(predicted(x, y, at))
    left_out = np.array([predicted(np.delete(x, i, 0), np.delete(y, i), at) for i in range(30)])
    assert found.se == pytest.approx(np.sqrt(29 * left_out.var()))
    assert (found.df, found.methods) == (pytest.approx(27), ("draws", "regression"))


def test_the_error_holds_in_samples_so_small_that_the_usual_formula_is_too_low():
    rng, rows = np.random.default_rng(1), []
    for _ in range(1500):
        x = rng.gamma(2, 1, 10)
        y = 5 + 2 * x + np.sqrt(x) * rng.normal(0, 1, 10)
        found = survey_of(x, 2.0).mean(y)
        usual = np.var(y - np.polyval(np.polyfit(x, y, 1), x), ddof=1) / 10
        rows.append((found.value - 9, found.se**2, usual))
    errors, reported, usual = np.array(rows).T
    assert usual.mean() < 0.7 * np.mean(errors**2)
    assert 0.95 < reported.mean() / np.mean(errors**2) < 1.35


def test_strata_of_unequal_density_share_the_slope_and_add_up():
    rng, sizes, areas, means = np.random.default_rng(2), [8, 30], (3.0, 1.0), np.array([10.0, 20.0])
    first, rows = np.arange(38) < 8, []
    for _ in range(700):
        x = np.repeat(means, sizes) + rng.normal(0, 2, 38)
        y = 50 * first + 4 * x + rng.normal(0, 3, 38)
        survey = survey_of(x, means, sizes, areas)
        found = [survey.mean(y, within) for within in (None, first, ~first)]
        assert found[0].value == pytest.approx(0.75 * found[1].value + 0.25 * found[2].value)
        rows.append([(one.value, one.se**2) for one in found])
    values, variances = np.array(rows).T
    assert values.mean(axis=1) == pytest.approx([87.5, 90, 80], abs=0.12)
    assert np.sqrt(variances.mean(axis=1)) == pytest.approx(values.std(axis=1), rel=0.13)
    assert values[0].std() == pytest.approx(3 * np.sqrt(0.75**2 / 8 + 0.25**2 / 30), rel=0.13)


def test_the_cost_of_slopes_that_are_of_no_use():
    rng = np.random.default_rng(3)
    means = [predicted(rng.normal(0, 1, (15, 3)), rng.normal(0, 1, 15), np.zeros(3)) for _ in range(6000)]
    assert 15 * np.var(means) == pytest.approx(inflation(15, 3), rel=0.05)


def test_a_line_is_not_followed_far_beyond_the_samples():
    x = np.linspace(0, 1, 12)
    survey, y = survey_of(x, 5.0), 10 - 9 * x + np.tile([0.1, -0.1], 6)
    found = survey.mean(y)
    assert found.value == pytest.approx(predicted(x, y, x.mean() + x.std()))
    assert found.se == pytest.approx(found.value - predicted(x, y, 5.0), rel=0.01)


def test_terms_that_repeat_each_other_or_never_vary_count_once_or_not_at_all():
    x, y = np.random.default_rng(4).normal(5, 1, (2, 20))
    alone, padded = survey_of(x, 5.1), survey_of(np.column_stack([x, 2 * x + 1, 0.1 + 0 * x]), [5.1, 11.2, 7])
    assert padded.regression.rank == 1
    assert (padded.mean(y).value, padded.mean(y).se) == pytest.approx((alone.mean(y).value, alone.mean(y).se))
    assert not survey_of(np.arange(20) == 0, 0.1).regression.possible


@pytest.mark.parametrize("count", [3, 12, 40])
def test_local_means_are_unbiased_on_noise_with_the_stated_freedom(count):
    rng, found = np.random.default_rng(5), []
    for _ in range(30):
        labels = np.ones((3, count), int)
        stratum = SampledStratum("all", "local", np.ones(count), *labels, features=rng.random((count, 3)))
        found += [count * stratum.spread(rng.normal(0, 1, count)).variance for _ in range(100)]
    assert np.mean(found) == pytest.approx(1, abs=0.04)
    assert 2 / np.var(found) == pytest.approx(freedom_of_local(count), rel=0.17)


def test_an_unrelated_stratum_gets_an_honest_error_and_the_parts_add_up():
    rng, members, rows = np.random.default_rng(6), np.repeat(np.arange(6), 7), []
    for _ in range(200):
        x = rng.normal(0, 1, 42)
        y = 80 + np.where(members == 2, rng.normal(0, 3, 42), 25 * x + rng.normal(0, 6, 42))
        survey = survey_of(x, np.zeros(6), [7] * 6, (1.0,) * 6)
        survey = replace(survey, regression=Sharing(survey.regression, np.zeros(6, int), 5, 0.01).regression)
        parts = [survey.mean(y, members == at) for at in range(6)]
        assert survey.mean(y).value == pytest.approx(np.mean([one.value for one in parts]))
        lower, upper = parts[2].limits(0.025)
        rows.append((abs(parts[2].value - 80), lower < 80 < upper))
    errors, covered = np.transpose(rows)
    assert np.median(errors) < 1.3 * 0.674 * 3 / 7**0.5
    assert covered.mean() > 0.93
