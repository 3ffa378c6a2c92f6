import json
import shutil

import pandas as pd
import pytest
from surveys import planned, sheet

import sondage
from sondage import InputError
from sondage.report.plan_folder import write_plan

SOILS = "{frame.file: maps/region.geojson, frame.strata_by: soil}"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plan")
    write_plan(planned("stratified-random", "none", SOILS), folder)
    return folder


@pytest.fixture
def folder(original, tmp_path):
    return shutil.copytree(original, tmp_path / "plan")


def estimate(plan):
    return sondage.estimate(sheet(planned("stratified-random", "none", SOILS)), "value", plan)


def test_a_folder_gives_what_the_plan_itself_gives(folder):
    assert estimate(folder) == estimate(planned("stratified-random", "none", SOILS))


def test_points_that_a_spreadsheet_sorted_and_saved_still_serve(folder):
    expected = estimate(folder).mean
    (folder / "plan.gpkg").unlink()
    points = pd.read_csv(folder / "points.csv").sort_values("x").round(2)
    points.to_csv(folder / "points.csv", sep=";", decimal=",", index=False, encoding="utf-8-sig")
    assert (estimate(folder).mean.estimate, estimate(folder).mean.se) == pytest.approx((expected.estimate, expected.se))
    points[points["id"] != "P01"].to_csv(folder / "points.csv", index=False)
    with pytest.raises(InputError, match="not those of the plan"):
        estimate(folder)


def test_a_newer_damaged_or_absent_plan_is_refused(folder):
    path = folder / "plan.json"
    for text, message in ((json.dumps({"format": 2}), "newer Sondage"), ("{", "damaged"), ("[1]", "damaged")):
        path.write_text(text)
        with pytest.raises(InputError, match=message):
            estimate(folder)
    path.unlink()
    with pytest.raises(InputError, match="no folder with a plan.json"):
        estimate(folder)
