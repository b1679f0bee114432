"""Formats that we do not read, known well enough to say what they are and what to do."""

import re

from ringstar_cli.errors import InputError
from ringstar_cli.inputs.formats.file import File
from ringstar_cli.inputs.tables.text import suffix_of

_TABLE = "Save the table as CSV or xlsx."
_MAP = "Export the places as GeoJSON or GeoPackage, as QGIS and ogr2ogr can."
_RASTER = "Turn its cells into points, as QGIS's 'Raster pixels to points' does."
_PAIRS = "Save the costs as a table with the header from, to, cost."
_UNPACK = "Unpack it, and name the file to read."
_OSM = (
    "OpenStreetMap data",
    "As a plain .osm.pbf or .osm file, it can give the stops, the places and the streets.",
)

_BY_START = {
    rb"%PDF-": ("a PDF document", _TABLE),
    rb"PAR1.*\0": ("a Parquet file", _TABLE),
    rb"ARROW1\0|FEA1.*\0": ("an Arrow or Feather file", _TABLE),
    rb"\x89HDF": ("an HDF5 or OMX file", _TABLE),
    rb"MATLAB \d": ("a MATLAB file", _TABLE),
    rb"RD[XA][23]\n|X\n\0\0\0": ("an R data file", _TABLE),
    rb"\x80[\x02-\x05]": ("a Python pickle", _TABLE),
    rb"\$FL[23]@": ("an SPSS file", _TABLE),
    rb"\0\x01\0\0Standard (Jet|ACE)": ("an Access database", _TABLE),
    rb"\{\\rtf": ("an RTF document", _TABLE),
    rb"II[*+]\0|MM\0[*+]": ("a TIFF image or raster", _RASTER),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": ("an image", "Give a table of the places."),
    rb"7z\xbc\xaf": ("a 7-Zip archive", _UNPACK),
    rb"Rar!\x1a": ("a RAR archive", _UNPACK),
    rb"\x28\xb5\x2f\xfd": ("a Zstandard archive", _UNPACK),
    rb".{257}ustar": ("a tar archive", _UNPACK),
    rb"\x1f\x8b|\xfd7zXZ": ("packed twice, and the limit is once", _UNPACK),
    rb"\0.{5}OSMHeader": _OSM,
    rb"fgb\x03": ("a FlatGeobuf file", _MAP),
    rb"AC10\d\d\0|\s*0\r?\nSECTION": ("a CAD drawing", _MAP),
    rb"(?i)\s*(ncols|nrows)\s+\d+\s+(ncols|nrows)\s": ("an Esri ASCII grid", _RASTER),
    rb"\s*north:\s+\S+\s+south:": ("a GRASS ASCII grid", _RASTER),
    rb"CDF[\x01\x02]": ("a NetCDF file", _RASTER),
    rb".*\nVEHICLE\s+NUMBER\s+CAPACITY|.*\n\s*CUST NO\.\s+XCOORD": (
        "one of Solomon's vehicle-routing instances",
        "Save its customers as a table with the header id, x, y, demand.",
    ),
    rb"%%MatrixMarket": ("a Matrix Market file", _PAIRS),
    rb"<NUMBER OF (ZONES|NODES)>": ("a TNTP network", _PAIRS),
    rb"(c[^\n]*\n)*p (sp|edge) \d+ \d+": ("a DIMACS graph", _PAIRS),
    rb"version https://git-lfs": ("a Git LFS pointer", "Fetch the data with git lfs pull."),
}
_BY_NAME = {
    ".shx .dbf .prj .cpg": ("a part of a shapefile", "Name the .shp file."),
    ".tab .mif .mid": ("a MapInfo file", _MAP),
    ".gdb .gdbtable": ("an Esri file geodatabase", _MAP),
    ".qgz .qgs .aprx": ("a GIS project", _MAP),
    ".xlsb": ("a binary Excel workbook", _TABLE),
    ".docx .pptx": ("an Office document", _TABLE),
    ".numbers .iwa": ("a Numbers workbook", _TABLE),
    ".dta": ("a Stata file", _TABLE),
    "<osm>": _OSM,
    "<html> <HTML> <table>": ("a web page", f"If a download failed, repeat it. Else: {_TABLE}"),
    "<FeatureCollection>": ("a GML file", _MAP),
    "<OGRVRTDataSource>": ("a GDAL virtual file", "Name the file that it points to."),
    "<Workbook> <document>": ("a workbook in flat XML", _TABLE),
    "<travellingSalesmanProblemInstance>": ("TSPLIB in XML", "Use the .tsp file."),
    "Topology": ("TopoJSON", _MAP),
    "geometryType": ("Esri JSON", _MAP),
    "elements": _OSM,
    "json": ("JSON, but neither GeoJSON nor OSRM's table", _TABLE),
}
_NAMED = {key: entry for keys, entry in _BY_NAME.items() for key in keys.split()}


def refuse_foreign(file: File) -> None:
    """Raise if a file is known by its first bytes or its name as one that we do not read."""
    for start, entry in _BY_START.items():
        if re.match(start, file.data[:600], re.DOTALL):
            raise _refusal(file, *entry)
    suffix = suffix_of(file.path)
    is_tabbed_text = suffix == ".tab" and not file.data.startswith(b"!table")
    if suffix in _NAMED and not is_tabbed_text:
        raise unread(file, suffix)


def unread(file: File, key: str) -> InputError:
    """The error for a file with this ending, XML root or JSON key."""
    return _refusal(file, *_NAMED.get(key, (f"XML with the root {key[:60]}", _MAP)))


def _refusal(file: File, what: str, advice: str) -> InputError:
    here = " in this form or role" if (what, advice) == _OSM else ""
    return InputError(f"{file.path} is {what}, which ringstar does not read{here}. {advice}")
