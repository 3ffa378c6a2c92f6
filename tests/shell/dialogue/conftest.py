import shutil

import pytest
from helpers import CASES

from sondage.shell.dialogue.dossier import Dossier
from sondage.survey.loading import load_rule_base


@pytest.fixture
def dossier(tmp_path, monkeypatch):
    """Starts a consultation in a folder with the shipped maps, from the text of a case file if there is one."""
    shutil.copytree(CASES / "maps", tmp_path / "maps")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "120")

    def start(text=None):
        if text is not None:
            (tmp_path / "case.yaml").write_text(text)
        return Dossier(tmp_path / "case.yaml", load_rule_base())

    return start
