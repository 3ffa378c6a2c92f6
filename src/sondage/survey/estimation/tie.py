"""Whether a table of results is of this plan. Ids alone do not tell, as every plan has a P01."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from sondage.errors import InputError
from sondage.files.cells import id_key, is_missing, name_key
from sondage.files.tables.positions import coordinate_pairs, is_longitude
from sondage.files.tables.table import Table
from sondage.hints import hinted
from sondage.inference.data import named
from sondage.survey.estimation.notes import Notes
from sondage.survey.estimation.returned import resolution
from sondage.survey.estimation.stored import StoredPlan, as_spreadsheet, open_plan
from sondage.survey.planning.draw import plan_code
from sondage.survey.readings.doubts import groups
from sondage.survey.readings.measured import Measured, Rows

_METRES_IN_A_DEGREE = 111_200
_CODE = re.compile("S[0-9A-F]{8}", re.IGNORECASE)
#: What a spreadsheet makes of a name such as 1-3.
_DATE = re.compile(r"\d+[-/.]\w+([-/.]\d+)?|[A-Za-z]{3}[-/ ]\d+")


class OtherPlan(InputError):
    """The table shows that it is of another plan. `fits` tells whether that may be the one in a folder."""

    fits: Callable[[Path], bool]


def check_tie(listed: Rows, plan: StoredPlan, tolerance: float, notes: Notes, way_out: str = "") -> None:
    """Refuse a table whose strata, cores or positions are not the plan's. `tolerance` is in metres."""
    compared = list(_compare(listed, listed.table, plan, tolerance))
    replaced = sorted(plan.folder.glob("earlier-*/plan.json")) if plan.folder else []
    if fault := next(((what, cause) for what, cause in compared if cause), None):
        way_out = way_out or f"say so with {listed.delivery.options.setting(f'columns.{fault[0]}', 'ignore')}"
        mend = (
            "Name the plan that it was made for with --plan. If the table is of this plan and only that column is "
            f"not, {way_out}."
        )
        if fitting := next((path.parent for path in replaced if _fits(listed, path, tolerance)), None):
            mend = f"It fits the plan that this one replaced: use --plan {fitting}."
        error = OtherPlan(f"the table is not of this plan: {fault[1]}", mend, listed.table.path)
        error.fits = partial(_fits, listed, tolerance=tolerance)
        raise error
    _note_overruled(listed, plan, tolerance, notes)
    if replaced and all(name_key(what) in ("stratum", "cores") for what, _ in compared):  # two draws may share those
        notes.warnings.append(
            hinted(
                "This plan has replaced an earlier one with the same ids, and the table does not show which it is of. "
                "Check by which plan the samples were taken.",
                f"If by the earlier one, use --plan {replaced[-1].parent}.",
            )
        )


def _note_overruled(listed: Rows, plan: StoredPlan, tolerance: float, notes: Notes) -> None:
    """A column may be set aside, but not what it says against the plan."""
    whole = listed.delivery.source
    if len(whole.columns) == len(listed.table.columns):
        return
    with suppress(InputError):  # a column that cannot be read says nothing
        for what, cause in _compare(listed, whole.take(listed.lines), plan, tolerance):
            if cause:
                notes.warnings.append(
                    f"The results may be of another plan, and then say nothing of this one: {cause}. "
                    f"That stands in the column '{what}', which was set aside on request."
                )


def _fits(listed: Rows, path: Path, tolerance: float) -> bool:
    with suppress(InputError):
        plan = open_plan(path)
        is_known = not set(map(id_key, plan.sample_ids)).isdisjoint(map(id_key, listed.ids))
        return is_known and not any(cause for _, cause in _compare(listed, listed.table, plan, tolerance))
    return False


