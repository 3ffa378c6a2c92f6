"""What GDAL is allowed to see of a map.

GDAL picks a driver by content, and several drivers open whatever files or addresses that content names. So it never
gets the user's path. It gets a copy in an empty folder, of a known self-contained format, vetted for references.
"""

from __future__ import annotations

import json
import re
import shutil
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from xml.etree.ElementTree import tostring
from xml.parsers import expat

from sondage.errors import InputError
from sondage.files.archives import is_archive, unpack
from sondage.files.inputs import check_reach
from sondage.files.layers import dxf_marks, isoxml
from sondage.files.layers.shapefile import check_shapefile
from sondage.files.limits import MAP_BYTES, TEXT_BYTES
from sondage.files.text import FilePath, decode, existing_file, read_text, safe_name

_JSON = (".geojson", ".json", ".topojson", ".geojsonl", ".geojsons", ".ndjson", ".jsonl")
_XML = (".kml", ".gpx", ".gml", ".jml", ".osm", ".mapml")
# Formats that are passed on as they are, with the files that belong to them.
_COMPANIONS = {
    ".shp": (".shx", ".dbf", ".prj", ".cpg"),
    ".tab": (".map", ".dat", ".id", ".dbf"),
    ".mif": (".mid",),
    **dict.fromkeys((".fgb", ".dxf", ".dgn", ".gmt", ".e00", ".sxf", ".000"), ()),
}
MAP_SUFFIXES = frozenset((*_JSON, *_XML, *_COMPANIONS, ".gpkg", ".sqlite", ".gdb", ".kmz", ".zip"))

# How GDAL recognises its drivers that lead elsewhere: VRT, web services, pipelines and detached labels.
_INDIRECT = re.compile(
    rb"OGRVRTDataSource|<VRTDataset|OGRWFSDataSource|WFS_Capabilities|gdal_streamed_alg|<GDAL_WM|GDALTileIndex"
    rb"|PDS_VERSION_ID|ODL_VERSION_ID|pds\.nasa\.gov|LBLSIZE|^PCIDSK",
    re.IGNORECASE,
)
_INDIRECT_TAB = re.compile(rb"^\s*(create\s+view|open\s+table|file\s+\S*[/\\])|IsSeamless", re.IGNORECASE | re.M)
_INDIRECT_SQL = re.compile(
    r"virtual(ogr|shape|text|dbf|xl|geojson|postgres)|\b(ogr_|gdal_|xb_|load_extension|blobfromfile)\w*\W*\(",
    re.IGNORECASE,
)
# SpatiaLite's own views hold the name of a module as a mere label.
_SPATIALITE_LABEL = re.compile(r"'VirtualShape'\s+AS\s+layer_type", re.IGNORECASE)
_ADDRESS = re.compile(r"[/\\]vsi[a-z0-9_]+[/\\?]|[a-z][a-z0-9+]+:[/\\]|[/\\]{2}\.[/\\]", re.IGNORECASE)
#: The suffix of the copy of ISOXML task data, which GDAL does not read.
TASK_DATA = ".isoxml"
_SAFE_OPTIONS = {
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",
    "GML_DOWNLOAD_SCHEMA": "NO",
    "GML_DOWNLOAD_WFS_SCHEMA": "NO",
    "GML_SKIP_RESOLVE_ELEMS": "ALL",
    "LIBKML_EXTERNAL_STYLE": "NO",
    "OGR_SQLITE_LOAD_EXTENSIONS": "",
    "SHAPE_RESTORE_SHX": "NO",
}
EXPORT_IT = "Save the map from your GIS as a GeoPackage, shapefile, GeoJSON, KML or GPX file."


@contextmanager
def gdal_options(options: Mapping[str, str]) -> Iterator[None]:
    """Set GDAL's options, which hold for the whole process, for the length of the block."""
    import pyogrio

    before = {name: pyogrio.get_gdal_config_option(name) for name in options}
    pyogrio.set_gdal_config_options(dict(options))
    try:
        yield
    finally:
        pyogrio.set_gdal_config_options(before)


