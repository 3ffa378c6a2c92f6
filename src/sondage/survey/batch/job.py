"""The work on one parcel, in whichever process it is done."""

from __future__ import annotations

import gc
import pickle
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from importlib.metadata import distributions
from typing import Any, Literal

import shapely
from threadpoolctl import threadpool_limits

from sondage import progress
from sondage.errors import SondageError
from sondage.inference.data import native, to_json
from sondage.inference.rule_base import RuleBase
from sondage.survey.batch.attachments import Attachments
from sondage.survey.batch.parcels import Parcel, Template
from sondage.survey.planning.plan import Plan

#: A plan's files, by name.
Render = Callable[[Plan], Mapping[str, bytes]]

#: What the table tells of each plan.
FACTS = (
    "site.area", "design.type", "design.compositing", "design.points", "design.samples", "laboratory.determinations",
    "predicted.sd", "predicted.relative_sd", "predicted.unit", "predicted.critical_value", "predicted.kriging_sd",
    "predicted.relative_variance", "predicted.hit_probability", "predicted.hours", "predicted.route",
    "predicted.cost.total", "costs.currency", "design.samples_in_all", "together.driver",
)  # fmt: skip
#: What only a report shows.
_REPORT_FACTS = {"budget_curve", "sensitivity", "contours"}
# The rule matcher, GDAL's options and matplotlib's style each serve one thread at a time.
_one_at_a_time = threading.Lock()


@dataclass(frozen=True)
class Result:
    """Plain data. Shapes are hexadecimal WKB in the map's own system, or in WGS 84 if the map is in degrees.

    A parcel that `failed` would fail again. One whose worker `crashed` is tried again when the run is resumed.
    """

    parcel: str
    status: Literal["planned", "failed", "crashed"]
    error: str = ""
    facts: Mapping[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    instructions: list[str] = field(default_factory=list)  #: those that the user's rules add
    outline: str | None = None
    strata: Mapping[str, str] = field(default_factory=dict)
    points: Mapping[str, list[Any]] = field(default_factory=dict)  #: the columns of `points.csv`
    files: Mapping[str, bytes] = field(default_factory=dict)

    @classmethod
    def crashed(cls, parcel: Parcel) -> Result:
        return cls(parcel.name, "crashed", "its worker stopped, perhaps for want of memory. Run again to retry it.")


@dataclass(frozen=True, eq=False)
class Job:
    """All that a worker needs besides the parcel: it reads neither the map nor the rules."""

    template: Template
    render: Render | None = None
    attachments: Attachments = field(default_factory=Attachments)

    def packed(self) -> bytes:
        case = self.template.case
        rule_base = _for_worker(case.rule_base, reports=self.render is not None)
        return pickle.dumps(replace(self, template=replace(self.template, case=replace(case, rule_base=rule_base))))

    def run(self, parcel: Parcel) -> Result:
        facts: dict[str, Any] = {}
        try:
            facts = self.template.own_facts(self.template.case_for(parcel))
            with self.attachments.supplied(self.template.case) as case:
                plan = replace(self.template, case=case).plan(parcel)
                return _planned(parcel, plan, facts, self.render(plan) if self.render else {})
        except SondageError as error:
            return Result(parcel.name, "failed", str(error), to_json(facts, {}))
        except MemoryError:
            return Result.crashed(parcel)
        except Exception as error:  # whatever one odd parcel brings about, the others must go on
            cause = f"Sondage itself failed on this parcel ({type(error).__name__}: {error}). Please report it."
            return Result(parcel.name, "failed", cause, to_json(facts, {}))


def plan_parcel(job: bytes, parcel: Parcel) -> Result:
    """What a worker is called with. One thread for the numerics, since the other cores have workers of their own."""
    with _one_at_a_time, threadpool_limits(1), progress.shown_by(None):
        result = _unpacked(job).run(parcel)
        gc.collect(1)  # a plan's arrays hang in cycles of too few objects to set off the collector
        return result


def own_version() -> str:
    """Another version may draw other points from the same seed."""
    return next((each.version for each in distributions(name="sondage")), "from source")


@lru_cache(maxsize=1)
def _unpacked(job: bytes) -> Job:
    """Kept, so that a worker compiles the rules once."""
    return pickle.loads(job)


def _for_worker(rule_base: RuleBase, reports: bool) -> RuleBase:
    """Without the compiled matcher, which cannot be pickled, and without work that nobody is going to see."""
    rules = tuple(rule for rule in rule_base.rules if reports or not rule.gives or set(rule.gives) - _REPORT_FACTS)
    return replace(rule_base, rules=rules)


def _planned(parcel: Parcel, plan: Plan, own_facts: Mapping[str, Any], files: Mapping[str, bytes]) -> Result:
    projection, knowledge = plan.frame.projection, plan.case.rule_base.knowledge
    assert projection is not None
    place = projection.geometry_to_lonlat if projection.is_lonlat else projection.geometry_to_map
    facts = {**own_facts, **{name: plan.get(name) for name in ("seed", *FACTS)}}
    facts["together.driver"] = plan.get("aim.variable") if len(plan.outcomes) > 1 else None
    points = {} if plan.points is None else plan.points.to_dict("list")
    return Result(
        parcel.name,
        "planned",
        facts=to_json(facts, {}),
        warnings=[one["text"] for one in plan.warnings]
        if plan.outcomes
        else [one.text for one in plan.outcome.warnings],
        assumptions=[
            knowledge.fill(f"{each.fact}: {{{each.fact}}}", {each.fact: each.value})
            for each in plan.outcome.assumptions
        ],
        instructions=[step.text for step in plan.outcome.instructions if plan.case.rule_base.by_id[step.rule].user],
        outline=place(plan.frame.whole.geometry).wkb_hex,
        strata={name: shapely.to_wkb(place(shape), hex=True) for name, shape in plan.sample.strata}
        if plan.sample
        else {},
        points=to_json(native(points), {}),
        files=files,
    )
