"""How the covariates are expected to predict in each part: as the earlier samples show, or as the user guesses."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from sondage.arrays import Floats
from sondage.frames.covariates import Covariates
from sondage.geostat.drift import DriftModel, Use
from sondage.geostat.fit import compare_models
from sondage.geostat.selection import Form, Selection
from sondage.inference.procedure import Inputs
from sondage.survey.analysis.map_model import usable
from sondage.survey.mapping.parts import Part

_PLACES, _LAGS = 4000, 14


def relate(inputs: Inputs) -> dict[str, Any]:
    if not (covariates := usable(inputs, inputs["work.covariates"])):
        return {"mapping.drift_source": "useless"}
    learned: Selection | None = inputs.get("work.learned_model")
    parts = inputs["work.ground"].parts
    if learned and not learned.uses:
        return {"mapping.drift_source": "useless"}
    if learned:
        source, forms = "data", [_learned(inputs, learned, part) for part in parts]
    elif (guess := inputs.get("prior.covariate_correlation")) is not None:
        if isinstance(guess, Mapping):  # what the others add to the best one is not known
            each = {name: abs(guess.get(name, 0.0)) for name in covariates.names}
            covariates, guess = covariates.only([max(each, key=each.__getitem__)]), max(each.values())
        if not (correlation := min(abs(guess), inputs.threshold("highest_guess_for_a_map"))):
            return {"mapping.drift_source": "useless"}
        source, forms = "guess", [_guessed(inputs, covariates, correlation, part) for part in parts]
    else:
        return {}
    return {"mapping.drift_source": source, "work.drifts": tuple(forms)} if any(forms) else {}


def _learned(inputs: Inputs, learned: Selection, part: Part) -> Form | None:
    """Only where the plan's variogram is that of the same samples."""
    name = part.stratum.known_as
    if name not in learned.forms or not (own := inputs.get("work.variograms", {}).get(name)):
        return None
    # Few samples give it the shape of their correlation distance.
    narrowed = not part.distance_from_variogram and math.isclose(part.model.sill, own.sill)
    if part.variogram != own and not narrowed:
        return None
    form, (subarea,) = learned.forms[name], (one for one in inputs["work.studied"] if one.name == name)
    model = form.model(inputs["work.samples"].observations(subarea.rows))
    assert isinstance(model, DriftModel)
    uses = {use: own for use, own in form.uses.items() if model.sizes[use.name]}
    return replace(form, expected=model.sizes, growth=None) if uses else None


def _guessed(inputs: Inputs, covariates: Covariates, correlation: float, part: Part) -> Form | None:
    """The covariates take their share of the variance out of the variogram, at the distances over which they change.

    Kriging follows a smooth covariate without its help, so the smoothest one sets the gain. No distance gains more
    than that share.
    """
    variogram, places = part.variogram, part.region.cloud(_PLACES)
    names = [name for name, values in zip(covariates.names, covariates.at(places).T, strict=True) if np.ptp(values)]
    if not (variogram and names and 0 < variogram.sill < math.inf):
        return None
    own = {name: covariates.only([name]) for name in names}
    extent = math.sqrt(part.region.area)
    lags = np.geomspace(extent / 100, extent / 2, _LAGS)
    turns = np.random.default_rng(0).uniform(0, 2 * math.pi, len(places))
    steps = np.column_stack([np.cos(turns), np.sin(turns)])
    whole = np.array([variogram.at_lag(*(lag * steps.T)).mean() for lag in lags])
    changes = np.min([[_change(one, part, places, lag * steps) for lag in lags] for one in own.values()], axis=0)
    spread = float(variogram.at_lag(*(places - np.random.default_rng(0).permutation(places)).T).mean())
    left = np.maximum(whole - correlation**2 * spread * changes, (1 - correlation**2) * whole)
    sample = {"pairs": np.ones(_LAGS), "distance": lags, "semivariance": left}
    residual = compare_models(sample, ["spherical", "exponential"], weights="cressie", longest_range=3 * extent)[0]
    effect = correlation * math.sqrt(spread / len(own))
    sizes = {name: effect / (1.0 if one.classes else float(one.at(places).std())) for name, one in own.items()}
    uses = {Use(name): one for name, one in own.items()}
    return Form(residual.variogram, uses, inputs.threshold("samples_for_a_drift_term"), sizes)


def _change(own: Covariates, part: Part, places: Floats, lags: Floats) -> float:
    """The covariate's semivariance at these lags, over its variance. Where it is not known it tells nothing."""
    inside = part.region.contains(places + lags)
    values = own.at(places)[:, 0]
    first, second = values[inside], own.at((places + lags)[inside])[:, 0]
    if not inside.any():
        return 0.0
    if own.classes:
        share = np.mean(first != second) / (1 - np.sum((np.bincount(values.astype(int)) / len(values)) ** 2))
    else:
        share = np.mean((first - second) ** 2) / 2 / values.var()
    return float(share * own.known_at(places).mean())
