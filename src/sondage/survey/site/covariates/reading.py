"""Lays the covariates on one grid, fills their gaps, and tells what was made of each."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import ndimage

from sondage import progress
from sondage.arrays import Bools, Floats
from sondage.errors import InputError
from sondage.files.cells import label
from sondage.files.limits import CLASSES
from sondage.frames.covariates import Covariates, Grid
from sondage.frames.strata import Frame
from sondage.inference.data import named
from sondage.inference.procedure import Inputs
from sondage.survey.site.covariates.kept import digest_of
from sondage.survey.site.covariates.opening import Opened, Opener
from sondage.survey.site.covariates.sources import Cells, Source
from sondage.survey.site.evenly import even_points

#: Cells within the frame: the fewest, the number for polygons, which have no size of their own, and the most.
_FEWEST_CELLS, _USUAL_CELLS, _MOST_CELLS = 1_000, 40_000, 250_000
_MOST_IN_THE_BOX = 1_000_000
#: Cells beyond the frame, for samples that were taken just outside it.
_BORDER = 2
#: Cells that do not line up with the grid are cut into so many along a side, which keeps their borders in place.
_PARTS = 8
_UNMAPPED = "not mapped"


@dataclass(frozen=True, eq=False)
class Laid:
    """One covariate on the grid, with a value in each cell."""

    values: Floats
    gaps: Bools
    labels: tuple[str, ...]


def read(inputs: Inputs) -> dict[str, Any]:
    frame: Frame = inputs["work.frame"]
    assert frame.projection
    opened = Opener(inputs, frame.projection).all()
    grid = grid_for(frame, [one.source for one in opened])
    shares, kept, told = _shares(frame, grid), {}, {}
    for one in progress.track(opened, "Reading the covariates"):
        try:
            laid, told[one.name] = _lay(inputs, one, grid, shares)
        except InputError as error:
            raise error.at(one.file) from None
        if laid:
            kept[one.name] = laid
    _tell(inputs, told)
    facts = {"covariates.names": list(kept) or None, "covariates.count": len(kept), "covariates.read": told or None}
    if not kept:
        return facts
    values, gaps = (np.column_stack([getattr(one, key) for one in kept.values()]) for key in ("values", "gaps"))
    classes = {name: one.labels for name, one in kept.items() if one.labels}
    covariates = Covariates(grid, tuple(kept), values, gaps, classes)
    cell = math.sqrt(grid.width * grid.height)
    return facts | {"work.covariates": covariates, "covariates.cell": cell, "covariates.digest": digest_of(covariates)}


def grid_for(frame: Frame, sources: list[Source]) -> Grid:
    """The cells of the finest source where they line up with the map: merged if they are too many, split if too few."""
    west, south, east, north = frame.whole.geometry.bounds
    box = max(east - west, 1.0) * max(north - south, 1.0)
    area = frame.area if frame.whole.region else box
    smallest = max(math.sqrt(area / _MOST_CELLS), math.sqrt(box / _MOST_IN_THE_BOX))
    largest, usual = math.sqrt(area / _FEWEST_CELLS), math.sqrt(area / _USUAL_CELLS)
    if not all(source.cell for source in sources):
        largest = usual
    finest = min(sources, key=lambda source: source.cell or math.inf, default=None)
    cell = (finest.cell if finest else None) or usual
    own = finest.lattice if finest else None
    if own is None:
        side = max(min(cell / _PARTS if isinstance(finest, Cells) else cell, largest), smallest)
        own, cell = Grid(0.0, 0.0, side, side, 1, 1), side
    by = math.ceil(smallest / cell - 1e-9) if cell <= smallest else 1 / math.ceil(cell / max(largest, 2 * smallest))
    width, height = own.width * by, own.height * by
    left, low = math.floor((west - own.west) / width) - _BORDER, math.floor((south - own.south) / height) - _BORDER
    right, high = math.ceil((east - own.west) / width) + _BORDER, math.ceil((north - own.south) / height) + _BORDER
    return Grid(own.west + left * width, own.south + low * height, width, height, right - left, high - low)


def _shares(frame: Frame, grid: Grid) -> Floats:
    """The share of the frame that lies in each cell."""
    if frame.whole.region is None:
        cells = grid.cell_of(even_points(frame.whole, _MOST_CELLS))
        return np.bincount(cells, minlength=grid.size) / len(cells)
    cover = grid.cover(frame.whole.geometry)
    return np.bincount(cover.cells, cover.areas, minlength=grid.size) / cover.areas.sum()


def _lay(inputs: Inputs, one: Opened, grid: Grid, shares: Floats) -> tuple[Laid | None, dict[str, Any]]:
    """A parcel among many (it has `work.features`) may well lie beyond a covariate."""
    means, picked = one.source.on(grid)
    present = np.unique(picked[(shares > 0) & ~np.isnan(picked)])
    whole = (present == np.round(present)).all()
    coded = whole and len(present) <= inputs.threshold("most_guessed_classes")
    is_classes = bool(coded and len(present)) if one.classes is None else one.classes
    values = np.where(np.isin(picked, present), picked, np.nan) if is_classes else means
    cover = min(float(shares[~np.isnan(values)].sum()), 1.0)
    if not cover and "work.features" not in inputs:
        mend = (
            "Check that it is the right file. If its coordinate system is missing or wrong, give `crs` beside `file`."
        )
        raise InputError(f"the covariate '{one.name}' has no value anywhere in the area", mend)
    told: dict[str, Any] = {"file": one.file.name, "part": one.part, "cell": one.source.cell, "cover": round(cover, 4)}
    inside = values[(shares > 0) & ~np.isnan(values)]
    if cover < inputs.threshold("least_covariate_cover"):
        return None, told | {"left_out": f"it covers only {cover:.0%} of the area"}
    ragged = 1 - cover < inputs.threshold("told_covariate_gap")
    if np.ptp(inside) <= 1e-9 * np.abs(inside).max() and (ragged or not is_classes):
        return None, told | {"left_out": "it has the same value all over the area"}
    reach = math.inf if ragged and is_classes else inputs.threshold("small_covariate_gap")
    gaps, values = np.isnan(values), _with_small_gaps_filled(values, grid, reach)
    known = ~np.isnan(values)
    if not is_classes:
        mean = float(np.average(values[known], weights=shares[known]))
        told |= {"mean": mean, "lowest": float(inside.min()), "highest": float(inside.max())}
        if one.classes is None and whole and len(present) <= inputs.threshold("most_likely_classes"):
            told["may_be_classes"] = True
        return Laid(np.where(known, values, mean), gaps, ()), told
    CLASSES.check(len(present))
    codes = np.where(known, np.searchsorted(present, values), len(present))
    areas = np.bincount(codes, shares, minlength=len(present) + 1)
    labels = [*(one.labels[int(code)] if one.labels else label(float(code)) for code in present), _UNMAPPED]
    order = [code for code in np.argsort(-areas.round(12), kind="stable") if areas[code] > 0]
    places = np.zeros(len(areas))
    places[order] = np.arange(len(order))
    told |= {"classes": {labels[code]: float(areas[code]) for code in order}, "guessed": one.classes is None}
    return Laid(places[codes], gaps, tuple(labels[code] for code in order)), told


def _with_small_gaps_filled(values: Floats, grid: Grid, cells: float) -> Floats:
    """From the nearest cell with a value, if that is no more than so many cells away."""
    gaps = np.isnan(values).reshape(grid.rows, grid.columns)
    if not gaps.any():
        return values
    distances, nearest = ndimage.distance_transform_edt(gaps, return_indices=True)
    return np.where(distances <= cells, values.reshape(gaps.shape)[tuple(nearest)], np.nan).ravel()


def _tell(inputs: Inputs, told: dict[str, dict[str, Any]]) -> None:
    """What holds for several covariates is said once."""
    said: dict[str, list[str]] = {}
    for name, one in told.items():
        if "left_out" in one:
            said.setdefault(f"The covariate {{}} is not used: {one['left_out']}.", []).append(name)
        elif 1 - one["cover"] >= inputs.threshold("told_covariate_gap"):
            text = (
                f"In {1 - one['cover']:.0%} of the area there is no value of {{}}. That part is sampled like the rest, "
                "but gains no precision from it."
            )
            said.setdefault(text, []).append(name)
    for text, names in said.items():
        for words in names if "not used" in text else [named(names, 8)]:
            inputs.warn(text.replace("{}", words))
    if doubtful := [name for name, one in told.items() if one.get("may_be_classes")]:
        inputs.warn(
            f"The whole numbers of {named(doubtful, 8)} are read as amounts. If they are the codes of classes, as on a "
            "soil map, say so, or they may seem to predict nothing.",
            "Give classes: yes beside the file; classes: no ends this warning.",
        )
    if guessed := [name for name, one in told.items() if one.get("guessed")]:
        because = "A few whole numbers are taken as the codes of classes. For amounts, give the covariate classes: no."
        inputs.assume("covariates.read", f"{named(guessed, 8)} as classes", because)
