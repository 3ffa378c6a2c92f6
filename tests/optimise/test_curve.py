from itertools import pairwise

from optimise.problems import composite_field, fleverwaard, single_stage
from pytest import approx

from sondage.optimise.costs import Rates
from sondage.optimise.curve import budget_curve
from sondage.optimise.problem import Limits


def test_four_times_the_budget_halves_the_sd_and_too_little_is_skipped():
    problem = single_stage([100], Limits("cost", variance=1), Rates(analysis=10))
    curve = budget_curve(problem, [1000, 5, 250])
    assert [(budget, plan.variance**0.5) for budget, plan in curve] == [(250, approx(2)), (1000, approx(1))]


def test_default_budgets_lie_around_the_budget_and_include_it():
    curve = budget_curve(fleverwaard())
    assert len(curve) == 8 and curve[0][0] < 50_000 and curve[-1][0] > 200_000
    assert dict(curve)[100_000].sizes == ((56, 1, 1), (85, 1, 1))
    assert all(more.variance < less.variance for (_, less), (_, more) in pairwise(curve))


def test_without_a_budget_the_curve_goes_through_the_cost_of_the_optimum():
    curve = budget_curve(single_stage([77], Limits("cost", variance=1), Rates(analysis=13)))
    assert dict(curve)[77 * 13].points == 77


def test_a_time_limit_and_equal_domains_are_kept():
    limits = Limits("cost", variance=5, time=40, equal_domains=True)
    [(_, plan)] = budget_curve(single_stage([10, 30], limits, Rates(analysis=1, time_per_point=1)), [1000])
    assert plan.sizes == ((10, 1, 1), (30, 1, 1))


def test_there_is_no_curve_where_money_does_not_decide():
    assert budget_curve(single_stage([100], Limits("cost", variance=1))) == []
    assert budget_curve(composite_field(Limits("cost", variance=2), Rates(analysis=37), most_cores=None)) == []
