import ast
from dataclasses import replace
from pathlib import Path

import pytest
from surveys import WATER, planned

from sondage import InputError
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
        *((kind, compositing) for kind, design in DESIGNS.items() for compositing in design.compositing),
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
def test_every_design_is_unbiased_and_as_precise_as_predicted(choices):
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
    facts = {name: value for name, value in plan.outcome.facts.items() if "kriging" not in name}
    with pytest.raises(InputError, match="nothing to simulate"):
        verify(replace(plan, outcome=replace(plan.outcome, facts=facts)))


def test_the_simulation_imports_none_of_the_formulas_that_it_checks():
    tree = ast.parse(Path(simulation.__file__).read_text(encoding="utf-8"))
    modules = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    assert {name for name in modules if name.startswith("sondage")} == {"sondage.arrays", "sondage.geostat.variogram"}
