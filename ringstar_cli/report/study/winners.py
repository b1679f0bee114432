"""Who won a batch, where, and how surely."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.significance import INDICATORS
from ringstar_cli.assessment.tuning import leader
from ringstar_cli.report.page import Finding
from ringstar_cli.report.study.batch_tables import INDICATOR_TITLES, p_cell
from ringstar_cli.report.table import Cell, Mark, Number, Table
from ringstar_cli.storage.files import safe_name

_CLEARLY, _BY_ONE, _NOT_SURELY, _DISPUTED = _TERMS = (
    Mark("clearly", "good", "the leader beats all others by both indicators"),
    Mark("by one indicator", "fair", "it beats all others by one indicator, and loses to none"),
    Mark("not surely", "open", "it loses to none, but by neither indicator beats all others"),
    Mark("disputed", "bad", "it loses to another by one indicator"),
)
_PHRASES = {
    "better": ("beats", "all others"),
    "equal": ("cannot be told from", "any other"),
    "worse": ("loses to", "all others"),
}


class _Lead:
    """The leader on one instance, and its tests against the others after Holm's correction."""

    def __init__(self, assessment: Assessment, instance: str) -> None:
        self.instance, self.label = instance, leader(assessment, instance)
        self.others = [each for each in assessment.medians(instance).index if each != self.label]
        self.tests = {
            indicator: [
                assessment.tests[instance, indicator, self.label, each] for each in self.others
            ]
            for indicator in INDICATORS
        }

    def rivals(self, indicator: str, outcome: str) -> list[str]:
        """Those against whom the leader has this outcome."""
        tests = self.tests[indicator]
        return [title_of(test.versus) for test in tests if test.outcome_holm == outcome]

    @property
    def sureness(self) -> Mark:
        """How surely it wins."""
        if any(self.rivals(each, "worse") for each in INDICATORS):
            return _DISPUTED
        sweeps = [not self.rivals(each, "equal") for each in INDICATORS]
        if all(sweeps):
            return _CLEARLY
        return _BY_ONE if any(sweeps) else _NOT_SURELY

    def story(self, indicator: str) -> str:
        """One indicator's outcomes, as a sentence."""
        parts = []
        for outcome, (verb, everyone) in _PHRASES.items():
            if names := self.rivals(indicator, outcome):
                is_all = len(names) == len(self.others) > 1
                parts.append(f"{verb} {everyone if is_all else ', '.join(names)}")
        return f"By the {INDICATOR_TITLES[indicator]} it {'; it '.join(parts)}."


def _leads(assessment: Assessment) -> list[_Lead]:
    return [_Lead(assessment, name) for name, runs in assessment.groups.items() if len(runs) > 1]


def headline(assessment: Assessment) -> str:
    """The outcome in a sentence; empty if nothing was compared."""
    leads = _leads(assessment)
    if assessment.is_tuning or not leads:
        return ""
    clear = Counter(title_of(lead.label) for lead in leads if lead.sureness == _CLEARLY)
    if not clear:
        return "No algorithm beats all others by both indicators."
    if len(leads) == 1:
        return f"{next(iter(clear))} wins clearly."
    (first, most), *others = clear.most_common()
    rest = "".join(f", {name} on {count}" for name, count in others)
    return f"{first} wins clearly on {most} of {len(leads)} instances{rest}."


def winners_table(assessment: Assessment) -> Table:
    """A row per instance."""
    rows: list[list[Cell]] = []
    for lead in _leads(assessment):
        test = lead.tests[INDICATORS[0]][0]
        ratio = assessment.ratio(lead.instance, INDICATORS[0], test.versus, lead.label)
        rows.append(
            [
                *(lead.instance, title_of(lead.label), lead.sureness, title_of(test.versus)),
                Number(f"×{ratio:.3g}", ratio) if ratio < float("inf") else "-",
                p_cell(test.p_holm),
                Number(f"{test.a12:.0%}", test.a12),
            ]
        )
    headings = "Instance", "Leader", "Wins", "Best other", "Its median", "p-value", "Leader ahead"
    note = (
        "The leader is outperformed least often. How surely it wins is judged by one-sided tests "
        "at 5% with Holm's correction. The last columns are for the "
        "hypervolume difference: the best other's median over the leader's, the corrected p-value, "
        "and the chance that a run of the leader beats one of the other."
    )
    columns = [(each,) for each in headings]
    return Table("leaders", "The leaders", columns, rows, note, 4, terms=_TERMS)


def winner_findings(
    assessment: Assessment, figures: Mapping[str, tuple[str, Path]]
) -> list[Finding]:
    """Each instance's leader beside its box-plot, found among `figures` by name."""
    return [
        Finding(
            f"{lead.instance}: {title_of(lead.label)} leads",
            lead.sureness,
            " ".join(map(lead.story, INDICATORS)),
            figures[f"boxplot_{safe_name(lead.instance)}"],
        )
        for lead in _leads(assessment)
    ]
