import heapq
from dataclasses import replace

import numpy as np
import pytest
from optimise.problems import (
    AUGER,
    DITCHES,
    MODES,
    THREE_STAGES,
    brute_force,
    composite_field,
    fleverwaard,
    fleverwaard_composites,
    kept_limits,
    random_problem,
    single_stage,
    volume_sd,
)
from pytest import approx

from sondage.designs.model import StageModel
from sondage.errors import InfeasibleError
from sondage.optimise import boxes, exact, fronts, search, simplex
from sondage.optimise.costs import Costs, Rates
from sondage.optimise.exact import solve
from sondage.optimise.problem import Limits, Problem, evaluate, meets, objective


def agrees_with_brute_force(problem, plans):
    least = brute_force(problem.limits, plans)
    if least is None:
        with pytest.raises(InfeasibleError):
            solve(problem)
        return
    solution = solve(problem)
    assert solution.exact and meets(problem, solution)
    assert objective(problem, solution) == approx(least, rel=1e-8)

    limits = problem.limits
    figure = "worst" if limits.equal_domains and limits.minimise == "variance" else limits.minimise
    tied = np.all([*kept_limits(limits, plans).values(), plans[figure] <= least * (1 + 1e-12)], axis=0)
    if limits.minimise == "cost":
        assert solution.variance == approx(plans["variance"][tied].min())
    else:
        assert solution.cost.total == approx(plans["cost"][tied].min())


def one_by_one(gains, points):
    """The best allocation for a sum of gain/n: each next point goes where it helps most."""
    counts = [1] * len(gains)
    queue = sorted((-gain / 2, h) for h, gain in enumerate(gains))
    for _ in range(points - len(gains)):
        h = queue[0][1]
        counts[h] += 1
        heapq.heapreplace(queue, (-gains[h] / counts[h] / (counts[h] + 1), h))
    return counts


def test_there_are_nineteen_modes():
    assert len(set(MODES)) == 19


@pytest.mark.parametrize("mode", range(19), ids=[f"least {what} given {given.strip()}" for what, given in MODES])
@pytest.mark.parametrize("small_steps", [False, True], ids=["", "small steps"])
def test_equal_to_brute_force(mode, small_steps, monkeypatch):
    if small_steps:  # or problems this small would be listed whole, and no bound would be put to the test
        monkeypatch.setattr(boxes, "_BATCH", 4)
        monkeypatch.setattr(search, "_FIRST_CHOICES", 0)
    for seed in range(5):
        agrees_with_brute_force(*random_problem(np.random.default_rng([seed, mode, small_steps]), *MODES[mode]))


@pytest.mark.parametrize("mode", range(19))
def test_with_little_room_the_optimum_lies_between_bound_and_plan(mode, monkeypatch):
    monkeypatch.setattr(fronts, "_MOST_PAIRS", 30)
    problem, plans = random_problem(np.random.default_rng([mode, 4]), *MODES[mode])
    if (least := brute_force(problem.limits, plans)) is not None:
        solution = solve(problem)
        reached = objective(problem, solution)
        assert (reached if solution.exact else solution.bound) <= least * (1 + 1e-8) <= reached * (1 + 2e-8)


def test_equal_to_brute_force_with_the_solver_for_many_limits(monkeypatch):
    monkeypatch.setattr(simplex, "_FEW_LIMITS", 0)
    for seed, mode in enumerate(MODES):
        agrees_with_brute_force(*random_problem(np.random.default_rng(seed), *mode))


@pytest.mark.parametrize(("budget", "draws", "sd"), [(100_000, (56, 85), 214_566), (50_000, (28, 41), 306_753)])
def test_fleverwaard_1998(budget, draws, sd):
    """Tables 5 and 6; the published 28 and 42 overrun the smaller budget."""
    solution = solve(fleverwaard(budget))
    assert solution.sizes == tuple((n, 1, 1) for n in draws)
    assert volume_sd(solution) == approx(sd, abs=1)
    assert solution.exact and solution.bound is None and solution.notes == ()


