"""From the source that the rules chose to a variogram for each stratum, and the laboratory's error."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from statistics import NormalDist
from typing import Any

from sondage.designs.base import Prior, Scheme
from sondage.designs.simple_random import SimpleRandom
from sondage.errors import InputError, did_you_mean
from sondage.frames.strata import Frame, Stratum
from sondage.geostat.transformed import antilog_variogram, indicator_variogram
from sondage.geostat.variogram import Structure, Variogram
from sondage.inference.procedure import Inputs
from sondage.survey.belief import Belief
from sondage.survey.frame import check_strata

_SHARES = ("fraction", "percentile", "distribution")


def settle(inputs: Inputs) -> dict[str, Any]:
    frame: Frame = inputs["work.frame"]
    for fact in ("prior.by_stratum", "prior.variance_components", "prior.correlation_distance"):
        if isinstance(inputs.get(fact), Mapping):
            check_strata(inputs, fact, inputs[fact], frame.strata)
    for stratum in frame.strata:
        if stratum.area == 0:
            raise InputError(f"stratum '{stratum.name}' has a length but no width", "Give its width or its area.")
    found = {stratum.known_as: _prior(inputs, stratum.known_as) for stratum in frame.strata}
    priors = {name: prior for name, prior in found.items() if prior is not None}
    if priors and (missing := sorted(set(found) - set(priors))):
        raise InputError(
            f"the variation in stratum '{missing[0]}' is not given",
            "Give it like that of the other strata, or give prior.variogram or prior.cv for all the rest.",
        )
    described = _describe(priors) if priors and not _is_relative(inputs) else None
    belief = _of_shares(inputs, priors) if inputs["aim.quantity"] in _SHARES else _of_values(inputs, priors)
    named = inputs.get("prior.variogram")
    return {
        "work.belief": belief,
        "prior.scale": belief.scale,
        "prior.description": described,
        "prior.structured": all(_structured(prior, inputs) for prior in belief.priors.values()),
        "prior.measured_in": library_entry(inputs, "variograms", named, "prior.variogram")["variable"]
        if isinstance(named, str)
        else None,
    }


def library_entry(inputs: Inputs, library: str, name: str, fact: str) -> Mapping[str, Any]:
    """An entry by its name, in any letter case and with spaces for hyphens."""
    entries = inputs.knowledge.libraries[library]
    for key, entry in entries.items():
        if key.lower().replace(" ", "-") == name.lower().replace(" ", "-"):
            return entry
    raise inputs.error(fact, f"the library of {library.replace('_', ' ')} has no '{name}'", did_you_mean(name, entries))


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


def _prior(inputs: Inputs, name: str) -> Prior | None:
    """The variation of the values in one stratum; in units of the mean where a CV is all that is known."""
    if (components := for_stratum(inputs.get("prior.variance_components"), name)) is not None:
        if not 1 <= len(components) <= 3 or not sum(components):
            raise inputs.error(
                "prior.variance_components", f"the components are {components}", "Give one to three, not all 0."
            )
        return Prior(components=tuple(components))
    own = inputs.get("prior.by_stratum", {}).get(name, {})
    mean = _mean(inputs, name)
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


def _mean(inputs: Inputs, name: str) -> float | None:
    """The level expected in a stratum: as given, or else that of the earlier measurements."""
    given = inputs.get("prior.by_stratum", {}).get(name, {}).get("mean", inputs.get("prior.mean"))
    return _measured_mean(inputs, name) if given is None and "work.samples" in inputs else given


def _measured_mean(inputs: Inputs, name: str) -> float:
    samples = inputs["work.samples"]
    inside = samples.within([stratum.name for stratum in inputs["work.frame"].strata if stratum.known_as == name])
    return float(samples.raw[inside].mean() if inside.any() else samples.raw.mean())


def _from_data(inputs: Inputs, name: str) -> Variogram:
    """The fitted variogram. A mean is one of the values themselves; a share of the area is the same on any scale."""
    variogram: Variogram = inputs["work.variograms"][name]
    if inputs["work.samples"].transform != "log" or inputs["aim.quantity"] in ("fraction", "distribution"):
        return variogram
    if not math.isfinite(variogram.sill):
        west, south, east, north = inputs["work.frame"].whole.geometry.bounds
        variogram = _levelled(variogram, math.hypot(east - west, north - south))
    return antilog_variogram(variogram, _measured_mean(inputs, name))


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
    inputs.warn("The quality class is taken to vary like the thickness. If it does not, give prior.quality.variogram.")
    return thickness.scaled(share * (1 - share) / thickness.sill), share, mean


def _structured(prior: Prior, inputs: Inputs) -> bool:
    """Whether it is known how alike neighbours are. A variogram that the user gives as pure nugget says: not at all."""
    if prior.variogram is None or prior.variogram.structures:
        return True
    return (
        inputs["prior.source"] in ("variogram", "data")
        and "prior.by_stratum" not in inputs
        and inputs["aim.quantity"] not in _SHARES
    )


def _level(inputs: Inputs) -> float | None:
    """The expected mean of the whole frame."""
    frame: Frame = inputs["work.frame"]
    total = 0.0
    for stratum in frame.strata:
        if (mean := _mean(inputs, stratum.known_as)) is None:
            return None
        total += mean * stratum.area
    return total / frame.area * inputs.get("prior.quality", {}).get("fraction", 1.0)


def _whole(inputs: Inputs, priors: Mapping[str, Prior]) -> Prior | None:
    """The frame as one. Where strata differ, its variance is that within them plus that between their means."""
    frame: Frame = inputs["work.frame"]
    first, *others = priors.values()
    own_means = any("mean" in own for own in inputs.get("prior.by_stratum", {}).values())
    if not others or (all(other == first for other in others) and not own_means):
        return first
    level = _level(inputs)
    if level is None or "prior.quality" in inputs or ("prior.mean" in inputs and not own_means):
        return None
    total = 0.0
    for stratum in frame.strata:
        between = ((_mean(inputs, stratum.known_as) or 0.0) - level) ** 2
        total += stratum.area * (spatial_variance(stratum, priors[stratum.known_as], inputs) + between)
    return Prior(Variogram(total / frame.area))


def _is_relative(inputs: Inputs) -> bool:
    absolute = ("variance_components", "by_stratum", "variogram", "sd", "mean")
    return (
        "prior.cv" in inputs and "work.samples" not in inputs and not any(f"prior.{key}" in inputs for key in absolute)
    )


def _everywhere(frame: Frame, variance: float) -> dict[str, Prior]:
    return {stratum.known_as: Prior(Variogram(variance)) for stratum in frame.strata}


def _of_values(inputs: Inputs, priors: Mapping[str, Prior]) -> Belief:
    unit, factor, per_area = inputs.get("aim.unit", ""), 1.0, inputs["aim.quantity"] == "total"
    if per_area:
        entry = inputs.knowledge.libraries["totals"].get(unit.lower().replace("²", "2").replace(" ", ""))
        if entry is None:
            inputs.warn(
                f"'{unit}' is no thickness or amount for each area, so the total is the mean times square metres."
            )
        unit, factor = (entry["unit"], entry["factor"]) if entry else (f"{unit} x m2", 1.0)
    if not priors:
        unknown = _everywhere(inputs["work.frame"], 1.0)
        return Belief(unknown, Prior(Variogram(1.0)), 0.0, "unknown", None, unit, factor, per_area)
    whole = _whole(inputs, priors)
    if _is_relative(inputs):
        return Belief(
            priors, whole, laboratory_variance(inputs, None, relative=True), "relative", 1.0, unit, factor, per_area
        )
    level = _level(inputs)
    return Belief(
        priors,
        whole,
        _measured_error(inputs) or laboratory_variance(inputs, level),
        "absolute",
        level,
        unit,
        factor,
        per_area,
    )


def _measured_error(inputs: Inputs) -> float | None:
    """The laboratory variance that duplicates showed and the fit took off, where the user states none."""
    variance, stated = inputs.get("analysis.laboratory_variance"), ("variance", "sd", "cv", "method")
    if not variance or any(f"laboratory.{key}" in inputs for key in stated):
        return None
    samples = inputs["work.samples"]
    return math.expm1(variance) * float((samples.raw**2).mean()) if samples.transform == "log" else variance


def _of_shares(inputs: Inputs, priors: Mapping[str, Prior]) -> Belief:
    """A share of the area is the mean of an indicator, whose variance is p(1 - p) whatever the values."""
    frame: Frame = inputs["work.frame"]
    percentile = inputs["aim.quantity"] == "percentile"
    share = inputs["aim.percentile"] / 100 if percentile else inputs.get("prior.fraction", 0.5)
    variance = share * (1 - share)
    indicators = _everywhere(frame, variance)
    for name, prior in priors.items():
        if prior.components:
            indicators[name] = Prior(
                components=tuple(variance * part / sum(prior.components) for part in prior.components)
            )
        elif prior.variogram and math.isfinite(prior.variogram.sill):
            indicators[name] = Prior(indicator_variogram(prior.variogram, share))
    first, *others = indicators.values()
    whole = first if all(other == first for other in others) else Prior(Variogram(variance))
    belief = Belief(indicators, whole, 0.0, unit="of the area")
    if not percentile or not priors or _is_relative(inputs):
        return belief
    # An error in the share moves the percentile by that error over the density there.
    sd = math.sqrt(
        sum(stratum.area * spatial_variance(stratum, priors[stratum.known_as], inputs) for stratum in frame.strata)
        / frame.area
    )
    z, mean = NormalDist().inv_cdf(share), _level(inputs)
    if mean and mean > 0:
        spread = math.sqrt(math.log1p((sd / mean) ** 2))
        sd = spread * mean * math.exp(z * spread - spread**2 / 2)
    shape = "lognormal" if mean and mean > 0 else "normal"
    inputs.warn(f"The precision of the percentile holds for {shape} values, and is only a guide for others.")
    return replace(belief, unit=inputs.get("aim.unit", ""), factor=sd / NormalDist().pdf(z))


def spatial_variance(stratum: Stratum, prior: Prior, inputs: Mapping[str, Any]) -> float:
    """G: the variance between points drawn anywhere in the stratum."""
    scheme = Scheme("simple-random", distance=inputs.get("frame.distance", "network"))
    return SimpleRandom(stratum, scheme).variance(prior, (1, 1, 1))


def laboratory_variance(inputs: Inputs, level: float | None, relative: bool = False) -> float:
    """The error variance of one determination, from whichever form was given."""
    forms = {key: inputs[f"laboratory.{key}"] for key in ("variance", "sd", "cv") if f"laboratory.{key}" in inputs}
    if not forms and "laboratory.method" in inputs:
        method = library_entry(inputs, "methods", inputs["laboratory.method"], "laboratory.method")
        forms = {key: method[key] for key in ("sd", "cv") if key in method}
    if not forms:
        inputs.assume(
            "laboratory.sd",
            0,
            "No laboratory error was given, so it is left out. With composites that flatters the precision.",
        )
        return 0.0
    variances = []
    for key, value in forms.items():
        if value and (level is None and not relative if key == "cv" else relative):
            raise inputs.error(
                f"laboratory.{key}",
                "the laboratory error cannot be weighed without the expected level",
                "Give prior.mean.",
            )
        variances.append({"variance": value, "sd": value**2, "cv": (value * (level or 1.0)) ** 2}[key])
    if max(variances) > 1.01 * min(variances):
        first, second, *_ = forms
        raise inputs.error(
            f"laboratory.{second}", f"laboratory.{first} and laboratory.{second} disagree", "Give one of them."
        )
    return variances[0]


def _describe(priors: Mapping[str, Prior]) -> dict[str, str]:
    texts = {
        name: prior.variogram.describe()
        if prior.variogram and prior.variogram.structures
        else f"variance {prior.variogram.sill:.4g} between single samples"
        if prior.variogram
        else "variance components " + ", ".join(f"{part:g}" for part in prior.components or ())
        for name, prior in priors.items()
    }
    return {"all": next(iter(texts.values()))} if len(set(texts.values())) == 1 else texts
