"""A drift whose covariates have gaps.

What a covariate would have explained in a gap is no part of the variation elsewhere, so the samples there are kept out
of the variogram.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from sondage.geostat.cross_validation import CrossValidation, leave_place_out
from sondage.geostat.drift import DriftModel
from sondage.geostat.kriging import KrigingModel
from sondage.geostat.observations import Observations
from sondage.geostat.selection import Form, Selection


@dataclass(frozen=True)
class _WithGaps(Form):
    def model(self, data: Observations) -> KrigingModel:
        model = super().model(data)
        return model.with_gaps_apart() if isinstance(model, DriftModel) else model


def fitted_outside_gaps(
    found: Selection,
    standing: Mapping[str, KrigingModel],
    choose: Callable[[Mapping[str, KrigingModel]], Selection | None],
) -> Selection:
    """`choose` is asked again, without the samples in gaps. Its forms count if they have the same covariates."""
    outside = {}
    for name, form in found.forms.items():
        data = standing[name].data
        known = [own.known_at(data.xy)[:, 0] for own in form.uses.values() if not own.classes]
        if not (rows := np.all([np.ones(len(data), bool), *known], axis=0)).any():
            return found
        outside[name] = replace(
            standing[name], data=Observations.merged(data.xy[rows], data.values[rows], data.error[rows])
        )
    if all(len(one.data) == len(standing[name].data) for name, one in outside.items()):
        return found
    again = choose(outside)
    if not again or again.forms.keys() != found.forms.keys():
        return found
    if {use.name for use in again.uses} != {use.name for use in found.uses}:
        return found
    forms = {name: _WithGaps(**vars(form)) for name, form in again.forms.items()}
    if sum(len(standing[name].data) for name in forms) > len(found.before.residual):  # too many to validate them all
        return replace(found, uses=again.uses, forms=forms)
    after = CrossValidation.joined(leave_place_out(form.model(standing[name].data)) for name, form in forms.items())
    return replace(found, uses=again.uses, forms=forms, after=after)
