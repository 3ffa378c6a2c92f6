"""A stratum with its samples, and its kriged mean."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from sondage.frames.region import Region
from sondage.geostat.drift import PLACES_FOR_A_DRIFT
from sondage.geostat.guided import GuidedModel, Link
from sondage.geostat.kriging import KrigingModel, model_mean
from sondage.geostat.lognormal import mean_of_cells
from sondage.geostat.observations import Observations
from sondage.geostat.selection import Form
from sondage.geostat.unknown_ground import UnknownClass
from sondage.geostat.variogram import Variogram


@dataclass(frozen=True, eq=False)
class Part:
    """`data` has x, y, error, `earlier`, and `low`, `value` and `high` on the scale of its variogram."""

    region: Region
    variogram: Variogram
    data: pd.DataFrame
    logarithms: bool
    guide: tuple[Link, Observations] | None = None
    df: float = math.inf  #: of its error, where the samples had to set the size of that
    widening: float = 1.0  #: of the variance of its mean, on top of the variogram
    contradicted: bool = False  #: the results lie at another level than the earlier samples
    form: Form | None = None  #: with any covariates, and then `variogram` is that of what they leave
    unknown: Sequence[UnknownClass] = ()

    def only(self, earlier: bool) -> Part:
        return replace(self, data=self.data[self.data["earlier"] == earlier], guide=None)

    @property
    def is_mixed(self) -> bool:
        return self.data["earlier"].nunique() > 1

    @property
    def positive(self) -> bool:
        return self.logarithms or self.data["low"].min() >= 0

    def model(self, column: str = "value") -> KrigingModel:
        data = Observations.merged(self.data[["x", "y"]].to_numpy(), self.data[column], self.data["error"])
        if self.guide:
            return GuidedModel.linked(data, self.guide[1], self.variogram, self.guide[0])
        return replace(self.form or Form(self.variogram), variogram=self.variogram).model(data)

    def mean(self, region: Region, column: str, of_process: bool) -> tuple[float, float]:
        model = self.model(column)
        if not of_process:
            nodes = region.nodes(min(max(1500, 30 * len(self.data)), 6000))
            return mean_of_cells(model, nodes, self.logarithms, region.cloud(PLACES_FOR_A_DRIFT) if self.form else None)
        mean, variance = model_mean(model.data, self.variogram)
        if not self.logarithms:
            return mean, variance
        mean = math.exp(mean + (self.variogram.sill - variance) / 2)
        return mean, mean**2 * math.expm1(variance)
