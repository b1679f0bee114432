"""The paper's claims with their verdicts, as tables and as the opening of a page."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from ringstar_cli.assessment.claims import Claim, Pair
from ringstar_cli.assessment.verdicts import (
    CONTRADICTED,
    HOLDS,
    MOSTLY_HOLDS,
    NOT_REPRODUCED,
    NOT_TESTED,
    counts_of,
)
from ringstar_cli.report.page import Finding, Part, Section
from ringstar_cli.report.study.evidence_plots import evidence_picture
from ringstar_cli.report.table import Cell, Mark, Table

ClaimsByBudget = Mapping[str, Sequence[Claim]]  # by the budget's title

VERDICT_TERMS = (
    Mark(HOLDS, "good", "more than half of a pair's tests are for it, and none against"),
    Mark(MOSTLY_HOLDS, "fair", "more than half are for it, and at most a quarter against"),
    Mark(NOT_TESTED, "", "there is no test"),
    Mark(
        NOT_REPRODUCED,
        "open",
        "neither side has such a majority, or Holm's correction undoes it; this refutes nothing",
    ),
    Mark(CONTRADICTED, "bad", "more than half are against it, and at most a quarter for"),
)
_TONES = {term.text: term.tone for term in VERDICT_TERMS}
_STANCES = ("for", "open", "against")
_WHOLE_CLAIM = "The claim"
_RULE = (
    "A test is one pair on one instance by one indicator (one-sided Mann-Whitney, 5%), or one cell "
    "of Table 15. It is for the claim if it finds what the paper says, against if it finds the "
    "opposite, and open if it finds no difference where one is claimed. Holm's correction allows "
    "for making many tests at once. A claim has the verdict of its weakest pair."
)


def verdict_mark(verdict: str) -> Mark:
    """A verdict on its colour."""
    return Mark(verdict, _TONES[verdict])


def claims_table(claims: Sequence[Claim], budget: str) -> Table:
    """A row per claim and a row per pair, with the counts."""
    rows: list[list[Cell]] = []
    for claim in claims:
        if len(claim.pairs) > 1:
            no_counts = [""] * (2 * len(_STANCES))
            rows.append([claim.text, _WHOLE_CLAIM, verdict_mark(claim.verdict), *no_counts])
        for pair in claim.pairs:
            counts = *pair.counts, *pair.corrected_counts
            rows.append([claim.text, pair.title, verdict_mark(pair.verdict), *counts])
    columns = [
        *(("Claim",), ("Pair",), ("Verdict",)),
        *((tests, stance) for tests in ("Tests", "After Holm") for stance in _STANCES),
    ]
    title = f"The paper's claims at {budget}"
    return Table("claims", title, columns, rows, _RULE, text_columns=3, terms=VERDICT_TERMS)


def claims_by_budget_table(claims: ClaimsByBudget, note: str = "") -> Table:
    """The same rows, with the verdicts and counts of each budget side by side."""
    cells: dict[tuple[str, str], dict[str, list[Cell]]] = {}
    for budget, judged in claims.items():
        for claim in judged:
            if len(claim.pairs) > 1:
                whole = cells.setdefault((claim.text, _WHOLE_CLAIM), {})
                whole[budget] = [verdict_mark(claim.verdict), ""]
            for pair in claim.pairs:
                own = cells.setdefault((claim.text, pair.title), {})
                own[budget] = [verdict_mark(pair.verdict), _short_counts(pair)]
    untested: list[Cell] = [verdict_mark(NOT_TESTED), ""]
    rows = [
        [*heads, *(cell for budget in claims for cell in row.get(budget, untested))]
        for heads, row in cells.items()
    ]
    columns = [
        *(("Claim",), ("Pair",)),
        *((budget, part) for budget in claims for part in ("verdict", "tests")),
    ]
    legend = "Tests are counted as for : open : against, and in brackets after Holm's correction."
    note = " ".join(filter(None, [legend, note, _RULE]))
    title = "The paper's claims at each budget"
    return Table("claims", title, columns, rows, note, text_columns=2, terms=VERDICT_TERMS)


def _short_counts(pair: Pair) -> str:
    if not pair.evidence:
        return ""
    plain, corrected = (":".join(map(str, each)) for each in (pair.counts, pair.corrected_counts))
    return f"{plain} ({corrected})"


def claims_section(claims: Sequence[Claim], budget: str, folder: Path) -> Section:
    """Each claim beside its evidence, which is drawn into `folder`."""
    findings = []
    for claim in claims:
        caption = _caption(claim)
        words = "for the claim", "open", "against the claim"
        picture = evidence_picture(f"claim_{claim.name}", caption, claim.evidence, words)
        figure = caption, picture.save(folder)[0]
        parts = list(map(_part, claim.pairs))
        findings.append(Finding(claim.text, verdict_mark(claim.verdict), "", figure, parts))
    title = f"The paper's claims at {budget}"
    return Section(title, findings=findings, note=_RULE, folded=False, terms=VERDICT_TERMS)


def _caption(claim: Claim) -> str:
    if not claim.evidence[0].indicator:
        return "Left of the line, we come closer than the paper."
    if len(claim.pairs) == 1:
        return f"{claim.pairs[0].title}: left of the line, the first is ahead."
    return "Left of the line, the first of a pair is ahead."


def _part(pair: Pair) -> Part:
    lines = [f"Here: {pair.counts}"] if pair.evidence else []
    if pair.corrected_counts != pair.counts:
        lines.append(f"After Holm's correction: {pair.corrected_counts}")
    if pair.in_paper:
        lines.append(f"In the paper: {counts_of(pair.in_paper)}")
    return Part(pair.title, verdict_mark(pair.verdict), lines)
