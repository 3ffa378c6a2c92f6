"""Which of the fitted variogram models is used.

A smooth model can follow the sample variogram closely and still promise far too much between near samples, so it
must prove itself in cross-validation.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sondage.arrays import Floats
from sondage.geostat.cross_validation import CrossValidation, leave_one_out
from sondage.geostat.fit import Fit
from sondage.geostat.kriging import KrigingModel
from sondage.geostat.observations import Observations
from sondage.geostat.sample_variogram import rows_by_group
from sondage.inference.procedure import Inputs

_SMOOTH = ("gaussian", "matern")
#: Of more samples in one subarea only the central ones are validated, which keeps their spacing.
_MOST_VALIDATED = 600


def best_first(inputs: Inputs, fits: Sequence[Fit], samples: Sequence[Observations], trend: int = 0) -> list[Fit]:
    """The `fits`, which come in order of their residual sums, with the one to use in front."""
    least = inputs.threshold("least_smooth_nugget")
    usual = [fit for fit in fits if fit.model not in _SMOOTH]
    smooth = [
        replace(fit, variogram=replace(fit.variogram, nugget=max(fit.variogram.nugget, least * fit.variogram.sill)))
        for fit in fits
        if fit.model in _SMOOTH
    ]
    if not (usual and smooth) or sum(map(len, samples)) < inputs.threshold("points_for_a_rough_variogram"):
        return usual + smooth
    standing, challenger = (
        CrossValidation.joined(leave_one_out(KrigingModel.of(data, fit.variogram, trend=trend)) for data in samples)
        for fit in (usual[0], smooth[0])
    )
    better = challenger.score < standing.score - inputs.threshold("clearly_better_validation")
    bound = max(inputs.threshold("variance_ratio_too_high"), standing.mean_squared_deviation_ratio)
    return smooth + usual if better and challenger.mean_squared_deviation_ratio <= bound else usual + smooth


def to_validate(xy: Floats, values: Floats, groups: np.ndarray, fewest: float) -> list[Observations]:
    """The samples of each group that has at least the `fewest`."""
    found = []
    for rows in rows_by_group(groups, len(xy)):
        outward = np.argsort(np.hypot(*(xy[rows] - np.median(xy[rows], axis=0)).T), kind="stable")
        central = rows[outward[:_MOST_VALIDATED]]
        if len(central) >= fewest:
            found.append(Observations.merged(xy[central], values[central]))
    return found
