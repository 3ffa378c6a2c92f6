from dataclasses import replace

import numpy as np
import pytest
from optimise.problems import MODES, composite_field, fleverwaard, kept_limits, random_problem, single_stage
from pytest import approx

from sondage.errors import InfeasibleError, InputError
from sondage.optimise.costs import Rates
from sondage.optimise.exact import solve
from sondage.optimise.problem import Limits, evaluate


def refusal(problem):
    with pytest.raises(InfeasibleError) as caught:
        solve(problem)
    return caught.value


def test_the_least_budget_is_the_cost_of_the_smallest_plan_and_does_do():
    least = refusal(fleverwaard(1000)).would_do["budget"]
    assert least == approx(evaluate(fleverwaard(), [(2, 1, 1)] * 2, 1).cost.total)
    assert solve(fleverwaard(least)).points == 4


def test_each_limit_gives_way_with_the_other_kept():
    problem = single_stage([100], Limits("cost", variance=1, time=10), Rates(analysis=1, time_per_point=0.5))
    assert refusal(problem).would_do == approx({"time": 50, "variance": 5})


def test_a_precision_beyond_the_largest_survey():
    error = refusal(single_stage([100], Limits("cost", variance=0), most_points=1000))
    assert error.would_do == approx({"variance": 0.1})
    assert "at most 1,000 points" in str(error)


def test_a_total_that_no_sizes_give_names_its_neighbours():
    problem = composite_field(Limits("variance", points=43))
    error = refusal(replace(problem, models=(replace(problem.models[0], step=5),)))
    assert error.would_do == {"points": 45}
    assert "40 or 45 would do" in str(error)


def test_fewer_points_than_strata():
    assert refusal(single_stage([1] * 7, Limits("variance", points=2))).would_do == {"points": 7}


def test_a_stratum_with_fewer_units_than_must_be_drawn():
    problem = fleverwaard()
    with pytest.raises(InputError, match="'Zuidelijk' needs at least 2 primary units, but has room for only 1"):
        solve(replace(problem, models=(replace(problem.models[0], population=1),)))


@pytest.mark.parametrize("mode", range(19))
@pytest.mark.parametrize("seed", range(2))
def test_what_would_do_equals_brute_force(mode, seed):
    problem, plans = random_problem(np.random.default_rng([seed, mode, 7]), *MODES[mode], most_points=12)
    limits = problem.limits
    domains = limits.domain_variance or {}
    while np.all(list(kept_limits(limits, plans).values()), axis=0).any():
        tighter = {name: 0.7 * value for name in ("budget", "time", "variance") if (value := getattr(limits, name))}
        domains = {name: 0.7 * value for name, value in domains.items()}
        limits = replace(limits, domain_variance=domains, **tighter)

    figures = {"budget": plans["cost"], "time": plans["time"], "points": plans["points"]}
    figures["variance"] = plans["worst" if limits.equal_domains else "variance"]
    figures["domain_variance"] = np.max([plans[name] / most for name, most in domains.items()] or [0], axis=0)
    kept, expected = kept_limits(limits, plans), {}
    for name in kept:
        others = np.all([plans["points"] > 0, *(mask for other, mask in kept.items() if other != name)], axis=0)
        if not others.any():  # with the budget gone, repeats are weighed only when cost is made least
            repeats = name == "budget" or limits.minimise == "cost"
            others = repeats | (plans["determinations"] == plans["determinations"].min())
        values = figures[name][others]
        expected[name] = min(values, key=lambda n: (abs(n - limits.points), n)) if name == "points" else values.min()
    assert refusal(replace(problem, limits=limits)).would_do == approx(expected)
