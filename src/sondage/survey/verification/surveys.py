"""The design-based survey, carried out on simulated ground: draw, compositing, laboratory and estimator."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import NormalDist

import numpy as np
import shapely
from scipy.special import ndtri

from sondage import progress
from sondage.arrays import Floats, Ints
from sondage.designs.base import Design, Draw, Prior
from sondage.designs.model import Sizes, StageModel
from sondage.designs.probability.ground import Ground as Divided
from sondage.estimators.limits import MeanLimits
from sondage.estimators.quantities import Estimate, Survey
from sondage.estimators.variances import SampledStratum
from sondage.frames.region import Region
from sondage.frames.strata import Stratum
from sondage.survey.estimation.covariates import CovariateUse
from sondage.survey.estimation.stored import numbered_draw
from sondage.survey.verification.covariate_ground import LandWithTrend
from sondage.survey.verification.scenarios import CONFIDENCE, Scenario, Tally
from sondage.survey.verification.simulated_ground import Ground, Land, Nested, Places, Water

#: Is given a survey's draws, its results, the estimate that is tested, and the truth.
Check = Callable[[Sequence[tuple[Stratum, Draw]], Floats, Estimate, float], None]
DRAWS_IN_A_FIELD = 20
#: The points that each of the two estimates of a field's true mean has, for each point of the survey; and their bounds.
_REFERENCE, _LEAST_REFERENCE, _MOST_REFERENCE = 15, 200, 30_000


@dataclass(frozen=True)
class Protocol:
    """What is done with the cores."""

    laboratory: Mapping[str, float]  #: the error variance of a sample's result, by stratum
    share: float | None  #: where a share of the area is estimated, its expected size
    direction: str
    significance: float
    belied_at: float | None = None  #: for a test by the predicted error, the chance below which results belie it
    limits: MeanLimits = field(default_factory=MeanLimits)
    level: float | None = None  #: the mean of the ground; None for twice its SD
    placed: bool = False  #: by covariates
    covariates: CovariateUse | None = None

    def survey(self, visits: Sequence[_Visit]) -> Survey:
        survey = Survey(tuple(one.sampled for one in visits), limits=self.limits, by_covariates=self.placed)
        return self.covariates.on(survey, np.vstack([one.xy for one in visits])).survey if self.covariates else survey


@dataclass(frozen=True, eq=False)
class _Visit:
    """One drawn sample of one stratum."""

    xy: Floats
    draw: Ints
    transect: Ints
    bag: Ints  #: the laboratory sample of each core, from 0
    sampled: SampledStratum
    drawn: Draw


class Trial:
    """One stratum's design on its simulated ground."""

    def __init__(self, design: Design, prior: Prior, model: StageModel, sizes: Sizes, predicted: float) -> None:
        stratum = design.stratum
        self.model, self.sizes, self.predicted = model, sizes, predicted
        self.estimator, self.notes = design.estimator(sizes).variance, list[str]()
        self.ground: Ground
        if prior.variogram is None or (not stratum.mapped and (stratum.linear or model.clustered)):
            self.ground = Nested(model.components, model.population)
        elif stratum.network is not None:
            lines = np.arange(len(stratum.network.lines)) if stratum.lines is None else stratum.lines
            self.ground = Water(stratum.network, lines, prior, design.scheme.distance)
        else:
            if stratum.region is None:
                length = stratum.length or stratum.area / (stratum.width or math.sqrt(stratum.area))
                stratum = replace(stratum, region=Region(shapely.box(0, 0, length, stratum.area / length)))
                design = type(design)(stratum, design.scheme)
                self.notes.append("The case has no map, so the survey is simulated on a rectangle of the same area.")
            assert stratum.region is not None
            self.ground = Land(stratum.region, prior.variogram)
        self.design, self.unrelated = design, self.ground
        if prior.trend is not None:
            divided = Divided.of(stratum, prior)
            self.ground, self.unrelated = LandWithTrend(divided), Land(divided.region, divided.variogram)
        self.notes += self.ground.notes

    def visit(self, rng: np.random.Generator) -> _Visit:
        drawn = self._draw(rng)
        columns = {name: column.to_numpy() for name, column in drawn.points.items()}
        bag, draw = columns["sample"] - 1, columns["draw"]
        first = np.unique(bag, return_index=True)[1]
        sampled = SampledStratum(
            self.model.name,
            self.estimator,
            np.bincount(bag, columns["weight"]).astype(float),
            **{name: columns[name][first] for name in ("draw", "cell", "secondary")},
            clustered=bool(columns["unit"].any()),
            population=drawn.facts.get("population", self.model.population),
            predicted=self.predicted,
            cores=np.bincount(bag).astype(float),
            allocated=self.design.scheme.type == "covariate-strata",
        )
        xy = np.column_stack([columns["x"], columns["y"]])
        transect = (draw - 1) * self.sizes[1] + columns["secondary"] - 1
        return _Visit(
            xy, draw - 1, transect if columns["secondary"].any() else np.arange(len(bag)), bag, sampled, drawn
        )

    def _draw(self, rng: np.random.Generator) -> Draw:
        if not isinstance(self.ground, Nested):
            return self.design.draw(self.sizes, rng)
        samples = int(self.model.samples(*self.sizes))
        drawn = numbered_draw(self.design.scheme.type, list(self.sizes), samples, self.model.area)
        if self.design.scheme.across == "by-width":
            drawn = self.design.draw(self.sizes, rng)
            drawn.points["weight"] /= (
                drawn.points.groupby("draw")["weight"].transform("sum") * self.sizes[0] / self.model.area
            )
        drawn.points["x"] = self.ground.primary_units(self.sizes[0], rng)[drawn.points["draw"] - 1]
        return drawn

    def survey_field(
        self, scenarios: Sequence[Scenario], protocol: Protocol, rng: np.random.Generator
    ) -> tuple[list[_Visit], list[tuple[Floats, list[Floats]]]]:
        """New draws on a new field: for each scenario two estimates of its true mean, and the results of each draw."""
        visits = [self.visit(rng) for _ in range(DRAWS_IN_A_FIELD)]
        count = min(max(_REFERENCE * math.prod(self.sizes), _LEAST_REFERENCE), _MOST_REFERENCE)
        reference = np.vstack([self.ground.spread_out(count, rng) for _ in range(2)])
        count, singly = len(reference), np.arange(len(reference))
        places = Places(
            np.vstack([reference, *(visit.xy for visit in visits)]),
            _numbered_on([singly, *(visit.draw for visit in visits)]),
            _numbered_on([singly, *(visit.transect for visit in visits)]),
            _numbered_on([singly, *(visit.bag for visit in visits)]),
        )
        grounds = [self.unrelated if one.unrelated else self.ground for one in scenarios]
        realise, bag = {one: one.at(places) for one in set(grounds)}, _numbered_on([visit.bag for visit in visits])
        kinds = dict.fromkeys(zip(grounds, (one.stretch for one in scenarios), strict=True))
        fields = {(ground, stretch): realise[ground](stretch, rng) for ground, stretch in kinds}
        # Without a map the weights are equal, so the laboratory's error has to carry what unequal ones would add.
        error = protocol.laboratory[self.model.name] * (1.0 if self.ground.mapped else self.model.laboratory_factor)
        noise, trend = math.sqrt(error) * rng.standard_normal(bag.max() + 1), fixed_trend(places.xy, count)
        ends, outcomes = np.cumsum([len(visit.sampled.weight) for visit in visits])[:-1], []
        for scenario, ground in zip(scenarios, grounds, strict=True):
            scores, sd = standard_scores(fields[ground, scenario.stretch], ground.variance, count)
            # Skewed further, long tails would add much variance; and a trend would move the share beyond a cut.
            cut = scenario.patches or protocol.share is not None
            if (scenario.skew and not ground.normal) or (cut and isinstance(ground, LandWithTrend)):
                scores = ndtri((scores.argsort().argsort() + 0.5) / len(scores))
            values = scenario.shape(scores, trend)
            if protocol.share is None:
                level = 2 * sd if protocol.level is None else protocol.level
                values = sd * values + (max(level, sd * scenario.least_mean) if scenario.least_mean else level)
            else:
                values = 1.0 * (values < NormalDist().inv_cdf(protocol.share))
            results = np.bincount(bag, values[count:]) / np.bincount(bag) + noise
            outcomes.append((values[:count].reshape(2, -1).mean(axis=1), np.split(results, ends)))
        return visits, outcomes


