"""Running the product as a user does."""

import subprocess
import sys
from pathlib import Path

import yaml

from sondage.inference.case import case_from_mapping
from sondage.survey.case import Case
from sondage.survey.loading import load_rule_base

CASES = Path(__file__).resolve().parents[1] / "cases"


def case_of(text, folder=CASES):
    """A case from YAML text, with its paths relative to `folder`."""
    rule_base = load_rule_base()
    return Case(case_from_mapping({"seed": 1, **yaml.safe_load(text)}, rule_base.knowledge, folder), rule_base)


def run(*arguments, cwd, **options):
    """The `sondage` command in a process of its own."""
    command = [sys.executable, "-m", "sondage", *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=300, check=False, **options)
