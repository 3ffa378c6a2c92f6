"""The points of a plan: drawn stratum by stratum, then numbered and assigned to laboratory samples."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from sondage.designs.base import Draw
from sondage.frames.route import Route, short_route
from sondage.frames.strata import Stratum
from sondage.inference.procedure import Inputs
from sondage.survey.planning.company import made_jointly

if TYPE_CHECKING:
    from sondage.frames.crs import Projection
    from sondage.survey.planning.candidates import Candidate

COLUMNS = [
    "id", "role", "stratum", "draw", "composite", "weight", "x", "y", "lon", "lat",
    "sample", "part", "domain", "cell", "unit", "secondary", "replaces", "visit",
]  # fmt: skip


@dataclass(frozen=True, eq=False)
class Sample:
    """Geometry is in working metres.

    In `points`, `part` is the stratum of the frame, and `stratum` the compact stratum where there is one. `sample`
    names what goes to the laboratory: the composite, or else the point itself. See `Draw` for the other columns.
    """

    points: pd.DataFrame
    strata: tuple[tuple[str, Any], ...]  #: the name and geometry of each stratum
    shapes: tuple[Any, ...] = ()  #: transects and primary units
    facts: dict[str, dict[str, Any]] | None = None  #: what the draw found in each stratum of the frame

    @property
    def main(self) -> pd.DataFrame:
        return self.points[self.points["role"] == "main"]

    @cached_property
    def route(self) -> Route:
        """Past the main points. Those of one draw of a primary unit stay together."""
        main = self.main
        if not main["unit"].any():
            return short_route(main[["x", "y"]])
        draws = main.groupby(["part", "draw", "unit"]).ngroup()
        return short_route(main[["x", "y"]], np.where(main["unit"] > 0, draws, -1 - np.arange(len(main))))

    def located(self, projection: Projection) -> pd.DataFrame:
        """The points in the map's own system, and in longitude and latitude where the map has a place on earth.

        The rows stay in draw order; `visit` gives a main point's place in the route, from 1.
        """
        xy = self.points[["x", "y"]].to_numpy()
        x, y = projection.to_map(xy).round(3).T
        lon, lat = projection.to_lonlat(xy).round(8).T if projection.has_earth else (np.nan, np.nan)
        visit = pd.Series(np.argsort(self.route.order) + 1, self.main.index, dtype="Int64")
        return self.points.assign(x=x, y=y, lon=lon, lat=lat, visit=visit)[COLUMNS]


def draw(inputs: Inputs) -> dict[str, Any]:
    drawn = partial(draw_sample, inputs["work.choice"], inputs["seed"], inputs.get("design.reserves", 0.0))
    return {"work.sample": made_jointly(inputs, "sample", lambda _: drawn())[0]}


def draw_sample(choice: Candidate, seed: int, reserves: float) -> Sample:
    """Each stratum has its own stream of random numbers, so that a change in one leaves the others' points alone."""
    draws = [
        (
            design.stratum,
            design.draw(sizes, np.random.default_rng([seed, zlib.crc32(design.stratum.name.encode())]), reserves),
        )
        for design, sizes in zip(choice.designs, choice.solution.sizes, strict=True)
    ]
    return tabulate(draws, composited=choice.compositing != "none")


def tabulate(draws: Sequence[tuple[Stratum, Draw]], composited: bool = False) -> Sample:
    """One table for all strata: main points first, then the reserves, each in draw order."""
    tables, strata, samples = [], [], 0
    for stratum, drawn in draws:
        cells = [
            str(number) if len(draws) == 1 else f"{stratum.name}-{number}" for number in range(1, len(drawn.cells) + 1)
        ]
        table = drawn.points.assign(part=stratum.name, domain=stratum.domain or "")
        table["stratum"] = [cells[cell - 1] if cell and cells else stratum.name for cell in table["cell"]]
        table["sample"] = np.where(table["sample"] > 0, table["sample"] + samples, 0)
        samples = max(samples, int(table["sample"].max())) if len(table) else samples
        tables.append(table)
        outlined = [(name, shape) for name, shape in zip(cells, drawn.cells, strict=True) if shape is not None]
        strata += outlined or [(stratum.name, stratum.geometry)]
    points = pd.concat(tables, ignore_index=True).sort_values("role", kind="stable", ignore_index=True)
    main = int((points["role"] == "main").sum())
    points["id"] = _names("P", main) + _names("R", len(points) - main)
    composites = ["", *_names("C", samples)]
    points["composite"] = [composites[number] for number in points["sample"]] if composited else ""
    points["sample"] = points["composite"] if composited else points["id"].where(points["role"] == "main", "")
    shapes = tuple(shape for _, drawn in draws for shape in drawn.shapes)
    return Sample(points, tuple(strata), shapes, {stratum.name: drawn.facts for stratum, drawn in draws})


def plan_code(points: pd.DataFrame) -> str:
    """What a results sheet knows its plan by. It starts with a letter, so that no spreadsheet makes a number of it."""
    main = points[points["role"] == "main"].sort_values("id")
    rows = (f"{row.id} {row.sample} {row.x:.0f} {row.y:.0f}" for row in main.itertuples())
    return f"S{zlib.crc32(' '.join(rows).encode()):08X}"


def _names(letter: str, count: int) -> list[str]:
    return [f"{letter}{number:0{max(len(str(count)), 2)}d}" for number in range(1, count + 1)]