@contextmanager
def vetted(path: FilePath) -> Iterator[list[Path]]:
    """Safe copies of the map, or of each map in an archive."""
    if is_address(path):
        raise InputError("maps are read only from ordinary files", "Download the map, and name that file.")
    file = _main_file(Path(path))
    with TemporaryDirectory(prefix="sondage-") as name:
        scratch, files = Path(name), [file]
        if file.is_file() and is_archive(file):
            unpack(file, scratch / "unpacked")
            files = _maps_in(scratch / "unpacked")
        copies = [_copy(file, scratch / str(index)) for index, file in enumerate(files)]
        lacks_index = any(copy.suffix == ".shp" and not copy.with_suffix(".shx").exists() for copy in copies)
        with gdal_options({**_SAFE_OPTIONS, "SHAPE_RESTORE_SHX": "YES" if lacks_index else "NO"}):
            yield copies


def is_address(path: FilePath) -> bool:
    r"""Whether this names something other than a file. A path on an office share is a file like any other.

    >>> is_address("/vsizip/a.zip/b.shp"), is_address(r"\\server\gis\field.shp")
    (True, False)
    """
    return bool(_ADDRESS.match(str(path)))


def files_of(path: FilePath) -> list[Path]:
    """All files that are read for the map, or other file, at this path."""
    file = _main_file(Path(path))
    if file.is_dir():
        return _geodatabase_files(file)
    found = [file, *(_companion(file, suffix) for suffix in _COMPANIONS.get(file.suffix.lower(), ()))]
    if file.suffix.lower() == ".xml":
        found += sorted(other for other in file.parent.iterdir() if isoxml.EXTERNAL_FILE.fullmatch(other.stem))
    return _in_reach([one for one in dict.fromkeys((*found, Path(f"{file}-wal"))) if one and one.is_file()])


def _in_reach(files: list[Path]) -> list[Path]:
    for file in files:
        check_reach(file)
    return files


def _main_file(path: Path) -> Path:
    """The file that stands for the map, where the user names its folder or one of its other files."""
    check_reach(path)
    if path.is_dir():
        if path.suffix.lower() == ".gdb":
            return path
        path = isoxml.main_file(path) or path
    existing_file(path, MAP_BYTES)
    return (
        existing_file(_companion(path, ".shp") or path, MAP_BYTES)
        if path.suffix.lower() in _COMPANIONS[".shp"]
        else path
    )


def _maps_in(folder: Path) -> list[Path]:
    files = sorted(file for file in folder.rglob("*") if file.suffix.lower() in MAP_SUFFIXES - {".zip", ".kmz"})
    files += sorted(file for file in folder.rglob("*") if file.name.lower() == isoxml.MAIN_FILE)
    # Downloads often come with a description in JSON beside the map.
    files = [file for file in files if file.suffix.lower() != ".json"] or files
    if not files:
        raise InputError("the archive holds no map", EXPORT_IT)
    return files


def _copy(file: Path, folder: Path) -> Path:
    """A vetted copy, with the suffix of the format that it really has."""
    folder.mkdir()
    suffix = file.suffix.lower()
    target = folder / f"{safe_name(file.stem)}{suffix or '.map'}"
    if file.is_dir():
        return _copy_geodatabase(file, target)
    with file.open("rb") as stream:
        start = stream.read(65_536)
    if not start:
        raise InputError("the file is empty", EXPORT_IT)
    if start.startswith(b"SQLite format 3\x00"):
        return _copy_database(file, target.with_suffix(".gpkg" if start[68:70] == b"GP" else ".sqlite"))
    if suffix in _COMPANIONS:
        _refuse_indirect(start)
        return _copy_with_companions(file, target)
    if b"\x00\x00\x00\x00" in start.rstrip(b"\x00") or suffix == ".gpkg":
        raise InputError("this is not a map in a known format, or it is damaged", EXPORT_IT)
    TEXT_BYTES.check(file.stat().st_size)
    text = _map_text(file.read_bytes())
    _refuse_indirect(text[:65_536].encode())
    if text.startswith("<"):
        suffix, text = _vetted_xml(text, suffix)
        if suffix == TASK_DATA:
            text = tostring(isoxml.joined(text, lambda name: _external_text(file, name)), "unicode")
    elif text.startswith(("{", "[")):
        suffix, text = ".json", _vetted_json(text)
    else:
        raise InputError("this is not a map in a known format", EXPORT_IT)
    # Once more, since vetting rewrites the text.
    _refuse_indirect(text[:65_536].encode())
    target.with_suffix(suffix).write_bytes(text.encode())
    return target.with_suffix(suffix)


