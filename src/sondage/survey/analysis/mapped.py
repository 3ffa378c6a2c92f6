"""One map of all subareas that can be mapped, each by its own method."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

import numpy as np
import shapely

from sondage.arrays import Bools, Floats
from sondage.frames.region import Region
from sondage.geostat import exceedance
from sondage.geostat.cross_validation import CrossValidation
from sondage.geostat.observations import Observations
from sondage.geostat.scales import logarithms_of
from sondage.geostat.selection import Form
from sondage.geostat.unknown_ground import UnknownClass
from sondage.geostat.variogram import Variogram
from sondage.inference.procedure import Inputs
from sondage.survey.analysis.evidence import Evidence
from sondage.survey.analysis.kriging import form_of, krige_subareas
from sondage.survey.analysis.samples import Samples
from sondage.survey.analysis.sparse_map import SparseMapper, Surface
from sondage.survey.analysis.subarea import Subarea
from sondage.survey.analysis.unknown_ground import UnknownGround, unknown_in
from sondage.survey.prior.variation import for_stratum
from sondage.survey.site.frame import check_strata

_CELLS = 12_000
#: A long slanting strip fills little of its bounding box, so the box limits how small the cells can be.
_MOST_IN_THE_BOX = 2_000_000


@dataclass(frozen=True, eq=False)
class Maps:
    """Square cells with their results in the unit of the measurements; `above` has a column for each of `limits`."""

    size: float
    xy: Floats
    subarea: list[str]
    prediction: Floats
    sd: Floats
    limits: list[float]
    above: Floats
    class_limits: list[float]
    validation: CrossValidation | None  #: of the kriged subareas
    methods: dict[str, str]  #: by subarea: kriging, correlation-distance or unsampled
    reached: Bools  #: by the samples of their subarea; the other cells count in no figure of the whole
    hidden: Bools  #: as `above`: whether the nearest sample is undetected, and may lie on either side of the limit

    def probability_above(self, limit: float) -> Floats:
        return self.above[:, self.limits.index(limit)]

    def chances(self, limits: Sequence[float]) -> Floats:
        """Of exceeding each of these limits; NaN where the samples cannot tell, or a harbour might pass for clean."""
        columns = [self.limits.index(limit) for limit in limits]
        return np.where(self.reached[:, None] & ~self.hidden[:, columns], self.above[:, columns], np.nan)

    def only(self, cells: Bools) -> Maps:
        names = "xy", "prediction", "sd", "above", "reached", "hidden"
        arrays: dict[str, Any] = {name: getattr(self, name)[cells] for name in names}
        return replace(self, subarea=list(compress(self.subarea, cells)), **arrays)

    def classes(self) -> tuple[Floats, Floats]:
        """Each cell's likeliest class, and its probability; NaN where the samples cannot tell."""
        likeliest, chance = exceedance.likeliest_class(self.chances(self.class_limits))
        return np.where(np.isnan(chance), np.nan, likeliest), chance


def make_maps(inputs: Inputs) -> dict[str, Any]:
    samples: Samples = inputs["work.samples"]
    studied: list[Subarea] = inputs["work.studied"]
    own = {one.name: samples.observations(one.rows) for one in studied if one.count}
    sparse = SparseMapper(list(own.values()), samples.transform == "log", inputs.knowledge)
    methods = {one.name: method for one in studied if (method := _method(inputs, one, sparse))}
    if not (subareas := [one for one in studied if one.name in methods]):
        return {}
    class_limits = sorted(set(inputs.get("analysis.class_limits", ())))
    limits = sorted({*class_limits, *([inputs["aim.threshold"]] if "aim.threshold" in inputs else [])})
    if isinstance(known := inputs.get("analysis.known_mean"), Mapping):
        check_strata(inputs, "analysis.known_mean", known, inputs["work.frame"].strata)
    regions, side = [_region(one, samples) for one in subareas], inputs.get("analysis.block", 0.0)
    size, cells = _cells(regions, side)
    if not sum(map(len, cells)):
        raise inputs.error("analysis.block", "the blocks are larger than the area", "Give a shorter side, in metres.")
    unknown = _unknown(inputs, subareas, own)
    evidence = [
        Evidence.of(inputs, one, region.area, _distance(inputs, one, samples), unknown.get(one.name, ()))
        for one, region in zip(subareas, regions, strict=True)
    ]
    surfaces: dict[str, Surface] = {}
    validation, facts = None, dict[str, Any]()
    if kriged := [part for part in zip(subareas, regions, evidence, cells, strict=True) if part[0].method == "kriging"]:
        results, validation, facts = krige_subareas(inputs, kriged, limits)
        surfaces = {part[0].name: result for part, result in zip(kriged, results, strict=True)}
    for one, xy in zip(subareas, cells, strict=True):
        if one.name not in surfaces:
            surfaces[one.name] = sparse.map(own.get(one.name), _distance(inputs, one, samples), xy, limits, side)
        normal = one.method != "kriging" or inputs["analysis.probability"] == "normal"
        normal = normal and not ((form := form_of(inputs, one)) and form.uses)
        if normal and limits and one.count and inputs.get("analysis.chances_from_logarithms"):
            logarithms = SparseMapper([logarithms_of(data) for data in own.values()], True, inputs.knowledge)
            above = logarithms.map(
                logarithms_of(own[one.name]), _distance(inputs, one, samples), xy, limits, side
            ).above
            surfaces[one.name] = surfaces[one.name].with_chances(above, limits)
    prediction, sd, above = (
        np.concatenate([getattr(surfaces[one.name], part) for one in subareas])
        for part in ("prediction", "sd", "above")
    )
    if samples.raw.min() >= 0:  # kriging weights can be negative, and a content cannot
        prediction = np.maximum(prediction, 0.0)
    names = [one.name for one, xy in zip(subareas, cells, strict=True) for _ in xy]
    reached = np.concatenate([one.reaches(xy) for one, xy in zip(evidence, cells, strict=True)])
    lowest, highest = np.concatenate([one.undetected(xy) for one, xy in zip(evidence, cells, strict=True)]).T
    hidden = (lowest[:, None] <= np.array(limits)) & (np.array(limits) < highest[:, None])
    sd = np.fmax(sd, (highest - lowest) / math.sqrt(12))  # equal stand-ins do not make the ground uniform
    xy = np.concatenate(cells)
    maps = Maps(size, xy, names, prediction, sd, limits, above, class_limits, validation, methods, reached, hidden)
    words = UnknownGround.of((one.unknown, region) for one, region in zip(evidence, regions, strict=True)).words
    return facts | {"work.maps": maps, "analysis.map": _summary(inputs, maps), "analysis.unknown_ground": words}


