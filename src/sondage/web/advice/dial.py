"""The slider, and the curve of what more money buys."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import Any

from nicegui import ui
from nicegui.events import GenericEventArguments

from sondage.consultation.dials import Curve, Dial, curve_of, dials_of, limits_in_words
from sondage.report.figures import ACCENT, MUTED, WATER
from sondage.survey.planning.plan import Plan
from sondage.web.advice.parts import box
from sondage.web.widgets import named, sentence


class Slider(ui.element, component="slider.js"):
    """The browser's own slider, which names each stop while it is moved."""

    def set(self, dial: Dial) -> None:
        self._props.update(label=sentence(dial.label), stops=[dial.words(stop) for stop in dial.stops])
        self._props.update(at=dial.stops.index(dial.now), turn=self._props.get("turn", 0) + 1)
        self.update()


class DialView:
    """It stays on the page from plan to plan, and so keeps the keyboard's focus."""

    def __init__(self, on_turn: Callable[[Dial, float], Awaitable[None]]) -> None:
        self._on_turn = on_turn
        self._dials: dict[str, Dial] = {}
        self._plan: Plan | None = None
        with box("stack dial") as self.frame:
            with Slider().on("moved", self._moved) as self._slider:
                self._which = named(ui.select({}, on_change=self._settle), "What the slider sets")
                self._which.props("dense borderless options-dense")
            self._remark = ui.label().classes("muted")
            self.faults = box()
            self._chart = ui.echart({}, renderer="svg").classes("curve").props("role=img")

    def show(self, plan: Plan) -> None:
        before = self._dials.get(self._which.value)
        self._plan, self._dials = plan, {dial.fact: dial for dial in dials_of(plan)}
        self.frame.visible = bool(self._dials)
        if before and (now := self._dials.get(before.fact)):
            self._dials[now.fact] = now.on_scale_of(before)
        chosen = before.fact if before and before.fact in self._dials else next(iter(self._dials), None)
        self._which.set_options({fact: sentence(dial.label) for fact, dial in self._dials.items()}, value=chosen)
        self._settle()
        self._chart.visible = bool(curve := curve_of(plan))
        if curve:
            self._chart.options.update(_chart(curve))
            named(self._chart, f"{sentence(curve.up)} against {curve.across}").update()

    def _settle(self) -> None:
        """Put the slider where the plan on the page has it."""
        if not (self._plan and (dial := self._dials.get(self._which.value))):
            return
        self._slider.set(dial)
        others = limits_in_words(self._plan, dial.replaces or dial.beside)
        self._remark.text = f"Moving this drops your {others}." if dial.replaces else f"Also holds: {others}."
        self._remark.visible = bool(others)

    async def _moved(self, event: GenericEventArguments) -> None:
        dial = self._dials[self._which.value]
        meant = [stop for stop in dial.stops if stop != dial.now and dial.words(stop) == event.args]
        await self._on_turn(dial, meant[0] if meant else dial.now)


def _chart(curve: Curve) -> dict[str, Any]:
    axis = {
        "type": "value",
        "min": 0,
        "splitNumber": 3,
        "nameTextStyle": {"color": MUTED},
        "axisLabel": {"color": MUTED, "hideOverlap": True},
        "splitLine": {"lineStyle": {"color": "#edf0f2"}},
    }
    upright = {"name": sentence(curve.up), "nameGap": 10, "nameTextStyle": {"color": MUTED, "align": "left"}}
    is_far = curve.here[0] > 0.7 * max(point[0] for point in (*curve.points, curve.here))
    here = {"show": True, "formatter": "this plan", "color": ACCENT, "textBorderColor": "#fff", "textBorderWidth": 3}
    here |= {"position": [10, -14], "align": "right"} if is_far else {"position": [12, -12]}
    return {
        "animation": False,
        "grid": {"left": 36, "right": 20, "top": 32, "bottom": 38},
        "xAxis": axis | {"name": sentence(curve.across), "nameLocation": "middle", "nameGap": 23},
        "yAxis": axis | upright,
        "series": [
            {"type": "line", "data": curve.points, "color": WATER, "symbolSize": 4, "silent": True},
            {"type": "scatter", "data": [curve.here], "color": ACCENT, "label": here, "z": 5, "silent": True},
        ],
    }
