import ast
import sys
from dataclasses import replace
from pathlib import Path

import grounds
import pytest
from helpers import CASES
from surveys import WATER, planned

import sondage
from sondage import InputError
from sondage.designs.base import BY_COVARIATES
from sondage.designs.probability.catalogue import DESIGNS
from sondage.designs.probability.simple_random import SimpleRandom
from sondage.geostat import simulation
from sondage.survey.verification.scenarios import SCENARIOS
from sondage.survey.verification.verify import verify

JUDGED = [scenario for scenario in SCENARIOS if scenario.name in ("as-planned", "trend")]
COMPOSITE = "{design.composites: 1, costs.time_per_primary_unit: null}"


@pytest.mark.parametrize(
    "choices",
    [
        *(
            (kind, compositing)
            for kind in DESIGNS
            if kind not in BY_COVARIATES
            for compositing in DESIGNS[kind].compositing
        ),
        ("stratified-random", "within-strata", "{frame.file: maps/region.geojson, frame.strata_by: soil}"),
        ("two-stage", "none", "design.replacement: false"),
        (
            "compact-strata",
            "none",
            "{aim.quantity: fraction, aim.threshold: 9, prior.fraction: 0.3, constraints.sd: 0.08}",
        ),
        ("three-stage", "primary-unit", WATER),
        ("three-stage", "none", WATER, "{frame.distance: straight, prior.across_variogram: {nugget: 90}}"),
        ("three-stage", "secondary-unit", WATER, "{prior.variogram: null, prior.variance_components: [30, 60, 90]}"),
    ],
    ids=lambda choices: "-".join(choices[:2]),
)
def test_every_design_is_unbiased_and_as_precise_as_predicted(choices, monkeypatch):
    monkeypatch.setattr(sys.modules[verify.__module__], "_COMPARED", 4)
    result = verify(planned(*choices), surveys=400, scenarios=JUDGED)
    outcome = result.scenarios["as-planned"]
    assert result.agrees and result.unbiased
    assert outcome.ratio.mc_error < 0.08
    assert outcome.coverage.estimate > 0.91 and outcome.wrong_pass.estimate < 0.09


def test_a_wrong_variogram_misleads_one_composite_but_not_a_sample_that_shows_its_own_error():
    doubled = [scenario for scenario in SCENARIOS if scenario.name == "more-variance"]
    composite, singles = (
        verify(plan, 1000, doubled)
        for plan in (
            planned("simple-random", "across-strata", COMPOSITE),
            planned("simple-random", "none", "aim.test: student"),
        )
    )
    assert not composite.agrees and composite.scenarios["more-variance"].coverage.estimate < 0.9
    assert singles.scenarios["more-variance"].coverage.estimate == pytest.approx(0.95, abs=0.02)


def test_a_draw_that_misses_part_of_the_field_is_found_out(monkeypatch):
    honest = SimpleRandom._points
    monkeypatch.setattr(SimpleRandom, "_points", lambda self, u, parts: honest(self, u * [0.6, 1], parts))
    assert not verify(planned("simple-random", "none", "constraints.sd: 1.5"), 1200, JUDGED).unbiased


def test_a_kriged_map_is_as_precise_as_predicted():
    plan = planned(
        "coverage", "none", "{aim.purpose: mapping, aim.quantity: null, design.points: 20, constraints.sd: null}"
    )
    result = verify(plan, 60, JUDGED)
    assert result.target == "map" and result.agrees
    facts = {**plan.outcome.facts, "mapping.method": "distance"}
    with pytest.raises(InputError, match="nothing to simulate"):
        verify(replace(plan, outcome=replace(plan.outcome, facts=facts)))


def test_the_simulation_imports_none_of_the_formulas_that_it_checks():
    tree = ast.parse(Path(simulation.__file__).read_text(encoding="utf-8"))
    modules = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    assert {name for name in modules if name.startswith("sondage")} == {"sondage.arrays", "sondage.geostat.variogram"}


def test_the_means_of_a_lake_are_as_precise_as_equation_12_says():
    """Five points on 7 km, with a correlation distance of 600 m, leave a relative variance of 0.071."""
    result = verify(sondage.plan(sondage.load_case(CASES / "lake-1993.yaml")), 200, JUDGED[:1])
    strip = result.strata["I"]
    assert result.target == "means" and result.agrees and result.unbiased
    assert strip["sd"]["estimate"] == pytest.approx(0.071**0.5, abs=2.5 * strip["sd"]["mc_error"])


def test_a_lake_with_earlier_samples_is_verified_and_a_false_promise_found_out(tmp_path, monkeypatch):
    grounds.earlier_samples(tmp_path, 15, reach=0.5)
    plan = grounds.planned(tmp_path, "{frame.kind: lake, frame.strata_by: half, constraints.relative_variance: 0.1}")
    result = verify(plan, 150, JUDGED[:1])
    assert result.agrees and result.unit == "mg/kg"
    assert result.strata["west"]["predicted_sd"] == pytest.approx(plan["design.strata.west.sd"])
    west = next(one for one in plan.get("work.layouts") if one.part.stratum.name == "west")
    monkeypatch.setitem(vars(west), "kriged_variance", west.kriged_variance / 3)
    assert not verify(plan, 150, JUDGED[:1]).strata["west"]["agrees"]
