"""The variation of the values in one stratum, from whichever source the rules chose."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from sondage.arrays import Floats
from sondage.designs.base import Prior, Scheme
from sondage.designs.probability.simple_random import SimpleRandom
from sondage.errors import InputError
from sondage.frames.strata import Stratum
from sondage.geostat.transformed import antilog_variogram
from sondage.geostat.variogram import Structure, Variogram
from sondage.inference.procedure import Inputs
from sondage.survey.prior.libraries import library_entry


def prior_of(inputs: Inputs, name: str) -> Prior | None:
    """The variation of the values in one stratum; in units of the mean where a CV is all that is known."""
    if (components := for_stratum(inputs.get("prior.variance_components"), name)) is not None:
        if not 1 <= len(components) <= 3 or not sum(components):
            raise inputs.error(
                "prior.variance_components", f"the components are {components}", "Give one to three, not all 0."
            )
        if "variogram" in inputs.get("prior.quality", {}):
            mend = "Leave out prior.quality.variogram, or describe the thickness by prior.variogram."
            raise inputs.error("prior.quality", "a variogram of the class does not go with variance components", mend)
        quality = _quality(inputs, Variogram(sum(components)), expected_mean(inputs, name))
        return Prior(components=tuple(components), quality=quality)
    own = inputs.get("prior.by_stratum", {}).get(name, {})
    mean = expected_mean(inputs, name)
    spread = (
        own
        if own.keys() & {"variogram", "sd", "cv"}
        else {key: inputs[f"prior.{key}"] for key in ("variogram", "sd", "cv") if f"prior.{key}" in inputs}
    )
    if inputs["prior.source"] == "data" and spread is not own and "work.variograms" in inputs:
        variogram = _from_data(inputs, name)
    elif "variogram" in spread:
        variogram = variogram_of(
            inputs, spread["variogram"], mean, "prior.by_stratum" if spread is own else "prior.variogram"
        )
    elif spread:
        if "sd" not in spread and mean is None and "prior.by_stratum" in inputs:
            raise inputs.error("prior.by_stratum", f"stratum '{name}' has a CV but no mean", "Give its mean too.")
        if "sd" not in spread and mean == 0:
            raise inputs.error("prior.mean", "a CV says nothing at a mean of 0", "Give prior.sd instead.")
        variance = (spread.get("sd") or spread["cv"] * (1.0 if mean is None else mean)) ** 2
        distance = for_stratum(inputs.get("prior.correlation_distance"), name)
        variogram = Variogram(0.0, (Structure("exponential", variance, distance),)) if distance else Variogram(variance)
    else:
        return None
    across = inputs.get("prior.across_variogram")
    return Prior(
        variogram,
        across and variogram_of(inputs, across, mean, "prior.across_variogram"),
        quality=_quality(inputs, variogram, mean),
    )


def variogram_of(inputs: Inputs, given: str | Mapping[str, Any], mean: float | None, fact: str) -> Variogram:
    """A variogram as written or named, scaled to the mean if it is a relative one: g(h) = g_R(h) mean^b."""
    power = inputs.get("prior.relative_power")
    if isinstance(given, str):
        entry = library_entry(inputs, "variograms", given, fact)
        given, power = entry["variogram"], entry.get("relative_power")
    assert not isinstance(given, str)
    try:
        variogram = Variogram.from_dict(given)
    except InputError as error:
        raise inputs.error(fact, error.cause, error.mend) from error
    if variogram.sill == 0:
        raise inputs.error(fact, "the variogram has no variation at all", "Give a nugget or a structure above 0.")
    if power is not None:
        if mean is None or mean <= 0:
            raise inputs.error(fact, "a relative variogram needs the expected level", "Give prior.mean, above 0.")
        variogram = variogram.scaled(mean**power)
    return _levelled(variogram, inputs.get("prior.levels_off"))


def for_stratum(value: Any, name: str) -> Any:
    """Of a fact that is one value for all strata or one for each, this stratum's."""
    return value.get(name) if isinstance(value, Mapping) else value


