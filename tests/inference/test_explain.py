import pytest

from sondage.errors import InputError
from sondage.inference.engine import infer
from sondage.inference.explain import how, why_not

RULES = """
    wet: if: {site.kind: lake}, then: {site.wet: true}
    depth: assume: {site.depth: 3}
    deep: if: {site.wet: true, site.depth: {above: 2}}, then: {design.type: grid, design.mixed: false}
    large: if: {site.wet: true, site.area: {above: large}}, suggest: simple
    boat: if: {site.wet: true}, exclude: cluster
    few: then: {design.points: 5}
    fewer: then: {design.points: 4}
"""


def lines(node):
    own = [node.text, *([f"  {node.because} [{node.rule}; {node.source}]"] if node.because else [])]
    below = (enumerate(lines(ground)) for ground in node.grounds)
    return own + [f"  {'  ' if index else '- '}{line}" for numbered in below for index, line in numbered]


@pytest.fixture
def consulted(rules, case):
    base = rules(RULES)
    return base, infer(base, case({"site.kind": "lake", "site.area": "2 ha", "design.mixed": True}))


def test_how_goes_back_to_the_answers(consulted):
    assert lines(how(*consulted, "design.type")) == [
        "design.type is grid",
        "  For deep. [deep; Smith (1990)]",
        "  - site.wet is yes",
        "      For wet. [wet; Smith (1990)]",
        "      - site.kind is lake, as given",
        "  - site.depth is 3 m, by assumption",
        "      For depth. [depth; Smith (1990)]",
    ]
    assert how(*consulted, "design.mixed").grounds[0].text == "Overruled: a rule would have made it no"
    assert how(*consulted, "costs.budget").text == "costs.budget is unknown: it was not given, and no rule settled it"
    assert len(how(*consulted, "design").grounds) == 3


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("cluster", "cluster was ruled out\n      For boat."),
        ("Simple", "It needs that site.area is above 25 ha (large); but site.area is 2 ha"),
        ("grid", "is in fact grid"),
        ("design.mixed=no", "what you gave goes first"),
        ("design.points = 4", "but few goes first"),
        ("field", "No rule puts field forward"),
    ],
)
def test_why_not(consulted, query, words):
    assert words in "\n".join(lines(why_not(*consulted, query)))


def test_a_misspelt_choice_gets_a_suggestion(consulted):
    with pytest.raises(InputError, match="Did you mean 'cluster'"):
        why_not(*consulted, "clustre")
