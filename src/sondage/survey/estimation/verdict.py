"""The test against a limit, in figures and in a sentence."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from sondage.estimators.limits import student
from sondage.estimators.quantities import Estimate, Percentile, Share
from sondage.estimators.simulated import Simulated
from sondage.hints import hinted
from sondage.inference.outcome import Firing
from sondage.survey.estimation.grounds import Grounds
from sondage.survey.estimation.question import Question

#: The estimate of the quantity that is tested, with results under the detection limit at `low`, `value` or `high`.
Tested = Callable[[str], Estimate]
#: A result at the limit shows neither side.
_TIES: dict[str, Literal["left", "right"]] = {"below": "left", "above": "right"}
_GROWTHS = np.geomspace(1.01, 100, 400).tolist()
#: An estimate this near the limit, as a share of it, is at the limit.
_NOISE = 1e-9
_OTHER = {"below": "above", "above": "below"}
#: The outcome that each finding of the test bears out.
_PROVEN = {"met": "pass", "broken": "fail", "neither": "undecided"}


def limit_of(question: Question) -> float | None:
    """What the question's quantity is tested against; None if there is no test."""
    if not question.tested:
        return None
    if question.quantity == "fraction":
        return question.allowed_fraction
    return question.threshold if question.quantity in ("mean", "total", "percentile") else None


@dataclass(frozen=True)
class Test:
    """What the one-sided confidence limits show: that the limit is `met`, that it is `broken`, or `neither`."""

    limit: float
    shown: str
    found: Estimate
    bound: float | None
    met_as_counted: bool  #: with the undetected results at their stand-ins, or at their other end
    settling: float | None  #: of an undecided one: so many times the samples would settle it, if they turn out alike


def hold_against_limit(question: Question, tested: Tested) -> Test | None:
    limit, side, risk = limit_of(question), question.direction, question.significance
    if limit is None:
        return None
    worst = best = found = tested("value")
    if question.worst_case:
        worst, best = (tested(name) for name in (("high", "low") if side == "below" else ("low", "high")))
    elif question.incomplete and side == "below":
        best = tested("low")  # a sum that lacks members fails only by what was found
    shown = (
        "met" if worst.shows(side, limit, risk) else "broken" if best.shows(_OTHER[side], limit, risk) else "neither"
    )
    bound, settling = worst.limits(risk)[side == "below"], None
    if question.by_estimate:
        sign = 1 if side == "below" else -1
        beyond = [sign * (one.value - limit) > _NOISE * abs(limit) for one in (worst, best)]
        shown, bound = "broken" if all(beyond) else "neither" if any(beyond) else "met", None
    if question.incomplete and shown != ("broken" if side == "below" else "met"):
        return Test(limit, "neither", found, None if side == "below" else bound, False, None)
    if question.by_estimate or (question.incomplete and side == "below"):
        return Test(limit, shown, found, None, shown == "neither", None)
    if shown == "neither":
        factors = _growth(worst, side, limit, risk), _growth(best, _OTHER[side], limit, risk)
        settling = min(filter(None, factors), default=None)
    straddled = shown == "neither" and min(worst.value, best.value) < limit < max(worst.value, best.value)
    return Test(limit, shown, found, bound, straddled or found.shows(side, limit, risk), settling)


def _growth(estimate: Estimate, side: str, limit: float, risk: float) -> float | None:
    """How many times as large a sample with the same estimate and spread must be, to show this side of the limit."""
    if isinstance(estimate, Simulated):
        # More samples draw the realisations together around their own middle, which need not be the estimate.
        middle, bound = np.quantile(estimate.outcomes, [0.5, 1 - risk if side == "below" else risk]).tolist()
        modelled = Estimate(middle, abs(bound - middle) / student(math.inf, risk), math.inf, ())
        short = [one for one in (estimate.counted, modelled) if not one.shows(side, limit, risk)]
        factors = [_growth(one, side, limit, risk) for one in short]
        return max(filter(None, factors)) if factors and all(factors) else None
    if isinstance(estimate, Percentile):
        under = float(np.r_[0.0, estimate.upto][np.searchsorted(estimate.ordered, limit, _TIES[side])])
        return _growth(replace(estimate.share, value=under), _OTHER[side], estimate.level, risk)
    if not estimate.se:
        return None
    for factor in _GROWTHS:
        larger = replace(estimate, df=(estimate.df + 1) * factor - 1)
        if isinstance(larger, Share):
            sizes: dict[str, Any] = {key: getattr(larger, key) * factor for key in ("effective", "samples", "units")}
            larger = replace(larger, **sizes)
        else:
            by = replace(larger.by, cores=larger.by.cores * factor)
            larger = replace(larger, se=estimate.se / math.sqrt(factor), by=by)
        if larger.shows(side, limit, risk):
            return factor
    return None


