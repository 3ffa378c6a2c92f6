from dataclasses import replace

from optimise.problems import fleverwaard, single_stage
from pytest import approx

from sondage.optimise.costs import Costs, Rates
from sondage.optimise.exact import solve
from sondage.optimise.problem import Limits
from sondage.optimise.sensitivity import cost_variants, sensitivity


def outcome_of(problem, variant):
    return sensitivity(solve(problem), {"variant": variant})[0]


def test_one_point_in_each_water_course_survives_the_published_variants():
    """Brus & Jansen (1998), chapter 5."""
    for budget in (100_000, 50_000):
        variants = {
            "a sill at 18 km": fleverwaard(budget, between=(116, 121)),
            "10 km/h": fleverwaard(budget, travel_speed=10_000),
            "2 minutes between points": fleverwaard(budget, time_between_points=2 / 60),
            "5 minutes for a point": fleverwaard(budget, time_per_point=5 / 60),
            "a sill at 18 km and 10 km/h": fleverwaard(budget, between=(116, 121), travel_speed=10_000),
        }
        outcomes = sensitivity(solve(fleverwaard(budget)), variants)
        assert [outcome.label for outcome in outcomes] == list(variants)
        for outcome in outcomes:
            assert [sizes[1:] for sizes in outcome.best.sizes] == [(1, 1), (1, 1)]
            assert outcome.loss < 0.025
        assert not outcomes[2].changed


def test_loss_of_precision_from_the_wrong_allocation():
    limits, rates = Limits("variance", budget=40), Rates(analysis=1)
    outcome = outcome_of(single_stage([5, 5], limits, rates), single_stage([1, 9], limits, rates))
    assert outcome.changed and outcome.kept_within_limits
    assert outcome.best.sizes == ((10, 1, 1), (30, 1, 1))
    assert outcome.loss == approx(((1 / 20 + 9 / 20) / (1 / 10 + 9 / 30)) ** 0.5 - 1)


def test_a_design_over_its_budget_is_held_against_the_best_for_the_same_money():
    problem = single_stage([1, 1], Limits("variance", budget=48), Rates(analysis=1))
    outcome = outcome_of(problem, replace(problem, costs=Costs(Rates(analysis=1), {"s1": Rates(analysis=4)})))
    assert outcome.changed and not outcome.kept_within_limits
    assert outcome.kept.cost.total == 120
    assert outcome.loss == approx(((1 / 24 + 1 / 24) / (1 / 40 + 1 / 20)) ** 0.5 - 1)


def test_extra_cost_when_the_variance_is_lower_than_thought():
    limits, rates = Limits("cost", variance=1), Rates(analysis=10)
    problem = single_stage([100], limits, rates)
    assert outcome_of(problem, single_stage([80], limits, rates)).loss == approx(0.25)
    missed = outcome_of(problem, single_stage([120], limits, rates))
    assert (missed.loss, missed.kept_within_limits, missed.best.points) == (0, False, 120)


def test_a_variant_without_any_plan():
    problem = single_stage([1], Limits("variance", budget=10), Rates(analysis=8))
    [outcome] = sensitivity(solve(problem), cost_variants(problem, [2]))
    assert outcome.best is None and outcome.changed and outcome.kept.cost.total == 16


def test_cost_variants_vary_each_given_parameter_in_every_stratum():
    costs = Costs(Rates(analysis=10), {"s0": Rates(analysis=30, travel_speed=100)}, fixed=5)
    variants = cost_variants(replace(single_stage([1], Limits("cost")), costs=costs), [0.5, 2])
    assert list(variants) == [f"costs.{name} x {f}" for name in ("analysis", "travel_speed", "fixed") for f in (0.5, 2)]
    assert variants["costs.analysis x 2"].costs == Costs(
        Rates(analysis=20), {"s0": Rates(analysis=60, travel_speed=100)}, 5
    )
