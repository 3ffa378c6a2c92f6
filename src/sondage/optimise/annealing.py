"""Simulated annealing with a soft budget, as in appendix 3 of Brus & Jansen (1998). It proves nothing.

For least variance it makes the most of

    1/V - weight * sigma * log2(1 + 2^((cost - budget)/sigma))

with sigma 1% of the budget, and the weight twice the information that a unit of money buys. A small overrun is thus
accepted if it brings much. The papers anneal that mode alone; all other limits stay hard here.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from sondage import progress
from sondage.designs.model import Sizes
from sondage.optimise.exact import solve
from sondage.optimise.free import free_stages
from sondage.optimise.problem import TOLERANCE, Problem, Solution, evaluate, limited, meets, objective
from sondage.optimise.stages import determination_range, size_range

_SOFTNESS = 0.01
#: Temperatures are the share by which a step may worsen the objective.
_HOT, _COLD = 0.3, 1e-5
#: Going over a hard limit by 1% counts as so many percent of the objective: more than it can gain.
_PENALTY = 5.0
_STEPS, _STEPS_FOR_A_SIZE = 3000, 400


def anneal(problem: Problem, rng: np.random.Generator) -> Solution:
    """A good plan, which may cost a little more than the budget. Raises what `solve` raises."""
    free_stages(problem)
    walk = _Walk(problem, rng)
    current, best, energy, least_energy = walk.smallest, None, math.inf, math.inf
    temperatures = np.geomspace(_HOT, _COLD, _STEPS + _STEPS_FOR_A_SIZE * len(walk.movable))
    for temperature in progress.track(temperatures, "Annealing the stage sizes"):
        proposed = walk.neighbour(current)
        proposed_energy = walk.energy(proposed)
        if proposed_energy < least_energy and walk.acceptable(proposed):
            best, least_energy = proposed, proposed_energy
        if proposed_energy <= energy + temperature * rng.exponential():
            current, energy = proposed, proposed_energy
    if best is None or not meets(problem, best):
        # A soft budget is no way round limits that no plan can meet, and only the exact search can tell.
        proven = solve(problem)
        if best is None:
            note = "Annealing found no plan within the limits; this one comes from the exact search."
            return replace(proven, notes=(*proven.notes, note))

    notes = ["The sizes come from simulated annealing, which does not prove that they are the best."]
    if (budget := problem.limits.budget) and best.cost.total > budget * (1 + TOLERANCE):
        over = best.cost.total - budget
        notes.append(f"The budget was taken as a guide: the plan costs {over:,.2f} ({over / budget:.1%}) more.")
    return replace(best, exact=False, notes=tuple(notes))


class _Walk:
    """The moves between plans, and how bad a plan is."""

    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        self.problem, self.rng = problem, rng
        self.ranges = [size_range(problem, model) for model in problem.models]
        self.determinations = determination_range(problem)
        self.movable = [
            (h, stage)
            for h, (least, most) in enumerate(self.ranges)
            for stage in range(3)
            if least[stage] < most[stage]
        ]
        limits = problem.limits
        self.soft_budget = limits.budget if limits.minimise == "variance" and limits.points is None else None
        self.hard = replace(problem, limits=replace(limits, budget=None)) if self.soft_budget else problem
        self.smallest = evaluate(problem, [least for least, _ in self.ranges], self.determinations[0])
        # Information grows about in step with the money that is left after the smallest plan.
        self.elasticity = 1 / max(1 - self.smallest.cost.total / self.soft_budget, 0.2) if self.soft_budget else 1.0

    def acceptable(self, plan: Solution) -> bool:
        """Whether the plan keeps the hard limits, and a soft budget to within a few sigma."""
        near = not self.soft_budget or plan.cost.total <= self.soft_budget * (1 + 5 * _SOFTNESS)
        return near and meets(self.hard, plan)

    def energy(self, plan: Solution) -> float:
        """The logarithm of the objective, with penalties; lower is better."""
        energy = math.log(max(objective(self.problem, plan), 1e-300))
        if self.soft_budget:
            # The weight is in proportion to 1/V, which is therefore a factor of the whole.
            excess = (plan.cost.total / self.soft_budget - 1) / _SOFTNESS
            penalty = 2 * self.elasticity * _SOFTNESS * float(np.logaddexp2(0, excess))
            # Far over the budget nothing would be left of 1/V; from halfway on, the tangent takes over.
            energy += -math.log1p(-penalty) if penalty < 0.5 else math.log(2) + 2 * penalty - 1
        overruns = [math.log(value / limit) for value, limit in limited(self.hard, plan) if value > limit > 0]
        if points := self.problem.limits.points:
            overruns.append(abs(math.log(plan.points / points)))
        return energy + _PENALTY * sum(overruns)

    def neighbour(self, plan: Solution) -> Solution:
        """The plan with one size changed. Half the time another goes the other way, so as to move along a limit."""
        sizes, determinations = list(plan.sizes), plan.determinations
        direction = 1 if self.rng.random() < 0.5 else -1
        fewest, most = self.determinations
        repeats = fewest < most and self.rng.random() < 0.15
        if repeats:
            determinations = min(max(determinations + direction, fewest), most)
        elif self.movable:
            self._move(sizes, direction)
        if self.movable and self.rng.random() < 0.5:
            self._move(sizes, -direction)
        return evaluate(self.problem, sizes, determinations)

    def _move(self, sizes: list[Sizes], direction: int) -> None:
        h, stage = self.movable[self.rng.integers(len(self.movable))]
        old, (least, most) = sizes[h], self.ranges[h]
        step = self.problem.models[h].step if stage == 1 else 1
        stride = int((1 + old[stage] / step / 2) ** self.rng.random() ** 2) * step
        new = list(old)
        new[stage] = min(max(old[stage] + direction * stride, least[stage]), most[stage])
        if stage > 0 and self.rng.random() < 0.7:
            # The best n depends strongly on m and k, so it follows them: anywhere from not at all to as many points.
            draws = old[0] * (old[stage] / new[stage]) ** min(1.3 * self.rng.random(), 1)
            new[0] = min(max(round(draws), least[0]), most[0])
        elif stage == 0 and self.rng.random() < 0.3:
            # The same points in other draws: the only way from two composites to one that does not go far uphill.
            unit = self.problem.models[h].step
            new[1] = min(max(round(old[1] * old[0] / new[0] / unit) * unit, least[1]), most[1])
        sizes[h] = (new[0], new[1], new[2])
