"""The model-based survey on simulated ground: how far the kriged map is from the truth at random places."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from sondage import progress
from sondage.arrays import Floats
from sondage.estimators.limits import student
from sondage.geostat.drift import DriftModel
from sondage.geostat.guided import GuidedModel
from sondage.geostat.kriging import kriging_weights
from sondage.survey.mapping.layouts import Layout
from sondage.survey.verification.scenarios import CONFIDENCE, Scenario, Tally
from sondage.survey.verification.simulated_ground import Land, Places
from sondage.survey.verification.surveys import Protocol, fixed_trend, standard_scores

PLACES_IN_A_FIELD = 200
#: Beyond this many samples, a place is kriged from its nearest ones.
_MOST_GLOBAL, _NEIGHBOURS = 300, 32


class Sampled:
    """A stratum's simulated ground, with the places of its results in the order in which its model has them."""

    def __init__(self, layout: Layout) -> None:
        model, part, guide = layout.model, layout.part, layout.guide
        self.model, self.error = model, model.data.error
        self.places = model.places if isinstance(model, GuidedModel) else model.data.xy
        parts = guide.link.split(part.model) if guide and guide.link else (part.model,)
        self.lands = [Land(part.region, variogram) for variogram in parts]
        self.spread_out = self.lands[0].spread_out

    def fields(
        self, targets: Floats, scenarios: Sequence[Scenario], rng: np.random.Generator
    ) -> Iterator[tuple[Floats, Floats]]:
        """For each scenario the true values at the targets, and the results. A guide has only the first land's part."""
        places, of_result = np.unique(self.places, axis=0, return_inverse=True)
        xy, count, own = np.vstack([targets, places]), len(targets), len(self.error)
        at, trend = Places(xy, np.arange(len(xy)), np.arange(len(xy))), fixed_trend(xy, count)
        scores = {
            stretch: [standard_scores(land.at(at)(stretch, rng), land.variance, count) for land in self.lands]
            for stretch in dict.fromkeys(one.stretch for one in scenarios)
        }
        drift = self._drift(xy, rng)
        noise = np.sqrt(self.error) * rng.standard_normal(own)
        for scenario in scenarios:
            first, *rest = (sd * scenario.shape(values, trend) for values, sd in scores[scenario.stretch])
            truth = first + sum(rest) + drift
            results = truth[count:][of_result[:own]] + noise, first[count:][of_result[own:]]
            yield truth[:count], np.concatenate(results)

    def _drift(self, xy: Floats, rng: np.random.Generator) -> Floats | float:
        """Effects of the planned size, which run on straight where the kriging stops trusting them."""
        return self.model.trend.drawn(xy, self.model.sizes, rng) if isinstance(self.model, DriftModel) else 0.0


def simulate_maps(
    layouts: Sequence[Layout], scenarios: Sequence[Scenario], protocol: Protocol, fields: int, rng: np.random.Generator
) -> list[Tally]:
    """A tally for each scenario. Each part is kriged with the plan's variogram."""
    tallies, area = [Tally() for _ in scenarios], sum(one.part.region.area for one in layouts)
    parts = [(Sampled(one), max(round(PLACES_IN_A_FIELD * one.part.region.area / area), 2)) for one in layouts]
    for _ in progress.track(range(fields), "Simulating maps"):
        found = [_errors(sampled, count, scenarios, rng) for sampled, count in parts]
        for tally, by_part in zip(tallies, zip(*found, strict=True), strict=True):
            errors, variances = np.hstack(by_part)
            scores = errors / np.sqrt(np.maximum(variances, 1e-300)) * (1 if protocol.direction == "above" else -1)
            covered = np.abs(scores) <= student(math.inf, (1 - CONFIDENCE) / 2)
            tally.add(
                errors, errors**2, variances, 1.0 * covered, 1.0 * (scores > student(math.inf, protocol.significance))
            )
    return tallies


def _errors(sampled: Sampled, count: int, scenarios: Sequence[Scenario], rng: np.random.Generator) -> list[Floats]:
    """For each scenario, the errors at `count` places and their kriging variances."""
    targets, model, found = rng.permutation(sampled.spread_out(max(count, PLACES_IN_A_FIELD), rng)), sampled.model, []
    if isinstance(model, GuidedModel | DriftModel) or len(model.data) <= _MOST_GLOBAL:
        weights, variance = kriging_weights(model, targets[:count]), model.predict(targets[:count]).variance
        fields = sampled.fields(targets, scenarios, rng)
        return [np.array([results @ weights - truth[:count], variance]) for truth, results in fields]
    for truth, results in sampled.fields(targets, scenarios, rng):
        kriged = replace(model, data=replace(model.data, values=results)).predict(targets[:count], _NEIGHBOURS)
        found.append(np.array([kriged.prediction - truth[:count], kriged.variance]))
    return found
