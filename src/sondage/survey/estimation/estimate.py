"""From a table of results, and the plan if there is one, to estimates and a verdict."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from sondage.files.tables.table import Table, read_table, table_from_frame
from sondage.files.text import FilePath
from sondage.survey.estimation.account import note_planned_test, precision_account, samples_account
from sondage.survey.estimation.fieldwork import Fieldwork, follow_plan
from sondage.survey.estimation.question import Question, settle_question
from sondage.survey.estimation.readings import Notes, named
from sondage.survey.estimation.result import Result
from sondage.survey.estimation.sampled import from_design
from sondage.survey.estimation.stored import StoredPlan, open_plan
from sondage.survey.estimation.weighted import follow_columns

if TYPE_CHECKING:
    from sondage.survey.estimation.kriged import KrigedMap
    from sondage.survey.planning.plan import Plan

#: The version of the JSON.
FORMAT = 1


@dataclass(frozen=True, eq=False)
class Estimation:
    """The result, with what a report needs beside it."""

    result: Result
    question: Question
    fieldwork: Fieldwork
    plan: StoredPlan | None
    map: KrigedMap | None


def estimate(
    table: FilePath | pd.DataFrame,
    value: str,
    plan: Plan | FilePath | None = None,
    *,
    sheet: str | None = None,
    quantity: str | None = None,
    threshold: float | None = None,
    percentile: float | None = None,
    allowed_fraction: float | None = None,
    direction: str | None = None,
    significance: float | None = None,
    confidence: float | None = None,
) -> Result:
    """Estimates from the column `value` of a file or data frame; `result.mean.se` or `result["mean"]["se"]`.

    `plan` is a plan or its folder. Without one, the columns weight, stratum and draw give the design. The options are
    those of `sondage estimate`, and outrank the plan's aim.

    >>> table = pd.DataFrame({"weight": [50, 50, 50], "zinc": [10, 20, 60]})
    >>> mean = estimate(table, "zinc").mean
    >>> mean.estimate, round(mean.se, 2), mean.df
    (30.0, 15.28, 2.0)
    """
    options = {
        "quantity": quantity,
        "threshold": threshold,
        "percentile": percentile,
        "allowed_fraction": allowed_fraction,
        "direction": direction,
        "significance": significance,
        "confidence": confidence,
    }
    return work_out(table, value, plan, options, sheet).result


def work_out(
    source: FilePath | pd.DataFrame,
    value: str,
    plan: Plan | FilePath | None,
    options: Mapping[str, Any],
    sheet: str | None = None,
) -> Estimation:
    if isinstance(source, pd.DataFrame):
        table = table_from_frame(source)
    else:
        table = read_table(source, sheet=sheet, column=value, option="--sheet")
    column, notes = table.find(value), Notes(list(table.notes))
    if plan is None and table.path and not table.has("weight") and (Path(table.path).parent / "plan.json").is_file():
        plan = Path(table.path).parent
        notes.assumptions.append("The plan is the one in the folder of the results.")
    stored = None if plan is None else open_plan(plan)
    question = settle_question(table, column, stored, options, notes)
    work = follow_plan(table, column, stored, notes) if stored else follow_columns(table, column, notes)
    if stored:
        work = _with_determinations(work, table, column, stored, notes)
    kriged = None
    if stored and stored.get("design.approach") == "model-based":
        from sondage.survey.estimation.kriged import from_model

        found, kriged = from_model(work, table, stored, question, notes)
    else:
        found = from_design(work, stored, question, notes)
    found["samples"] = samples_account(work, question, kriged is None, notes)
    if stored:
        note_planned_test(found, stored, question, notes)
        if precision := precision_account(found, stored, question):
            found["precision"] = precision
        if not stored.get("site.mapped"):
            notes.assumptions.append("The plan has no map: its samples are numbered by stratum, and then by draw.")
    result = {
        "format": FORMAT,
        "title": stored and stored.get("title") or f"Estimates of {question.variable}",
        "column": column,
        **{name: getattr(question, name) for name in ("variable", "unit", "quantity", "confidence")},
        **found,
        "assumptions": notes.assumptions,
        "warnings": notes.warnings,
    }
    return Estimation(Result(result), question, work, stored, kriged)


def _with_determinations(work: Fieldwork, table: Table, column: str, plan: StoredPlan, notes: Notes) -> Fieldwork:
    """A table with no room for the planned determinations is taken to give their mean, as laboratories do."""
    planned, samples = plan.get("laboratory.determinations", 1), work.samples
    short = samples["determinations"] < planned
    if not short.any():
        return work
    if table.repeats(column) or samples["determinations"].max() > 1:
        notes.warnings.append(f"Fewer than the planned {planned} determinations: {named(samples['sample'][short])}.")
        return work
    notes.assumptions.append(f"Each result is taken to be the mean of the planned {planned} determinations.")
    return replace(work, samples=samples.assign(determinations=planned, squares=float("nan")))
