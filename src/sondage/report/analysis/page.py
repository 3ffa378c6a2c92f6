"""The files of an analysis: its report, its facts, the verdict on each row, and the cells of its maps."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from markupsafe import Markup

from sondage.files.atomic import write_text
from sondage.files.geotiff import bands_of, write_geotiff
from sondage.files.json import to_json
from sondage.files.writers import write_csv
from sondage.progress import task
from sondage.report.analysis import figures
from sondage.report.analysis import wording as words
from sondage.report.case_inputs import inputs_of
from sondage.report.output_folder import rendered, store_report
from sondage.report.pages import render
from sondage.survey.analysis.findings import Screened
from sondage.survey.analysis.mapped import Maps
from sondage.survey.analysis.subarea import Subarea
from sondage.survey.analysis.task import Analysis

#: No name is one of a plan's, so that an analysis and a plan can share a folder.
_FILES = ("analysis.html", "analysis.json", "analysis-samples.csv", "analysis-map.csv", "analysis-map.tif")
Captioned = tuple[Markup, str]


def write_analysis(analysis: Analysis, folder: Path) -> list[str]:
    """Write all files or none, and give their names."""
    report, facts, samples, cells, raster = _FILES

    def write(scratch: Path) -> None:
        write_text(scratch / report, analysis_report(analysis))
        write_text(scratch / facts, to_json(analysis.facts))
        if analysis.get("work.screened"):
            write_csv(scratch / samples, _sample_table(analysis))
        if maps := analysis.get("work.maps"):
            write_csv(scratch / cells, table := _cell_table(analysis))
            bands = bands_of(table.assign(within_reach=maps.reached), analysis.get("analysis.unit", ""))
            write_geotiff(scratch / raster, maps.xy, maps.size, bands, analysis.get("work.rows").places.projection)

    with task("Writing the analysis"):
        files = rendered(write)
        inputs = inputs_of(analysis.case.answers, analysis.outcome.facts, analysis.case.rule_base.packs)
        store_report(files, _FILES, folder, "analysis", inputs)
    return [name for name in _FILES if name in files]


def analysis_report(analysis: Analysis) -> str:
    get = analysis.get
    frame, samples, maps = get("work.frame"), get("work.samples"), get("work.maps")
    logarithmic = get("prior.data.transform") == "log"
    label = get("analysis.column", "") + (f" ({get('analysis.unit')})" if get("analysis.unit") else "")
    scaled = f"logarithm of {get('analysis.column')}" if logarithmic else label
    histograms = {label: samples.raw, scaled: samples.values} if samples and np.ptp(samples.raw) else {}
    return render(
        "analysis.html",
        analysis=analysis,
        get=get,
        words=words,
        facts=analysis.facts,
        knowledge=analysis.case.rule_base.knowledge,
        overview=(samples or frame.whole.mapped)
        and figures.sample_map(frame, get("work.admission"), get("work.around"), logarithmic, label),
        histograms=[(figures.histogram(values, name), "") for name, values in histograms.items()],
        plots={subarea.name: _plots(analysis, subarea) for subarea in get("work.studied", [])},
        maps=_maps(analysis, maps, label, "log" if logarithmic else "linear") if maps else [],
        wide=maps and figures.is_wide(frame, maps),
        validation=maps and maps.validation and figures.validation_plot(maps.validation, scaled),
    )


def _plots(analysis: Analysis, subarea: Subarea) -> list[Captioned]:
    plots = [
        (
            figures.autocorrelogram_plot(one),
            f"Autocorrelogram {words.DIRECTIONS[direction]}. Larger dots have more pairs.",
        )
        for direction, one in subarea.autocorrelograms.items()
    ]
    if fitted := subarea.fitted:
        kind = "Relative" if fitted.power is not None else "Pooled" if fitted.pooled else "Sample"
        caption = f"{kind} variogram and the fitted models, the best in red. Larger dots have more pairs."
        plots.append((figures.variogram_plot(fitted, subarea.variogram), caption))
    if tables := analysis.get("analysis.directional", {}).get(subarea.name):
        plots.append((figures.directional_plot(tables), "By direction. The fit above takes all directions as alike."))
    return plots


def _maps(analysis: Analysis, maps: Maps, label: str, scale: str) -> list[Captioned]:
    layers: list[tuple[Any, str, str, str, str]] = [
        (maps.prediction, label, "viridis", scale, "The prediction. Dots are samples."),
        (
            maps.sd,
            "standard deviation",
            "Purples",
            "log" if len(set(maps.methods.values())) > 1 else "linear",
            "The standard deviation of its error.",
        ),
    ]
    if (limit := analysis.get("aim.threshold")) is not None:
        caption = f"The chance of exceeding {words.in_unit(analysis, limit)}."
        layers.append((maps.chances([limit])[:, 0], "probability", "OrRd", "probability", caption))
    if maps.class_limits:
        classes, chance = maps.classes()
        layers.append((classes, "class", "YlOrRd", "classes", "The likeliest pollution class."))
        caption = "The chance that the class is right. More samples help most where it is low."
        layers.append((chance, "probability", "Blues", "probability", caption))
    frame, samples = analysis.get("work.frame"), analysis.get("work.samples")
    return [(figures.cell_map(frame, maps, samples, *layer[:4]), layer[4]) for layer in layers]


def _sample_table(analysis: Analysis) -> pd.DataFrame:
    screened: Screened = analysis.get("work.screened")
    rows, admission, around = screened.rows, analysis.get("work.admission"), analysis.get("work.around")
    used = np.full(len(rows.ids), "no", dtype=object)
    used[admission.admitted if admission else []] = "yes"
    used[around.rows if around else []] = "variogram"
    placed = np.isfinite(screened.xy).all(axis=1)
    xy = np.full(screened.xy.shape, np.nan)
    xy[placed] = rows.places.projection.to_map(screened.xy[placed])
    notes = {one["row"]: one["reason"] for one in analysis.get("analysis.omitted")}
    for one in analysis.get("analysis.remarks"):
        notes[one["row"]] = f"{notes.get(one['row'], '')} {one['remark']}".strip()
    return pd.DataFrame(
        {
            "row": rows.table.rows,
            "id": rows.ids,
            "x": xy[:, 0].round(2),
            "y": xy[:, 1].round(2),
            "subarea": np.where(placed, np.array(screened.strata, dtype=object), np.array(None)),
            "value": rows.values,
            "used": used,
            "reason": [notes.get(row, "") for row in rows.table.rows],
        }
    )


def _cell_table(analysis: Analysis) -> pd.DataFrame:
    maps: Maps = analysis.get("work.maps")
    x, y = analysis.get("work.rows").places.projection.to_map(maps.xy).round(2).T
    columns = {"x": x, "y": y, "subarea": maps.subarea, "prediction": maps.prediction, "sd": maps.sd}
    columns |= {f"above_{limit:g}": maps.chances([limit])[:, 0].round(4) for limit in maps.limits}
    if maps.class_limits:
        classes, chance = maps.classes()
        columns |= {"class": pd.array(classes).astype("Int64"), "class_probability": chance.round(4)}
    methods = np.array([maps.methods[name] for name in maps.subarea])
    return pd.DataFrame(
        columns | {"method": np.where(maps.reached | (methods == "unsampled"), methods, "out-of-reach")}
    )
