"""Means, totals, shares and percentiles of a probability sample, with their confidence limits."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np
from scipy.special import betaincinv, chdtri

from sondage.arrays import Bools, Floats
from sondage.estimators.limits import MeanLimits, student
from sondage.estimators.regression import Regression, Unseen
from sondage.estimators.variances import UNBIASED, SampledStratum, Spread, satterthwaite

Limits = tuple[float | None, float | None]
#: A standard error below this share of the values is what rounding leaves of none.
_NOTHING = 1e-12
#: Weights count as equal if they cost no more than this share of the sample's size.
_EVEN = 0.01
#: Among the `methods` of a mean that covariates have corrected.
REGRESSION = "regression"


@dataclass(frozen=True)
class Estimate:
    """`se` is None where nothing tells of the error, and `df` infinite where the variance is taken as known."""

    value: float
    se: float | None
    df: float
    methods: tuple[str, ...]  #: the estimators of the variance
    by: MeanLimits = field(default=MeanLimits(), kw_only=True)
    floor: float = field(default=-math.inf, kw_only=True)  #: the least that the truth can be
    #: How much lower and higher it is if the values follow a covariate to where no sample reaches.
    unseen: tuple[float, float] = field(default=(0.0, 0.0), kw_only=True)

    @property
    def test(self) -> str:
        return self.by.name

    @property
    def unbiased_variance(self) -> bool:
        return self.se is not None and UNBIASED.issuperset(self.methods)

    def limits(self, risk: float) -> Limits:
        """A lower and an upper limit, each of which is wrong with this chance. None where there is no such limit."""
        if self.se is None:
            return None, None
        down, up = self.by.margins(self.value, self.se, self.df, risk)
        return max(self.value - down - self.unseen[0], self.floor), self.value + up + self.unseen[1]

    def shows(self, direction: str, limit: float, significance: float) -> bool:
        """Whether the truth is shown to lie `below` or `above` the limit, in a one-sided test."""
        lower, upper = self.limits(significance)
        if direction == "below":
            return upper is not None and upper < limit
        return lower is not None and lower > limit

    def times(self, factor: float) -> Estimate:
        unseen = self.unseen[0] * factor, self.unseen[1] * factor
        return replace(self, value=self.value * factor, se=self.se and self.se * factor, unseen=unseen)


@dataclass(frozen=True)
class Share(Estimate):
    """Its limits are Clopper and Pearson's at the effective sample size, as Korn and Graubard proposed."""

    effective: float  #: the size of a simple random sample that is as precise
    samples: float
    counted: bool = False  #: the points are independent and weigh alike, so the binomial limits are safe as they are
    units: float = math.inf  #: the independent units, less what unequal weights cost

    @property
    def test(self) -> str:
        return "binomial"

    def limits(self, risk: float) -> Limits:
        lower, upper = self.limits_at(np.array(self.value), risk)
        return float(lower), float(upper)

    def limits_at(self, shares: Floats, risk: float) -> tuple[Floats, Floats]:
        """The limits that other shares would have in a sample like this one."""
        doubt = 1.0 if self.counted else (student(max(self.samples - 1, 1), risk) / student(self.df, risk)) ** 2
        size = min(self.effective * min(doubt, 1.0), self.samples)
        hits, misses = size * shares, size * (1 - shares)
        lower = np.where(hits > 1e-9, betaincinv(np.maximum(hits, 1e-9), misses + 1, risk), 0.0)
        upper = np.where(misses > 1e-9, betaincinv(hits + 1, np.maximum(misses, 1e-9), 1 - risk), 1.0)
        # A few results say nothing of how alike a unit is, so the limits leave room for whole units that were missed.
        unseen = 0.0 if self.counted else -math.expm1(math.log(risk) / self.units)
        return np.minimum(lower, shares * (1 - unseen)), np.maximum(upper, shares + (1 - shares) * unseen)


def is_counted(effective: float, count: float, independent: bool) -> bool:
    """Whether a share is judged by its count alone. To spread the points only narrows the spread of that count."""
    return independent and effective >= (1 - _EVEN) * count


@dataclass(frozen=True, eq=False)
class Percentile(Estimate):
    """Woodruff's limits: those of the share of the area under the percentile, read back through the distribution."""

    level: float
    share: Share
    ordered: Floats  #: the distinct results
    upto: Floats  #: the share of the area at or under each
    resolution: float

    @property
    def test(self) -> str:
        return "binomial"

    def limits(self, risk: float) -> Limits:
        under = self.ordered[self.share.limits_at(np.r_[0.0, self.upto[:-1]], risk)[1] <= self.level]
        over = self.ordered[self.share.limits_at(self.upto, risk)[0] >= self.level]
        lower, upper = float(under[-1]) if len(under) else None, float(over[0]) if len(over) else None
        if lower is not None and lower == upper:
            return max(lower - self.resolution / 2, min(lower, 0.0)), lower + self.resolution / 2
        return lower, upper


