"""`sondage estimate`."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from sondage.errors import InputError
from sondage.progress import task
from sondage.shell import output
from sondage.shell.options import AsJson, Changes, Knowledge, Packs, Rules
from sondage.units import count, parse_number, parse_quantity

if TYPE_CHECKING:
    from sondage.survey.estimation.estimate import Estimation
    from sondage.survey.estimation.overall import Overview

#: The most strata or domains, and the most assumptions, on the screen where there is a report for the rest.
_ROWS, _ASSUMPTIONS = 8, 3


def _share(text: str) -> float:
    return parse_quantity(text, "fraction")


def _number(metavar: str, meaning: str, parse: Callable[[str], float] = parse_number) -> Any:
    """An option that is read as in a case file: 1,5 and 95% will do, and 1,500 is in doubt."""

    def parser(text: str) -> float:
        try:
            return parse(text)
        except InputError as error:
            raise typer.BadParameter(str(error)) from None

    return typer.Option(metavar=metavar, help=meaning, parser=parser)


def estimate(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="The results: CSV, xlsx, xls or ods.", show_default=False)
    ],
    value: Annotated[
        str, typer.Option(metavar="COLUMN", help="The column, or the substance, with the results.")
    ] = "value",
    everything: Annotated[bool, typer.Option("--all", help="Estimate every substance in the file.")] = False,
    sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="The sheet or layer with the results, if there are several.")
    ] = None,
    id: Annotated[
        str | None, typer.Option("--id", metavar="COLUMN", help="The column with the plan's ids, if it is not found.")
    ] = None,
    layer: Annotated[
        str | None, typer.Option(metavar="DEPTHS", help="Only this layer, such as 0-30, if the file has several.")
    ] = None,
    equal: Annotated[
        bool, typer.Option("--equal", help="There is no plan, and the samples are to count equally.")
    ] = False,
    plan: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="The plan's folder. Without it, columns weight, stratum and draw give the design."
        ),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write the report. By default the plan's folder.")
    ] = None,
    as_json: AsJson = False,
    quantity: Annotated[
        str | None, typer.Option(metavar="NAME", help="mean, total, fraction, percentile or distribution.")
    ] = None,
    threshold: Annotated[
        str | None, typer.Option(metavar="LIMIT", help="The limit, in the results' unit or with its own.")
    ] = None,
    percentile: Annotated[float | None, _number("1-99", "The percentile to estimate.")] = None,
    allowed_fraction: Annotated[
        float | None, _number("SHARE", "The share of the area that may exceed the limit.", _share)
    ] = None,
    direction: Annotated[
        str | None, typer.Option(metavar="SIDE", help="What the test must show: below (the default) or above.")
    ] = None,
    significance: Annotated[float | None, _number("RISK", "The risk of a wrong pass; by default 0.05.", _share)] = None,
    confidence: Annotated[float | None, _number("LEVEL", "Of the intervals; by default 0.95.", _share)] = None,
    test: Annotated[
        str | None, typer.Option(metavar="NAME", help="The confidence limit of a mean: skewed, student or chebyshev.")
    ] = None,
    undetected: Annotated[
        str | None,
        typer.Option(metavar="METHOD", help="How a mean takes results under a limit: substitution or kaplan-meier."),
    ] = None,
    changes: Changes = None,
    rules: Rules = None,
    knowledge: Knowledge = None,
    packs: Packs = None,
) -> None:
    """Estimate from a survey's results, and test against the limit. Options outrank the plan's aim."""
    options = {
        "quantity": quantity,
        "threshold": threshold,
        "percentile": percentile,
        "allowed_fraction": allowed_fraction,
        "direction": direction,
        "significance": significance,
        "confidence": confidence,
        "test": test,
        "sheet": sheet,
        "id": id,
        "layer": layer,
        "equal": equal or None,
        "all": everything or None,
        "undetected": undetected,
    }
    with task("Estimating"):
        from sondage.survey.estimating import estimation_of
        from sondage.survey.estimation.overall import Overview
        from sondage.survey.loading import named_packs

        named = named_packs(rules or (), knowledge or (), packs or ())
        estimation, files = estimation_of(file, value, plan, options, changes or (), named), []
        if folder := out or (estimation.plan.folder if estimation.plan else None):
            from sondage.report.estimate.page import write_estimate

            files = write_estimate(estimation, folder)
    if as_json:
        output.say_json(estimation.result)
        return
    if isinstance(estimation, Overview):
        _show_overview(estimation, shorten=bool(files))
    else:
        _show(estimation, shorten=bool(files))
    output.labelled("Written", [f"{folder}: {', '.join(files)}"] if files else ["Nothing; --out DIR gives a report."])


def _some(texts: list[str], most: int, shorten: bool) -> list[str]:
    return (
        [*texts[:most], f"and {len(texts) - most} more in the report"] if shorten and len(texts) > most + 1 else texts
    )


def _show_overview(overview: Overview, shorten: bool) -> None:
    from sondage.report import phrases
    from sondage.report.estimate import table, wording

    result, rows = overview.result, table.rows(overview, table.shown_parts(overview))
    output.say(result["title"], bold=True)
    colour = ("green" if result["verdict"]["passed"] else "red") if "verdict" in result else None
    output.labelled("Verdict", table.verdicts(overview), colour=colour)
    output.labelled("Class", table.classes(overview))
    judged = {row.variable for row in rows if row.outcome or row.grade}
    rest = [row.variable for row in rows if row.variable not in judged]
    is_cut = shorten and judged and len(rest) > _ROWS
    output.table(*table.grid(rows := [row for row in rows if row.variable in judged or not is_cut]))
    if is_cut:
        output.say(f"and {count(len(set(rest)), 'substance')} without a limit in the report")
    output.labelled("", [" ".join(table.legend(rows))])
    output.labelled("Beside it", table.all_sediment(overview))
    output.labelled("Area", [wording.area(overview.estimations[0])])
    output.labelled("Sums", sums := table.sums(overview))
    read = [text for text in result["read"] if not text.endswith(tuple(sums))]
    output.labelled("Read", _some(read, _ASSUMPTIONS, shorten))
    output.labelled("Rules", phrases.packs(result["packs"]))
    output.labelled("Assumed", _some(result["assumptions"], _ASSUMPTIONS, shorten))
    general, particular = table.warnings(overview)
    output.labelled("Warnings", [*general, *_some(particular, _ROWS, shorten)], colour="yellow")


def _show(estimation: Estimation, shorten: bool) -> None:
    from sondage.report import phrases
    from sondage.report.estimate import wording as words

    result, quantities = estimation.result, words.quantities(estimation)
    output.say(result["title"], bold=True)
    if verdict := result.get("verdict"):
        output.labelled("Verdict", [verdict["text"]], colour="green" if verdict["passed"] else "red")
    output.labelled("Class", [result.get("class", "")])
    output.labelled("Found", [words.highest(estimation)])
    output.labelled("Estimate", [words.sentence(estimation, quantity) for quantity in quantities])
    output.labelled("Beside it", [words.all_sediment(estimation)])
    if result["quantity"] == "distribution":
        levels = (f"{one['percent']:g}%: {words.cells('percentile', one)[0]}" for one in result["percentiles"])
        output.labelled("Spread", [f"Percentiles {'; '.join(levels)}."])
    output.labelled("Area", [words.area(estimation)])
    output.labelled("Covariates", [words.correction(estimation)])
    output.labelled("Precision", [words.precision(estimation)])
    output.labelled("Model", words.model(estimation))
    output.labelled("Samples", [words.samples(estimation)])
    output.labelled("Read", result["read"])
    output.labelled("Rules", phrases.packs(result["packs"]))
    output.labelled("Assumed", _some(result["assumptions"], _ASSUMPTIONS, shorten))
    output.labelled("Warnings", result["warnings"], colour="yellow")
    for key in words.divisions(estimation)[:1]:
        header, rows = words.parts_table(estimation, key, next(iter(quantities)))
        output.table(header, rows[:_ROWS] if shorten else rows)
        if shorten and len(rows) > _ROWS:
            output.say(f"and {len(rows) - _ROWS} more in the report")
        output.labelled("By rule", _some(words.ruled_parts(estimation, key), _ASSUMPTIONS, shorten))
