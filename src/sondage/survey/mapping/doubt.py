"""More points where the earlier samples leave the pollution class in doubt (Wehrens et al. 1993, module 4)."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from sondage.arrays import Floats
from sondage.geostat.misclassification import Doubt
from sondage.survey.mapping.layouts import Layout
from sondage.survey.mapping.placing import Placer
from sondage.survey.mapping.sizing import is_within
from sondage.survey.mapping.team import Team

#: The places at which the class is judged, and the sites for a further point: over all parts, and the least in one.
_NODES, _SITES, _LEAST = 2000, 700, 40


def limits_of(member: Placer, team: Team) -> list[float]:
    """On the scale of the variograms. A list of class limits that several substances share is no one's own."""
    inputs = member.inputs
    limits = inputs.get("analysis.class_limits", ())
    if isinstance(limits, Mapping):
        limits = limits.get(inputs.get("aim.variable"), ())
    elif any(one.inputs.get("analysis.class_limits") == limits for one in team.members if one is not member):
        limits = ()
    limits = limits or [inputs["aim.threshold"]] if "aim.threshold" in inputs else limits
    if inputs["work.ground"].parts[0].logarithms:
        return [math.log(limit) for limit in limits if limit > 0]
    return list(limits)


class Doubts:
    """Of each substance that has limits, in each part in which it has earlier samples."""

    def __init__(self, team: Team, layouts: Sequence[Layout]) -> None:
        self.team, self.layouts = team, list(layouts)
        self.members = [one for one in team.members if one.inputs.get("mapping.refined") and limits_of(one, team)]
        self.sites: dict[int, Floats] = {}
        self.doubts: dict[tuple[Placer, int], Doubt] = {}
        self.shares = [one.part.region.area / team.placer.ground.region.area for one in layouts]
        for member in self.members:
            for index, seen in enumerate(team.seen_by(member, layouts)):
                if (part := seen.part).earlier and part.variogram:
                    nodes, sites = (
                        part.region.nodes(max(round(count * self.shares[index]), _LEAST * count // _SITES))
                        for count in (_NODES, _SITES)
                    )
                    now, self.sites[index] = part.kriging(part.earlier).predict(nodes), sites
                    self.doubts[member, index] = Doubt(
                        now, seen.model, nodes, sites, limits_of(member, team), seen.measurement_variance
                    )

    def wrong_share(self, member: Placer) -> float | None:
        """Of the parts that have earlier samples."""
        own = {index: doubt.share for (one, index), doubt in self.doubts.items() if one is member}
        return float(np.average(list(own.values()), weights=[self.shares[index] for index in own])) if own else None

    def add(self, count: int) -> int:
        """Exactly so many points, each where it puts most ground in its right class."""
        for _ in range(count if self.doubts else 0):
            self._take(*self._best()[1:])
        return count if self.doubts else 0

    def add_while_worthwhile(self, most: float, within_limits: bool, at_any_gain: bool = False) -> int:
        """Gives the number of points that were added."""
        inputs, added = self.team.inputs, 0
        accepted, least = inputs.threshold("accepted_wrong_class"), inputs.threshold("least_gain_in_class")
        accepted, least = (0.0, 0.0) if at_any_gain else (accepted, least)
        while added < most and any((self.wrong_share(one) or 0.0) > accepted for one in self.members):
            gain, index, site = self._best()
            if gain < least or (within_limits and not is_within(inputs, self._with(index, site))):
                break
            self._take(index, site)
            added += 1
        return added

    def _best(self) -> tuple[float, int, int]:
        gains = {
            index: self.shares[index] * np.sum([one.gains() for (_, at), one in self.doubts.items() if at == index], 0)
            for index in self.sites
        }
        for index, own in gains.items():  # no site is taken twice
            own[np.isin(self.sites[index] @ [1, 1j], self.layouts[index].points @ [1, 1j])] = -math.inf
        return max((float(own.max()), index, int(own.argmax())) for index, own in gains.items())

    def _with(self, index: int, site: int) -> list[Layout]:
        old = self.layouts[index]
        points = np.insert(old.points, len(old.points) - old.guide_only, self.sites[index][site], axis=0)
        new = replace(old, points=points, facts={**old.facts, "doubt_points": old.facts.get("doubt_points", 0) + 1})
        return [new if one is old else one for one in self.layouts]

    def _take(self, index: int, site: int) -> None:
        self.layouts = self._with(index, site)
        for (_, at), doubt in self.doubts.items():
            if at == index:
                doubt.take(site)
