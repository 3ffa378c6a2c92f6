"""Several substances and layers as one table, for the terminal, the report and the workbook."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sondage.inference.rule_base import RuleBase
from sondage.report.estimate import wording
from sondage.survey.estimation.overall import PARTS, Entry, Overview, listing
from sondage.units import count, format_number

WHOLE = "whole area"


@dataclass(frozen=True)
class Row:
    """`key` is `strata` or `domains` for a part. A share is in percent."""

    variable: str
    layer: str
    key: str
    part: str
    quantity: str = ""
    unit: str = ""
    samples: int | None = None
    estimate: float | None = None
    sign: str = ""  #: < or >, where the estimate is only a bound
    se: float | None = None
    interval: Sequence[float | None] = (None, None)
    bound: float | None = None
    limit: float | None = None
    direction: str = ""
    test: str = ""
    outcome: str = ""
    grade: str = ""
    text: str = ""
    treated: Sequence[str] = ()  #: why the estimate is not that of the results as reported
    borders: Sequence[float] = ()  #: of the classes


def rows(overview: Overview, keys: Sequence[str] = PARTS) -> list[Row]:
    """By substance, those with a verdict first; then by layer, the whole area before its parts."""
    judged = {entry.variable for entry in overview.entries if "verdict" in entry.result or "class" in entry.result}
    order = {name: (name not in judged, at) for at, name in enumerate(entry.variable for entry in overview.entries)}
    return [
        row
        for entry in sorted(overview.entries, key=lambda one: order[one.variable])
        for row in _rows(entry, keys, overview.rule_base)
    ]


def _rows(entry: Entry, keys: Sequence[str], rules: RuleBase) -> Iterator[Row]:
    if not (estimation := entry.estimation):
        outcome = entry.result.get("verdict", {}).get("outcome", "")
        yield Row(entry.variable, entry.layer, "", WHOLE, outcome=outcome, text=entry.result["error"])
        return
    result, (quantity, heading) = estimation.result, next(iter(wording.quantities(estimation).items()))
    factor, unit = (100, "%") if quantity == "fraction" else (1, wording.unit(estimation, quantity))

    def scaled(value: float | None) -> float | None:
        return None if value is None else factor * value

    firings = estimation.outcome.firings
    treated = [one.because for one in firings if one.concluded.get("sample.value") and rules.by_id[one.rule].user]
    facts, specs = estimation.outcome.facts, rules.knowledge.facts
    tables = (one for name, one in facts.items() if isinstance(one, Mapping) and name in specs and specs[name].unit_in)
    borders = [one for own in tables for one in own.values() if isinstance(one, int | float)]
    parts = [(key, name, own) for key in keys for name, own in result.get(key, {}).items()]
    for key, name, own in [("", WHOLE, result), *parts]:
        figure, verdict = own[quantity], own.get("verdict", {})
        least, most = figure.get("undetected_range", (None, None))
        unfound = least == 0 and most and quantity != "fraction" and estimation.question.worst_case
        yield Row(
            *(entry.variable, entry.layer, key, name, heading, unit, own.get("results")),
            estimate=scaled(
                least or 0.0 if estimation.question.incomplete and most else most if unfound else figure["estimate"]
            ),
            sign=">" if estimation.question.incomplete else "<" if unfound else "",
            se=scaled(figure["se"]),
            interval=[scaled(end) for end in figure["interval"]],
            bound=scaled(verdict.get("bound")),
            limit=scaled(verdict.get("limit")),
            direction=verdict.get("direction", ""),
            test=verdict.get("test") or "",
            outcome=verdict.get("outcome", ""),
            grade=own.get("class", ""),
            text=verdict.get("text", ""),
            treated=treated,
            borders=borders if "class" in own else (),
        )


def shown_parts(overview: Overview) -> list[str]:
    """The domains, which each need their own result. Strata only serve the design, and are left to the workbook."""
    return ["domains"] * any("domains" in entry.result for entry in overview.entries)


def grid(found: Sequence[Row]) -> tuple[list[str], list[list[str]]]:
    """The heading and the cells, without the columns that say nothing."""
    quantities = {row.quantity for row in found} - {""}
    columns = {
        "Substance": [row.variable for row in found],
        "Layer": [row.layer for row in found],
        "Part": [row.part * any(one.key for one in found) for row in found],
        "Quantity": [row.quantity * (len(quantities) > 1) for row in found],
        next(iter(quantities)) if len(quantities) == 1 else "Estimate": [
            "no estimate" if row.estimate is None else row.sign + _number(row.estimate, row.limit, *row.borders)
            for row in found
        ],
        "Interval": [_interval(row) * (not any(one.outcome for one in found)) for row in found],
        "Confidence limit": [_number(row.bound, row.limit) for row in found],
        "Limit": [
            "" if row.limit is None else "over " * (row.direction == "above") + format_number(row.limit, 8)
            for row in found
        ],
        "Unit": [row.unit for row in found],
        "Verdict": [row.outcome for row in found],
        "Class": [row.grade for row in found],
    }
    columns = {heading: cells for heading, cells in columns.items() if any(cells)}
    return list(columns), [list(cells) for cells in zip(*columns.values(), strict=True)]


def _number(value: float | None, *limits: float | None) -> str:
    """With enough digits to tell it from the limits."""
    if value is None:
        return ""
    apart = (
        digits
        for digits in range(3, 9)
        if all(limit is None or format_number(value, digits) != format_number(limit, digits) for limit in limits)
    )
    return format_number(value, next(apart, 8))


def _interval(row: Row) -> str:
    return "" if None in row.interval or row.sign else " to ".join(map(_number, row.interval))


def legend(found: Sequence[Row]) -> list[str]:
    """What the table's signs and words mean."""
    meanings = {
        "The confidence limit is the one-sided one that is held against the limit.": any(row.bound for row in found),
        "Undecided means not passed.": any(row.outcome == "undecided" for row in found),
        "<: never detected, so at most this.": any(row.sign == "<" for row in found),
        ">: a sum that lacks members, so at least this.": any(row.sign == ">" for row in found),
    }
    treated = dict.fromkeys(text for row in found for text in row.treated)
    return [*treated, *(text for text, applies in meanings.items() if applies)]


