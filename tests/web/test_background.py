"""A GeoTIFF lies true under the map, and tiles are fetched only once they are switched on."""

import io
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest
import rasterio
from matplotlib.image import imread
from pyproj import Transformer

from sondage.errors import InputError
from sondage.frames.crs import Projection
from sondage.web.advice.surfaces import as_png
from sondage.web.background import Tiles
from sondage.web.background_picture import picture_of

SITE = Projection.for_site([[255_000, 563_000], [255_300, 563_200]], "EPSG:28992")


def geotiff(file, cells, crs="EPSG:28992", size=1.0, **options):
    transform = rasterio.Affine(size, 0, 254_500, 0, -size, 563_500)
    shape = dict(zip(("count", "height", "width"), cells.shape, strict=True))
    with rasterio.open(
        file, "w", "GTiff", **shape, dtype=cells.dtype, crs=crs, transform=transform, **options
    ) as raster:
        raster.write(cells)
    return file


@pytest.mark.parametrize(("site", "size"), [(SITE, 1.0), (None, 0.4)])
def test_a_mark_in_the_picture_is_at_its_place(tmp_path, site, size):
    cells = np.full((3, round(1000 / size), round(1000 / size)), 255, np.uint8)
    cells[1:, round(395 / size) : round(405 / size), round(695 / size) : round(705 / size)] = 0
    picture = picture_of(geotiff(tmp_path / "photo.tif", cells, size=size, compress="deflate"), site)
    pixels = imread(io.BytesIO(picture.png))
    assert max(pixels.shape) == 1600
    row, column = np.argwhere((pixels == (1, 0, 0, 1)).all(axis=-1)).mean(axis=0) + 0.5
    west, south, east, north = Transformer.from_crs(4326, 3857, always_xy=True).transform_bounds(*picture.bounds)
    found = west + column / pixels.shape[1] * (east - west), north - row / pixels.shape[0] * (north - south)
    assert Transformer.from_crs(3857, 28992, always_xy=True).transform(*found) == pytest.approx(
        (255_200, 563_100), abs=0.6
    )


def test_heights_are_grey_and_gaps_stay_open(tmp_path):
    cells = np.tile(np.arange(100, dtype=np.float32), (1, 100, 1))
    cells[0, 40:60, 40:60] = -9999
    pixels = imread(io.BytesIO(picture_of(geotiff(tmp_path / "dem.tif", cells, nodata=-9999), None).png))
    west, middle, east = pixels[len(pixels) // 2, [160, 800, 1440]]
    assert (west[0] < 0.15, east[0] > 0.85, west[3], middle[3]) == (True, True, 1, 0)


@pytest.mark.parametrize(("crs", "cause"), [(None, "no coordinate system"), ("EPSG:32631", "another place")])
def test_a_picture_that_does_not_fit_is_refused(tmp_path, crs, cause):
    with pytest.raises(InputError, match=f"photo.tif: .*{cause}"):
        picture_of(geotiff(tmp_path / "photo.tif", np.zeros((1, 9, 9), np.uint8), crs), SITE)


@pytest.mark.parametrize(
    ("template", "credit"),
    [
        ("javascript:{z}{x}{y}", "Us"),
        ("/{z}/{x}/{y}", "Us"),
        ("http://a/{z}/{x}/{key}", "Us"),
        ("http://a/{z}/{x}/{y}", ""),
    ],
)
def test_a_service_needs_an_address_and_a_credit(template, credit):
    with pytest.raises(InputError):
        Tiles.of(template, credit)


@pytest.fixture
def tile_server():
    requests, tile = [], as_png(np.full((256, 256, 4), 200, np.uint8))

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append((self.path, self.headers))
            self.send_response(200)
            self.end_headers()
            self.wfile.write(tile)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server.server_port, requests
        server.shutdown()


def test_tiles_come_only_when_asked_for_and_never_learn_the_key(server, visit, tile_server, tmp_path):
    from playwright.sync_api import expect

    port, requests = tile_server
    visit.ports.add(port)
    (server.folder / "corners.csv").write_text("x,y\n255000,563000\n255300,563000\n255300,563200\n")
    (server.folder / "yard.yaml").write_text("format: 1\nframe: {file: corners.csv, crs: EPSG:28992}\n")
    page = visit(case="yard.yaml")
    page.locator("[data-layer=Area]").wait_for()
    page.get_by_role("button", name="Background").click()
    expect(page.get_by_role("dialog")).to_contain_text("reveals")
    page.get_by_text("Another service").click()
    page.get_by_label("Address of the tiles").fill(f"http://127.0.0.1:{port}/{{z}}/{{x}}/{{y}}.png")
    page.get_by_label("Attribution").fill("<b>Our</b> survey")
    assert not requests
    page.get_by_role("button", name="Switch on this service").click()
    page.locator(".map-tiles .leaflet-tile-loaded").first.wait_for()
    expect(page.locator(".leaflet-control-attribution")).to_have_text("<b>Our</b> survey")
    for path, headers in requests:
        assert headers["Referer"] == f"http://127.0.0.1:{server.port}/"
        assert server.key not in f"{path}{headers}"

    expect(page.get_by_role("dialog")).to_have_count(0)
    page.get_by_role("button", name="Background").click()
    file = geotiff(tmp_path / "photo.tif", np.zeros((3, 100, 100), np.uint8), size=10)
    page.get_by_label("Drop a GeoTIFF here").set_input_files(file)
    expect(page.locator(".leaflet-image-layer")).to_be_visible()
    expect(page.locator(".map-tiles")).to_have_count(0)
    expect(page.get_by_role("dialog")).to_have_count(0)
    page.get_by_role("button", name="Background").click()
    page.get_by_role("button", name="Switch the background off").click()
    expect(page.locator(".leaflet-image-layer")).to_have_count(0)
