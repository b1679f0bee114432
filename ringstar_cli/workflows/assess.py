"""Assessing, plotting and exporting runs that exist, ours or other people's."""

import hashlib
import logging
from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path

from ringstar_cli.assessment.assess import Assessment, assess
from ringstar_cli.assessment.focus import check_focus
from ringstar_cli.assessment.ladder import Ladder, ladder_of
from ringstar_cli.assessment.samples import Sample, gather, grouped, split_source
from ringstar_cli.errors import InputError, option, unknown
from ringstar_cli.inputs.formats.fronts import pisa_text
from ringstar_cli.storage.files import locked, refuse_other_results, safe_name, write_whole
from ringstar_cli.storage.judging import Judging
from ringstar_cli.storage.run_folder import run_folders
from ringstar_cli.storage.sources import SOURCES, Sources, recorded_sources
from ringstar_cli.study.ladder import COMPARISON, is_ladder, ladder_kind, rung_folders
from ringstar_cli.study.rung import Rung
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched

log = logging.getLogger(__name__)

_ASSESSMENT_FILES = (SOURCES, "indicators.csv", "pairwise.csv", "report.html")


def samples_of(given: Sources) -> list[Sample]:
    """The runs. A folder that an assessment wrote stands for the sources that it assessed."""
    return gather(**asdict(_recorded(given) or given))


def assess_samples(
    samples: Sequence[Sample], judging: Judging | None, with_curves: bool = True
) -> Assessment:
    """An assessment, with its warnings given."""
    assessment = assess(samples, with_curves, judging)
    for warning in assessment.warnings:
        log.warning("%s", warning)
    return assessment


def assessed(given: Sources, judging: Judging) -> Assessment | Ladder:
    """The runs of some sources, or of each rung if they are one ladder. Nothing is written."""
    rungs = {rung: samples_of(own) for rung, own in _rungs_of(given).items()}
    samples = [run for runs in rungs.values() for run in runs] or samples_of(given)
    check_focus(judging.focus, (run.label for run in samples))
    judging = judging.or_as_in(_only_folder(given))
    if rungs:
        return ladder_of({rung: assess_samples(runs, judging) for rung, runs in rungs.items()})
    return assess_samples(samples, judging)


def publish(
    given: Sources,
    judging: Judging,
    out: Path | None,
    overwrite: bool,
    *,
    tables: bool = False,
    figures: bool = False,
    pair: Sequence[str] | None = None,
    on_progress: OnProgress = unwatched,
) -> tuple[Assessment | Ladder, Path]:
    """Assess runs and write the tables, or the figures and the page. Returns their folder too."""
    on_progress(Progress("Assessing"))
    sources = _rungs_of(given)
    rungs = {rung: samples_of(own) for rung, own in sources.items()}
    samples = [run for runs in rungs.values() for run in runs] or samples_of(given)
    labels = dict.fromkeys(sample.label for sample in samples)
    check_focus(judging.focus, labels)
    for label in pair or []:
        if label not in labels:
            raise unknown("algorithm", label, labels, option("pair"))
    folder, record = _destination(given, bool(samples[0].record), out, overwrite)
    judging = judging.or_as_in(_only_folder(given)).or_as_in(folder)
    write = partial(_write, judging, tables, figures, pair, on_progress)
    with locked(folder):
        if not rungs:
            return write(samples, folder, record), folder
        from ringstar_cli.report.study.ladder.publish import write_ladder_page, write_ladder_tables

        assessments = {}
        for rung, runs in rungs.items():
            home, own_record = _destination(sources[rung], True, folder / rung.name, overwrite)
            with locked(home):
                assessments[rung] = write(runs, home, own_record)
        _note_origin(folder, record, judging)
        ladder = ladder_of(assessments)
        written = write_ladder_tables(ladder, folder)
        if figures:
            write_ladder_page(ladder, written, folder)
    return ladder, folder


def _write(
    judging: Judging,
    tables: bool,
    figures: bool,
    pair: Sequence[str] | None,
    on_progress: OnProgress,
    samples: Sequence[Sample],
    folder: Path,
    record: Sources | None,
) -> Assessment:
    from ringstar_cli.report.study.publish import write_figures, write_tables

    on_progress(Progress("Assessing"))
    assessment = assess_samples(samples, judging, with_curves=figures)
    on_progress(Progress("Drawing" if figures else "Writing tables"))
    _note_origin(folder, record, judging)
    if tables:
        write_tables(assessment, folder)
    if figures:
        write_figures(assessment, folder, pair)
    return assessment


def _note_origin(folder: Path, record: Sources | None, judging: Judging) -> None:
    if record:
        record.save(folder)
    judging.save(folder)


def export(given: Sources, out: Path, overwrite: bool) -> list[Path]:
    """Write fronts in PISA's format, a file per instance and algorithm; a folder per rung."""
    sources = {out / rung.name: own for rung, own in _rungs_of(given).items()} or {out: given}
    files = {
        folder / safe_name(instance) / f"{safe_name(label)}.txt": group
        for folder, own in sources.items()
        for instance, runs in grouped(samples_of(own)).items()
        for label, group in runs.items()
    }
    for path in files:
        if path.exists() and not overwrite:
            raise InputError(
                f"{path} exists. Choose another {option('out')}, or add "
                f"{option('overwrite', True)}."
            )
    for path, group in files.items():
        write_whole(
            path, pisa_text(run.points() for run in sorted(group, key=lambda run: run.seed))
        )
    return list(files)


def _rungs_of(given: Sources) -> dict[Rung, Sources]:
    """Each rung as a source of its own, if all that was given is a comparison's ladder."""
    given = _recorded(given) or given
    folder = _only_folder(given)
    if folder is None or not is_ladder(folder) or ladder_kind(folder) != COMPARISON:
        return {}
    return {
        rung: replace(given, sources=[str(home)])
        for rung, home in rung_folders(folder).items()
        if run_folders(home)
    }


def _destination(
    given: Sources, are_ours: bool, out: Path | None, overwrite: bool
) -> tuple[Path, Sources | None]:
    """Where to write and, unless that is the one source itself, the record to leave there."""
    recorded = _recorded(given)
    record = recorded or _absolute(given)
    # Our CSVs must not land among a folder of other people's.
    own = _only_folder(given) if recorded or are_ours else None
    digest = hashlib.sha256(repr(record).encode()).hexdigest()[:6]
    folder = out or own or Path("runs") / f"assessment-{digest}"
    if own is not None and folder.resolve() == own.resolve():
        return folder, None
    same = overwrite or recorded_sources(folder) == record
    refuse_other_results(folder, _ASSESSMENT_FILES if same else (), can_overwrite=not same)
    return folder, record


def _only_folder(given: Sources) -> Path | None:
    only = Path(given.sources[0])
    return only if len(given.sources) == 1 and only.is_dir() else None


def _recorded(given: Sources) -> Sources | None:
    folder = _only_folder(given)
    return recorded_sources(folder) if folder else None


def _absolute(given: Sources) -> Sources:
    parts = map(split_source, given.sources)
    named = [f"{f'{label}=' if label else ''}{path.resolve()}" for label, path in parts]
    return replace(given, sources=named)
