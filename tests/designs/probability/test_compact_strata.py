import numpy as np
import pytest
import shapely
from land import LINEAR, SHAPES, STRETCHED, features, on

from sondage.designs.base import Prior, Scheme
from sondage.designs.probability.compact_strata import CompactStrata
from sondage.frames.strata import Stratum
from sondage.geostat.variogram import Structure, Variogram

#: Brus and Spätjens (1997): hectares, model, parameters, and the SD with 40 square strata recomputed to three decimals.
FIELDS = {
    "Wesepe": (2.1, "linear", (17.7, 0.49), 0.767),
    "Lemelerveld": (3.8, "linear", (118.1, 7.98), 2.482),
    "Oude Tonge": (2.9, "spherical", (31.6, 31.0, 72.7), 1.005),
    "Den Bommel": (4.4, "spherical", (13.3, 83.0, 64.6), 1.064),
    "Exloërmond 1": (2.0, "exponential", (105.1, 360.4, 39.9), 2.201),
    "Exloërmond 2": (2.0, "exponential", (10.7, 217.4, 22.5), 1.539),
    "Dreumel 12": (2.4, "spherical", (94.1, 190.8, 69.4), 1.909),
    "Dreumel 13": (1.3, "spherical", (53.0, 130.3, 35.8), 1.599),
    "Oldelamer 5": (3.2, "spherical", (36.4, 36.2, 30.7), 1.215),
    "Oldelamer 11": (2.8, "spherical", (0, 499.7, 12.2), 3.348),
    "Oostrum Rotteveel": (1.8, "spherical", (71.1, 34.3, 73.2), 1.403),
    "Oostrum De 5": (1.7, "spherical", (112.9, 133.7, 60.4), 1.923),
    "Haaren Achter Broek": (3.4, "spherical", (61.1, 190.9, 38.2), 2.030),
    "Haaren Bremakker": (1.0, "spherical", (82.6, 84.6, 176.7), 1.488),
    "Nuth": (0.9, "linear", (63.1, 0.85), 1.320),
    "Slenaken": (1.7, "linear", (135.2, 6.61), 2.271),
}


def prior_of(model, parameters):
    nugget, *rest = parameters
    return Prior(
        Variogram(nugget, (Structure(model, slope=rest[0]) if model == "linear" else Structure(model, *rest),))
    )


@pytest.mark.parametrize(("hectares", "model", "parameters", "sd"), FIELDS.values(), ids=FIELDS)
def test_the_sixteen_fields(hectares, model, parameters, sd):
    design = CompactStrata(Stratum("field", hectares * 1e4), Scheme("compact-strata", "across-strata"))
    assert design.variance(prior_of(model, parameters), (1, 40, 1)) ** 0.5 == pytest.approx(sd, rel=0.003)


def test_farmsum_comes_close_to_discs(shared):
    design = on(CompactStrata, features(shared, "farmsum/farmsum.gpkg")[0])
    assert 1.930 < design.variance(prior_of(*FIELDS["Dreumel 12"][1:3]), (1, 40, 1)) ** 0.5 < 1.945


@pytest.mark.parametrize("shape", ["field", "holed", "sliver"])
def test_the_curve_follows_the_real_polygons(shape):
    design = on(CompactStrata, SHAPES[shape])
    for m in (1, 3, 10, 35, 80):
        for prior, within in ((LINEAR, 0.03), (STRETCHED, 0.02)):
            real = design.variance(prior, (2, m, 1))
            assert design.model(prior).sampling_variance(2, m, 1) == pytest.approx(real, rel=within)


@pytest.mark.parametrize(("m", "mean_distance"), [(5, 40), (50_000, 0.5214 * (1800 / 50_000) ** 0.5)])
def test_strata_of_a_sliver_go_from_segments_to_squares(m, mean_distance):
    model = on(CompactStrata, SHAPES["sliver"]).model(LINEAR)
    assert m * model.sampling_variance(1, m, 1) == pytest.approx(mean_distance, rel=0.02)


def test_every_repeat_and_every_round_of_reserves_has_a_core_in_each_stratum():
    drawn = on(CompactStrata, SHAPES["touching"]).draw((2, 9, 1), np.random.default_rng(0), reserves=0.6)
    points = drawn.points
    assert points["cell"].tolist() == list(range(1, 10)) * 4
    assert (points["role"] == "main").sum() == 18
    assert shapely.intersects_xy(np.array(drawn.cells)[points["cell"] - 1], points["x"], points["y"]).all()
