import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import cdist

from sondage.frames.covariates import Covariates, Grid
from sondage.geostat.conditional import simulated_errors
from sondage.geostat.covariance import Block
from sondage.geostat.cross_validation import leave_one_out, leave_place_out
from sondage.geostat.drift import Drift, DriftModel, Use
from sondage.geostat.exceedance import from_logarithms, normal_exceedance
from sondage.geostat.kriging import KrigingModel
from sondage.geostat.likelihood import Batch, fit_likelihood
from sondage.geostat.lognormal import mean_of_cells
from sondage.geostat.observations import Observations
from sondage.geostat.places import places_of
from sondage.geostat.selection import Form, Margins, Wishes, select
from sondage.geostat.variogram import Structure, Variogram

GRID = Grid(0, 0, 1, 1, 40, 40)
CELLS = GRID.centres(np.arange(GRID.size))
MODEL = Variogram(0.2, (Structure("exponential", 1.0, 6.0),))
MARGINS = Margins(0.05, 0.01, 0.03, 0.05, 1.5, 6, 60, 0.03)


def mapped(gaps=False, **columns):
    values = np.column_stack(list(columns.values())).astype(float)
    classes = {"soil": tuple("abcd")} if "soil" in columns else {}
    return Covariates(GRID, tuple(columns), values, np.zeros(values.shape, bool) | gaps, classes)


def drift_model(covariates, xy, values):
    data = Observations.merged(xy, values)
    return DriftModel.on(data, MODEL, Drift.over({Use(n): covariates.only([n]) for n in covariates.names}, data.xy))


def field(xy, rng, variogram=MODEL):
    semivariances = variogram.at_lag(*(xy[:, None] - xy).T) * (1 - np.eye(len(xy)))
    return np.linalg.cholesky(variogram.sill - semivariances) @ rng.standard_normal(len(xy))


def bordered(xy, values, terms, targets, target_terms):
    """The textbook system in semivariances, with Lagrange multipliers."""
    system = np.block([[MODEL(cdist(xy, xy)), terms], [terms.T, np.zeros((terms.shape[1],) * 2)]])
    sides = np.vstack([MODEL(cdist(xy, targets)), target_terms.T])
    weights = np.linalg.solve(system, sides)
    return values @ weights[: len(xy)], (weights * sides).sum(axis=0)


def test_external_drift_equals_a_direct_solution_also_with_each_sample_left_out():
    rng = np.random.default_rng(0)
    covariates = mapped(height=rng.integers(100, 106, GRID.size), soil=rng.integers(0, 4, GRID.size))
    model, targets = drift_model(covariates, rng.uniform(0, 40, (60, 2)), rng.normal(size=60)), CELLS[::17]
    xy, values = model.data.xy, model.data.values

    def terms(places):
        return np.column_stack([np.ones(len(places)), covariates.terms(covariates.at(places))[0]])

    kriged = model.predict(targets)
    assert_allclose([kriged.prediction, kriged.variance], bordered(xy, values, terms(xy), targets, terms(targets)))
    alone = bordered(xy[1:], values[1:], terms(xy[1:]), xy[:1], terms(xy[:1]))
    validation = leave_one_out(model)
    assert_allclose([validation.prediction[:1], validation.variance[:1]], alone)
    block = Block.of_cells(targets)
    whole = model.predict(np.zeros((1, 2)), block=block)
    assert mean_of_cells(model, targets, False) == pytest.approx((whole.prediction[0], whole.variance[0]))


