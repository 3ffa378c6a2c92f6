"""Whether the design would change if its parameters were different, and what is lost by keeping it.

After chapter 5 of Brus & Jansen (1998).
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from sondage import progress
from sondage.optimise.costs import PARAMETERS, Costs, Rates
from sondage.optimise.exact import solve_nearly
from sondage.optimise.problem import TOLERANCE, Problem, Solution, evaluate, meets, objective


@dataclass(frozen=True)
class Outcome:
    """What one variant of the problem makes of a design."""

    label: str
    best: Solution | None  #: None where no plan meets the variant's limits
    kept: Solution  #: the design as it was, under the variant
    changed: bool  #: the design is no longer an optimum
    #: The share by which the kept design's SD, cost or time is above the best that could be had. Never negative.
    loss: float
    kept_within_limits: bool


def sensitivity(solution: Solution, variants: Mapping[str, Problem]) -> list[Outcome]:
    """Optimise each variant anew, and set the solution's sizes against the result.

    A design that now breaks a limit would seem to gain by it. Its loss is therefore taken against the best plan that
    is allowed to go just as far over: the same money for a broken budget, the same SD for a missed precision.
    """
    return [_outcome(label, solution, variants[label]) for label in progress.track(variants, "Varying the parameters")]


def cost_variants(problem: Problem, factors: Iterable[float]) -> dict[str, Problem]:
    """The problem with one cost parameter at a time multiplied by each factor, in all strata at once.

    Labels read "costs.analysis x 2". Parameters that are not given, or are zero, are passed over.
    """
    costs, multipliers = problem.costs, tuple(factors)
    every = [costs.rates, *costs.by_stratum.values()]
    given = [name for name in PARAMETERS if any(getattr(rates, name) for rates in every)]
    given += [name for name in ("fixed", "setup_time") if getattr(costs, name)]
    return {
        f"costs.{name} x {factor:g}": replace(problem, costs=_scaled(costs, name, factor))
        for name in given
        for factor in multipliers
    }


def _scaled(costs: Costs, name: str, factor: float) -> Costs:
    def scale(rates: Rates) -> Rates:
        value = getattr(rates, name)
        return rates if value is None else replace(rates, **{name: value * factor})

    if name not in PARAMETERS:
        return replace(costs, **{name: getattr(costs, name) * factor})
    by_stratum = {stratum: scale(rates) for stratum, rates in costs.by_stratum.items()}
    return replace(costs, rates=scale(costs.rates), by_stratum=by_stratum)


def _outcome(label: str, solution: Solution, variant: Problem) -> Outcome:
    kept = evaluate(variant, solution.sizes, variant.determinations or solution.determinations)
    within = meets(variant, kept)
    best = solve_nearly(variant, solution)
    fair = variant if within else _stretched(variant, kept)
    rival = best if within else solve_nearly(fair, solution)
    loss = _loss(variant, kept, rival) if rival else 0.0
    # Another plan that only ties with the design is no reason to change it.
    return Outcome(label, best, kept, changed=not within or loss > 0, loss=loss, kept_within_limits=within)


def _loss(problem: Problem, kept: Solution, rival: Solution) -> float:
    mine, least = objective(problem, kept), objective(problem, rival)
    if mine <= least * (1 + TOLERANCE):
        return 0.0
    ratio = mine / least if least else math.inf
    return (math.sqrt(ratio) if problem.limits.minimise == "variance" else ratio) - 1


def _stretched(problem: Problem, kept: Solution) -> Problem:
    """The problem with each limit that the kept design breaks moved to where that design is."""
    limits = problem.limits

    def allow(limit: float | None, value: float) -> float | None:
        return None if limit is None else max(limit, value)

    stretched = replace(
        limits,
        budget=allow(limits.budget, kept.cost.total),
        time=allow(limits.time, kept.elapsed),
        variance=allow(problem.variance_limit, kept.variance),
        domain_variance={name: max(limit, kept.domain_variance[name]) for name, limit in problem.domain_limits.items()},
    )
    return replace(problem, limits=stretched)
