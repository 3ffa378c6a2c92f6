"""Shares of the area and percentiles from a model-based plan."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any, Protocol

import numpy as np

from sondage.arrays import Floats
from sondage.estimators.quantities import Estimate
from sondage.estimators.simulated import SimulatedArea
from sondage.frames.region import Region
from sondage.geostat.conditional import nearest_shares, simulated_errors
from sondage.geostat.drift import DriftModel
from sondage.geostat.kriging import KrigingModel
from sondage.survey.estimation.question import Question
from sondage.survey.estimation.result import entry
from sondage.survey.estimation.sampled import PERCENTILES

_REALISATIONS = 600
#: The nodes for each sample, and the least and the most in one stratum.
_NODES, _LEAST, _MOST = 10, 300, 1500
_STEPS = 25


class KrigedPart(Protocol):
    """A stratum with its samples."""

    @property
    def logarithms(self) -> bool: ...

    @property
    def positive(self) -> bool: ...

    def __hash__(self) -> int: ...

    def model(self, column: str = "value") -> KrigingModel: ...


class Spread:
    """One set of realisations serves all figures, and is the same on every run."""

    def __init__(self, question: Question, columns: Sequence[str], resolution: float) -> None:
        self.question, self.columns, self.resolution = question, columns, resolution
        self._of_piece = cache(partial(simulated, columns=columns, rng=np.random.default_rng(0)))
        self._area = cache(self._joined)

    def estimate(self, pieces: Sequence[tuple[KrigedPart, Region]], quantity: str, column: str) -> Estimate:
        area, question = self._area(tuple(pieces), column), self.question
        if quantity == "fraction":
            return area.share(question.threshold or 0.0)
        return area.percentile((question.percentile or 50.0) / 100, self.resolution)

    def figures(self, pieces: Sequence[tuple[KrigedPart, Region]]) -> dict[str, Any]:
        question, found = self.question, {}
        if question.threshold is not None:
            found["fraction"] = self._entry(partial(self.estimate, pieces, "fraction"))
            found["fraction"]["threshold"] = question.threshold
        if question.percentile:
            found["percentile"] = self._entry(partial(self.estimate, pieces, "percentile"))
            found["percentile"]["percent"] = question.percentile
        return found

    def distribution(self, pieces: Sequence[tuple[KrigedPart, Region]], hidden: float) -> dict[str, Any]:
        """Under `hidden`, a detection limit, it is not known."""
        area = partial(self._area, tuple(pieces))

        def percentile(percent: float, column: str) -> Estimate:
            return area(column).percentile(percent / 100, self.resolution)

        steps = np.unique(np.quantile(area("high").results, np.linspace(0, 1, _STEPS), method="nearest"))
        return {
            "percentiles": [
                {"percent": percent, **self._entry(partial(percentile, percent))}
                for percent in sorted({*PERCENTILES, self.question.percentile or 50.0})
            ],
            "distribution": [
                {"value": step, **entry(area("value").share(step, above=False), self.question.confidence)}
                for step in steps[steps >= hidden].tolist()
            ],
        }

    def _entry(self, estimate: Callable[[str], Estimate]) -> dict[str, Any]:
        value, *ends = map(estimate, self.columns)
        return entry(value, self.question.confidence, ends)

    def _joined(self, pieces: tuple[tuple[KrigedPart, Region], ...], column: str) -> SimulatedArea:
        column = column if column in self.columns else "value"
        return SimulatedArea.joined([self._of_piece(*piece)[column] for piece in pieces])


def result_areas(model: KrigingModel, region: Region) -> Floats:
    """What is nearest to each result, old or new."""
    return region.area * nearest_shares(model.data.xy, region.nodes(max(3000, 30 * len(model.data))))


def simulated(
    part: KrigedPart, region: Region, columns: Sequence[str], rng: np.random.Generator
) -> dict[str, SimulatedArea]:
    """The ground of a piece of the part, for each column of its results."""
    model, found = part.model(), {}
    least = _MOST if isinstance(model, DriftModel) else _LEAST  # a drift has detail that the samples do not show
    nodes = region.nodes(int(np.clip(_NODES * len(model.data), least, _MOST)))
    errors = simulated_errors(model, nodes, _REALISATIONS, rng)
    areas = result_areas(model, region)

    def as_measured(values: Floats) -> Floats:
        return np.exp(values) if part.logarithms else np.maximum(values, 0.0) if part.positive else values

    for column in columns:
        own = part.model(column)
        # Rounding takes off what a logarithm and its inverse add, so that a result at the limit is not above it.
        results = np.array([float(f"{value:.12g}") for value in as_measured(own.data.values)])
        found[column] = SimulatedArea(
            as_measured(own.predict(nodes).prediction + errors),
            np.full(len(nodes), region.area / len(nodes)),
            results[areas > 0],
            areas[areas > 0],
        )
    return found
