"""How primary units are drawn, and what that does to the weights, the variance and the estimator.

A unit with area share a and draw probability p gets a weight in proportion to a/p. The weights are scaled to add up to
the stratum's area. That makes a ratio estimator, whose variance does not depend on the mean; unscaled, it would grow
with the square of the mean. Where p = a all weights are equal and the estimator is exactly unbiased.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.designs.base import Estimator, NotOffered, Scheme
from sondage.designs.probability.components import UnitVariances
from sondage.errors import InputError, did_you_mean

_KINDS = ("size", "equal", "auxiliary")


class _Cautious(Estimator):
    """The formula for draws with replacement on a sample without: it errs on the high side."""

    @property
    def unbiased_variance(self) -> bool:
        return False


@dataclass(frozen=True, eq=False)
class Selection:
    """The first stage of a multi-stage design."""

    shares: Floats
    probabilities: Floats  #: in one draw; without replacement, n times this is the chance of being in the sample
    replacement: bool

    @classmethod
    def of(cls, scheme: Scheme, shares: Floats, auxiliary: Floats | None) -> Selection:
        if scheme.selection not in _KINDS:
            raise InputError(f"units are selected by '{scheme.selection}'", did_you_mean(scheme.selection, _KINDS))
        measure = shares if scheme.selection == "size" else np.ones(len(shares))
        if scheme.selection == "auxiliary":
            measure = _checked(auxiliary)
        selection = cls(shares, measure / measure.sum(), scheme.replacement)
        if selection.most == 1 and len(shares) > 1:
            raise NotOffered(
                f"one primary unit has {selection.probabilities.max():.0%} of the chance in a draw, so no second "
                "one can be drawn in proportion without replacement",
                "Draw with replacement, or cut the map into units of about equal size.",
            )
        return selection

    @cached_property
    def most(self) -> int | None:
        """Without replacement, the number of draws beyond which the likeliest unit would have a chance above 1."""
        return None if self.replacement else math.floor(1 / self.probabilities.max() + 1e-9)

    @property
    def inflation(self) -> float:
        """Sum of a²/p: how many times unequal weights raise the variance of independent errors."""
        return float(self.shares**2 @ (1 / self.probabilities))

    def population(self, variances: UnitVariances | None = None) -> int | None:
        """Without replacement, the N for which c1/n (N - n)/(N - 1) is the variance between primary units.

        That variance is the sum of a² e²/p (1 - (n - 1) p)/n, with e² a unit's expected squared deviation (the
        Hartley-Rao approximation). N is the number of units where p is equal,
        and otherwise the inverse of a weighted mean of p.
        """
        if self.replacement:
            return None
        weights = self.shares**2 / self.probabilities
        if variances is not None and (variances.between > 0).any():
            weights = weights * np.maximum(variances.between, 0.0)
        return math.ceil(weights.sum() / (weights @ self.probabilities) - 1e-6)

    def draw(self, count: int, rng: np.random.Generator) -> Ints:
        """The units in draw order. Without replacement: a systematic sample of the units, lined up at random."""
        if self.most is None:
            return self._at(self._upto, rng.random(count))
        if count > self.most:
            raise NotOffered(
                f"{count} primary units cannot be drawn without replacement; the most is {self.most}",
                "Draw with replacement, or cut the map into more units of about equal size.",
            )
        line_up = rng.permutation(len(self.shares))
        steps = (rng.random() + rng.permutation(count)) / count
        return line_up[self._at(np.cumsum(self.probabilities[line_up]), steps)]

    def reserves(self, drawn: Ints, count: int, rng: np.random.Generator) -> Ints:
        """Further draws; without replacement from the units that are left, for as long as there are any."""
        if self.replacement or not count:
            return self._at(self._upto, rng.random(count))
        left = np.delete(np.arange(len(self.shares)), drawn)
        return left[np.argsort(rng.exponential(size=len(left)) / self.probabilities[left])[:count]]

    def weights(self, drawn: Ints) -> Floats:
        """The share of the stratum that each draw stands for."""
        raw = self.shares[drawn] / self.probabilities[drawn]
        return np.asarray(raw / raw.sum())

    def estimator(self, draws: int, replicated: bool) -> Estimator:
        """`replicated` says that each draw gives two or more independent laboratory samples."""
        if self.inflation < 1 + 1e-9:
            mean = "The mean is the mean of the draws' means, and is unbiased."
        else:
            mean = (
                "The mean is that of the draws' means, each weighted by its unit's area over its chance of being "
                "drawn. This ratio estimator and its variance are only nearly unbiased, and the predicted variance is "
                "a large-sample one; both improve with the number of draws."
            )
        if draws == self.most:
            mean += " No more units than these can be drawn from this stratum without replacement."
        if draws == 1:
            return Estimator("prediction", f"{mean} One draw shows no spread: the standard error is the predicted one.")
        plain = f"{mean} Its variance follows from the spread between the draws."
        if self.replacement:
            return Estimator("draws", f"{plain} A unit that is drawn twice counts as two draws.")
        if not replicated:
            return _Cautious(
                "draws",
                f"{plain} Without replacement that is too high on average. An unbiased variance needs separate "
                "results for two or more secondary units in each primary unit.",
            )
        text = f"{mean} Its variance follows from the spread between the draws and that within them."
        if np.ptp(self.probabilities) >= 1e-9 * self.probabilities.max():
            text += " The share drawn is taken as a unit's mean chance; with unequal chances that is approximate."
        return Estimator("without-replacement", text)

    @cached_property
    def _upto(self) -> Floats:
        return np.cumsum(self.probabilities)

    @staticmethod
    def _at(upto: Floats, u: Floats) -> Ints:
        return np.minimum(np.searchsorted(upto, u, side="right"), len(upto) - 1)


def _checked(auxiliary: Floats | None) -> Floats:
    if auxiliary is None:
        raise NotOffered(
            "selection by an auxiliary attribute needs its value for each primary unit",
            "Name the attribute and let the map's own polygons or lines be the primary units, or select by size.",
        )
    values = np.asarray(auxiliary, dtype=float)
    if unfit := int((~(np.isfinite(values) & (values > 0))).sum()):
        raise InputError(
            f"the auxiliary attribute is missing, 0 or negative for {unfit} of the {len(values)} primary units, "
            "which could then never be drawn",
            "Give every unit a value above 0, or select by size.",
        )
    return values
