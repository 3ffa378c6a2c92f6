"""Random fields with a given variogram, as sums of cosine waves whose frequencies follow its spectrum.

Such a field has a value at any place, so nothing is lost to a raster. Simulation is there to check the variance
formulas, so this module reads a variogram's parameters and calls none of its code.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from sondage.arrays import Floats
from sondage.geostat.variogram import Structure, Variogram

Keys = NDArray[np.uint32]

#: The waves in each structure of a variogram.
_WAVES = 128
#: The points that are worked out together: enough to hide Python's overhead, and few enough to stay in the cache.
_BATCH = 512
#: An unbounded variogram has waves between these frequencies, over the span of the area; the rest is under 0.1%.
_LOWEST, _HIGHEST = 1e-3, 1e5


@dataclass(frozen=True, eq=False)
class Waves:
    """The sum of a cos(w.x + phase), without the nugget. Coordinates are metres from about the middle of the area.

    Points with different `keys` have independent phases, and so lie in independent fields.
    """

    frequencies: Floats
    amplitudes: Floats
    codes: Keys

    @classmethod
    def of(cls, variogram: Variogram, span: float, rng: np.random.Generator) -> Waves:
        """A new field, for distances up to `span`."""
        parts = [_waves(structure, span, rng) for structure in variogram.structures] or [
            (np.zeros((0, 2)), np.zeros(0))
        ]
        frequencies, variances = (np.concatenate(columns) for columns in zip(*parts, strict=True))
        return cls(frequencies, np.sqrt(2 * variances), random_keys(len(variances), rng))

    def at(self, xy: Floats, keys: Keys | None = None) -> Floats:
        values, frequencies = np.empty(len(xy)), self.frequencies.T.astype(np.float32)
        for start in range(0, len(xy), _BATCH):
            rows = slice(start, start + _BATCH)
            angles = xy[rows].astype(np.float32) @ frequencies
            angles += self._phases(None if keys is None else keys[rows])
            values[rows] = np.cos(angles, out=angles) @ self.amplitudes.astype(np.float32)
        return values

    def over_rectangles(self, lengths: Floats, widths: Floats, keys: Keys) -> Floats:
        """The exact means over rectangles around the origin, with their lengths along x."""
        terms = np.cos(self._phases(keys))
        for sides, frequencies in zip((lengths, widths), self.frequencies.T, strict=True):
            if sides.any():
                half = np.outer(sides.astype(np.float32), frequencies.astype(np.float32) / 2) + np.float32(1e-20)
                terms *= np.sin(half) / half
        return terms @ self.amplitudes.astype(np.float32)

    def _phases(self, keys: Keys | None) -> Floats:
        # The product of two random odd numbers wraps round to a new one, which spares a table of all phases.
        mixed = self.codes if keys is None else keys[:, None] * self.codes
        return mixed.view(np.int32).astype(np.float32) * np.float32(2 * math.pi / 2**32)


def random_keys(count: int, rng: np.random.Generator) -> Keys:
    return rng.integers(2**32, size=count, dtype=np.uint32) | np.uint32(1)


def exists_in_plane(variogram: Variogram, span: float) -> bool:
    """A linear variogram that levels off within the area belongs to no field; a spherical one then stands in."""
    return not any(_levels_off(structure, span) for structure in variogram.structures)


def _levels_off(structure: Structure, span: float) -> bool:
    return structure.model == "linear" and (structure.range or math.inf) * structure.ratio < span


def _waves(structure: Structure, span: float, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Frequencies and the variance of each: one from every equal slice of the spectrum, and of the compass."""
    u, turn, tilt = ((rng.permutation(_WAVES) + rng.random(_WAVES)) / _WAVES for _ in range(3))
    model, reach, sill = structure.model, structure.range or 0.0, structure.partial_sill or 0.0
    if _levels_off(structure, span):
        model, reach, sill = "spherical", 1.5 * reach, (structure.slope or 0.0) * reach
    variances = np.full(_WAVES, sill / _WAVES)
    if model == "linear":
        # slope × h is the integral of (1 - J0(w h)) slope / w² over w.
        size = _LOWEST * (_HIGHEST / _LOWEST) ** u * structure.ratio / span
        variances = (structure.slope or 0.0) / size * math.log(_HIGHEST / _LOWEST) / _WAVES
    elif model == "spherical":
        # The model of a ball, so its waves run in three dimensions and the ground is a slice through them.
        size = 2 * np.interp(u, *_ball_spectrum()) * np.sqrt(1 - tilt**2) / reach
    elif model == "gaussian":
        size = 2 * np.sqrt(-np.log1p(-u)) / reach
    else:
        size = np.sqrt(np.expm1(np.minimum(-np.log1p(-u) / (structure.smoothness or 0.5), 30))) / reach
    along, across = size * np.cos(math.pi * turn), size * np.sin(math.pi * turn) / structure.ratio
    east, north = math.sin(math.radians(structure.azimuth)), math.cos(math.radians(structure.azimuth))
    return np.column_stack([along * east + across * north, along * north - across * east]), variances