def spatial_variance(stratum: Stratum, prior: Prior, inputs: Mapping[str, Any]) -> float:
    """G: the variance between points drawn anywhere in the stratum."""
    scheme = Scheme("simple-random", distance=inputs.get("frame.distance", "network"))
    return SimpleRandom(stratum, scheme).variance(prior, (1, 1, 1))


def expected_mean(inputs: Inputs, name: str) -> float | None:
    """The level expected in a stratum: as given, or else that of the earlier measurements."""
    given = inputs.get("prior.by_stratum", {}).get(name, {}).get("mean", inputs.get("prior.mean"))
    return _measured_mean(inputs, name) if given is None and "work.samples" in inputs else given


def _measured(inputs: Inputs, name: str) -> tuple[Floats, Floats]:
    """The earlier values in a stratum, or all if it has none; and their weights, which are equal unless they crowd."""
    samples = inputs["work.samples"]
    inside = samples.within([stratum.name for stratum in inputs["work.frame"].strata if stratum.known_as == name])
    inside = inside if inside.any() else ~inside
    weights = inputs["work.weights"][inside] if inputs.get("analysis.clustered") else np.zeros(inside.sum())
    return samples.raw[inside], weights if weights.any() else weights + 1


def _measured_mean(inputs: Inputs, name: str) -> float:
    values, weights = _measured(inputs, name)
    return float(np.average(values, weights=weights))


def _from_data(inputs: Inputs, name: str) -> Variogram:
    """The fitted variogram. A mean is one of the values themselves; a share of the area is the same on any scale."""
    variogram = _levelled(inputs["work.variograms"][name], inputs.get("prior.levels_off"))
    if inputs["aim.quantity"] in ("fraction", "distribution") or "work.samples" not in inputs:
        return variogram
    values, weights = _measured(inputs, name)
    enough = len(values) >= inputs.threshold("points_for_a_variance") and np.ptp(values)
    if inputs["work.samples"].transform == "log":
        seen = values if enough else inputs["work.samples"].raw
        variogram = antilog_variogram(variogram, float(values.mean()), seen, inputs.threshold("lognormal_excess"))
    if enough and inputs.get("analysis.clustered"):
        stratum = next(one for one in inputs["work.frame"].strata if one.known_as == name)
        variance = float(np.average((values - np.average(values, weights=weights)) ** 2, weights=weights))
        variogram = variogram.scaled(
            variance / (spatial_variance(stratum, Prior(variogram), inputs) or variance or 1.0)
        )
    return variogram


def _levelled(variogram: Variogram, reach: float | None) -> Variogram:
    parts = (replace(part, range=part.range or reach) for part in variogram.structures)
    return replace(variogram, structures=tuple(parts))


def _quality(inputs: Inputs, thickness: Variogram, mean: float | None) -> tuple[Variogram, float, float] | None:
    if (quality := inputs.get("prior.quality")) is None:
        return None
    if not inputs["work.frame"].whole.linear:
        raise inputs.error(
            "prior.quality",
            "a quality class is offered for water courses only",
            "Give the variogram of the product as prior.variogram.",
        )
    if mean is None:
        raise inputs.error("prior.quality", "a quality class needs the mean thickness", "Give prior.mean.")
    share = quality["fraction"]
    if "variogram" in quality:
        return Variogram.from_dict(quality["variogram"]), share, mean
    if not math.isfinite(thickness.sill):
        raise inputs.error("prior.quality", "the variation of the quality class is not given", "Give its variogram.")
    mend = "Give variograms of both" if inputs["prior.source"] == "components" else "Give prior.quality.variogram"
    inputs.warn(
        "The quality class is taken to vary like the thickness. If it does not, supply its own variation.", mend
    )
    return thickness.scaled(share * (1 - share) / thickness.sill), share, mean
