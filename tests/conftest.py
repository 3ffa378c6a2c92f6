import gc
import os
import shutil
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

# The suite runs a process on each core, so threads inside them only get in each other's way.
for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(name, "1")

gc.set_threshold(50_000)  # as the command does

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_collection_finish():
    """The libraries and the tests themselves stay, so no later collection of garbage need look at them."""
    gc.freeze()


@pytest.fixture(scope="session")
def shared():
    """The folder beside the checkout with other people's maps, measurements and reference results."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("needs ../shared, which holds third-party data and is not part of the project")
    return folder


@pytest.fixture
def dossier(tmp_path, monkeypatch):
    """Starts a consultation in a folder with the shipped maps, from the text of a case file if there is one."""
    from helpers import CASES

    from sondage.consultation.dossier import Dossier
    from sondage.survey.loading import load_rule_base

    shutil.copytree(CASES / "maps", tmp_path / "maps")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "120")

    def start(text=None):
        if text is not None:
            (tmp_path / "case.yaml").write_text(text)
        return Dossier(tmp_path / "case.yaml", load_rule_base())

    return start


@pytest.fixture
def ruled(tmp_path):
    """A case with the maps of the shipped ones, under a pack with these rules and this knowledge."""
    from helpers import case_of, house

    return lambda case, rules="", knowledge="": case_of(case, packs=[house(tmp_path / "house", rules, knowledge)])


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs `sondage` in an empty folder, within this process to save its start-up. `text` is all it said, unwrapped."""
    from sondage.shell.main import main

    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["sondage", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stop.value.code or 0, out=out, text=" ".join(f"{out} {err}".split()))

    return run
