"""Variogram models fitted to sample variograms by weighted least squares.

For a given range the nugget and sill enter linearly, and follow from non-negative least squares. Only the range is
searched, over all that the data can show, so a fit needs no starting values and cannot fail to converge.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from sondage.arrays import Floats
from sondage.errors import InputError, did_you_mean
from sondage.geostat.observations import as_values
from sondage.geostat.sample_variogram import rows_by_group
from sondage.geostat.variogram import MODELS, Structure, Variogram

if TYPE_CHECKING:
    from pandas import DataFrame

#: The weight of a class from its pairs, distance and fitted semivariance. `distance` is gstat's default, `cressie`
#: is Cressie's, and `fitted` is that of Brus and Spätjens (1997).
WEIGHTS: dict[str, Callable[[Floats, Floats, Floats], Floats]] = {
    "distance": lambda pairs, distance, fitted: pairs / distance**2,
    "pairs": lambda pairs, distance, fitted: pairs,
    "equal": lambda pairs, distance, fitted: np.ones(len(pairs)),
    "cressie": lambda pairs, distance, fitted: pairs / fitted**2,
    "fitted": lambda pairs, distance, fitted: pairs / fitted,
}
_SMOOTHNESSES = (0.3, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 5.0)
_RANGES_TRIED = 80
#: The longest range over the longest distance. Beyond it a model is as good as a straight line or a parabola.
_LONGEST_RANGE = 20
_MOST_REFITS = 50


@dataclass(frozen=True)
class Fit:
    """A fitted model with its weighted sum of squared residuals."""

    model: str
    variogram: Variogram
    residual_sum: float


@dataclass(frozen=True)
class Classes:
    """The columns of a sample variogram, checked."""

    pairs: Floats
    distance: Floats
    semivariance: Floats

    @classmethod
    def of(cls, sample: DataFrame) -> Classes:
        try:
            table = np.array([sample[name] for name in ("pairs", "distance", "semivariance")], dtype=float)
        except (KeyError, IndexError, TypeError, ValueError) as error:
            raise InputError("a sample variogram needs numbers in columns pairs, distance and semivariance") from error
        table = table[:, table[0] != 0]
        if not np.isfinite(table).all() or (table[:2] < 0).any():
            raise InputError("the sample variogram has missing or negative numbers", "Leave those classes out.")
        if not table[1].any():
            raise InputError("the sample variogram has no pairs of points", "Take a longer cutoff, or more samples.")
        return cls(*table)

    def weights(self, scheme: str, fitted: Floats) -> Floats:
        # Repeats of one location have no distance to divide by; they count as the nearest other class does.
        distance = np.maximum(self.distance, self.distance[self.distance > 0].min())
        return WEIGHTS[scheme](self.pairs, distance, np.maximum(fitted, 1e-6 * fitted.max()))


def fit_variogram(sample: DataFrame, model: str = "spherical", *, weights: str = "distance") -> Variogram:
    """A nugget and one structure of this `model`, or a `nugget` alone, fitted to a `sample_variogram`.

    Data that show no spatial dependence give a pure nugget, and constant values a variogram of 0.

    >>> sample = {"pairs": [30, 30, 30], "distance": [10, 20, 30], "semivariance": [3, 5, 7]}
    >>> fit_variogram(sample, "linear").describe()
    'nugget 1; linear, slope 0.2 per m; no sill'
    """
    return compare_models(sample, [model], weights=weights)[0].variogram


def compare_models(
    sample: DataFrame, models: Iterable[str], *, weights: str = "distance", longest_range: float | None = None
) -> list[Fit]:
    """A fit for each model, the least residual sum first. `longest_range` bounds the practical range."""
    if weights not in WEIGHTS:
        raise InputError(f"unknown weights '{weights}'", did_you_mean(weights, WEIGHTS))
    classes = Classes.of(sample)
    if (classes.semivariance < 0).any():
        raise InputError("the sample variogram has negative semivariances")
    return sorted((_fit(classes, model, weights, longest_range) for model in models), key=lambda fit: fit.residual_sum)


def _fit(classes: Classes, model: str, scheme: str, longest_range: float | None) -> Fit:
    if model not in (*MODELS, "nugget"):
        raise InputError(f"unknown variogram model '{model}'", did_you_mean(model, (*MODELS, "nugget")))
    if not classes.semivariance.any():
        return Fit(model, Variogram(), 0.0)
    needed = {"nugget": 1, "linear": 2, "matern": 4}.get(model, 3)
    if len(classes.pairs) < needed:
        raise InputError(
            f"a {model} model needs {needed} classes of distance, and the sample variogram has {len(classes.pairs)}",
            "Take a longer cutoff, narrower classes or more samples.",
        )
    weights = classes.weights(scheme, np.ones(len(classes.pairs)))
    for _ in range(_MOST_REFITS):
        variogram = _least_squares(classes, model, weights, longest_range)
        fitted = variogram.between(classes.distance)
        previous, weights = weights, classes.weights(scheme, fitted)
        if np.allclose(previous, weights, rtol=1e-7, atol=0):
            break
    return Fit(model, variogram, float(weights @ (classes.semivariance - fitted) ** 2))


def _least_squares(classes: Classes, model: str, weights: Floats, longest_range: float | None) -> Variogram:
    from scipy.optimize import minimize_scalar, nnls

    root = np.sqrt(weights / weights.sum())
    scale = float(classes.semivariance.max())
    wanted = root * classes.semivariance / scale
    shortest, longest = classes.distance[classes.distance > 0].min(), float(classes.distance.max())

    def scaled(shape: Structure) -> tuple[float, Variogram]:
        (nugget, sill), misfit = nnls(np.column_stack([root, root * shape(classes.distance)]), wanted)
        return misfit, replace(Variogram(0.0, (shape,)).scaled(float(sill) * scale), nugget=float(nugget) * scale)

    def best_range(unit: Structure) -> tuple[float, Variogram]:
        def at(log_range: float) -> tuple[float, Variogram]:
            return scaled(replace(unit, range=math.exp(log_range)))

        most = longest_range / unit.practical_range if longest_range else longest * _LONGEST_RANGE
        tried = np.log(np.geomspace(shortest / unit.practical_range, most, _RANGES_TRIED))
        # Where the data cannot tell ranges apart, rounding lets the longest win, which has the larger nugget.
        best = len(tried) - 1 - int(np.argmin([round(at(value)[0], 12) for value in tried[::-1]]))
        around = tried[max(best - 1, 0)], tried[min(best + 1, len(tried) - 1)]
        refined = minimize_scalar(lambda value: at(value)[0], bounds=around, options={"xatol": 1e-9}).x
        return min(at(tried[best]), at(refined), key=lambda fit: round(fit[0], 12))

    level = float(root @ wanted)
    fits = [(float(np.linalg.norm(wanted - level * root)) - 1e-9, Variogram(level * scale))]
    if model == "linear":
        fits.append(scaled(Structure(model, slope=1 / longest)))
    elif model != "nugget":
        smoothnesses = _SMOOTHNESSES if model == "matern" else (None,)
        fits += [best_range(Structure(model, 1.0, 1.0, smoothness=value)) for value in smoothnesses]
    return min(fits, key=lambda fit: fit[0])[1]


def replicate_variance(values: ArrayLike, samples: ArrayLike) -> tuple[float, int]:
    """The variance of one determination, pooled over repeats of the same sample, and its degrees of freedom.

    For duplicates this is sum(difference²) / (2 pairs).

    >>> replicate_variance([10, 12, 20, 24, 7], ["a", "a", "b", "b", "c"])
    (5.0, 2)
    """
    numbers = as_values(values, np.size(samples))
    members = rows_by_group(samples, len(numbers))
    if not (freedom := len(numbers) - len(members)):
        raise InputError("no sample was analysed more than once", "Give the laboratory's variance.")
    return sum(float(numbers[rows].var()) * len(rows) for rows in members) / freedom, freedom


def without_error(variogram: Variogram, error_variance: float) -> Variogram:
    """The variogram of error-free values: the laboratory's variance comes off the nugget, as far as that goes."""
    return replace(variogram, nugget=max(variogram.nugget - error_variance, 0.0))
