"""The truth is a plane, whose value is known at any place, in whatever form and system it is handed in."""

import numpy as np
import pandas as pd
import pyproj
import pytest
import rasterio
import shapely
from helpers import case_of
from mapped import SOUTH, WEST, write_outline, write_raster
from numpy.testing import assert_allclose

from sondage.errors import InputError, SondageError
from sondage.inference.engine import infer
from sondage.report.plan_folder import write_plan
from sondage.survey.estimation.stored import open_plan
from sondage.survey.planning.plan import make_plan

PLACES = np.random.default_rng(0).uniform((WEST + 10, SOUTH + 10), (WEST + 390, SOUTH + 290), (500, 2))


def plane(x, y):
    return 0.5 + (x - WEST) + 2 * (y - SOUTH)


def centres(cell=10):
    return np.meshgrid(WEST + np.arange(cell / 2, 400, cell), SOUTH + np.arange(cell / 2, 300, cell)[::-1])


def table(path, xy, **columns):
    pd.DataFrame({"x": xy[0].ravel(), "y": xy[1].ravel()} | {k: np.ravel(v) for k, v in columns.items()}).to_csv(
        path, index=False
    )


@pytest.fixture
def read(tmp_path):
    write_outline(tmp_path / "area.geojson")

    def read(covariates, more=""):
        case = case_of(f"{{frame.file: area.geojson, frame.covariates: {covariates}, {more}}}", tmp_path)
        return infer(case.rule_base, case.answers, goals=["work.covariates"])

    return read


def errors(outcome):
    return np.abs(outcome.facts["work.covariates"].at(PLACES)[:, 0] - plane(*PLACES.T))


def test_cells_that_line_up_keep_their_values(tmp_path, read):
    values = np.random.default_rng(1).random((30, 40))
    write_raster(tmp_path / "a.tif", values)
    table(tmp_path / "a.csv", centres(), height=values)
    for given in ("a.tif", "a.csv", "{h: {file: a.tif, band: 1}}", "{h: {file: a.csv, column: height}}"):
        outcome = read(given)
        at = outcome.facts["work.covariates"].at(np.reshape(centres(), (2, -1)).T)
        assert_allclose(at[:, 0], values.ravel(), rtol=1e-12)
        assert not outcome.warnings


@pytest.mark.parametrize(
    ("crs", "cell", "turn", "up"),
    [(4326, 4e-5, 0, -1), (32631, 3, 0, -1), (3857, 4, 0, 1), (28992, 3, 30, -1), (28992, 0.3, 0, -1)],
)
@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_a_raster_in_any_system_turn_and_cell_size(tmp_path, read, crs, cell, turn, up):
    there = pyproj.Transformer.from_crs(28992, crs, always_xy=True)
    count = 1700 if cell == 0.3 else 260
    affine = rasterio.Affine
    transform = affine.translation(*there.transform(WEST + 200, SOUTH + 150)) * affine.rotation(turn)
    transform *= affine.scale(cell, up * cell) * affine.translation(-count / 2, -count / 2)
    own = transform * tuple(np.meshgrid(np.arange(count) + 0.5, np.arange(count) + 0.5))
    values = plane(*there.transform(*own, direction="INVERSE"))
    write_raster(tmp_path / "a.tif", values, crs=f"EPSG:{crs}", transform=transform)
    outcome = read("a.tif")
    assert errors(outcome).max() < (1.5 if cell == 0.3 else 10)
    assert outcome.facts["covariates.read"]["a"]["mean"] == pytest.approx(500.5, abs=0.5)
    assert outcome.facts["covariates.read"]["a"]["cover"] == 1


def test_cells_that_do_not_line_up_are_not_blurred(tmp_path, read):
    write_raster(tmp_path / "a.tif", values := np.random.default_rng(1).random((30, 40)))
    to_degrees = pyproj.Transformer.from_crs(28992, 4326, always_xy=True).transform
    box = shapely.box(WEST, SOUTH, WEST + 400, SOUTH + 300)
    write_outline(tmp_path / "area.geojson", shapely.transform(box, to_degrees, interleaved=False), 4326)
    facts = read("a.tif").facts
    at = facts["work.frame"].projection.from_crs(np.reshape(centres(), (2, -1)).T + 3.5, 28992)
    assert_allclose(facts["work.covariates"].at(at)[:, 0], values.ravel())


