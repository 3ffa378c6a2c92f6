"""Whether to krige values or their logarithms: judged by how well each predicts the values themselves."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from sondage.geostat.cross_validation import CrossValidation, leave_one_out
from sondage.geostat.fit import compare_models
from sondage.geostat.kriging import KrigingModel
from sondage.geostat.observations import Observations
from sondage.geostat.sample_variogram import sample_variogram
from sondage.geostat.variogram import Variogram

#: A logarithm's back-transform is cut off here, far beyond any that could win.
_MOST_EXPONENT = 300.0


@dataclass(frozen=True)
class Comparison:
    """Of kriged logarithms: their root mean squared error over that of the values, and their mean over the true one."""

    error_ratio: float
    mean_ratio: float


def in_own_unit(validation: CrossValidation) -> CrossValidation:
    """From that of logarithms: the mean is exp(m + s²/2), and the variance its square times exp(s²) - 1."""
    observed = np.exp(validation.observed)
    predicted = np.exp(np.minimum(validation.prediction + validation.variance / 2, _MOST_EXPONENT))
    return CrossValidation(observed, observed - predicted, predicted**2 * np.expm1(np.minimum(validation.variance, 50)))


def plain_variogram(parts: Iterable[Observations]) -> Variogram:
    """The better of a spherical and an exponential model, from the pairs within each part."""
    parts = list(parts)
    xy, values = np.vstack([one.xy for one in parts]), np.concatenate([one.values for one in parts])
    sample = sample_variogram(xy, values, groups=np.repeat(np.arange(len(parts)), [len(one) for one in parts]))
    if len(sample) < 3:
        return Variogram(float(values.var()))
    return compare_models(sample, ["spherical", "exponential"], longest_range=float(np.hypot(*np.ptp(xy, axis=0))))[
        0
    ].variogram


def compare_scales(values: Iterable[KrigingModel], logarithms: Iterable[KrigingModel]) -> Comparison:
    plain = CrossValidation.joined(map(leave_one_out, values))
    back = in_own_unit(CrossValidation.joined(map(leave_one_out, logarithms)))
    return Comparison(back.root_mean_squared_error / plain.root_mean_squared_error, mean_ratio(back))


def mean_ratio(validation: CrossValidation) -> float:
    return float(validation.prediction.mean() / validation.observed.mean())


def logarithms_of(data: Observations) -> Observations:
    return Observations.merged(data.xy, np.log(data.values))
