"""What a plan rests on: what was given and assumed, and which of that could change the advice."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from sondage.inference.data import in_words, is_number, named
from sondage.report.phrases import percent
from sondage.report.plan import substances
from sondage.report.plan.terms import fact_text, label, money
from sondage.survey.planning.plan import Plan
from sondage.units import format_number

Row = TypeVar("Row")

_MOST_WEIGHTY = 3
#: Given, and shown elsewhere in the report.
_SHOWN_ELSEWHERE = ("title", "seed", "prior.variogram", "variables")
#: The figures of the variation that a plan tries at other values.
_VARIED = {
    "nugget": "the variance between samples side by side",
    "partial sill or slope": "the variance from place to place",
    "range": "the distance over which the ground is alike",
    "laboratory variance": "the variance of the laboratory's error",
}


def of_each(plan: Plan, rows: Callable[[Plan], Iterable[Row]]) -> dict[Row, str]:
    """The rows of all substances. One that does not hold for all has the names of its own, in brackets."""
    each, about = substances.several(plan) or {"": plan}, dict[Row, list[str]]()
    for name, one in each.items():
        for row in dict.fromkeys(rows(one)):
            about.setdefault(row, []).append(name)
    return {row: f" ({named(names, 4)})" * (len(names) < len(each)) for row, names in about.items()}


def given(plan: Plan) -> list[tuple[str, str, str, str]]:
    """The label, value, remark and fact of each."""

    def rows(one: Plan) -> Iterable[tuple[str, str, str]]:
        for fact, value in one.outcome.stated.items():
            if fact not in _SHOWN_ELSEWHERE and value is not None and not (fact == "aim.variable" and one is not plan):
                by, cite = one.outcome.settled_by.get(fact), plan.case.rule_base.knowledge.cite
                unused = "not used" * (one.get(fact) is None)
                remark = cite(by.source, by.section) if by and not by.procedure else unused
                yield fact, fact_text(plan, fact, one.get(fact, value)), remark

    found = of_each(plan, rows).items()
    return [(label(plan, fact) + whose, value, remark, fact) for (fact, value, remark), whose in found]


def weighty(plan: Plan) -> list[tuple[str, str]]:
    """The few assumptions that could change the advice, each with how. Those of the user's own rules always could."""
    rule_base = plan.case.rule_base
    library = {entry["fact"]: entry for entry in rule_base.knowledge.libraries["weighty_assumptions"].values()}

    def rows(one: Plan) -> Iterable[tuple[float, str, str]]:
        for made in one.outcome.assumptions:
            entry, own = library.get(made.fact), rule_base.by_id[made.rule].user
            if own:
                text = f"{label(plan, made.fact)}: {fact_text(plan, made.fact, made.value)}"
                yield entry["weight"] if entry else 0, text, made.because
            elif entry and ("needs" not in entry or one.get(entry["needs"]) is not None):
                value = _value(plan, one, made.fact, made.value, entry)
                says = entry.get("if_zero", entry["says"]) if made.value == 0 else entry["says"]
                yield entry["weight"], says.replace("{value}", value), entry["because"]

    ranked = sorted(of_each(plan, rows).items(), key=lambda item: -item[0][0])
    return [(text + whose, because) for (_, text, because), whose in ranked[:_MOST_WEIGHTY]]


def _value(plan: Plan, own: Plan, fact: str, value: Any, entry: Mapping[str, Any]) -> str:
    spec = plan.case.rule_base.knowledge.facts[fact]
    if not is_number(value):
        return in_words(value, spec)
    if entry.get("as_percent"):
        return percent(value)
    return f"{fact_text(plan, fact, value)} {own.get(spec.unit_in, '')}".strip()


def change(plan: Plan, row: Mapping[str, Any]) -> str:
    """What a row of the sensitivity analysis supposes."""
    name, _, factor = row["change"].rpartition(" x ")
    times = {"0.5": "half", "2": "twice"}.get(factor, f"{factor} times")
    return f"{_VARIED.get(name) or f'the {label(plan, name)}'} is {times} what the plan counts on"


def if_wrong(plan: Plan) -> list[str]:
    """Of the figures that were tried at other values, the one that harms the precision most, and the cost most."""
    rows, texts = plan.get("sensitivity") or [], []
    key = "sd" if plan.get("predicted.sd") else "relative_sd"
    if (sd := plan.get(f"predicted.{key}")) and rows:
        worst = max(rows, key=lambda row: row["kept"].get(key, 0))
        if (growth := worst["kept"].get(key, 0) / sd - 1) >= 0.01:
            texts.append(
                f"If {change(plan, worst)}, the error of the result is {format_number(100 * growth, 2)}% larger."
            )
    if (cost := plan.get("predicted.cost.total")) and rows:
        worst = max(rows, key=lambda row: row["kept"].get("cost", 0))
        if worst["kept"].get("cost", 0) >= 1.01 * cost:
            texts.append(f"If {change(plan, worst)}, the survey costs {money(plan, worst['kept']['cost'])}.")
    return texts
