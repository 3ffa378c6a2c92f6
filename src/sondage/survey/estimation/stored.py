"""A plan as estimation needs it: its facts and its points, from a folder or from memory."""

from __future__ import annotations

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from sondage.designs.base import Draw
from sondage.designs.listing import point_table
from sondage.errors import InputError
from sondage.files.cells import label, unescape
from sondage.files.exchange import restore
from sondage.files.tables.table import Table, read_table
from sondage.files.text import FilePath, read_text
from sondage.frames.covariates import Covariates
from sondage.frames.strata import Stratum
from sondage.survey.planning.draw import tabulate
from sondage.survey.several import VARIABLES, of_one
from sondage.survey.site.covariates.kept import KEPT_FILE, read_kept

if TYPE_CHECKING:
    from sondage.frames.crs import Projection
    from sondage.survey.planning.plan import Plan

#: The newest version of `plan.json` that can be read.
_FORMAT = 1
_NAMES = ("id", "role", "stratum", "sample", "part", "replaces")
_COUNTS = ("draw", "cell", "unit", "secondary")
_RESTORE = "Restore the folder from a copy, or make the plan again from its case file with the same seed."


@dataclass(frozen=True, eq=False)
class StoredPlan:
    """`points` has the columns of `points.csv`, in the order of the ids; x and y are in the map's own system."""

    facts: Mapping[str, Any]
    points: pd.DataFrame
    folder: Path | None = None
    shapes: tuple[tuple[str, Any], ...] = ()  #: of a plan in memory: each stratum in working metres
    kept: Covariates | None = None  #: of a plan in memory

    @property
    def covariates(self) -> Covariates | None:
        """As they were when the plan was made, whatever has become of their files."""
        if self.kept or not self.folder or not (digest := self.get("covariates.digest")):
            return self.kept
        try:
            return read_kept(self.folder / KEPT_FILE, digest)
        except InputError as error:
            raise InputError(error.cause, _RESTORE, self.folder / KEPT_FILE) from None

    def get(self, name: str, default: Any = None) -> Any:
        """A fact by its dotted name."""
        found: Any = self.facts
        for key in name.split("."):
            found = found.get(key) if isinstance(found, Mapping) else None
        return default if found is None else found

    @property
    def variables(self) -> list[str]:
        """Empty for a plan with the one variable `aim.variable`."""
        return list(self.facts.get(VARIABLES, ()))

    def of(self, variable: str) -> StoredPlan:
        """The same points, with the aim and the predictions of one of its `variables`."""
        return replace(self, facts=of_one(self.facts, variable))

    @property
    def strata(self) -> Mapping[str, Mapping[str, Any]]:
        return self.facts["design"]["strata"]

    @property
    def sample_ids(self) -> list[str]:
        """Of the laboratory samples, and of the reserves that may have a result of their own."""
        main, spares = (self.points[self.points["role"] == role] for role in ("main", "reserve"))
        return [*dict.fromkeys(main["sample"]), *(() if self.composited else spares["id"])]

    @property
    def composited(self) -> bool:
        return bool((self.points["sample"] != self.points["id"])[self.points["role"] == "main"].any())


def open_plan(plan: Plan | FilePath) -> StoredPlan:
    """From a plan, its folder, or its `plan.json`."""
    if not isinstance(plan, str | PathLike):
        if plan.sample is None:
            return StoredPlan(plan.facts, _unmapped_points(plan.facts))
        return StoredPlan(plan.facts, plan.points, shapes=plan.sample.strata, kept=plan.get("work.covariates"))
    path = Path(plan)
    folder = path.parent if path.name == "plan.json" else path
    restore(folder)
    facts = _read_facts(folder / "plan.json")
    if not (facts.get("site", {}).get("mapped") and facts["design"].get("points")):
        return StoredPlan(facts, _unmapped_points(facts), folder)
    faults = []
    # The GeoPackage comes first: a spreadsheet rounds the weights of points.csv and turns names into dates.
    for name, layer in (("plan.gpkg", "points"), ("points.csv", None)):
        try:
            return StoredPlan(facts, _read_points(read_table(folder / name, sheet=layer), facts), folder)
        except InputError as error:
            faults.append(error)
    raise InputError(faults[-1].cause, _RESTORE, folder / "points.csv", faults[-1].place)


