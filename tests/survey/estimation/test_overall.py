"""Several substances and layers in one estimate."""

import json

import numpy as np
import openpyxl
import pandas as pd
import pytest
from helpers import CASES, house
from scipy import stats
from typer.testing import CliRunner

import sondage
from sondage.errors import InputError
from sondage.report.estimate.page import write_estimate
from sondage.resources import shipped
from sondage.shell.main import app
from sondage.survey.estimating import estimation_of
from sondage.survey.several import SHARED

IDS = [f"P0{number}" for number in range(1, 7)]
ZINC, LEAD = np.array([50.0, 60, 55, 65, 45, 58]), np.array([20.0, 22, 19, 25, 21, 23])
CASE = """seed: 1
frame: {kind: region, area: 6 ha}
prior: {cv: 30%}
design: {type: simple-random, points: 6, compositing: none}
aim: {purpose: compliance, unit: mg/kg, test: student, AIM}
"""
LIMITS = ["variables.zinc.aim.threshold=100", "variables.Pb.aim.threshold=30"]


def planned(folder, layers=None, **limits):
    """The folder of a plan for these substances, put together from that of each."""
    plans = {}
    for name, limit in limits.items():
        (folder / "case.yaml").write_text(CASE.replace("AIM", f"variable: {name}, threshold: {limit}"))
        facts = json.loads(json.dumps(sondage.plan(sondage.load_case(folder / "case.yaml")).facts))
        facts["aim"] |= {"layers": layers} if layers else {}
        plans[name] = facts
    own = {name: {key: one for key, one in facts.items() if key not in SHARED} for name, facts in plans.items()}
    (folder / "plan.json").write_text(json.dumps(facts | ({"variables": own} if len(own) > 1 else {})))
    return folder


def table(**columns):
    return pd.DataFrame({"sample": IDS, **columns})


def layered(**layers):
    return pd.concat(
        [own.assign(layer=name) for name, own in zip(("0-20 cm", "20-60 cm"), layers.values(), strict=False)]
    )


def test_each_substance_in_each_layer_is_what_it_is_alone(tmp_path):
    plan = planned(tmp_path, ["0-20 cm", "0.2-0.6 m"], zinc=100, lead=30)
    results = layered(top=table(Zn=ZINC, lead=2 * LEAD), below=table(Zn=ZINC / 2, lead=LEAD))
    found = sondage.estimate(results, plan=plan)
    zinc = found.layers["0-20 cm"].variables.zinc
    assert zinc.verdict.bound == pytest.approx(ZINC.mean() + stats.t.isf(0.05, 5) * stats.sem(ZINC))
    alone = sondage.estimate(results, "zinc", plan, layer="0-20")
    assert alone.pop("rest_of_plan") == ["lead", "the layer 20-60 cm"]
    assert alone.verdict.pop("text").startswith(zinc.verdict.pop("text"))
    assert zinc.keys() == alone.keys() and (zinc.mean, zinc.verdict) == (alone.mean, alone.verdict)
    assert sum("only" in text for text in alone.warnings) == 2
    assert (found.verdict.outcome, found.verdict.decided_by) == ("fail", ["0-20 cm"])
    assert found.layers["0-20 cm"].verdict.decided_by == ["lead"] and found.layers["20-60 cm"].verdict.passed


@pytest.mark.parametrize("lead", [None, [None] * 6, [">9", 1, 2, 3, 4, 5]])
def test_a_planned_substance_without_an_estimate_stops_the_pass_and_no_other(tmp_path, lead):
    results = table(zinc=ZINC, **({"lead": lead} if lead else {}))
    found = sondage.estimate(results, plan=planned(tmp_path, zinc=100, lead=30))
    assert found.variables.zinc.verdict.passed and found.variables.lead.error
    assert found.verdict.outcome == "undecided" and "no estimate of: lead" in found.verdict.text


def test_no_rule_passes_what_is_missing(tmp_path):
    pack = house(tmp_path / "house", "r: if: {overall.substances: 2}, then: {overall.outcome: pass}")
    assert not sondage.estimate(
        table(zinc=ZINC), plan=planned(tmp_path, zinc=100, lead=30), packs=[pack]
    ).verdict.passed


