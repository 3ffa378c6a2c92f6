"""While the browser has a folder open, nothing outside it is read or written, however it is named."""

import shutil

import pytest
from helpers import CASES

import sondage
from sondage.consultation.dossier import Dossier
from sondage.consultation.shelf import files_in
from sondage.errors import InputError
from sondage.files.atomic import write_text
from sondage.files.inputs import confined
from sondage.files.layers.sources import files_of
from sondage.report.plan_folder import write_plan
from sondage.resources import shipped
from sondage.survey.loading import load_case, load_rule_base

PACK = "name: house\nversion: 1\nsource: us\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Beside it lie a map and a pack."""
    for name in ("open", "scratch", "house/rules"):
        (tmp_path / name).mkdir(parents=True)
    for place in (tmp_path, tmp_path / "open"):
        shutil.copy(CASES / "maps" / "field.geojson", place)
    (tmp_path / "house" / "pack.yaml").write_text(PACK)
    monkeypatch.chdir(tmp_path / "open")
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "scratch"))
    with confined([tmp_path / "open", tmp_path / "scratch"], [shipped("rules"), shipped("knowledge")]):
        yield tmp_path / "open"


def refused():
    return pytest.raises(InputError, match="outside the folder")


@pytest.mark.parametrize(
    "entry",
    [
        "frame: {file: ../field.geojson}",
        "frame: {file: ../absent.geojson}",
        "frame: {file: ~/field.geojson}",
        "frame: {file: link.geojson}",
        "frame: {file: way/field.geojson}",
        "frame: {file: field.geojson, exclude: [{file: ../field.geojson}]}",
        "packs: [../house]",
        "packs: [way/house]",
    ],
)
def test_case_names_nothing_outside(folder, entry):
    (folder / "link.geojson").symlink_to(folder.parent / "field.geojson")
    (folder / "way").symlink_to(folder.parent)
    (folder / "case.yaml").write_text(entry)
    with refused():
        load_case(folder / "case.yaml")
    assert [file.name for file in files_in(folder)] == ["case.yaml", "field.geojson"]


def test_typed_path_is_refused_without_a_hint_of_what_is_there(folder):
    with refused() as refusal:
        Dossier(folder / "case.yaml", load_rule_base()).answer("frame.file", "../feild.geojson")
    assert "field" not in str(refusal.value)


def test_settings_above_are_refused_since_passing_them_over_would_give_another_plan(folder):
    (folder.parent / "sondage.yaml").write_text("packs: [house]")
    (folder / "case.yaml").write_text("title: a")
    with pytest.raises(InputError, match="sondage.yaml.*start `sondage serve` in the folder that holds it"):
        load_case(folder / "case.yaml")


def test_links_within_a_pack_or_beside_a_map_lead_nowhere(folder):
    shutil.copytree(folder.parent / "house", folder / "house")
    (folder / "house" / "rules" / "a.yaml").symlink_to(folder.parent / "house" / "pack.yaml")
    with refused():
        load_rule_base(packs=[folder / "house"])
    (folder / "a.shp").write_text("shapes")
    (folder / "a.dbf").symlink_to(folder.parent / "field.geojson")
    with refused():
        files_of(folder / "a.shp")


def test_nothing_is_written_outside(folder):
    (folder / "way").symlink_to(folder.parent)
    (folder / "case.yaml").write_text("packs: [tec-pec]\nframe: {kind: field, area: 2 ha}\nprior: {cv: 30%}")
    plan, before = sondage.plan(load_case(folder / "case.yaml")), sorted(folder.parent.iterdir())
    with refused():
        write_plan(plan, folder / "way" / "plan")
    for file in (folder / "way" / "a.txt", shipped("rules") / "a.txt"):
        with refused():
            write_text(file, "")
    assert sorted(folder.parent.iterdir()) == before
