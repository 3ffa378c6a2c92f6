"""Which model makes the map: with the covariates that help, and with a variogram by likelihood or by direction."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from sondage.errors import did_you_mean
from sondage.frames.covariates import Covariates
from sondage.geostat.gaps import fitted_outside_gaps
from sondage.geostat.kriging import KrigingModel
from sondage.geostat.places import distinct_rows
from sondage.geostat.selection import Margins, Selection, Wishes, select
from sondage.inference.procedure import Inputs
from sondage.survey.analysis.subarea import Subarea

_WITH_A_SILL = ("spherical", "exponential", "gaussian")


def for_maps(inputs: Inputs) -> dict[str, Any]:
    if not (found := _of_earlier(inputs, [one for one in inputs["work.studied"] if one.method == "kriging"], False)):
        return {}
    return {
        "work.map_model": found,
        "analysis.model": found.to_dict() if found.forms or found.dropped else None,
        "analysis.refitted": bool(found.forms) or None,
        "analysis.drift_used": bool(found.uses) or None,
    }


def for_a_plan(inputs: Inputs) -> dict[str, Any]:
    found = _of_earlier(inputs, [one for one in inputs["work.studied"] if one.variogram], True)
    return {"work.learned_model": found, "mapping.model": found and found.to_dict()}


def _of_earlier(inputs: Inputs, subareas: Sequence[Subarea], settled: bool) -> Selection | None:
    samples = inputs["work.samples"]
    standing = {
        one.name: KrigingModel.of(samples.observations(one.rows), one.variogram)
        for one in subareas
        if one.variogram and one.count
    }
    covariates, logarithms = usable(inputs, inputs.get("work.covariates")), samples.transform == "log"
    choose = partial(chosen, inputs, covariates=covariates, settled=settled, logarithms=logarithms)
    found = choose(standing)
    # A plan keeps the one variogram of all samples, which errs on the safe side.
    return fitted_outside_gaps(found, standing, choose) if found and not settled else found


def chosen(
    inputs: Inputs,
    standing: Mapping[str, KrigingModel],
    covariates: Covariates | None,
    settled: bool,
    logarithms: bool = False,
) -> Selection | None:
    """For the subareas that have the samples. None if these are too few to tell.

    A model that is `settled` gives way only to covariates, or at the user's wish.
    """
    threshold = inputs.threshold
    places = {name: len(distinct_rows(one.data.xy)) for name, one in standing.items()}
    able = {
        name: one
        for name, one in standing.items()
        if places[name] >= threshold("samples_for_a_drift") and np.ptp(one.data.values)
    }
    fewest = threshold("samples_for_a_drift" if is_wished(inputs) else "samples_to_choose_a_model")
    if sum(places[name] for name in able) < fewest:
        return None
    model = inputs.get("prior.data.model")
    wishes = Wishes(
        covariates.names if covariates and inputs.get("analysis.drift") else None,
        inputs.get("analysis.reml"),
        inputs.get("analysis.anisotropy"),
        model if model in _WITH_A_SILL else None,
        settled and not is_wished(inputs),
    )
    return select(able, covariates, margins_of(inputs), wishes, logarithms)


def margins_of(inputs: Inputs) -> Margins:
    threshold = inputs.threshold
    return Margins(
        threshold("model_by_chance"),
        threshold("gain_of_a_step"),
        threshold("gain_of_a_model"),
        threshold("clearly_better_validation"),
        threshold("variance_ratio_too_high"),
        threshold("samples_for_a_drift_term"),
        threshold("samples_for_anisotropy"),
        threshold("predicted_below_zero"),
    )


def is_wished(inputs: Inputs) -> bool:
    return any(inputs.get(f"analysis.{name}") for name in ("drift", "reml", "anisotropy"))


def usable(inputs: Inputs, covariates: Covariates | None) -> Covariates | None:
    """Those that the user allows. The cell next to a known one is no gap: any raster has a ragged edge."""
    if covariates is None or inputs.get("analysis.drift") in ([], ["none"]):
        return None
    from scipy.ndimage import binary_erosion

    for name in (names := list(dict.fromkeys(inputs.get("analysis.drift", covariates.names)))):
        if name not in covariates.names:
            raise inputs.error(
                "analysis.drift", f"no covariate is called '{name}'", did_you_mean(name, covariates.names)
            )
    own = covariates.only(names)
    gaps = own.gaps.reshape(own.grid.rows, own.grid.columns, -1)
    return replace(own, gaps=binary_erosion(gaps, np.ones((3, 3, 1), bool), border_value=1).reshape(own.gaps.shape))
