"""Lookup tables in a user's knowledge."""

import pytest
from helpers import house

from sondage.errors import InputError
from sondage.inference.engine import infer
from sondage.inference.explain import how
from sondage.survey.loading import load_rule_base

RULE = "r: then: {design.points: {table: cores}}"
BY_AREA = """
tables:
  cores:
    by: site.area
    rows: [{below: 1 ha, value: 10}, {at_most: 5 ha, value: 20}, {value: {formula: ceil(15 + site.area / ha)}}]
    source: Table 3
"""
BY_TWO = """
tables:
  cores:
    by: [frame.land_use, site.area]
    rows:
      - {frame.land_use: grass, site.area: {at_most: 2 ha}, value: 12}
      - {frame.land_use: [grass, maize], value: 24}
    source: Table 4
"""


def points(case):
    return infer(case.rule_base, case.answers, goals=["design.points"]).facts["design.points"]


@pytest.mark.parametrize(
    ("area", "expected"), [("9999 m2", 10), ("1 ha", 20), ("0.05 km2", 20), ("5.001 ha", 21), ("30 ha", 45)]
)
def test_the_first_row_that_fits_is_taken(ruled, area, expected):
    assert points(ruled(f"frame.area: {area}", RULE, BY_AREA)) == expected


@pytest.mark.parametrize(("use", "area", "expected"), [("grass", 2, 12), ("grass", 3, 24), ("maize", 1, 24)])
def test_by_two_facts(ruled, use, area, expected):
    assert points(ruled(f"frame: {{land_use: {use}, area: {area} ha}}", RULE, BY_TWO)) == expected


def test_no_row_is_an_error_and_not_a_default(ruled):
    with pytest.raises(InputError, match=r"no row that fits: frame.land_use is arable and site.area is 1 ha"):
        points(ruled("frame: {land_use: arable, area: 1 ha}", RULE, BY_TWO))


def test_how_names_the_row(ruled):
    case = ruled("frame.area: 30 ha", RULE, BY_AREA)
    told = repr(how(case.rule_base, infer(case.rule_base, case.answers, goals=["design.points"]), "design.points"))
    assert "site.area is 30 ha, so row 3 of the table cores applies" in told
    assert "ceil(15 + 30 ha / ha)" in told


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("by: site.area, rows: [{value: 3}]", "has no 'source'"),
        ("by: site.aera, rows: [{value: 3}], source: Us", "Did you mean 'site.area'"),
        ("by: site.area, rows: [{at_most: 3 km, value: 3}], source: Us", "an area is needed"),
        ("by: site.area, rows: [{at_most: 3 ha}], source: Us", "no value"),
        ("by: site.area, rows: [{value: 2.5}], source: Us", "whole number"),
        ("by: site.area, rows: [{atmost: 3 ha, value: 3}], source: Us", "Did you mean 'at_most'"),
        ("by: site.area, rows: [{value: {table: cores}}], source: Us", "from another"),
        ("by: [site.area, frame.soil, frame.kind], rows: [{value: 3}], source: Us", "by 3 facts"),
        (f"by: site.area, rows: [{'{value: 3}, ' * 2001}], source: Us", "over 2,000 rows"),
    ],
    ids=lambda text: text[-16:],
)
def test_a_faulty_table_is_refused_at_its_line(tmp_path, table, cause):
    with pytest.raises(InputError, match=cause) as caught:
        load_rule_base(packs=[house(tmp_path / "house", RULE, f"tables:\n  cores: {{{table}}}")])
    assert (caught.value.file.name, caught.value.place) == ("knowledge.yaml", 2)