def test_layers_must_be_those_of_the_plan(tmp_path):
    plan = planned(tmp_path, ["0-20 cm", "20-60 cm"], zinc=100)
    found = sondage.estimate(layered(top=table(value=ZINC)), plan=plan)
    assert found.verdict.outcome == "undecided" and found.layers["20-60 cm"].error
    for results, message in (
        (table(value=ZINC), "a result is of none"),
        (table(value=ZINC, layer="0-30 cm"), "0-30 cm is not in the plan"),
    ):
        with pytest.raises(InputError, match=message):
            sondage.estimate(results, plan=plan)
    assert sondage.estimate(table(value=ZINC, layer="0-30 cm"), plan=plan, changes=["aim.layers=[0-30]"]).verdict.passed
    assert sondage.estimate(
        table(value=ZINC, layer="0-30 cm"), plan=plan, changes=["aim.layers=unknown"]
    ).verdict.passed
    with pytest.raises(InputError, match="no layer 0-5"):
        sondage.estimate(table(value=ZINC, layer="0-5"), plan=plan, layer="0-5")


def test_ragged_depths_make_no_layers():
    results = table(zinc=ZINC, depth=["0-18", "0-25", "0-25", "25-50", "25-50", "25-50"])
    with pytest.raises(InputError, match="overlap"):
        sondage.estimate(results, "zinc", equal=True)


def test_the_plan_holds_for_its_own_variable_only(tmp_path):
    plan = planned(tmp_path, zinc=100)
    found = sondage.estimate(table(value=ZINC, lead=LEAD, smell=LEAD), plan=plan, all=True)
    assert [name for name, own in found.variables.items() if "verdict" in own] == ["zinc"]
    assert found.verdict.passed and found.verdict.not_judged == ["lead", "smell"]
    assert not sondage.estimate(table(lead=LEAD, smell=LEAD), plan=plan, all=True).verdict.passed


def test_limits_are_given_for_each_also_without_a_plan():
    results = table(zinc=ZINC, lead=LEAD, Cu=["n.v.t.", "x", "y", "z", 3, "?"])
    found = sondage.estimate(results, equal=True, changes=LIMITS)
    assert found.verdict.passed and [own.verdict.limit for own in found.variables.values()] == [100, 30]
    found = sondage.estimate(results, equal=True, all=True, changes=LIMITS)
    assert found.verdict.passed and found.variables.copper.error and "copper: No estimate" in found.warnings[0]
    assert not sondage.estimate(
        results, equal=True, all=True, changes=[*LIMITS, "variables.Cu.aim.threshold=9"]
    ).verdict.passed
    assert sondage.estimate(results, "lead", equal=True, changes=LIMITS).verdict.limit == 30
    misspelt = sondage.estimate(results, equal=True, all=True, changes=[*LIMITS, "variables.coper.aim.threshold=9"])
    assert not misspelt.verdict.passed


@pytest.mark.parametrize(
    "options",
    [{"threshold": 50}, {"threshold": "50 mg/kg"}, {"changes": ["aim.threshold=50"]}, {"changes": ["results.limit=1"]}],
)
def test_one_limit_is_not_applied_to_many(options):
    with pytest.raises(InputError, match="cannot hold for several"):
        sondage.estimate(table(zinc=ZINC, lead=LEAD), equal=True, all=True, **options)


def test_the_unit_that_is_given_overrules_no_stated_one_among_many():
    results = table(**{"zinc": ZINC, "lead (ug/kg)": LEAD})
    found = sondage.estimate(results, equal=True, all=True, packs=["tec-pec"], changes=["results.unit=mg/kg"])
    assert found.variables.lead.mean.estimate == pytest.approx(LEAD.mean() / 1000)


def test_each_domain_has_its_verdict_on_all():
    results = table(zinc=ZINC, lead=[20, 21, 22, 80, 81, 82], weight=1, domain=list("aaabbb"))
    found = sondage.estimate(results, changes=LIMITS)
    assert [own.verdict.outcome for own in found.domains.values()] == ["pass", "fail"]


def test_earlier_samples_are_kriged_with_their_own_layer_only(tmp_path):
    (tmp_path / "case.yaml").write_text(
        f"seed: 1\nframe: {{file: '{CASES / 'maps/region.geojson'}'}}\naim: {{purpose: mapping, variable: cadmium}}\n"
        f"prior: {{reuse: yes, data: {{file: '{CASES / 'maps/data-region.csv'}', column: cadmium}}}}\n"
        "design: {type: coverage, points: 6}"
    )
    plan = sondage.plan(sondage.load_case(tmp_path / "case.yaml"))
    results = layered(top=table(value=LEAD), below=table(value=LEAD / 10))

    def earlier(*changes):
        found = estimation_of(results, "value", plan, {}, changes)
        return found, [own.kriging.earlier_samples > 0 for own in found.result.layers.values()]

    assert earlier()[1] == [False, False]
    found, used = earlier("prior.data.layer=0-20")
    assert used == [True, False]
    write_estimate(found, tmp_path / "out")
    assert set(pd.read_csv(tmp_path / "out/estimate-map.csv")["layer"]) == {"0-20 cm", "20-60 cm"}


