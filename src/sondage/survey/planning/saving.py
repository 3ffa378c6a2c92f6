"""What the covariates save: the best design without them, under the same limits and at the same precision."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from sondage.errors import InfeasibleError, InputError
from sondage.inference.procedure import Inputs
from sondage.optimise.problem import Limits, Precision
from sondage.survey.planning.candidates import POOLED, Candidate, work_out
from sondage.survey.prior.belief import Belief


def as_precise(inputs: Inputs, best: Candidate, rival: Candidate) -> Candidate | None:
    """The cheapest sizes at which the rival design equals the chosen one, for every substance and domain."""
    if best.problem.limits.minimise != "variance":
        return rival
    precisions: Sequence[Precision] = [
        Precision(one.solution.variance, dict(one.solution.domain_variance) or None) for one in best.each
    ]
    fixed = best.problem.limits.points is not None and rival.compositing in POOLED
    with suppress(InputError, InfeasibleError):
        limits = Limits("cost").with_precisions(precisions)
        return work_out(inputs, limits, rival.type, rival.compositing, rival.solution.sizes[0][0] if fixed else None)
    return None


def describe(inputs: Inputs, best: Candidate, rival: Candidate, equal: Candidate | None) -> dict[str, Any]:
    """`best` and `rival` as one substance sees them."""
    belief: Belief = inputs["work.belief"]
    found: dict[str, Any] = {
        "type": rival.type,
        "sd": belief.sd(rival.solution.variance, inputs["work.frame"].area),
        "relative_sd": belief.relative_sd(rival.solution.variance),
    }
    if equal:
        found["points"] = equal.solution.points - best.solution.points
        found["samples"] = equal.solution.samples - best.solution.samples
        found["cost"] = equal.solution.cost.total - best.solution.cost.total if inputs["pricing.priced"] else None
    return {key: value for key, value in found.items() if value is not None}
