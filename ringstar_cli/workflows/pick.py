"""Opening a stored run, and writing one of its rings to files."""

import logging
from collections.abc import Mapping
from pathlib import Path

from ringstar_cli.errors import InputError, option, unknown
from ringstar_cli.planning.run import Run
from ringstar_cli.planning.times import TIMED_FILES, Times
from ringstar_cli.planning.timetable import timetable_of
from ringstar_cli.problem.coverage import doubt_about_shares
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.reach import longest_kept_walk
from ringstar_cli.problem.ring import Ring
from ringstar_cli.problem.terms import default_title
from ringstar_cli.problem.units import Amount, amount_in, doubt_about_m
from ringstar_cli.problem.wording import walk_text
from ringstar_cli.report.ring.colours import ring_reach, run_reach
from ringstar_cli.report.ring.files import json_text, records_csv, ring_csv, ring_summary, ring_tour
from ringstar_cli.report.ring.map_files import ring_geojson, ring_gpx, ring_kml
from ringstar_cli.report.ring.plot_data import picture_note, ring_sketch
from ringstar_cli.report.service.timetable import timetable_records
from ringstar_cli.storage.files import write_whole
from ringstar_cli.storage.run_folder import open_single_run
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched

log = logging.getLogger(__name__)

_PICTURE_KINDS = ("png", "pdf", "svg")
_WRITERS = {
    "csv": ring_csv,
    "json_file": lambda ring: json_text(ring_summary(ring), "sites"),
    "tour": ring_tour,
    "geojson": ring_geojson,
    "gpx": ring_gpx,
    "kml": ring_kml,
}
_ENDINGS = {"json_file": "json", "picture": "png"}


def stored_run(folder: Path) -> Run:
    """The run that a command stored."""
    stored = open_single_run(folder)
    if stored.record.get("interrupted"):
        log.warning("This search was interrupted; a full one may find better rings.")
    return Run(stored.instance(), stored.front(), stored.record)


def reported_walk(instance: Instance, within: Amount | None) -> float | None:
    """The walk for which a share is reported: the one asked for, or else the run's cover."""
    if within is None:
        return instance.rules.cover
    walk = amount_in(instance.walk_unit, within, "within")
    doubts = doubt_about_m(instance.walk_unit, within, "within"), doubt_about_shares(instance)
    for doubt in filter(None, doubts):
        log.warning("%s", doubt)
    if not instance.rules.serves_all and walk > longest_kept_walk(instance):
        log.warning(
            "This run kept only walks of up to %s, so the true share may be larger.",
            walk_text(instance, longest_kept_walk(instance)),
        )
    return walk


def paths_in(folder: Path, instance: Instance, times: Times) -> dict[str, Path]:
    """A path for each kind of file that the instance's coordinates and the times allow."""
    kinds = ["csv", "json_file", "tour", "picture"]
    if instance.coordinates is not None:
        kinds.append("geojson")
    if instance.geographic:
        kinds += ["gpx", "kml"]
    paths = {kind: folder / f"ring.{_ENDINGS.get(kind, kind)}" for kind in kinds}
    if times.moments():
        paths["timetable"] = folder / "ring.timetable.csv"
        if instance.geographic:
            paths["gtfs"] = folder / "ring.gtfs.zip"
    return paths


def export_ring(
    run: Run,
    row: int,
    paths: Mapping[str, Path],
    times: Times,
    overwrite: bool,
    on_progress: OnProgress = unwatched,
) -> None:
    """Write each kind of file to its path; or none, if one of them cannot be made."""
    _check_distinct(paths)
    ring, files = run.ring(row), dict[Path, bytes | None]()
    for done, (kind, path) in enumerate(paths.items()):
        on_progress(Progress("Writing", done / len(paths), path.name))
        if kind in TIMED_FILES:
            files |= _timed_files(ring, times, kind, path)
        elif kind == "picture":
            files[path] = _picture(ring, path, run.title, run_reach(run))
        else:
            files[path] = _page(run, row) if kind == "page" else _content(ring, kind, path)
    _write(files, overwrite)


def save_timetable(ring: Ring, times: Times, paths: Mapping[str, Path], overwrite: bool) -> None:
    """The same for the kinds of file that have times."""
    times.check_outputs(paths)
    _check_distinct(paths)
    files = dict[Path, bytes | None]()
    for kind, path in paths.items():
        files |= _timed_files(ring, times, kind, path)
    _write(files, overwrite)


def save_ring(ring: Ring, path: Path, overwrite: bool) -> None:
    """Write the kind of file that the path's ending names."""
    kinds = {_ENDINGS.get(kind, kind): kind for kind in _WRITERS}
    if (ending := path.suffix.lower().removeprefix(".")) in _PICTURE_KINDS:
        content = _picture(ring, path, default_title(ring.instance), ring_reach(ring))
    elif ending in kinds:
        content = _content(ring, kinds[ending], path)
    else:
        raise unknown("ending", ending, [*kinds, *_PICTURE_KINDS], where=str(path))
    _write({path: content}, overwrite)


def _check_distinct(paths: Mapping[str, Path]) -> None:
    if len({path.resolve() for path in paths.values()}) < len(paths):
        raise InputError("Two outputs have the same path.")


def _timed_files(ring: Ring, times: Times, kind: str, path: Path) -> dict[Path, bytes | None]:
    """None stands for a file that must go: an earlier plan's sheet, which a driver might get."""
    from ringstar_cli.report.service.gtfs import gtfs_feed
    from ringstar_cli.report.service.sheets import is_driver_sheet, sheets

    courses = timetable_of(ring, times)
    if kind == "timetable":
        _refuse_workbook(path)
        return {path: records_csv(timetable_records(ring.instance, courses)).encode()}
    if kind == "gtfs":
        if path.suffix.lower() != ".zip":
            raise InputError(f"{path}: a GTFS feed is a zip file, so its name must end in .zip.")
        return {path: gtfs_feed(ring.instance, courses)}
    earlier = [each for each in path.iterdir() if is_driver_sheet(each)] if path.exists() else []
    made = {path / name: text.encode() for name, text in sheets(ring, courses).items()}
    return {**dict.fromkeys(earlier), **made}


def _refuse_workbook(path: Path) -> None:
    if path.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise InputError(f"{path}: pick writes no workbooks. Spreadsheets open a .csv file.")


def _content(ring: Ring, kind: str, path: Path) -> bytes:
    _refuse_workbook(path)
    if path.suffix.lower() == ".kmz":
        raise InputError(f"{path}: pick writes no archives. Map programs open a .kml file.")
    return _WRITERS[kind](ring).encode()


def _picture(ring: Ring, path: Path, title: str, reach: float) -> bytes:
    if (ending := path.suffix.lower().removeprefix(".")) not in _PICTURE_KINDS:
        raise InputError(f"{path}: a picture's name must end in .png, .pdf or .svg.")

    from ringstar_cli.report.ring.ring_picture import ring_picture

    picture = ring_picture(ring_sketch(ring, reach), title, picture_note(ring.instance))
    return picture.render(ending)[ending]


def _page(run: Run, row: int) -> bytes:
    from ringstar_cli.report.ring.explorer import explorer_page

    return explorer_page(run, row).encode()


def _write(files: Mapping[Path, bytes | None], overwrite: bool) -> None:
    for path, content in files.items():
        if path.exists() and not overwrite and path.read_bytes() != content:
            advice = f"Choose another name, or add {option('overwrite', True)}."
            raise InputError(f"{path} exists. {advice}")
    for path, content in files.items():
        if content is None:
            path.unlink()
        else:
            write_whole(path, content)
