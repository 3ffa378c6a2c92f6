"""The variogram of a thickness times a 0/1 indicator of quality, the two being independent."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sondage.arrays import Floats
from sondage.errors import InputError
from sondage.geostat.variogram import Variogram


@dataclass(frozen=True)
class ProductVariogram:
    """g = (s1² + m1²) g2 + (s2² + m2²) g1 - g1 g2 (Brus & Jansen, 1998, equation A12).

    An indicator with mean p has variance p (1 - p), so its variogram is scaled to that sill, and s2² + m2² = p.

    >>> ProductVariogram(Variogram(100.0), Variogram(0.25), share=0.5, mean=20.0, variance=100.0).sill
    150.0
    """

    thickness: Variogram
    indicator: Variogram
    share: float  #: p, the share of the bed that has the quality
    mean: float  #: of the thickness
    variance: float  #: of the thickness; above the sill of `thickness` in a direction in which it varies less

    def __post_init__(self) -> None:
        if not 0 <= self.share <= 1:
            raise InputError(f"the mean of the quality indicator is {self.share:g}", "Give a share from 0 to 1.")
        if 0 < self.share < 1 and not 0 < self.indicator.sill < float("inf"):
            raise InputError(
                "the variogram of the quality indicator has no sill above 0",
                f"Give it a total sill of p (1 - p) = {self.share * (1 - self.share):.3g}.",
            )

    @property
    def nugget(self) -> float:
        return float(self.between(0.0))

    @property
    def sill(self) -> float:
        return float(self._combine(self.thickness.sill, self.indicator.sill))

    @property
    def practical_range(self) -> float:
        return max(self.thickness.practical_range, self.indicator.practical_range)

    @property
    def isotropic(self) -> bool:
        return self.thickness.isotropic and self.indicator.isotropic

    def between(self, distance: ArrayLike) -> Floats:
        """Semivariance of two distinct points."""
        return self._combine(self.thickness.between(distance), self.indicator.between(distance))

    def at_lag(self, dx: ArrayLike, dy: ArrayLike) -> Floats:
        """As `between`, for lag vectors, with anisotropy."""
        return self._combine(self.thickness.at_lag(dx, dy), self.indicator.at_lag(dx, dy))

    def _combine(self, thickness: ArrayLike, indicator: ArrayLike) -> Floats:
        spread = self.share * (1 - self.share)
        g1, g2 = np.asarray(thickness), np.asarray(indicator) * (spread / self.indicator.sill if spread else 0.0)
        return (self.variance + self.mean**2) * g2 + self.share * g1 - g1 * g2
