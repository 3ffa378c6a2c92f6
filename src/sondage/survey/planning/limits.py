"""The user's limits in the optimiser's terms, and back again when they cannot be met."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from sondage.errors import InfeasibleError, did_you_mean
from sondage.frames.strata import Frame
from sondage.inference.procedure import Inputs
from sondage.optimise.infeasible import NoSizes
from sondage.optimise.problem import Limits
from sondage.survey.planning.company import each_of
from sondage.survey.prior.belief import Belief
from sondage.survey.prior.variation import spatial_variance
from sondage.units import format_number


def domain_area(frame: Frame, domain: str) -> float:
    return sum(stratum.area for stratum in frame.strata if stratum.domain == domain)


def allowed_variance(inputs: Inputs) -> float | None:
    """The largest variance of the overall mean that meets the required precision."""
    belief: Belief = inputs["work.belief"]
    allowed = []
    if "constraints.sd" in inputs:
        allowed.append(_variance(inputs, "constraints.sd", inputs["constraints.sd"], inputs["work.frame"].area))
    if "constraints.relative_sd" in inputs and belief.scale != "unknown":
        if not belief.level:
            raise inputs.error(
                "constraints.relative_sd",
                "a relative precision needs the expected mean of the values",
                "Give prior.mean, or constraints.sd instead.",
            )
        allowed.append((inputs["constraints.relative_sd"] * belief.level) ** 2)
    return min(allowed, default=None)


def _variance(inputs: Inputs, fact: str, sd: float, area: float) -> float:
    belief: Belief = inputs["work.belief"]
    if belief.scale == "relative":
        raise inputs.error(
            fact,
            "a coefficient of variation gives a standard deviation only with the level",
            "Give prior.mean, or use constraints.relative_sd.",
        )
    if belief.unit == "of the area" and sd >= 0.5:
        raise inputs.error(
            fact,
            f"the precision is a share of the area here, so {sd:g} is no limit",
            "Write a share, such as 0.05. For a percentile in the unit of the values, give prior.sd too.",
        )
    return (sd / belief.per_mean(area)) ** 2


def yardsticks(inputs: Inputs) -> list[float]:
    """The variance against which each substance's is measured, where the worst is to be as good as can be."""
    each = each_of(inputs)
    known = [one["work.belief"].scale != "unknown" for one in each]
    return [
        1.0 if len(each) == 1 or not any(known) else _yardstick(one) if is_known else math.inf
        for one, is_known in zip(each, known, strict=True)
    ]


def _yardstick(inputs: Inputs) -> float:
    """The precision that is asked; or in a test the distance from the level to the limit; or else the level."""
    belief: Belief = inputs["work.belief"]
    if allowed := allowed_variance(inputs):
        return allowed
    if belief.share is not None or belief.scale == "relative":
        return 1.0
    limit = inputs.get("aim.threshold", 0.0) / belief.per_mean(inputs["work.frame"].area)
    if inputs.get("aim.purpose") == "compliance" and limit and not math.isclose(belief.level or 0.0, limit):
        gap = limit if belief.level is None else limit - belief.level
        return max(abs(gap), inputs.threshold("least_gap_to_a_limit") * abs(limit)) ** 2
    first = inputs["work.frame"].strata[0]
    return belief.level**2 if belief.level else spatial_variance(first, belief.prior(first), inputs) or 1.0


def read_limits(inputs: Inputs) -> Limits:
    own = [_of_one(one) for one in each_of(inputs)]
    return replace(own[0], points=inputs.get("constraints.points")).with_precisions([one.precisions[0] for one in own])


def _of_one(inputs: Inputs) -> Limits:
    frame: Frame = inputs["work.frame"]
    minimise, variance = inputs["constraints.minimise"], allowed_variance(inputs)
    equal = bool(frame.domains) and inputs.get("constraints.equal_domains", False)
    domain_sd = inputs.get("constraints.domain_sd")
    if domain_sd is not None and not frame.domains:
        raise inputs.error(
            "constraints.domain_sd", "the frame has no domains", "Name their attribute with frame.domains_by."
        )
    if equal and minimise != "variance" and domain_sd is None and "constraints.sd" in inputs:
        domain_sd, variance, equal = inputs["constraints.sd"], None, False
    by_domain = None
    if domain_sd is not None:
        limits = domain_sd if isinstance(domain_sd, Mapping) else dict.fromkeys(frame.domains, domain_sd)
        for name in limits:
            if name not in frame.domains:
                raise inputs.error(
                    "constraints.domain_sd", f"there is no domain '{name}'", did_you_mean(name, frame.domains)
                )
        by_domain = {
            name: _variance(inputs, "constraints.domain_sd", sd, domain_area(frame, name))
            for name, sd in limits.items()
        }
    return Limits(
        minimise,
        budget=inputs.get("constraints.budget"),
        time=inputs.get("constraints.time"),
        variance=variance,
        domain_variance=by_domain,
        equal_domains=equal and (minimise == "variance" or variance is not None),
    )


