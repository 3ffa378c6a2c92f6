"""What is asked of the results: the plan's aim, with the user's changes."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from sondage.errors import InputError, did_you_mean
from sondage.files.cells import matching_names, name_key
from sondage.files.tables.table import Table
from sondage.survey.estimation.readings import Notes
from sondage.survey.estimation.stored import StoredPlan
from sondage.units import format_number

QUANTITIES = ("mean", "total", "fraction", "percentile", "distribution")
#: The quantities that describe the spread of single cores.
OF_SPREAD = QUANTITIES[2:]


@dataclass(frozen=True)
class Question:
    """The fields up to `confidence` are the options of `estimate`."""

    quantity: str = "mean"
    threshold: float | None = None
    percentile: float | None = None
    allowed_fraction: float | None = None
    direction: str = "below"
    significance: float = 0.05
    confidence: float = 0.95
    variable: str = ""
    unit: str = ""
    planned: bool = False  #: the column holds the variable that the plan was made for
    total: tuple[float, str] | None = None  #: the total for each unit of value and of weight, and its unit

    def in_unit(self, value: float, quantity: str = "mean", digits: int = 3) -> str:
        if quantity == "fraction":
            return f"{format_number(100 * value, digits)}%"
        unit = self.total[1] if quantity == "total" and self.total else self.unit
        return f"{format_number(value, digits)} {unit}".strip()


def settle_question(
    table: Table, column: str, plan: StoredPlan | None, options: Mapping[str, Any], notes: Notes
) -> Question:
    """`options` that are None are not given."""
    question = Question(variable="the value" if column == "value" else column, unit=table.units.get(column, ""))
    if plan and _is_planned(table, column, plan, notes):
        names = [field.name for field in fields(Question)]
        aim = {name: value for name, value in plan.get("aim", {}).items() if name in names and value is not None}
        _check_unit(table, column, question.unit, aim.get("unit", ""))
        question = replace(question, **aim, planned=True)
    given = {name: value for name, value in options.items() if value is not None}
    if "quantity" not in given and given.keys() & {"percentile", "allowed_fraction"}:
        given["quantity"] = "percentile" if "percentile" in given else "fraction"
    if question.threshold is not None and given.get("threshold", question.threshold) != question.threshold:
        notes.warnings.append(f"The limit is {given['threshold']:g}, not the plan's {question.threshold:g}.")
    question = replace(question, **given)
    _check(question)
    return replace(question, total=_total(question, plan))


def _is_planned(table: Table, column: str, plan: StoredPlan, notes: Notes) -> bool:
    """The plan's limit and prediction hold for its own variable only."""
    variable = plan.get("aim.variable", "")
    names = [*(matching_names(variable, table.columns) if variable else []), *matching_names("value", table.columns)]
    if column in names:
        return True
    if own := [name for name in names if any(table.text(name))]:
        notes.assumptions.append(
            f"The plan's variable is in the column {own[0]}, so its limit and prediction are not applied to {column}."
        )
    elif variable:
        notes.warnings.append(
            f"The column {column} is taken to hold the plan's variable, {variable}. If it does not, the plan's unit, "
            "limit and prediction do not apply."
        )
    return not own


def _check_unit(table: Table, column: str, stated: str, planned: str) -> None:
    shorter, longer = sorted((name_key(unit).replace("μ", "u") for unit in (stated, planned)), key=len)
    # 'mg/kg ds' is 'mg/kg', but 'mm' is not 'm'.
    if shorter and shorter != longer and not ("/" in planned and "/" in stated and longer.startswith(shorter)):
        cause = f"the column {column} is in {stated}, and the plan in {planned}"
        raise InputError(cause, f"Convert the results to {planned}.", table.path)


def _check(question: Question) -> None:
    for name, choices in (("quantity", QUANTITIES), ("direction", ("below", "above"))):
        if (choice := getattr(question, name)) not in choices:
            raise InputError(f"unknown {name} '{choice}'", did_you_mean(choice, choices))
    for name, least, most, example in (
        ("threshold", -math.inf, math.inf, "a number in the unit of the results"),
        ("percentile", 0.999, 99.001, "a number from 1 to 99, such as 90"),
        ("allowed_fraction", 0, 1, "a share between 0 and 1, such as 0.1"),
        ("significance", 0, 0.5, "a risk between 0 and 0.5, such as 0.05"),
        ("confidence", 0.5, 1, "a chance between 0.5 and 1, such as 0.95"),
    ):
        if (value := getattr(question, name)) is not None and not least < value < most:
            raise InputError(f"the {name.replace('_', ' ')} is {value:g}", f"Give {example}.")
    if question.quantity == "percentile" and question.percentile is None:
        raise InputError("it is not said which percentile is wanted", "Give it with --percentile.")


def _total(question: Question, plan: StoredPlan | None) -> tuple[float, str] | None:
    if plan is None:
        return 1.0, ""
    if question.planned and plan.get("aim.quantity") == "total" and plan.get("predicted.scale"):
        return plan.get("predicted.scale") / plan.get("site.area"), plan.get("predicted.unit")
    if question.quantity != "total":
        return None
    from sondage.survey.loading import load_rule_base
    from sondage.survey.prior.libraries import total_entry

    known = total_entry(load_rule_base().knowledge, question.unit)
    return (known["factor"], known["unit"]) if known else (1.0, f"{question.unit or 'value'} x m2")
