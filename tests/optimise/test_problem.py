from dataclasses import replace

import pytest
from optimise.problems import AUGER, composite_field, fleverwaard, single_stage, volume_sd
from pytest import approx

from sondage.errors import InputError
from sondage.optimise.costs import Costs, Rates
from sondage.optimise.problem import Limits, evaluate, meets


def test_published_costs_of_the_fleverwaard():
    """Brus & Jansen (1998), table 7."""
    cost = evaluate(fleverwaard(), [(56, 1, 1), (85, 1, 1)], 1).cost
    assert (cost.fieldwork, cost.equipment, cost.laboratory) == approx((19_492, 9747, 70_500), abs=1.5)


def test_the_published_design_for_half_the_budget_overruns_it():
    problem = fleverwaard(50_000)
    plan = evaluate(problem, [(28, 1, 1), (42, 1, 1)], 1)
    assert (plan.cost.fieldwork, plan.cost.equipment, plan.cost.laboratory) == approx((10_066, 5033, 35_000), abs=1)
    assert volume_sd(plan) == approx(304_524, abs=1)
    assert not meets(problem, plan)


def test_cost_of_one_composite_from_a_field():
    """Ten minutes to set up, 980 m of walking, 40 cores of 5 s, and one analysis (Brus & Spätjens 1997)."""
    plan = evaluate(composite_field(Limits("variance", points=40)), [(1, 40, 1)], 1)
    assert plan.cost.total == approx(92.41, abs=0.005)
    assert (plan.points, plan.samples, plan.measurement_variance) == (40, 1, 4.5)


def test_repeats_divide_the_laboratory_variance_and_cost_the_extra_price():
    plan = evaluate(composite_field(Limits("cost")), [(2, 10, 1)], 3)
    assert plan.measurement_variance == approx(4.5 / 6)
    assert plan.cost.laboratory == 2 * (37 + 2 * 10)


def test_interleaved_strata_share_one_round_at_the_overall_rates():
    problem = single_stage([1, 1], Limits("cost"), areas=[3e6, 1e6])
    costs = Costs(Rates(10, travel_speed=5000), {"s1": Rates(99, travel_speed=1, time_per_point=1)})
    plan = evaluate(replace(problem, costs=costs), [(20, 1, 1), (5, 1, 1)], 1)
    assert plan.travel == approx(10_000)
    assert plan.cost.total == approx(2 * 10 + 5 * 99)


def test_teams_shorten_the_elapsed_time_but_not_the_setup_or_the_cost():
    problem = single_stage([1], Limits("cost"))
    costs = Costs(Rates(50, time_per_point=0.5), fixed=100, setup_time=1, teams=3)
    plan = evaluate(replace(problem, costs=costs), [(12, 1, 1)], 1)
    assert (plan.hours, plan.elapsed, plan.cost.total) == approx((7, 3, 450))


def test_a_domain_weights_its_own_strata_by_area():
    problem = single_stage([16, 32, 50], Limits("cost"), AUGER, areas=[1, 3, 4])
    models = tuple(replace(model, domain=name) for model, name in zip(problem.models, "aab", strict=True))
    plan = evaluate(replace(problem, models=models), [(1, 1, 1), (2, 1, 1), (5, 1, 1)], 1)
    assert plan.stratum_variance == approx({"s0": 16, "s1": 16, "s2": 10})
    assert plan.domain_variance == approx({"a": 1 + 9, "b": 10})
    assert plan.variance == approx(5)


def test_a_limit_for_an_unknown_domain_is_refused():
    with pytest.raises(InputError, match="'s11', which is not a domain. Did you mean 's1'"):
        single_stage([1, 1], Limits("cost", domain_variance={"s11": 1}))


def test_equal_domains_need_domains():
    with pytest.raises(InputError, match="frame.domains_by"):
        composite_field(Limits("variance", budget=100, equal_domains=True))


@pytest.mark.parametrize("variance", [-1, float("nan")])
def test_an_impossible_variance_component_is_refused(variance):
    with pytest.raises(InputError, match="components of stratum 's1'"):
        single_stage([1, variance], Limits("cost"))
