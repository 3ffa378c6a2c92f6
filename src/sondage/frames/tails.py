"""The far values of a covariate, which a sample is likely to miss.

A random sample uses the covariate capped at its fences, with the known mean of just that. What lies beyond is kept
apart, since nothing shows whether the variable follows it there.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from sondage.arrays import Floats

_ROUNDS = 200
#: The quantiles of a tail at which its excess is kept.
_LEVELS = (0.5, 0.75, 0.9, 0.97, 1.0)
#: For the side `below` and the side `above`: levels from the fence outwards, and the mean excess over each.
Tails = Mapping[str, Sequence[Sequence[float]]]
_SIDES = {"below": -1.0, "above": 1.0}


def fences(values: Floats, shares: Floats, reach: float, shift: float, widening: float) -> tuple[float, float] | None:
    """`reach` standard deviations from the mean, both of the capped values.

    None unless what lies beyond moves the mean by `shift` of that deviation, or widens it by the share `widening`.
    None also where nearly all values are one and the same, as the fences would close in on that.

    >>> even, shares = np.linspace(0, 1, 1000), np.full(1000, 0.001)
    >>> fences(even, shares, 3, 0.02, 0.1), np.round(fences(np.r_[even[1:], 500], shares, 3, 0.02, 0.1), 1).tolist()
    (None, [0.0, 1.4])
    """
    values, place = np.unique(values, return_inverse=True)
    shares = np.bincount(place, shares).astype(float)
    if 1 - shares.max() <= 1.1 / (1 + reach**2):
        return None
    capped, sds = values, [math.inf]
    for _ in range(_ROUNDS):
        mean = float(shares @ capped)
        sds.append(sd := math.sqrt(shares @ (capped - mean) ** 2))
        capped = np.clip(values, mean - reach * sd, mean + reach * sd)
        if sd > 0.9999 * sds[-2]:
            break
    if shares @ np.abs(values - capped) < shift * sd and sds[1] < (1 + widening) * sd:
        return None
    return float(capped[0]), float(capped[-1])


def usual_value(values: Floats, areas: Floats) -> tuple[float, float]:
    """The value that most of the area has, and its share.

    >>> usual_value(np.array([0.0, 7, 0]), np.array([1.0, 1, 2]))
    (0.0, 0.75)
    """
    values, place = np.unique(values, return_inverse=True)
    each = np.bincount(place, areas)
    return float(values[each.argmax()]), float(each.max() / each.sum())


def tails_of(values: Floats, shares: Floats, limits: Sequence[float]) -> Tails:
    found = {}
    for (side, sign), fence in zip(_SIDES.items(), limits, strict=True):
        far = sign * values > sign * fence
        levels = np.unique([sign * fence, *(np.quantile(sign * values[far], _LEVELS) if far.any() else ())])
        excess = np.maximum(sign * values[far] - levels[:, None], 0) @ shares[far]
        found[side] = [(sign * levels).tolist(), excess.tolist()]
    return found


def limits_of(tails: Tails) -> tuple[float, float]:
    return tails["below"][0][0], tails["above"][0][0]


def unreached(tails: Tails, sampled: Floats) -> list[float]:
    """What the values beyond both the fence and the samples add to the covariate's mean, on either side.

    >>> unreached(tails_of(np.array([1.0, 2, 3, 23]), np.full(4, 0.25), (1, 3)), np.array([2.0, 7]))
    [-0.0, 4.0]
    """
    return [
        sign * float(np.interp((sign * sampled).max(), sign * np.array(tails[side][0]), tails[side][1]))
        for side, sign in _SIDES.items()
    ]