def _unknown(inputs: Inputs, subareas: list[Subarea], own: Mapping[str, Observations]) -> dict[str, list[UnknownClass]]:
    if not ((covariates := inputs.get("work.covariates")) and covariates.classes):
        return {}
    forms = {one.name: form_of(inputs, one) or Form(_varying(one.variogram)) for one in subareas if one.count}
    return unknown_in(inputs, {name: form.model(own[name]) for name, form in forms.items()}, covariates)


def _varying(variogram: Variogram | None) -> Variogram:
    return variogram if variogram and variogram.sill else Variogram(1.0)


def _method(inputs: Inputs, subarea: Subarea, sparse: SparseMapper) -> str | None:
    if subarea.method == "kriging":
        return "kriging"
    outlined = subarea.strata[0].mapped or subarea.count > 1
    if not (inputs.get("analysis.maps_all_subareas") and sparse.possible and outlined):
        return None
    return "correlation-distance" if subarea.count else "unsampled"


def _distance(inputs: Inputs, subarea: Subarea, samples: Samples) -> float:
    """As given, measured or tabulated. Without any, the samples' spacing stands in."""
    given = for_stratum(inputs.get("prior.correlation_distance"), subarea.name)
    found = given or inputs["analysis.subareas"][subarea.name].get("correlation_distance")
    return float(found or math.sqrt(_region(subarea, samples).area / max(subarea.count, 1)))


def _region(subarea: Subarea, samples: Samples) -> Region:
    """The subarea's map, or without one the ground that its samples enclose."""
    if subarea.strata[0].mapped:
        return Region(shapely.union_all([stratum.geometry for stratum in subarea.strata]))
    hull = shapely.multipoints(samples.xy[subarea.rows]).convex_hull
    return Region(hull if hull.area > (hull.length / subarea.count) ** 2 else hull.buffer(hull.length / subarea.count))


def _cells(regions: list[Region], least: float) -> tuple[float, list[Floats]]:
    """The side of the cells of one grid, and the centres of those in each region."""
    west, south, east, north = shapely.total_bounds([region.geometry for region in regions])
    area = max(sum(region.area for region in regions) / _CELLS, (east - west) * (north - south) / _MOST_IN_THE_BOX)
    size = max(float(f"{math.sqrt(area):.2g}"), least)
    axes = (np.arange(low + size / 2, high + size, size) for low, high in ((west, east), (south, north)))
    centres = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    return size, [centres[region.contains(centres)] for region in regions]


def _summary(inputs: Inputs, maps: Maps) -> dict[str, Any]:
    seen = maps.only(maps.reached) if maps.reached.any() else maps
    summary = {"cells": len(maps.xy), "cell_size": maps.size, "mean": seen.prediction.mean(), "mean_sd": seen.sd.mean()}
    names = np.array(maps.subarea)
    summary["subareas"] = {}
    for name, method in maps.methods.items():
        if (own := names == name).any():
            counted = own & maps.reached if maps.reached[own].any() else own
            means = {"mean": maps.prediction[counted].mean(), "mean_sd": maps.sd[counted].mean()}
            summary["subareas"][name] = {"method": method, "cells": int(own.sum()), **means}
    sampled = np.isin(names, [name for name, method in maps.methods.items() if method != "unsampled"])
    summary["out_of_reach"] = np.mean(sampled & ~maps.reached)
    summary["undecided"] = np.mean(maps.reached & maps.hidden.any(axis=1))
    if "aim.threshold" in inputs and (above := _mean_chances(maps, [inputs["aim.threshold"]])) is not None:
        summary["share_above_threshold"] = above[0]
    if maps.class_limits and (above := _mean_chances(maps, maps.class_limits)) is not None:
        summary["class_shares"] = np.abs(np.diff(above, prepend=1.0, append=0.0))
    return summary


def _mean_chances(maps: Maps, limits: Sequence[float]) -> Floats | None:
    chances = maps.chances(limits)
    told = ~np.isnan(chances).any(axis=1)
    return chances[told].mean(axis=0) if told.any() else None
