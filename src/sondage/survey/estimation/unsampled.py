"""Ground that a covariate in use marks as different and that has no result, and whether a pass hangs on it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from sondage.arrays import Floats, Ints
from sondage.frames.covariates import Covariates, Cover
from sondage.frames.crs import Projection
from sondage.frames.tails import usual_value
from sondage.inference.data import named
from sondage.inference.knowledge import Knowledge
from sondage.survey.estimation.fieldwork import Fieldwork
from sondage.survey.estimation.question import Question
from sondage.survey.estimation.stored import StoredPlan, strata_of
from sondage.survey.estimation.verdict import Test
from sondage.units import format_number

#: A smaller share of the area comes of rounding along a border.
_SHRED = 1e-5


def could_overturn(share: float, test: Test | None, question: Question, knowledge: Knowledge) -> bool:
    """Whether a test that is met might not be, were this `share` of the area at its worst: 0, or many limits."""
    if not test or test.shown != "met":
        return False
    below, bound = question.direction == "below", test.found.value if test.bound is None else test.bound
    if question.quantity == "percentile":
        level = (question.percentile or 50.0) / 100
        return share > (1 - level if below else level) / knowledge.threshold("unknown_ground_at_worst")
    span = knowledge.threshold("unknown_ground_at_worst") * max(abs(test.limit), abs(bound))
    worst = float(below) if question.quantity == "fraction" else span if below else 0.0 if test.limit > 0 else -span
    return abs(share * (worst - bound)) >= abs(test.limit - bound)


def with_unknown_ground(
    found: dict[str, Any], work: Fieldwork, plan: StoredPlan, question: Question, knowledge: Knowledge
) -> dict[str, Any]:
    """A design-based estimate, in which the whole and each stratum and domain name the ground without a result."""
    if not (ground := _Ground.of(work, plan)):
        return found

    def told(figures: Mapping[str, Any], samples: pd.DataFrame) -> dict[str, Any]:
        share, names = ground.without_results(samples)
        if not names:
            return dict(figures)
        overturns = could_overturn(share, figures["test"], question, knowledge)
        return {**figures, "unknown_ground": {"share": share, "classes": named(names, 6), "could_overturn": overturns}}

    # The figures leave out a stratum without any result, and say so.
    counted = work.samples["part"].isin(work.measured["part"])
    return told(found, work.samples[counted]) | {
        key: {name: told(own, work.samples[counted & own["members"]]) for name, own in found[key].items()}
        for key in ("strata", "domains")
        if key in found
    }


@dataclass(frozen=True, eq=False)
class _Ground:
    work: Fieldwork
    plan: StoredPlan
    covariates: Covariates
    projection: Projection
    covers: Mapping[str, list[Cover]]  #: of each of the plan's strata
    kinds: list[tuple[Ints, list[str]]]  #: of each covariate that marks ground: each cell's kind, and their names

    @classmethod
    def of(cls, work: Fieldwork, plan: StoredPlan) -> _Ground | None:
        used = plan.get("covariates.used", [])
        if not (used or plan.get("design.type") == "covariate-strata") or not (covariates := plan.covariates):
            return None
        projection = Projection.from_dict(plan.get("site.projection"))
        owners = dict(zip(plan.points["stratum"].astype(str), plan.points["part"], strict=True))
        covers: dict[str, list[Cover]] = {name: [] for name in plan.strata}
        for name, shape in strata_of(plan, projection).items():
            part = next(iter(covers)) if len(covers) == 1 else owners.get(name, name)
            covers[part].append(covariates.grid.cover(shape))
        cells, areas = _joined([one for own in covers.values() for one in own])
        kinds = []
        for name in used:
            column = covariates.values[:, covariates.names.index(name)]
            if labels := covariates.classes.get(name):
                kinds.append((column.astype(int), [f"{name} class {label}" for label in labels]))
            elif (usual := usual_value(column[cells], areas))[1] > 0.5:
                sides = [f"ground with {name} {side} {format_number(usual[0], 4)}" for side in ("below", "at", "above")]
                kinds.append((np.sign(column - usual[0]).astype(int) + 1, sides))
        return cls(work, plan, covariates, projection, covers, kinds)

    def without_results(self, samples: pd.DataFrame) -> tuple[float, list[str]]:
        """Its share of the strata that these samples are of, and its names."""
        cells, areas = _joined([one for part in samples["part"].unique() for one in self.covers[part]])
        reached = self._cells(self._cores(samples[samples["value"].notna()]))
        unknown, each = np.zeros(self.covariates.grid.size, dtype=bool), dict[str, float]()
        for codes, names in self.kinds:
            shares = np.bincount(codes[cells], areas / areas.sum())
            missed = np.setdiff1d(np.flatnonzero(shares > _SHRED), codes[reached])
            unknown |= np.isin(codes, missed)
            each |= {names[code]: float(shares[code]) for code in missed}
        share = float(areas @ unknown[cells] / areas.sum())
        if len(empty := self._in_empty_zones(samples)):
            # A zone has no outline: its own points tell how much of it is ground that is named already.
            shares = empty["weight"].to_numpy() / samples["weight"].sum()
            both = max(share + float(shares @ ~unknown[self._cells(empty)]), float(shares.sum()))
            if both > share + _SHRED:
                zones = pd.Series(shares).groupby(np.array(list(map(self._zone, empty["part"], empty["cell"]))))
                share, each = min(both, 1.0), each | {str(name): float(own) for name, own in zones.sum().items()}
        largest = sorted(each.items(), key=lambda item: -item[1])
        return share, [f"{name} ({format_number(100 * own, 2)}% of the area, no results)" for name, own in largest]

    def _in_empty_zones(self, samples: pd.DataFrame) -> pd.DataFrame:
        """Their weight goes to all other zones. A composite has cores from every zone."""
        if self.plan.get("design.type") != "covariate-strata" or self.work.composited:
            return samples.iloc[:0]
        results = samples.groupby(["part", "cell"])["value"].transform("count")
        return samples[(results == 0) & (samples["status"] != "outside")]

    def _zone(self, part: str, cell: int) -> str:
        bands = (band["cells"] for band in self.plan.strata[part]["bands"])
        number, (first, last) = next((at, own) for at, own in enumerate(bands, 1) if cell <= own[1])
        return "part of " * (first < last) + f"zone {number}" + f" of {part}" * (len(self.covers) > 1)

    def _cores(self, samples: pd.DataFrame) -> pd.DataFrame:
        if not self.work.composited:
            return samples
        points, replaced = self.plan.points, self.work.replaced
        mixed = points.loc[points["sample"].isin(samples["sample"]) & (points["role"] == "main"), "id"]
        return points[points["id"].isin([replaced.get(name, name) for name in mixed])]

    def _cells(self, places: pd.DataFrame) -> Ints:
        xy = self.projection.from_crs(places[["x", "y"]].to_numpy(float), self.projection.map_crs)
        return self.covariates.grid.cell_of(xy)


def _joined(covers: list[Cover]) -> tuple[Ints, Floats]:
    return np.concatenate([one.cells for one in covers]), np.concatenate([one.areas for one in covers])
