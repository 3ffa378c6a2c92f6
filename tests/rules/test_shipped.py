"""The shipped rule base is sound, tested, and as its catalogue says."""

from helpers import CASES

from sondage.inference.catalogue import catalogue
from sondage.inference.check import check_rules, untested_rules
from sondage.resources import shipped
from sondage.survey.loading import load_rule_base
from sondage.survey.registry import PROCEDURES
from sondage.survey.replay import replay_cases


def test_the_check_finds_nothing():
    assert list(map(str, check_rules(shipped("rules"), [], [shipped("knowledge")], PROCEDURES).findings)) == []


def test_every_source_is_one_of_those_listed():
    base = load_rule_base()
    assert {one.source for one in (*base.rules, *base.knowledge.thresholds.values())} <= base.knowledge.sources.keys()


def test_the_cases_pass_and_every_rule_is_fired_by_one_or_by_an_example():
    replay = replay_cases([CASES])
    assert [case.path for case in replay.cases if not case.passed] == []
    fired = (rule for case in replay.cases for rule in case.fired)
    assert [rule.id for rule in untested_rules(load_rule_base(), fired)] == []


def test_the_catalogue_is_current():
    is_current = (CASES.parent / "docs/catalogue.md").read_text(encoding="utf-8") == catalogue(load_rule_base())
    assert is_current, "Run: sondage rules catalogue > docs/catalogue.md"
