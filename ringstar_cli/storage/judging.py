"""`assessment.json`: how a folder's runs are judged, so that later commands do the same."""

from dataclasses import asdict, dataclass
from pathlib import Path

from ringstar_cli.errors import InputError
from ringstar_cli.storage.files import read_versioned, to_json, write_whole
from ringstar_cli.storage.stamp import STAMP

FORMAT_VERSION = 1
JUDGING = "assessment.json"
BEST, UNION = "best", "union"  # as a reference: the best known front; that of the runs themselves


@dataclass(frozen=True)
class Judging:
    """Each field is the flag, and the argument, of the same name; None if it was not given."""

    reference: str | None = None
    focus: str | None = None

    @property
    def reads_files(self) -> bool:
        """Whether the reference is a path, whose contents may change."""
        return self.reference not in (None, BEST, UNION)

    def or_as_in(self, folder: Path | None) -> "Judging":
        """These choices, completed by those with which a folder was last assessed."""
        stored = Judging() if folder is None else _stored(folder)
        return Judging(self.reference or stored.reference, self.focus or stored.focus)

    def save(self, folder: Path) -> None:
        """Note the choices. Other ones than before outdate the folder's tables and figures."""
        reference = str(Path(str(self.reference)).resolve()) if self.reads_files else self.reference
        kept = Judging(reference, self.focus)
        is_new = kept != _stored(folder)
        if is_new or self.reads_files:
            (folder / STAMP).unlink(missing_ok=True)
        if is_new:
            write_whole(
                folder / JUDGING, to_json({"format_version": FORMAT_VERSION} | asdict(kept))
            )


def _stored(folder: Path) -> Judging:
    if not (folder / JUDGING).is_file():
        return Judging()
    stored = read_versioned(folder / JUDGING, FORMAT_VERSION)
    choices = stored.get("reference"), stored.get("focus")
    if not all(isinstance(each, str | None) for each in choices):
        raise InputError(f"{folder / JUDGING} is damaged.")
    return Judging(*choices)
