"""A study's tables and figures, under the paper's numbers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import itemgetter
from pathlib import Path

from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.claims import Claim, claims_of
from ringstar_cli.assessment.ideas import Effect, effects_of
from ringstar_cli.assessment.published import ErrorTable, error_table
from ringstar_cli.assessment.samples import DISTANCE_TITLES, Sample, common_distances
from ringstar_cli.assessment.scorecard import PAIR_TABLES, Score, score_errors, score_pairs
from ringstar_cli.assessment.significance import INDICATORS
from ringstar_cli.report.page import Section, write_report
from ringstar_cli.report.study.batch_figures import Figures
from ringstar_cli.report.study.batch_tables import (
    challenger_table,
    launches_table,
    outperformed_table,
    pairwise_table,
)
from ringstar_cli.report.study.claims import claims_section, claims_table
from ringstar_cli.report.study.ideas import ideas_section, ideas_table
from ringstar_cli.report.study.publish import on_distances, provenance, save_figures
from ringstar_cli.report.study.scorecard_tables import (
    errors_table,
    scorecard_grid,
    scorecard_tables,
)
from ringstar_cli.report.study.selection import further_tables
from ringstar_cli.report.study.settings_tables import (
    Sizes,
    budgets_table,
    parameters_table,
    population_grid_table,
)
from ringstar_cli.report.style import Picture
from ringstar_cli.report.table import Table, save_table
from ringstar_cli.study.experiments import (
    CHALLENGERS,
    EXPERIMENTS,
    HYBRIDS_ONLY,
    OPEN_QUESTIONS,
    PAPER_EXPERIMENTS,
    PAPER_TARGETS,
    TARGETS,
)
from ringstar_cli.study.plan import Planner

DRAWN_INSTANCES = ("bier127", "pr264")  # those of Figures 7 to 10 and 15

# The comparisons have tables of the same kinds, which their titles must tell apart.
SUBJECTS = {
    "comparison": "the four search methods",
    "hybrids": "the hybrids and their parts",
    "pils": "PILS and the paper's six",
    "cosearch": "cosearch, the hybrids and their parts",
}

_VOLUME, _EPSILON = INDICATORS
_FROM_ONE_EXPERIMENT = {
    3: lambda runs: outperformed_table(runs, [_VOLUME]),
    4: lambda runs: outperformed_table(runs, [_EPSILON]),
    5: outperformed_table,
    6: outperformed_table,
    7: outperformed_table,
    9: lambda runs: pairwise_table(runs, _VOLUME),
    10: lambda runs: pairwise_table(runs, _EPSILON),
    11: outperformed_table,
    12: lambda runs: pairwise_table(runs, _VOLUME),
    13: lambda runs: pairwise_table(runs, _EPSILON),
    14: launches_table,
}


@dataclass(frozen=True)
class Study:
    """The assessed experiments of a study, by name."""

    experiments: dict[str, Assessment]
    planner: Planner
    sizes: Sizes
    linked: bool = False  # whether pages refer to their figures' files, instead of holding them

    def table(self, target: str) -> Table | None:
        """A target's table, which names its distances; None if this study has nothing for it."""
        table = self._table(target)
        if table and TARGETS[target] and self.distances:
            return replace(
                table, note=f"{table.note} On {DISTANCE_TITLES[self.distances]}.".strip()
            )
        return table

    def _table(self, target: str) -> Table | None:
        if target == "figures":
            return None
        if target == OPEN_QUESTIONS:
            return ideas_table(self._effects) if self._effects else None
        if target in CHALLENGERS:
            runs = self.experiments.get(target)
            return challenger_table(runs, target) if runs else None
        number, config = int(target.removeprefix("table")), self.planner.config
        tuned = {name: size for name, size in self.sizes.items() if name not in HYBRIDS_ONLY}
        if number == 1:
            return budgets_table(config, self.sizes, self.planner.rung.time_scale)
        if number == 2:
            return population_grid_table(config, tuned)
        if number == 8:
            return parameters_table(config, tuned)
        if number == 15:
            return errors_table(self.errors) if self.errors else None
        [experiment] = TARGETS[target]
        if experiment not in self.experiments:
            return None
        table = _FROM_ONE_EXPERIMENT[number](self.experiments[experiment])
        if number in PAIR_TABLES.get(experiment, ()):
            table = with_subject(table, experiment)
        return replace(table, name=target, title=f"Table {number}: {table.title}")

    @cached_property
    def errors(self) -> ErrorTable:
        """Table 15, from all the paper's experiments."""
        return error_table(
            runs for name, runs in self.experiments.items() if name in PAPER_EXPERIMENTS
        )

    @cached_property
    def samples(self) -> list[Sample]:
        """Every run, once. Two workers can start in the same microsecond."""
        identity = itemgetter("instance", "algorithm", "parameters", "seed", "started")
        runs = {
            repr(identity(run.record)): run
            for each in self.experiments.values()
            for run in each.samples
        }
        return list(runs.values())

    @cached_property
    def distances(self) -> str | None:
        """The kind of distances of all runs."""
        return common_distances(self.samples)

    @cached_property
    def _effects(self) -> dict[str, list[Effect]]:
        return effects_of(
            {
                EXPERIMENTS[name].algorithms[0]: self.experiments[name]
                for name in TARGETS[OPEN_QUESTIONS]
                if name in self.experiments
            }
        )

    def pictures(self) -> Iterator[Picture]:
        """Figures 5 to 10 and 13 to 15, as far as the study has their instances."""
        if comparison := self.experiments.get("comparison"):
            figures = Figures(comparison)
            yield from _box_pages(comparison, "comparison", (5, 6), 4)
            for number, instance in zip((7, 9), DRAWN_INSTANCES, strict=True):
                if instance in comparison.groups:
                    yield _numbered(figures.best_front(instance), number)
                    yield _numbered(figures.attainment(instance, ["ibmols", "seea"]), number + 1)
        if hybrids := self.experiments.get("hybrids"):
            yield from _box_pages(hybrids, "hybrids", (13, 14), 5)
            if "bier127" in hybrids.groups:
                yield _numbered(Figures(hybrids).attainment("bier127", ["ibmols", "pcs"]), 15)

    @property
    def _comparable_errors(self) -> ErrorTable:
        """A search on rounded distances does not seek what the paper's Table 15 measures."""
        return self.errors if self.distances == "unrounded" else {}

    def scores(self) -> Iterator[Score]:
        """Every cell of the paper that this study can be held against."""
        for name, tables in PAIR_TABLES.items():
            if name in self.experiments:
                yield from score_pairs(self.experiments[name], tables)
        yield from score_errors(self._comparable_errors)

    def claims(self) -> list[Claim]:
        """The paper's conclusions, with this study's evidence."""
        return claims_of(self.experiments, self._comparable_errors)

    def write(self, targets: Sequence[str], folder: Path) -> list[Table]:
        """Write some targets, and the page if they are all. Returns the tables for the console."""
        tables = [table for target in targets if (table := self.table(target))]
        figures = save_figures(self.pictures(), folder / "figures") if "figures" in targets else []
        for table in tables:
            save_table(table, folder / "tables")
        if OPEN_QUESTIONS in targets and self._effects:
            sections = [
                ideas_section(self._effects, folder / "figures"),
                Section("By how much", [ideas_table(self._effects)], folded=False),
            ]
            self._write_page(folder / "open-questions.html", "The open questions", sections)
        if not set(targets) >= set(PAPER_TARGETS):
            return tables
        return [*tables, *self._write_report(folder, tables, figures)]

    def _write_report(
        self, folder: Path, tables: list[Table], figures: list[tuple[str, Path]]
    ) -> list[Table]:
        scores, claims, budget = list(self.scores()), self.claims(), str(self.planner.rung)
        scorecard = scorecard_tables(scores)
        verdicts = [claims_table(claims, budget)] if claims else []
        for table in (*verdicts, *scorecard):
            save_table(table, folder / "tables")
        sections = [
            claims_section(claims, budget, folder / "figures"),
            Section("Replication scorecard", [scorecard_grid(scores)], folded=False),
            Section("The paper's tables", [*tables, *scorecard]),
            Section("The paper's figures", figures=figures),
            *self._beyond(folder),
        ]
        self._write_page(folder / "report.html", "The bi-objective Ring Star study", sections)
        totals = [table for table in scorecard if table.name == "scorecard_totals"]
        return [*totals, *verdicts]

    def _beyond(self, folder: Path) -> Iterator[Section]:
        for name in PAIR_TABLES:
            if runs := self.experiments.get(name):
                diagrams = [
                    (
                        under_subject(picture.caption, name),
                        folder / name / "figures" / f"{picture.name}.png",
                    )
                    for picture in Figures(runs).critical_differences()
                ]
                tables = [
                    with_subject(table, name)
                    for table in further_tables(runs)
                    if table.name != "launches"
                ]
                yield Section(f"Beyond the paper: {SUBJECTS[name]}", tables, diagrams)

    def _write_page(self, path: Path, title: str, sections: list[Section]) -> None:
        warnings = [
            f"{name}, {text}" for name, each in self.experiments.items() for text in each.warnings
        ]
        rung = self.planner.rung
        budget = rung.budget or f"the configured running times at {rung}"
        summary = f"{len(self.samples):,} runs, each for {budget}{on_distances(self.distances)}"
        if self.distances == "tsplib":
            summary += " The paper's were unrounded."
        write_report(
            path, title, summary, warnings, [*sections, provenance(self.samples)], self.linked
        )


def with_subject(table: Table, experiment: str) -> Table:
    """A table whose title says which algorithms it is about."""
    return replace(table, title=f"{table.title}, for {SUBJECTS[experiment]}")


def under_subject(caption: str, experiment: str) -> str:
    """The same for a figure's caption."""
    return f"For {SUBJECTS[experiment]}. {caption}"


def _numbered(picture: Picture, number: int) -> Picture:
    return replace(picture, name=f"figure{number}", caption=f"Figure {number}: {picture.caption}")


def _box_pages(
    assessment: Assessment, experiment: str, numbers: tuple[int, int], per_page: int
) -> Iterator[Picture]:
    instances = list(assessment.groups)
    for number, page in zip(numbers, (instances[:per_page], instances[per_page:]), strict=True):
        if page:
            boxes = Figures(assessment).boxes(page)
            caption = under_subject(boxes.caption, experiment)
            yield _numbered(replace(boxes, caption=caption), number)
