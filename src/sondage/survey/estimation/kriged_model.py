"""Whether the results are kriged with covariates, or with another variogram than the plan's."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from sondage.frames.covariates import Covariates
from sondage.geostat.agreement import Scatter
from sondage.geostat.cross_validation import CrossValidation, leave_place_out
from sondage.geostat.drift import Use
from sondage.geostat.gaps import fitted_outside_gaps
from sondage.geostat.observations import Observations
from sondage.geostat.places import distinct_rows
from sondage.geostat.selection import Form, Selection, misfit_of
from sondage.geostat.variogram import Variogram
from sondage.inference.data import named
from sondage.inference.procedure import Inputs
from sondage.survey.analysis.map_model import chosen, is_wished, margins_of, usable
from sondage.survey.estimation.kriged_part import Part
from sondage.survey.estimation.notes import Notes
from sondage.survey.estimation.stored import StoredPlan

#: A variogram that is fitted to the results is known about as well as a variance from one in so many of them.
_SAMPLES_FOR_A_FREEDOM, _LEAST_FREEDOM = 4, 4.0
#: The samples from which each is predicted to see how heavy the tails of the errors are.
_NEAREST = 64
_NODES = 2000
FIRST_FIT = "The plan has no variogram for this variable, so one is fitted"


def with_best_model(
    parts: dict[str, Part], plan: StoredPlan, planned: bool, inputs: Inputs, notes: Notes
) -> tuple[dict[str, Part], dict[str, Any] | None]:
    """With an account of the choice. A plan's own variogram gives way only to covariates, or at the user's wish."""
    covariates, wished = usable(inputs, plan.covariates), is_wished(inputs)
    settled = planned and bool(plan.get("design.model.variograms"))
    if settled and not (covariates or wished):
        return parts, None
    undetected = np.concatenate([part.data["low"] < part.data["high"] for part in parts.values()]).mean()
    obstacle = (
        "the plan has a guiding compound" * bool(plan.get("design.guide.link"))
        or "the model's mean is asked for" * (plan.get("aim.mean") == "model")
        or "many results are undetected" * bool(undetected > inputs.threshold("many_below_limit") and not wished)
    )
    standing = {name: part.model() for name, part in parts.items()}
    logarithms = any(part.logarithms for part in parts.values())
    choose = partial(chosen, inputs, covariates=covariates, settled=settled, logarithms=logarithms)
    found = None if obstacle else choose(standing)
    found = found and fitted_outside_gaps(found, standing, choose)
    as_planned = planned and all(
        one.logarithms == (plan.get("design.model.transform") == "log") for one in parts.values()
    )
    if covariates and as_planned and not obstacle and not (found and found.uses):
        own = _as_planned(parts, plan.get("design.drift"), covariates, inputs)
        if own and own.after.root_mean_squared_error < (found.after if found else own.before).root_mean_squared_error:
            misfit = misfit_of(own.after, own.before, margins_of(inputs), logarithms)
            own = replace(own, misfit=misfit)
            found = found and replace(found, misfit=misfit) if misfit else own
        found = found or (own and replace(own, forms={}, uses=(), dropped=covariates.names, after=own.before))
    if planned and plan.get("design.drift") and not (found and found.uses):
        notes.warnings.append(
            "The plan counted on the covariates, but the map is made without them, so it may be less precise."
        )
    if found is None:
        if covariates or wished:
            notes.warnings.append(
                f"No covariate or other variogram is tried, as {obstacle or 'the results are too few'}."
            )
        return parts, None
    if found.forms.keys() == parts.keys():  # a first fit to the results has been superseded
        notes.warnings[:] = [text for text in notes.warnings if not text.startswith(FIRST_FIT)]
    better = {name: _with_form(parts[name], form) for name, form in found.forms.items()}
    _note_cover(better, parts, inputs, notes)
    return parts | better, found.to_dict() if found.forms or found.dropped else None


def freedom_of(form: Form, data: Observations) -> float:
    """Of a mean's error. A model that the plan had fixed has taken only its size from the results.

    Errors with a kurtosis k above the normal 3 tell of their variance as much as 2 / (k - 1) as many normal ones.
    """
    model = replace(form, growth=None).model(data)
    squares = leave_place_out(model, _NEAREST).standardised ** 2
    kurtosis = np.mean(squares**2) / np.mean(squares) ** 2 if squares.any() else 3.0
    freedom = (len(distinct_rows(data.xy)) - model.terms(data.xy).shape[1]) * 2 / (max(float(kurtosis), 3.0) - 1)
    return max(freedom / _SAMPLES_FOR_A_FREEDOM if form.expected is None else freedom, _LEAST_FREEDOM)


def _with_form(part: Part, form: Form) -> Part:
    return replace(part, variogram=form.variogram, form=form, df=freedom_of(form, part.model().data))


def _as_planned(
    parts: Mapping[str, Part], drift: Mapping[str, Any] | None, covariates: Covariates, inputs: Inputs
) -> Selection | None:
    """The model that was fixed before the results came needs no test against chance. Its errors can only grow."""
    if not drift or not all(one["name"] in covariates.names for one in drift["covariates"]):
        return None
    uses = {Use(**one): covariates.only([one["name"]]) for one in drift["covariates"]}
    forms, before, after = {}, [], []
    for name, part in parts.items():
        plain = part.model()
        if name not in drift["variograms"] or len(plain.data) < inputs.threshold("points_for_a_variance"):
            continue
        variogram = Variogram.from_dict(drift["variograms"][name])
        form = Form(
            variogram, uses, inputs.threshold("samples_for_a_drift_term"), drift["sizes"][name], part.logarithms
        )
        forms[name] = replace(form, variogram=variogram.scaled(max(Scatter.of(form.model(plain.data)).ratio, 1.0)))
        forms[name] = forms[name].with_growth(plain.data, inputs.threshold("model_by_chance"))
        before.append(leave_place_out(plain, _neighbours(part, inputs)))
        after.append(leave_place_out(forms[name].model(plain.data), _neighbours(part, inputs)))
    if not forms:
        return None
    dropped = tuple(name for name in covariates.names if name not in {use.name for use in uses})
    return Selection(forms, tuple(uses), dropped, CrossValidation.joined(before), CrossValidation.joined(after), False)


def _neighbours(part: Part, inputs: Inputs) -> int | None:
    many = len(part.data) > inputs.threshold("points_for_a_neighbourhood")
    return int(inputs.threshold("kriging_neighbours")) if many else None


def _note_cover(better: Mapping[str, Part], parts: Mapping[str, Part], inputs: Inputs, notes: Notes) -> None:
    if not any(part.form and part.form.uses for part in better.values()):
        return
    beyond = math.fsum(
        part.region.area * part.model().doubts(part.region.cloud(_NODES)).any(axis=1).mean() for part in better.values()
    )
    if (share := beyond / sum(part.region.area for part in parts.values())) > inputs.threshold(
        "much_beyond_the_samples"
    ):
        notes.warnings.append(
            f"In {share:.0%} of the map a covariate is unknown, or has a value or a class that the samples do not "
            "cover. The relation is not carried on there, and the error is raised."
        )
    if plain := [name for name in parts if name not in better]:
        notes.assumptions.append(
            f"Stratum {named(plain)} has too few results for the covariates, and is mapped without."
        )