@cache
def _ball_spectrum() -> tuple[Floats, Floats]:
    """The cumulative distribution of t = frequency × radius, whose density is 6/pi (sin t - t cos t)²/t⁴."""
    edges, tail = np.linspace(0, 200, 20_001), np.geomspace(200, 1e6, 400)[1:]
    t = (edges[1:] + edges[:-1]) / 2
    upto = np.cumsum(6 / math.pi * (np.sin(t) - t * np.cos(t)) ** 2 / t**4) * edges[1]
    return np.r_[0, upto, 1 - (1 - upto[-1]) * 200 / tail], np.r_[edges, tail]


def total_sill(variogram: Variogram) -> float:
    """The variance of the field, nugget included; infinite if it is unbounded."""
    return variogram.nugget + sum(
        part.slope * (part.range or math.inf) if part.slope else part.partial_sill or 0.0
        for part in variogram.structures
    )


def structured_semivariance(variogram: Variogram, distance: Floats) -> Floats:
    """Without the nugget, and without anisotropy. An infinite distance gives the sill."""
    from scipy.special import gamma, kv

    total = np.zeros(np.shape(distance))
    for part in variogram.structures:
        if part.model == "linear":
            total += (part.slope or 0.0) * np.minimum(distance, part.range or math.inf)
            continue
        r = np.clip(distance / (part.range or 1.0), 1e-9, 500)
        if part.model == "spherical":
            correlation = np.maximum(1 - r, 0) ** 2 * (1 + r / 2)
        elif part.smoothness:
            correlation = np.minimum(
                2 * (r / 2) ** part.smoothness * kv(part.smoothness, r) / gamma(part.smoothness), 1
            )
        else:
            correlation = np.exp(-(r**2) if part.model == "gaussian" else -r)
        total += (part.partial_sill or 0.0) * (1 - correlation)
    return total


def within_rectangles(variogram: Variogram, lengths: Floats, widths: Floats) -> Floats:
    """The mean of `structured_semivariance` over the pairs of points in each rectangle."""
    # Midpoints that crowd near 0, where a short range does its work; a lag's density falls as 2 (1 - lag).
    root = (np.arange(48) + 0.5) / 48
    lags, weights = root**3, root**2 * (1 - root**3) / (root**2 * (1 - root**3)).sum()
    along = np.outer(lengths, lags)
    return sum(
        (weight * structured_semivariance(variogram, np.hypot(along, side * widths[:, None])) @ weights
         for side, weight in zip(lags, weights, strict=True)),
        np.zeros(len(lengths)),
    )  # fmt: skip


def mixing_matrix(semivariances: Floats, sill: float) -> Floats:
    """A, such that A times independent standard normals has these mean semivariances; as nearly as any values can."""
    if math.isfinite(sill):
        covariances = sill - semivariances
    else:
        means = semivariances.mean(axis=0)
        covariances = means[:, None] + means - means.mean() - semivariances
    variances, vectors = np.linalg.eigh(covariances)
    return vectors * np.sqrt(np.maximum(variances, 0.0))