def round_up(value: float, digits: int = 4) -> float:
    """So that the figure which is offered as enough really is.

    >>> round_up(1234.01), round_up(0.5)
    (1235.0, 0.5)
    """
    decimals = digits - 1 - math.floor(math.log10(value)) if value > 0 else 0
    return float(round(math.ceil(value * 10**decimals - 1e-9) / 10**decimals, max(decimals, 0)))


def infeasible(inputs: Inputs, failures: Sequence[InfeasibleError], enough: bool = True) -> InfeasibleError:
    """What would do, over all candidates, in the user's own facts and units.

    If no one change is `enough`, it is what each limit takes at the least.
    """
    belief: Belief = inputs["work.belief"]
    nearest: dict[str, Any] = {}
    for failure in failures:
        for key, value in failure.would_do.items():
            if not (enough and isinstance(failure, NoSizes) and key in failure.not_enough):
                nearest[key] = min(value, nearest.get(key, math.inf))
    would_do, offers, cause = {}, [], ""

    def offer(fact: str, value: float, words: str) -> None:
        if not enough and (value == inputs["constraints.points"] if fact == "design.points" else value <= inputs[fact]):
            return
        would_do[fact] = value
        offers.append(f"{words.format(format_number(value, 8))} ({fact})")

    if "budget" in nearest:
        offer("constraints.budget", round_up(nearest["budget"]), "a budget of {}")
    if "time" in nearest:
        offer("constraints.time", round_up(nearest["time"]), "{} hours")
    if "variance" in nearest and "constraints.sd" in inputs:
        offer(
            "constraints.sd",
            round_up(belief.sd(nearest["variance"], inputs["work.frame"].area) or 0.0),
            "a standard deviation of {}",
        )
    if "variance" in nearest and "constraints.relative_sd" in inputs:
        offer(
            "constraints.relative_sd",
            round_up(belief.relative_sd(nearest["variance"]) or 0.0),
            "a relative standard deviation of {}",
        )
    if "domain_variance" in nearest:
        fact = "constraints.domain_sd" if "constraints.domain_sd" in inputs else "constraints.sd"
        factor = math.sqrt(nearest["domain_variance"])
        if isinstance(inputs[fact], Mapping):
            offers += [f"limits for the domains that are {round_up(factor):g} times as wide ({fact})"] * (factor > 1)
        else:
            offer(fact, round_up(inputs[fact] * factor), "a standard deviation of {} in each domain")
    if "points" in nearest:
        offer("design.points", int(nearest["points"]), "{} points")
        if (bags := inputs.get("design.composites")) and (asked := inputs["constraints.points"]) % bags:
            either = " or ".join(str(bags * cores) for cores in (asked // bags, asked // bags + 1) if cores)
            cause = f"{asked} cores do not divide evenly over {bags} composites, as {either} would. "
    if enough and not offers:
        return infeasible(inputs, failures, False)
    if enough:
        advice = f"What would do: {'; or '.join(offers)}."
    elif offers:
        advice = f"No one change is enough. It takes at least {'; and '.join(offers)}, and may take more."
    else:
        advice = failures[0].message
    message = f"No plan meets the constraints. {cause}{advice}"
    if least := inputs.get("stratum.least_points"):
        message += f" The strata's own least numbers of points add up to {sum(least.values()):,}."
    if inputs.get("design.estimator") == "regression":
        each = f"{inputs.threshold('samples_for_a_term'):g}"
        return InfeasibleError(f"{message} A regression needs {each} points, and {each} for each slope.", would_do)
    strata, draws = len(inputs["work.frame"].strata), inputs.get("design.least_draws", 1)
    if strata * draws > 1 and not cause and nearest.keys() & {"points", "budget", "time"}:
        who = f"Each of the {strata} strata" if strata > 1 else "The plan"
        message += f" {who} needs at least {draws} independent draw{'s' * (draws > 1)}"
        message += ", so that the sample shows its own error (constraints.estimable_variance)." if draws == 2 else "."
    return InfeasibleError(message, would_do)
