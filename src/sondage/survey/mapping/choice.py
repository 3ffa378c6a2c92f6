"""The model-based designs that the rules admit are each laid out under the same limits, and the best is taken."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sondage.designs.purposive.grid import cell_area
from sondage.designs.purposive.hot_spot import spacing_to_hit
from sondage.errors import InfeasibleError, InputError
from sondage.hints import hinted
from sondage.inference.procedure import Inputs
from sondage.progress import track
from sondage.survey.mapping.covering import tell_missed
from sondage.survey.mapping.demands import HIT_PROBABILITY, RELATIVE_VARIANCE, demand_of
from sondage.survey.mapping.doubt import Doubts
from sondage.survey.mapping.guiding import guided
from sondage.survey.mapping.helped import as_precise, drift_facts, helped_designs
from sondage.survey.mapping.layouts import Layout
from sondage.survey.mapping.placing import IN_COVARIATES, KINDS, Placer, count_of
from sondage.survey.mapping.results import plan_facts, summary
from sondage.survey.mapping.sizing import (
    bought,
    clash,
    counts_of,
    effort_of,
    fixed_count,
    is_for_a_precision,
    is_limited,
    is_within,
    most_affordable,
    sized,
    spent_on,
)
from sondage.survey.mapping.team import Team
from sondage.survey.planning.company import each_of, is_heard, made_jointly
from sondage.units import format_number

#: The sizes beside the plan's own, as multiples of its points, that show what more or less would give.
_OTHER_SIZES = (0.5, 2.0)
_ON_A_GUESS = (
    "These figures rest on a correlation distance that is a guess, borrowed from the Ketelmeer. "
    "Give prior.correlation_distance if you know better, or measure it first."
)


@dataclass(frozen=True)
class _Comparison:
    team: Team
    best: str
    schemes: dict[str, list[Layout]]
    failures: dict[str, InfeasibleError]
    other_sizes: list[list[Layout]] | None
    unguided: list[Layout] | None  #: the design whose place one with a guide has taken
    wrong_shares: list[float | None]  #: for each substance
    plain: Team  #: does not count on covariates; it is `team` unless the best design does
    others: dict[str, list[Layout]]  #: the designs of the team that is not `team`
    helped: Team | None
    without: list[Layout] | None  #: the best design without covariates, where the plan has them
    as_precise: dict[str, Any] | None


def rough_size(inputs: Inputs) -> dict[str, Any]:
    placer, demand = Placer(inputs), demand_of(inputs)
    if count := fixed_count(inputs):
        if "design.points" not in inputs and any(part.limits for part in placer.parts):
            count = placer.least if all(part.limits for part in placer.parts) else max(count, placer.least)
        return {"design.rough_points": count} | (
            {"constraints.points": count} if "constraints.points" in inputs else {}
        )
    if demand is None:
        return {"design.rough_points": most_affordable(placer) if is_limited(inputs) else count_of(placer.rows())}
    limit = inputs[demand.fact] / demand.scale
    if demand is HIT_PROBABILITY:
        spacing = spacing_to_hit(placer.spot, limit, placer.pattern, placer.azimuth)
        return {"design.rough_points": math.ceil(placer.ground.region.area / cell_area(spacing, placer.pattern))}
    new = (max(placer.guess(part, demand.measure, limit) - len(part.existing), 0) for part in placer.parts)
    return {"design.rough_points": sum(new)}


def choose(inputs: Inputs) -> dict[str, Any]:
    kinds, excluded = _kinds(inputs), inputs.excluded("design.type")
    if because := excluded.get(kinds[0]):
        inputs.warn(f"The rules advise against the design that was asked for. {because}", f"design.type is {kinds[0]}.")
    if is_heard(inputs):
        return {}
    found, own = made_jointly(inputs, "layout", _compare)
    team, best = found.team, found.best
    if best not in kinds and (best != IN_COVARIATES or "design.type" in inputs):
        raise InputError(f"the other substances need a {best} design", "Give design.type, or plan it apart.")

    def row(layouts: list[Layout], by: Team = team) -> dict[str, Any]:
        marked = {"with_covariates": by is found.helped} if found.helped else {}
        return summary(inputs, by.seen_by(by.members[own], layouts)) | marked

    rows = [
        {"type": kind, "compositing": "none", "status": "chosen" if kind == best else "compared"} | row(layouts)
        for kind, layouts in found.schemes.items()
    ]
    other = found.helped if found.helped and team is found.plain else found.plain
    rows += [
        {"type": kind, "compositing": "none", "status": "compared"} | row(layouts, other)
        for kind, layouts in found.others.items()
    ]
    rows += [
        {"type": kind, "status": "infeasible", "because": hinted("It cannot give what is asked here.", str(error))}
        for kind, error in found.failures.items()
    ]
    rows += [
        {"type": kind, "status": "excluded", "because": why}
        for kind, why in excluded.items()
        if kind in KINDS and kind not in kinds
    ]
    chosen = found.schemes[best]
    if inputs["mapping.method"] not in ("learning", "search"):
        tell_missed(inputs, chosen)
    facts = plan_facts(inputs, team.seen_by(team.members[own], chosen))
    facts["predicted.wrong_class"] = found.wrong_shares[own]
    facts["design.doubt_points"] = sum(one.facts.get("doubt_points", 0) for one in chosen) or None
    if drift := drift_facts(team.seen_by(team.members[own], chosen)):
        without = found.without is not None and row(found.without, found.plain)
        savings = {"without": without, "as_precise": found.as_precise}
        facts["design.drift"] = drift | {key: value for key, value in savings.items() if value}
    if found.unguided:
        facts["design.guide"]["without"] = row(found.unguided)
        facts["design.guide"]["gains"] = "cost" if is_for_a_precision(team) else "precision"
    if len(team.members) > 1:
        facts["together.demand"] = team.shares(best)[own]
        for stratum, name in zip(facts["design.strata"].values(), team.decided_by(chosen), strict=True):
            stratum["laid_out_for"] = name
    if best == "annealed" and found.unguided and all(one.guide_only for one in chosen if len(one.points)):
        best = "coverage"  # with a guide the points are spread evenly
        rows = [one | {"type": best} if one["status"] == "chosen" else one for one in rows if one["type"] != best]
    sizes = found.other_sizes
    return {
        **facts,
        "design.type": best,
        "alternatives": sorted(rows, key=lambda row: row["status"] != "chosen"),
        "mapping.trade_off": sizes and [{"chosen": layouts is chosen, **row(layouts)} for layouts in sizes],
    }


def _kinds(inputs: Inputs) -> list[str]:
    if kinds := [inputs["design.type"]] if "design.type" in inputs else inputs.candidates("design.type"):
        return kinds
    if len(each := each_of(inputs)) > 1:
        own = "; ".join(f"{one['aim.variable']}: {', '.join(_kinds(one))}" for one in each)
        raise InputError(f"no design suits all substances ({own})", "Give design.type, or plan them apart.")
    raise InputError("the rules leave no design for this case", "Give design.type, or see `sondage explain`.")


def _compare(inputs: Inputs) -> _Comparison:
    team, schemes, failures = Team(inputs), dict[str, list[Layout]](), {}
    kinds = _kinds(inputs)
    if any("work.drifts" in one for one in each_of(inputs)):
        kinds = [kind for kind in kinds if kind != IN_COVARIATES] or kinds
    tried = None
    for kind in track(kinds, "Comparing designs"):
        if kind == "annealed" and schemes and not team.demands and inputs.get("design.criterion") != "maximum":
            even = min(schemes.values(), key=lambda layouts: _score(team, layouts))
            tried = helped_designs(inputs, _kinds(inputs), even)
            if _is_beyond_annealing(*tried[:2], team, even):
                continue
        try:
            schemes[kind] = sized(team, kind)
        except InfeasibleError as error:
            failures[kind] = error
    if not schemes and "work.guides" in inputs and is_for_a_precision(team):
        with contextlib.suppress(InfeasibleError):  # a guide may bring the precision within the budget
            kind = next(iter(failures))
            if is_within(inputs, cheaper := guided(team, dear := team.meeting(kind), False)):
                schemes[kind], _ = dear, failures.pop(kind)
            elif cheaper is not dear:
                failures[kind] = clash(team, cheaper, bought(team.placer, kind))
    best = _best(team, schemes)
    helped, better, missed = tried or helped_designs(inputs, _kinds(inputs), schemes[best] if best else None)
    unguided, wrong, plain, without, match = None, list[float | None](), team, None, None
    if best:
        schemes[best], unguided, wrong = _refined(team, best, schemes[best])
    if helped and (kind := _best(helped, better) or ""):
        with contextlib.suppress(InfeasibleError):
            better[kind], _, own_wrong = _refined(helped, kind, better[kind], may_guide=False)
            if best is None or _gains(helped, better[kind], team, schemes[best], bool(unguided)):
                without = schemes[best] if best else None
                if without and not is_for_a_precision(team):
                    match = as_precise(team, helped, better[kind], without)
                team, best, schemes, better, unguided, wrong = helped, kind, better, schemes, None, own_wrong
    if best is None:
        nearest = min(
            [*failures.values(), *missed], key=lambda error: error.would_do.get("constraints.budget", math.inf)
        )
        if team.demands and any(member.inputs.get("mapping.borrowed") for member in team.members):
            raise InfeasibleError(f"{nearest} {_ON_A_GUESS}", nearest.would_do)
        raise nearest
    sizes = None if unguided else _other_sizes(team, best, schemes[best])
    return _Comparison(team, best, schemes, failures, sizes, unguided, wrong, plain, better, helped, without, match)


def _is_beyond_annealing(helped: Team | None, better: dict[str, list[Layout]], plain: Team, even: list[Layout]) -> bool:
    """Whether covariates gain more than the slow search for points without them could."""
    if not helped:
        return False
    lead = helped.members[plain.members.index(plain.lead)]
    within = (1 - plain.inputs.threshold("most_gain_of_annealing")) * _error(plain, plain.lead, even)
    return any(_error(helped, lead, layouts) < within for layouts in better.values())


def _best(team: Team, schemes: dict[str, list[Layout]]) -> str | None:
    """The first that is as good as any. Without a variogram, distances alone cannot show what covariates add."""
    if not schemes or (team.lead.method == "distance" and next(iter(schemes)) == IN_COVARIATES):
        return next(iter(schemes), None)
    scores = {kind: _score(team, layouts) for kind, layouts in schemes.items()}
    good_enough = min(scores.values()) * (1 + team.inputs.threshold("worthwhile_gain"))
    return next(kind for kind, score in scores.items() if score <= good_enough)


def _gains(helped: Team, layouts: list[Layout], plain: Team, without: list[Layout], is_guided: bool) -> bool:
    """With several substances it is enough that one gains, as long as the one that needs most does not lose."""
    inputs, least = plain.inputs, 1 - plain.inputs.threshold("least_gain_of_a_drift")
    if is_for_a_precision(plain) and is_guided:
        return spent_on(inputs, layouts).cost.total < least * spent_on(inputs, without).cost.total
    if is_for_a_precision(plain) and count_of(layouts) != count_of(without):
        return count_of(layouts) < count_of(without)
    ratios = {
        old: _error(helped, new, layouts) / _error(plain, old, without)
        for new, old in zip(helped.members, plain.members, strict=True)
    }
    return min(ratios.values()) < least and ratios[plain.lead] < 1 / least


def _refined(
    team: Team, kind: str, layouts: list[Layout], may_guide: bool = True
) -> tuple[list[Layout], list[Layout] | None, list[float | None]]:
    """With a guide where that pays, and points where the class is in doubt.

    Those points come on top of a design for a precision, and out of one whose size is given or bought.
    """
    inputs, on_top = team.inputs, is_for_a_precision(team)
    wanted = inputs.get("design.doubt_points")
    if not on_top and (doubts := Doubts(team, layouts)).doubts:
        room = count_of(layouts) - team.placer.least
        if wanted is None:
            most = min(room, int(inputs.threshold("most_points_for_doubt") * count_of(layouts)))
            wanted = doubts.add_while_worthwhile(most, within_limits=False)
        elif wanted > room:
            raise inputs.error("design.doubt_points", f"only {room} of the plan's points are free", "Ask for fewer.")
        try:
            layouts = sized(team, kind, wanted) if wanted else layouts
        except InfeasibleError:  # the precision that is asked takes them all
            if "design.doubt_points" in inputs:
                raise
            wanted = 0
    plain = layouts
    if may_guide and not fixed_count(inputs):
        layouts = guided(team, plain, not on_top, 0 if on_top else wanted or 0)
    is_guided, doubts = layouts is not plain, Doubts(team, layouts)
    if wanted is None:
        doubts.add_while_worthwhile(math.inf, within_limits=True)
    elif "design.doubt_points" not in inputs and not fixed_count(inputs):
        doubts.add_while_worthwhile(wanted, within_limits=True, at_any_gain=True)
    elif doubts.add(wanted) < wanted:
        cause = "the class can be in doubt only where there are limits, and earlier samples that count"
        raise inputs.error("design.doubt_points", cause, "Give analysis.class_limits or aim.threshold, and prior.data.")
    if not is_within(inputs, doubts.layouts):
        cost = format_number(spent_on(inputs, doubts.layouts).cost.total, 6)
        raise InfeasibleError(
            f"No plan meets the constraints: with {wanted} points where the class is in doubt (design.doubt_points), "
            f"the survey costs {cost} and passes the budget or the time."
        )
    unguided = None
    if is_guided:  # with as many points for the doubt, so that the two compare
        (others := Doubts(team, plain)).add(count_of(doubts.layouts) - count_of(layouts))
        unguided = others.layouts
    return doubts.layouts, unguided, [doubts.wrong_share(one) for one in team.members]


def _score(team: Team, layouts: Sequence[Layout]) -> float:
    """Less is better: the points that a precision takes, or else the error that the points leave."""
    if team.demands and not fixed_count(team.inputs) and team.inputs.get("constraints.minimise") != "variance":
        return count_of(layouts)
    return _error(team, team.lead, layouts)


def _error(team: Team, member: Placer, layouts: Sequence[Layout]) -> float:
    inputs = member.inputs
    row = summary(inputs, team.seen_by(member, layouts))
    if "mean_kriging_variance" in row:
        largest = inputs.get("design.criterion") == "maximum"
        return row.get("sd", row["kriging_sd"] if largest else math.sqrt(row["mean_kriging_variance"]))
    return math.sqrt(row["relative_variance"]) if "relative_variance" in row else row.get("largest_distance", 0.0)


def _other_sizes(team: Team, kind: str, chosen: list[Layout]) -> list[list[Layout]] | None:
    """The plan beside a smaller and a larger one. Coverage stands in for annealing, which it nearly equals."""
    placer = team.placer
    if placer.method == "learning" or not count_of(chosen) or all(part.limits for part in placer.parts):
        return None
    found = {count_of(chosen): chosen}
    for factor in _OTHER_SIZES:
        with contextlib.suppress(InfeasibleError, InputError):  # too few for the strata, or too many for any survey
            if placer.method == "autocorrelation" and all(_is_plain_grid(layout) for layout in chosen):
                layouts = placer.by_equation_12(RELATIVE_VARIANCE.reached(_held(placer.inputs, chosen)) / factor**0.8)
            else:
                layouts = placer.of_size(
                    "coverage" if kind == "annealed" else kind, math.ceil(factor * count_of(chosen))
                )
            found.setdefault(count_of(layouts), layouts)
    return [found[count] for count in sorted(found)]


def _is_plain_grid(layout: Layout) -> bool:
    return "line_variance" in layout.facts and not layout.is_weighted


def first_phase(inputs: Inputs) -> dict[str, Any]:
    """The size of the rows that would show each part's correlation distance."""
    effort = effort_of(inputs, counts_of(Placer(inputs).rows()))
    cost = {"cost": effort.cost.total} if inputs["pricing.priced"] else {}
    return {"mapping.first_phase": {"type": "rows", "points": effort.points, **cost}}


def _held(inputs: Inputs, layouts: Sequence[Layout]) -> Sequence[Layout]:
    """The layouts that set the relative variance of the scheme: all where it is a limit, and else the largest."""
    if "constraints.relative_variance" in inputs:
        return layouts
    common = [layout for layout in layouts if not layout.part.own_limit("relative_variance")]
    return [max(common, key=lambda layout: layout.part.stratum.area)]
