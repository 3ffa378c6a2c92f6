"""What every probability design tells the optimiser: variance and field effort as functions of three stage sizes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sondage.arrays import Floats

#: (n, m, k): draws in a stratum, secondary units in a draw, points in a secondary unit.
Sizes = tuple[int, int, int]


@dataclass(frozen=True, eq=False)
class StageModel:
    """One stratum under one design. The variance of its estimated mean is

        c1/n + c2/(n m) + c3/(n m k) + laboratory variance / (determinations * laboratory samples)

    A single-stage design uses the same form: n independent repeats of a pattern of m points, such as n composites
    with a core from each of m compact strata, or n transects of m points. `curve` then replaces c2/m.
    """

    name: str
    area: float
    components: tuple[float, float, float]
    domain: str | None = None
    #: The variance of the mean of one draw of m points, for whole m from `least[1]` to `most[1]`. Need not fall with m.
    curve: Callable[[Floats], Floats] | None = None
    #: Without replacement from this many units, c1/n is multiplied by (population - n)/(population - 1).
    population: int | None = None
    least: Sizes = (1, 1, 1)
    most: tuple[int | None, int | None, int | None] = (None, 1, 1)
    #: m is a multiple of this, as when each of so many equal strata gives the same number of cores to a composite.
    step: int = 1
    #: The stage whose units each give one laboratory sample: 1 for n samples, 2 for n m, 3 for n m k.
    sampled_at: int = 3
    #: True where the crew travels to n primary units and works within them; false where it travels to every point.
    clustered: bool = False
    #: The land that is travelled for this stratum alone. None where it is walked in one round with the others.
    extent: float | None = None
    #: What it adds to the land of that round, if not its own area.
    land: float | None = None
    #: The area-weighted mean length of a primary unit, for travel within it.
    unit_length: float | None = None
    #: The probability of each primary unit in one draw with replacement, for the expected number of distinct units.
    probabilities: Floats | None = None
    #: The error of a mean with unequal weights is this many times that of a plain mean of as many samples.
    laboratory_factor: float = 1.0

    def sampling_variance(self, n: ArrayLike, m: ArrayLike, k: ArrayLike) -> Floats:
        """The variance of the stratum's estimated mean, without laboratory error."""
        draws, units, points = (np.asarray(size, dtype=float) for size in (n, m, k))
        c1, c2, c3 = self.components
        left = 1.0 if self.population is None else (self.population - draws) / max(self.population - 1, 1)
        within = c2 / units if self.curve is None else self.curve(units)
        return (c1 * left + within + c3 / (units * points)) / draws

    def samples(self, n: ArrayLike, m: ArrayLike, k: ArrayLike) -> Floats:
        """The number of laboratory samples."""
        draws, units, points = (np.asarray(size, dtype=float) for size in (n, m, k))
        if not draws.shape == units.shape == points.shape:
            draws, units, points = np.broadcast_arrays(draws, units, points)
        return (draws, draws * units, draws * units * points)[self.sampled_at - 1]

    def measurement_variance(self, n: ArrayLike, m: ArrayLike, k: ArrayLike, per_sample: float) -> Floats:
        """The laboratory's part, given the variance of one sample's result (the mean of its determinations)."""
        return per_sample * self.laboratory_factor / self.samples(n, m, k)
