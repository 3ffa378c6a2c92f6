"""The points of one part of the frame, and the precision that they give."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.designs.map_error import MapError, map_error
from sondage.geostat.kriging import KrigingModel, area_mean
from sondage.geostat.line_variance import layout_variance, line_variance, rectangle_variance
from sondage.geostat.observations import Observations
from sondage.geostat.variogram import Structure, Variogram
from sondage.survey.mapping.ground import Part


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
        assert self.part.variogram is not None
        points = self.with_existing
        data = Observations.merged(points, np.zeros(len(points)), self.measurement_variance)
        return math.sqrt(area_mean(KrigingModel.of(data, self.part.variogram), self._nodes)[1])

    @cached_property
    def relative_variance(self) -> float:
        """The true estimation variance of the plain mean of the new points, over the process variance."""
        part, distance = self.part, self.part.correlation_distance
        assert distance is not None
        if part.distance_from_variogram and part.variogram:
            return layout_variance(self.points, self._nodes, part.variogram)
        if part.stratum.mapped or "grid" not in self.facts:
            return layout_variance(self.points, self._nodes, Variogram(0.0, (Structure("exponential", 1.0, distance),)))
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
        """Enough to stand for the area in the variance of its mean, which takes time as their number squared."""
        count = len(self.with_existing)
        return self.part.region.nodes(max(int(np.clip(30 * count, 1200, 6000)), 5 * count))
