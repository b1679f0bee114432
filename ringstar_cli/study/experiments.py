"""The experiments of the paper, and which table needs which."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ringstar_cli.algorithms.registry import ALGORITHMS, PAPER_ALGORITHMS, Algorithm
from ringstar_cli.config.contender import Contender
from ringstar_cli.errors import InputError, unknown
from ringstar_cli.inputs.bundled import INSTANCE_SIZES
from ringstar_cli.problem.instance import Instance
from ringstar_cli.storage.arm import Arm
from ringstar_cli.storage.batch import Batch
from ringstar_cli.storage.files import read_versioned, refuse_other_results, to_json, write_whole
from ringstar_cli.study.plan import Planner

FORMAT_VERSION = 2
STUDY_MARKER = "study.json"
HYBRIDS_ONLY = ("pr439", "pr1002")  # the paper adds these in section 4.4.2
OPEN_QUESTIONS = "open-questions"
OPEN_INSTANCES = ("eil51", "kroA100", "kroA200", "pr299")

_CROSSING = ("ibea", "nsga2", "seea", "pcs", "acs")
# Each idea's name in labels, with its setting and the algorithms that take it
IDEAS: dict[str, tuple[dict[str, Any], tuple[str, ...]]] = {
    "spread": ({"start": "spread"}, PAPER_ALGORITHMS),
    "polish-start": ({"polish": "start"}, PAPER_ALGORITHMS),
    "polish-crossover": ({"polish": "crossover"}, _CROSSING),
    "polish-both": ({"polish": "both"}, _CROSSING),
    "adaptive": ({"rates": "adaptive"}, PAPER_ALGORITHMS),
    "hypervolume": ({"indicator": "hypervolume"}, ("ibmols", "pcs", "acs")),
    "launch-noise": ({"launch_noise": 0.1}, ("pcs", "acs")),
}
ALL_IDEAS = "all"


@dataclass(frozen=True)
class Experiment:
    """A comparison of several algorithms, or the tuning of one."""

    algorithms: tuple[str, ...]
    large_instances: bool = False
    ideas: bool = False  # whether the first algorithm also runs with each option

    @property
    def tuned(self) -> str | None:
        """The algorithm, if this is a tuning."""
        return self.algorithms[0] if len(self.algorithms) == 1 else None


EXPERIMENTS = {
    "tune-ibmols": Experiment(("ibmols",)),
    "tune-ibea": Experiment(("ibea",)),
    "tune-nsga2": Experiment(("nsga2",)),
    "tune-seea": Experiment(("seea",)),
    "comparison": Experiment(("ibmols", "ibea", "nsga2", "seea")),
    "tune-acs": Experiment(("acs",)),
    "hybrids": Experiment(("ibmols", "seea", "pcs", "acs"), large_instances=True),
}
PAPER_EXPERIMENTS = tuple(EXPERIMENTS)
# Each has an experiment of its own, so as not to move the reference sets of the paper's tables.
CHALLENGERS = ("pils", "cosearch")
EXPERIMENTS["pils"] = Experiment((*PAPER_ALGORITHMS, "pils"), large_instances=True)
EXPERIMENTS["cosearch"] = Experiment(
    (*EXPERIMENTS["hybrids"].algorithms, "cosearch"), large_instances=True
)
EXPERIMENTS |= {
    f"ideas-{name}": Experiment((name, "pils"), large_instances=True, ideas=True)
    for name in PAPER_ALGORITHMS
}

TARGETS: dict[str, tuple[str, ...]] = {
    "table1": (),
    "table2": (),
    "table3": ("tune-ibmols",),
    "table4": ("tune-ibmols",),
    "table5": ("tune-ibea",),
    "table6": ("tune-nsga2",),
    "table7": ("tune-seea",),
    "table8": (),
    "table9": ("comparison",),
    "table10": ("comparison",),
    "table11": ("tune-acs",),
    "table12": ("hybrids",),
    "table13": ("hybrids",),
    "table14": ("hybrids",),
    "table15": PAPER_EXPERIMENTS,  # the best value over all of them
    "figures": ("comparison", "hybrids"),
    **{name: (name,) for name in CHALLENGERS},
}
PAPER_TARGETS = tuple(TARGETS)  # a whole study
TARGETS[OPEN_QUESTIONS] = tuple(name for name, each in EXPERIMENTS.items() if each.ideas)


def checked_targets(names: Sequence[str]) -> list[str]:
    """The named targets; the whole study if none is named."""
    for name in names:
        if name.casefold() not in TARGETS:
            raise unknown("target", name, TARGETS)
    return [name.casefold() for name in names] or list(PAPER_TARGETS)


def default_instances(targets: Sequence[str]) -> Sequence[str]:
    """The paper's ten, or the four on which the open questions are put."""
    return OPEN_INSTANCES if set(targets) == {OPEN_QUESTIONS} else list(INSTANCE_SIZES)


def study_batches(
    folder: Path, targets: Sequence[str], instances: Sequence[Instance], planner: Planner
) -> list[Batch]:
    """The batches that some targets need. They share one store, so no run is made twice."""
    needed, batches = {name for target in targets for name in TARGETS[target]}, []
    for name, experiment in EXPERIMENTS.items():
        used = [
            each
            for each in instances
            if experiment.large_instances or each.name not in HYBRIDS_ONLY
        ]
        if name not in needed or not used:
            continue
        algorithms = [ALGORITHMS[each] for each in experiment.algorithms]
        if experiment.tuned:
            arms = planner.tuning(used, algorithms[0])
        elif experiment.ideas:
            arms = planner.comparison(
                used, [algorithms[0], *_variants(algorithms[0]), *algorithms[1:]]
            )
        else:
            arms = [arm for arm in planner.comparison(used, algorithms) if _is_wanted(arm)]
        batches.append(Batch(folder / name, experiment.tuned, arms, store="../runs"))
    return batches


def variant_label(algorithm: str, idea: str) -> str:
    """What tables call an algorithm with an idea switched on."""
    return f"{algorithm}+{idea}"


def _variants(plain: Algorithm) -> list[Contender]:
    """An algorithm with each idea that it takes, and with all; of two values the later wins."""
    settings = {idea: setting for idea, (setting, takers) in IDEAS.items() if plain.name in takers}
    settings[ALL_IDEAS] = {key: value for each in settings.values() for key, value in each.items()}
    return [Contender(variant_label(plain.name, idea), plain, settings[idea]) for idea in settings]


def _is_wanted(arm: Arm) -> bool:
    return arm.instance not in HYBRIDS_ONLY or arm.algorithm not in ("ibea", "nsga2")


def study_distances(folder: Path) -> str | None:
    """The distances of the study in a folder, if it holds one. Version 1 knew only TSPLIB's."""
    if not (folder / STUDY_MARKER).exists():
        return None
    distances = read_versioned(folder / STUDY_MARKER, FORMAT_VERSION).get("distances", "tsplib")
    if distances not in ("tsplib", "unrounded"):
        raise InputError(f"{folder / STUDY_MARKER} has no valid 'distances'.")
    return str(distances)


def claim_for_study(folder: Path, distances: str) -> None:
    """Mark a folder as a study's, unless it holds other results."""
    if not (folder / STUDY_MARKER).exists():
        refuse_other_results(folder)
        write_whole(folder / STUDY_MARKER, study_marker(distances))


def study_marker(distances: str) -> bytes:
    """The contents of `study.json`."""
    return to_json({"format_version": FORMAT_VERSION, "distances": distances}).encode()
