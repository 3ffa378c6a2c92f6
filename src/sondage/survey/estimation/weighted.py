"""A sample without a plan, whose design is in the columns weight, stratum, draw, composite and domain."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import pandas as pd

from sondage.errors import InputError
from sondage.files.cells import listed
from sondage.files.tables.table import Table
from sondage.inference.data import named
from sondage.survey.estimation.fieldwork import Fieldwork, with_losses
from sondage.survey.estimation.readings import Notes, Reading, read_rows


def follow_columns(table: Table, column: str, notes: Notes) -> Fieldwork:
    """Each row is a core. Rows of weight 0, such as the reserves of `points.csv`, are no part of the sample."""
    if not table.has("weight"):
        raise InputError(
            "nothing tells how the sample was drawn",
            "Name the plan's folder with --plan, or add a column 'weight' with the area that each row stands for.",
            table.path,
        )
    cores = pd.DataFrame({"row": table.rows, "weight": table.numbers("weight").values})
    cores["reading"] = read_rows(table, column, notes)
    _require(table, cores, ~(cores["weight"] >= 0), "weight", "a weight is missing or negative")
    for name in ("stratum", "draw", "composite", "domain", "sample", "id"):
        cores[name] = table.labels(name) if table.has(name) else ""
    if idle := [row.row for row in cores.itertuples() if not row.weight and row.reading.measured]:
        notes.warnings.append(f"Left out for a weight of 0: {listed('row', idle)}.")
    cores = cores[cores["weight"] > 0]
    if not any(reading.measured for reading in cores["reading"]):
        raise InputError("no row has both a result and a weight above 0", "Check the two columns.", table.path)
    for name in ("stratum", "draw", "domain"):
        _require(table, cores, (cores[name] == "") & (cores[name] != "").any(), name, f"the {name} is missing")
    if _draws_cross_strata(cores):
        notes.warnings.append(
            "Draws run through several strata, so the sample was not stratified by the column stratum. If the draws "
            "are numbered within each stratum, give every draw a name of its own."
        )
        cores = cores.assign(stratum="", domain=cores["domain"] if table.has("domain") else cores["stratum"])
    bag = cores["composite"].where(cores["composite"] != "", "row " + cores["row"].astype(str))
    cores = cores.assign(bag=bag, stratum=_strata(cores, bag))
    bags: dict[str, list[Any]] = {}
    for core in cores.itertuples():
        bags.setdefault(core.bag, []).append(core)
    samples = pd.DataFrame([_sample(table, name, own) for name, own in bags.items()])
    samples["draw"] = pd.factorize(samples["draw"], sort=True)[0] + 1
    samples = samples.sort_values("part", key=lambda names: names.map(_in_natural_order), kind="stable")
    if twice := samples.loc[samples["sample"].duplicated(), "sample"].unique().tolist():
        notes.warnings.append(f"Repeated ids count as separate samples, each with its weight: {named(twice)}.")
    notes.assumptions.append(
        "The design is read from the table: independent draws with replacement within strata, and each laboratory "
        "sample its own draw unless a column draw says otherwise. The total takes the weights for areas or counts."
    )
    return Fieldwork(with_losses(samples), len(samples) < len(cores), {})


def _require(table: Table, cores: pd.DataFrame, faulty: pd.Series, column: str, cause: str) -> None:
    if faulty.any():
        place = f"{listed('row', cores.loc[faulty, 'row'])}, column {column}"
        raise InputError(cause, "Fill it in for every row.", table.path, place)


def _draws_cross_strata(cores: pd.DataFrame) -> bool:
    """A draw's name in several strata is either one draw across them, or a numbering that starts anew in each.

    The draws of a design usually weigh the same, which tells the two apart. Failing that, the numbering does.
    """
    if (cores["draw"] == "").all() or cores.groupby("draw")["stratum"].nunique().max() == 1:
        return False

    def equal(weights: pd.Series) -> bool:
        return bool(np.allclose(weights, weights.iloc[0], rtol=1e-3))

    pieces = cores.groupby(["stratum", "draw"])["weight"].sum()
    if pieces.groupby("stratum").apply(equal).all():
        return False
    first = min(cores["draw"], key=_in_natural_order)
    return (
        equal(pieces.groupby("draw").sum())
        or cores["stratum"][cores["draw"] == first].nunique() < cores["stratum"].nunique()
    )


def _strata(cores: pd.DataFrame, bag: pd.Series) -> pd.Series:
    """Strata that share a composite are one stratum, which the composites repeat."""
    names = cores["stratum"].replace("", "all")
    while not (joined := names.groupby(bag).transform("min").groupby(names).transform("min")).equals(names):
        names = joined
    merged = cores["stratum"].groupby(names).transform("nunique") > 1
    if names.nunique() == 1 and merged.any():
        return names.mask(merged, "all")
    return names.mask(merged, names + " and others")


def _sample(table: Table, name: str, cores: list[Any]) -> dict[str, Any]:
    first, place = cores[0], listed("row", [core.row for core in cores])
    results = {(core.reading.low, core.reading.high) for core in cores if core.reading.measured}
    if len(results) > 1:
        mend = "Give it one result; further determinations go in a column whose name ends in _2."
        raise InputError(f"composite {name} has different results", mend, table.path, place)
    for column in ("draw", "domain"):
        if len({getattr(core, column) for core in cores}) > 1:
            mend = f"Give its cores one {column}, or remove that column."
            raise InputError(f"composite {name} mixes cores of more than one {column}", mend, table.path, place)
    return {
        "sample": first.composite or first.sample or first.id or name,
        "rows": tuple(core.row for core in cores),
        "part": first.stratum,
        "domain": first.domain,
        "draw": first.draw or name,
        "cell": 0,
        "unit": 1,
        "secondary": 0,
        "weight": sum(core.weight for core in cores),
        "cores": len(cores),
        "status": "ok" if results else first.reading.status,
        **(Reading(*results.pop()).columns() if results else {"value": np.nan}),
    }


def _in_natural_order(name: str) -> str:
    """Stratum 2 comes before stratum 10, so that neighbours in a numbering are the ones to be collapsed."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name)
