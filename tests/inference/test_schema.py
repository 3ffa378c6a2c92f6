import pytest
import yaml
from jsonschema import Draft7Validator

from sondage.inference.schema import case_schema, rule_schema


def accepts(schema, text):
    Draft7Validator.check_schema(schema)
    return Draft7Validator(schema).is_valid(yaml.safe_load(text))


@pytest.mark.parametrize(
    ("good", "bad"),
    [
        ("site: {area: 2 ha, kind: unknown}", "site: {aera: 2 ha}"),
        ("site.kind: lake", "site.kind: laek"),
        ("site.strata.A.area: 3", "site.strata: {A: {width: 3}}"),
        ("costs: {speed: 5 km/h}", "costs: {speed: 5}"),
        ("design.points: 1", "design.points: 0"),
        ("expect: {found.cost: {at_most: 1}}", "found.cost: 1"),
    ],
)
def test_case_schema(knowledge, good, bad):
    assert [accepts(case_schema(knowledge), text) for text in (good, bad)] == [True, False]


@pytest.mark.parametrize(
    ("good", "bad"),
    [
        ("if: {any: [{not: {site.kind: [lake]}}]}", "if: {any: [{not: {site.knid: lake}}]}"),
        ("if: {site.area: {above: large}}", "if: {site.area: {over: 3}}"),
        ("then: {design.points: {threshold: few}, run: plan}", "then: {run: nothing}"),
        ("suggest: [grid]", "suggest: {design.type: grit}"),
    ],
)
def test_rule_schema(knowledge, good, bad):
    texts = [f"- {{id: a, because: b, source: c, {entry}}}" for entry in (good, bad)]
    assert [accepts(rule_schema(knowledge, ["plan"]), text) for text in texts] == [True, False]