def test_sensor_tracks_in_degrees_with_a_stray_position(tmp_path, read):
    rng = np.random.default_rng(2)
    x, y = np.meshgrid(WEST + np.arange(0, 300, 2.0), SOUTH + np.arange(5, 300, 15.0))
    x, y = x.ravel() + rng.normal(0, 0.4, x.size), y.ravel() + rng.normal(0, 0.4, x.size)
    x[0] -= 9000
    lon, lat = pyproj.Transformer.from_crs(28992, 4326, always_xy=True).transform(x, y)
    pd.DataFrame({"lon": lon, "lat": lat, "ec": plane(x, y)}).to_csv(tmp_path / "a.csv", index=False)
    outcome = read("a.csv")
    assert errors(outcome)[PLACES[:, 0] < WEST + 295].max() < 45
    assert 0.75 < outcome.facts["covariates.read"]["ec"]["cover"] < 0.85


@pytest.mark.parametrize(
    ("code", "declared", "option"), [(-9999, None, ""), (np.nan, None, ""), (7.5, 7.5, ""), (0, None, "nodata: 0")]
)
def test_a_gap_gets_the_mean_and_is_told(tmp_path, read, code, declared, option):
    values = plane(*centres()).astype("float32")
    values[:, 30:] = code
    write_raster(tmp_path / "a.tif", values, nodata=declared)
    outcome = read(f"{{a: {{file: a.tif, {option}}}}}")
    covariates, far = outcome.facts["work.covariates"], [(WEST + 390, SOUTH + 20)]
    assert "In 25% of the area there is no value of a" in outcome.warnings[0].text
    assert covariates.at(far)[0, 0] == pytest.approx(outcome.facts["covariates.read"]["a"]["mean"])
    assert 450 < covariates.at(far)[0, 0] < 470 and not covariates.known_at(far).any()


@pytest.mark.parametrize("file", ["a.tif", "a.csv"])
@pytest.mark.parametrize(("top", "codes"), [(1600, [9999, -999]), (900, [65535, 32767])])
def test_a_repeated_value_far_beyond_all_others_is_a_gap(tmp_path, read, file, top, codes):
    values = np.random.default_rng(2).uniform(0, top, (30, 40))
    values[: len(codes), :5] = np.array(codes)[:, None]
    write_raster(tmp_path / "a.tif", values)
    table(tmp_path / "a.csv", centres(), a=values)
    outcome = read(file)
    found = outcome.facts["covariates.read"]["a"]
    assert 0 <= found["lowest"] < found["highest"] <= top
    assert found["cover"] == pytest.approx(1 - 5 * len(codes) / 1200, abs=1e-4)
    assert "taken to mean no value" in outcome.warnings[0].text
    assert read(f"{{a: {{file: {file}, nodata: -1}}}}").facts["covariates.read"]["a"]["highest"] == max(codes)


@pytest.mark.parametrize("far", [0, 100, 255])
def test_a_mask_or_a_saturated_sensor_is_no_gap(tmp_path, read, far):
    values = np.random.default_rng(2).uniform(9, 11, (30, 40))
    values[:3] = far
    write_raster(tmp_path / "a.tif", values)
    assert read("a.tif").facts["covariates.read"]["a"]["mean"] == pytest.approx(values.mean())


def test_a_full_scale_and_a_single_peak_are_values(tmp_path, read):
    values = np.random.default_rng(2).integers(0, 256, (30, 40)).astype(float)
    for peak in (255, 9000):
        values[3, 3] = peak
        write_raster(tmp_path / "a.tif", values)
        assert read("a.tif").facts["covariates.read"]["a"]["highest"] == peak


def test_scaled_whole_numbers_are_read_as_what_they_stand_for(tmp_path, read):
    write_raster(tmp_path / "a.tif", (plane(*centres()) * 10 - 100).astype("int16"))
    with rasterio.open(tmp_path / "a.tif", "r+") as raster:
        raster.scales, raster.offsets = (0.1,), (10,)
    assert errors(read("a.tif")).max() < 15


