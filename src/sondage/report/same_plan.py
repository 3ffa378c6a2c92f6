"""Whether a stored plan is the one that was just made. Other versions of the libraries give other last digits."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from sondage.files.inputs import check_reach
from sondage.inference.data import lookup
from sondage.report.output_folder import stored_json
from sondage.survey.kept_rules import kept_digests
from sondage.survey.planning.plan import Plan
from sondage.survey.several import VARIABLES, of_one

#: A centimetre. Releases of PROJ differ by a metre or so in where a national grid lies on the earth.
_SLACK = {"x": 0.011, "y": 0.011, "lon": 2e-5, "lat": 2e-5}
#: The order of visits has no bearing on the results.
_FREE = ("visit",)
_SIZES = ("points", "samples", "stage_sizes")
#: Of a value that was given, and of one that was fitted or integrated.
_ROUNDING, _NUMERICS = 1e-6, 1e-3


def is_same_plan(plan: Plan, files: Mapping[str, bytes], folder: Path) -> bool:
    """The same points in the same samples, for the same question and under the same rules of the user's."""
    stored = stored_json(folder / "plan.json")
    try:
        return (
            alike(_sizes(stored), _sizes(plan.facts))
            and kept_digests(stored) == kept_digests(plan.facts)
            and _same_facts(stored, plan)
            and _same_points(folder / "points.csv", files.get("points.csv"))
        )
    except (KeyError, TypeError, AttributeError, ValueError, csv.Error):  # damaged, or not a plan at all
        return False


def alike(old: Any, new: Any, tolerance: float = _ROUNDING) -> bool:
    """Equal JSON data, but for the last digits.

    >>> alike({"sd": [0.1 + 0.2]}, {"sd": [0.3]}), alike({"seed": 123456789}, {"seed": 123456788})
    (True, False)
    """
    if isinstance(old, dict) and isinstance(new, dict):
        return old.keys() == new.keys() and all(alike(old[key], new[key], tolerance) for key in old)
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(alike(*pair, tolerance) for pair in zip(old, new, strict=True))
    if {type(old), type(new)} in ({float}, {float, int}):
        return math.isclose(old, new, rel_tol=tolerance, abs_tol=1e-12)
    return bool(old == new)


def _sizes(facts: Mapping[str, Any]) -> dict[str, Any]:
    return {name: [stratum.get(key) for key in _SIZES] for name, stratum in facts["design"]["strata"].items()}


def _same_facts(stored: Mapping[str, Any], plan: Plan) -> bool:
    """Of those that a case can give. One that nobody stated may be newer than the stored plan."""
    stated = plan.outcome.stated
    if plan.each:  # the entry of each also holds its reasons and warnings, whose words may have changed
        return stored[VARIABLES].keys() == plan.each.keys() and all(
            _same_facts(of_one(stored, name), one) for name, one in plan.each.items()
        )
    for name, spec in plan.case.rule_base.knowledge.facts.items():
        old, new = lookup(stored, name), lookup(plan.facts, name)
        compared = spec.givable and (old is not None or name in stated)
        if compared and not alike(old, new, _ROUNDING if name in stated else _NUMERICS):
            return False
    return True


def _same_points(file: Path, content: bytes | None) -> bool:
    """Without a stored list there is only the seed to go by, which is among the facts."""
    if content is None or not file.is_file():
        return True
    check_reach(file)
    old, new = (list(csv.DictReader(io.StringIO(one.decode("utf-8-sig")))) for one in (file.read_bytes(), content))
    return len(old) == len(new) and all(
        _same_cell(column, cell, other[column])
        for row, other in zip(old, new, strict=True)
        for column, cell in row.items()
        if column not in _FREE
    )


def _same_cell(column: str, old: str, new: str) -> bool:
    if old == new or column not in ("weight", *_SLACK):
        return old == new
    return abs(float(old) - float(new)) <= _SLACK.get(column, _ROUNDING * float(new))
