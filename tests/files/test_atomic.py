import os

import pytest

from sondage.errors import InputError
from sondage.files.atomic import replacing, staged_folder, write_text


def contents(folder):
    return {str(file.relative_to(folder)): file.is_file() and file.read_text() for file in folder.rglob("*")}


@pytest.fixture
def plan(tmp_path):
    for name in ("a.csv", "b.csv", "old.gpx", "notes.txt"):
        write_text(tmp_path / "plan" / name, "old")
    return tmp_path / "plan"


def test_an_interrupted_write_leaves_the_old_file(plan):
    before = contents(plan)
    with pytest.raises(KeyboardInterrupt), replacing(plan / "a.csv") as temporary:
        temporary.write_text("half")
        raise KeyboardInterrupt
    assert contents(plan) == before


def test_a_staged_folder_keeps_the_users_own_files(plan):
    with staged_folder(plan, obsolete=["old.gpx", "absent.kml"]) as stage:
        write_text(stage / "a.csv", "new")
        write_text(stage / "c.csv", "new")
    assert contents(plan) == {"a.csv": "new", "b.csv": "old", "c.csv": "new", "notes.txt": "old"}


@pytest.mark.parametrize("failing_move", range(6))
def test_a_failure_at_any_move_leaves_the_old_folder_whole(plan, monkeypatch, failing_move):
    before, moves, replace = contents(plan), iter(range(99)), os.replace

    def locked_once(source, target):
        if next(moves) == failing_move:
            raise PermissionError(13, "Permission denied")
        replace(source, target)

    monkeypatch.setattr(os, "replace", locked_once)
    with pytest.raises(InputError, match="no other program has it open"), staged_folder(plan, ["old.gpx"]) as stage:
        for name in ("a.csv", "b.csv", "c.csv"):
            (stage / name).write_text("new")
    assert contents(plan) == before


def test_a_new_folder_appears_only_on_success(tmp_path):
    with pytest.raises(ZeroDivisionError), staged_folder(tmp_path / "plan") as stage:
        (stage / "a.csv").write_text(str(1 / 0))
    assert contents(tmp_path) == {}


def test_files_and_folders_do_not_replace_each_other(plan):
    with pytest.raises(InputError, match="is a folder"):
        write_text(plan, "text")
    with pytest.raises(InputError, match="is a file"), staged_folder(plan / "a.csv"):
        pass
