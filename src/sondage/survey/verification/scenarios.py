"""The ways in which the ground may differ from what the plan assumed, and the tally of how surveys fare there."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from statistics import NormalDist
from typing import Any

import numpy as np

from sondage.arrays import Floats

CONFIDENCE = 0.95
#: The SD of the ground between patches, over their height.
_BACKGROUND = 0.06


@dataclass(frozen=True)
class Scenario:
    name: str
    label: str
    stretch: float = 1.0  #: of the ranges
    variance: float = 1.0  #: times that of the plan
    skew: float = 0.0  #: the SD of the logarithms
    patches: float = 0.0  #: the share of the area that holds most of the substance
    trend: bool = False
    unrelated: bool = False  #: to the covariates

    @property
    def least_mean(self) -> float:
        """In standard deviations: with a lower one, much of such ground would lie below 0."""
        return 1 / math.sqrt(math.expm1(self.skew**2)) if self.skew else 0.75 if self.patches else 0.0

    def shape(self, scores: Floats, trend: Floats) -> Floats:
        """From standard normal values. Skew, patches and a trend leave the variance as it is."""
        if self.trend:
            return (scores + trend) / math.sqrt(2)
        if self.patches:
            high = (scores > NormalDist().inv_cdf(1 - self.patches)) - self.patches
            density = NormalDist().pdf(NormalDist().inv_cdf(self.patches))
            variance = self.patches * (1 - self.patches) + _BACKGROUND**2 + 2 * _BACKGROUND * density
            return (high + _BACKGROUND * scores) / math.sqrt(variance)
        if self.skew:
            return np.expm1(self.skew * scores - self.skew**2 / 2) / math.sqrt(math.expm1(self.skew**2))
        return scores * math.sqrt(self.variance)


SCENARIOS = (
    Scenario("as-planned", "As planned"),
    Scenario("shorter-range", "Range / 3", stretch=1 / 3),
    Scenario("longer-range", "Range x 3", stretch=3.0),
    Scenario("more-variance", "Variance x 2", variance=2.0),
    Scenario("skewed", "Skewed values", skew=1.0),
    Scenario("patchy", "Patches on 10%", patches=0.1),
    # Random fields average to a level plane, on which any draw is unbiased. A fixed trend shows if one is not.
    Scenario("trend", "Fixed trend", trend=True),
    Scenario("useless-covariates", "Useless covariates", unrelated=True),
)


@dataclass
class Tally:
    """A row for each field. Surveys of one field are not independent, so Monte Carlo errors come from the rows."""

    rows: list[list[float]] = field(default_factory=list)
    #: For each field, an unbiased estimate of its squared bias: biases of either sign cancel over fields, these do not.
    squared_biases: list[float] = field(default_factory=list)

    def add(self, errors: Floats, squares: Floats, variances: Floats, covered: Floats, passed: Floats) -> None:
        """For each survey: its error, its squared error, the variance that it reports, and what it concluded."""
        self.rows.append([float(np.mean(column)) for column in (errors, squares, variances, covered, passed)])

    def summary(self, predicted: float, scale: float) -> dict[str, Any]:
        """`predicted` is the plan's variance, and `scale` takes a simulated value to the unit of the result."""
        rows = np.array(self.rows)
        bias, square, reported, coverage, passed = rows.mean(axis=0).tolist()
        errors = (rows.std(axis=0, ddof=1) / math.sqrt(len(rows))).tolist()
        sd = math.sqrt(max(square, 0.0))
        sd_error = errors[1] / (2 * sd) if sd else math.sqrt(errors[1])
        figures = {
            "bias": (bias * scale, errors[0] * scale),
            "sd": (sd * scale, sd_error * scale),
            "ratio": (sd / math.sqrt(predicted), sd_error / math.sqrt(predicted)),
            "coverage": (coverage, errors[3]),
            "wrong_pass": (passed, errors[4]),
        }
        if self.squared_biases:
            squared = np.array(self.squared_biases) * scale**2
            figures["squared_bias"] = float(squared.mean()), float(squared.std(ddof=1)) / math.sqrt(len(rows))
        found = {name: {"estimate": value, "mc_error": error} for name, (value, error) in figures.items()}
        return {**found, "reported_se": math.sqrt(reported) * scale}
