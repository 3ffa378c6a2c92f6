"""The results held against what a model-based plan took for granted: its spread, its earlier samples, its cover."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from sondage.estimators.limits import student
from sondage.geostat.agreement import Scatter, Shift
from sondage.inference.data import named
from sondage.inference.knowledge import Knowledge
from sondage.survey.estimation.kriged_part import Part
from sondage.survey.estimation.notes import Notes
from sondage.units import format_number


def with_levels_compared(parts: Mapping[str, Part], knowledge: Knowledge) -> dict[str, Part]:
    """Marks the strata whose results contradict their earlier samples, each alone or all together.

    Undetected results count at the end at which the two agree best.
    """
    critical, marked = student(math.inf, knowledge.threshold("shift_by_chance") / 2), set[str]()
    for sign, old, new in ((1, "high", "low"), (-1, "low", "high")):
        shifts = {}
        for name, part in parts.items():
            if part.is_mixed:
                earlier = part.data["earlier"].to_numpy(bool)
                nearest = replace(part, data=part.data.assign(value=np.where(earlier, part.data[old], part.data[new])))
                if shift := Shift.of(nearest.model(), ~earlier):
                    shifts[name] = shift
        marked |= {name for name, shift in shifts.items() if sign * shift.score > critical}
        if shifts and sign * Shift.pooled(shifts.values()).score > critical:
            marked |= {name for name, shift in shifts.items() if sign * shift.score > 0}
    return {name: replace(part, contradicted=name in marked) for name, part in parts.items()}


def with_spread_checked(parts: Mapping[str, Part], chance: float, notes: Notes) -> dict[str, Part]:
    """Where the samples scatter more than this `chance` explains, they set the size of the error. It never shrinks.

    The new results are also tried apart, as many earlier samples would hide them; and so are all strata together.
    """
    whole = {name: Scatter.of(part.model()) for name, part in parts.items()}
    new = {
        name: whole[name].beyond(Scatter.of(part.only(earlier=True).model())) if part.is_mixed else whole[name]
        for name, part in parts.items()
        if not part.data["earlier"].all()
    }
    checked, ratios = dict(parts), {}
    for name, part in parts.items():
        own = [whole[name], new.get(name, Scatter())]
        # A stratum that scatters clearly less than all together is not held to the excess of the others.
        together = [Scatter.pooled(each.values()) for each in (whole, new)]
        together = [one for one in together if own[1].df <= 0 or 1 - _as_wide(own[1], one).chance >= chance]
        if belied := [one for one in (*own, *together) if one.chance < chance]:
            worst = max(belied, key=lambda one: one.ratio)
            checked[name], ratios[name] = _widened(part, worst), math.sqrt(worst.ratio)
    if ratios:
        where = f" in stratum {named(ratios)}" * (len(parts) > 1)
        notes.warnings.append(
            f"The samples{where} scatter {'up to ' * (len(ratios) > 1)}{format_number(max(ratios.values()), 2)} times "
            "as widely as the variogram expects, so the errors are widened to match."
        )
    return checked


def _as_wide(own: Scatter, other: Scatter) -> Scatter:
    """Held against a variogram that is scaled to the `other`."""
    return Scatter(own.squares / max(other.ratio, 1.0), own.df)


def _widened(part: Part, scatter: Scatter) -> Part:
    """The sill of logarithms also lifts the mean, so it grows no further than their variance."""
    factor = scatter.ratio
    if part.logarithms:
        factor = min(factor, max(1.0, float(part.data["value"].var(ddof=0)) / part.variogram.sill))
    data = part.data.assign(error=factor * part.data["error"])
    return replace(
        part,
        variogram=part.variogram.scaled(factor),
        data=data,
        df=min(part.df, scatter.df),
        widening=scatter.ratio / factor,
    )
