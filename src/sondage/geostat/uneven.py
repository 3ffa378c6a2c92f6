"""Errors that grow with the level, as those of skewed contents do."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sondage.arrays import Floats
from sondage.geostat.cross_validation import CrossValidation

#: The errors of clean ground are taken as at least this share of the usual one, as few samples may hide a high one.
_LEAST_AT_ZERO = 0.15


@dataclass(frozen=True)
class Growth:
    """What multiplies the kriging SD: a straight line in the prediction."""

    at_zero: float
    slope: float

    @classmethod
    def of(cls, validation: CrossValidation, chance: float) -> Growth | None:
        """The likeliest line, if equal errors fail a likelihood test. It keeps the mean squared standardised error."""
        from scipy.special import chdtrc

        level, squares = np.maximum(validation.prediction, 0.0), validation.standardised**2
        if validation.observed.min() < 0 or not (level.any() and squares.any()):
            return None
        shares = np.linspace(_LEAST_AT_ZERO, 1, 18)
        lines = shares[:, None] + (1 - shares[:, None]) * level / level.mean()
        sizes = np.sqrt(np.mean(squares / lines**2, axis=1) / squares.mean())
        deviances = 2 * np.log(sizes[:, None] * lines).sum(axis=1)
        if chdtrc(1, max(-deviances[best := deviances.argmin()], 0.0)) >= chance:
            return None
        return cls(float(sizes[best] * shares[best]), float(sizes[best] * (1 - shares[best]) / level.mean()))

    def __call__(self, prediction: Floats) -> Floats:
        return self.at_zero + self.slope * np.maximum(prediction, 0.0)
