"""The test and the interval that the results will get, foreseen with the code that will give them."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist
from typing import Any

import numpy as np

from sondage.estimators.limits import MeanLimits
from sondage.estimators.power import CountTest, MeanTest, fewest_to_pass
from sondage.estimators.quantities import Share
from sondage.inference.procedure import Inputs
from sondage.survey.planning.forecast import Forecast, forecasts
from sondage.survey.prior.belief import Belief
from sondage.survey.prior.confidence import mean_limits

#: The chances of passing for which the plan lists the true level.
_POWERS = (0.5, 0.8, 0.9, 0.95, 0.99)
_NORMAL = NormalDist()


@dataclass(frozen=True)
class OfMean:
    """The test of a mean or a total. Levels are in the unit of the limit."""

    inputs: Inputs
    part: Forecast
    by_prediction: bool

    @property
    def belief(self) -> Belief:
        return _belief(self.inputs)

    @property
    def scale(self) -> float:
        return self.belief.per_mean(self.part.area)

    @property
    def limits(self) -> MeanLimits:
        return mean_limits(self.inputs.get("aim.test", "student"), self.inputs.knowledge)

    @property
    def planned(self) -> float | None:
        """The level for which the error was predicted."""
        level = self.belief.level_in(self.part.strata)
        return None if level is None else level * self.scale

    @property
    def expected(self) -> float | None:
        """None where the limit only stands in for a level that is not known."""
        at_the_limit = self.planned is not None and math.isclose(self.planned, self.inputs["aim.threshold"])
        guessed = at_the_limit and "prior.mean" not in self.inputs
        return None if guessed or self.belief.scale != "absolute" else self.planned

    @cached_property
    def test(self) -> MeanTest:
        inputs, part = self.inputs, self.part
        df, overstated = (math.inf, 1.0) if self.by_prediction else (part.df, math.sqrt(part.shown / part.variance))
        limits = part.limits(self.limits, self.by_prediction)
        # Within two of the laboratory's errors from 0, results no longer behave as those of skewed ground.
        lowest = min(self.planned or math.inf, inputs["aim.threshold"])
        noisy = "laboratory.cv" not in inputs and 2 * math.sqrt(self.belief.laboratory) * self.scale > lowest
        return MeanTest(
            limits, inputs["aim.threshold"], inputs["aim.direction"], inputs["aim.significance"], df, overstated, noisy
        )

    @property
    def possible(self) -> bool:
        """A predicted error proves nothing unless someone vouches for it."""
        unproven = math.isinf(self.part.df) and self.part.strata and not self.inputs.get("prior.vouched")
        return not unproven or self.by_prediction

    def sd(self, level: float) -> float:
        """The spread of skewed values is taken to go with their level."""
        sd = math.sqrt(self.part.variance) * self.scale
        skewed = self.test.limits.name != "student" and self.planned and min(self.planned, level) > 0
        return sd * level / (self.planned or 1.0) if skewed and not self.test.additive else sd

    def power(self) -> float | None:
        return None if self.expected is None else round(self.at(self.expected), 9)

    def at(self, level: float) -> float:
        return self.test.power(level, self.sd(level)) if self.possible else 0.0

    def facts(self) -> dict[str, Any]:
        from scipy.optimize import brentq

        test = self.test
        if not self.possible:
            return {"power": 0.0}
        sign = -1 if test.direction == "below" else 1

        def mark(estimate: float) -> float:
            se = self.sd(estimate) * test.overstated
            return test.limits.critical_value(test.limit, se, test.df, test.significance, test.direction)

        far = test.limit + sign * 200 * self.sd(test.limit)
        far = max(far, 1e-6 * test.limit) if test.limit > 0 else far
        crosses = sign * (far - mark(far)) > 0
        critical = brentq(lambda value: value - mark(value), far, test.limit) if crosses else mark(test.limit)
        curve = _curve(self.at, test.limit, far)
        return {"critical_value": float(critical), "power": self.power(), "power_curve": curve}

    def interval(self) -> dict[str, Any]:
        """Half its width, and its margins down and up, when the standard error is as predicted."""
        part, risk = self.part, (1 - self.inputs.threshold("usual_confidence")) / 2
        se, limits = math.sqrt(part.shown) * self.scale, part.limits(self.limits)
        level = self.planned or self.inputs.get("aim.threshold") or 0.0
        down, up = limits.margins(level, se, part.df, risk)
        down = min(down, level) if level > 0 else down
        if self.belief.scale == "absolute":
            return {"half_width": (down + up) / 2, "margins": [down, up]}
        return {"relative_half_width": (down + up) / 2 / level} if self.belief.scale == "relative" else {}


@dataclass(frozen=True)
class OfShare:
    """The test of a share or a percentile, which counts the results that lie on the wrong side of the limit."""

    inputs: Inputs
    part: Forecast

    @property
    def belief(self) -> Belief:
        return self.inputs["work.belief"]

    @cached_property
    def test(self) -> CountTest:
        share = self.belief.share or 0.5
        return self.part.count_test(allowed_share(self.inputs), self.inputs["aim.significance"], share * (1 - share))

    @property
    def expected(self) -> float | None:
        """The share of the area that is expected on the wrong side."""
        above = self.inputs.get("prior.fraction")
        if above is None:
            above = self.belief.share_above(self.inputs["aim.threshold"], self.part.strata)
        return None if above is None else _wrong_side(self.inputs, above)

    def power(self) -> float | None:
        return 0.0 if self.test.most is None else None if self.expected is None else self.test.power(self.expected)

    def facts(self) -> dict[str, Any]:
        test, inputs = self.test, self.inputs
        if test.most is None:
            return {"power": 0.0}
        shares = [{**row, "level": _wrong_side(inputs, row["level"])} for row in _curve(test.power, test.allowed, 1e-9)]
        critical = _wrong_side(inputs, (test.most + 0.5) / test.effective)
        found = {"power": self.power(), "most_exceedances": test.most if test.df is None else None}
        if self.belief.unit == "of the area":
            return found | {"critical_value": critical, "power_curve": shares}
        curve = [{**row, "level": self._percentile(row["level"])} for row in shares]
        return found | {"critical_value": self._percentile(critical), "power_curve": curve}

    def _percentile(self, above: float) -> float:
        """Where it lies if this share of the area exceeds the limit."""
        limit, own = self.inputs["aim.threshold"], _NORMAL.inv_cdf(self.inputs["aim.percentile"] / 100)
        gap = own - _NORMAL.inv_cdf(1 - above)
        if self.belief.lognormal and limit > 0:
            return limit * math.exp(gap * self.belief.lognormal.stdev)
        return limit + gap * self.belief.factor * _NORMAL.pdf(own)

    def interval(self) -> dict[str, Any]:
        part, share = self.part, self.belief.share or 0.5
        test = part.count_test(0.5, 0.05, share * (1 - share))
        found = Share(share, None, part.df, (), test.effective, part.samples, test.df is None, test.units)
        risk = (1 - self.inputs.threshold("usual_confidence")) / 2
        if self.belief.unit == "of the area":
            lower, upper = found.limits_at(np.array(share), risk)
            return {"half_width": float(upper - lower) / 2}
        # A percentile's limits are two of the results, whose ranks tell where they will lie.
        count = max(round(part.samples), 1)
        lower, upper = found.limits_at(np.arange(count + 1) / count, risk)
        under, over = np.flatnonzero(upper[:-1] <= share), np.flatnonzero(lower >= share)
        if not (len(under) and len(over)):
            return {}
        ends = [_NORMAL.inv_cdf(rank / (count + 1)) for rank in (under[-1] + 1, over[0])]
        if logs := self.belief.lognormal:
            return {"half_width": float(np.diff(np.exp(logs.mean + logs.stdev * np.array(ends)))[0]) / 2}
        return {"half_width": (ends[1] - ends[0]) / 2 * self.belief.factor * _NORMAL.pdf(_NORMAL.inv_cdf(share))}


def outlook(inputs: Inputs, part: Forecast, by_prediction: bool) -> OfMean | OfShare:
    return OfMean(inputs, part, by_prediction) if inputs["aim.quantity"] in ("mean", "total") else OfShare(inputs, part)


def is_tested(inputs: Inputs) -> bool:
    quantity = inputs["aim.quantity"]
    limit = "aim.allowed_fraction" if quantity == "fraction" else "aim.threshold"
    return inputs.get("aim.purpose") == "compliance" and quantity != "distribution" and limit in inputs


def allowed_share(inputs: Inputs) -> float:
    """The share of the area that may lie on the wrong side of the limit."""
    fraction = inputs["aim.quantity"] == "fraction"
    return _wrong_side(inputs, inputs["aim.allowed_fraction"] if fraction else 1 - inputs["aim.percentile"] / 100)


def _wrong_side(inputs: Inputs, above: float) -> float:
    return above if inputs["aim.direction"] == "below" else 1 - above


def _curve(power: Callable[[float], float], limit: float, far: float) -> list[dict[str, float]]:
    from scipy.optimize import brentq

    reached = [wanted for wanted in _POWERS if power(limit) < wanted < power(far)]
    levels = (brentq(lambda level, wanted: power(level) - wanted, far, limit, (wanted,)) for wanted in reached)
    rows = [{"level": float(level), "power": wanted} for level, wanted in zip(levels, reached, strict=True)]
    return [{"level": limit, "power": round(power(limit), 4)}, *rows]


def count_fewest(inputs: Inputs) -> dict[str, Any]:
    tested = is_tested(inputs)
    return {
        "design.points_to_pass": fewest_to_pass(allowed_share(inputs), inputs["aim.significance"]) if tested else None
    }


def _parts(inputs: Inputs) -> dict[str | None, Forecast]:
    """Of a model-based plan only the whole area's mean is foreseen, with the earlier samples that it keeps."""
    if "work.choice" in inputs:
        return forecasts(inputs["work.choice"])
    if inputs["aim.quantity"] != "mean" or not (variance := inputs.get("predicted.sd", 0.0) ** 2):
        return {}
    points = max(sum(row["points"] + row.get("existing_points", 0) for row in inputs["design.strata"].values()), 1)
    return {None: Forecast(1.0, variance, variance, math.inf, points, points)}


