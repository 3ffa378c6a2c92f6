"""How much of the variation between measurements a straight line in some of the covariates explains.

Covariates are taken one by one, each time the one that adds most. The whole of that search is repeated without each
group of neighbouring samples, so neither the choice nor a sample's close neighbours flatter the figure.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.stats import spearmanr
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.cluster import AgglomerativeClustering, KMeans
from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict

from sondage.arrays import Floats, Ints

#: The most groups that are left out in turn, and the fewest clusters of samples that can show anything.
_GROUPS, _FEWEST = 30, 5
#: Beyond this many samples, clusters get no smaller.
_MOST_CLUSTERED = 200
#: Coefficients are drawn towards 0 as if by this many samples, which tames a class that has few.
_RIDGE = 0.5


@dataclass(frozen=True)
class Step:
    """What one covariate adds to those that were taken before it, as shares of the variance."""

    gain: float
    by_chance: float  #: what it must add to lower the Bayesian information criterion
    terms: int  #: its own and theirs


class Stepwise(RegressorMixin, BaseEstimator):
    """`owners` gives the covariate of each column. Numbers come standardised, classes as a 0/1 column each.

    Without a `least_gain`, all covariates are taken.
    """

    def __init__(self, owners: Ints, least_gain: float | None, per_term: float) -> None:
        self.owners, self.least_gain, self.per_term = owners, least_gain, per_term

    def fit(self, columns: Floats, values: Floats, sample_weight: Floats) -> Stepwise:
        shares = sample_weight / sample_weight.sum()
        count = effective_count(shares)
        self.centre_, self.mean_ = shares @ columns, shares @ values
        own, deviations = columns - self.centre_, values - self.mean_
        gram, cross = (own.T * shares) @ own, (own.T * shares) @ deviations
        total = float(shares @ deviations**2) or 1.0

        def fitted(taken: list[int]) -> tuple[Floats, float]:
            used, slopes = np.isin(self.owners, taken), np.zeros(len(cross))
            slopes[used] = np.linalg.solve(gram[used][:, used] + np.eye(used.sum()) * _RIDGE / count, cross[used])
            return slopes, float(2 * slopes @ cross - slopes @ gram @ slopes) / total

        self.taken_: list[int] = []
        self.steps_: dict[int, Step] = {}
        sizes, terms = np.maximum(np.bincount(self.owners) - 1, 1), 0
        while True:
            self.slopes_, so_far = fitted(self.taken_)
            steps = {
                at: Step(
                    fitted([*self.taken_, at])[1] - so_far, (1 - so_far) * (1 - count ** (-size / count)), terms + size
                )
                for at, size in enumerate(sizes.tolist())
                if at not in self.taken_
            }
            self.steps_ |= steps
            margins = {
                at: step.gain - step.by_chance
                for at, step in steps.items()
                if self.least_gain is None
                or (step.gain >= max(step.by_chance, self.least_gain) and step.terms * self.per_term <= len(values))
            }
            if not margins:
                return self
            self.taken_.append(best := max(margins, key=margins.__getitem__))
            terms = steps[best].terms

    def predict(self, columns: Floats) -> Floats:
        return self.mean_ + (columns - self.centre_) @ self.slopes_


@dataclass(frozen=True, eq=False)
class Validated:
    explained: float  #: the share of the variance, at samples that had no part in the fit
    chance: float  #: that unrelated values would follow the predictions as well
    predicted: Floats


def effective_count(weights: Floats) -> float:
    return float(weights.sum() ** 2 / (weights @ weights))


def cross_validate(model: Stepwise, columns: Floats, values: Floats, xy: Floats, weights: Floats) -> Validated:
    clusters, centres = _clusters(xy - xy.mean(axis=0))
    if len(centres) < _FEWEST:
        return Validated(0.0, 1.0, np.full(len(values), values.mean()))
    groups = KMeans(min(_GROUPS, len(centres)), n_init=1, random_state=0).fit_predict(centres)[clusters]
    predicted = cross_val_predict(
        model, columns, values, groups=groups, cv=LeaveOneGroupOut(), params={"sample_weight": weights}
    )
    total = np.average((values - np.average(values, weights=weights)) ** 2, weights=weights)
    if not (total and np.ptp(predicted)):
        return Validated(0.0, 1.0, predicted)
    explained = 1 - np.average((values - predicted) ** 2, weights=weights) / total
    means = (np.bincount(clusters, one) / np.bincount(clusters) for one in (predicted, values))
    return Validated(max(float(explained), 0.0), float(spearmanr(*means, alternative="greater").pvalue), predicted)


def _clusters(xy: Floats) -> tuple[Ints, Floats]:
    """Of samples that lie closer together than they would in an even grid, and their centres."""
    spacing = np.ptp(xy, axis=0).mean() / np.sqrt(min(len(xy), _MOST_CLUSTERED)) or 1.0
    places, place = np.unique((4 * xy / spacing).round(), axis=0, return_inverse=True)
    joining = AgglomerativeClustering(None, linkage="complete", distance_threshold=4)
    clusters = (joining.fit_predict(places) if len(places) > 1 else np.zeros(1, int))[place.ravel()]
    return clusters, np.column_stack([np.bincount(clusters, one) / np.bincount(clusters) for one in xy.T])


def power_of_spread(levels: Floats, errors: Floats, significance: float) -> float:
    """The b with which the variance of the errors goes as level^b; 0 unless they clearly grow with the level."""
    from sklearn.linear_model import GammaRegressor

    if not np.ptp(levels) or spearmanr(levels, np.abs(errors), alternative="greater").pvalue > significance:
        return 0.0
    squares = errors**2 / np.mean(errors**2) + 1e-6
    return max(float(GammaRegressor(alpha=1 / len(errors)).fit(np.log(levels)[:, None], squares).coef_[0]), 0.0)
