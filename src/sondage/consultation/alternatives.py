"""The designs that were considered, to be set side by side."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from sondage.consultation import enquiry
from sondage.hints import without_hints
from sondage.inference import explain
from sondage.inference.explain import Explanation
from sondage.inference.knowledge import Knowledge
from sondage.report.plan import terms
from sondage.survey.planning.plan import Plan
from sondage.units import format_number

_FACT = re.compile(r"(?<![\w./-])[a-z_]+(?:\.[a-z_]+)+(?![\w/-]|\.\w)")
_ASIDE = re.compile(r" \((?:constraints|design|costs|aim)(?:\.\w+)+\)")


@dataclass(frozen=True)
class Alternative:
    """`figures` are by their label, and empty for a design that was not worked out."""

    name: str
    meaning: str
    status: str
    figures: Mapping[str, str]
    because: str
    differs_in: str  #: as FACT=VALUE; empty for the advice itself


def alternatives_of(plan: Plan) -> list[Alternative]:
    """The advice first, and those that were worked out before those that were not."""
    rows = sorted(plan.get("alternatives", ()), key=lambda row: (row["status"] != "chosen", "points" not in row))
    return [_alternative(plan, row) for row in rows]


def why_not(plan: Plan, alternative: Alternative) -> list[Explanation]:
    found: list[Explanation] = []
    if alternative.differs_in:
        rules = explain.why_not(plan.case.rule_base, plan.outcome, alternative.differs_in)
        fate, *others = rules.grounds
        found += [replace(fate, text=f"{rules.fact}: {fate.text}"), *others]
    if alternative.because and all(one.because != alternative.because for one in found):
        found.insert(0, Explanation(alternative.because))
    return found or list(enquiry.how(plan.case.rule_base, plan.outcome, "design.type").grounds)


def with_labels(text: str, knowledge: Knowledge) -> str:
    """An explanation for one who never sees the names of the facts."""
    return _FACT.sub(lambda name: knowledge.label(name[0]) if name[0] in knowledge.facts else name[0], text)


def for_the_page(text: str, knowledge: Knowledge) -> str:
    """Running text without the hints for the terminal, and with each setting under the label that the page gives it."""

    def label(name: re.Match[str]) -> str:
        fact = next((one for one in (name[0], f"{name[0]}.file") if one in knowledge.facts), None)
        return f"\u201c{knowledge.label(fact)}\u201d" if fact else name[0]

    return _FACT.sub(label, _ASIDE.sub("", without_hints(text).replace("`", "")))


def _alternative(plan: Plan, row: Mapping[str, Any]) -> Alternative:
    specs, kind = plan.case.rule_base.knowledge.facts, row["type"]
    names = [row.get("method"), kind * (kind != "any"), *enquiry.refinements(row)]
    differences = (("design.type", kind), ("design.compositing", row.get("compositing")))
    differing = [f"{fact}={own}" for fact, own in differences if own in specs[fact].choices and own != plan.get(fact)]
    return Alternative(
        ", ".join(filter(None, [*names, "equal numbers across" * ("points_across" in row)])),
        specs["design.type"].choices.get(kind, ""),
        row["status"].replace("-", " "),
        _figures(plan, row) if "points" in row else {},
        row.get("because") or "",
        next(iter(differing), ""),
    )


def _figures(plan: Plan, row: Mapping[str, Any]) -> dict[str, str]:
    found = {"Cores": f"{row['points']:,}", "Samples": f"{row['samples']:,}", "SD": terms.spread(plan, row)}
    for name in ("kriging_sd", "relative_variance", "hit_probability", "largest_distance"):
        if row.get(name) is not None:
            found[terms.label(plan, f"predicted.{name}")] = format_number(row[name]) + " m" * name.endswith("distance")
    if row.get("cost"):
        found["Cost"] = terms.money(plan, row["cost"])
    return {label: text for label, text in found.items() if text}
