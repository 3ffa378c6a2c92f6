"""The files of `sondage estimate`: the report, the figures as JSON, a kriged map, and for several a workbook."""

from __future__ import annotations

import glob
import json
from pathlib import Path
from typing import Any

import pandas as pd

from sondage.files.atomic import write_text
from sondage.files.geotiff import bands_of, write_geotiff
from sondage.files.json import to_json
from sondage.files.text import safe_name
from sondage.files.writers import write_csv, write_xlsx
from sondage.report.case_inputs import inputs_of
from sondage.report.estimate import wording as estimate_wording
from sondage.report.estimate.figures import distribution_of, maps_of
from sondage.report.estimate.overview import overview_report, sheets
from sondage.report.output_folder import folder_names, rendered, store_report, stored_json
from sondage.report.pages import render
from sondage.survey.estimation.estimate import Estimation
from sondage.survey.estimation.kriged import KrigedMap
from sondage.survey.estimation.overall import Overview


def write_estimate(found: Estimation | Overview, folder: Path) -> list[str]:
    """Write all files or none, and give their names. A column or layer that was chosen has files of its own."""
    first = found if isinstance(found, Estimation) else found.estimations[0]
    column = "value" if isinstance(found, Overview) and found.outcomes else first.result["column"]
    stem = "estimate" if column == "value" else f"estimate-{safe_name(column)}"
    if "layers" not in found.result and (layer := first.outcome.facts.get("results.layer")):
        stem += f"-{safe_name(layer)}"
    report, figures, cells, workbook = names = [stem + end for end in (".html", ".json", "-map.csv", ".xlsx")]
    rasters = _rasters(found, stem)
    names += [*rasters, *(file.name for file in folder.glob(f"{glob.escape(stem)}-map*.tif"))]

    def write(scratch: Path) -> None:
        write_text(scratch / figures, to_json(found.result))
        if isinstance(found, Estimation):
            write_text(scratch / report, estimate_report(found))
            maps = [_cells(found.map)] if found.map else []
        else:
            write_text(scratch / report, overview_report(found))
            write_xlsx(scratch / workbook, sheets(found))
            maps = [
                _cells(kriged).assign(substance=entry.variable, layer=entry.layer)
                for entry in found.entries
                if entry.estimation and (kriged := entry.estimation.map)
            ]
        if maps:
            write_csv(scratch / cells, pd.concat(maps))
        for name, (kriged, unit) in rasters.items():
            xy = kriged.cells[["x", "y"]].to_numpy()
            write_geotiff(scratch / name, xy, kriged.side, bands_of(kriged.cells, unit), kriged.projection)

    files = rendered(write)
    old, new = stored_json(folder / figures), json.loads(files[figures])
    other = isinstance(old, dict) and _is_of_other_results(old, new)
    if workbook not in files and not (isinstance(old, dict) and old.keys() & {"variables", "layers"}):
        names.remove(workbook)
    store_report(files, names, folder, "estimate", inputs_of(first.outcome.case, first.outcome.facts), other)
    return list(files)


def _rasters(found: Estimation | Overview, stem: str) -> dict[str, tuple[KrigedMap, str]]:
    """A file for each substance and layer that has a map, with its unit."""
    if isinstance(found, Estimation):
        each = {f"{stem}-map": found}
    else:
        named = {"-".join(filter(None, (one.variable, one.layer))): one.estimation for one in found.entries}
        each = {f"{stem}-map-{safe}": own for name, safe in folder_names(list(named)).items() if (own := named[name])}
    return {
        f"{name}.tif": (one.map, estimate_wording.unit(one, "mean"))
        for name, one in each.items()
        if one.map and len(one.map.cells)
    }


def _is_of_other_results(old: Any, new: Any) -> bool:
    for key in ("layers", "variables"):
        if (
            not isinstance(old, dict)
            or not isinstance(parts := old.get(key, {}), dict)
            or parts.keys() != new.get(key, {}).keys()
        ):
            return True
        if any(_is_of_other_results(parts[name], new[key][name]) for name in parts):
            return True
    return any(key in old and _bare(old[key]) != _bare(new.get(key)) for key in ("title", "column", "readings"))


def _bare(entry: Any) -> Any:
    """To name the unit of the same numbers makes them no other results."""
    if isinstance(entry, list):
        return [one | {"unit": None} if isinstance(one, dict) else one for one in entry]
    return entry


def _cells(kriged: KrigedMap) -> pd.DataFrame:
    x, y = kriged.projection.to_map(kriged.cells[["x", "y"]].to_numpy()).round(3).T
    return kriged.cells.assign(x=x, y=y)


def estimate_report(estimation: Estimation) -> str:
    plan, kriged = estimation.plan, estimation.map
    estimators: dict[str, tuple[Any, list[str]]] = {}
    regressed = estimation.result.get("regression", {}).get("used")
    plain = plan is not None and plan.get("design.estimator") == "regression" and not regressed
    for name, stratum in plan.strata.items() if plan and not kriged else ():
        estimator = stratum["estimator"] | ({"text": estimate_wording.UNCORRECTED} if plain else {})
        estimators.setdefault(estimator["text"], (estimator, []))[1].append(name)
    samples = estimation.fieldwork.samples
    return render(
        "estimate.html",
        estimation=estimation,
        result=estimation.result,
        words=estimate_wording,
        estimators=estimators,
        knowledge=estimation.outcome.case.knowledge,
        recounted=not samples["value"].equals(samples["reported"]),
        maps=maps_of(estimation),
        distribution=distribution_of(estimation),
        samples=samples.astype(object).where(samples.notna(), None).to_dict("records"),
    )
