"""The open questions: whether each idea helps, where, and by how much."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.assessment.claims import Evidence
from ringstar_cli.assessment.ideas import AGAINST_PILS, Effect, answer_of
from ringstar_cli.assessment.scorecard import pair_verdict
from ringstar_cli.assessment.significance import INDICATORS
from ringstar_cli.report.page import Finding, Part, Section
from ringstar_cli.report.study.batch_tables import INDICATOR_TITLES, MARKS
from ringstar_cli.report.study.evidence_plots import evidence_picture
from ringstar_cli.report.table import Cell, Mark, Table
from ringstar_cli.storage.files import safe_name
from ringstar_cli.study.experiments import ALL_IDEAS, IDEAS

Effects = Mapping[str, Sequence[Effect]]

_NAMES = {
    "spread": "Start from rings of all sizes",
    "polish-start": "Shorten the first rings by 2-opt",
    "polish-crossover": "Shorten each crossed child by 2-opt",
    "polish-both": "Shorten first rings and crossed children by 2-opt",
    "adaptive": "Let mutation rates follow each move's success",
    "hypervolume": "Guide IBMOLS by hypervolume instead of epsilon",
    "launch-noise": "Mutate the rings from which a hybrid launches IBMOLS",
    ALL_IDEAS: "All ideas together",
    AGAINST_PILS: "All ideas together, against PILS",
}
_TERMS = (
    Mark("helps", "good", "significantly better in at least one test, and worse in none"),
    Mark("depends", "fair", "better in some tests and worse in others"),
    Mark("hurts", "bad", "significantly worse in at least one test, and better in none"),
    Mark("no effect shown", "open", "no test finds a difference, though there may be one"),
    Mark("beats PILS", "good", "better than PILS in at least one test, and worse in none"),
    Mark("loses to PILS", "bad", "worse than PILS in at least one test, and better in none"),
)
_TONES = {"better": "good", "worse": "bad"} | {term.text: term.tone for term in _TERMS}
_AGAINST_PILS = {"helps": "beats PILS", "hurts": "loses to PILS"}
_RULE = (
    "Each idea is an option of the paper's algorithms. A test sets an algorithm with the idea "
    "against the same one without it, on one instance by one indicator: one-sided at 5%, with "
    "Holm's correction over all tests of the idea. PILS is ringstar's own search."
)


def _setting(idea: str) -> str:
    if idea not in IDEAS:
        return idea.replace("all", "all together")
    return " ".join(f"{key}={value}" for key, value in IDEAS[idea][0].items())


def _title(idea: str) -> str:
    return f"{_NAMES[idea]} ({_setting(idea)})" if idea in IDEAS else _NAMES[idea]


def _answer(idea: str, effects: Sequence[Effect]) -> Mark:
    answer = answer_of(effects)
    text = _AGAINST_PILS.get(answer, answer) if idea == AGAINST_PILS else answer
    return Mark(text, _TONES[text])


def _by_algorithm(effects: Sequence[Effect]) -> dict[str, list[Effect]]:
    groups: dict[str, list[Effect]] = {}
    for effect in effects:
        groups.setdefault(title_of(effect.algorithm), []).append(effect)
    return groups


def _ratio(ratio: float) -> str:
    if ratio < 0.1:
        return f"{ratio:.2g}"
    return f"{ratio:.2f}" if ratio < 10 else f"{ratio:,.0f}"


def ideas_table(effects: Effects) -> Table:
    """A row per idea and algorithm. In CSV an idea goes by its setting alone."""
    instances = list(dict.fromkeys(each.instance for found in effects.values() for each in found))
    places = [(indicator, instance) for indicator in INDICATORS for instance in instances]
    rows: list[list[Cell]] = []
    for idea, found in effects.items():
        for algorithm, own in _by_algorithm(found).items():
            cells = {
                (each.indicator, each.instance): Mark(
                    f"{_ratio(each.ratio)} {MARKS[each.outcome]}", _TONES.get(each.outcome, "")
                )
                for each in own
            }
            ratios = [cells.get(place, "-") for place in places]
            rows.append([_title(idea), algorithm, _answer(idea, own), *ratios])
    columns = [
        *((each,) for each in ("Idea", "Algorithm", "Answer")),
        *((INDICATOR_TITLES[indicator], instance) for indicator, instance in places),
    ]
    note = (
        "The median with the idea over the plain algorithm's, or over PILS's in the last rows: 0.5 "
        "halves the distance to the best front. The idea is significantly better (≻) or worse (≺), "
        "or neither (≡), by one-sided tests at 5% with Holm's correction over all tests of an idea."
    )
    table = Table("open_questions", "The open questions", columns, rows, note, 3, terms=_TERMS)
    settings = {_title(idea): _setting(idea) for idea in effects}
    by_setting = [[settings[str(title)], *cells] for title, *cells in rows]
    return replace(table, in_full=replace(table, rows=by_setting))


def _part(idea: str, algorithm: str, effects: Sequence[Effect]) -> Part:
    lines = []
    for outcome in ("better", "worse"):
        if instances := dict.fromkeys(each.instance for each in effects if each.outcome == outcome):
            lines.append(f"{outcome.capitalize()} on {', '.join(instances)}")
    return Part(algorithm, _answer(idea, effects), lines)


def ideas_section(effects: Effects, folder: Path) -> Section:
    """Each idea beside its evidence, which is drawn into `folder`."""
    findings = []
    algorithms = [title_of(name) for found in effects.values() for name, *_ in found]
    for idea, found in effects.items():
        rival = "PILS" if idea == AGAINST_PILS else "the plain algorithm"
        caption = f"Left of the line, the variant is ahead of {rival}."
        evidence = [
            Evidence(instance, title_of(name), indicator, ratio, pair_verdict("better", outcome))
            for name, instance, indicator, ratio, outcome in found
        ]
        name = f"idea_{safe_name(idea.replace(', ', '-').replace(' ', '-'))}"
        stances = "better", "no difference", "worse"
        picture = evidence_picture(name, caption, evidence, stances, algorithms)
        figure = caption, picture.save(folder)[0]
        parts = [_part(idea, *own) for own in _by_algorithm(found).items()]
        findings.append(Finding(_title(idea), _answer(idea, found), "", figure, parts))
    return Section("The ideas", findings=findings, note=_RULE, folded=False, terms=_TERMS)
