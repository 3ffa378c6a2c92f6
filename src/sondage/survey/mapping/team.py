"""One model-based design for all substances: each part is laid out for the substance that needs most there."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property, partial

from sondage.geostat.line_variance import line_variance
from sondage.inference.procedure import Inputs
from sondage.survey.mapping.demands import HIT_PROBABILITY, Demand, demand_of
from sondage.survey.mapping.guides import Guide
from sondage.survey.mapping.layouts import Layout
from sondage.survey.mapping.parts import Part
from sondage.survey.mapping.placing import Placer, count_of
from sondage.survey.planning.company import each_of

_GROWTH = 1.04


class Team:
    """A placer for each substance. With one, every method gives what that placer would.

    A team that is `helped` counts on the covariates as a drift.
    """

    def __init__(self, inputs: Inputs, helped: bool = False) -> None:
        self.inputs = inputs
        self.members = [Placer(one, helped) for one in each_of(inputs)]
        # The points cover every covariate that a substance counts on.
        if counted := {
            name: own for one in self.members for name, own in one.covariates.items() if one.counts_on(name)
        }:
            for member in self.members:
                member.covariates = counted
        self.demands = {one: demand for one in self.members if (demand := demand_of(one.inputs))}
        self._alone: dict[str, dict[Placer, list[Layout]]] = {}
        self._seen: dict[tuple[Placer, Layout], Layout] = {}

    def neediest(self, among: Iterable[Placer]) -> Placer:
        return max(among, key=lambda one: sum(self._needs[one]))

    @cached_property
    def lead(self) -> Placer:
        """The substance that needs most over the whole area."""
        return self.neediest(self.members)

    @cached_property
    def placer(self) -> Placer:
        """For a design of a given size: the lead's, with each part as its most demanding substance has it."""
        alike = [one for one in self.members if one.method == self.lead.method]
        placer = copy.copy(self.lead)
        placer.parts = [max(alike, key=partial(self._lack, index)).parts[index] for index in range(len(placer.parts))]
        placer.floors = [max(own) for own in zip(*(one.floors for one in self.members), strict=True)]
        return placer

    def _lack(self, index: int, member: Placer) -> tuple[int, float]:
        """What a substance still needs in a part, beside its earlier samples."""
        part = member.parts[index]
        return self._needs[member][index] - len(part.existing), -_distance(part)

    @cached_property
    def _needs(self) -> dict[Placer, list[int]]:
        """Roughly, the points of each substance in each part."""
        if len(self.members) == 1:
            return {self.members[0]: [1] * len(self.members[0].parts)}
        return {one: [self._need(one, part) for part in one.parts] for one in self.members}

    def _need(self, member: Placer, part: Part) -> int:
        if (demand := self.demands.get(member)) and demand is not HIT_PROBABILITY:
            return member.guess(part, demand.measure, member.inputs[demand.fact] / demand.scale)
        usual = self.inputs.threshold("usual_relative_variance")
        return math.prod(member.line_counts(part, usual)) if part.correlation_distance else 1

    def seen_by(self, member: Placer, layouts: Sequence[Layout]) -> list[Layout]:
        """The same points, with the precision that they give this substance."""
        return [self.one_seen_by(member, index, layout) for index, layout in enumerate(layouts)]

    def one_seen_by(self, member: Placer, index: int, layout: Layout) -> Layout:
        if len(self.members) == 1:
            return layout
        if (member, layout) not in self._seen:
            self._seen[member, layout] = _as_for(member, member.parts[index], layout)
        return self._seen[member, layout]

    def keeping_own(self, layouts: Sequence[Layout]) -> list[Layout]:
        """A part that misses a limit of its own gets the design that keeps it, with any points to spare in its gaps."""
        found = list(layouts)
        for member in self.members:
            for index, part in enumerate(member.parts):
                if not member.keeps_own(self.one_seen_by(member, index, found[index])):
                    spare = len(found[index].points) - len(member.own(part).points)
                    found[index] = member.added_to(member.own(part), max(spare, 0))
        return found

    def mended(self, layouts: Sequence[Layout]) -> list[Layout]:
        """With the points added that any substance's limits for single parts take."""
        found = list(layouts)
        for member in self.members:
            for index in range(len(found)):
                if not member.keeps_own(seen := self.one_seen_by(member, index, found[index])):
                    found[index] = member.mended(seen)
        return found

    def unmet(self, layouts: Sequence[Layout]) -> list[Placer]:
        return [
            one
            for one, demand in self.demands.items()
            if not demand.met(self.seen_by(one, layouts), one.inputs[demand.fact])
        ]

    def meeting(self, kind: str) -> list[Layout]:
        """In each part the densest of the substances' own designs, grown where that does not serve another."""
        if kind not in self._alone:
            self._alone[kind] = {one: demand.design(one, kind) for one, demand in self.demands.items()}
        own = list(self._alone[kind].values())
        if len(own) == 1 or HIT_PROBABILITY in self.demands.values():
            return self.mended(max(own, key=count_of))
        layouts = [max(row, key=lambda one: (len(one.points), -_distance(one.part))) for row in zip(*own, strict=True)]
        while unmet := self.unmet(layouts):
            grown = self._grown(unmet[0], self.demands[unmet[0]], kind, layouts)
            if count_of(grown) == count_of(layouts):
                break
            layouts = grown
        return self.mended(layouts)

    def _grown(self, member: Placer, demand: Demand, kind: str, layouts: Sequence[Layout]) -> list[Layout]:
        limit = member.inputs[demand.fact] / demand.scale
        return [
            layout
            if member.meets(seen, demand.measure, limit)
            else member.spread(kind, seen.part, max(1, math.ceil(_GROWTH * len(seen.points))))
            for layout, seen in zip(layouts, self.seen_by(member, layouts), strict=True)
        ]

    def shares(self, kind: str) -> list[float]:
        """The points that each substance needs, over those of the one that needs most."""
        if alone := self._alone.get(kind):
            counts = [count_of(alone.get(one, [])) for one in self.members]
        else:
            counts = [sum(self._needs[one]) for one in self.members]
        return [round(count / (max(counts) or 1), 6) for count in counts]

    def decided_by(self, layouts: Sequence[Layout]) -> list[str]:
        """The substance for which each part was laid out."""
        names = {part: one.inputs["aim.variable"] for one in self.members for part in one.parts}
        return [names[layout.part] for layout in layouts]


def _distance(part: Part) -> float:
    return part.correlation_distance or math.inf


def _as_for(member: Placer, part: Part, layout: Layout) -> Layout:
    if layout.guide:
        unknown = Guide(layout.guide.name, layout.guide.price)
        own = member.inputs.get("work.guides", {}).get(unknown.name, unknown)
        layout = replace(layout, guide=replace(own, is_planned=layout.guide.is_planned))
    if layout.part is part and layout.measurement_variance == member.ground.measurement_variance:
        return layout
    facts = dict(layout.facts)
    if facts.pop("line_variance", None) and part.correlation_distance:
        sides = zip(facts["grid"], part.sides, strict=False)
        facts["line_variance"] = [line_variance(count, *side) for count, side in sides]
    if "hit_probability" in facts:
        facts["hit_probability"] = member.hit_probability(facts["spacing"])
    return replace(layout, part=part, measurement_variance=member.ground.measurement_variance, facts=facts)
