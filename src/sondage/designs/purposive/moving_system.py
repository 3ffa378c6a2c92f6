"""An ordinary kriging system whose points move one at a time, kept up to date without solving it again.

With k = -semivariance, right-hand sides b and the inverse B of the kriging matrix, the error covariance of two places
is c(s, t) = k(s, t) - b(s)' B b(t). That needs no sill, so unbounded variograms serve too. Two rank-one steps move a
point:

    without point i:  variance(t) + (B[i] b(t))^2 / B[i, i]
    with a point at s:  variance(t) - c(s, t)^2 / (c(s, s) + nugget + measurement variance)

Each takes points * targets operations, where a new solution takes points^2 * targets.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.geostat.variogram import Variogram

_BLOCK = 32
#: As shares of the largest semivariance: keep updates stable without a nugget, which takes more for smooth models.
_LEAST_NOISE, _LEAST_SMOOTH_NOISE = 1e-8, 1e-4


@dataclass(frozen=True, eq=False)
class Trial:
    """What would follow if `point` moved to each of `places`."""

    point: int
    places: Ints
    variances: Floats  #: (places, targets)
    weights: Floats  #: (places, points): of the other points, in predicting each place
    surprises: Floats  #: the variance of a measurement at each place, given the other points


class MovingSystem:
    """The kriging variance at `targets`, from fixed `existing` points and the `chosen` ones among `sites`."""

    def __init__(
        self,
        sites: Floats,
        targets: Floats,
        chosen: Ints,
        variogram: Variogram,
        existing: Floats | None = None,
        measurement_variance: float = 0.0,
    ) -> None:
        self.sites, self.targets, self.chosen = sites, targets, np.array(chosen)
        self.free = np.ones(len(sites), dtype=bool)
        self.free[self.chosen] = False
        self._structured = replace(variogram, nugget=0.0)
        self._to_targets = self._kernel(sites, targets)
        scale = -float(self._to_targets.min()) or 1.0
        smooth = any(part.model in ("gaussian", "matern") for part in variogram.structures)
        least = scale * (_LEAST_SMOOTH_NOISE if smooth else _LEAST_NOISE)
        self._noise = max(variogram.nugget + measurement_variance, least)
        self._unsampled = np.full(len(targets), float(variogram.nugget))

        # Fixed points are worked into the covariances once. They settle the unknown mean as well; without them the
        # system has one more row, for the Lagrange multiplier.
        fixed = np.empty((0, 2)) if existing is None else np.unique(existing, axis=0)
        self._border = 0 if len(fixed) else 1
        self._site_sides: Floats = np.empty((len(sites), 0))
        self._site_weights = self._site_sides
        if len(fixed):
            inverse = np.linalg.inv(_bordered(self._kernel(fixed, fixed) + self._noise * np.eye(len(fixed)), 1))
            self._site_sides, target_sides = (_with_ones(self._kernel(xy, fixed), 1) for xy in (sites, targets))
            self._site_weights = self._site_sides @ inverse
            self._to_targets -= self._site_weights @ target_sides.T
            self._unsampled -= np.einsum("ij,ij->i", target_sides @ inverse, target_sides)
        self._own = self._noise - np.einsum("ij,ij->i", self._site_weights, self._site_sides)
        self._to_chosen = _with_ones(self._to_sites(self.chosen).T, self._border)
        self.refresh()

    def refresh(self) -> None:
        """Solve the system anew, which clears the round-off that many updates gather."""
        count = len(self.chosen)
        among = self._to_chosen[self.chosen, :count] + self._noise * np.eye(count)
        self._inverse = np.linalg.inv(_bordered(among, self._border))
        self._sides = np.vstack([self._to_targets[self.chosen], np.ones((self._border, len(self.targets)))])
        self.variance = self._unsampled - np.einsum("ij,ij->j", self._inverse @ self._sides, self._sides)

    def worth(self, point: int, criterion: Callable[[Floats], Floats]) -> float:
        """How much the criterion would rise without this point; 0 for a lone point, which cannot be missed."""
        if self._lone:
            return 0.0
        row = self._inverse[point]
        return float(criterion(self.variance + (row @ self._sides) ** 2 / row[point]) - criterion(self.variance))

    def try_moves(self, point: int, places: Ints) -> Trial:
        """The variances after moving one point to each of these sites, all from one matrix product."""
        if self._lone:
            variances = self._unsampled + self._noise - 2 * self._to_targets[places]
            return Trial(point, places, variances, np.empty(0), np.empty(0))
        row, sides = self._inverse[point], self._to_chosen[places]
        weights = sides @ self._inverse - np.outer(sides @ row / row[point], row)
        surprises = self._own[places] - np.einsum("ij,ij->i", weights, sides)
        products = np.vstack([weights, row]) @ self._sides
        variances = products[:-1]
        variances -= self._to_targets[places]
        variances *= variances
        variances *= -1 / surprises[:, None]
        variances += self.variance + products[-1] ** 2 / row[point]
        return Trial(point, places, variances, weights, surprises)

    def accept(self, trial: Trial, choice: int) -> None:
        """Make the move to `trial.places[choice]`."""
        point, place = trial.point, trial.places[choice]
        self.free[self.chosen[point]], self.free[place], self.chosen[point] = True, False, place
        self._to_chosen[:, point] = self._to_sites(trial.places[choice : choice + 1])[0]
        if self._lone:
            self.refresh()
            return
        leaving, joining = self._inverse[point].copy(), trial.weights[choice].copy()
        joining[point] = -1.0
        steps = np.array([leaving, joining])
        self._inverse += (steps.T / [-leaving[point], trial.surprises[choice]]) @ steps
        self._sides[point] = self._to_targets[place]
        self.variance = trial.variances[choice]

    @property
    def _lone(self) -> bool:
        """Without its only point a system has no solution, but with one it has a closed form."""
        return len(self.chosen) == self._border

    def _to_sites(self, places: Ints) -> Floats:
        return self._kernel(self.sites[places], self.sites) - self._site_weights[places] @ self._site_sides.T

    def _kernel(self, first: Floats, second: Floats) -> Floats:
        result = np.empty((len(first), len(second)))
        for start in range(0, len(first), _BLOCK):
            x, y = first[start : start + _BLOCK].T[..., None]
            result[start : start + _BLOCK] = -self._structured.at_lag(x - second[:, 0], y - second[:, 1])
        return result


def _with_ones(matrix: Floats, columns: int) -> Floats:
    return np.hstack([matrix, np.ones((len(matrix), columns))])


def _bordered(matrix: Floats, border: int) -> Floats:
    result = np.pad(matrix, (0, border), constant_values=1.0)
    result[len(matrix) :, len(matrix) :] = 0.0
    return result
