"""A plan folder that has been written is never replaced."""

import io
import zipfile

import pytest
from helpers import contents

from sondage.consultation.plan_store import Outdated, edited_files, field_pack, folder_of, store, stored_plans
from sondage.survey.estimation.stored import open_plan
from sondage.survey.loading import load_case
from sondage.survey.planning.plan import make_plan


def planned(case, points=4, east=100):
    (case.parent / "corners.csv").write_text(f"x,y\n0,0\n{east},0\n{east},80\n0,80\n")
    case.write_text(f"""
        format: 1
        seed: 1
        frame: {{file: corners.csv, crs: local}}
        aim: {{purpose: reconnaissance, quantity: mean, variable: zinc}}
        design: {{type: simple-random, points: {points}}}""")
    return make_plan(load_case(case))


def test_each_plan_keeps_its_own_folder(tmp_path):
    first = planned(case := tmp_path / "yard.yaml")
    assert store(first, case) == tmp_path / "yard"
    with (tmp_path / "yard/results.csv").open("a") as sheet:
        sheet.write("P01,12\n")
    before = contents(tmp_path / "yard")
    second = planned(case, points=5)
    assert folder_of(second, case) is None
    assert store(second, case) == tmp_path / "yard-plan-2"
    assert store(planned(case), case) == tmp_path / "yard"
    assert contents(tmp_path / "yard") == before
    assert [one.folder.name for one in stored_plans(case)] == ["yard-plan-2", "yard"]
    assert (edited_files(tmp_path / "yard"), edited_files(tmp_path / "yard-plan-2")) == (["results.csv"], [])
    zipfile.ZipFile(io.BytesIO(field_pack(tmp_path / "yard-plan-2"))).extractall(tmp_path / "unpacked")
    assert open_plan(tmp_path / "unpacked/yard-plan-2").points["x"].tolist() == second.points["x"].tolist()


def test_a_plan_whose_map_has_changed_is_not_written(tmp_path):
    shown = planned(case := tmp_path / "yard.yaml")
    planned(case, east=120)
    with pytest.raises(Outdated):
        store(shown, case)
    assert not (tmp_path / "yard").exists()
