"""The plan folder."""

from __future__ import annotations

import json
from pathlib import Path

from sondage.errors import InputError
from sondage.files.atomic import staged_folder, write_text
from sondage.files.json import to_json
from sondage.progress import task
from sondage.report import wording
from sondage.survey.planning import Plan

_FILES = ("report.html", "plan.json", "points.csv", "plan.gpkg", "points.gpx", "points.kml")


def write_plan(plan: Plan, folder: Path, force: bool = False) -> list[str]:
    """Write all files or none, and give their names. Another plan in the folder is only replaced by force."""
    from sondage.report.plan_report import plan_report

    text = to_json(plan.facts)
    if not force:
        _guard(folder, text)
    with task("Writing the plan"), staged_folder(folder) as staging:
        write_text(staging / "plan.json", text)
        write_text(staging / "report.html", plan_report(plan))
        if plan.sample is not None:
            _write_points(plan, staging)
        written = [name for name in _FILES if (staging / name).exists()]
    for name in set(_FILES) - set(written):  # an earlier plan's points must not pass for this one's
        (folder / name).unlink(missing_ok=True)
    return written


def _guard(folder: Path, text: str) -> None:
    if not any((folder / name).exists() for name in _FILES):
        return
    try:
        same = json.loads((folder / "plan.json").read_bytes()) == json.loads(text)
    except (OSError, ValueError):
        same = False
    if not same:
        raise InputError(
            "the folder holds another plan", "Name another folder with --out, or replace it with --force.", folder
        )


def _write_points(plan: Plan, folder: Path) -> None:
    import pandas as pd
    import shapely

    from sondage.files.writers import write_csv, write_geopackage, write_gpx, write_kml

    points, sample, projection = plan.points, plan.sample, plan.frame.projection
    assert points is not None and sample is not None and projection is not None
    write_csv(folder / "points.csv", points)
    names, shapes = zip(*sample.strata, strict=True)
    layers = {
        "points": (shapely.points(points[["x", "y"]].to_numpy()), points),
        "strata": ([projection.geometry_to_map(shape) for shape in shapes], pd.DataFrame({"stratum": names})),
    }
    write_geopackage(folder / "plan.gpkg", layers, projection.map_crs)
    if projection.has_earth:
        waypoints = points.assign(
            description=[
                f"{role}, stratum {stratum}" for role, stratum in zip(points["role"], points["stratum"], strict=True)
            ]
        )
        outlines = [(name, projection.geometry_to_lonlat(shape)) for name, shape in sample.strata]
        write_gpx(folder / "points.gpx", wording.title(plan), waypoints, None)
        write_kml(folder / "points.kml", wording.title(plan), waypoints, outlines)