def standard_scores(values: Floats, variance: float, reference: int) -> tuple[Floats, float]:
    """The values over their SD, and that SD. An unbounded field takes both from its first `reference` points."""
    if math.isfinite(variance):
        return values / math.sqrt(variance or 1.0), math.sqrt(variance)
    sd = float(values[:reference].std())
    return (values - values[:reference].mean()) / sd, sd


def fixed_trend(xy: Floats, reference: int) -> Floats:
    """A tilted bowl, which sets the edge apart from the middle; standardised over the first `reference` points."""
    east, north = ((xy - xy[:reference].mean(axis=0)) / (xy[:reference].std(axis=0) + 1e-9)).T
    height = east + north / 2 + (east**2 + north**2) / 2
    return (height - height[:reference].mean()) / (height[:reference].std() or 1.0)


def _numbered_on(labels: Sequence[Ints]) -> Ints:
    starts = np.cumsum([0, *(own.max() + 1 for own in labels)])
    return np.concatenate([own + start for own, start in zip(labels, starts, strict=False)])


def simulate(
    trials: Sequence[Trial],
    scenarios: Sequence[Scenario],
    protocol: Protocol,
    fields: int,
    rng: np.random.Generator,
    check: Check,
) -> list[Tally]:
    """A tally for each scenario. The limit of the test is put at each field's true value, where any pass is wrong.

    The truth has two independent estimates t1 and t2. The mean of (y - t1)(y - t2) is then the mean squared error of
    y, with nothing of theirs in it. The first survey of each field is also handed to `check`.
    """
    tallies, areas = [Tally() for _ in scenarios], np.array([trial.model.area for trial in trials])
    for _ in progress.track(range(fields), "Simulating surveys"):
        visits, outcomes = zip(*(trial.survey_field(scenarios, protocol, rng) for trial in trials), strict=True)
        surveys = [protocol.survey(own) for own in zip(*visits, strict=True)]
        first = [(trial.design.stratum, own[0].drawn) for trial, own in zip(trials, visits, strict=True)]
        for tally, by_stratum in zip(tallies, zip(*outcomes, strict=True), strict=True):
            truths, results = zip(*by_stratum, strict=True)
            pairs = list(zip(surveys, map(np.concatenate, zip(*results, strict=True)), strict=True))
            tested = estimates = [
                survey.mean(own) if protocol.share is None else survey.share(own > 0.5) for survey, own in pairs
            ]
            if protocol.belied_at and protocol.share is None:
                tested = [survey.mean_by_prediction(own, protocol.belied_at) for survey, own in pairs]
            both = areas @ np.array(truths) / areas.sum()
            _count(tally, estimates, tested, both, protocol)
            check(first, pairs[0][1], tested[0], float(both.mean()))
    return tallies


def _count(
    tally: Tally, estimates: Sequence[Estimate], tested: Sequence[Estimate], truths: Floats, protocol: Protocol
) -> None:
    truth, values = float(truths.mean()), np.array([estimate.value for estimate in estimates])
    lower, upper = np.array([estimate.limits((1 - CONFIDENCE) / 2) for estimate in estimates], dtype=float).T
    first, second = values - truths[0], values - truths[1]
    # The errors of different draws have nothing in common but the bias.
    tally.squared_biases.append(float(first.sum() * second.sum() - first @ second) / (len(values) * (len(values) - 1)))
    tally.add(
        values - truth,
        first * second,
        np.array([(estimate.se or 0.0) ** 2 for estimate in estimates]),
        1.0 * ((lower <= truth) & (truth <= upper)),
        np.array([estimate.shows(protocol.direction, truth, protocol.significance) for estimate in tested], float),
    )
