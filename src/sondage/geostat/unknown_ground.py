"""Mapped classes for which the samples cannot speak.

Kriging takes such ground to be like its surroundings, and the user gave the classes because it may not be.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree
from scipy.special import stdtr

from sondage.arrays import Bools, Floats
from sondage.geostat.agreement import Scatter, Shift
from sondage.geostat.drift import LEAST_IN_A_CLASS, DriftModel, Mapped
from sondage.geostat.kriging import KrigingModel, Trend
from sondage.geostat.observations import Observations

#: The samples of a class are held against so many around each.
_NEAREST = 64


@dataclass(frozen=True, eq=False)
class UnknownClass:
    """It has no samples in a subarea, or too few for a level of its own while they are unlike the others."""

    own: Mapped
    code: int
    samples: int

    @property
    def name(self) -> str:
        (covariate,) = self.own.names
        return f"{covariate} class {self.own.classes[covariate][self.code]}"


def is_unknown(classes: Sequence[UnknownClass], xy: Floats) -> Bools:
    found = np.zeros(len(xy), dtype=bool)
    for one in classes:
        found |= (one.own.at(xy)[:, 0] == one.code) & one.own.known_at(xy)[:, 0]
    return found


def unknown_classes(
    models: Mapping[str, KrigingModel], mapped: Mapped | None, chance: float
) -> dict[str, list[UnknownClass]]:
    """For subareas, by name. One needs no samples of a class that the other subareas show to be nothing special."""
    found: dict[str, list[UnknownClass]] = {name: [] for name in models}
    if mapped is None:
        return found
    for covariate, labels in mapped.classes.items():
        own = mapped.only([covariate])
        codes = {name: own.at(model.data.xy)[:, 0] for name, model in models.items()}
        for code in range(len(labels)):
            members = {name: one == code for name, one in codes.items()}
            counts = {name: int(one.sum()) for name, one in members.items()}
            few = [name for name, count in counts.items() if count < LEAST_IN_A_CLASS]
            tried = few if all(counts.values()) else [name for name, count in counts.items() if count]
            odd = {name for name in tried if _chance_of(models[name], members[name], covariate) < chance}
            for name in few:
                if name in odd or (not counts[name] and (odd or not tried)):
                    found[name].append(UnknownClass(own, code, counts[name]))
    return found


def _chance_of(model: KrigingModel, members: Bools, covariate: str) -> float:
    """That ground like the rest gives the `members` a level so different: a t test, by the scatter of the others."""
    data, values, allowed = model.data, model.data.values, 0.0
    if isinstance(model, DriftModel) and members.sum() < LEAST_IN_A_CLASS:
        values, allowed = values - model.explained(data.xy), model.sizes.get(covariate, 0.0)
    rows = np.unique(KDTree(data.xy).query(data.xy[members][:_NEAREST], min(_NEAREST, len(data)))[1])
    near = Observations.merged(data.xy[rows], values[rows], data.error[rows])
    plain = KrigingModel(near, model.covariance, Trend.over(near.xy, 0), None)
    whole = Scatter.of(plain)
    if whole.df < 2 or not (shift := Shift.of(plain, members[rows], scaled=False)):
        return 1.0
    rest = whole.beyond(Scatter(shift.score**2, 1))
    sd = math.sqrt(shift.variance * max(rest.ratio, 1e-12 * whole.ratio) + allowed**2)
    return float(2 * stdtr(rest.df, -abs(shift.size) / sd))
