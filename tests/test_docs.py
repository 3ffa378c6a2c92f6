"""The commands in the README and the tutorials run and print what those pages show, and the manual hangs together."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import run

ROOT = Path(__file__).resolve().parents[1]
README, DOCS = ROOT / "README.md", ROOT / "docs"
PAGES = [README, ROOT / "CONTRIBUTING.md", *sorted(DOCS.rglob("*.md"))]
EXTENDING = DOCS / "how-to/extending.md"
RUN = [README, DOCS / "start.md", *sorted(DOCS.glob("tutorials/*.md")), EXTENDING]


def name(page):
    return page.relative_to(ROOT).with_suffix("").as_posix()


def links(page):
    """The file and the heading of each link within the repository."""
    found = re.findall(r"\]\((?!http)([^)#]*)(?:#([^)]*))?\)", page.read_text(encoding="utf-8"))
    return [((page.parent / target).resolve() if target else page, anchor) for target, anchor in found]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)


@pytest.mark.parametrize("page", RUN, ids=name)
def test_the_commands_print_what_the_page_shows(page, tmp_path):
    script = "".join(block for block in blocks(page, "sh") if "pip install" not in block)  # .ci/run has those
    prelude = f'set -eo pipefail\nsondage() {{ "{sys.executable}" -m sondage "$@"; }}\n'
    result = subprocess.run(
        ["bash", "-c", prelude + script],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        env={**os.environ, "LINES": "60"},
        check=False,
    )
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr
    assert "not kept" not in result.stdout
    printed = " ".join(result.stdout.split())
    shown = [line for block in blocks(page, "text") for line in block.splitlines() if line.strip() != "..."]
    assert [line for line in shown if " ".join(line.split()) not in printed] == []


def test_the_commands_for_windows_are_those_for_other_systems():
    (windows,) = blocks(README, "powershell")
    translated = windows.replace("py -m venv .venv;", "python3 -m venv .venv; . .venv/bin/activate;")
    expected = "".join(block for block in blocks(README, "sh") if "pip install" in block)
    assert translated.replace(".venv\\Scripts\\", "").replace(";", " &&") == expected


def test_the_manual_shows_the_example_pack_as_it_is():
    pack = ROOT / "knowledge/packs/example"
    shown = dict.fromkeys((file for file in pack.rglob("*.yaml") if file.parent.name != "cases"), "")
    for block in blocks(EXTENDING, "yaml"):
        if match := re.match(r"# (\S+\.yaml)\n(.*)", block, re.S):
            shown[pack / match[1]] = shown.get(pack / match[1], "") + match[2]
    assert {file: text.split() for file, text in shown.items()} == {file: file.read_text().split() for file in shown}


def test_the_python_example_runs(tmp_path):
    run("example", "field", cwd=tmp_path)
    (code,) = blocks(DOCS / "reference/commands.md", "python")
    result = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert "compact-strata" in result.stdout, result.stderr


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    for file, anchor in links(page):
        assert file.exists(), file
        if anchor:
            text = re.sub(r"^```.*?^```", "", file.read_text(encoding="utf-8"), flags=re.S | re.M)
            headings = re.findall(r"^#+ (.*)", text, re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_readme_leads_to_every_page():
    assert set(PAGES) - {file for file, _ in links(README)} == {README}