@dataclass(frozen=True, eq=False)
class Survey:
    """The sampled strata. Values come as one array, stratum after stratum; `within` selects the samples of a domain.

    With `known_areas`, as a plan has them, each stratum has its own ratio estimator and the degrees of freedom are
    Satterthwaite's. Otherwise there is one ratio for all, and they are the draws less the strata, as in R's survey.
    """

    strata: tuple[SampledStratum, ...]
    known_areas: bool = True
    resolution: float = 0.0  #: the step in which the results are written
    limits: MeanLimits = field(default_factory=MeanLimits)
    regression: Regression | None = None  #: corrects means and totals; shares and percentiles stay counts
    by_covariates: bool = False  #: they placed the samples, or correct the mean
    unseen: Unseen | None = None

    @cached_property
    def weight(self) -> Floats:
        return np.concatenate([stratum.weight for stratum in self.strata])

    @cached_property
    def cores(self) -> Floats:
        return np.concatenate([np.broadcast_to(stratum.cores, len(stratum.weight)) for stratum in self.strata])

    @cached_property
    def rows(self) -> list[slice]:
        """Where the samples of each stratum are."""
        return [slice(*ends) for ends in pairwise([0, *accumulate(len(stratum.weight) for stratum in self.strata)])]

    def mean_by_prediction(self, values: Floats, chance: float, within: Bools | None = None) -> Estimate:
        """The mean with its predicted error, unless the results spread more than that explains with this `chance`."""
        strata = (replace(one, estimator="prediction") if one.predicted else one for one in self.strata)
        own, predicted = self.mean(values, within), replace(self, strata=tuple(strata)).mean(values, within)
        if own.se and predicted.se and math.isfinite(own.df):
            return own if own.df * (own.se / predicted.se) ** 2 > chdtri(own.df, chance) else predicted
        return predicted

    def mean(self, values: Floats, within: Bools | None = None) -> Estimate:
        """sum(w y)/sum(w). Equal results do not prove a constant: the error is then the prediction's or rounding's."""
        weight = self._weight(within)
        found = self._corrected(values, within) or self._mean(values, weight, predict=True)
        corrected = (REGRESSION,) * (REGRESSION in found.methods)
        if found.se == 0:
            shares = [weight[rows].sum() / weight.sum() for rows in self.rows]
            predicted = sum(share**2 * (one.predicted or 0.0) for share, one in zip(shares, self.strata, strict=True))
            variance, method = max((predicted, "prediction"), (self.resolution**2 / 12, "rounding"))
            found = Estimate(found.value, math.sqrt(variance) or None, math.inf, (method, *corrected))
        used = weight > 0
        gain = 1.0
        if self.by_covariates and found.se and used.sum() > 1:
            gain = float(weight @ self._deviations(values) ** 2 / weight.sum()) / (used.sum() - 1) / found.se**2
        foretold = found.methods == ("prediction", *corrected)
        by = self.limits.of_sample(float(self.cores[used].sum()), used.sum(), foretold, gain)
        signed = values[used].min() < 0 and (self.limits.name == "student" or found.value < 0)
        unseen = self.unseen.room(values, weight) if self.unseen else (0.0, 0.0)
        return replace(found, by=by, floor=-math.inf if signed else 0.0, unseen=unseen)

    def total(self, values: Floats, within: Bools | None = None) -> Estimate:
        """sum(w y). Where the areas are not known, the error in the sum of the weights is part of its error."""
        weight = self._weight(within)
        total = self.mean(values, within).times(float(weight.sum()))
        if self.known_areas or not total.unbiased_variance:
            return total
        error = self._error(values * (weight > 0), values, weight, predict=False).times(float(weight.sum()))
        return replace(total, se=error.se, df=error.df, methods=error.methods) if error.se else total

    def share(self, hits: Bools, within: Bools | None = None) -> Share:
        """The share of the area. Without any spread in the sample, its independent units count as a binomial one."""
        weight = self._weight(within)
        found = self._mean(hits.astype(float), weight, predict=False)
        value = min(max(found.value, 0.0), 1.0)
        count = int((weight > 0).sum())
        units = np.concatenate(
            [
                np.bincount(stratum.draws, weight[rows]) if stratum.clustered else weight[rows]
                for stratum, rows in zip(self.strata, self.rows, strict=True)
            ]
        )
        size = float(units.sum() ** 2 / (units @ units))
        if found.se:
            even = float(weight.sum() ** 2 / (weight @ weight))
            if is_counted(even, count, all(stratum.independent for stratum in self.strata)):
                return Share(value, found.se, found.df, found.methods, even, count, True)
            # The variance of a simple random sample is estimated with n - 1 for a divisor, too.
            effective = value * (1 - value) / found.se**2 * count / max(count - 1, 1)
            return Share(value, found.se, found.df, found.methods, effective, count, units=size)
        shrunk = (size * value + 2) / (size + 4)
        return Share(value, math.sqrt(shrunk * (1 - shrunk) / (size + 4)), max(size - 1, 1), ("binomial",), size, size)

    def percentile(self, values: Floats, level: float, within: Bools | None = None) -> Percentile:
        """The lowest result with at least `level` of the area at or under it. Its SE follows from its 95% limits."""
        weight = self._weight(within)
        ordered, rank = np.unique(values[weight > 0], return_inverse=True)
        upto = np.minimum(np.cumsum(np.bincount(rank, weight[weight > 0])) / weight.sum(), 1.0)
        value = float(ordered[np.searchsorted(upto, level - 1e-9)])
        share = self.share(values <= value, within)
        found = Percentile(value, None, share.df, ("woodruff",), level, share, ordered, upto, self.resolution)
        margins = [abs(limit - value) for limit in found.limits(0.025) if limit is not None]
        if not margins:
            return found
        se = sum(margins) / len(margins) / student(share.df, 0.025)
        return replace(found, se=max(se, self.resolution / math.sqrt(12)) or None)

    def _weight(self, within: Bools | None) -> Floats:
        return self.weight if within is None else self.weight * within

    def _corrected(self, values: Floats, within: Bools | None) -> Estimate | None:
        """None where it would lie beyond every result, and for a part that has no slopes."""
        regression, weight = self.regression and self.regression.suited(values), self._weight(within)
        if regression is None or not regression.terms[weight > 0].any():
            return None
        corrected = regression.corrected(values, within)
        mean = float(weight @ corrected.values / weight.sum())
        error = self._error(corrected.residuals, corrected.values, weight, predict=True)
        if error.se is None or not values.min() < mean < values.max():
            return None
        se, df = math.sqrt(error.se**2 + corrected.beyond), max(error.df * regression.freedom, 1.0)
        return Estimate(mean, se, df, (*error.methods, REGRESSION))

    def _mean(self, values: Floats, weight: Floats, predict: bool) -> Estimate:
        mean = float(weight @ values / weight.sum())
        deviations = self._deviations(values) if self.known_areas else (values - mean) * (weight > 0)
        return replace(self._error(deviations, values, weight, predict), value=mean)

    def _deviations(self, values: Floats) -> Floats:
        means = [stratum.shares @ values[rows] for stratum, rows in zip(self.strata, self.rows, strict=True)]
        return values - np.repeat(means, [len(stratum.weight) for stratum in self.strata])

    def _error(self, deviations: Floats, values: Floats, weight: Floats, predict: bool) -> Estimate:
        """The error of the weighted mean of the deviations, over the strata that have any weight."""
        own = [stratum.spread(deviations[rows]) for stratum, rows in zip(self.strata, self.rows, strict=True)]
        for index, stratum in enumerate(self.strata):
            if own[index] is None and predict and stratum.predicted:
                # A stratum that was to show its own error and lost its samples must not come out surer for that.
                own[index] = Spread(
                    stratum.predicted, math.inf if stratum.estimator == "prediction" else 1, "prediction"
                )
        borrowed = self._collapse([index for index, spread in enumerate(own) if spread is None], values)
        used = [index for index, rows in enumerate(self.rows) if weight[rows].any()]
        spreads = [spread for index in used if (spread := own[index] or borrowed.get(index))]
        if len(spreads) < len(used):
            return Estimate(0.0, None, math.inf, ())
        shares = np.array([self.strata[index].area for index in used]) / weight.sum()
        variances, df = shares**2 * [spread.variance for spread in spreads], np.array([one.df for one in spreads])
        if self.known_areas:
            df = df * [self.strata[index].evenness for index in used]
        se = math.sqrt(variances.sum())
        return Estimate(
            0.0,
            se if se > _NOTHING * np.abs(values[weight > 0]).max() else 0.0,
            max(satterthwaite(variances, df) if self.known_areas else float(df.sum()), 1.0),
            tuple(sorted({spread.method for spread in spreads})),
        )

    def _collapse(self, lonely: list[int], values: Floats) -> dict[int, Spread]:
        """Strata with one draw are taken in pairs; a single one borrows the draws of the stratum before it."""
        if not lonely or len(self.strata) < 2:
            return {}
        groups = [lonely[start : start + 2] for start in range(0, len(lonely) - 1, 2)] or [[]]
        groups[-1] += lonely[len(lonely) // 2 * 2 :]
        spreads: dict[int, Spread] = {}
        for group in groups:
            lenders = group if len(group) > 1 else [*group, group[0] - 1 if group[0] else 1]
            means = np.concatenate([self.strata[index].draw_means(values[self.rows[index]]) for index in lenders])
            spreads |= dict.fromkeys(
                group, Spread(float(means.var(ddof=1)), max(len(group) - 1, 1) / len(group), "collapsed")
            )
        return spreads
