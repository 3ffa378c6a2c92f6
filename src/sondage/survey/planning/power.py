"""The test against a limit (Brus & Spätjens 1997)."""

from __future__ import annotations

from statistics import NormalDist
from typing import Any

import numpy as np

from sondage.inference.procedure import Inputs

#: The chances of passing for which the plan lists the true level.
_POWERS = (0.5, 0.8, 0.9, 0.95, 0.99)
_QUANTILES = 2000


def critical_value(limit: float, sd: float, significance: float, direction: str = "below") -> float:
    """The estimate beyond which the limit is shown to be met: limit -/+ z(1 - significance) sd.

    >>> round(critical_value(30, 2.0, 0.05), 2)
    26.71
    """
    return limit - _sign(direction) * NormalDist().inv_cdf(1 - significance) * sd


def power(margin: float, significance: float, freedom: int | None = None) -> float:
    """The chance of passing when the truth is `margin` standard deviations on the right side of the limit.

    A sample that shows its own error is judged by Student's t, with so many degrees of freedom.

    >>> round(power(0, 0.05), 6), round(power(0, 0.05, 3), 4)
    (0.05, 0.05)
    """
    if freedom is None:
        return NormalDist().cdf(margin - NormalDist().inv_cdf(1 - significance))
    from scipy.special import chdtri, ndtr, stdtrit

    # The mean, over the quantiles of the estimated SD, of the chance of clearing t times that SD.
    ratios = np.sqrt(chdtri(freedom, (np.arange(_QUANTILES) + 0.5) / _QUANTILES) / freedom)
    return float(ndtr(margin - stdtrit(freedom, 1 - significance) * ratios).mean())


def margin_for(wanted: float, significance: float, freedom: int | None = None) -> float:
    """The margin at which `power` is `wanted`.

    >>> round(margin_for(0.9, 0.05), 3), round(power(margin_for(0.9, 0.05, 3), 0.05, 3), 6)
    (2.926, 0.9)
    """
    if freedom is None:
        return NormalDist().inv_cdf(1 - significance) + NormalDist().inv_cdf(wanted)
    from scipy.optimize import brentq

    return float(brentq(lambda margin: power(margin, significance, freedom) - wanted, 0, 1e12))


def _sign(direction: str) -> int:
    return 1 if direction == "below" else -1


def predict_test(inputs: Inputs) -> dict[str, Any]:
    quantity, sd, direction = inputs["aim.quantity"], inputs["predicted.sd"], inputs["aim.direction"]
    if quantity == "fraction":
        limit, expected = inputs.get("aim.allowed_fraction"), inputs.get("prior.fraction")
    elif quantity == "mean" or (quantity == "percentile" and inputs["work.belief"].unit != "of the area"):
        limit, expected = inputs.get("aim.threshold"), inputs.get("prior.mean") if quantity == "mean" else None
    else:
        return {}
    if limit is None or not sd:
        return {}
    critical = critical_value(limit, sd, inputs["aim.significance"], direction)
    if direction == "below" and critical <= 0 < limit:
        inputs.warn("The error is so large that no result can pass the test. Ask for a smaller standard deviation.")
    significance = inputs["aim.significance"]
    freedom = None if inputs.get("design.test_error") == "prediction" else inputs.get("design.degrees_of_freedom")

    def chance(level: float) -> float:
        return power(_sign(direction) * (limit - level) / sd, significance, freedom)

    def level_for(wanted: float) -> float:
        return limit - _sign(direction) * margin_for(wanted, significance, freedom) * sd

    curve = [{"level": limit, "power": significance}, *({"level": level_for(p), "power": p} for p in _POWERS)]
    return {
        "predicted.critical_value": critical,
        "predicted.power": None if expected is None else chance(expected),
        "predicted.power_curve": [row for row in curve if row["level"] >= 0 or limit <= 0],
    }
