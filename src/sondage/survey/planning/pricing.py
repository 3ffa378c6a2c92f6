"""From the prices and times of a case to the cost model."""

from __future__ import annotations

from dataclasses import fields
from typing import Any

from sondage.frames.strata import Frame, Stratum
from sondage.inference.procedure import Inputs
from sondage.optimise.costs import Costs, Rates
from sondage.survey.prior.libraries import library_entry
from sondage.survey.site.frame import check_strata

_RATES = [field.name for field in fields(Rates)]
_SPEEDS = ("travel_speed", "speed_within_primary_unit")
#: Paid again for each layer of a sample.
_OF_A_LAYER = ("analysis", "extra_determination")


def settle(inputs: Inputs) -> dict[str, Any]:
    frame: Frame = inputs["work.frame"]
    listed = (
        dict(library_entry(inputs, "price_lists", inputs["costs.price_list"], "costs.price_list"))
        if "costs.price_list" in inputs
        else {}
    )
    given = {**listed, **listed.get("rates", {}), **{name.removeprefix("costs."): inputs[name] for name in inputs}}
    taken = any(f"costs.{name}" not in inputs for name in listed.get("rates", {}))
    if taken and (own_currency := listed.get("currency")) and given["currency"].casefold() != own_currency.casefold():
        inputs.warn(f"The price list is in {own_currency}. Its prices are taken as {given['currency']}, unconverted.")
    layers = inputs.get("design.layer_count", 1)
    overall = _for_all_layers({name: given[name] for name in _RATES if name in given}, layers)
    own = {name: _for_all_layers(values, layers) for name, values in given.get("by_stratum", {}).items()}
    if reading := layers * inputs.get("together.field_time", inputs.get("laboratory.field_time", 0.0)):
        for values in (overall, *(values for values in own.values() if "time_per_point" in values)):
            values["time_per_point"] = values.get("time_per_point", 0.0) + reading
    check_strata(inputs, "costs.by_stratum", own, frame.strata)
    rates = {stratum.name: {**overall, **own.get(stratum.known_as, {})} for stratum in frame.strata}
    by_stratum = {name: Rates(**values) for name, values in rates.items()} if own else {}
    if own and len(frame.strata) > 1 and frame.whole.name not in by_stratum:
        by_stratum[frame.whole.name] = _pooled(frame.strata, rates)
    costs = Costs(
        Rates(**overall),
        by_stratum,
        fixed=given.get("fixed", 0.0),
        setup_time=given.get("setup_time", 0.0),
        teams=given.get("teams", 1),
    )
    timed = [
        any(value for name, value in values.items() if name.startswith("time_") or name in _SPEEDS)
        for values in rates.values()
    ]
    hourly = [bool(values.get("fieldwork_per_hour") or values.get("equipment_per_hour")) for values in rates.values()]
    cores = all(timed) and all(hourly)
    samples = all(values.get("analysis") for values in rates.values())
    if any(
        "travel_speed" in rates[stratum.name]
        and stratum.linear
        and not stratum.mapped
        and stratum.extent == stratum.area
        for stratum in frame.strata
    ):
        inputs.warn(
            "Travel is too low: give the area of the land that the water courses run through.",
            "That is frame.strata.NAME.extent.",
        )
    return {
        "work.costs": costs,
        "costs.currency": given.get("currency"),
        "pricing.priced": cores or samples,
        "pricing.timed": all(timed),
        "pricing.travel_timed": all("travel_speed" in values for values in rates.values()),
        "pricing.cores_priced": cores,
        "pricing.samples_priced": samples,
    }


def _for_all_layers(rates: dict[str, Any], layers: int) -> dict[str, Any]:
    """The optimiser counts the samples of one layer, so each bears the price of those above and below it."""
    return {name: value * layers if name in _OF_A_LAYER else value for name, value in rates.items()}


def _pooled(strata: tuple[Stratum, ...], rates: dict[str, dict[str, Any]]) -> Rates:
    """What a point drawn anywhere costs on average: the strata's rates by area, and their speeds as times."""
    area = sum(stratum.area for stratum in strata)
    pooled: dict[str, Any] = {}
    for name in _RATES:
        values = [(rates[stratum.name][name], stratum.area / area) for stratum in strata if name in rates[stratum.name]]
        if values and isinstance(values[0][0], str):
            pooled[name] = values[0][0]
        elif values:
            power = -1 if name in _SPEEDS else 1
            pooled[name] = sum(share * value**power for value, share in values) ** power
    return Rates(**pooled)
