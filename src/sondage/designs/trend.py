"""What covariates predict of the values, over the whole frame."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.geostat.variogram import Variogram

if TYPE_CHECKING:
    from sondage.frames.covariates import Covariates


def columns_of(covariates: Covariates, values: Floats) -> tuple[Floats, Ints]:
    """A column for each number and a 0/1 column for every class, and the position of the covariate of each."""
    blocks = [
        column[:, None] == np.arange(len(covariates.classes[name])) if name in covariates.classes else column[:, None]
        for name, column in zip(covariates.names, values.T, strict=True)
    ]
    owners = np.repeat(np.arange(len(blocks)), [block.shape[1] for block in blocks])
    return np.hstack([np.empty((len(values), 0)), *blocks]), owners


@dataclass(frozen=True, eq=False)
class Trend:
    """`columns_of` times `weights`, less `centre`, has a total variance of 1 over the frame.

    It has one axis where it is known how the values follow the covariates. With several, any direction is as likely.
    The variance of the rest goes with the expected level to this `power`; that level is 1 + `slope` times the trend,
    and counts for no more than `reach` times the mean, or that many times less.
    """

    covariates: Covariates
    weights: Floats
    centre: Floats
    explained: float  #: the share of the target's variance over the frame
    terms: int = 0  #: the coefficients that a regression on the covariates has to fit
    slope: float = 0.0
    power: float = 0.0
    reach: float = 1.0
    rest: Variogram | None = None  #: of what it leaves, over the variance of that, where measurements show it
    #: Of each covariate that is capped: its fences, and its values as they were.
    far: Mapping[str, tuple[tuple[float, float], Floats]] = field(default_factory=dict)

    @cached_property
    def nothing(self) -> Trend:
        """On the same grid, for a substance that no covariate predicts."""
        return Trend(self.covariates.only([]), np.empty((0, 1)), np.zeros(1), 0.0)

    def at(self, cells: Ints) -> Floats:
        return columns_of(self.covariates, self.covariates.values[cells])[0] @ self.weights - self.centre

    def level(self, trend: Floats) -> Floats:
        return np.clip(1 + self.slope * trend[:, 0], 1 / self.reach, self.reach)
