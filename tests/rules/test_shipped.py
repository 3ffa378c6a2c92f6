"""The shipped rule base is sound, tested, and as its catalogue says."""

from helpers import CASES, house

from sondage.inference.catalogue import catalogue
from sondage.inference.check import check_rules, untested_rules
from sondage.resources import shipped
from sondage.survey import replay as replaying
from sondage.survey.loading import load_rule_base
from sondage.survey.planning.plan import make_plan
from sondage.survey.registry import PROCEDURES


def test_the_check_finds_nothing():
    assert list(map(str, check_rules(shipped("rules"), [], [shipped("knowledge")], PROCEDURES).findings)) == []


def test_every_source_is_one_of_those_listed():
    base = load_rule_base()
    assert {one.source for one in (*base.rules, *base.knowledge.thresholds.values())} <= base.knowledge.sources.keys()


def unknown_entries(plan):
    """The entries of its results that `rules check` does not know, and would refuse in a rule."""
    for fact, spec in plan.case.rule_base.knowledge.facts.items():
        if spec.holds and (value := plan.get(fact)):
            for row in value.values() if spec.type == "table" else [value]:
                yield from (f"{fact}.{key}" for key in row.keys() - set(spec.holds))


def test_the_cases_pass_fire_every_rule_without_an_example_and_hold_only_known_entries(monkeypatch):
    """In one test, so that each case is planned once."""
    unknown = {}

    def planned(case):
        plan = make_plan(case)
        unknown[case.answers.path] = list(unknown_entries(plan))
        return plan

    monkeypatch.setattr(replaying, "make_plan", planned)
    replay = replaying.replay_cases([CASES, shipped("knowledge") / "packs/example"])
    assert unknown.keys() >= set(CASES.glob("*.yaml"))
    assert {path: entries for path, entries in unknown.items() if entries} == {}
    assert [case.path for case in replay.cases if not case.passed] == []
    fired = (rule for case in replay.cases for rule in case.fired)
    assert [rule.id for rule in untested_rules(load_rule_base(), fired)] == []


def test_the_catalogue_is_current():
    is_current = (CASES.parent / "docs/reference/catalogue.md").read_text(encoding="utf-8") == catalogue(
        load_rule_base()
    )
    assert is_current, "Run: sondage rules catalogue > docs/reference/catalogue.md"


def unused_facts(base):
    """Those that rules conclude, and that no rule reads and no code names. To be handed over is no use."""
    files = [file for file in (CASES.parent / "src").rglob("*") if file.suffix in (".py", ".html")]
    code = "".join(file.read_text(encoding="utf-8") for file in files if file.name != "procedures.py")
    read = {one.fact for rule in base.rules for one in rule.references} | {
        base.knowledge.root(name) for rule in base.rules for name in rule.shown
    }
    handed = {fact for rule in base.rules for fact in (*rule.inputs, *rule.hears)}
    return sorted(
        fact
        for fact in {one.fact for rule in base.rules for one in rule.conclusions} - read
        if f'"{fact}"' not in code and not (fact in handed and f'"{fact.rpartition(".")[2]}"' in code)
    )


def test_no_fact_is_concluded_and_never_used(tmp_path):
    assert unused_facts(load_rule_base()) == []
    pack = house(tmp_path / "house", "r: then: {costs.idle: true}", "facts: {costs.idle: boolean}")
    assert unused_facts(load_rule_base(packs=[pack])) == ["costs.idle"]
