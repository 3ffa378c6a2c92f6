"""Kriging with external drift: the expected value is linear in what is already mapped.

The relation is trusted only as far as the samples show it. Beyond their range a covariate counts as at the end of that
range, and what the slope would have added goes into the error. A class without enough samples counts as the average
of the others, with the differences among those as its error.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from sondage.arrays import Bools, Floats
from sondage.geostat.covariance import Block, Covariance
from sondage.geostat.kriging import Kriged, KrigingModel, Trend, whitener
from sondage.geostat.observations import Observations
from sondage.geostat.places import distinct_rows
from sondage.geostat.uneven import Growth
from sondage.geostat.variogram import Variogram

#: A class has a level of its own from so many samples, so that one can be left out and predicted from others.
LEAST_IN_A_CLASS = 3
#: More samples are cut into strips, which count as independent in estimating the coefficients.
_MOST_TOGETHER = 1500
_AT_ONCE = 2**18
#: A covariate can change from cell to cell, so its mean over an area takes this many places.
PLACES_FOR_A_DRIFT = 50_000


class Mapped(Protocol):
    """Covariates with a value everywhere. That of a class is its number."""

    @property
    def names(self) -> tuple[str, ...]: ...

    @property
    def classes(self) -> Mapping[str, tuple[str, ...]]: ...

    def only(self, names: Sequence[str]) -> Mapped: ...

    def at(self, xy: ArrayLike) -> Floats: ...

    def known_at(self, xy: ArrayLike) -> Bools: ...


@dataclass(frozen=True)
class Use:
    """A covariate, and the way in which it counts."""

    name: str
    root: bool = False  #: by its square root, as suits an effect that levels off, such as that of a distance
    blur: float = 0.0  #: averaged over so many metres to each side, as suits classes whose borders are not exact
    log: float = 0.0  #: by the logarithm of itself plus this, as suits a skewed one
    square: bool = False  #: by its square, as suits skewed values that rise ever faster with it

    def around(self, xy: Floats) -> list[Floats]:
        return [xy + self.blur * np.array(step) for step in product((-1, 0, 1), repeat=2)] if self.blur else [xy]

    def values(self, own: Mapped, xy: Floats) -> Floats:
        values = own.at(xy)[:, 0]
        if self.square:
            return np.maximum(values, 0.0) ** 2
        if self.log:
            return np.log(np.maximum(values, 0.0) + self.log)
        return np.sqrt(np.maximum(values, 0.0)) if self.root else values


@dataclass(frozen=True)
class _Slope:
    """A numeric covariate, with what the samples have of it. Its size is the change for each unit."""

    low: float
    high: float
    mean: float
    sd: float

    @classmethod
    def of(cls, values: Floats) -> _Slope:
        return cls(float(values.min()), float(values.max()), float(values.mean()), float(values.std()))

    def unused(self) -> _Slope:
        return replace(self, low=self.mean, high=self.mean)

    @property
    def count(self) -> int:
        return int(self.high > self.low)

    def terms(self, values: Floats) -> Floats:
        return ((np.clip(values, self.low, self.high) - self.mean) / (self.sd or 1.0))[:, None][:, : self.count]

    def size(self, coefficients: Floats) -> float:
        return abs(float(coefficients[0])) / self.sd if self.count else 0.0

    def doubts(self, values: Floats, known: Bools) -> Floats:
        """No relation is taken to run on for more than the sampled range again."""
        beyond = np.column_stack([values - self.high, self.low - values])
        return np.column_stack([np.clip(beyond, 0, self.high - self.low or math.inf), math.sqrt(2) * self.sd * ~known])


@dataclass(frozen=True)
class _Levels:
    """A covariate of classes, with the share of the samples in each that has enough. Its size is the SD among them."""

    shares: Mapping[int, float]
    classes: int

    @classmethod
    def of(cls, values: Floats, classes: int) -> _Levels:
        counts = np.bincount(values.astype(int))
        counts[counts < LEAST_IN_A_CLASS] = 0
        return cls({int(one): counts[one] / counts.sum() for one in np.flatnonzero(counts)}, classes)

    def unused(self) -> _Levels:
        return replace(self, shares={})

    @property
    def count(self) -> int:
        return max(len(self.shares) - 1, 0)

    def terms(self, values: Floats) -> Floats:
        member = values[:, None] == np.array(list(self.shares))
        return np.where(member.any(axis=1, keepdims=True), member - np.array(list(self.shares.values())), 0.0)[:, 1:]

    def size(self, coefficients: Floats) -> float:
        """Of a further class around the mean of these."""
        return float(np.std([0.0, *coefficients], ddof=1)) * math.sqrt(1 + 1 / len(self.shares)) if self.count else 0.0

    def doubts(self, values: Floats, known: Bools) -> Floats:
        unsampled = np.setdiff1d(np.arange(self.classes), list(self.shares))
        return np.column_stack([(values[:, None] == unsampled) & known[:, None], ~known]).astype(float)


@dataclass(frozen=True, eq=False)
class _Term:
    use: Use
    own: Mapped
    effect: _Slope | _Levels
    in_gaps: int  #: the samples at which it is not known

    def columns(self, xy: Floats) -> Floats:
        return np.mean([self.effect.terms(self.use.values(self.own, at)) for at in self.use.around(xy)], axis=0)

    def doubts(self, xy: Floats) -> Floats:
        """The last is the level of the gaps, which the samples in them do tell."""
        doubts = self.effect.doubts(self.use.values(self.own, xy), self.own.known_at(xy)[:, 0])
        doubts[:, -1] /= math.sqrt(1 + self.in_gaps)
        return doubts


@dataclass(frozen=True, eq=False)
class Drift:
    """A constant and the terms of the covariates, as far as one set of samples can estimate them."""

    parts: tuple[_Term, ...]
    logarithms: bool = False  #: whether it is the drift of these

    @classmethod
    def over(
        cls, uses: Mapping[Use, Mapped], xy: Floats, samples_for_a_term: float = 0.0, logarithms: bool = False
    ) -> Drift:
        """Covariates are taken in their order. One that repeats the others, or rests on one place, gets no term."""
        rows = distinct_rows(xy)
        columns, parts = np.ones((len(rows), 1)), []
        for use, own in uses.items():
            values = use.values(own, xy)
            effect = _Levels.of(values[rows], len(own.classes[use.name])) if own.classes else _Slope.of(values)
            part = _Term(use, own, effect, int(np.sum(~own.known_at(xy))))
            tried = np.column_stack([columns, part.columns(xy[rows])])
            if (tried.shape[1] - 1) * samples_for_a_term <= len(rows) and _is_estimable(tried):
                columns = tried
            else:
                part = replace(part, effect=part.effect.unused())
            parts.append(part)
        return cls(tuple(parts), logarithms)

    @property
    def count(self) -> int:
        """Of the terms beside the constant."""
        return sum(part.effect.count for part in self.parts)

    def __call__(self, xy: Floats, block: Block | None = None) -> Floats:
        if block is not None:
            return np.vstack([_block_means(self(places), block) for places in _spread_out(xy, block)])
        return np.column_stack([np.ones(len(xy)), *(part.columns(xy) for part in self.parts)])

    def sizes(self, coefficients: Floats) -> dict[str, float]:
        """How much each covariate matters: a number for each unit, and classes as the SD among them."""
        each = np.split(coefficients, np.cumsum([1, *(part.effect.count for part in self.parts)]))[1:-1]
        return {part.use.name: part.effect.size(own) for part, own in zip(self.parts, each, strict=True)}

    def drawn(self, xy: Floats, sizes: Mapping[str, float], rng: np.random.Generator) -> Floats:
        """A true drift for a simulation, which knows nothing of the samples. In a gap it is unlike the filled value."""
        total = np.zeros(len(xy))
        for part in self.parts:
            use, own = part.use, part.own
            values = np.array([use.values(own, at) for at in use.around(xy)])
            if own.classes:
                effect = rng.standard_normal(len(own.classes[use.name]))[values.astype(int)].mean(axis=0)
            else:
                effect = rng.choice([-1, 1]) * values[0]
            unknown = (1.0 if own.classes else effect.std()) * rng.standard_normal(len(xy))
            total += sizes[use.name] * (effect + unknown * ~own.known_at(xy)[:, 0])
        return total

    def doubts(self, xy: Floats, sizes: Mapping[str, float], block: Block | None = None) -> Floats:
        """A column for each thing that the samples cannot tell: the SD of the error that it makes at each place."""
        if block is not None:
            return np.vstack([_block_means(self.doubts(places, sizes), block) for places in _spread_out(xy, block)])
        each = [sizes[one.use.name] * one.doubts(xy) for one in self.parts]
        for one, doubts in zip(self.parts, each, strict=True):
            if self.logarithms and isinstance(one.effect, _Slope):
                # Beyond the range, a slope runs on straight in the measured unit, and not exponentially.
                doubts[:, :2] = np.sqrt(np.log1p(doubts[:, :2] ** 2))
        return np.column_stack([np.empty((len(xy), 0)), *each])


def _is_estimable(terms: Floats) -> bool:
    """Also with any one sample left out."""
    if terms.shape[1] == 1:
        return True
    vectors, singular, _ = np.linalg.svd(terms, full_matrices=False)
    return bool(singular[-1] > 1e-5 * singular[0] and np.square(vectors).sum(axis=1).max() < 1 - 1e-4)


def _spread_out(xy: Floats, block: Block) -> list[Floats]:
    batches = np.array_split(xy, 1 + len(xy) * len(block.weights) // _AT_ONCE)
    return [(batch[:, None] + block.offsets).reshape(-1, 2) for batch in batches]


def _block_means(columns: Floats, block: Block) -> Floats:
    return block.weights @ columns.reshape(len(columns) // len(block.weights), len(block.weights), columns.shape[1])


@dataclass(frozen=True)
class DriftModel(KrigingModel):
    """`expected` has the size of each covariate's effect as it was known before these samples."""

    trend: Drift
    expected: Mapping[str, float]
    growth: Growth | None = None

    @classmethod
    def on(
        cls, data: Observations, variogram: Variogram, drift: Drift, expected: Mapping[str, float] | None = None
    ) -> DriftModel:
        """`variogram` is that of what the drift leaves."""
        return cls(data, Covariance.of(variogram, data.xy), drift, None, expected or {})

    @cached_property
    def coefficients(self) -> tuple[Floats, Floats]:
        """By generalised least squares, with their covariance matrix."""
        data, columns = self.data, self.columns
        stretches = np.array_split(np.arange(len(data)), math.ceil(len(data) / _MOST_TOGETHER))
        whitened = np.vstack(
            [whitener(self.covariance.among(data.xy[rows], data.error[rows])) @ columns[rows] for rows in stretches]
        )
        inverse = np.linalg.inv(whitened[:, 1:].T @ whitened[:, 1:])
        return inverse @ whitened[:, 1:].T @ whitened[:, 0], inverse

    @cached_property
    def sizes(self) -> dict[str, float]:
        fitted = self.coefficients[0] if np.ptp(self.data.values) else np.zeros(self.trend.count + 1)
        return {name: max(size, self.expected.get(name, 0.0)) for name, size in self.trend.sizes(fitted).items()}

    def explained(self, xy: Floats) -> Floats:
        """What the covariates add to the constant."""
        return self.trend(xy)[:, 1:] @ self.coefficients[0][1:]

    def within(self, centres: Floats, block: Block) -> Floats:
        """The variance of that within each block."""
        each = (self.explained(places)[:, None] ** [1, 2] for places in _spread_out(centres, block))
        mean, square = np.vstack([_block_means(powers, block) for powers in each]).T
        return square - mean**2

    def doubts(self, targets: Floats, block: Block | None = None) -> Floats:
        return self.trend.doubts(targets, self.sizes, block)

    def unseen(self, targets: Floats) -> Floats:
        each = (one.in_gaps * (self.sizes[one.use.name] * one.doubts(targets)[:, -1]) ** 2 for one in self.trend.parts)
        return sum(each, np.zeros(len(targets)))

    def spread(self, prediction: Floats) -> Floats:
        return self.growth(prediction) if self.growth else super().spread(prediction)

    def with_gaps_apart(self) -> DriftModel:
        """For a variogram of the ground outside the gaps. A sample in one is off by the covariate's effect."""
        xy, error = self.data.xy, self.data.error
        for one in self.trend.parts:
            spread = one.effect.sd if isinstance(one.effect, _Slope) else 0.0  # among classes, a gap is one of them
            error = error + (self.sizes[one.use.name] * spread) ** 2 * ~one.own.known_at(xy)[:, 0]
        return replace(self, data=replace(self.data, error=error))

    def for_neighbourhoods(self) -> KrigingModel:
        """A few neighbours cannot estimate the drift, so that of all samples is taken off."""
        residuals = replace(self.data, values=self.data.values - self.explained(self.data.xy))
        return KrigingModel(residuals, self.covariance, Trend.over(self.data.xy, 0), None)

    def predict(self, targets: Floats, neighbours: int | None = None, block: Block | None = None) -> Kriged:
        unknown = np.square(self.doubts(targets, block)).sum(axis=1) + (0.0 if block else self.unseen(targets))
        if neighbours is None or neighbours >= len(self.data):
            kriged = super().predict(targets, None, block)
            return replace(kriged, variance=kriged.variance * self.spread(kriged.prediction) ** 2 + unknown)
        kriged, terms = self.for_neighbourhoods().predict(targets, neighbours, block), self.trend(targets, block)[:, 1:]
        slopes, covariance = self.coefficients
        prediction = kriged.prediction + terms @ slopes[1:]
        variance = kriged.variance + np.einsum("ij,ij->i", terms @ covariance[1:, 1:], terms)
        return Kriged(prediction, variance * self.spread(prediction) ** 2 + unknown, kriged.smoothing)
