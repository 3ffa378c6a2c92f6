"""The figures of one substance: its distribution, and the maps of a kriged plan."""

from __future__ import annotations

import numpy as np
from markupsafe import Markup

from sondage.files.text import printable
from sondage.report.cartography import finish_map, map_size, outline
from sondage.report.figures import ACCENT, INK, MUTED, WATER, drawing
from sondage.survey.estimation.estimate import Estimation
from sondage.survey.estimation.kriged import KrigedMap

_COLOURS = {"prediction": "viridis", "sd": "magma_r", "probability_above": "OrRd"}
#: One diagonal of cells in so many hatches the ground that the samples cannot speak for.
_STRIPE = 3


def maps_of(estimation: Estimation) -> list[Markup]:
    kriged = estimation.map
    return [_map(kriged, name, title, _COLOURS[name]) for name, title in map_titles(estimation).items() if kriged]


def map_titles(estimation: Estimation) -> dict[str, str]:
    """By the column of the kriged cells."""
    question, kriged = estimation.question, estimation.map
    unit = f" ({question.unit})" * bool(question.unit)
    titles = {
        "prediction": f"Predicted {_named(estimation)}",
        "sd": f"Standard deviation of the prediction{unit}",
        "probability_above": f"Chance of exceeding {question.in_unit(question.threshold or 0, digits=8)}",
    }
    return {name: title for name, title in titles.items() if kriged and name in kriged.cells}


def _named(estimation: Estimation) -> str:
    question = estimation.question
    return question.variable + f" ({question.unit})" * bool(question.unit)


def distribution_of(estimation: Estimation) -> Markup | None:
    steps = estimation.result.get("distribution", [])
    if len(steps) < 2:
        return None
    values, shares, lower, upper = np.array([[step["value"], step["estimate"], *step["interval"]] for step in steps]).T
    with drawing() as picture:
        axes = picture.axes
        band = f"{100 * estimation.question.confidence:g}% interval at each value"
        axes.fill_between(values, 100 * lower, 100 * upper, step="post", color=WATER, alpha=0.18, lw=0, label=band)
        axes.step(values, 100 * shares, where="post", color=WATER, label="estimate")
        if estimation.question.threshold is not None:
            axes.axvline(estimation.question.threshold, color=ACCENT, linewidth=1, label="limit")
        axes.set(xlabel=printable(_named(estimation)), ylabel="Share of the area at or under (%)", ylim=(0, 100.5))
        axes.grid(alpha=0.25)
        axes.legend(loc="lower right")
    return picture.svg


def _map(kriged: KrigedMap, column: str, label: str, colours: str) -> Markup:
    xy, side = kriged.cells[["x", "y"]].to_numpy(), kriged.side
    across, up = np.rint((xy - xy.min(axis=0)) / side).astype(int).T
    raster = np.full((up.max() + 1, across.max() + 1), np.nan)
    raster[up, across] = kriged.cells[column]
    west, south, east, north = bounds = [*(xy.min(axis=0) - side / 2), *(xy.max(axis=0) + side / 2)]
    with drawing(*map_size(bounds)) as picture:
        axes = picture.axes
        image = axes.imshow(
            raster, origin="lower", extent=(west, east, south, north), cmap=colours, interpolation="none"
        )
        if column == "probability_above":
            image.set_clim(0, 1)
        if "within_reach" in kriged.cells:
            stripes = ~kriged.cells["within_reach"].to_numpy() & ((across + up) % _STRIPE == 0)
            axes.plot(*xy[stripes].T, "s", ms=1.2, mew=0, color="0.6")
        outline(axes, kriged.shapes, bounds, colors=MUTED, linewidths=0.6)
        axes.plot(*kriged.samples.T, "o", ms=2.5, mew=0.4, mec="white", color=INK)
        finish_map(axes, bounds)
        axes.figure.colorbar(image, ax=axes, shrink=0.7, label=printable(label))
    return picture.svg
