"""The model-based survey on simulated ground: how far the kriged map is from the truth at random places."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from sondage import progress
from sondage.arrays import Floats
from sondage.estimators.limits import student
from sondage.geostat.kriging import krige
from sondage.survey.verification.scenarios import CONFIDENCE, Scenario, Tally
from sondage.survey.verification.simulated_ground import Land, Places
from sondage.survey.verification.surveys import Protocol, fixed_trend, standard_scores

PLACES_IN_A_FIELD = 200
#: Beyond this many samples, a place is kriged from its nearest ones.
_MOST_GLOBAL, _NEIGHBOURS = 300, 32


def simulate_maps(
    parts: Sequence[tuple[Land, Floats]],
    scenarios: Sequence[Scenario],
    protocol: Protocol,
    fields: int,
    rng: np.random.Generator,
) -> list[Tally]:
    """A tally for each scenario. Each part has its ground and its samples, kriged with the plan's variogram."""
    tallies, area = [Tally() for _ in scenarios], sum(land.region.area for land, _ in parts)
    for _ in progress.track(range(fields), "Simulating maps"):
        found = [
            _errors(land, samples, max(round(PLACES_IN_A_FIELD * land.region.area / area), 2), scenarios, protocol, rng)
            for land, samples in parts
        ]
        for tally, by_part in zip(tallies, zip(*found, strict=True), strict=True):
            errors, variances = np.hstack(by_part)
            scores = errors / np.sqrt(np.maximum(variances, 1e-300)) * (1 if protocol.direction == "above" else -1)
            covered = np.abs(scores) <= student(math.inf, (1 - CONFIDENCE) / 2)
            tally.add(
                errors, errors**2, variances, 1.0 * covered, 1.0 * (scores > student(math.inf, protocol.significance))
            )
    return tallies


def _errors(
    land: Land, samples: Floats, count: int, scenarios: Sequence[Scenario], protocol: Protocol, rng: np.random.Generator
) -> list[Floats]:
    """For each scenario, the errors at `count` places and their kriging variances."""
    reference = max(count, PLACES_IN_A_FIELD)
    xy = np.vstack([rng.permutation(land.spread_out(reference, rng)), samples])
    realise, trend = land.at(Places(xy, np.arange(len(xy)), np.arange(len(xy)))), fixed_trend(xy, reference)
    noise, found = math.sqrt(protocol.laboratory) * rng.standard_normal(len(samples)), []
    for scenario in scenarios:
        scores, sd = standard_scores(realise(scenario.stretch, rng), land.variance, reference)
        values = sd * scenario.shape(scores, trend)
        prediction, variance = krige(
            samples,
            values[reference:] + noise,
            xy[:count],
            land.variogram,
            _NEIGHBOURS if len(samples) > _MOST_GLOBAL else None,
            error_variance=protocol.laboratory,
        )
        found.append(np.array([prediction - values[:count], variance]))
    return found
