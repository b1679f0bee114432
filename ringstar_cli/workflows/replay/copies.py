"""Writing replayed runs as ordinary run folders, batches and studies."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from ringstar_cli.errors import InputError, option
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.claim import claimed_folder
from ringstar_cli.storage.files import write_together, write_whole
from ringstar_cli.storage.run_folder import RunFiles, instance_files
from ringstar_cli.storage.store import jobs_of, save_instance, save_run
from ringstar_cli.workflows.pick import stored_run
from ringstar_cli.workflows.replay.originals import Originals


class Copies:
    """A folder that is laid out as the originals' is."""

    def __init__(self, folder: Path, originals: Originals) -> None:
        self._folder, self._originals = folder, originals
        self._in_batches = {job.folder for batch in originals.batches for job in jobs_of(batch)}
        self._written: set[Path] = set()
        self._instance_folders: set[Path] = set()

    def add(self, place: Path, instance: Instance, files: RunFiles) -> None:
        """Write one run. In a batch its instance lies two folders up."""
        folder = self._folder / place
        if place in self._in_batches:
            if folder.parents[1] not in self._instance_folders:
                save_instance(folder.parents[1], instance)
                self._instance_folders.add(folder.parents[1])
            save_run(folder, files)
        else:
            write_together(folder, instance_files(instance) | files)
        self._written.add(place)

    def describe(self) -> None:
        """Write the files that make batches and studies of the runs so far."""
        for batch in self._originals.batches:
            last_seeds = {
                job.arm.folder: job.seed for job in jobs_of(batch) if job.folder in self._written
            }
            arms = [
                replace(arm, runs=last_seeds[arm.folder])
                for arm in batch.arms
                if arm.folder in last_seeds
            ]
            if arms:
                replace(batch, folder=self._folder / batch.folder, arms=arms).save()
        for place, content in self._originals.markers.items():
            if any(place.parent in run.parents for run in self._written):
                write_whole(self._folder / place, content)

    def draw(self) -> None:
        """A single run gets its picture and its page, as it does from `solve`."""
        if self._written == {Path()}:
            from ringstar_cli.report.ring.run_pages import write_pages

            write_pages(self._folder, stored_run(self._folder))


@contextmanager
def copies_in(out: Path, source: Path, originals: Originals) -> Iterator[Copies]:
    """Claim a folder that holds nothing yet, so that no copy can replace a run."""
    if out.resolve().is_relative_to(source.resolve()):
        raise InputError(f"{option('out')} must lie outside {source}.")
    if out.is_dir() and any(path.name != ".lock" for path in out.iterdir()):
        raise InputError(f"{out} is not empty. Choose another {option('out')}.")
    with claimed_folder(out, out.name, overwrite=False):
        copies = Copies(out, originals)
        try:
            yield copies
        finally:
            copies.describe()
        copies.draw()