def _external_text(main: Path, name: str) -> str:
    """The vetted text of a file that task data refers to."""
    file = _companion(main.with_name(f"{name}.xml"), ".xml")
    if file is None:
        raise InputError(f"the task data needs {name}.XML, which is not beside it", "Copy the whole TASKDATA folder.")
    try:
        return _vetted_xml(_map_text(existing_file(file).read_bytes()), ".xml")[1]
    except InputError as error:
        raise InputError(error.cause, error.mend, place=file.name) from None


def _refuse_indirect(start: bytes) -> None:
    if _INDIRECT.search(start):
        raise _leads_elsewhere()


def _leads_elsewhere() -> InputError:
    return InputError("this map refers to other files or to a network address, which are never opened", EXPORT_IT)


def _companion(file: Path, suffix: str) -> Path | None:
    """The file of the same name with another suffix, in any letter case."""
    wanted = f"{file.stem}{suffix}"
    found = [other for other in file.parent.iterdir() if other.name.lower() == wanted.lower() and other.is_file()]
    return min(found, key=lambda other: (other.stem != file.stem, other.name), default=None)


def _copy_with_companions(file: Path, target: Path) -> Path:
    shutil.copyfile(file, target)
    for suffix in _COMPANIONS[target.suffix]:
        if companion := _companion(file, suffix):
            if suffix in (".prj", ".cpg"):
                target.with_suffix(suffix).write_bytes(read_text(companion).text.strip().encode())
            else:
                shutil.copyfile(existing_file(companion, MAP_BYTES), target.with_suffix(suffix))
    if target.suffix == ".tab" and _INDIRECT_TAB.search(target.read_bytes().replace(b"\r", b"\n")):
        raise _leads_elsewhere()
    if target.suffix == ".shp":
        check_shapefile(target)
    if target.suffix == ".dxf":
        dxf_marks.make_readable(target)
        with target.open("rb") as stream:
            _refuse_indirect(stream.read(65_536))
    return target


def _geodatabase_files(folder: Path) -> list[Path]:
    files = (file for file in folder.iterdir() if file.is_file() and re.match(r"a[0-9a-f]{8}\.|gdb$", file.name))
    return _in_reach(sorted(files))


def _copy_geodatabase(folder: Path, target: Path) -> Path:
    files = _geodatabase_files(folder)
    MAP_BYTES.check(sum(file.stat().st_size for file in files))
    target.mkdir()
    for file in files:
        shutil.copyfile(file, target / file.name)
    return target


def _copy_database(file: Path, target: Path) -> Path:
    shutil.copyfile(file, target)
    # While a GIS has the file open, the latest edits are in this log.
    if (log := Path(f"{file}-wal")).is_file():
        shutil.copyfile(existing_file(log, MAP_BYTES), f"{target}-wal")
    try:
        with closing(sqlite3.connect(target)) as database:
            definitions = database.execute("SELECT type, sql FROM sqlite_master WHERE sql IS NOT NULL").fetchall()
    except (sqlite3.Error, UnicodeError):
        raise InputError("the file is damaged or incomplete", "Copy or export it again.") from None
    for kind, sql in ((str(kind).lower(), str(sql)) for kind, sql in definitions):
        if not re.search(r"\bvirtual\b", sql, re.IGNORECASE):
            sql = _SPATIALITE_LABEL.sub("", sql)
        bare = re.sub(r"/\*.*?\*/|--[^\n]*", " ", sql, flags=re.DOTALL)
        if kind != "trigger" and (_INDIRECT_SQL.search(sql) or _INDIRECT_SQL.search(bare)):
            raise _leads_elsewhere()
        if kind == "view" and re.search(r"\bwith\b", sql, re.IGNORECASE):
            raise InputError("the file holds a query that may never end", EXPORT_IT)
    return target


