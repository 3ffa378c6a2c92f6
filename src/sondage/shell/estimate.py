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
from sondage.units import parse_number, parse_quantity

if TYPE_CHECKING:
    from sondage.survey.estimation.estimate import Estimation
    from sondage.survey.estimation.overall import Overview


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
        from sondage.survey.loading import named_packs

        named = named_packs(rules or (), knowledge or (), packs or ())
        estimation, files = estimation_of(file, value, plan, options, changes or (), named), []
        if folder := out or (estimation.plan.folder if estimation.plan else None):
            from sondage.report.estimate.page import write_estimate

            files = write_estimate(estimation, folder)
    if as_json:
        output.say_json(estimation.result)
        return
    _show(estimation, shorten=bool(files))
    output.labelled("Written", [f"{folder}: {', '.join(files)}"] if files else ["Nothing; --out DIR gives a report."])


def _show(found: Estimation | Overview, shorten: bool) -> None:
    from sondage.report.estimate.summary import Grid, blocks

    output.say(found.result["title"], bold=True)
    colours = {"Warnings": "yellow"}
    if verdict := found.result.get("verdict"):
        colours["Verdict"] = "green" if verdict["passed"] else "red"
    for block in blocks(found, shorten):
        if isinstance(block, Grid):
            output.table(block.header, block.rows)
            if block.more:
                output.say(block.more)
        else:
            output.labelled(*block, colour=colours.get(block[0]))
