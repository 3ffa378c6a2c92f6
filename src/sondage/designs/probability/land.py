"""Variation on land or a lake bed: in a whole stratum, and between and within its blocks."""

from __future__ import annotations

import math
from functools import cached_property
from typing import cast

import numpy as np

from sondage.arrays import Floats
from sondage.designs.base import NotOffered, Prior, Scheme
from sondage.designs.probability.components import UnitVariances
from sondage.designs.probability.target import target_variogram
from sondage.errors import InputError
from sondage.frames.blocks import Blocks, cut_blocks
from sondage.frames.region import Region
from sondage.frames.strata import Stratum
from sondage.geostat.semivariance import over_rectangle
from sondage.geostat.variogram import Variogram

#: Where no size is given: about this many blocks in a stratum, and this many secondary units along a block's side.
_BLOCKS, _SECONDARY_ALONG = 50, 4


def over_region(region: Region, prior: Prior) -> float:
    """G of a mapped area."""
    return float(target_variogram(prior).at_lag(*region.pair_lags().T).mean())


def over_stratum(stratum: Stratum, prior: Prior) -> float:
    """G(stratum). Without a map that is a rectangle of the given length or width, or else a square."""
    if prior.components is not None:
        return float(sum(prior.components))
    if stratum.region is not None:
        return over_region(stratum.region, prior)
    return _over_rectangle(prior, *_sides(stratum))


def _sides(stratum: Stratum) -> tuple[float, float]:
    length = stratum.length or (stratum.area / stratum.width if stratum.width else math.sqrt(stratum.area))
    return length, stratum.area / length


def _over_rectangle(prior: Prior, length: float, width: float) -> float:
    # The integral asks only for the values at lags, which a product gives too.
    return over_rectangle(cast(Variogram, target_variogram(prior)), length, width)


class LandUnits:
    """The primary units of a stratum: the map's own polygons, or square blocks from its lower left corner."""

    def __init__(self, stratum: Stratum, scheme: Scheme, subdivided: bool) -> None:
        for name, size in (("block", scheme.block_size), ("secondary unit", scheme.secondary_size)):
            if size is not None and not 0 < size < math.inf:
                raise InputError(f"the side of a {name} is {size:g} m", "Give a length above 0.")
        self.stratum = stratum
        self.given = scheme.block_size is None and len(stratum.parts) > 1
        count = len(stratum.parts) if self.given else stratum.units
        self.side = scheme.block_size or (
            math.sqrt(stratum.area / count)
            if count
            else stratum.unit_length or float(f"{math.sqrt(stratum.area / _BLOCKS):.2g}")
        )
        self.secondary_side = (scheme.secondary_size or self.side / _SECONDARY_ALONG) if subdivided else None
        if self.secondary_side and self.secondary_side >= self.side:
            raise NotOffered(
                f"secondary units of {self.secondary_side:g} m do not fit in primary units of {self.side:.4g} m",
                "Give smaller secondary units or larger blocks, or choose a two-stage design.",
            )

    @cached_property
    def blocks(self) -> Blocks:
        if (region := self.stratum.region) is None:
            raise NotOffered(f"stratum '{self.stratum.name}' has no map to draw points on", "Give frame.file.")
        origin = region.bounds[:2]
        if self.given:
            units = np.fromiter((part.geometry for part in self.stratum.parts), dtype=object)
        else:
            units = cut_blocks([region.geometry], self.side, origin)[0]
        return Blocks(units, self.secondary_side, origin)

    @cached_property
    def shares(self) -> Floats:
        """Each unit's share of the area."""
        if self.stratum.mapped:
            return np.asarray(self.blocks.areas / self.blocks.areas.sum())
        count = max(round(self.stratum.area / self.side**2), 1)
        return np.full(count, 1 / count)

    @property
    def lengths(self) -> Floats:
        """For travel within a unit: the side of a square as large."""
        return np.sqrt(self.shares * self.stratum.area)

    def variances(self, prior: Prior) -> UnitVariances:
        """The variation between primary units, between their secondary units, and within those."""
        if not self.stratum.mapped:
            return self._without_map(prior)
        variogram, (owner, *lags) = target_variogram(prior), self.blocks.lags
        means = []
        for lag in lags:
            known = ~np.isnan(lag[:, 0])
            sums = np.bincount(owner[known], variogram.at_lag(*lag[known].T), len(self.shares))
            means.append(sums / np.maximum(np.bincount(owner[known], minlength=len(self.shares)), 1))
        return UnitVariances.from_semivariances(self.shares, *means)

    def _without_map(self, prior: Prior) -> UnitVariances:
        """Equal units, square unless the stratum is a strip that is narrower than they are."""
        area, narrowest = float(self.shares[0]) * self.stratum.area, min(_sides(self.stratum))
        width = min(math.sqrt(area), narrowest)
        inner = self.secondary_side or math.inf
        unit = _over_rectangle(prior, area / width, width)
        secondary = _over_rectangle(prior, min(inner, area / width), min(inner, width))
        return UnitVariances.alike(self.shares, over_stratum(self.stratum, prior) - unit, unit - secondary, secondary)
