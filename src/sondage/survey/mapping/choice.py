"""The model-based designs that the rules admit are each laid out under the same limits, and the best is taken."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Sequence
from typing import Any

from sondage.designs.purposive.grid import cell_area
from sondage.designs.purposive.hot_spot import spacing_to_hit
from sondage.errors import InfeasibleError, InputError
from sondage.inference.procedure import Inputs
from sondage.progress import track
from sondage.survey.mapping.layouts import Layout
from sondage.survey.mapping.placing import KINDS, Placer, count_of
from sondage.survey.mapping.results import plan_facts, summary
from sondage.survey.mapping.sizing import (
    HIT_PROBABILITY,
    RELATIVE_VARIANCE,
    counts_of,
    demand_of,
    effort_of,
    fixed_count,
    is_limited,
    most_affordable,
    sized,
)

#: The sizes beside the plan's own, as multiples of its points, that show what more or less would give.
_OTHER_SIZES = (0.5, 2.0)


def rough_size(inputs: Inputs) -> dict[str, Any]:
    placer, demand = Placer(inputs), demand_of(inputs)
    if count := fixed_count(inputs):
        return {"design.rough_points": count} | (
            {"constraints.points": count} if "constraints.points" in inputs else {}
        )
    if demand is None:
        return {"design.rough_points": most_affordable(placer) if is_limited(inputs) else count_of(placer.rows())}
    limit = inputs[demand.fact] / demand.scale
    if demand is HIT_PROBABILITY:
        spacing = spacing_to_hit(placer.spot, limit, placer.pattern, placer.azimuth)
        return {"design.rough_points": math.ceil(placer.ground.region.area / cell_area(spacing, placer.pattern))}
    new = (max(placer.guess(part, demand.measure, limit) - len(part.existing), 0) for part in placer.parts)
    return {"design.rough_points": sum(new)}


def choose(inputs: Inputs) -> dict[str, Any]:
    placer, excluded = Placer(inputs), inputs.excluded("design.type")
    kinds = [inputs["design.type"]] if "design.type" in inputs else inputs.candidates("design.type")
    if not kinds:
        raise InputError("the rules leave no design for this case", "Give design.type, or see `sondage explain`.")
    if because := excluded.get(kinds[0]):
        inputs.warn(f"design.type is {kinds[0]}, which the rules advise against. {because}")
    schemes, failures = {}, {}
    for kind in track(kinds, "Comparing designs"):
        try:
            schemes[kind] = sized(placer, kind)
        except InfeasibleError as error:
            failures[kind] = error
    if not schemes:
        raise min(failures.values(), key=lambda error: error.would_do.get("constraints.budget", math.inf))
    scores = {kind: _score(inputs, layouts) for kind, layouts in schemes.items()}
    good_enough = min(scores.values()) * (1 + inputs.threshold("worthwhile_gain"))
    best = next(kind for kind, score in scores.items() if score <= good_enough)

    rows = [
        {"type": kind, "compositing": "none", "status": "chosen" if kind == best else "compared"}
        | summary(inputs, layouts)
        for kind, layouts in schemes.items()
    ]
    rows += [{"type": kind, "status": "infeasible", "because": str(error)} for kind, error in failures.items()]
    rows += [
        {"type": kind, "status": "excluded", "because": why}
        for kind, why in excluded.items()
        if kind in KINDS and kind not in kinds
    ]
    return {
        **plan_facts(inputs, schemes[best]),
        "design.type": best,
        "alternatives": sorted(rows, key=lambda row: row["status"] != "chosen"),
        "mapping.trade_off": _trade_off(placer, best, schemes[best]),
    }


def _score(inputs: Inputs, layouts: Sequence[Layout]) -> float:
    """Less is better: the points that a precision takes, or else the error that the points leave."""
    if demand_of(inputs) and not fixed_count(inputs) and inputs.get("constraints.minimise") != "variance":
        return count_of(layouts)
    row = summary(inputs, layouts)
    if "mean_kriging_variance" in row:
        largest = inputs.get("design.criterion") == "maximum"
        return row.get("sd", row["kriging_sd"] if largest else math.sqrt(row["mean_kriging_variance"]))
    return math.sqrt(row["relative_variance"]) if "relative_variance" in row else row.get("largest_distance", 0.0)


def _trade_off(placer: Placer, kind: str, chosen: list[Layout]) -> list[dict[str, Any]] | None:
    """The plan beside a smaller and a larger one. Coverage stands in for annealing, which it nearly equals."""
    if placer.method == "learning" or not count_of(chosen) or all(part.own_relative_variance for part in placer.parts):
        return None
    rows = {count_of(chosen): {"chosen": True, **summary(placer.inputs, chosen)}}
    for factor in _OTHER_SIZES:
        with contextlib.suppress(InfeasibleError, InputError):  # too few for the strata, or too many for any survey
            if "line_variance" in chosen[0].facts:
                layouts = placer.by_equation_12(RELATIVE_VARIANCE.reached(_held(placer.inputs, chosen)) / factor**0.8)
            else:
                layouts = placer.of_size(
                    "coverage" if kind == "annealed" else kind, math.ceil(factor * count_of(chosen))
                )
            rows.setdefault(count_of(layouts), {"chosen": False, **summary(placer.inputs, layouts)})
    return [rows[count] for count in sorted(rows)]


def first_phase(inputs: Inputs) -> dict[str, Any]:
    """The size of the rows that would show each part's correlation distance."""
    effort = effort_of(inputs, counts_of(Placer(inputs).rows()))
    cost = {"cost": effort.cost.total} if inputs["pricing.priced"] else {}
    return {"mapping.first_phase": {"type": "rows", "points": effort.points, **cost}}


def _held(inputs: Inputs, layouts: Sequence[Layout]) -> Sequence[Layout]:
    """The layouts that set the relative variance of the scheme: all where it is a limit, and else the largest."""
    if "constraints.relative_variance" in inputs:
        return layouts
    common = [layout for layout in layouts if not layout.part.own_relative_variance]
    return [max(common, key=lambda layout: layout.part.stratum.area)]
