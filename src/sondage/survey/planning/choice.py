"""Every candidate that the rules admit is worked out under the same limits, and the best is taken."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from sondage.designs.base import BY_COVARIATES, NotOffered
from sondage.errors import InfeasibleError, InputError
from sondage.files.limits import POINTS
from sondage.inference.procedure import Inputs
from sondage.optimise.problem import Limits, objective, ratios
from sondage.progress import track
from sondage.survey.planning.candidates import AS_RIVAL, POOLED, Candidate, width, work_out
from sondage.survey.planning.company import each_of, is_heard, made_jointly, supposing
from sondage.survey.planning.decision import Decision
from sondage.survey.planning.least_points import is_proven
from sondage.survey.planning.limits import infeasible, read_limits
from sondage.survey.planning.saving import as_precise, describe
from sondage.survey.planning.settling import settle
from sondage.survey.prior.belief import Belief

#: A type of design, a way of compositing and an estimator.
Option = tuple[str, str, str]


def choose(inputs: Inputs) -> dict[str, Any]:
    kinds, schemes = (_admitted(inputs, fact) for fact in ("design.type", "design.compositing"))
    for fact in ("design.type", "design.compositing", "design.estimator"):
        if because := inputs.excluded(fact).get(inputs.get(fact)):
            inputs.warn(
                f"The rules advise against the {inputs.knowledge.label(fact)} that was asked for. {because}",
                f"{fact} is {inputs[fact]}.",
            )
    if is_heard(inputs):
        return {}
    (joint, outcomes, admitted), own = made_jointly(inputs, "choice", _compare)
    best = joint.each[own]
    if best.type not in kinds or best.compositing not in schemes:
        cause = f"the other substances need a {best.type} design with compositing {best.compositing}"
        raise InputError(cause, "Give design.type and design.compositing, or plan it apart.")
    draws = {sizes[0] for sizes in best.solution.sizes}
    pooled = best.compositing in POOLED
    if "design.composites" in inputs and not pooled:
        inputs.warn(
            "The number of mixed samples that was asked for plays no part, as the cores are not mixed in that way.",
            f"design.composites is not used, since design.compositing is {best.compositing}.",
        )
    rows = [
        _row(inputs, option, outcome.each[own] if isinstance(outcome, Candidate) else outcome, best, admitted)
        for option, outcome in outcomes.items()
        if not isinstance(outcome, InputError)
    ]
    equal = made_jointly(inputs, "equal", lambda all_: _with_equal_numbers(all_, joint))[0]
    if equal:
        rows.insert(0, _row(inputs, _option(best), equal.each[own], best, ()) | {"points_across": "equal"})
    rows += [
        {"type": kind, "status": "excluded", "because": because}
        for kind, because in inputs.excluded("design.type").items()
        if not any(row["type"] == kind for row in rows)
    ]
    if "work.methods" in inputs and (methods := inputs["work.methods"].rows_of(inputs.get("aim.variable"))):
        rows = [*(row | {"method": methods[0]["method"]} for row in rows), *methods[1:]]
    return {
        "work.choice": best,
        "design.type": best.type,
        "design.compositing": best.compositing,
        "design.composites": draws.pop() if pooled and len(draws) == 1 else None,
        "laboratory.determinations": best.solution.determinations,
        "alternatives": sorted(rows, key=lambda row: row["status"] != "chosen"),
        "together.demand": _demands(joint)[own] if best.joint else None,
        **(_loss(inputs, joint, equal) if equal else {}),
        **(_of_covariates(inputs, joint, outcomes, own) if joint.uses_covariates else {}),
    }


def _of_covariates(inputs: Inputs, joint: Candidate, outcomes: Mapping[Option, Any], own: int) -> dict[str, Any]:
    """The rival is the best design without covariates that the rules would admit."""
    best = joint.each[own]
    facts: dict[str, Any] = {"design.estimator": best.estimator, "design.regression": list(best.regression) or None}
    plain = [one for one in outcomes.values() if isinstance(one, Candidate) and not one.uses_covariates]
    kinds = [inputs.get("design.type"), *inputs.candidates("design.type")]
    rivals = [one for one in plain if one.type in kinds and one.compositing in _admitted(inputs, "design.compositing")]
    if not rivals:
        return facts

    def contest(all_: Inputs) -> tuple[Candidate, Candidate | None]:
        supposed, credited = supposing(all_, {"design.estimator": "plain", AS_RIVAL: True}), list(rivals)
        for at, one in enumerate(rivals):
            if one.type == "compact-strata" and not all(each["prior.structured"] for each in each_of(all_)):
                with suppress(InputError, InfeasibleError):
                    credited[at] = _sizing(supposed)[2](one.type, one.compositing)
        found = _best(inputs, joint.problem.limits, credited)
        return found, as_precise(supposed, joint, found)

    rival, equal = made_jointly(inputs, "as precise", contest)[0]
    return facts | {"covariates.saving": describe(inputs, best, rival.each[own], equal)}


def _with_equal_numbers(inputs: Inputs, best: Candidate) -> Candidate | None:
    """Where the points follow the width: the same design with as many on every transect."""
    if inputs.get("design.points_across") != "by-width":
        return None
    try:
        return _sizing(supposing(inputs, {"design.points_across": "equal"}))[2](best.type, best.compositing)
    except (InputError, InfeasibleError):
        return None


def _loss(inputs: Inputs, chosen: Candidate, other: Candidate) -> dict[str, Any]:
    minimise, priced = inputs["constraints.minimise"], inputs["pricing.priced"]
    own, rival = (score_of(inputs, minimise, one) for one in (chosen, other))
    words = {"variance": "error", "time": "time", "cost": "cost" if priced else "number of points"}
    return {"design.loss_by_width": own / rival - 1, "design.loss_in": words[minimise]} if rival else {}


def _demands(candidate: Candidate) -> list[float]:
    """How near each substance is to its limits, or how bad it is against its yardstick; the worst counts as 1."""
    found = ratios(candidate.problem, candidate.solution)
    if candidate.problem.limits.minimise != "variance":
        found = [
            max(
                [
                    one.solution.variance / (one.problem.variance_limit or math.inf),
                    *(one.solution.domain_variance[name] / most for name, most in one.problem.domain_limits.items()),
                ]
            )
            for one in candidate.each
        ]
    return [round(ratio / (max(found) or 1.0), 6) for ratio in found]


def _sizing(inputs: Inputs) -> tuple[Limits, Decision | None, Callable[[str, str], Candidate]]:
    """The limits, the chance of passing if one is wanted, and what gives a design its sizes under them."""
    limits = read_limits(inputs)
    wanted = [one.get("constraints.power") for one in each_of(inputs)]
    decision = Decision(inputs, limits, wanted) if any(wanted) else None
    return limits, decision, decision.sized if decision else partial(work_out, inputs, limits)


def _compare(inputs: Inputs) -> tuple[Candidate, dict[Option, Candidate | InputError | InfeasibleError], list[Option]]:
    """The best candidate, what became of each, and which of them the rules admit."""
    limits = read_limits(inputs)
    helped = any("work.trend" in one for one in each_of(inputs))
    suggested = inputs.candidates("design.estimator") if helped else []
    estimators = [inputs["design.estimator"]] if "design.estimator" in inputs else suggested or ["plain"]
    sizings = {
        name: _sizing(supposing(inputs, {"design.estimator": name})) for name in ("plain", *estimators, *suggested)
    }
    kinds = _admitted(inputs, "design.type")
    schemes = _admitted(inputs, "design.compositing")
    admitted = [(kind, scheme, estimator) for estimator in estimators for kind in kinds for scheme in schemes]
    excluded = inputs.excluded("design.type")
    # What the user or a rule has set aside is still worked out, so that the plan shows what that choice costs.
    shown = [
        (kind, scheme, estimator)
        for estimator in sizings
        for kind in dict.fromkeys(
            [*inputs.candidates("design.type"), *["simple-random"] * ("simple-random" in excluded)]
        )
        for scheme in dict.fromkeys([*schemes, "none"])
        if helped or kind not in BY_COVARIATES
    ]
    outcomes: dict[Option, Candidate | InputError | InfeasibleError] = {}
    for option in track(dict.fromkeys([*admitted, *shown]), "Comparing designs"):
        try:
            outcomes[option] = _checked(inputs, sizings[option[2]][2](*option[:2]))
        except (InputError, InfeasibleError) as error:
            if option in admitted and type(error) is InputError and len(admitted) == 1:
                raise
            outcomes[option] = error
    # The search ran on interpolated variances, so a winner counts only once it still wins on its real geometry.
    settled: set[Option] = set()
    while (option := _option(best := _best(inputs, limits, [outcomes[each] for each in admitted]))) not in settled:
        settled.add(option)
        if limits.points is None and best.solution.points > 0.99 * POINTS.most:
            raise InputError(
                f"these constraints lead to the limit of {POINTS.most:,} sampling points",
                "Check constraints.budget and the prices, or give design.points.",
            )
        decision = sizings[option[2]][1]
        try:
            outcomes[option] = (decision.settled if decision else settle)(
                best, inputs.get("design.search") == "annealing"
            )
        except InfeasibleError as error:
            outcomes[option] = error
    if best.solution.exact and not is_proven(best.problem, inputs.get("stratum.least_points", {})):
        note = "With a least number of points in a stratum, not all ways to divide them over the stages were tried."
        solution = replace(best.solution, exact=False, notes=(*best.solution.notes, note))
        best = outcomes[option] = replace(best, solution=solution)
    return best, outcomes, admitted


def _option(candidate: Candidate) -> Option:
    return candidate.type, candidate.compositing, candidate.estimator


def _admitted(inputs: Inputs, fact: str) -> list[str]:
    if fact in inputs:
        return [inputs[fact]]
    if not (candidates := inputs.candidates(fact)):
        raise InputError(f"the rules leave no candidate for {fact}", f"Give {fact}, or see why with `sondage explain`.")
    return list(candidates)


def _checked(inputs: Inputs, candidate: Candidate) -> Candidate:
    if inputs.get("constraints.estimable_variance") and not all(each.shows_error for each in candidate.estimators):
        raise NotOffered(
            f"a {candidate.type} design with these options cannot show its own error",
            "Draw with replacement and at least twice in each stratum, or set constraints.estimable_variance to false.",
        )
    return candidate


def _best(inputs: Inputs, limits: Limits, outcomes: Sequence[Candidate | InputError | InfeasibleError]) -> Candidate:
    """The first in order of preference that no later one beats by a worthwhile margin."""
    feasible = [outcome for outcome in outcomes if isinstance(outcome, Candidate)]
    if not feasible:
        if failures := [outcome for outcome in outcomes if isinstance(outcome, InfeasibleError)]:
            raise infeasible(inputs, failures)
        errors = [outcome for outcome in outcomes if isinstance(outcome, InputError)]
        raise min(errors, key=lambda error: isinstance(error, NotOffered))

    wary = inputs.get("design.prefers_regression") and any(one.estimator == "regression" for one in feasible)

    def score(candidate: Candidate) -> float:
        rough = candidate.uses_covariates and not all(one.unbiased_variance for one in candidate.estimators)
        margin = inputs.threshold("gain_for_an_approximation") if rough and candidate.compositing == "none" else 0.0
        if wary and candidate.type in BY_COVARIATES:
            margin += inputs.threshold("gain_on_a_guess")
        return score_of(inputs, limits.minimise, candidate) * (1 + margin)

    good_enough = min(map(score, feasible)) * (1 + inputs.threshold("worthwhile_gain"))
    best = next(candidate for candidate in feasible if score(candidate) <= good_enough)
    # Where the hardest substance gains nothing by a regression, the others still may.
    twins = (one for one in feasible if _option(one) == (best.type, best.compositing, "regression"))
    return next((one for one in twins if _helps_the_others(inputs, limits, one, best)), best)


def _helps_the_others(inputs: Inputs, limits: Limits, twin: Candidate, best: Candidate) -> bool:
    own, rival = (score_of(inputs, limits.minimise, one) for one in (twin, best))
    gain = (1 + inputs.threshold("gain_for_an_approximation")) ** 2
    pairs = zip(twin.each, best.each, strict=True)
    better = any(gain * one.solution.variance < other.solution.variance for one, other in pairs)
    return len(best.each) > 1 and better and own <= rival * (1 + inputs.threshold("worthwhile_gain"))


def score_of(facts: Mapping[str, Any], minimise: str, candidate: Candidate) -> float:
    """What designs are compared by: an error, the time, the cost or else the points."""
    solution = candidate.solution
    if minimise == "variance" and candidate.problem.limits.equal_domains and "design.wanted_freedom" in facts:
        return width(candidate, facts["design.wanted_freedom"])
    if minimise == "variance":
        return objective(candidate.problem, solution) ** 0.5
    if minimise == "time":
        return solution.elapsed
    return solution.cost.total if facts["pricing.priced"] else solution.points


def _row(
    inputs: Inputs, option: Option, outcome: Candidate | InfeasibleError, best: Candidate, admitted: Sequence[Option]
) -> dict[str, Any]:
    row: dict[str, Any] = {"type": option[0], "compositing": option[1]}
    row |= {"estimator": option[2]} if option[2] != "plain" else {}
    if isinstance(outcome, InfeasibleError):
        return {**row, "status": "infeasible", "because": "No sizes meet the constraints."}
    belief: Belief = inputs["work.belief"]
    solution = outcome.solution
    row |= {
        "status": "chosen" if outcome is best else "compared" if option in admitted else "set-aside",
        "because": inputs.excluded("design.type").get(option[0]) if outcome is not best else None,
        "points": solution.points,
        "samples": solution.samples,
        "sd": belief.sd(solution.variance, inputs["work.frame"].area),
        "relative_sd": belief.relative_sd(solution.variance),
        "cost": solution.cost.total if inputs["pricing.priced"] else None,
        "hours": solution.hours if inputs["pricing.timed"] else None,
        "unbiased_variance": all(estimator.unbiased_variance for estimator in outcome.estimators),
    }
    if not row["unbiased_variance"] and all(estimator.shows_error for estimator in outcome.estimators):
        row["approximate_variance"] = True
    return {key: value for key, value in row.items() if value is not None}
