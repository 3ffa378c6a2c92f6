"""Running the product as a user does."""

import subprocess
import sys
import textwrap
from pathlib import Path

import yaml

from sondage.inference.case import case_from_mapping
from sondage.survey.case import Case
from sondage.survey.loading import load_rule_base

CASES = Path(__file__).resolve().parents[1] / "cases"


def case_of(text, folder=CASES, packs=()):
    """A case from YAML text, with its paths relative to `folder`."""
    rule_base = load_rule_base(packs=packs)
    return Case(case_from_mapping({"seed": 1, **yaml.safe_load(text)}, rule_base.knowledge, folder), rule_base)


def run(*arguments, cwd, **options):
    """The `sondage` command in a process of its own."""
    command = [sys.executable, "-m", "sondage", *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=300, check=False, **options)


def contents(folder="."):
    """Each file in and below a folder, by its name there."""
    files = (file for file in Path(folder).rglob("*") if file.is_file())
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def house(folder, rules="", knowledge="", version="1"):
    """Writes a pack, with one rule for each line `id: entries`. It gets a source, and a reason if it has none."""
    lines = []
    for line in textwrap.dedent(rules).strip().splitlines():
        name, _, entries = line.partition(": ")
        entries += "" if "because:" in entries else f", because: For {name}."
        lines.append(f"- {{id: {name}, {entries}, source: Our protocol}}\n")
    files = {
        "pack.yaml": f"{{name: {folder.name}, version: '{version}', source: Our protocol}}",
        "rules/rules.yaml": "".join(lines) or "[]",
    }
    if knowledge or (folder / "knowledge").exists():  # with knowledge of its own, a pack takes longer to load
        files["knowledge/knowledge.yaml"] = textwrap.dedent(knowledge) or "{}"
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder
