import math

import pytest
from helpers import case_of

import sondage
from sondage.errors import InputError

# Brus & Spätjens (1997): each field's area in ha, and its sampling SD with 40 square strata, recomputed.
FIELDS = {
    "wesepe": (2.1, 0.767), "lemelerveld": (3.8, 2.482), "oude-tonge": (2.9, 1.005), "den-bommel": (4.4, 1.064),
    "exloermond-1": (2.0, 2.201), "exloermond-2": (2.0, 1.539), "dreumel-12": (2.4, 1.909), "dreumel-13": (1.3, 1.599),
    "oldelamer-5": (3.2, 1.215), "oldelamer-11": (2.8, 3.348), "oostrum-rotteveel": (1.8, 1.403),
    "oostrum-de-5": (1.7, 1.923), "haaren-achter-broek": (3.4, 2.030), "haaren-bremakker": (1.0, 1.488),
    "nuth": (0.9, 1.320), "slenaken": (1.7, 2.271),
}  # fmt: skip
RANDOM = "frame: {kind: region, area: 100 ha}\ndesign: {type: simple-random, compositing: none, points: 25}\n"


def plan(text):
    return sondage.plan(case_of(text))


def warnings(made):
    return " ".join(warning["text"] for warning in made["warnings"])


@pytest.mark.parametrize("name", FIELDS)
def test_the_library_gives_the_published_precision(name):
    area, sd = FIELDS[name]
    made = plan(f"frame: {{kind: field, area: {area} ha}}\naim: {{variable: Pw}}\nprior: {{variogram: {name}}}")
    assert made["design.points"] == 40
    assert made["predicted.sampling_sd"] == pytest.approx(sd, rel=0.003)


def test_a_relative_variogram_is_picked_by_land_use_and_soil_and_scaled_to_the_mean():
    text = "frame: {kind: field, area: 2 ha, land_use: grass, soil: peat}\naim: {variable: P-Al}\nprior: {mean: %d}"
    low, high = plan(text % 20), plan(text % 40)
    assert {"fact": "prior.variogram", "value": "oldelamer-relative"}.items() <= next(
        row for row in low["assumptions"] if row["fact"] == "prior.variogram"
    ).items()
    assert high["predicted.sampling_sd"] / low["predicted.sampling_sd"] == pytest.approx(2 ** (2.205 / 2))


@pytest.mark.parametrize("variable", ["zinc", "phosphate saturation", "pH"])
def test_no_phosphate_variogram_is_borrowed_for_another_variable(variable):
    made = plan(f"frame: {{kind: field, area: 2 ha, land_use: grass, soil: peat}}\naim: {{variable: {variable}}}")
    assert made.get("prior.variogram") is None
    assert made.get("predicted.sd") is None
    assert "coefficient of variation" in warnings(made)


def test_naming_a_phosphate_variogram_for_zinc_is_warned_against():
    assert "measured on phosphate" in warnings(plan(RANDOM + "aim: {variable: zinc}\nprior: {variogram: nuth}"))


def test_a_coefficient_of_variation_gives_the_textbook_error():
    made = plan(RANDOM + "prior: {cv: 50%, mean: 40}\nlaboratory: {sd: 15}")
    assert made["predicted.sd"] == pytest.approx(math.hypot(20, 15) / 5)


def test_without_a_mean_the_precision_is_relative_only():
    made = plan(RANDOM + "prior: {cv: 50%}")
    assert made["predicted.relative_sd"] == pytest.approx(0.1)
    assert made.get("predicted.sd") is None


@pytest.mark.parametrize(("prior", "share"), [("{}", 0.5), ("{fraction: 10%}", 0.1), ("{sd: 300}", 0.5)])
def test_a_fraction_has_the_binomial_error_whatever_the_spread_of_the_values(prior, share):
    made = plan(RANDOM + f"aim: {{quantity: fraction, threshold: 5}}\nlaboratory: {{sd: 9}}\nprior: {prior}")
    assert made["predicted.sd"] == pytest.approx(math.sqrt(share * (1 - share) / 25))


def test_the_median_of_normal_values_has_its_textbook_error():
    made = plan(RANDOM + "aim: {quantity: percentile, percentile: 50}\nprior: {sd: 10}")
    assert made["predicted.sd"] == pytest.approx(1.2533 * 10 / 5, rel=1e-4)


@pytest.mark.parametrize(("unit", "sd", "result"), [("cm", 2e4, "m3"), ("m", 2e6, "m3"), ("kg/ha", 200, "kg")])
def test_a_total_is_the_mean_times_the_area(unit, sd, result):
    made = plan(RANDOM + f"aim: {{quantity: total, unit: {unit}}}\nprior: {{sd: 10}}")
    assert (made["predicted.sd"], made["predicted.unit"]) == (pytest.approx(sd), result)


def test_strata_of_unequal_spread_get_the_neyman_allocation():
    made = plan("""
        frame: {kind: region, strata: {a: {area: 10 ha}, b: {area: 30 ha}}}
        prior: {by_stratum: {a: {sd: 9}, b: {sd: 1}}}
        design: {type: stratified-random, points: 40}""")
    assert (made["design.strata.a.points"], made["design.strata.b.points"]) == (30, 10)
    assert made["predicted.sd"] == pytest.approx(3 / math.sqrt(40))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("constraints: {sd: 2}", "coefficient of variation"),
        ("constraints: {sd: 2}\nprior: {cv: 0.5}", "Give prior.mean"),
        ("prior: {variogram: dreumel}", "Did you mean 'dreumel-1"),
        ("prior: {variogram: goeree-relative}", "needs the expected level"),
        ("prior: {variogram: {nugget: 0}}", "no variation at all"),
        ("prior: {variogram: {structures: [{model: spherical, range: 5}]}}", "has no partial_sill"),
        ("prior: {sd: 3}\nlaboratory: {sd: 2, variance: 2}", "disagree"),
        ("prior: {by_stratum: {clay: {sd: 3}}}", "stratum 'clay' that the frame does not have"),
    ],
)
def test_a_prior_that_cannot_serve_is_refused_with_the_mend(text, message):
    with pytest.raises(InputError, match=message):
        plan("frame: {kind: region, area: 100 ha}\n" + text)


def test_ignoring_strata_adds_the_variance_between_their_means():
    made = plan("""
        frame: {kind: region, strata: {a: {area: 10 ha}, b: {area: 10 ha}}}
        prior: {by_stratum: {a: {sd: 3, mean: 10}, b: {sd: 3, mean: 18}}}
        design: {type: simple-random, points: 25}""")
    assert made["predicted.sd"] == pytest.approx(math.hypot(3, 4) / 5)


@pytest.mark.parametrize("transform", ["none", "log"])
def test_earlier_measurements_predict_about_their_own_standard_error(shared, transform):
    text = f"""
        frame: {{file: data/meuse/area.gpkg}}
        prior: {{data: {{file: data/meuse/points.csv, column: zinc, transform: {transform}}}}}
        design: {{type: simple-random, points: 100}}"""
    assert sondage.plan(case_of(text, shared))["predicted.sd"] == pytest.approx(367 / 10, rel=0.25)


@pytest.mark.parametrize(("variable", "warned"), [("zinc in the topsoil", False), ("cadmium", True)])
def test_measurements_of_another_variable_are_warned_against(variable, warned):
    made = plan(f"""
        frame: {{file: maps/lake.geojson}}
        aim: {{variable: {variable}}}
        prior: {{data: {{file: maps/lake-samples.csv, column: zinc}}}}
        design: {{type: simple-random, points: 10}}""")
    assert ('taken from the column "zinc"' in warnings(made)) == warned
