"""A client's report is in plain words: no settings, commands or code."""

import ast
import html
import json
import re
from functools import cache

import pytest
from helpers import CASES, case_of, house
from surveys import WATER, planned, sheet

import sondage
from sondage.files.json import to_json
from sondage.hints import without_hints
from sondage.inference.knowledge import PLACEHOLDER
from sondage.report import formulas
from sondage.report.analysis.page import analysis_report
from sondage.report.estimate.overview import overview_report
from sondage.report.estimate.page import estimate_report
from sondage.report.plan import terms, wording
from sondage.report.plan.page import plan_report
from sondage.report.same_plan import is_same_plan
from sondage.resources import shipped
from sondage.survey.analysis.task import analyse
from sondage.survey.estimating import estimation_of
from sondage.survey.loading import load_rule_base
from sondage.survey.replay import estimation_for

SMALL = "{frame.area: 2 ha, aim.variable: zinc, aim.unit: mg/kg, prior.mean: 80, prior.cv: 40%, design.points: 12"


@cache
def code():
    knowledge = load_rule_base().knowledge
    groups = "|".join({name.partition(".")[0] for name in knowledge.facts if "." in name})
    codes = [one for fact in ("design.type", "design.compositing") for one in knowledge.facts[fact].choices]
    return re.compile(
        rf"(?<![\w./-])(?:{groups})\.(?!(?:csv|json|xlsx|html|geojson)\b)[a-z_]+"
        r"|`|(?<![\w-])--[a-z]|\bsondage [a-z]+|\[Hint|\b(?:sum|sqrt|ceil)\(|\*\*|(?<!')\b[a-z]+_[a-z_]+\b"
        + "".join(rf"|\b{one}\b" for one in codes if "-" in one)
    )


def visible(page):
    return " ".join(html.unescape(re.sub(r"(?s)<(style|metadata).*?</\1>|<[^>]*>", " ", page)).split())


def faults(text):
    return [text[max(match.start() - 30, 0) : match.end() + 30] for match in code().finditer(text)]


def check(page):
    text = visible(page)
    ids = [rule for rule in load_rule_base().by_id if rule.count("-") > 1 and rule in text]
    assert faults(text) + ids == []
    assert "<code>" not in page
    return text


@cache
def shipped_plan(name):
    return sondage.plan(sondage.load_case(CASES / f"{name}.yaml"))


@pytest.mark.parametrize(
    "text", ["Set prior.cv.", "Run `it`.", "Add --each.", "Use sondage plan.", "A three-stage design", "sum(y_i)/6"]
)
def test_code_is_recognised(text):
    assert faults(text)


def test_the_texts_of_shipped_rules_are_plain():
    packs = [folder for folder in sorted((shipped("knowledge") / "packs").iterdir()) if folder.is_dir()]
    texts = set()
    for base in (load_rule_base(packs=[pack]) for pack in packs):
        texts |= {text for rule in base.rules for text in (rule.because, *rule.warn, *rule.instruct)}
        facts = [spec for spec in base.knowledge.facts.values() if spec.givable]
        texts |= {text for spec in facts for text in (spec.label, *spec.choices.values())}
    assert len(texts) > 800
    assert [fault for text in sorted(texts) for fault in faults(PLACEHOLDER.sub("X", without_hints(text)))] == []


def test_the_warnings_of_procedures_are_plain():
    def said(node):
        if isinstance(node, ast.Constant):
            return [node.value] if isinstance(node.value, str) else []
        if isinstance(node, ast.FormattedValue | ast.Subscript):
            return []
        parts = node.args[:1] if isinstance(node, ast.Call) else ast.iter_child_nodes(node)
        return [text for part in parts for text in said(part)]

    texts = [
        text
        for file in (CASES.parent / "src/sondage/survey").rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and ast.unparse(node.func).endswith((".warn", "warnings.append"))
        for text in said(node)
    ]
    assert len(texts) > 100
    assert [fault for text in texts for fault in faults(text)] == []


@pytest.mark.parametrize("name", ["field", "site", "lake-1993", "map-hot-spot", "region-covariates"])
def test_a_plan_is_plain_and_starts_with_what_a_client_needs(name):
    plan = shipped_plan(name)
    first, annex = check(plan_report(plan)).split("Why this plan")
    for text in (terms.question(plan), wording.area(plan), wording.advice(plan), wording.cost(plan)):
        assert text in first
    assert "Standard deviation" not in first
    assert all(without_hints(step["because"]) in annex for step in plan.facts["reasoning"] if step["concluded"])


