"""Adding the instances of a finished study to a published one."""

import json
import subprocess
from collections.abc import Sequence
from pathlib import Path

from PIL import Image

from publishing.digest import digest_paths, load_digests, save_digest
from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.assessment.assess import Assessment, assess
from ringstar_cli.assessment.samples import Sample, batch_samples, common_distances
from ringstar_cli.assessment.scorecard import PAIR_TABLES
from ringstar_cli.config.settings import Config
from ringstar_cli.errors import InputError
from ringstar_cli.inputs.bundled import INSTANCE_SIZES
from ringstar_cli.report.study.batch_figures import Figures
from ringstar_cli.report.study.paper import DRAWN_INSTANCES, Study
from ringstar_cli.report.study.publish import provenance, save_figures, write_tables
from ringstar_cli.report.table import save_table
from ringstar_cli.storage.batch import MANIFEST, open_batch
from ringstar_cli.storage.files import to_json, write_whole
from ringstar_cli.study.experiments import EXPERIMENTS, OPEN_QUESTIONS, PAPER_TARGETS
from ringstar_cli.study.ladder import is_ladder
from ringstar_cli.study.plan import Planner
from ringstar_cli.study.rung import rung_of

FORMAT_VERSION = 1  # of origin.json
# Other forms of what stays. They would take the results past their size.
_LEFT_OUT = (
    "figures/claim_*.pdf",
    "figures/idea_*.pdf",
    "ideas-*/pairwise.csv",
    "ideas-*/tables/mann_*",
    "tables/settings.[ct]*",
)
_LEFT_OUT_OF_EXPERIMENTS = ("figures/*.pdf", "tables/*.tex", "tables/*.csv", "tables/holm_*")


def study_samples(source: Path) -> dict[str, list[Sample]]:
    """The runs of a study, by experiment."""
    return {
        name: batch_samples(open_batch(source / name))
        for name in EXPERIMENTS
        if (source / name / MANIFEST).exists()
    }


def add_study(source: Path, folder: Path) -> None:
    """Take over the instances of the study in `source`, and redo all tables in `folder`."""
    if is_ladder(folder):
        raise InputError(f"{folder} holds a study at several budgets, and takes only such a one.")
    samples = study_samples(source)
    new = [run for runs in samples.values() for run in runs]
    instances = list(dict.fromkeys(run.instance for run in new))
    if not new or set(instances) - set(INSTANCE_SIZES):
        raise InputError(f"{source} is not a study on the paper's instances.")
    published = load_digests(list(digest_paths(folder).values()))
    _planner_of([*new, *(run for each in published.values() for run in each.samples)])
    for instance in instances:
        own = {
            name: assess(found, with_curves=name in PAIR_TABLES and instance in DRAWN_INSTANCES)
            for name, runs in samples.items()
            if (found := [run for run in runs if run.instance == instance])
        }
        save_digest(folder / "digests" / f"{instance}.json.gz", instance, own)
        _note_origin(folder, instance, new)
    write_study(folder)


def study_of(experiments: dict[str, Assessment]) -> Study:
    """The study that some digests hold."""
    samples = [run for each in experiments.values() for run in each.samples]
    return Study(experiments, _planner_of(samples), INSTANCE_SIZES, linked=True)


def write_study(folder: Path) -> None:
    """Redo all tables, figures and pages of a published study from its digests."""
    study = study_of(load_digests(list(digest_paths(folder).values())))
    for name, runs in study.experiments.items():
        write_tables(runs, folder / name)
        if name in PAIR_TABLES:
            save_figures(Figures(runs).critical_differences(), folder / name / "figures")
    only_ideas = all(EXPERIMENTS[name].ideas for name in study.experiments)
    study.write([OPEN_QUESTIONS] if only_ideas else PAPER_TARGETS, folder)
    save_table(provenance(study.samples).tables[0], folder / "tables")
    for name in study.experiments:
        slim_experiment(folder / name)
    _slim(folder, _LEFT_OUT)


def slim_experiment(folder: Path) -> None:
    """Drop the files that a published experiment can do without, and shrink its pictures."""
    _slim(folder, _LEFT_OUT_OF_EXPERIMENTS)


def _slim(folder: Path, left_out: Sequence[str]) -> None:
    for path in {path for pattern in left_out for path in folder.glob(pattern)}:
        path.unlink()
    for path in folder.glob("figures/*.png"):
        with Image.open(path) as image:  # few colours take under half the room with a palette
            image.convert("RGB").quantize().save(path)


def _planner_of(samples: Sequence[Sample]) -> Planner:
    """The planner behind some runs. Refuses runs that differ in their distances or budgets."""
    common_distances(samples)
    rungs = {rung_of(Budget(**run.record["budget"])) for run in samples}
    if len(rungs) > 1:
        raise InputError(f"The study would mix budgets: {', '.join(map(str, sorted(rungs)))}.")
    return Planner(Config(), rung=rungs.pop())


def _note_origin(folder: Path, instance: str, samples: Sequence[Sample]) -> None:
    """Record in `origin.json` which commit, CPU and software made an instance's runs."""
    path, records = folder / "origin.json", [s.record for s in samples if s.instance == instance]
    origins = json.loads(path.read_bytes())["instances"] if path.exists() else {}
    head = subprocess.run(
        ["git", "rev-parse", "HEAD"], cwd=Path(__file__).parent, capture_output=True, text=True
    )
    origins[instance] = {
        "commit": head.stdout.strip() or "unknown",
        "started": min(record["started"] for record in records),
        "finished": max(record["finished"] for record in records),
        "cpu_models": sorted({record["cpu_model"] for record in records}),
        "versions": records[0]["versions"],
    }
    write_whole(path, to_json({"format_version": FORMAT_VERSION, "instances": origins}))
