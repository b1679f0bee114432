"""What became of the runs that were to be replayed."""

from dataclasses import dataclass, field
from pathlib import Path

from ringstar_cli.errors import plural


@dataclass(repr=False)
class Replay:
    """What `replay` found. It is true if some run was replayed, and none differs."""

    same: list[str] = field(default_factory=list)  # the runs whose front came out bit for bit
    same_size: list[str] = field(default_factory=list)  # those with no more to compare
    differing: dict[str, str] = field(default_factory=dict)  # how each differs, or is damaged
    skipped: dict[str, list[str]] = field(default_factory=dict)  # runs, by why they were left
    other_code: list[str] = field(default_factory=list)  # the runs that other code had made
    folder: Path | None = None  # where the runs were written

    @property
    def ok(self) -> bool:
        """Whether some run was replayed, and none differs."""
        return bool(self.same or self.same_size) and not self.differing

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        lines = [f"{run}: {fault}." for run, fault in self.differing.items()]
        for reason, runs in self.skipped.items():
            which = runs[0] if len(runs) == 1 else f"{len(runs):,} runs, such as {runs[0]}"
            lines.append(f"Not replayed ({which}): {reason}.")
        if self.other_code:
            lines.append(
                f"The search code is not the one that made {plural(len(self.other_code), 'run')}. "
                "That can change a front, but need not."
            )
        if self.same_size:
            lines.append("Fronts that were published without a digest are compared by size alone.")
        lines.append(self._counts())
        if self.folder and (self.same or self.same_size):
            lines.append(f"The runs that agree are in {self.folder}.")
        return "\n".join(lines)

    def _counts(self) -> str:
        counts = {
            "the same to the last bit": len(self.same),
            "with as many rings": len(self.same_size),
            "different or damaged": len(self.differing),
            "not replayed": sum(map(len, self.skipped.values())),
        }
        found = ", ".join(f"{count:,} {what}" for what, count in counts.items() if count)
        return f"Of {plural(sum(counts.values()), 'run')}: {found}."