def test_neighbourhoods_keep_the_drift_of_all_samples():
    rng = np.random.default_rng(1)
    covariates, xy = mapped(soil=CELLS[:, 0] // 10), rng.uniform(0, 40, (200, 2))
    model = drift_model(covariates, xy, 5 * covariates.at(xy)[:, 0] + field(xy, rng))
    near, whole = model.predict(CELLS, 24), model.predict(CELLS)
    assert np.abs(near.prediction - whole.prediction).mean() < 0.05
    assert 1 <= near.variance.mean() / whole.variance.mean() < 1.4
    assert leave_one_out(model, 24).prediction == pytest.approx(leave_one_out(model).prediction, abs=0.5)


def test_a_relation_is_not_carried_beyond_the_samples_and_the_error_says_so():
    height = np.arange(GRID.size) % 11.0
    height[-2:] = 14, 5
    gaps = (np.arange(GRID.size) == GRID.size - 1)[:, None]
    covariates = mapped(gaps, height=height)
    model = drift_model(covariates, CELLS[:400:3], 2 * height[:400:3])
    kriged = model.predict(CELLS[-3:])
    assert kriged.prediction == pytest.approx([2 * height[-3], 20, 10])
    assert kriged.variance[1] == pytest.approx(8**2 + kriged.variance[0], rel=0.01)  # the truth is 28
    assert kriged.variance[2] > np.var(2 * height)
    assert mean_of_cells(model, CELLS[-2:-1], False)[1] > 8**2


def test_a_class_without_samples_gets_the_level_and_the_spread_of_the_others():
    soil = np.where(CELLS[:, 1] > 39, 3, np.arange(GRID.size) % 3)
    model = drift_model(mapped(soil=soil), CELLS[:600:10], 10.0 * soil[:600:10])
    kriged = model.predict(CELLS[-1:])
    assert kriged.prediction[0] == pytest.approx(10)
    assert kriged.variance[0] == pytest.approx(100 * (1 + 1 / 3), abs=2)


def test_covariates_that_repeat_another_or_rest_on_one_sample_get_no_term():
    height = CELLS[:, 0]
    covariates = mapped(height=height, feet=height / 0.3048, level=0 * height, spike=np.arange(GRID.size) == 0)
    assert drift_model(covariates, CELLS[::41], np.arange(40.0)).trend.count == 1


def test_reml_is_the_likelihood_of_the_contrasts():
    from scipy.linalg import null_space
    from scipy.optimize import minimize
    from scipy.stats import multivariate_normal

    rng = np.random.default_rng(3)
    xy = rng.uniform(0, 40, (70, 2))
    terms = np.column_stack([np.ones(70), xy[:, 0], rng.normal(size=70)])
    values, contrasts = terms @ [5, 0.3, 2] + field(xy, rng) + rng.normal(0, 0.6, 70), null_space(terms.T)

    def misfit(logs):
        nugget, sill, length = np.exp(logs)
        covariance = nugget * np.eye(70) + sill * np.exp(-cdist(xy, xy) / length)
        return -multivariate_normal(cov=contrasts.T @ covariance @ contrasts).logpdf(values @ contrasts)

    (found,) = fit_likelihood([Batch(xy, values, terms)]).variograms
    best = np.exp(minimize(misfit, np.log([0.2, 1, 6])).x)
    assert [found.nugget, found.structures[0].sill, found.structures[0].range] == pytest.approx(best, rel=0.03)


def standing(xy, values, variogram=MODEL):
    return {"all": KrigingModel.of(Observations.merged(xy, values), variogram)}


def test_anisotropy_is_found_where_it_is_and_the_user_can_refuse_it():
    rng = np.random.default_rng(4)
    xy = rng.uniform(0, 40, (220, 2))
    true = Variogram(0.03, (Structure("exponential", 1.0, 15.0, azimuth=120, ratio=0.25),))
    plain = standing(xy, field(xy, rng, true))
    (found,) = select(plain, None, MARGINS).forms["all"].variogram.structures
    assert (found.azimuth, found.ratio) == (pytest.approx(120, abs=15), pytest.approx(0.25, abs=0.1))
    assert not select(plain, None, MARGINS, Wishes(likelihood=False, anisotropy=False)).forms
    assert not select(standing(xy, field(xy, rng)), None, MARGINS).forms


def test_useless_covariates_are_seldom_taken_and_a_useful_one_always():
    rng, taken = np.random.default_rng(5), []
    for _ in range(12):
        covariates = mapped(**dict(zip("abcde", rng.normal(size=(5, GRID.size)), strict=True)))
        xy = rng.uniform(0, 40, (50, 2))
        values, wishes = field(xy, rng), Wishes(for_covariates_only=True)
        taken += select(standing(xy, values), covariates, MARGINS, wishes).uses
        assert select(standing(xy, values + covariates.at(xy)[:, 2]), covariates, MARGINS, wishes).uses[0].name == "c"
    assert len(taken) <= 2


def twins(rng, count):
    xy = CELLS[rng.choice(GRID.size, count, replace=False)] + 0.48
    return np.vstack([xy, xy + rng.uniform(0, 0.04, xy.shape)]).clip(0, 39.99)


@pytest.mark.parametrize("neighbours", [None, 12])
def test_neighbours_of_one_place_are_left_out_together(neighbours):
    rng = np.random.default_rng(6)
    data = Observations.merged(twins(rng, 25), rng.normal(size=50))
    found, places = leave_place_out(KrigingModel.of(data, MODEL), neighbours), places_of(data.xy)
    assert (places[:, None] == places)[cdist(data.xy, data.xy) < 0.1].all()
    for row in range(0, 50, 7):
        others = Observations.merged(data.xy[places != places[row]], data.values[places != places[row]])
        direct = KrigingModel.of(others, MODEL).predict(data.xy[[row]], neighbours)
        assert_allclose([found.prediction[[row]], found.variance[[row]]], [direct.prediction, direct.variance])


def test_twins_license_no_term_no_noise_and_no_direction():
    rng, taken = np.random.default_rng(7), 0
    ground = field(CELLS, rng)
    for _ in range(5):
        covariates, xy = mapped(**{f"n{i}": rng.normal(size=GRID.size) for i in range(12)}), twins(rng, 35)
        found = select(standing(xy, ground[GRID.cell_of(xy)]), covariates, MARGINS)
        taken += len(found.uses) + found.to_dict()["anisotropy"]
        assert found.after.variance_explained < 0.8
    assert taken <= 1
    assert Drift.over({Use(n): covariates.only([n]) for n in covariates.names}, xy, 6).count == 5


def test_logarithms_follow_a_skewed_covariate_by_its_logarithm():
    rng = np.random.default_rng(8)
    skewed, rows = rng.lognormal(0, 1.5, GRID.size), rng.choice(GRID.size, 80, replace=False)
    truth = 0.7 * np.log(skewed) + 0.3 * field(CELLS, rng)
    plain = standing(CELLS[rows], truth[rows])
    found = select(plain, mapped(g=skewed), MARGINS, logarithms=True)
    assert found.uses[0].log
    mean, variance = mean_of_cells(found.forms["all"].model(plain["all"].data), CELLS + 0.01, True)
    assert abs(mean - np.exp(truth).mean()) < 2.5 * variance**0.5 < 0.25 * mean


def test_beyond_the_samples_the_error_of_logarithms_grows_in_a_straight_line():
    height = np.append(np.arange(GRID.size - 1) % 11.0, 18)
    form = Form(MODEL.scaled(1e-6), {Use("height"): mapped(height=height)}, logarithms=True)
    prediction, sd = from_logarithms(
        form.model(Observations.merged(CELLS[:400:3], height[:400:3] / 2)).predict(CELLS[-1:])
    )
    assert [prediction[0], sd[0]] == pytest.approx([np.exp(5), np.exp(5) * 8 / 2], rel=0.01)


def test_a_drift_that_predicts_only_the_logarithms_better_is_not_used():
    rng = np.random.default_rng(9)
    height, rows = rng.uniform(-6, 3, GRID.size), rng.choice(GRID.size, 90, replace=False)
    plain = standing(CELLS[rows], (np.minimum(height, -2) + 0.1 * field(CELLS, rng))[rows], Variogram(1.0))
    found = select(plain, mapped(height=height), MARGINS, logarithms=True)
    assert (found.uses, found.misfit) == ((), "worse")


def test_errors_that_grow_with_the_level_give_true_chances_on_clean_ground():
    rng = np.random.default_rng(10)
    level, rows = rng.exponential(1, GRID.size), rng.choice(GRID.size, 150, replace=False)
    truth = (0.05 + level**2) * rng.gamma(6, 1 / 6, GRID.size)
    plain = standing(CELLS[rows], truth[rows], Variogram(float(truth[rows].var())))
    model = select(plain, mapped(level=level), MARGINS).forms["all"].model(plain["all"].data)
    kriged = model.predict(CELLS + 0.01)
    chances = normal_exceedance(kriged, [2.0])[:, 0]
    assert chances.mean() == pytest.approx(np.mean(truth > 2), abs=0.03)
    assert chances[level < 0.5].mean() < 0.01
    assert np.maximum(kriged.prediction, 0).mean() == pytest.approx(kriged.prediction.mean(), rel=0.03)
    errors = simulated_errors(model, CELLS[::40] + 0.01, 4000, rng)
    assert_allclose(errors.var(axis=0), kriged.variance[::40], rtol=0.1)


def test_a_drift_that_predicts_many_contents_below_zero_is_used_only_on_request():
    rng = np.random.default_rng(11)
    height, rows = rng.normal(size=GRID.size), rng.choice(GRID.size, 90, replace=False)
    values = (np.maximum(height - 0.5, 0) + rng.uniform(0, 0.05, GRID.size))[rows]
    plain, covariates = standing(CELLS[rows], values, Variogram(float(values.var()))), mapped(height=height)
    found, forced = (select(plain, covariates, MARGINS, Wishes(names)) for names in (None, ["height"]))
    assert (found.uses, found.misfit, len(forced.uses), forced.misfit) == ((), "negative", 1, "negative")
