from dataclasses import replace

import numpy as np
import pytest
from optimise.problems import brute_force, composite_field, every_plan, fleverwaard_composites, random_problem
from pytest import approx

from sondage.errors import InputError
from sondage.optimise.costs import Costs, Rates
from sondage.optimise.exact import solve
from sondage.optimise.problem import Limits


def ditches(rates, limits):
    return replace(fleverwaard_composites(0), costs=Costs(rates), limits=limits)


@pytest.mark.parametrize(
    ("rates", "limits", "message"),
    [
        (Rates(analysis=500), Limits("variance"), "nothing limits the size.*constraints.budget"),
        (Rates(), Limits("variance", budget=1e4), "more primary units in stratum 'Oostelijk'.*costs.analysis"),
        (Rates(analysis=500), Limits("variance", budget=1e4), "time_per_point and costs.fieldwork_per_hour"),
        (Rates(analysis=500, time_per_point=1), Limits("variance", budget=1e4), "Give costs.fieldwork_per_hour,"),
        (Rates(time_per_primary_unit=1), Limits("variance", time=40), "take no time.*Give costs.time_per_point,"),
        (Rates(analysis=500), Limits("time", variance=9), "no part of the field work is given a time"),
    ],
)
def test_precision_for_nothing_is_refused_with_the_missing_price(rates, limits, message):
    with pytest.raises(InputError, match=message):
        solve(ditches(rates, limits))


def test_a_free_stage_with_a_largest_size_goes_there_and_says_so():
    solution = solve(composite_field(Limits("variance", budget=80), Rates(analysis=37), most_cores=60))
    assert solution.sizes == ((2, 60, 1),)
    assert "No price or time holds down the number of points in a draw" in solution.notes[0]


def test_at_least_cost_a_free_stage_takes_no_more_than_is_needed():
    # Two composites cannot get under 4.5/2; three need 94/m + 170/m^1.3 <= 1.5.
    cores = next(m for m in range(1, 400) if 94 / m + 170 / m**1.3 <= 1.5)
    assert solve(composite_field(Limits("cost", variance=2), Rates(analysis=37))).sizes == ((3, cores, 1),)


def test_endless_free_stages_in_two_strata():
    solution = solve(ditches(Rates(analysis=500), Limits("cost", variance=4.2)))
    # (56 + 25)/19 is above the limit, however many cores there are.
    assert solution.exact and solution.samples == 20 and solution.variance <= 4.2


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize(
    ("minimise", "rates"),
    [("cost", Rates(analysis=40)), ("time", Rates(analysis=40, travel_speed=900, time_per_primary_unit=1))],
)
def test_equal_to_brute_force_with_few_prices(seed, minimise, rates):
    problem, _ = random_problem(np.random.default_rng(seed), minimise, "variance")
    problem = replace(problem, costs=Costs(rates), determinations=1)
    plans = every_plan(problem)
    limits = Limits(minimise, variance=np.quantile(plans["variance"], 0.3) * 1.001)
    least = approx(brute_force(limits, plans))
    solution = solve(replace(problem, limits=limits))
    assert (solution.cost.total if minimise == "cost" else solution.elapsed) == least
