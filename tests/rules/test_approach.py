"""De Gruijter's grounds for each approach, and those of Brus & Jansen (1998)."""

import pytest
from helpers import case_of

from sondage.inference.engine import infer

MODEL = "prior.correlation_distance: 200 m\n"


@pytest.mark.parametrize(
    ("text", "approach", "rule"),
    [
        (MODEL, "design-based", "figures-are-design-based"),
        ("aim.purpose: mapping", "model-based", "maps-are-model-based"),
        ("constraints.random_possible: no", "model-based", "no-lottery-is-model-based"),
        ("aim.mean: model", "model-based", "model-mean-is-model-based"),
        (MODEL + "frame.accessible: no", "model-based", "inaccessible-parts-need-a-model"),
        ("frame.accessible: no", "design-based", "no-model-is-design-based"),
        (MODEL + "prior.reuse: yes", "model-based", "earlier-data-count-through-a-model"),
        (MODEL + "prior.reuse: yes\naim.purpose: compliance", "design-based", "regulation-is-design-based"),
        (MODEL + "prior.reuse: yes\ndesign.composites: 2", "design-based", "composites-rule-out-a-model"),
        (MODEL + "prior.reuse: yes\nconstraints.estimable_variance: yes", "design-based", "own-error-is-design-based"),
    ],
)
def test_approach(text, approach, rule):
    case = case_of(f"frame.kind: region\nframe.area: 100 ha\n{text}")
    outcome = infer(case.rule_base, case.answers, goals=["design.approach"])
    assert (outcome.facts["design.approach"], outcome.settled_by["design.approach"].rule) == (approach, rule)
