"""Simulated land that follows the real covariates as closely as the plan expects."""

from __future__ import annotations

import numpy as np

from sondage.arrays import Floats
from sondage.designs.probability.ground import Ground as Divided
from sondage.survey.verification.simulated_ground import Land, Places, Realise


class LandWithTrend(Land):
    """The trend, plus a field for the rest whose variance goes with the level.

    Where it is not known how the values follow several covariates, each field does so in a new random direction.
    """

    normal = False

    def __init__(self, divided: Divided) -> None:
        super().__init__(divided.region, divided.residual_variogram)
        self.divided, self.variance = divided, self.variance + divided.trend_variance
        self._directions = np.random.default_rng(0)  # the same sequence in every stratum

    def at(self, places: Places) -> Realise:
        cover, rest = self.divided.cover, super().at(places)
        # A point on the very edge may lie in a cell that holds none of the polygon.
        cells = np.minimum(np.searchsorted(cover.cells, cover.grid.cell_of(places.xy)), len(cover.cells) - 1)
        trend, sd = self.divided.trend[cells], np.sqrt(self.divided.spread[cells])

        def realise(stretch: float, rng: np.random.Generator) -> Floats:
            direction = self._directions.standard_normal(trend.shape[1:]) if trend.shape[1] > 1 else np.ones(1)
            direction *= np.sqrt(len(direction) / (direction @ direction))
            return trend @ direction + sd * rest(stretch, rng)

        return realise