def test_a_plan_in_stages_and_its_estimate_are_plain_and_set_their_formula():
    plan = planned("three-stage", "primary-unit", WATER)
    for page in (plan_report(plan), estimate_report(estimation_of(sheet(plan), "value", plan, {}))):
        check(page)
        assert page.index('id="annex"') < page.index("<math")


def test_the_results_of_several_substances_are_plain():
    check(overview_report(estimation_for(shipped_plan("site"))))


def test_an_analysis_is_plain_and_explains_the_terms_on_its_first_page():
    case = sondage.load_case(CASES / "data-around.yaml")
    first = check(analysis_report(analyse(case))).split("Checks on the measurements")[0]
    assert f"Variogram: {case.rule_base.knowledge.glossary['variogram']}" in first


@pytest.mark.parametrize(("price", "decimals"), [(30, ".00"), (900, ""), (900.5, ".00")])
def test_all_money_on_a_page_has_the_same_decimals(price, decimals):
    prices = f"costs.analysis: {price}, costs.fieldwork_per_hour: 70, costs.time_per_point: 7 min"
    plan = sondage.plan(case_of(f"{SMALL}, design.compositing: none, costs.currency: EUR, {prices}}}"))
    sums = re.findall(r"EUR \d[\d,]*(\.\d+)?", visible(plan_report(plan)))
    assert len(sums) > 8
    assert set(map(len, sums)) == {len(decimals)}


def test_without_a_title_the_question_gives_one():
    plan = sondage.plan(case_of(f"{SMALL}, aim.purpose: compliance, aim.threshold: 140}}"))
    assert terms.title(plan) == "The mean of zinc in a field of 2 ha"
    assert terms.question(plan) == "Is the mean of zinc below the limit of 140 mg/kg?"


def test_the_summary_names_the_weightiest_assumptions_and_counts_the_rest():
    plan = shipped_plan("field")
    rest = len(plan.facts["assumptions"]) - 3
    named = "That the ground varies like that of other fields; a level of about 30; cores 0.05 m deep."
    assert wording.assumed(plan) == f"{named} The report lists {rest} more."


def test_a_pack_can_say_which_assumptions_matter(ruled):
    entry = "{fact: laboratory.determinations, weight: 99, says: '{value} run', because: B., source: S}"
    plan = sondage.plan(ruled(f"{SMALL}}}", "", f"libraries: {{weighty_assumptions: {{entries: {{ours: {entry}}}}}}}"))
    assert wording.assumed(plan).startswith("1 run;")


def test_a_hint_is_for_the_terminal_and_a_users_text_is_shown_as_written(command, tmp_path, monkeypatch):
    monkeypatch.setenv("LINES", "60")
    rule = "r: warn: 'Mind prior.cv <here>.', hint: 'Raise prior.mean from {prior.mean}.'"
    (tmp_path / "case.yaml").write_text(f"{SMALL}}}")
    done = command("plan", "case.yaml", "--pack", house(tmp_path / "house", rule), "--out", "out")
    assert "Mind prior.cv <here>. [Hint: Raise prior.mean from 80.]" in done.text
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "<li>Mind prior.cv &lt;here&gt;.</li>" in page
    assert "Raise prior" not in page


def test_a_rules_formula_is_set_with_its_facts_in_words():
    knowledge = load_rule_base().knowledge
    assert formulas.working("ceil(2 * sqrt(prior.mean) ** 3) <b>", knowledge) == (
        "rounded up (2 × √(<i>expected mean</i>)<sup>3</sup>) &lt;b&gt;"
    )


def test_the_formula_in_the_text_of_an_older_plan_is_not_shown():
    assert not faults(formulas.method({"text": "Its variance is sum((y_i - y)²)/(6 × 5)."}))


def test_a_stored_plan_of_several_substances_is_the_same_in_other_words(tmp_path):
    plan = shipped_plan("site")

    def is_same(**changes):
        stored = json.loads(to_json(plan.facts))
        stored["variables"]["zinc"] |= changes
        (tmp_path / "plan.json").write_text(json.dumps(stored))
        return is_same_plan(plan, {}, tmp_path)

    assert is_same(warnings=[{"text": "Other words."}])
    assert not is_same(aim=plan.facts["variables"]["zinc"]["aim"] | {"threshold": 150})
