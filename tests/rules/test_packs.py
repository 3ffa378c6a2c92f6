"""How packs come to apply, and how a plan keeps them."""

import json
import shutil

import pandas as pd
import pytest
from helpers import CASES, house, run

import sondage
from sondage.errors import InputError

CASE = f"seed: 1\nframe.file: {CASES}/maps/field.geojson\naim: {{purpose: compliance, variable: lead, threshold: 85}}\n"
STRICT = "strict: for: sample, if: {sample.value: {above: %d}}, then: {verdict.outcome: fail}"


def points(count):
    return f"n{count}: then: {{design.points: {count}, design.composites: 4}}"


@pytest.fixture
def office(tmp_path):
    """A case two folders below a `sondage.yaml`."""
    house(tmp_path / "house", f"{points(12)}\n{STRICT % 60}")
    (tmp_path / "sondage.yaml").write_text("packs: [./house]")
    (tmp_path / "jobs/a").mkdir(parents=True)
    (tmp_path / "jobs/a/case.yaml").write_text(CASE)
    return tmp_path / "jobs/a/case.yaml"


@pytest.fixture
def sheet(office, tmp_path, command):
    """The filled-in results of its plan, whose mean is far under the limit."""
    assert command("plan", office, "--out", "jobs/a/plan").status == 0
    path = tmp_path / "jobs/a/plan/results.csv"
    pd.read_csv(path).assign(value=[40, 42, 44, 61]).to_csv(path, index=False)
    return path


def test_the_nearest_naming_wins(office, tmp_path):
    def planned(**options):
        return sondage.plan(sondage.load_case(office, **options))["design.points"]

    assert planned() == 12
    house(tmp_path / "jobs/team", points(16))
    (tmp_path / "jobs/sondage.yaml").write_text("packs: team")
    assert planned() == 16
    house(tmp_path / "client", points(20))
    office.write_text(CASE + "packs: [../../client]")
    assert planned() == 20
    assert planned(packs=[house(tmp_path / "trial", points(24))]) == 24
    assert planned(packs=[tmp_path / "trial"], rules=[house(tmp_path / "loose", points(28)) / "rules"]) == 28
    assert planned(changes=["design.points=32"]) == 32


def test_a_shipped_pack_applies_only_when_named(tmp_path):
    (tmp_path / "case.yaml").write_text(CASE)
    assert sondage.plan(sondage.load_case(tmp_path / "case.yaml"))["packs"] == []
    (tmp_path / "case.yaml").write_text(CASE + "packs: [example]")
    assert sondage.plan(sondage.load_case(tmp_path / "case.yaml"))["packs.name"] == ["example"]


def test_they_are_listed_with_where_they_come_from(office, command):
    told = command("rules", "packs", office).text
    assert all(word in told for word in ("house", "sondage.yaml", "example"))


@pytest.mark.parametrize(
    ("file", "text", "cause"),
    [
        ("sondage.yaml", "packs: [./huose]", "Did you mean 'house'"),
        ("sondage.yaml", "pack: [./house]", "Did you mean 'packs'"),
        ("sondage.yaml", "packs: [./jobs]", "has no pack.yaml"),
        ("sondage.yaml", "packs: ['https://example.org/pack']", "not a local file"),
        ("house/pack.yaml", "{name: house, source: Us}", "no 'version'"),
        ("house/pack.yaml", "{name: house, version: 1, source: Us, format: 2}", "format"),
        ("house/more.yaml", "- {id: r, warn: x}", "outside the pack's folder 'rules'"),
        ("house/rules/more.yaml.txt", "- {id: r, warn: x}", "would not be read"),
        ("house/knowlege/more.yaml", "thresholds: {}", "outside the pack's folder 'knowledge'"),
    ],
)
def test_a_pack_that_would_not_apply_is_refused(office, tmp_path, file, text, cause):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).write_text(text)
    with pytest.raises(InputError, match=cause) as caught:
        sondage.load_case(office)
    assert caught.value.file.samefile(tmp_path / file)


