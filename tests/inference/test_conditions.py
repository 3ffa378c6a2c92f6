import pytest

FACTS = {
    "title": "Total P-Al in clay",
    "site": {"kind": "lake", "area": "25 ha", "depth": 2, "width": 3, "soils": ["Peat"], "strata": {"A": {"area": 5}}},
}


@pytest.mark.parametrize(
    ("true", "false"),
    [
        ("site.kind: [field, lake]", "site.kind: field"),
        ("site.area: {at_least: large}", "site.area: {above: large}"),
        ("site.area: {above: 1 ha, below: 1 km2}", "site.area: {above: 1 ha, below: 2 ha}"),
        ("site.depth: {below: site.width}", "site.depth: {at_least: site.width}"),
        ("site.wet: unknown", "site.wet: {known: true}"),
        ("site.kind: {not: field}", "site.wet: {not: true}"),
        ("not: {site.wet: true}", "not: {site.kind: lake, site.depth: 2}"),
        ("design.points: 4", "design.points: {given: true}"),
        ("site.kind: {given: lake}", "design.points: {given: 4}"),
        ("site.soils: {contains: [sand, peat]}", "site.soils: {contains: pea}"),
        ("title: {mentions: p-al}", "title: {mentions: [tot, lay]}"),
        ("site.strata.A.area: 5", "site.strata.B.area: {known: true}"),
        ("any: [{site.wet: true}, {all: [{site.depth: 2}]}]", "any: [{site.wet: true}, {site.depth: 3}]"),
    ],
)
def test_conditions(run, true, false):
    text = f"t: if: {{{true}}}, warn: t\nf: if: {{{false}}}, warn: f\nn: then: {{design.points: 4}}"
    assert [warning.text for warning in run(text, FACTS).warnings] == ["t"]
