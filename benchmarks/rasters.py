"""Peak memory and time to read a raster of 100 million cells as a covariate, beside reading it whole with rasterio."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import rasterio
import rasterio.warp

SIDE = 10_000
LAYOUTS = {"tiles": {"tiled": True}, "rows": {}, "rows, in another system": {"crs": "EPSG:32631"}}
MEASURED = """
import resource, time
start = time.process_time()
{}
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000, time.process_time() - start)
"""
OURS = """
import sondage
from sondage.inference.engine import infer
case = sondage.load_case("case.yaml")
assert infer(case.rule_base, case.answers, goals=["work.covariates"]).facts["covariates.read"]["a"]["cover"] > 0.9
"""
PEER = "import rasterio; rasterio.open('a.tif').read(1, masked=True).mean()"


def write(folder: Path, options: dict) -> None:
    west, north = (657_300, 5_777_500) if "crs" in options else (150_000, 460_000)
    profile = {"crs": "EPSG:28992", "transform": rasterio.Affine(1, 0, west, 0, -1, north), **options}
    size = {"width": SIDE, "height": SIDE, "count": 1, "dtype": "float32", "compress": "deflate"}
    with rasterio.Env(GDAL_CACHEMAX=64_000_000), rasterio.open(folder / "a.tif", "w", **size, **profile) as raster:
        for row in range(0, SIDE, 500):
            values = np.add.outer(np.arange(row, row + 500), np.arange(SIDE) // 100).astype("float32")
            raster.write(values, 1, window=((row, row + 500), (0, SIDE)))
    west, south, east, north = raster.bounds
    ring = [(west, south), (east, south), (east, north), (west, north), (west, south)]
    if "crs" in options:
        ring = np.column_stack(rasterio.warp.transform(options["crs"], "EPSG:28992", *zip(*ring, strict=True))).tolist()
    (folder / "area.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
    (folder / "case.yaml").write_text("frame: {file: area.geojson, crs: 'EPSG:28992', covariates: a.tif}\n")


def measure(code: str, folder: Path) -> list[float]:
    done = subprocess.run([sys.executable, "-c", MEASURED.format(code)], cwd=folder, stdout=subprocess.PIPE, check=True)
    return [float(word) for word in done.stdout.split()]


if __name__ == "__main__":
    for name, options in LAYOUTS.items():
        with tempfile.TemporaryDirectory() as scratch:
            write(Path(scratch), options)
            (memory, time), (whole, peer) = measure(OURS, Path(scratch)), measure(PEER, Path(scratch))
            print(f"{name}: {memory:.0f} MB ({memory / whole:.2f} of reading it whole), time {time / peer:.1f} times")