def strata_of(plan: StoredPlan, projection: Projection) -> dict[str, Any]:
    """The geometry of each, in working metres."""
    if plan.folder is None:
        return dict(plan.shapes)
    from sondage.files.layers.raw import read_layer

    layer = read_layer(plan.folder / "plan.gpkg", "strata")
    geometries = projection.geometry_from_crs(layer.geometries, projection.map_crs)
    return dict(zip(map(str, layer.attributes["stratum"]), geometries, strict=True))


def _read_facts(path: Path) -> dict[str, Any]:
    if not path.is_file():
        raise InputError(
            "this is no folder with a plan.json", "Name the folder that `sondage plan` wrote.", path.parent
        )
    try:
        facts = json.loads(read_text(path).text)
        newer = facts["format"] > _FORMAT
        if not newer and not all(stratum["points"] >= 0 for stratum in facts["design"]["strata"].values()):
            raise ValueError
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError("the plan is damaged", _RESTORE, path) from None
    if newer:
        raise InputError(f"the plan has format {facts['format']}, from a newer Sondage", "Upgrade Sondage.", path)
    return facts


def _read_points(table: Table, facts: Mapping[str, Any]) -> pd.DataFrame:
    points = pd.DataFrame({name: list(map(unescape, table.text(name))) for name in _NAMES})
    for name in ("weight", "x", "y", *_COUNTS):
        numbers = table.numbers(name).values
        if np.isnan(numbers).any():
            raise InputError(f"the column {name} has empty cells")
        points[name] = numbers.astype(int) if name in _COUNTS else numbers
    with suppress(InputError):
        points["lon"], points["lat"] = (table.numbers(name).values for name in ("lon", "lat"))
    strata = facts["design"]["strata"]
    spelt = {form(name): name for form in (as_spreadsheet, str) for name in strata}
    points["part"] = [spelt.get(name) or spelt.get(as_spreadsheet(name), name) for name in points["part"]]
    main = points[points["role"] == "main"]
    planned = {name: stratum["points"] for name, stratum in strata.items() if stratum["points"]}
    if main["part"].value_counts().to_dict() != planned or points["id"].duplicated().any():
        raise InputError("the points are not those of the plan beside them")
    return points.sort_values("id", ignore_index=True)


def as_spreadsheet(name: str) -> str:
    """What is left of a name that a spreadsheet has saved again."""
    return label(name).casefold().lstrip("0")


def _unmapped_points(facts: Mapping[str, Any]) -> pd.DataFrame:
    design = facts["design"]
    if design.get("approach") == "model-based" and facts.get("site", {}).get("mapped"):
        raise InputError(
            "this plan takes no new samples, so it has no results to estimate from",
            "Run `sondage analyse` on its case for the mean and the map from the earlier samples.",
        )
    if design.get("approach") == "model-based":
        raise InputError(
            "this model-based plan has no points to krige from",
            "Make it with frame.file; for earlier samples alone, use `sondage analyse`.",
        )
    draws = [
        (Stratum(name, own["area"]), numbered_draw(design["type"], own["stage_sizes"], own["samples"], own["area"]))
        for name, own in design["strata"].items()
    ]
    return tabulate(draws, composited=design["compositing"] != "none").points


def numbered_draw(kind: str, sizes: list[int], samples: int, area: float) -> Draw:
    """The points of a stratum without a map: draw by draw, with equal weights and no positions."""
    draws, units, points = (*sizes, 1, 1)[:3]
    draw, unit, _ = np.indices((draws, units, points)).reshape(3, -1)
    return Draw(
        point_table(
            np.full((len(draw), 2), np.nan),
            draw=draw + 1,
            cell=unit + 1 if kind == "compact-strata" else 0,
            unit=draw + 1 if kind in ("two-stage", "three-stage") else 0,
            secondary=unit + 1 if kind == "three-stage" else 0,
            sample=np.arange(len(draw)) * samples // len(draw) + 1,
            replaces="",
            weight=area / len(draw),
        )
    )
