"""Generated maps, measurements and case files of any size. Each function writes case.yaml into a folder."""

import json
import math
from pathlib import Path

import numpy as np
import shapely
import yaml

#: On the Dutch national grid.
ORIGIN = np.array([150_000.0, 450_000.0])
CRS = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::28992"}}
VARIOGRAM = {"nugget": 100, "structures": [{"model": "spherical", "partial_sill": 300, "range": 300}]}
ON_FOOT = {
    "fieldwork_per_hour": 90,
    "analysis": 37,
    "extra_determination": 10,
    "travel_speed": "5 km/h",
    "time_per_point": "5 min",
}
BY_BOAT = {
    "fieldwork_per_hour": 150,
    "analysis": 500,
    "travel_speed": "20 km/h",
    "time_per_primary_unit": "1.5 h",
    "speed_within_primary_unit": "5 km/h",
    "time_per_point": "15 min",
}


def _case(folder, **sections):
    case = {"format": 1, "seed": 1, "aim": {"purpose": "reconnaissance", "variable": "zinc"}, **sections}
    Path(folder, "case.yaml").write_text(yaml.safe_dump(case))


def _map(folder, shapes, **attributes):
    placed = shapely.transform(shapes, lambda xy: (xy + ORIGIN).round(3))
    features = [
        {
            "type": "Feature",
            "properties": {name: values[number] for name, values in attributes.items()},
            "geometry": shapely.geometry.mapping(shape),
        }
        for number, shape in enumerate(placed)
    ]
    Path(folder, "map.geojson").write_text(json.dumps({"type": "FeatureCollection", "crs": CRS, "features": features}))
    return "map.geojson"


def _outline(vertices):
    """About 300 ha, with bays at several scales."""
    angle = np.linspace(0, 2 * math.pi, vertices, endpoint=False)
    radius = 1000 + sum(300 / waves * np.sin(waves * angle + waves) for waves in (2, 3, 7, 19, 61, 211))
    return shapely.Polygon(np.column_stack([radius * np.cos(angle), radius * np.sin(angle)]))


def with_vertices(folder, vertices):
    frame = {"file": _map(folder, [_outline(vertices)])}
    _case(folder, frame=frame, prior={"variogram": VARIOGRAM}, constraints={"budget": 5000}, costs=ON_FOOT)


def with_points(folder, points):
    frame = {"file": _map(folder, [_outline(500)])}
    _case(folder, frame=frame, prior={"variogram": VARIOGRAM}, design={"points": points, "compositing": "none"})


def with_strata(folder, strata):
    seeds = shapely.multipoints(np.random.default_rng(1).uniform(0, 3000, (strata, 2)))
    cells = shapely.get_parts(shapely.voronoi_polygons(seeds)) & shapely.box(0, 0, 3000, 3000)
    frame = {"file": _map(folder, cells, soil=[f"soil {number}" for number in range(strata)]), "strata_by": "soil"}
    _case(folder, frame=frame, prior={"variogram": VARIOGRAM}, constraints={"budget": 1000 * strata}, costs=ON_FOOT)


def with_lines(folder, lines):
    """A crooked lattice of ditches 150 m long, of which one in twenty stops just short of its junction."""
    rng, side = np.random.default_rng(1), math.ceil(math.sqrt(lines / 2)) + 1
    nodes = np.mgrid[:side, :side].T * 150.0 + rng.uniform(-30, 30, (side, side, 2))
    starts, ends = (
        np.vstack([nodes[part].reshape(-1, 2), nodes[:, part].reshape(-1, 2)])[:lines, None]
        for part in (slice(-1), slice(1, None))
    )
    xy = starts + (ends - starts) * np.linspace(0, 1, 8)[:, None]
    xy[:, 1:-1] += rng.normal(0, 1, xy[:, 1:-1].shape)
    xy[::20, 0] += 0.3
    file = _map(folder, shapely.linestrings(xy), width=rng.uniform(1, 12, lines).round(1).tolist())
    structures = [{"model": "spherical", "partial_sill": sill, "range": to} for sill, to in ((450, 35), (75, 11_000))]
    _case(
        folder,
        frame={"file": file, "width": "width", "distance": "network"},
        prior={"variogram": {"structures": structures}},
        constraints={"budget": 100_000},
        costs=BY_BOAT,
    )


def with_samples(folder, samples):
    """Measurements of a field that is a sum of random waves, with noise."""
    rng = np.random.default_rng(1)
    xy = rng.uniform(0, 3000, (samples, 2))
    waves = np.cos(xy @ rng.normal(0, 1 / 200, (2, 200)) + rng.uniform(0, 2 * math.pi, 200))
    zinc = 100 + 1.5 * waves.sum(axis=1) + rng.normal(0, 8, samples)
    table = np.column_stack([xy + ORIGIN, zinc])
    np.savetxt(Path(folder, "zinc.csv"), table, "%.2f", ",", header="x,y,zinc", comments="")
    frame = {"file": _map(folder, [shapely.box(0, 0, 3000, 3000)])}
    _case(folder, frame=frame, prior={"data": {"file": "zinc.csv", "column": "zinc"}})


def with_results(folder, results):
    """Skewed results with their clay content, a tenth under the detection limit, and a rule that corrects each."""
    rng = np.random.default_rng(1)
    lead = np.round(rng.lognormal(3.5, 0.8, results), 1)
    rows = (f"1,s{n % 10},{'<12' if value < 12 else value},{rng.integers(2, 40)}\n" for n, value in enumerate(lead))
    Path(folder, "lead.csv").write_text("weight,stratum,lead,clay\n" + "".join(rows))
    rule = {
        "id": "standard-soil",
        "for": "sample",
        "if": {"sample.under_limit": False},
        "then": {"sample.value": {"formula": "sample.result * 85 / (60 + sample.columns.clay)"}},
        "because": "Results are converted to a standard soil.",
        "source": "Made up",
    }
    Path(folder, "rules.yaml").write_text(json.dumps([rule]))


def with_light_parcels(folder, parcels):
    """Squares of a hectare with 40 random points each: quick to plan, with the usual amount of output."""
    west, south = np.array(np.divmod(np.arange(parcels), 100)) * 120.0
    frame = {"file": _map(folder, shapely.box(west, south, west + 100, south + 100)), "kind": "field"}
    design = {"type": "simple-random", "compositing": "none", "points": 40}
    _case(folder, frame=frame, prior={"sd": 3}, design=design)


def with_parcels(folder, file):
    land_use = {"by": "category", "values": {"Grasland": "grass", "Bouwland": "arable"}, "otherwise": "other"}
    _case(
        folder,
        frame={"file": file, "kind": "field"},
        each={"facts": {"frame.land_use": land_use}},
        aim={"question": "how-much", "quantity": "mean", "variable": "Pw"},
        constraints={"sd": 3},
        costs={**ON_FOOT, "time_per_point": "30 s", "setup_time": "10 min"},
    )
