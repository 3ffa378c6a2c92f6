"""The planned survey, carried out on a grid of true values, from the draw to the verdict of `sondage estimate`."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from sondage import progress
from sondage.arrays import Floats
from sondage.errors import InputError
from sondage.files.limits import SIMULATED_SURVEYS
from sondage.files.tables.table import read_table
from sondage.files.text import FilePath
from sondage.frames.strata import Stratum
from sondage.measures import factor
from sondage.survey.estimation.estimate import Estimation
from sondage.survey.estimation.result import Result
from sondage.survey.estimation.stored import open_plan
from sondage.survey.planning.draw import draw_sample
from sondage.survey.planning.plan import Plan
from sondage.survey.readings.vocabulary import vocabulary_of
from sondage.survey.site.evenly import even_points
from sondage.survey.verification.judged import judge, redrawn
from sondage.survey.verification.scenarios import CONFIDENCE, Tally
from sondage.survey.verification.verify import FORMAT, agrees
from sondage.units import format_number

#: The points over which the truth is worked out, and the surveys unless the user asks for another number.
_NODES, _SURVEYS = 400_000, 400
#: The share of the area that may lie further from a cell than this many times the spacing of the cells.
_MOST_UNCOVERED, _REACH = 0.02, 1.5


@dataclass(frozen=True, eq=False)
class GivenGround:
    """Each place has the value of the nearest cell. `spread` are those of points that cover the area evenly."""

    cells: KDTree
    values: Floats
    spread: Floats

    def at(self, xy: Floats) -> Floats:
        return self.values[self.cells.query(xy)[1]]


def columns_for(plans: Mapping[str, Plan], column: str) -> dict[str, str]:
    """Of several substances each has the column of its name, or `column` names the one that is surveyed."""
    if len(plans) == 1:
        return dict.fromkeys(plans, column)
    if column == "value":
        return {name: name for name in plans}
    words = vocabulary_of(next(iter(plans.values())).case.rule_base.knowledge)
    if found := {
        name: column for name in plans if (words.substance(name) or name) == (words.substance(column) or column)
    }:
        return found
    raise InputError(f"--value {column} is none of the plan's substances", f"Name one of: {', '.join(plans)}.")


def read_ground(plan: Plan, path: FilePath, column: str) -> GivenGround:
    frame = plan.frame
    if frame.projection is None:
        raise InputError("--ground needs a case with a map", "Give frame.file.", plan.case.answers.path)
    table = read_table(path, holds=lambda one: one.has(column))
    numbers = table.numbers(table.find(column))
    if (numbers.below_limit | numbers.not_detected).any():
        raise InputError("a true value cannot be under a detection limit", "Write a number in each cell.", table.path)
    own, unit = table.units.get(table.find(column), ""), plan.get("aim.unit", "")
    if (by := factor(own, unit, plan.get("aim.variable", "")) if own and unit else 1.0) is None:
        raise InputError(f"the column {column} is in {own}, and the case in {unit}", "Convert it.", table.path)
    try:
        written, system = table.positions(frame.projection)
    except InputError as error:
        raise InputError(error.cause, "Give x and y in the system of the map, or lon and lat.", table.path) from None
    known = np.isfinite(numbers.values) & np.isfinite(written).all(axis=1)
    placed = frame.projection.from_crs(written[known], system)
    xy, first = np.unique(placed, axis=0, return_index=True)
    if len(xy) < 2:
        raise InputError(
            f"the column {column} holds no grid of values", "Give x, y and a value for each cell.", table.path
        )
    cells, values = KDTree(xy), by * numbers.values[known][first]
    closest, spacing = np.quantile(cells.query(xy[:: max(len(xy) // 5000, 1)], 2)[0][:, 1], [0.02, 0.9])
    distances, nearest = cells.query(np.vstack([_nodes(one, frame.area) for one in frame.strata]))
    if (uncovered := float(np.mean(distances > _REACH * spacing))) > _MOST_UNCOVERED:
        mend = "Give a grid over the whole area, with x and y in the system of the map."
        raise InputError(f"{uncovered:.0%} of the area has no cell with a value near it", mend, table.path)
    inside = frame.whole.region.contains(xy) if frame.whole.region else np.zeros(len(xy), dtype=bool)
    # The cells of a regular grid that just fill the area give its truth exactly.
    tiled = spacing < 1.001 * closest and math.isclose(inside.sum() * spacing**2, frame.area, rel_tol=1e-3)
    return GivenGround(cells, values, values[inside] if tiled else values[nearest])


def _nodes(stratum: Stratum, area: float) -> Floats:
    return even_points(stratum, max(round(_NODES * stratum.area / area), 1))


def verify_on(plan: Plan, ground: GivenGround, surveys: int | None = None) -> Result:
    """A wrong pass is one with the limit at the truth; `passed` is the share that pass the case's own limit."""
    SIMULATED_SURVEYS.check(surveys or 0)
    rng, placed = np.random.default_rng([plan.get("seed"), 2]), plan.get("design.approach") == "model-based"
    quantity = plan.get("aim.quantity", "mean")
    quantity = "mean" if quantity == "distribution" or (placed and quantity == "total") else quantity
    if plan.get("design.guide") or (placed and not plan.sample):
        cause = "--ground needs new points, all of which are analysed for the substance itself"
        raise InputError(
            cause, "Leave out --ground; or analysis.prices and the earlier samples.", plan.case.answers.path
        )
    truth = _truth(plan, ground.spread, quantity)
    limit = "aim.allowed_fraction" if quantity == "fraction" else "aim.threshold"
    at_truth = {"aim.quantity": quantity, limit: truth, "results.tested": True}
    own_test = plan.get("aim.purpose") == "compliance" and plan.get(limit) is not None
    tally, passes, margins, notes = Tally(), [], [], []
    # Points that are placed on purpose are the same in every survey.
    count = 2 if placed else max(surveys or _SURVEYS, 2)
    for number in progress.track(range(count), "Surveying the ground"):
        judged = _survey(plan, ground, rng)
        found = judged(at_truth)
        figure, verdict = found.result[quantity], found.result.get("verdict", {})
        lower, upper = (np.nan if end is None else end for end in figure["interval"])
        row = (figure["estimate"] - truth, (figure["estimate"] - truth) ** 2, (figure["se"] or 0.0) ** 2)
        tally.add(*np.array([*row, not (truth < lower or truth > upper), verdict.get("passed", False)], float)[:, None])
        margins.append((upper - lower) / 2)
        if own_test:
            same = math.isclose(plan.get(limit), truth, rel_tol=1e-3)
            passes.append((verdict if same else judged({}).result.get("verdict", {})).get("passed", False))
        if found.map and not number:
            errors = found.map.cells["prediction"] - ground.at(found.map.cells[["x", "y"]].to_numpy())
            error = format_number(math.sqrt((errors**2).mean()))
            notes.append(f"The points are fixed, so this is one survey. Its map is out by {error} (RMSE).")
    predicted = plan.get("predicted.sd") or plan.get("predicted.relative_sd", 0.0) * abs(truth)
    outcome: dict[str, Any] = {"label": "The given ground", **tally.summary(predicted**2 or math.nan, 1.0)}
    if not predicted:
        del outcome["ratio"]
    if passes:
        share = float(np.mean(passes))
        outcome["passed"] = {"estimate": share, "mc_error": math.sqrt(share * (1 - share) / count)}
    bounded = np.isfinite(margins).mean() > 0.5
    return Result(
        {
            "format": FORMAT,
            "seed": plan.get("seed"),
            "design": {name: plan.get(f"design.{name}") for name in ("type", "compositing", "points", "samples")},
            "target": quantity,
            "unit": "of the area" if quantity == "fraction" else plan.get("predicted.unit") or plan.get("aim.unit", ""),
            "truth": truth,
            "surveys": 1 if placed else count,
            "fields": 1,
            "confidence": CONFIDENCE,
            "significance": found.question.significance,
            "predicted_sd": predicted or None,
            "predicted_power": plan.get("predicted.power"),
            "agrees": bool(predicted) and agrees(outcome["ratio"]),
            "unbiased": placed or abs(outcome["bias"]["estimate"]) <= 4 * outcome["bias"]["mc_error"],
            "scenarios": {"ground": outcome | {"half_width": float(np.nanmedian(margins)) if bounded else None}},
            "notes": notes,
        }
    )