def _map_text(content: bytes) -> str:
    """The text, in the code page that an XML file declares if it is not Unicode."""
    decoded = decode(content)
    declared = re.match(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w-]+)", content, re.IGNORECASE)
    text = decoded.text
    if declared and decoded.guessed and not re.match(rb"utf|iso-8859-1$|(us-)?ascii", declared[1].lower()):
        try:
            text = content.decode(declared[1].decode())
        except (LookupError, UnicodeError):
            raise InputError("the text is not in the encoding that it declares", EXPORT_IT) from None
    return text.lstrip()


def _vetted_xml(text: str, suffix: str) -> tuple[str, str]:
    """The suffix that fits the root element, and the text as UTF-8 without pointers to schemas."""
    text = re.sub(r"^<\?xml[^>]*\?>", "", text)
    names: list[str] = []

    def note_root(name: str, _: Any) -> None:
        names.append(name.rpartition(":")[2].lower())
        parser.StartElementHandler = None

    def refuse_definitions(_: str, system: str | None, public: str | None, has_subset: int) -> None:
        if system or public or has_subset:
            raise _leads_elsewhere()

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.StartDoctypeDeclHandler = note_root, refuse_definitions
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        cause = f"the XML is damaged or incomplete ({expat.ErrorString(error.code)})"
        raise InputError(cause, "Export the map again.", place=error.lineno) from None
    text = re.sub(r"\s(\w+:)?schemaLocation\s*=\s*(\"[^\"<]*\"|'[^'<]*')", "", text)
    # GDAL looks for the root element in the first lines only.
    text = re.sub(r"^(\s*<!--.*?-->)+", "", text, flags=re.DOTALL)
    fitting = f".{names[0]}" if f".{names[0]}" in _XML else suffix if suffix in _XML else ".gml"
    return TASK_DATA if names[0] == isoxml.ROOT else fitting, f'<?xml version="1.0" encoding="UTF-8"?>\n{text}'


def _vetted_json(text: str) -> str:
    """One JSON document, written afresh so that GDAL cannot read it otherwise than we did."""
    decoder = json.JSONDecoder(object_hook=_refuse_linked_system, strict=False)
    text, separator = text.replace("\x1e", " "), re.compile(r"\S")
    documents, end = [], 0
    try:
        while start := separator.search(text, end):
            document, end = decoder.raw_decode(text, start.start())
            documents.extend(document if isinstance(document, list) else [document])
        whole = documents[0] if len(documents) == 1 else {"type": "FeatureCollection", "features": documents}
        if not isinstance(whole, dict):
            raise InputError("this is not a map in a known format", EXPORT_IT)
        if str(whole.get("type")).lower() == "featurecollection" and isinstance(whole.get("features"), list):
            whole["features"] = [_as_feature(member) for member in whole["features"]]
        # GDAL tells the kinds of JSON apart by their first lines, so the long members go last.
        members = sorted(whole.items(), key=lambda item: (item[0] != "type", isinstance(item[1], list)))
        return json.dumps(dict(members)).replace("\\u0000", "\\ufffd")
    except json.JSONDecodeError as error:
        cause = f"the JSON is damaged or incomplete ({error.msg.lower()})"
        raise InputError(cause, "Export the map again.", place=error.lineno) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or holds an endless number", EXPORT_IT) from None


def _as_feature(member: Any) -> dict[str, Any]:
    """GDAL passes over what is not called a Feature without a word, and part of the area would be gone."""
    if not isinstance(member, dict) or member.keys() & {"coordinates", "geometries"}:
        return {"type": "Feature", "properties": {}, "geometry": member}
    return {**member, "type": "Feature"}


def _refuse_linked_system(members: dict[str, Any]) -> dict[str, Any]:
    """Old GeoJSON may give its coordinate system as a link, which GDAL would fetch."""
    for key, system in members.items():
        if key.lower() == "crs" and isinstance(system, dict):
            kinds = {str(value).lower() for name, value in system.items() if name.lower() == "type"}
            if any(kind.startswith(("link", "url")) for kind in kinds):
                raise _leads_elsewhere()
            if kinds - {"name", "epsg", "ogc"}:
                raise InputError("the 'crs' in the file is of an unknown type", EXPORT_IT)
    return members
