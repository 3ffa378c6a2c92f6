"""The earlier samples as items: where each lies, and what its row says of it."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from itertools import chain
from typing import Any

import numpy as np

from sondage.arrays import Bools, Floats
from sondage.errors import InputError
from sondage.inference.procedure import Inputs
from sondage.survey.analysis.dates import holds_campaigns, latest_survey, year_of
from sondage.survey.analysis.placing import mend_positions, strata_of
from sondage.survey.analysis.reading import Rows
from sondage.survey.analysis.sample_items import as_facts, other_columns, sample_facts
from sondage.survey.readings.vocabulary import vocabulary_of

#: The statuses of a results sheet for a sample without a result.
NO_RESULT = ("lost", "refused", "outside")
_YES, _NO = ("yes", "y", "true", "1", "ja", "j", "x"), ("no", "n", "false", "0", "nee", "")


@dataclass(frozen=True, eq=False)
class Placed:
    """The positions with their `slips` undone, how far each still lies outside the area, and its nearest stratum."""

    xy: Floats
    slips: list[str | None]
    gaps: Floats
    strata: list[str | None]


def list_samples(inputs: Inputs) -> dict[str, Any]:
    rows: Rows = inputs["work.rows"]
    xy, slips, gaps = mend_positions(inputs, inputs["work.frame"], rows.places)
    strata, shares = strata_of(inputs["work.frame"], rows, xy), _share_of_top_layer(rows)
    inside = np.all(np.isfinite(xy), axis=1) & (gaps == 0)
    statuses = (
        word if word in (*NO_RESULT, "replaced") else "lost" if np.isnan(value) else "ok"
        for word, value in zip(rows.words("status"), rows.values, strict=True)
    )
    return {
        "work.placed": Placed(xy, slips, gaps, strata),
        "analysis.layer_checked": shares is not None,
        **_dated(inputs, rows, inside & np.isfinite(rows.values)),
        **sample_facts(rows.names, "earlier", rows.lowest, rows.values),
        **as_facts(
            rows.names,
            stratum=(name if within else None for name, within in zip(strata, inside, strict=True)),
            status=statuses,
            columns=other_columns(inputs, rows.measured, [[row] for row in rows.table.rows]),
            top_layer_share=[None] * len(xy) if shares is None else shares.round(9).tolist(),
            sediment=_sediments(inputs, rows),
            bed_changed=_marked(rows, "bed_changed"),
            disturbed=_marked(rows, "disturbed"),
        ),
    }


def _dated(inputs: Inputs, rows: Rows, usable: Bools) -> dict[str, Any]:
    written, now = _dates(inputs, rows), date.today().year
    if not any(written):
        return {}
    years = np.array([year_of(text, now) for text in written])
    years[(years > now) | (years < inputs.threshold("earliest_sampling_year"))] = np.nan
    latest = latest_survey(years[usable] if usable.any() else years, int(inputs.threshold("points_for_a_variance")))
    return {
        "analysis.year": latest and str(int(latest)),
        "analysis.age": latest and now - int(latest),
        **as_facts(
            rows.names,
            date=written,
            date_unusable=(bool(np.isnan(year)) or None for year in years),
            years_earlier=((latest or np.nan) - years).tolist(),
        ),
    }


def _dates(inputs: Inputs, rows: Rows) -> list[str]:
    """Also from a column that was given another role, as it must be where stations were sampled in several years."""
    dates, words = rows.measured.delivery.samples.dates, vocabulary_of(inputs.knowledge)
    if any(own := [dates[line] for line in rows.measured.lines]):
        return own
    named = (rows.words(name) for name in rows.table.columns if words.role(name) == "date")
    campaigns = (rows.words(name) for name in rows.table.columns if holds_campaigns(rows.table, name, words))
    return next(chain(named, campaigns), own)


def _sediments(inputs: Inputs, rows: Rows) -> list[str]:
    mapped, own = {name.casefold() for name in inputs.get("stratum.sediment", {}).values()}, rows.words("sediment")
    if mapped and any(own) and not mapped.intersection(own):
        inputs.warn(
            "The table and the map name the sediment differently, so the two were not compared. Use the same names.",
            "The column 'sediment' uses none of the names in lake.sediment.",
        )
        return [""] * len(own)
    return own


def _share_of_top_layer(rows: Rows) -> Floats | None:
    table = rows.table
    if table.has("top_layer_share"):
        shares = table.numbers("top_layer_share").values
        return shares / 100 if (shares > 5).any() else shares
    if not (table.has("sampled_depth") and table.has("top_layer")):
        return None
    if len({table.units.get(table.find(name)) for name in ("sampled_depth", "top_layer")} - {None}) > 1:
        raise InputError("sampled_depth and top_layer have different units", "Give both in one unit.", table.path)
    layer = table.numbers("top_layer").values
    return table.numbers("sampled_depth").values / np.where(layer > 0, layer, np.nan)


def _marked(rows: Rows, column: str) -> list[bool | None]:
    """A no leaves it to the rules."""
    words = rows.words(column)
    for word, number in zip(words, rows.table.rows, strict=True):
        if word not in (*_YES, *_NO):
            place = f"row {number}, column {column}"
            raise InputError(f"'{word}' is neither yes nor no", "Write yes or no.", rows.table.path, place)
    return [word in _YES or None for word in words]
