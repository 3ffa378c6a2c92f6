"""The confidence limits of a mean. The verdict, the plan's power and the simulation all take them from here.

Student's upper limit lies too low where a few high values carry the mean: a sample that misses them has both a low
mean and a small standard error, and shows no sign of it. So the allowance for skew does not wait for such a sign.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri, stdtrit

from sondage.arrays import Floats


def student(df: float, risk: float) -> float:
    """The value that Student's t exceeds with this chance.

    >>> round(student(7, 0.025), 3), round(student(math.inf, 0.025), 3)
    (2.365, 1.96)
    """
    return float(-ndtri(risk) if math.isinf(df) else -stdtrit(df, risk))


@dataclass(frozen=True)
class Allowance:
    """By how much the upper margin exceeds Student's, for n cores whose coefficient of variation is c:

        (base min(1, c / full_from) + growth min(c, level_from)²) min(1, sqrt(fades_from / n))

    Samples that each mix `mixture` cores or more get none.
    """

    base: float
    growth: float
    full_from: float
    level_from: float
    fades_from: float
    mixture: float

    def at(self, variation: Floats, cores: float) -> Floats:
        """
        >>> Allowance(0.6, 0.3, 0.25, 1.1, 25, 40).at(np.array([0.0, 1.0]), 100).round(3).tolist()
        [0.0, 0.45]
        """
        rising = self.base * np.minimum(1, variation / self.full_from)
        rising = rising + self.growth * np.minimum(variation, self.level_from) ** 2
        return rising * min(1.0, math.sqrt(self.fades_from / cores))


@dataclass(frozen=True)
class MeanLimits:
    """`name` is `student`, `skewed` or `chebyshev`. The `cores` are all that went into the estimate.

    Covariates divide the variance by `gain` and leave the ground as skewed as it was, so the allowance ignores them.
    """

    name: str = "student"
    allowance: Allowance | None = None
    cores: float = 1.0
    gain: float = 1.0

    def of_sample(self, cores: float, samples: float, predicted: bool = False, gain: float = 1.0) -> MeanLimits:
        """A predicted error does not fall with the estimate, and a mixture of many cores is nearly normal."""
        plain = self.name == "skewed" and self.allowance and (predicted or cores >= self.allowance.mixture * samples)
        return MeanLimits("student" if plain else self.name, self.allowance, cores, max(gain, 1.0))

    def upper(self, relative_error: ArrayLike, df: float, risk: float) -> Floats:
        """The standard errors from the estimate up to the limit, given the standard error over the estimate."""
        variation = np.asarray(relative_error, dtype=float) * math.sqrt(self.cores * self.gain)
        if self.name == "student" or self.allowance is None:
            return np.full(variation.shape, student(df, risk))
        skewed = student(df, risk) * (1 + self.allowance.at(variation, self.cores))
        # With few degrees of freedom Chebyshev's bound, which takes the error as known, would be the narrower.
        return np.maximum(skewed, math.sqrt(1 / risk - 1)) if self.name == "chebyshev" else skewed

    def margins(self, value: float, se: float, df: float, risk: float) -> tuple[float, float]:
        """From the estimate down and up to its one-sided limits. High values only make the lower one safer."""
        relative = se / value if value > 0 else math.inf
        return student(df, risk) * se, float(self.upper(relative, df, risk)) * se

    def critical_value(self, limit: float, se: float, df: float, risk: float, direction: str) -> float:
        """The estimate beyond which the limit is shown to be met, at this standard error.

        >>> round(MeanLimits().critical_value(30, 2.0, math.inf, 0.05, "below"), 2)
        26.71
        """
        from scipy.optimize import brentq

        nearest = student(df, risk) * se
        if direction == "above":
            return limit + nearest
        widest = self.margins(0.0, se, df, risk)[1]
        if widest <= nearest:
            return limit - nearest

        def excess(value: float) -> float:
            return value + self.margins(value, se, df, risk)[1] - limit

        return float(brentq(excess, limit - widest - se * 1e-9, limit - nearest + se * 1e-9))
