from types import SimpleNamespace

import pytest

from sondage.web.advice.dial import _chart


@pytest.mark.parametrize(("cost", "side"), [(1000, "left"), (4000, "right")])
def test_the_plan_is_labelled_towards_the_middle_of_the_curve(cost, side):
    curve = SimpleNamespace(points=[(1000, 9), (4000, 5)], here=(cost, 7), up="error", across="cost")
    assert _chart(curve)["series"][1]["label"].get("align", "left") == side
