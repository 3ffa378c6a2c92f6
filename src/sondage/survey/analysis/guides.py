"""Which compounds in the earlier samples can stand in for which."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from sondage.files.cells import find_name
from sondage.geostat.guiding import break_even_price_ratio, relate, saving
from sondage.inference.procedure import Inputs
from sondage.survey.analysis.samples import Admission


def find_guides(inputs: Inputs) -> dict[str, Any]:
    """The guides of the analysed compound, and with prices also the best guide of each other priced compound."""
    admission: Admission = inputs["work.admission"]
    table, rows = admission.samples.table, admission.screened.rows
    columns = {name: table[name].to_numpy() for name in table}
    prices = {
        find_name(name, list(columns), "compound"): price for name, price in inputs.get("analysis.prices", {}).items()
    }
    guides = _guides_of(inputs, rows.column, columns, prices)
    unmeasured = {
        one["guide"]: int(np.isfinite(rows.compounds[one["guide"]][admission.unmeasured]).sum()) for one in guides
    }
    helper = max(guides, key=lambda one: unmeasured[one["guide"]] * one["correlation"] ** 2, default=None)
    for compound in sorted(prices.keys() - {rows.column}):
        guides += [one for one in _guides_of(inputs, compound, columns, prices)[:1] if one.get("saved")]
    return {
        "analysis.guides": guides,
        "analysis.fullest_guide": helper and helper["guide"],
        "analysis.guide_only_samples": helper and unmeasured[helper["guide"]],
    }


def _guides_of(
    inputs: Inputs, compound: str, columns: Mapping[str, Any], prices: Mapping[str, float]
) -> list[dict[str, Any]]:
    """Those that save most first, and then the closest."""
    sampling = inputs.get("costs.time_per_point", 0.0) * sum(
        inputs.get(f"costs.{item}_per_hour", 0.0) for item in ("fieldwork", "equipment")
    )
    found = []
    for guide in sorted(columns.keys() - {compound}):
        relation = relate(columns[compound], columns[guide])
        if relation is None or relation.least_correlation < inputs.threshold("guiding_correlation"):
            continue
        if relation.correlation < 0 and guide not in prices:  # more likely a height or a distance than a compound
            continue
        entry = {"compound": compound, "guide": guide, **asdict(relation)}
        entry["break_even_price_ratio"] = break_even_price_ratio(relation.least_correlation)
        if compound in prices and guide in prices:
            entry |= asdict(saving(relation.least_correlation, prices[guide], prices[compound], sampling))
        found.append(entry)
    return sorted(found, key=lambda entry: (-entry.get("saved", 0.0), -entry["least_correlation"]))
