"""`sondage explain` and `sondage rules`."""

import json
import re

import jsonschema
import pytest
import yaml
from helpers import CASES
from typer.testing import CliRunner

from sondage.shell.main import app

FIELD = str(CASES / "field-1997.yaml")


def sondage(*arguments, status=0):
    result = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.stdout


def test_explain_traces_a_fact_to_its_rule():
    tree = json.loads(sondage("explain", FIELD, "design.approach", "--json"))
    assert tree["rule"] == "regulation-is-design-based"
    assert tree["grounds"][0]["text"] == "aim.purpose is compliance, as given"
    assert "Given: " in sondage("explain", FIELD, "how", "predicted.sd")


def test_why_not_sets_the_figures_side_by_side():
    said = sondage("explain", FIELD, "why", "not", "simple-random")
    assert all(words in said for words in ("ruled out", "simple-random (set-aside)", "(chosen): 40 points"))


def test_what_if_gives_both_plans():
    both = json.loads(sondage("explain", FIELD, "what if laboratory.determinations=4", "--json"))
    old, new = (both[side]["predicted"]["measurement_sd"] for side in ("old", "new"))
    assert new == pytest.approx(old / 2)


def test_a_case_without_a_plan_is_explained_as_far_as_it_goes():
    assert "design-based" in sondage("explain", FIELD, "design.approach", "--set", "constraints.budget=1", status=3)


def test_check_gives_file_line_and_mend(tmp_path):
    (tmp_path / "mine.yaml").write_text("- id: a\n  if: {aim.quantiy: mean}\n  warn: W\n  because: B\n  source: S\n")
    said = sondage("rules", "check", "--rules", str(tmp_path), status=2)
    assert "mine.yaml:2: unknown fact 'aim.quantiy'. Did you mean 'aim.quantity'?" in said


def test_list_and_show():
    listed = json.loads(sondage("rules", "list", "aim.later_map", "--json"))
    assert "map-needs-single-samples" in [rule["id"] for rule in listed]
    assert "De Gruijter" in sondage("rules", "show", "figures-are-design-based")
    assert "field-composites" in json.loads(sondage("rules", "show", "design.compositing", "--json"))["set_by"]
    assert "small-map-is-a-field" in sondage("rules", "show", "largest_field")


@pytest.mark.parametrize(("kind", "folder"), [("case", CASES), ("rules", CASES.parent / "rules")])
def test_the_shipped_files_meet_their_schema(kind, folder):
    validator = jsonschema.Draft7Validator(json.loads(sondage("rules", "schema", kind)))
    for file in folder.glob("*.yaml"):
        validator.validate(yaml.safe_load(file.read_bytes()))
    assert not validator.is_valid({"no_such_key": 1})


def test_the_guides_replacements_work_as_written(tmp_path):
    guide = (CASES.parent / "docs/how-to/extending.md").read_text(encoding="utf-8")
    (tmp_path / "ours.yaml").write_text(re.search(r"```yaml\n(thresholds:.*?)```", guide, re.DOTALL)[1])
    case = "{seed: 1, frame.area: 30 ha, costs.price_list: ours, expect: {frame.kind: field, costs.currency: EUR}}"
    (tmp_path / "case.yaml").write_text(case)
    sondage("rules", "check", "--knowledge", str(tmp_path / "ours.yaml"))
    sondage("replay", str(tmp_path / "case.yaml"), "--knowledge", str(tmp_path / "ours.yaml"))