def _truth(plan: Plan, values: Floats, quantity: str) -> float:
    if quantity == "fraction":
        return min(max(float(np.mean(values > plan.get("aim.threshold"))), 1e-9), 1 - 1e-9)
    if quantity == "percentile":
        return float(np.quantile(values, plan.get("aim.percentile") / 100, method="inverted_cdf"))
    return float(values.mean()) * (plan.get("predicted.scale") if quantity == "total" else 1.0)


def _survey(plan: Plan, ground: GivenGround, rng: np.random.Generator) -> Callable[[dict[str, Any]], Estimation]:
    """A new draw, mixed and analysed with the laboratory's error that the plan allows for."""
    if choice := plan.get("work.choice"):
        points = draw_sample(choice, int(rng.integers(2**62)), 0.0).points
        stored, cores = redrawn(plan, points), points
    else:
        assert plan.sample
        stored, cores = open_plan(plan), plan.sample.main
    mixed = cores.assign(value=ground.at(cores[["x", "y"]].to_numpy())).groupby("sample")["value"].mean().to_numpy()
    overall, strata = plan.get("predicted.laboratory_variance", 0.0), plan.get("design.strata", {})
    parts = cores.groupby("sample")["part"].first()
    variance = np.array([strata.get(part, {}).get("laboratory_variance", overall) for part in parts])
    if plan.get("prior.quality"):
        variance = variance * (mixed != 0)
    results = mixed + np.sqrt(variance / plan.get("laboratory.determinations", 1)) * rng.standard_normal(len(mixed))
    return lambda aim: judge(plan, stored, results, aim)
