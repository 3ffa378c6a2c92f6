"""The test against a limit, in figures and in a sentence."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sondage.estimators.quantities import Estimate, student
from sondage.survey.estimation.question import Question

#: The estimate of the quantity that is tested, with results under the detection limit at `low`, `value` or `high`.
Tested = Callable[[str], Estimate]


def limit_of(question: Question) -> float | None:
    """What the question's quantity is tested against; None if there is no test."""
    if question.quantity == "fraction":
        return question.allowed_fraction
    return question.threshold if question.quantity in ("mean", "percentile") else None


def judge(question: Question, tested: Tested, caveat: str = "") -> dict[str, Any]:
    """A pass needs the one-sided confidence limit on the right side, wherever the undetected results may lie."""
    limit, side, risk = limit_of(question), question.direction, question.significance
    assert limit is not None
    other = "above" if side == "below" else "below"
    found = tested("value")
    worst, best = (tested(name) for name in (("high", "low") if side == "below" else ("low", "high")))
    bound = worst.limits(risk)[side == "below"]
    outcome = "pass" if worst.shows(side, limit, risk) else "fail" if best.shows(other, limit, risk) else "undecided"

    def shown(value: float, digits: int = 3) -> str:
        # Enough digits to tell a figure from the limit.
        while digits < 8 and question.in_unit(value, question.quantity, digits) == question.in_unit(
            limit, question.quantity, digits
        ):
            digits += 1
        return question.in_unit(value, question.quantity, digits)

    subject, target, chance = _subject(question), shown(limit), f"{100 * risk:g}%"
    if outcome == "pass":
        text = f"Passed: {subject} is shown to be {side} {target}, with at most a {chance} risk of a wrong pass."
    elif outcome == "fail":
        text = f"Not passed: {subject} is shown to be {other} {target}."
    else:
        reach = (
            "the sample sets no bound to its error"
            if bound is None
            else f"the truth may be as {'high' if side == 'below' else 'low'} as {shown(bound)}"
        )
        text = f"Not passed: {subject} is not shown to be {side} {target}. "
        text += f"The estimate is {shown(found.value)}, and {reach}."
        if found.shows(side, limit, risk):
            text += " The results under the detection limit decide this; a lower detection limit may settle it."
    verdict = {
        "passed": outcome == "pass",
        "outcome": outcome,
        "text": f"{text} {caveat}".strip(),
        "limit": limit,
        "direction": side,
        "significance": risk,
        "bound": bound,
    }
    if question.quantity == "mean" and found.se:
        margin = student(found.df, risk) * found.se
        verdict["critical_value"] = limit - margin if side == "below" else limit + margin
    return verdict


def _subject(question: Question) -> str:
    if question.quantity == "fraction":
        threshold = question.in_unit(question.threshold or 0, digits=8)
        return f"the share of the area where {question.variable} exceeds {threshold}"
    if question.quantity == "percentile":
        return f"percentile {question.percentile:g} of {question.variable}"
    return f"the mean of {question.variable}"
