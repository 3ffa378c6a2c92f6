"""The points of one part of the frame, and the precision that they give."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.designs.purposive.covariate_coverage import outliers
from sondage.designs.purposive.map_error import MapError, kriging_variance, map_nodes, variance_of
from sondage.frames.region import Region
from sondage.geostat.guided import GuidedModel
from sondage.geostat.kriging import KrigingModel, area_mean, model_mean
from sondage.geostat.line_variance import layout_variance, line_variance, rectangle_variance
from sondage.geostat.lognormal import expected_mean_variance
from sondage.geostat.observations import Observations
from sondage.geostat.variogram import Variogram
from sondage.survey.mapping.guides import Guide
from sondage.survey.mapping.parts import Part


@dataclass(frozen=True, eq=False)
class Layout:
    """New points in a part. `facts` go into the plan, such as a grid's spacing."""

    part: Part
    points: Floats
    measurement_variance: float
    facts: Mapping[str, Any] = field(default_factory=dict)
    groups: Ints | None = None  #: from 1: the station or row of each point
    guide: Guide | None = None  #: is analysed in every new sample
    guide_only: int = 0  #: so many of the last points are analysed for nothing else

    @property
    def measured(self) -> Floats:
        """The new points at which the substance itself is analysed."""
        return self.points if self.guide and self.guide.is_self else self.points[: len(self.points) - self.guide_only]

    @property
    def with_existing(self) -> Floats:
        return np.vstack([self.part.existing, self.measured])

    @cached_property
    def error(self) -> MapError:
        assert self.part.variogram is not None
        nodes, edge = map_nodes(self.part.region, self._count)
        if self.part.form:
            edge = np.vstack([edge, outliers(self.part.region, self.part.form.uses.values())])
        return MapError.of(nodes, self.variances_at(np.vstack([nodes, edge])))

    def variances_at(self, targets: Floats) -> Floats:
        if self.guide and self.guide.link:
            return self.model.predict(targets).variance
        if self.part.form:
            return variance_of(self.model, targets)
        return kriging_variance(self.with_existing, targets, self.part.model, self.measurement_variance)

    @property
    def usual_kriging_sd(self) -> float:
        return math.sqrt(self.error.mean_variance)

    @property
    def kriging_sd(self) -> float:
        """The largest, edge included."""
        return math.sqrt(self.error.largest_variance)

    @cached_property
    def sd(self) -> float:
        """Of the part's mean, by block kriging."""
        return self.sd_of(self.part.region) if self.part.logarithms else math.sqrt(self.kriged_variance)

    @cached_property
    def kriged_variance(self) -> float:
        """Of the part's mean, on the scale of its variogram."""
        return area_mean(self.model, self.nodes)[1]

    def sd_of(self, region: Region) -> float:
        """Of the mean of a piece of the part."""
        count, logarithms = self._count * region.area / self.part.region.area, self.part.logarithms
        least = 1200 if region is self.part.region else 400
        if logarithms is None:
            return math.sqrt(area_mean(self.model, _nodes_for(region, count, 30, least))[1])
        assert self.part.variogram is not None
        known = self.part.kriging(self.part.earlier) if self.part.earlier else logarithms.level
        # Each pair of nodes takes several times as long here, and these fewer add about 1% to the result.
        return math.sqrt(expected_mean_variance(self.model, _nodes_for(region, count, 12, least), known))

    @cached_property
    def model_sd(self) -> float:
        """Of the mean of the process, by generalised least squares."""
        variogram, logarithms = self.part.variogram, self.part.logarithms
        assert variogram is not None
        variance = model_mean(self.model.data, variogram)[1]
        if logarithms is None:
            return math.sqrt(variance)
        level = logarithms.level
        if self.part.earlier:
            mean, unsure = model_mean(self.part.earlier, variogram)
            level = math.exp(mean + (variogram.sill - unsure) / 2)
        return level * math.sqrt(math.expm1(variance))

    @cached_property
    def model(self) -> KrigingModel:
        """As the results will be kriged, with zeros for their values."""
        points, error = self.with_existing, self.measurement_variance if self.part.variogram else 0.0
        data = Observations.merged(points, np.zeros(len(points)), error)
        if not (self.guide and self.guide.link):
            return self.part.kriging(data)
        points = np.vstack([self.guide.at(self.part.existing)[:, :2], self.points])
        return GuidedModel.linked(
            data, Observations.merged(points, np.zeros(len(points))), self.part.model, self.guide.link
        )

    @property
    def is_weighted(self) -> bool:
        """Earlier samples may crowd, and a guide is no result, so neither can go into a plain mean."""
        return bool(len(self.part.existing) or self.guide_only)

    @cached_property
    def relative_variance(self) -> float:
        """The true estimation variance of the part's mean, over the process variance.

        It is that of the plain mean where all points are new and count alike, and else that of the kriged mean.
        """
        part, distance = self.part, self.part.correlation_distance
        assert distance is not None
        if self.is_weighted:
            return self.kriged_variance / part.model.sill
        if part.distance_from_variogram and part.variogram:
            return layout_variance(self.points, self.nodes, part.variogram)
        if part.stratum.mapped or "grid" not in self.facts:
            return layout_variance(self.points, self.nodes, Variogram(0.0, (part.correlation,)))
        if not part.width:
            return line_variance(len(self.points), part.length, distance)
        return rectangle_variance(self.facts["grid"], part.length, part.width, distance)

    @cached_property
    def distances(self) -> Floats:
        """From places all over the part to the nearest point, old or new."""
        from scipy.spatial import KDTree

        return KDTree(self.with_existing).query(self.nodes)[0]

    @cached_property
    def nodes(self) -> Floats:
        return _nodes_for(self.part.region, self._count, 30, 1200)

    @property
    def _count(self) -> int:
        return len(self.part.existing) + len(self.points)

    @property
    def held_variance(self) -> float:
        """As it is held to its limit: a grid in each direction, and any other design over its surface."""
        if "line_variance" not in self.facts:
            return self.relative_variance
        return min(max(self.facts["line_variance"]), self.relative_variance if self.is_weighted else math.inf)

    def held(self, measure: str) -> float:
        if not len(self.with_existing):
            return math.inf
        return self.held_variance if measure == "relative_variance" else getattr(self, measure)


def _nodes_for(region: Region, points: float, each: int, least: int) -> Floats:
    """Enough to stand for the area in the variance of its mean, which takes time as their number squared."""
    return region.nodes(int(max(np.clip(each * points, least, 6000), 5 * points)))