def test_two_packs_of_one_name_are_refused(office, tmp_path):
    with pytest.raises(InputError, match="two different packs are called 'house'"):
        sondage.load_case(office, packs=[house(tmp_path / "other/house", points(8))])


def test_results_are_judged_by_the_rules_that_the_plan_kept(sheet, tmp_path, tmp_path_factory):
    assert json.loads((sheet.parent / "plan.json").read_text())["packs"][0].items() >= {
        ("name", "house"),
        ("version", "1"),
    }
    house(tmp_path / "house", STRICT % 70, version="2")
    result = sondage.estimate(sheet, "value")
    assert (result.verdict.rule, any("has changed since" in text for text in result.warnings)) == ("strict", True)
    archive = shutil.copytree(sheet.parent, tmp_path_factory.mktemp("archive") / "plan")
    for file in archive.rglob("*.yaml"):
        file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    assert sondage.estimate(archive / "results.csv", "value").verdict.rule == "strict"
    anew = sondage.estimate(sheet, "value", packs=[tmp_path / "house"])
    assert anew.verdict.passed
    assert any("differs from the version 1" in text for text in anew.warnings)


@pytest.mark.parametrize(
    ("harm", "cause"),
    [(lambda folder: house(folder, STRICT % 70), "were changed"), (shutil.rmtree, "are missing")],
)
def test_without_those_there_is_no_verdict(sheet, harm, cause):
    harm(sheet.parent / "kept-rules/house")
    with pytest.raises(InputError, match=cause):
        sondage.estimate(sheet, "value")


def test_loose_rules_are_kept_too(tmp_path, command):
    (tmp_path / "case.yaml").write_text(CASE)
    command(
        "plan", "case.yaml", "--out", "plan", "--rules", house(tmp_path / "h", f"{points(12)}\n{STRICT % 60}") / "rules"
    )
    shutil.rmtree(tmp_path / "h")
    table = pd.read_csv("plan/results.csv").assign(value=[40, 42, 44, 61])
    assert sondage.estimate(table, "value", "plan").verdict.rule == "strict"


def test_estimate_takes_rules_of_its_own(sheet, tmp_path, command):
    rules = house(tmp_path / "extra", "mild: priority: 1, if: {estimate.shown: met}, then: {verdict.outcome: pass}")
    told = command("estimate", sheet, "--value", "value", "--rules", rules / "rules", "--json")
    assert json.loads(told.out)["verdict"]["rule"] == "mild"


def test_replay_goes_on_to_the_verdict(sheet, office, command):
    office.write_text(CASE + "results.file: plan/results.csv\nexpect: {verdict.outcome: fail, estimate.value: 46.75}")
    assert command("replay", office).status == 0
    office.write_text(CASE + "results.file: plan/results.csv\nexpect: {verdict.outcome: pass}")
    assert command("replay", office).status == 1


def test_a_consultation_saves_the_pack_that_it_was_given(tmp_path):
    house(tmp_path / "house", points(12))
    (tmp_path / "case.yaml").write_text(CASE)
    run("consult", "case.yaml", "--pack", "house", cwd=tmp_path, input="\n" * 40)
    assert sondage.plan(sondage.load_case(tmp_path / "case.yaml"))["design.points"] == 12


def test_each_parcel_is_planned_by_the_pack(tmp_path):
    house(
        tmp_path / "house",
        "r: then: {design.points: {formula: 4 + ceil(site.area / ha)}, design.compositing: none}, instruct: Wash.",
    )
    case = f"{{seed: 1, packs: house, frame.file: {CASES}/maps/parcels.geojson, aim.purpose: reconnaissance}}"
    (tmp_path / "case.yaml").write_text(case)
    assert run("plan", "case.yaml", "--each", "feature", "--out", "out", cwd=tmp_path).returncode == 0
    rows = pd.read_csv(tmp_path / "out/parcels.csv")
    assert list(rows["design.points"]) == list(4 - (-rows["site.area"] // 10_000))
    assert set(rows["instructions"]) == {"Wash."}