def _belief(inputs: Inputs) -> Belief:
    return inputs.get("work.belief") or Belief(
        {}, None, 0.0, level=inputs.get("prior.mean", inputs.get("analysis.mean"))
    )


def predict_intervals(inputs: Inputs) -> dict[str, Any]:
    """For the whole area, and with its test for each domain."""
    belief = _belief(inputs)
    by_prediction, rows = inputs.get("design.test_error") == "prediction", {}
    for name, part in _parts(inputs).items():
        row = {"area": part.area, "sd": belief.sd(part.variance, part.area)}
        row["relative_sd"] = belief.relative_sd(part.variance, part.strata)
        row["degrees_of_freedom"] = None if math.isinf(part.df) else round(part.df, 1)
        if part.variance:
            own = outlook(inputs, part, by_prediction)
            row |= own.interval()
            if name is not None and is_tested(inputs) and belief.scale == "absolute":
                row |= own.facts()
        rows[name] = {key: value for key, value in row.items() if value is not None}
    whole, ends = rows.pop(None, {}), []
    if inputs.get("prior.source") == "data" and belief.share is None and "predicted.sampling_sd" in inputs:
        doubt, sampling = inputs.get("analysis.sd_doubt", 1.0), inputs["predicted.sampling_sd"]
        ends = [math.hypot(sampling * factor, inputs["predicted.measurement_sd"]) for factor in (1 / doubt, doubt)]
    return {
        **{f"predicted.{key}": whole.get(key) for key in ("half_width", "relative_half_width", "margins")},
        "predicted.sd_range": ends or None,
        "predicted.domains": rows or None,
        "predicted.domain_freedom": min(
            filter(None, (row.get("degrees_of_freedom") for row in rows.values())), default=None
        ),
    }


def predict_test(inputs: Inputs) -> dict[str, Any]:
    if not (inputs["predicted.sd"] and is_tested(inputs)):
        return {}
    if not (part := _parts(inputs).get(None)):
        return {}
    found = outlook(inputs, part, inputs.get("design.test_error") == "prediction").facts()
    if (critical := found.get("critical_value")) is not None and critical <= 0 < inputs.get("aim.threshold", 0):
        inputs.warn("The error is so large that no result can pass the test. Ask for a more precise plan.")
    return {f"predicted.{key}": value for key, value in found.items()}
