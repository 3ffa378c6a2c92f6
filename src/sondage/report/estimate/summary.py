"""An estimate on one screen, be that a terminal or a browser."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from sondage.report import phrases
from sondage.report.estimate import table, wording
from sondage.survey.estimation.estimate import Estimation
from sondage.survey.estimation.overall import Overview
from sondage.units import count

#: The most strata or domains, and the most assumptions, on the screen where there is a report for the rest.
_ROWS, _ASSUMPTIONS = 8, 3


@dataclass(frozen=True)
class Grid:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    more: str = ""  #: what is left to the report


#: A table, or paragraphs with their label. They may be empty.
Block = Grid | tuple[str, list[str]]


def blocks(found: Estimation | Overview, shorten: bool = False) -> list[Block]:
    return _of_several(found, shorten) if isinstance(found, Overview) else _of_one(found, shorten)


def _some(texts: list[str], most: int, shorten: bool) -> list[str]:
    return (
        [*texts[:most], f"and {len(texts) - most} more in the report"] if shorten and len(texts) > most + 1 else texts
    )


def _of_several(overview: Overview, shorten: bool) -> list[Block]:
    result, rows = overview.result, table.rows(overview, table.shown_parts(overview))
    judged = {row.variable for row in rows if row.outcome or row.grade}
    rest = [row.variable for row in rows if row.variable not in judged]
    is_cut = bool(shorten and judged and len(rest) > _ROWS)
    rows = [row for row in rows if row.variable in judged or not is_cut]
    sums, (general, particular) = table.sums(overview), table.warnings(overview)
    read = [text for text in result["read"] if not text.endswith(tuple(sums))]
    return [
        ("Verdict", table.verdicts(overview)),
        ("Class", table.classes(overview)),
        Grid(*table.grid(rows), f"and {count(len(set(rest)), 'substance')} without a limit in the report" * is_cut),
        ("", [" ".join(table.legend(rows))]),
        ("Beside it", table.all_sediment(overview)),
        ("Area", [wording.area(overview.estimations[0])]),
        ("Sums", sums),
        ("Read", _some(read, _ASSUMPTIONS, shorten)),
        ("Rules", phrases.packs(result["packs"])),
        ("Assumed", _some(result["assumptions"], _ASSUMPTIONS, shorten)),
        ("Warnings", [*general, *_some(particular, _ROWS, shorten)]),
    ]


def _of_one(estimation: Estimation, shorten: bool) -> list[Block]:
    result, quantities = estimation.result, wording.quantities(estimation)
    found: list[Block] = [
        ("Verdict", [result["verdict"]["text"]] if "verdict" in result else []),
        ("Class", [result.get("class", "")]),
        ("Found", [wording.highest(estimation)]),
        ("Estimate", [wording.sentence(estimation, quantity) for quantity in quantities]),
        ("Beside it", [wording.all_sediment(estimation)]),
    ]
    if result["quantity"] == "distribution":
        levels = (f"{one['percent']:g}%: {wording.cells('percentile', one)[0]}" for one in result["percentiles"])
        found.append(("Spread", [f"Percentiles {'; '.join(levels)}."]))
    found += [
        ("Area", [wording.area(estimation)]),
        ("Covariates", [wording.correction(estimation)]),
        ("Precision", [wording.precision(estimation)]),
        ("Model", wording.model(estimation)),
        ("Samples", [wording.samples(estimation)]),
        ("Read", result["read"]),
        ("Rules", phrases.packs(result["packs"])),
        ("Assumed", _some(result["assumptions"], _ASSUMPTIONS, shorten)),
        ("Warnings", result["warnings"]),
    ]
    for key in wording.divisions(estimation)[:1]:
        header, rows = wording.parts_table(estimation, key, next(iter(quantities)))
        is_cut = shorten and len(rows) > _ROWS
        found += [
            Grid(header, rows[:_ROWS] if is_cut else rows, f"and {len(rows) - _ROWS} more in the report" * is_cut),
            ("By rule", _some(wording.ruled_parts(estimation, key), _ASSUMPTIONS, shorten)),
        ]
    return found