def layers(overview: Overview) -> dict[str, Mapping[str, Any]]:
    """The one layer has no name."""
    return dict(overview.result.get("layers") or {"": overview.result})


def verdicts(overview: Overview) -> list[str]:
    """That on it all, and then what is to be said of each layer and of the domains."""
    texts = [overview.result["verdict"]["text"]] if "verdict" in overview.result else []
    for name, own in layers(overview).items():
        told = [own["verdict"]["text"]] if name and "verdict" in own else []
        if failing := [
            part for part, one in own.get("domains", {}).items() if not one.get("verdict", {"passed": True})["passed"]
        ]:
            told.append(f"Not passed in {count(len(failing), 'domain')}: {', '.join(failing)}.")
        told += _withheld(overview, name)
        texts += [f"{name}: " * bool(name) + " ".join(told)] * bool(told)
    return texts or ["None, as no substance is tested against a limit."]


def _withheld(overview: Overview, layer: str) -> list[str]:
    """Why substances get no verdict whatever their figures show."""
    names = dict[str, list[str]]()
    for entry in overview.entries:
        outcome = entry.estimation.outcome if entry.estimation and entry.layer == layer else None
        if outcome and outcome.facts.get("estimate.withheld") and (firing := outcome.settled_by.get("verdict.outcome")):
            names.setdefault(re.sub("^There is no verdict( yet)?: ", "", firing.because), []).append(entry.variable)
    return [f"No verdict on {listing(own, 4)}: {because}" for because, own in names.items()]


def classes(overview: Overview) -> list[str]:
    """Of each layer, with the substances that decide it."""
    texts = []
    for name, own in layers(overview).items():
        each = {variable: one.get("class") for variable, one in own.get("variables", {}).items()}
        if grade := own.get("class"):
            firing = overview.outcomes[name].settled_by["overall.class"] if each else None
            deciding = ", ".join(variable for variable in each if each[variable] == grade)
            by_user = firing and overview.rule_base.by_id[firing.rule].user
            text = (
                f"{grade}. {firing.because}"
                if firing and by_user
                else grade + f", by {deciding}" * bool(deciding) + "."
            )
        elif any(each.values()):
            text = "None for the whole, as a substance that has no class might be in a worse one than the rest."
        else:
            continue
        texts.append(f"{name}: " * bool(name) + text)
    return texts


def all_sediment(overview: Overview) -> list[str]:
    """Beside each estimate that is of one class."""
    texts = ((entry.layer, wording.all_sediment(entry.estimation)) for entry in overview.entries if entry.estimation)
    return [f"{layer}: " * bool(layer) + text for layer, text in texts if text]


def sums(overview: Overview) -> list[str]:
    """How each sum was made."""
    return list(dict.fromkeys(one.result["read"][0] for one in overview.estimations if "sum" in one.result))


def warnings(overview: Overview) -> tuple[list[str], list[str]]:
    """Those that bear on the whole, and those on single substances or layers."""
    return [text for text in overview.result["warnings"] if text not in overview.particular], list(overview.particular)
