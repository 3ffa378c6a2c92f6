"""What a survey takes in hours and money (Brus & Jansen 1998; Brus, Jansen & De Haan 2000).

Times are in hours, lengths in metres and speeds in metres an hour.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from sondage.arrays import Floats
from sondage.designs.model import StageModel
from sondage.errors import InputError

SPEEDS = ("travel_speed", "speed_within_primary_unit")
#: The fields of `Rates` that hold a number.
PARAMETERS = (
    "fieldwork_per_hour",
    "equipment_per_hour",
    "analysis",
    "extra_determination",
    "time_per_point",
    "time_per_primary_unit",
    "time_per_secondary_unit",
    "time_between_points",
    *SPEEDS,
)


@dataclass(frozen=True)
class Rates:
    """Prices, times and speeds. A term whose parameter is None is left out."""

    fieldwork_per_hour: float | None = None
    equipment_per_hour: float | None = None
    analysis: float | None = None
    extra_determination: float | None = None
    time_per_point: float | None = None
    travel_speed: float | None = None
    time_per_primary_unit: float | None = None
    count_primary_units: Literal["draws", "distinct"] | None = None
    time_per_secondary_unit: float | None = None
    speed_within_primary_unit: float | None = None
    time_between_points: float | None = None

    def __post_init__(self) -> None:
        for name in PARAMETERS:
            if (value := getattr(self, name)) is not None:
                require_amount(f"costs.{name}", value, above_zero=name in SPEEDS)

    @property
    def per_hour(self) -> float:
        """The price of an hour in the field, crew and equipment together."""
        return (self.fieldwork_per_hour or 0.0) + (self.equipment_per_hour or 0.0)

    def per_sample(self, determinations: int) -> float:
        """analysis + extra_determination (determinations - 1)"""
        return (self.analysis or 0.0) + (self.extra_determination or 0.0) * (determinations - 1)


@dataclass(frozen=True)
class Costs:
    """The overall rates, complete rates for the strata that differ, and what is paid once."""

    rates: Rates = field(default_factory=Rates)
    by_stratum: Mapping[str, Rates] = field(default_factory=dict)
    fixed: float = 0.0
    setup_time: float = 0.0
    teams: int = 1

    def __post_init__(self) -> None:
        require_amount("costs.fixed", self.fixed)
        require_amount("costs.setup_time", self.setup_time)
        require_amount("costs.teams", self.teams, above_zero=True)

    def of(self, model: StageModel) -> Rates:
        """The rates that hold in this stratum."""
        return self.by_stratum.get(model.name, self.rates)


@dataclass(frozen=True)
class Cost:
    """The predicted cost of a plan."""

    fixed: float
    fieldwork: float
    equipment: float
    laboratory: float
    total: float


@dataclass(frozen=True, eq=False)
class Effort:
    """The field work in one stratum, apart from a round that it shares with others."""

    hours: Floats
    travel: Floats  #: in metres
    shared_stops: Floats  #: the places that it adds to the shared round


def require_amount(name: str, value: float, above_zero: bool = False) -> None:
    """Refuse a price, time or limit that is negative or no finite number."""
    if not math.isfinite(value) or value < 0 or (above_zero and value == 0):
        raise InputError(f"{name} is {value:g}", f"Give a number {'above zero' if above_zero else 'of zero or more'}.")


def effort(model: StageModel, rates: Rates, n: ArrayLike, m: ArrayLike, k: ArrayLike) -> Effort:
    """The field work at these sizes. It never falls when a size grows.

        hours = time_per_point n m k + sqrt(extent stops) / travel_speed

    The stops are all n m k points. In a clustered design they are the n primary units, and the hours grow by

        time_per_primary_unit (n, or the distinct units) + time_per_secondary_unit n m
        + unit_length n (m - 1)/(m + 1) / speed_within_primary_unit + time_between_points n m (k - 1)
    """
    draws, units, each = (np.asarray(size, dtype=float) for size in (n, m, k))
    points = draws * units * each
    stops = draws if model.clustered else points
    travel = np.sqrt((model.extent or 0.0) * stops)
    hours = (rates.time_per_point or 0.0) * points + travel * pace(rates.travel_speed)
    if model.clustered:
        within = (model.unit_length or 0.0) * draws * (units - 1) / (units + 1)
        visits = distinct_units(model, draws) if rates.count_primary_units == "distinct" else draws
        travel = travel + within
        hours = (
            hours
            + (rates.time_per_primary_unit or 0.0) * visits
            + (rates.time_per_secondary_unit or 0.0) * draws * units
            + pace(rates.speed_within_primary_unit) * within
            + (rates.time_between_points or 0.0) * draws * units * (each - 1)
        )
    return Effort(hours, travel, stops * (model.extent is None))


def pace(speed: float | None) -> float:
    """Hours for each metre; none where no speed is given."""
    return 1 / speed if speed else 0.0


def shared_area(models: Iterable[StageModel]) -> float:
    """The area of the strata that are walked in one round, whose length is sqrt(area * all their stops)."""
    return math.fsum(model.land or model.area for model in models if model.extent is None)


def distinct_units(model: StageModel, draws: Floats) -> Floats:
    """The expected number of different primary units in n draws: the sum of 1 - (1 - p)^n."""
    if model.probabilities is None or model.population is not None:
        return draws
    different, place = np.unique(draws, return_inverse=True)
    return np.array([_distinct_units(model, n) for n in different.tolist()])[place].reshape(draws.shape)


# A network has up to tens of thousands of units, and one plan asks for the same few n again and again.
@lru_cache(maxsize=8192)
def _distinct_units(model: StageModel, draws: float) -> float:
    return float(np.sum(1 - (1 - np.asarray(model.probabilities)) ** draws))
