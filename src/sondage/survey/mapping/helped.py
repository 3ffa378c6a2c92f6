"""Designs whose precision counts on the covariates, and what they save beside the best design without."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from sondage.errors import InfeasibleError, InputError
from sondage.inference.procedure import Inputs
from sondage.progress import track
from sondage.survey.mapping.layouts import Layout
from sondage.survey.mapping.placing import IN_COVARIATES, count_of
from sondage.survey.mapping.results import summary
from sondage.survey.mapping.sizing import effort_of, is_for_a_precision, sized
from sondage.survey.mapping.team import Team
from sondage.survey.planning.company import each_of

#: The most points that are sought where no design without covariates sets a bound, and the margin on one that does.
_MOST_SOUGHT, _MARGIN = 600, 1.35
#: The multiples of the plan's points that are tried without covariates, to match its precision.
_LARGER = (1.7, 3.0)


def helped_designs(
    inputs: Inputs, kinds: Sequence[str], plain: Sequence[Layout] | None
) -> tuple[Team | None, dict[str, list[Layout]], list[InfeasibleError]]:
    """Those that keep the limits, and why the others do not. Gaps can put a precision out of reach."""
    if not any("work.drifts" in one for one in each_of(inputs)):
        return None, {}, []
    team, schemes, failures = Team(inputs, helped=True), {}, []
    if is_for_a_precision(team) or any(part.limits for one in team.members for part in one.parts):
        for member in team.members:
            member.most = math.ceil(_MARGIN * count_of(plain)) + 20 if plain is not None else _MOST_SOUGHT
    own = [IN_COVARIATES] * (IN_COVARIATES not in inputs.excluded("design.type")) + ["coverage"] * ("coverage" in kinds)
    for kind in track(kinds if "design.type" in inputs else own, "Trying the covariates"):
        try:
            schemes[kind] = sized(team, kind)
        except InfeasibleError as error:
            failures.append(error)
    return team, schemes, failures


def drift_facts(layouts: Sequence[Layout]) -> dict[str, Any] | None:
    """What `estimate` needs of the model that was counted on."""
    if not (forms := {one.part.stratum.name: one.part.form for one in layouts if one.part.form}):
        return None
    uses = dict.fromkeys(use for form in forms.values() for use in form.uses)
    return {
        "covariates": [vars(use) for use in uses],
        "variograms": {name: form.variogram.to_dict() for name, form in forms.items()},
        "sizes": {name: form.expected for name, form in forms.items()},
    }


def as_precise(plain: Team, helped: Team, layouts: list[Layout], without: list[Layout]) -> dict[str, Any] | None:
    """About the evenly spread points that would be as precise without covariates; `at_least` if none that are tried."""
    inputs, count = plain.lead.inputs, count_of(layouts)

    def error(team: Team, own: list[Layout]) -> float:
        row = summary(inputs, team.seen_by(team.members[plain.members.index(plain.lead)], own))
        return math.log(row.get("sd", math.sqrt(row["mean_kriging_variance"])))

    try:
        wanted, last, matched = error(helped, layouts), (count_of(without), error(plain, without)), False
        for size in (math.ceil(factor * count) for factor in _LARGER):
            if last[1] <= wanted or size > max(_MOST_SOUGHT, _LARGER[0] * count):
                break
            reached = error(plain, plain.placer.of_size("coverage", size))
            if matched := reached <= wanted:
                size = round(last[0] * (size / last[0]) ** ((last[1] - wanted) / (last[1] - reached)))
            last = size, reached
    except (InfeasibleError, InputError):
        return None
    if last[0] <= count:
        return None
    cost = effort_of(inputs, plain.placer.shares(last[0])).cost.total if inputs["pricing.priced"] else None
    return {"points": last[0], "at_least": not matched} | ({"cost": cost} if cost else {})
