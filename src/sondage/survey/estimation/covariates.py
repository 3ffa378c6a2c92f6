"""What a plan's covariates do for its estimate. `estimate` and `verify` both take it from here."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, product
from typing import Any

import numpy as np
import pandas as pd

from sondage.arrays import Floats
from sondage.estimators.quantities import REGRESSION, Survey
from sondage.estimators.regression import Regression, Sharing, Unseen
from sondage.frames.covariates import Covariates
from sondage.frames.crs import Projection
from sondage.frames.pivotal import Metric
from sondage.frames.tails import limits_of, unreached
from sondage.inference.knowledge import Knowledge
from sondage.survey.estimation.fieldwork import Fieldwork
from sondage.survey.estimation.question import KAPLAN_MEIER
from sondage.survey.estimation.stored import StoredPlan

#: Of a planned point that lay outside the population: its stratum, its share of that, and its place.
Dropped = tuple[str, float, Floats]


@dataclass(frozen=True, eq=False)
class Aided:
    """A survey with what its covariates add to it."""

    survey: Survey
    names: tuple[str, ...] = ()  #: the covariates that were to correct the mean
    terms: tuple[tuple[str, str | None], ...] = ()  #: the covariate of each term, and its class
    rare: tuple[str, ...] = ()  #: classes with too few samples for a level of their own
    withheld: str | None = None  #: why the mean is not corrected after all: `few-samples` or `dropped-ground`
    capped: tuple[str, ...] = ()  #: the covariates of the survey's `unseen`

    def account(self, values: Floats, methods: Sequence[str]) -> dict[str, Any]:
        """For the JSON. `methods` are those of the mean of these values."""
        planned = self.survey.regression
        regression = planned and planned.suited(values)
        found: dict[str, Any] = {"covariates": list(self.names), "used": REGRESSION in methods}
        if regression is None or not found["used"]:
            beyond = planned is not None and np.ptp(values) > 0 and KAPLAN_MEIER not in methods
            return found | {"withheld": "beyond-results" if beyond else self.withheld}
        plain = replace(self.survey, regression=None).mean(values)
        assert planned and planned.sharing and regression.sharing
        names, groups = [one.name for one in self.survey.strata], regression.sharing.groups
        sharing = [list(compress(names, groups == at)) for at in range(groups.max() + 1)]
        slopes = zip(product(sharing, self.terms), regression.slopes(values).tolist(), strict=True)
        return found | {
            "plain": {"estimate": plain.value, "se": plain.se},
            "slopes": [
                {"covariate": name, "class": label, "strata": strata, "slope": slope}
                for (strata, (name, label)), slope in slopes
            ],
            "share_applied": regression.trust,
            "rare_classes": list(self.rare),
            "uncorrected": list(compress(names, groups < 0)),
        }


@dataclass(frozen=True, eq=False)
class CovariateUse:
    """`strata` are the plan's, with their `spread`, their `covariate_means` and their `covariate_tails`."""

    uncapped: Covariates
    strata: Mapping[str, Mapping[str, Any]]
    names: tuple[str, ...]  #: those that correct the mean
    knowledge: Knowledge

    @classmethod
    def of(cls, plan: StoredPlan, knowledge: Knowledge, planned: bool = True) -> CovariateUse | None:
        """None if the estimate needs none. They correct only a variable that they were `planned` for."""
        names = tuple(plan.get("design.regression", ())) if planned and not plan.composited else ()
        needed = names or any(own["estimator"]["variance"] == "local" for own in plan.strata.values())
        needed = needed or (not plan.composited and any("covariate_tails" in own for own in plan.strata.values()))
        covariates = plan.covariates if needed else None
        return None if covariates is None else cls(covariates, plan.strata, names, knowledge)

    @cached_property
    def _limits(self) -> dict[str, tuple[float, float]]:
        tails = next(iter(self.strata.values())).get("covariate_tails", {})
        return {name: limits_of(own) for name, own in tails.items()}

    @cached_property
    def covariates(self) -> Covariates:
        return self.uncapped.capped(self._limits)

    def on_fieldwork(self, survey: Survey, samples: pd.DataFrame, work: Fieldwork, plan: StoredPlan) -> Aided:
        """The covariates are read where a sample was drawn: only there is their mean known to be that of the area."""
        projection = Projection.from_dict(plan.get("site.projection"))
        replaced = work.replaced.keys() - work.lost
        gone = {*replaced, *work.samples.loc[work.samples["status"].isin(("outside", "refused")), "order"]}
        points = plan.points[plan.points["id"].isin(gone)]
        shares = points["weight"] / points["part"].map(plan.points.groupby("part")["weight"].sum())
        xy = projection.from_crs(pd.concat([samples, points])[["x", "y"]].to_numpy(float), projection.map_crs)
        return self.on(survey, xy[: len(samples)], list(zip(points["part"], shares, xy[len(samples) :], strict=True)))

    def on(self, survey: Survey, xy: Floats, dropped: Sequence[Dropped] = ()) -> Aided:
        """`xy` has the place of each sample, in working metres."""
        if not self._limits:
            return self._aided(survey, xy, dropped)
        terms = self.uncapped.at(xy)[:, [self.uncapped.names.index(name) for name in self._limits]]
        tails = [self.strata[one.name]["covariate_tails"] for one in survey.strata]
        excess = [[unreached(own[name], terms[:, at]) for at, name in enumerate(self._limits)] for own in tails]
        unseen = Unseen(terms, survey.weight, np.repeat(excess, [len(one.weight) for one in survey.strata], axis=0))
        return replace(self._aided(replace(survey, unseen=unseen), xy, dropped), capped=tuple(self._limits))

    def _aided(self, survey: Survey, xy: Floats, dropped: Sequence[Dropped]) -> Aided:
        strata = tuple(
            replace(one, features=Metric(**self.strata[one.name]["spread"]).features(xy[rows], self.covariates))
            if one.estimator == "local"
            else one
            for one, rows in zip(survey.strata, survey.rows, strict=True)
        )
        survey = replace(survey, strata=strata, by_covariates=True)
        if not self.names:
            return Aided(survey)
        # The plan's prediction is not one for the plain mean.
        plain = replace(survey, strata=tuple(replace(one, predicted=None) for one in strata))
        areas = {one.name: one.area for one in strata}
        dropped = [one for one in dropped if one[0] in areas]
        gone = sum(areas[name] * share for name, share, _ in dropped) / sum(areas.values())
        if gone > self.knowledge.threshold("most_dropped_for_regression"):
            return Aided(plain, self.names, withheld="dropped-ground")
        terms, rare = self._terms(survey, xy)
        common, least = self._regression(survey, xy, terms, dropped), self.knowledge.threshold("results_for_a_slope")
        left = np.array([len(one.weight) - 1 for one in strata])
        alone = left >= len(terms) * self.knowledge.threshold("results_for_an_own_slope")
        apart = np.unique(np.where(alone, np.arange(len(strata)), -1), return_inverse=True)[1]
        for groups in [apart] * bool(apart.any()) + [0 * apart]:
            sharing = Sharing(common, groups, least, self.knowledge.threshold("chance_of_other_slopes"))
            if sharing.regression.possible and not sharing.short.any():
                return Aided(replace(survey, regression=sharing.regression), self.names, terms, rare)
        return Aided(plain, self.names, withheld="few-samples")

    def _terms(self, survey: Survey, xy: Floats) -> tuple[tuple[tuple[str, str | None], ...], tuple[str, ...]]:
        """Classes are held against the largest one, with which those that have too few samples are counted.

        A small class gets no level even if chance gave it many: to correct only those samples would bias the mean.
        """
        terms, rare = list[tuple[str, str | None]](), []
        for name in self.names:
            if (labels := self.covariates.classes.get(name)) is None:
                terms.append((name, None))
                continue
            counts = np.bincount(self._column(name, xy).astype(int), minlength=len(labels))
            known = [(len(one.weight), self.strata[one.name]["covariate_means"][name]) for one in survey.strata]
            due = np.array([sum(size * shares.get(label, 0.0) for size, shares in known) for label in labels])
            sampled = counts >= self.knowledge.threshold("results_for_a_class")
            for at, label in enumerate(labels):
                if at == (due * sampled).argmax():
                    continue
                if sampled[at] and due[at] >= self.knowledge.threshold("points_due_to_a_class"):
                    terms.append((name, label))
                elif any(own["covariate_means"][name].get(label) for own in self.strata.values()):
                    rare.append(f"{name} {label}")
        return tuple(terms), tuple(rare)

    def _regression(
        self, survey: Survey, xy: Floats, terms: Sequence[tuple[str, str | None]], dropped: Sequence[Dropped]
    ) -> Regression:
        """The points that dropped out are a sample of the ground that did, so theirs come off the known means."""
        values, means, steps = self._at(xy, terms), [], []
        for index, (stratum, rows) in enumerate(zip(survey.strata, survey.rows, strict=True)):
            known = self.strata[stratum.name]["covariate_means"]
            mean = np.array([known[name] if label is None else known[name].get(label, 0.0) for name, label in terms])
            own = [(share, place) for name, share, place in dropped if name == stratum.name]
            left = 1 - sum(share for share, _ in own)
            if left < 0.5:  # so little is left that its own samples tell its covariates better
                own, mean = [], stratum.shares @ values[rows]
                steps += [(index, move) for move in stratum.shares[:, None] * (values[rows] - mean)]
            moves = [share / left * (mean - self._at(place[None], terms)[0]) for share, place in own]
            means.append(mean + sum(moves))
            steps += [(index, move) for move in moves]
        members = np.repeat(np.arange(len(means)), [len(one.weight) for one in survey.strata])
        return Regression(values, survey.weight, members, np.array(means), tuple(steps))

    def _at(self, xy: Floats, terms: Sequence[tuple[str, str | None]]) -> Floats:
        values = np.empty((len(xy), len(terms)))
        for at, (name, label) in enumerate(terms):
            column = self._column(name, xy)
            values[:, at] = column if label is None else column == self.covariates.classes[name].index(label)
        return values

    def _column(self, name: str, xy: Floats) -> Floats:
        return self.covariates.at(xy)[:, self.covariates.names.index(name)]