def verdict(
    question: Question, test: Test | None, outcome: str, firing: Firing, own: bool, grounds: Grounds
) -> dict[str, Any]:
    """The rules' `outcome` beside the test. Where the two differ, the rule's reason speaks, and no risk is claimed.

    `own` says that the rule is the user's.
    """
    side, risk = question.direction, question.significance
    needed = None
    untestable = question.incomplete and outcome == "undecided"
    if test and outcome == _PROVEN[test.shown] and (own or "estimate.shown" in firing.used) and not untestable:
        text = _proof(question, test)
        if outcome == "undecided" and test.settling:
            needed = math.ceil(test.settling * grounds.samples)
            text += (
                f" About {needed:,} samples in all would settle it, if they turn out like these {grounds.samples:,}."
            )
        elif outcome == "undecided" and test.found.se and test.bound is not None and not test.met_as_counted:
            text += " It lies too near the limit for more samples to settle it."
    elif not own:
        text = f"{'Passed' if outcome == 'pass' else 'Not passed'}. {firing.because}"
    else:
        text = f"{'Passed' if outcome == 'pass' else 'Not passed'}{by_own_rule(firing)}"
        if test and outcome == "pass":
            limit = question.in_unit(test.limit, question.quantity, 8)
            text += f" The samples do not show that {_subject(question)} is {side} {limit}."
    rests_on = [*grounds.caveats, *(grounds.of_a_pass if outcome == "pass" else ())]
    found: dict[str, Any] = {
        "passed": outcome == "pass",
        "outcome": outcome,
        "text": " ".join((text, *rests_on)),
        "limit": test and test.limit,
        "direction": side,
        "significance": risk,
        "bound": test and test.bound,
        "rule": firing.rule,
        "test": test and ("estimate" if question.by_estimate else test.found.test),
        "rests_on": rests_on,
        "unseen_share": grounds.unseen,
        "samples_needed": needed,
    }
    if (
        test
        and question.quantity in ("mean", "total")
        and test.found.se
        and not (question.by_estimate or question.incomplete)
    ):
        nearer = test.limit + (-test.found.unseen[1] if side == "below" else test.found.unseen[0])
        found["critical_value"] = test.found.by.critical_value(nearer, test.found.se, test.found.df, risk, side)
    return found


def by_own_rule(firing: Firing) -> str:
    """What follows a verdict that one of the user's rules gave."""
    return hinted(f", by a rule set for this survey: {firing.because}", f"That is the rule {firing.rule}.")


def _proof(question: Question, test: Test) -> str:
    side = question.direction

    def shown(value: float, digits: int = 3) -> str:
        # Enough digits to tell a figure from the limit.
        while digits < 8 and question.in_unit(value, question.quantity, digits) == question.in_unit(
            test.limit, question.quantity, digits
        ):
            digits += 1
        return question.in_unit(value, question.quantity, digits)

    subject, target, chance = _subject(question), shown(test.limit), f"{100 * question.significance:g}%"
    if question.by_estimate and test.shown != "neither":
        verdict, where = ("Passed", f"not {_OTHER[side]}") if test.shown == "met" else ("Not passed", _OTHER[side])
        value = shown(test.found.value)
        return f"{verdict}: {subject} is estimated at {value}, which is {where} {target}. Its error is not allowed for."
    if test.shown == "met":
        return f"Passed: {subject} is shown to be {side} {target}, with at most a {chance} risk of a wrong pass."
    if test.shown == "broken":
        return f"Not passed: {subject} is shown to be {_OTHER[side]} {target}."
    reach = (
        f"the truth may be {'higher' if side == 'below' else 'lower'}"
        if question.by_estimate
        else "the sample sets no bound to its error"
        if test.bound is None
        else f"the truth may be as {'high' if side == 'below' else 'low'} as {shown(test.bound)}"
    )
    text = f"Not passed: {subject} is not shown to be {side} {target}."
    # A percentile may lie among the undetected results, where it has no figure.
    text += (
        f" {reach[0].upper()}{reach[1:]}."
        if question.quantity == "percentile"
        else f" The estimate is {shown(test.found.value)}, and {reach}."
    )
    return (
        text
        + " The results under the detection limit decide this; a lower detection limit may settle it."
        * test.met_as_counted
    )


def _subject(question: Question) -> str:
    if question.quantity == "fraction":
        threshold = question.in_unit(question.threshold or 0, digits=8)
        return f"the share of the area where {question.variable} exceeds {threshold}"
    if question.quantity == "percentile":
        return f"percentile {question.percentile:g} of {question.variable}"
    return f"the {question.quantity} of {question.variable}"
