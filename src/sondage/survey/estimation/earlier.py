"""The earlier samples that a model-based plan has kept."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from itertools import permutations
from typing import Any

import pandas as pd

from sondage.errors import Choice, InputError
from sondage.files.tables.table import Table
from sondage.hints import hinted
from sondage.inference.data import named
from sondage.survey.estimation.notes import Notes
from sondage.survey.estimation.stored import StoredPlan
from sondage.units import count, format_number

#: What went into the plan's variograms and earlier samples.
_SETTLED = (
    *(f"prior.{name}" for name in ("sd", "cv", "variogram", "correlation_distance", "by_stratum")),
    *(f"prior.data.{name}" for name in ("file", "transform", "omit", "keep")),
)


def earlier_samples(plan: StoredPlan, notes: Notes) -> pd.DataFrame:
    """x, y, and `low`, `value` and `high`, which differ for one under the detection limit."""
    table = pd.DataFrame(plan.get("design.model.existing"), dtype=float)
    table = table.assign(**{end: table.get(end, table["value"]) for end in ("low", "high")})
    if undetected := int((table["low"] < table["high"]).sum()):
        notes.caveats.append(f"It counts {count(undetected, 'earlier sample')} under the detection limit.")
    return table.assign(earlier=True, determinations=1)


def check_same_scale(earlier: pd.DataFrame, new: pd.DataFrame, factor: float, table: Table) -> None:
    """Refuses medians that are this `factor` apart, wherever the undetected results lie. A ratio needs one sign."""
    if min(earlier["value"].min(), new["value"].min()) < 0:
        return
    if any(0 < factor * less["high"].median() <= more["low"].median() for less, more in permutations((earlier, new))):
        now, then = (format_number(one["value"].median()) for one in (new, earlier))
        raise InputError(
            f"the results (median {now}) are too far from the plan's earlier samples (median {then}) to be mapped "
            "with them, and may be in another unit",
            "State the unit of the earlier samples, or go by the new results alone. For the first, add "
            "--set aim.unit=UNIT, and name the results' own unit in their file. For the second, add "
            "--set prior.reuse=no.",
            table.path,
        ).offering(Choice("prior.reuse", ["no"]))


def hides_undetected(plan: StoredPlan) -> bool:
    """Whether the plan has kept undetected results without saying which."""
    kept = plan.get("design.model.existing")
    return bool(kept and "high" not in kept and plan.get("analysis.below_limit"))


def without_earlier(plan: StoredPlan) -> StoredPlan:
    design = dict(plan.facts["design"])
    design["model"] = {key: value for key, value in design["model"].items() if key != "existing"}
    if plan.get("design.guide.existing"):
        design["guide"] = {**design["guide"], "existing": {"x": [], "y": [], "value": []}}
    return replace(plan, facts={**plan.facts, "design": design})


def as_now_wanted(plan: StoredPlan | None, given: Mapping[str, Any], notes: Notes) -> StoredPlan | None:
    """Of a model-based plan's prior, the user can still take back the earlier samples, and nothing else."""
    if not plan or plan.get("design.approach") != "model-based":
        return plan
    kept, reuse = plan.get("design.model.existing"), given.get("prior.reuse")
    if idle := [fact for fact in _SETTLED if fact in given] + ["prior.reuse"] * bool(reuse and not kept):
        notes.warnings.append(
            hinted(
                "A change that was asked for has no effect, as the plan has settled it. Plan again for that.",
                f"Without effect: {named(idle)}.",
            )
        )
    if kept and reuse is False:
        notes.assumptions.append("The earlier samples are left out, as you say.")
        return without_earlier(plan)
    return plan