def test_the_files_agree_and_keep_text_as_text(tmp_path):
    name = "=cmd|<script>x</script>"
    table(**{"zinc (mg/kg)": ZINC, name: LEAD}).to_csv(tmp_path / "lab.csv", index=False)
    command = [
        "estimate",
        str(tmp_path / "lab.csv"),
        "--all",
        "--equal",
        "--pack",
        "tec-pec",
        "--out",
        str(tmp_path / "out"),
    ]
    said = CliRunner().invoke(app, command).stdout
    page, book = (tmp_path / "out/estimate.html").read_text(), openpyxl.load_workbook(tmp_path / "out/estimate.xlsx")
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert "<script>" not in page and "<svg" in page and all(cell.data_type != "f" for cell in cells)
    for text in (said, page, str([cell.value for cell in cells]), (tmp_path / "out/estimate.json").read_text()):
        assert all(
            words in " ".join(text.split()) for words in ("MacDonald", "no legal limits", "below TEC", "count equally")
        )
    row = pd.read_excel(tmp_path / "out/estimate.xlsx", "estimates", engine="openpyxl").iloc[0]
    assert (row["estimate"], row["limit"], row["verdict"]) == (pytest.approx(ZINC.mean()), 121, "pass")
    CliRunner().invoke(app, command)
    assert not list(tmp_path.glob("out/earlier*"))


@pytest.mark.parametrize(
    ("question", "rule"),
    [
        ("verdict.outcome", "one-failure-fails-all"),
        ("layers.50-100 cm.verdict.outcome", "pass-by-the-allowance"),
        ("layers.0-50 cm.variables.Pb.estimate.class", "class-of-the-mean"),
    ],
)
def test_explain_reaches_each_substance_and_layer(question, rule):
    case = shipped("knowledge") / "packs/nl-soil-2015/cases/garden.yaml"
    assert rule in CliRunner().invoke(app, ["explain", str(case), question]).stdout


@pytest.mark.parametrize("other", ["Lead (dilution 10x)", "lead XRF", "Pb208"])
def test_a_result_under_another_name_is_not_taken_for_a_lost_sample(other):
    results = table(lead=[*LEAD[:5], None], **{other: [None] * 5 + [900]})
    long = results.melt("sample", var_name="analyte", value_name="result").dropna()
    for one in (results, long):
        with pytest.raises(InputError, match="no result for lead in P06, but there is one for"):
            sondage.estimate(one, "lead", equal=True, threshold=30)
    found = sondage.estimate(results, "lead", equal=True, changes=[f"results.columns.{other}=ignore"])
    assert found.mean.estimate == pytest.approx(LEAD[:5].mean())


@pytest.mark.parametrize(("last", "message"), [(None, "but there is one for"), (1, "come to 9"), ("<1", "under 1")])
def test_a_reported_total_is_held_against_its_members(last, message):
    members = {"pyrene": [1] * 5 + [4], "chrysene": ["<5"] * 5 + [5]}
    with pytest.raises(InputError, match=message):
        sondage.estimate(table(PAH=[1] * 5 + [last], **members), "PAH", equal=True)
    assert sondage.estimate(table(PAH=[1] * 5 + [8.5], **members), "PAH", equal=True).mean.estimate == 2.25


def test_a_layer_that_lacks_a_stratum_does_not_pass():
    top = table(zinc=ZINC, stratum=list("aaabbb"), weight=1)
    results = layered(top=top, below=top[:3])
    found = sondage.estimate(results, "zinc", threshold=500)
    assert found.layers["0-20 cm"].verdict.passed and found.verdict.outcome == "undecided"
    assert "no results from b" in found.layers["20-60 cm"].error
    assert "The estimate of zinc in 20-60 cm leaves out b." in sondage.estimate(results, "zinc").warnings


def test_what_has_a_limit_and_is_not_in_the_plan_is_pointed_out(tmp_path):
    results = table(**{"zinc (mg/kg)": ZINC, "Hg (mg/kg)": ZINC, "iron (mg/kg)": ZINC})
    found = sondage.estimate(results, plan=planned(tmp_path, zinc=100), packs=["tec-pec"])
    told = "Not in the plan, but in the file and with a limit: mercury. They are not judged."
    assert f"{told} [Hint: --all judges these too.]" in found.warnings


@pytest.mark.parametrize("name", ["THg", "Hg-T", "Hg202", "ΣPAH", "∑ PCB", "TPAH"])
def test_a_short_name_does_not_hide_a_substance(name):
    results = table(**{"zinc (mg/kg)": ZINC, f"{name} (mg/kg)": ZINC})
    assert not sondage.estimate(results, equal=True, all=True, packs=["tec-pec"]).verdict.passed
