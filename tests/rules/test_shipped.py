"""The shipped rule base is sound, tested, and as its catalogue says."""

from helpers import CASES

from sondage.inference.catalogue import catalogue
from sondage.inference.check import check_rules, untested_rules
from sondage.inference.engine import infer
from sondage.resources import shipped
from sondage.survey.case import load_case, load_rule_base
from sondage.survey.registry import PROCEDURES


def test_the_check_finds_nothing():
    assert list(map(str, check_rules(shipped("rules"), [], [shipped("knowledge")], PROCEDURES).findings)) == []


def test_every_source_is_one_of_those_listed():
    base = load_rule_base()
    assert {one.source for one in (*base.rules, *base.knowledge.thresholds.values())} <= base.knowledge.sources.keys()


def test_every_rule_is_fired_by_a_case_or_an_example():
    base, fired = load_rule_base(), set()
    for path in sorted(CASES.glob("*.yaml"), key=lambda path: path.stat().st_size):
        if untested_rules(base, fired):
            fired |= {firing.rule for firing in infer(base, load_case(path).answers).firings}
    assert [rule.id for rule in untested_rules(base, fired)] == []


def test_the_catalogue_is_current():
    is_current = (CASES.parent / "docs/catalogue.md").read_text(encoding="utf-8") == catalogue(load_rule_base())
    assert is_current, "Run: sondage rules catalogue > docs/catalogue.md"
