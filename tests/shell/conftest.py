import sys
from types import SimpleNamespace

import pytest

from sondage.shell.main import main


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs `sondage` in an empty folder, within this process to save its start-up. `text` is all it said, unwrapped."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["sondage", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stop.value.code or 0, out=out, text=" ".join(f"{out} {err}".split()))

    return run