def _compare(listed: Rows, table: Table, plan: StoredPlan, tolerance: float) -> Iterator[tuple[str, str]]:
    """Each column that can be held against the plan, with how it differs if it does."""
    main = plan.points[plan.points["role"] == "main"]
    bags: dict[str, list[int]] = {}
    for at, name in enumerate(main["sample"]):
        bags.setdefault(id_key(name), []).append(at)
    rows = {at: bags[id_key(name)] for at, name in enumerate(listed.ids) if id_key(name) in bags}

    def said(column: str) -> dict[int, str]:
        cells = table.labels(column) if table.has(column) else [""] * len(table)
        return {at: cells[at] for at in rows if not is_missing(cells[at])}

    def differing(column: str, faults: list[str]) -> tuple[str, str]:
        return table.find(column), named(faults, 2)

    if strata := said("stratum"):
        names = [list(map(as_spreadsheet, main[key])) for key in ("stratum", "part")]
        existing = {*names[0], *names[1]}
        faults = [
            f"{listed.ids[at]} is in '{cell}' here and in '{main['stratum'].iloc[rows[at][0]]}' in the plan"
            for at, cell in strata.items()
            if as_spreadsheet(cell) not in {own[core] for own in names for core in rows[at]}
            and (as_spreadsheet(cell) in existing or not (_DATE.fullmatch(cell) or not cell.isascii() or "?" in cell))
        ]
        yield differing("stratum", faults)
    changed = said("reserve").keys() | {at for at, cell in said("status").items() if cell.casefold() != "ok"}
    if cores := {at: cell for at, cell in said("cores").items() if at not in changed}:
        ids = list(map(id_key, main["id"]))
        faults = [
            f"{listed.ids[at]} has other cores than in the plan"
            for at, cell in cores.items()
            if cell != str(len(rows[at]))
            and set(map(id_key, re.split(r"[\s,;+]+", cell))) != {ids[i] for i in rows[at]}
        ]
        yield differing("cores", faults)
    stamped = said("plan").values() if rows or not table.has("plan") else table.labels("plan")
    if codes := {cell.upper() for cell in stamped if _CODE.fullmatch(cell)}:
        code = plan_code(plan.points)
        yield differing(
            "plan", [f"it is the sheet of {other}, and this plan is {code}" for other in sorted(codes - {code})]
        )
    single = {at: own[0] for at, own in rows.items() if len(own) == 1 and at not in changed}
    for pair in coordinate_pairs(table.columns):
        gaps = _gaps(table, pair, main, single)
        far = [f"{listed.ids[at]} lies {gap:,.0f} m from its point" for at, gap in gaps.items() if gap > tolerance]
        # The points of a model-based plan may be moved, but hardly most of them.
        moved = plan.get("design.approach") == "model-based" and len(far) <= len(gaps) / 2
        if gaps:
            yield differing(pair[0], [] if moved else far)


def _gaps(table: Table, pair: tuple[str, str], main: pd.DataFrame, single: dict[int, int]) -> dict[int, float]:
    """By how much more than their rounding the table's positions differ from the plan's."""
    in_degrees = is_longitude(pair[0])
    keys = ["lon", "lat"] if in_degrees else ["x", "y"]
    if not single or not set(keys) <= set(main.columns):
        return {}
    table = table.take(list(single))
    stated = np.column_stack([table.coordinate(name, in_degrees) for name in pair])
    planned = main[keys].to_numpy(float)[list(single.values())]
    rounding = np.array([resolution(point) for point in np.nan_to_num(stated)])
    beyond = np.maximum(np.abs(stated - planned) - 0.51 * rounding[:, None], 0)
    if in_degrees:
        beyond *= _METRES_IN_A_DEGREE * np.column_stack([np.cos(np.radians(planned[:, 1])), np.ones(len(planned))])
    return {at: gap for at, gap in zip(single, np.hypot(*beyond.T).tolist(), strict=True) if gap == gap}


def check_repeats(measured: Measured, apart: float) -> None:
    """Repeated ids whose results mostly lie far `apart` are of layers or substances that the table does not name."""
    filled = [at for at, own in enumerate(measured.counted) if own]
    repeated = groups(filled, lambda at: id_key(measured.ids[at]))
    numbers = [[measured.counted[at][0].number for at in own] for own in repeated]
    unlike = [own for own, found in zip(repeated, numbers, strict=True) if max(found) > apart * min(found) > 0]
    if len(unlike) > max(2, len(repeated) / 2):
        mend = (
            "If they are of different layers or substances, add a column that says which. If they are determinations "
            "of one sample, say so with --set results.duplicates=averaged."
        )
        cause = f"{len(unlike)} samples have several results that differ over {apart:g} times"
        place = measured.table.place(measured.table.rows[at] for at in unlike[0])
        raise InputError(cause, mend, measured.table.path, place)
