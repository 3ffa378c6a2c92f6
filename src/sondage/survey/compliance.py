"""The test against a limit (Brus & Spätjens 1997)."""

from __future__ import annotations

from statistics import NormalDist
from typing import Any

from sondage.inference.procedure import Inputs

#: The chances of passing for which the plan lists the true level.
_POWERS = (0.5, 0.8, 0.9, 0.95, 0.99)


def critical_value(limit: float, sd: float, significance: float, direction: str = "below") -> float:
    """The estimate beyond which the limit is shown to be met: limit -/+ z(1 - significance) sd.

    >>> round(critical_value(30, 2.0, 0.05), 2)
    26.71
    """
    return limit - _sign(direction) * NormalDist().inv_cdf(1 - significance) * sd


def power(level: float, critical: float, sd: float, direction: str = "below") -> float:
    """The chance of passing at this true level.

    >>> round(power(30, critical_value(30, 2.0, 0.05), 2.0), 6)
    0.05
    """
    return NormalDist().cdf(_sign(direction) * (critical - level) / sd)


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
    levels = [limit, *(critical - _sign(direction) * NormalDist().inv_cdf(chance) * sd for chance in _POWERS)]
    return {
        "predicted.critical_value": critical,
        "predicted.power": None if expected is None else power(expected, critical, sd, direction),
        "predicted.power_curve": [
            {"level": level, "power": power(level, critical, sd, direction)}
            for level in levels
            if level >= 0 or limit <= 0
        ],
    }
