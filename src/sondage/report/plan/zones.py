"""The bands of a design with strata from covariates, which the report calls zones: on the map and in a table."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.designs.probability.covariate_strata import CovariateStrata
from sondage.frames.covariates import Covariates
from sondage.inference.data import named
from sondage.report.cartography import Backdrop
from sondage.survey.planning.plan import Plan
from sondage.units import format_number

_MOST_COLUMNS, _MOST_ROWS = 4, 60


def _banded(plan: Plan) -> Iterator[tuple[CovariateStrata, Ints]]:
    """Each stratum's design, with the band of each of its cells."""
    choice = plan.get("work.choice")
    for design, sizes in zip(choice.designs, choice.solution.sizes, strict=True):
        if isinstance(design, CovariateStrata):
            yield design, design.banding.band_of_cells(design.bands(sizes[1]))


def backdrop(plan: Plan) -> Backdrop | None:
    if not (banded := list(_banded(plan))):
        return None
    grid = banded[0][0].banding.cover.grid
    zones = np.full(grid.size, np.nan)
    for design, bands in banded:
        zones[design.banding.cover.cells] = bands + 1
    return Backdrop(zones.reshape(grid.rows, grid.columns), grid.bounds)


def table(plan: Plan) -> list[dict[str, Any]]:
    rows, banded = [], list(_banded(plan))
    for design, bands in banded:
        covariates: Covariates = plan.get("work.covariates")
        used = {name for prior, _ in design.scheme.guides if prior.trend for name in prior.trend.covariates.names}
        shown = [(at, name) for at, name in enumerate(covariates.names) if name in used][:_MOST_COLUMNS]
        values, stratum = covariates.values[design.banding.cover.cells], design.stratum
        for band, row in enumerate(plan.get("design.strata")[stratum.name]["bands"]):
            own, (first, last) = values[bands == band], row["cells"]
            rows.append(
                {
                    "name": f"{stratum.name}, " * (len(banded) > 1) + str(band + 1),
                    "values": {
                        name: _range(own[:, at], covariates.classes.get(name), len(used) > 1) for at, name in shown
                    },
                    "share": row["share"] * stratum.area / plan.frame.area,
                    "points": row["points"],
                    "strata": f"{first} to " * (first < last) + str(last),
                }
            )
    return rows if len(rows) <= _MOST_ROWS else []


def _range(values: Floats, classes: tuple[str, ...] | None, overlapping: bool) -> str:
    if not len(values):
        return ""
    if classes:
        return named([classes[at] for at in np.unique(values).astype(int)], 3)
    if overlapping:
        return f"about {format_number(float(np.median(values)), 3)}"
    return " to ".join(dict.fromkeys(format_number(float(end), 3) for end in (values.min(), values.max())))