@pytest.mark.parametrize(
    ("budget", "published"),
    [
        (10_000, ((5, 8, 1), (4, 6, 1))),
        (20_000, ((10, 9, 1), (7, 7, 1))),
        (30_000, ((16, 8, 1), (10, 8, 1))),
        (40_000, ((21, 8, 1), (13, 9, 1))),
        (50_000, ((26, 8, 1), (17, 9, 1))),
        (60_000, ((30, 9, 1), (21, 8, 1))),
        (70_000, ((37, 8, 1), (25, 8, 1))),
        (80_000, ((43, 8, 1), (28, 8, 1))),
        (90_000, ((48, 8, 1), (32, 8, 1))),
        (100_000, ((54, 8, 1), (35, 8, 1))),
    ],
)
def test_fleverwaard_2000(budget, published):
    """Table 3, which was annealed with a soft budget: for the same money the optimum is as good or a little better."""
    theirs = evaluate(fleverwaard_composites(budget), published, 1)
    assert theirs.cost.total == approx(budget, rel=0.014)
    assert 0.99 <= solve(fleverwaard_composites(theirs.cost.total)).variance / theirs.variance <= 1
    if budget in (30_000, 60_000):
        assert solve(fleverwaard_composites(budget)).sizes == published


def test_precision_and_cost_of_composites_from_the_fleverwaard():
    solution = solve(fleverwaard_composites(30_000))
    assert (volume_sd(solution), solution.cost.total) == approx((237_443, 29_874), abs=1)


def test_draws_from_a_ditch_network_with_unequal_units():
    chances = np.random.default_rng(1).dirichlet(np.ones(300))
    model = StageModel("all", 202_167, (141, 350, 32.8), sampled_at=1, probabilities=chances, **THREE_STAGES)
    problem = Problem((model,), Costs(DITCHES), Limits("variance", budget=30_000), laboratory_variance=25)
    plans = [evaluate(problem, [(n, m, k)], 1) for n in range(2, 42) for m in range(1, 15) for k in (1, 2)]
    best = min((plan for plan in plans if plan.cost.total <= 30_000), key=lambda plan: plan.variance)
    assert solve(problem).sizes == best.sizes


def test_two_hundred_strata_and_ten_thousand_points():
    variances, areas = np.random.default_rng(1).uniform(1, 10, (2, 200))
    solution = solve(single_stage(variances, Limits("variance", budget=400_039), Rates(analysis=40), areas))
    assert solution.exact
    assert [n for n, _, _ in solution.sizes] == one_by_one(variances * areas**2, 10_000)


def test_a_shared_round_over_twenty_strata():
    variances, areas = np.random.default_rng(2).uniform(1e4, 1e5, (2, 20))
    solution = solve(single_stage(variances, Limits("variance", time=100), AUGER, areas))
    affordable = max(n for n in range(10**5) if n / 720 + (areas.sum() * n) ** 0.5 / 5000 <= 100)
    assert solution.exact and solution.points == affordable
    assert [n for n, _, _ in solution.sizes] == one_by_one(variances * areas**2, affordable)


def test_least_cost_is_the_most_precise_of_the_cheapest_allocations():
    variances, areas = np.array([1900, 2100, 1500, 2200, 1700]), np.array([13, 20, 8, 35, 24])
    gains = (variances + 50) * (areas / 100) ** 2
    needed = next(n for n in range(5, 200) if sum(gains / one_by_one(gains, n)) <= 5.02**2)
    limits = Limits("cost", variance=5.02**2)
    for rates in (Rates(analysis=40), Rates()):  # without prices, the fewest points
        solution = solve(single_stage(variances, limits, rates, areas, laboratory_variance=50))
        assert [n for n, _, _ in solution.sizes] == one_by_one(gains, needed)
        assert solution.notes == ()


def test_equal_domains_get_points_in_proportion_to_their_variance():
    problem = single_stage([10, 20, 40], Limits("variance", budget=72, equal_domains=True), Rates(analysis=1))
    assert [n for n, _, _ in solve(problem).sizes] == [10, 20, 40]


def test_no_stage_is_capped_when_nothing_varies_between_primary_units():
    solution = solve(fleverwaard(10**7, between=(0, 0)))
    assert solution.exact and solution.points > 18_000
    assert all(n <= 3 and m > 3000 for n, m, _ in solution.sizes)