def test_classes_from_codes_words_and_polygons(tmp_path, read):
    x, y = centres()
    write_raster(tmp_path / "a.tif", np.where(x < WEST + 100, 30, 10).astype("uint8"))
    table(tmp_path / "a.csv", (x, y), soil=np.where(x < WEST + 100, "peat", np.where(y > SOUTH + 50, "Clay", "clay ")))
    write_outline(tmp_path / "part.geojson", shapely.box(WEST, SOUTH, WEST + 200, SOUTH + 300))
    text = (tmp_path / "part.geojson").read_text()
    (tmp_path / "part.geojson").write_text(text.replace('"properties": {}', '"properties": {"use": "grass"}'))
    told = read("{codes: a.tif, soil: a.csv, use: part.geojson, amount: {file: a.tif, classes: no}}").facts
    told = told["covariates.read"]
    assert told["codes"]["classes"] == pytest.approx({"10": 0.75, "30": 0.25})
    assert told["soil"]["classes"] == pytest.approx({"Clay": 0.75, "peat": 0.25})
    assert told["use"]["classes"] == pytest.approx({"grass": 0.5, "not mapped": 0.5}, abs=0.02)
    assert told["amount"]["mean"] == pytest.approx(15)


def test_bands_by_name_and_those_that_cannot_help(tmp_path, read):
    values = plane(*centres())
    bands = [values, np.full_like(values, 2.5), np.where(centres()[0] < WEST + 40, values, np.nan)]
    write_raster(tmp_path / "a.tif", np.array(bands), names=["dem", "flat", "corner"])
    outcome = read("a.tif")
    assert outcome.facts["covariates.names"] == ["dem"]
    assert [one.text for one in outcome.warnings] == [
        "The covariate flat is not used: it has the same value all over the area.",
        "The covariate corner is not used: it covers only 10% of the area.",
    ]
    assert errors(read("{DEM: a.tif}")).max() < 15
    with pytest.raises(InputError, match=r"a.tif.*which band 'height'.*1 \(dem\), 2 \(flat\)"):
        read("{height: a.tif}")


@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("far.tif", "far.tif.*no value anywhere in the area"),
        ("loose.tif", "loose.tif.*does not say where"),
        ("virtual.tif", "virtual.tif.*no GeoTIFF"),
        ("pointing.tif", "pointing.tif.*refers to another file"),
        ("short.tif", "short.tif.*damaged"),
        ("a.asc", "only GeoTIFFs"),
        ("{a: {file: a.tif, band: 2}}", "no band '2'"),
        ("{a: {file: a.tif, column: z}}", "Use `band`"),
        ("two.csv", r"which columns.*\{u: two.csv, v: two.csv\}"),
        ("{a: a.tif, b: a.tif}", "would both be band 1"),
        ("few.csv", "few.csv.*60 scattered points"),
        ("many.csv, prior.data.file: many.csv", "not known between them"),
    ],
)
def test_what_is_refused(tmp_path, read, given, message):
    values = plane(*centres())
    for name in ("a.tif", "pointing.tif"):
        write_raster(tmp_path / name, values)
    with rasterio.open(tmp_path / "pointing.tif", "r+") as raster:
        raster.update_tags(ns="OVERVIEWS", OVERVIEW_FILE="a.tif")
    write_raster(tmp_path / "far.tif", values, crs="EPSG:32631")
    write_raster(tmp_path / "loose.tif", values, crs=None, transform=None)
    (tmp_path / "loose.tfw").write_text(f"10\n0\n0\n-10\n{WEST + 5}\n{SOUTH + 295}\n")
    (tmp_path / "virtual.tif").write_text('<VRTDataset rasterXSize="40" rasterYSize="30"></VRTDataset>')
    (tmp_path / "short.tif").write_bytes((tmp_path / "a.tif").read_bytes()[:3000])
    table(tmp_path / "two.csv", centres(), u=values, v=values)
    table(tmp_path / "few.csv", PLACES[:60].T, u=PLACES[:60, 0])
    table(tmp_path / "many.csv", PLACES.T, u=PLACES[:, 0])
    with pytest.raises(SondageError, match=message):
        read(given)


def test_the_plan_folder_keeps_the_covariates_and_notices_others(tmp_path, read):
    case = "{frame.file: area.geojson, frame.covariates: a.tif, design.points: 8, prior.sd: 3}"
    for name, sign in (("one", 1), ("other", -1)):
        write_raster(tmp_path / "a.tif", sign * plane(*centres()))
        write_plan(make_plan(case_of(case, tmp_path)), tmp_path / name)
    (tmp_path / "a.tif").unlink()
    assert_allclose(open_plan(tmp_path / "one").covariates.at(PLACES)[:, 0], plane(*PLACES.T), atol=15)
    (tmp_path / "other/covariates.npz").replace(tmp_path / "one/covariates.npz")
    with pytest.raises(InputError, match="not the covariates of the plan"):
        _ = open_plan(tmp_path / "one").covariates
