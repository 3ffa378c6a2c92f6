"""The best plan in whole numbers under hard limits, in each of the 19 modes of Brus & Jansen (1998)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from sondage.hints import hinted
from sondage.optimise.fairest import fairest, held_to
from sondage.optimise.free import free_stages, search_with_free_stages
from sondage.optimise.goal import COST, POINTS, SAMPLES, TIME, VARIANCE, WORST, goal_of
from sondage.optimise.infeasible import infeasible, total_exists
from sondage.optimise.problem import TOLERANCE, Problem, Solution, evaluate, meets, objective
from sondage.optimise.search import Found, search
from sondage.optimise.stages import MOST_DETERMINATIONS, Stage, determination_range, stage_name

#: The share by which the variance, cost or time of a plan for comparison may be above the least.
GAP = 1e-3
#: The same with several variables, whose search is the longer.
_GAP_OF_SEVERAL = 1e-2


def solve(problem: Problem) -> Solution:
    """The optimum, or where it cannot be proven in reasonable time the best plan found, with a bound.

    Of equally precise plans the cheapest wins, of equally cheap ones the most precise, and then the one with the fewest
    points. Where a stage is free, the fewest points come before precision, or every tie would go to the largest plan.

    Raises `InfeasibleError` if no plan meets the limits, and `InputError` if nothing puts an end to the plan's size.
    """
    free = free_stages(problem)
    found = _search(problem, free, 0.0, None)
    if found is None:
        raise infeasible(problem)
    solution = _solution(problem, _cheapest_as_precise(problem, found, 0.0))
    return replace(solution, notes=tuple(_notes(problem, solution, free)))


def solve_nearly(problem: Problem, like: Solution | None = None) -> Solution | None:
    """A plan for comparison: within `GAP` of the optimum and without notes, or None if no plan meets the limits.

    The search begins with the determinations of `like`, a solution of a similar problem. If the sizes of that one meet
    the limits and are no worse, they are the answer.
    """
    gap = _GAP_OF_SEVERAL if problem.others else GAP
    found = _search(problem, free_stages(problem), gap, like.determinations if like else None)
    if found is None:
        return None
    found = _cheapest_as_precise(replace(problem, determinations=found.determinations), found, gap)
    solution = _solution(problem, found)
    if like is not None:
        same = _solution(
            problem, replace(found, sizes=like.sizes, determinations=problem.determinations or like.determinations)
        )
        if meets(problem, same) and objective(problem, same) < objective(problem, solution) * (1 - TOLERANCE):
            return same
    return solution


def _search(problem: Problem, free: list[Stage], gap: float, likely: int | None) -> Found | None:
    order = _order(problem, free)
    if not total_exists(problem):
        return None
    if problem.others and problem.limits.minimise == "variance":
        return fairest(problem, gap, likely)
    if free and order[0] in (COST, TIME):
        return search_with_free_stages(problem, order, gap)
    return search(problem, goal_of(problem, order), gap, likely)


def _solution(problem: Problem, found: Found) -> Solution:
    bound = None if found.bound is None else max(found.bound, 0.0)
    return replace(evaluate(problem, found.sizes, found.determinations), exact=bound is None, bound=bound)


def _order(problem: Problem, free: list[Stage]) -> tuple[int, ...]:
    """The quantity to make least, and those that settle ties."""
    if problem.limits.minimise == "variance":
        return (WORST,) if problem.limits.equal_domains else (VARIANCE, COST, POINTS)
    if problem.limits.minimise == "time":
        return (TIME, POINTS, COST, VARIANCE) if free else (TIME, COST, VARIANCE, POINTS)
    ties = (POINTS, VARIANCE) if free else (VARIANCE, POINTS)
    return (COST, *ties) if problem.priced else (POINTS, SAMPLES, VARIANCE)


def _cheapest_as_precise(problem: Problem, found: Found, gap: float) -> Found:
    """Many plans share their worst domain or variable. The cheapest spends nothing on making the others unequal."""
    if problem.limits.minimise != "variance" or not (problem.limits.equal_domains or problem.others):
        return found
    if found.key[0] <= 0 or (problem.others and found.bound is not None):
        return found
    level = held_to(problem, found.key[0])
    order = (COST, POINTS, VARIANCE) if problem.priced else (POINTS, VARIANCE)
    cheapest = search(
        level, goal_of(level, order), _GAP_OF_SEVERAL if problem.others[2:] else gap, found.determinations
    )
    return replace(cheapest, bound=found.bound) if cheapest else found


def _notes(problem: Problem, solution: Solution, free: list[Stage]) -> Iterator[str]:
    """What the reader should know about how the sizes came about."""
    if solution.bound is not None:
        gap = 1 - solution.bound / objective(problem, solution)
        yield (
            "There were too many near-equal plans to prove this one the best. "
            f"None can have a {problem.limits.minimise} more than {100 * gap:.2g}% lower."
        )
    if problem.limits.points is None and _held_back(problem, solution):
        yield f"The plan is held back by the limit of {problem.most_points:,} points for one survey."

    if problem.limits.minimise == "cost" and not problem.priced:
        free = []
    grown = [s for s in free if solution.sizes[s.stratum][s.position] > problem.models[s.stratum].least[s.position]]
    for name in dict.fromkeys(stage_name(problem.models[stage.stratum], stage.position) for stage in grown):
        outcome = (
            "as many as help and the design allows"
            if problem.limits.minimise == "variance"
            else "as many as it takes to save on the rest"
        )
        yield f"No price or time holds down the number of {name}, so the plan takes {outcome}."

    if problem.determinations is None and solution.determinations == MOST_DETERMINATIONS:
        yield f"No more than {MOST_DETERMINATIONS} determinations for each sample were considered."
    elif problem.determinations is None and solution.measurement_variance and determination_range(problem) == (1, 1):
        yield hinted(
            "Each sample is analysed once. Repeats need a price, and a budget or least cost.",
            "Give costs.extra_determination.",
        )


def _held_back(problem: Problem, solution: Solution) -> bool:
    """Whether the plan is so near the largest size that a better one may lie beyond it."""
    if 2 * solution.points <= problem.most_points or problem.others:
        return False
    larger = replace(problem, most_points=2 * problem.most_points)
    found = search(larger, goal_of(larger, _order(problem, [])[:1]), likely=solution.determinations)
    if found is None:
        return False
    beyond = evaluate(problem, found.sizes, found.determinations)
    return not meets(problem, beyond) and objective(problem, beyond) < objective(problem, solution) * (1 - 1e-9)