def test_without_any_variance_the_smallest_plan_is_best():
    problem = fleverwaard()
    models = tuple(replace(model, components=(0, 0, 0)) for model in problem.models)
    solution = solve(replace(problem, models=models))
    assert solution.sizes == ((2, 1, 1), (2, 1, 1)) and solution.variance == 0


def test_a_limit_that_is_met_to_the_last_digit_is_met():
    assert solve(single_stage([1], Limits("variance", budget=0.3), Rates(analysis=0.1))).points == 3
    assert solve(single_stage([0.9], Limits("cost", variance=0.3), Rates(analysis=1))).points == 3


def test_the_order_of_the_strata_does_not_matter():
    problem = fleverwaard_composites(70_000)
    assert solve(replace(problem, models=problem.models[::-1])).sizes == solve(problem).sizes[::-1]


def test_says_when_the_largest_survey_holds_the_plan_back():
    problem = replace(fleverwaard(), most_points=100)
    assert solve(problem).points == 100
    assert solve(problem).notes == ("The plan is held back by the limit of 100 points for one survey.",)
    assert solve(replace(problem, most_points=141)).notes == ()


def test_determinations_are_not_repeated_without_a_price():
    rates = replace(AUGER, extra_determination=None)
    solution = solve(composite_field(Limits("variance", budget=200), rates, determinations=None))
    assert solution.determinations == 1
    assert "costs.extra_determination" in solution.notes[0]


def test_a_search_that_is_cut_short_says_so_and_gives_a_true_bound(monkeypatch):
    problem = fleverwaard_composites(50_000)
    optimum = solve(problem).variance
    monkeypatch.setattr(fronts, "_MOST_PAIRS", 20)
    monkeypatch.setattr(search, "_MOST_PARTINGS", 0)
    solution = solve(problem)
    assert not solution.exact and meets(problem, solution)
    assert 0.98 * optimum < solution.bound <= optimum <= solution.variance
    assert "to prove this one the best" in solution.notes[0]


@pytest.mark.parametrize("mode", range(19))
def test_a_plan_for_comparison_is_within_the_gap_of_brute_force(mode, monkeypatch):
    monkeypatch.setattr(boxes, "_BATCH", 4)
    monkeypatch.setattr(search, "_FIRST_CHOICES", 0)
    monkeypatch.setattr(exact, "GAP", 0.05)  # wide enough to matter in problems this small
    for seed in range(3):
        problem, plans = random_problem(np.random.default_rng([seed, mode, 7]), *MODES[mode])
        like = evaluate(problem, [(m.least[0], m.step, 1) for m in problem.models], 1 + 2 * seed)
        least, solution = brute_force(problem.limits, plans), exact.solve_nearly(problem, like)
        if least is None:
            assert solution is None
        else:
            assert meets(problem, solution)
            assert 0.95 * objective(problem, solution) <= least * (1 + 1e-8)
            assert (objective(problem, solution) if solution.exact else solution.bound) <= least * (1 + 1e-8)


@pytest.mark.parametrize("mode", [2, 10, 12, 18])
def test_several_binding_limits_with_the_sort_by_samples(mode, monkeypatch):
    monkeypatch.setattr(fronts, "_FEW_PAIRS", 0)
    for seed in range(5):
        agrees_with_brute_force(*random_problem(np.random.default_rng([seed, mode, 8]), *MODES[mode]))


def test_a_precision_beyond_the_largest_survey_is_refused_without_trying_each_number_of_determinations(monkeypatch):
    steps, step = [], search._Search._step
    monkeypatch.setattr(search._Search, "_step", lambda *arguments: steps.append(1) or step(*arguments))
    problem = fleverwaard(extra_determination=10)
    problem = replace(problem, limits=Limits("cost", variance=0.003), laboratory_variance=5, determinations=None)
    with pytest.raises(InfeasibleError) as raised:
        solve(problem)
    # At best each of 100,000 points is a draw of its own, with a variance of about 627.
    assert raised.value.would_do["variance"] == approx(627 / 100_000, rel=0.01)
    assert len(steps) < 100
