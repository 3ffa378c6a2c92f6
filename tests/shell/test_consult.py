"""The real program, at a pseudo-terminal and on a pipe."""

import json
import os
import shutil
import signal
import subprocess
import sys

import pytest
import yaml
from helpers import CASES, run

PHOSPHATE = ["maps/field.geojson", "compliance", "P-Al", "30", "grass", "river-clay", "150", "37", "90", "30 s"]


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(CASES / "maps", tmp_path / "maps")
    return tmp_path


@pytest.fixture
def terminal(folder):
    if os.name == "nt":
        pytest.skip("needs a pseudo-terminal")
    import pexpect

    children = []

    def start():
        environment = {**os.environ, "TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
        arguments = ["-m", "sondage", "consult", "case.yaml"]
        child = pexpect.spawn(
            sys.executable, arguments, cwd=folder, env=environment, encoding="utf-8", timeout=120, dimensions=(50, 200)
        )
        children.append(child)
        return child

    yield start
    for child in children:
        child.close(force=True)


def press(child, keys, expected):
    child.expect_exact("\x1b[?2004h")  # the prompt has taken the keyboard
    child.send(keys)
    child.expect_exact(expected)


def status(child):
    child.read()
    child.close()
    return child.exitstatus


def saved(folder):
    return yaml.safe_load((folder / "case.yaml").read_text())


def test_why_back_interruption_and_resuming(terminal, folder):
    child = terminal()
    press(child, "maps/field.g\t", "eojson")
    child.send("\r")
    child.expect_exact("[aim.purpose]")
    press(child, "why\r", "starts from its aim")
    press(child, "mapping\r", "[aim.variable]")
    press(child, "back\r", "[aim.purpose]")
    press(child, "comp\t", "liance")
    child.send("\r")
    child.expect_exact("[aim.variable]")
    press(child, "\x03", "sondage consult case.yaml")
    assert status(child) == 130
    assert saved(folder)["aim"] == {"purpose": "compliance"}

    child = terminal()
    child.expect_exact("Resuming")
    press(child, "P-Al\r", "[aim.threshold]")
    press(child, "back\r", "[aim.variable]")
    press(child, "\x1b[A\x1b[A", "P-Al")
    child.send("\r")
    child.expect_exact("[aim.threshold]")
    child.kill(signal.SIGKILL)
    assert saved(folder)["aim"] == {"purpose": "compliance", "variable": "P-Al"}

    child = terminal()
    press(child, "30\r", "[frame.covariates]")
    for answer in ["", *PHOSPHATE[4:-1]]:
        press(child, f"{answer}\r", "Enter")
    press(child, "30 s\r", "[laboratory.cv]")
    press(child, "\r", "What next?")
    press(child, "why not systematic\r", "ruled out")
    press(child, "\x04", "Saved")
    assert status(child) == 0


def test_piped_answers_give_a_case_that_replays_to_the_same_plan(folder):
    (folder / "cases").mkdir()
    talk = run("consult", "cases/case.yaml", cwd=folder, input="\n".join([*PHOSPHATE, "write advice"]))
    assert talk.returncode == 0, talk.stderr
    assert saved(folder / "cases")["frame"]["file"] == "../maps/field.geojson"
    again = run("plan", "case.yaml", cwd=folder / "cases")
    assert again.returncode == 0, again.stderr
    first, second = folder / "advice", folder / "cases/case"
    assert json.loads((first / "plan.json").read_text()) == json.loads((second / "plan.json").read_text())
    assert (first / "points.csv").read_bytes() == (second / "points.csv").read_bytes()


def test_a_new_consultation_leaves_an_earlier_one_alone(folder):
    (folder / "survey.yaml").write_text("title: Mine\n")
    assert run("consult", cwd=folder, input="none\n").returncode == 0
    assert (folder / "survey.yaml").read_text() == "title: Mine\n"
    assert "file: unknown" in (folder / "survey-2.yaml").read_text()


def test_input_that_ends_on_an_unmended_fault_fails(folder):
    (folder / "case.yaml").write_text((CASES / "field-1997.yaml").read_text() + "frame.file: unknown\n")
    assert run("consult", "case.yaml", "--set", "constraints.budget=1", cwd=folder, input="").returncode == 3


def test_answers_from_powershell_are_read_as_they_come(folder):
    command = [sys.executable, "-m", "sondage", "consult", "case.yaml"]
    with subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        for answer in ("\ufeffmaps/field.geojson", "compliance", "Ca²"):
            process.stdin.write(f"{answer}\r\n".encode("utf-16-le"))
            process.stdin.flush()
            assert any(line.startswith(b"> ") for line in process.stdout)
        process.communicate()
    assert "Ca²" in (folder / "case.yaml").read_text(encoding="utf-8")
