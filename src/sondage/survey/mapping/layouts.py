"""The points of one part of the frame, and the precision that they give."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.designs.purposive.map_error import MapError, map_error
from sondage.frames.region import Region
from sondage.geostat.kriging import KrigingModel, area_mean, model_mean
from sondage.geostat.line_variance import layout_variance, line_variance, rectangle_variance
from sondage.geostat.lognormal import expected_mean_variance
from sondage.geostat.observations import Observations
from sondage.geostat.variogram import Variogram
from sondage.survey.mapping.parts import Part


@dataclass(frozen=True, eq=False)
class Layout:
    """New points in a part. `facts` go into the plan, such as a grid's spacing."""

    part: Part
    points: Floats
    measurement_variance: float
    facts: Mapping[str, Any] = field(default_factory=dict)
    groups: Ints | None = None  #: from 1: the station or row of each point

    @property
    def with_existing(self) -> Floats:
        return np.vstack([self.part.existing, self.points])

    @cached_property
    def error(self) -> MapError:
        assert self.part.variogram is not None
        return map_error(self.part.region, self.with_existing, self.part.variogram, self.measurement_variance)

    @property
    def kriging_sd(self) -> float:
        """The largest, edge included."""
        return math.sqrt(self.error.largest_variance)

    @cached_property
    def sd(self) -> float:
        """Of the part's mean, by block kriging."""
        return self.sd_of(self.part.region)

    def sd_of(self, region: Region) -> float:
        """Of the mean of a piece of the part."""
        count, logarithms = len(self.with_existing) * region.area / self.part.region.area, self.part.logarithms
        least = 1200 if region is self.part.region else 400
        if logarithms is None:
            return math.sqrt(area_mean(self._model, _nodes_for(region, count, 30, least))[1])
        assert self.part.variogram is not None
        known = KrigingModel.of(logarithms.earlier, self.part.variogram) if logarithms.earlier else logarithms.level
        # Each pair of nodes takes several times as long here, and these fewer add about 1% to the result.
        return math.sqrt(expected_mean_variance(self._model, _nodes_for(region, count, 12, least), known))

    @cached_property
    def model_sd(self) -> float:
        """Of the mean of the process, by generalised least squares."""
        variogram, logarithms = self.part.variogram, self.part.logarithms
        assert variogram is not None
        variance = model_mean(self._model.data, variogram)[1]
        if logarithms is None:
            return math.sqrt(variance)
        level = logarithms.level
        if logarithms.earlier:
            mean, unsure = model_mean(logarithms.earlier, variogram)
            level = math.exp(mean + (variogram.sill - unsure) / 2)
        return level * math.sqrt(math.expm1(variance))

    @cached_property
    def _model(self) -> KrigingModel:
        assert self.part.variogram is not None
        points = self.with_existing
        data = Observations.merged(points, np.zeros(len(points)), self.measurement_variance)
        return KrigingModel.of(data, self.part.variogram)

    @cached_property
    def relative_variance(self) -> float:
        """The true estimation variance of the plain mean of the new points, over the process variance."""
        part, distance = self.part, self.part.correlation_distance
        assert distance is not None
        if part.distance_from_variogram and part.variogram:
            return layout_variance(self.points, self._nodes, part.variogram)
        if part.stratum.mapped or "grid" not in self.facts:
            return layout_variance(self.points, self._nodes, Variogram(0.0, (part.correlation,)))
        if not part.width:
            return line_variance(len(self.points), part.length, distance)
        return rectangle_variance(self.facts["grid"], part.length, part.width, distance)

    @cached_property
    def distances(self) -> Floats:
        """From places all over the part to the nearest point, old or new."""
        from scipy.spatial import KDTree

        return KDTree(self.with_existing).query(self._nodes)[0]

    @cached_property
    def _nodes(self) -> Floats:
        return _nodes_for(self.part.region, len(self.with_existing), 30, 1200)


def _nodes_for(region: Region, points: float, each: int, least: int) -> Floats:
    """Enough to stand for the area in the variance of its mean, which takes time as their number squared."""
    return region.nodes(int(max(np.clip(each * points, least, 6000), 5 * points)))
