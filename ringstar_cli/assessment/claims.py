"""The paper's conclusions, each held against all the tests that bear on it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ringstar_cli.algorithms.registry import ALGORITHMS, title_of
from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.published import ErrorTable, paper_instances, paper_outcomes
from ringstar_cli.assessment.scorecard import (
    AGREES,
    DISAGREES,
    PAIR_TABLES,
    UNDECIDED,
    pair_verdict,
    paper_outcome,
    score_errors,
)
from ringstar_cli.assessment.significance import INDICATORS
from ringstar_cli.config.settings import Config
from ringstar_cli.inputs.bundled import INSTANCE_SIZES

HOLDS, MOSTLY, OPEN, FAILS = "holds", "mostly holds", "undecided", "does not hold"


class Evidence(NamedTuple):
    """One test, and whether it agrees with a claim."""

    instance: str
    series: str  # what was compared
    indicator: str
    size: float  # a ratio of medians, or a difference of errors
    stance: str


@dataclass(frozen=True)
class Claim:
    """A conclusion of the paper, with our evidence and the stances of the paper's own tests."""

    name: str
    text: str
    evidence: Sequence[Evidence]
    in_paper: Sequence[str] = ()

    @property
    def verdict(self) -> str:
        """The verdict on all its evidence."""
        return verdict_of([each.stance for each in self.evidence])


def verdict_of(stances: Sequence[str]) -> str:
    """A claim holds with a majority for it and none against; mostly, with a quarter against."""
    counts = Counter(stances)
    if counts[AGREES] > len(stances) / 2 and counts[DISAGREES] <= len(stances) / 4:
        return MOSTLY if counts[DISAGREES] else HOLDS
    return FAILS if counts[DISAGREES] >= max(counts[AGREES], 1) else OPEN


class _Ranking(NamedTuple):
    text: str
    experiment: str
    pairs: tuple[tuple[str, str], ...]
    outcome: str = "better"  # of each pair's first against its second
    least_nodes: int = 0


_RANKINGS = {
    "ibmols": _Ranking(
        "I-IBMOLS beats the three evolutionary algorithms",
        "comparison",
        (("ibmols", "seea"), ("ibmols", "ibea"), ("ibmols", "nsga2")),
    ),
    "seea": _Ranking(
        "SEEA beats IBEA and NSGA-II", "comparison", (("seea", "ibea"), ("seea", "nsga2"))
    ),
    "ibea": _Ranking("IBEA beats NSGA-II", "comparison", (("ibea", "nsga2"),)),
    "hybrids": _Ranking(
        "From 150 nodes, the hybrids beat both their parts",
        "hybrids",
        (("pcs", "ibmols"), ("pcs", "seea"), ("acs", "ibmols"), ("acs", "seea")),
        least_nodes=150,
    ),
    "adaptive": _Ranking("PCS and ACS hardly differ", "hybrids", (("acs", "pcs"),), "equal"),
}
_SETTINGS = {
    "settings": (
        "No other setting beats those of Table 8",
        ("tune-ibmols", "tune-ibea", "tune-nsga2", "tune-seea"),
    ),
    "delta": ("No other delta beats 0.8 for ACS", ("tune-acs",)),
}


def claims_of(experiments: Mapping[str, Assessment], errors: ErrorTable) -> list[Claim]:
    """Every claim on which these experiments, and this Table 15, have evidence."""
    claims = [
        _ranking_claim(name, ranking, experiments[ranking.experiment])
        for name, ranking in _RANKINGS.items()
        if ranking.experiment in experiments
    ]
    for name, (text, tunings) in _SETTINGS.items():
        made = [experiments[each] for each in tunings if each in experiments]
        claims.append(Claim(name, text, [test for runs in made for test in _setting_tests(runs)]))
    text = "The best rings come as close to the optima as in Table 15"
    claims.append(Claim("errors", text, list(_error_tests(errors))))
    return [claim for claim in claims if claim.evidence]


def _ranking_claim(name: str, ranking: _Ranking, runs: Assessment) -> Claim:
    def stance(outcome: str) -> str:
        if ranking.outcome == "equal":
            return AGREES if outcome == "equal" else DISAGREES
        return pair_verdict(ranking.outcome, outcome)

    evidence, in_paper = [], []
    for instance in paper_instances(runs):
        if INSTANCE_SIZES[instance] < ranking.least_nodes:
            continue
        for table, indicator in zip(PAIR_TABLES[ranking.experiment], INDICATORS, strict=True):
            for pair in ranking.pairs:
                if test := runs.tests.get((instance, indicator, *pair)):
                    series = " / ".join(map(title_of, pair))
                    ratio = runs.ratio(instance, indicator, *pair)
                    evidence.append(
                        Evidence(instance, series, indicator, ratio, stance(test.outcome))
                    )
                    in_paper.append(stance(paper_outcome(table, instance, *pair)))
    return Claim(name, ranking.text, evidence, in_paper)


def _setting_tests(runs: Assessment) -> Iterator[Evidence]:
    """The paper's choice against the setting that comes nearest to beating it."""
    algorithm = ALGORITHMS[runs.samples[0].record["algorithm"]]
    for instance in paper_instances(runs):
        wanted = Config().parameters(algorithm, instance, INSTANCE_SIZES[instance]).model_dump()
        groups = runs.groups[instance]
        chosen = [label for label in groups if groups[label][0].record["parameters"] == wanted]
        for indicator in INDICATORS if chosen and len(groups) > 1 else ():
            tests = (runs.tests.get((instance, indicator, label, chosen[0])) for label in groups)
            rival = min(filter(None, tests), key=lambda test: test.p_value)
            ratio = runs.ratio(instance, indicator, chosen[0], rival.algorithm)
            stance = DISAGREES if rival.outcome == "better" else AGREES
            yield Evidence(instance, f"{algorithm.title} / best other", indicator, ratio, stance)


def _error_tests(errors: ErrorTable) -> Iterator[Evidence]:
    for score in score_errors(errors):
        [measure] = score.cell
        ours = errors[score.instance][measure]
        paper = float(paper_outcomes()["table15"][score.instance][measure])
        if score.verdict != UNDECIDED:
            excess = ours.as_the_paper - paper if ours else float("nan")
            yield Evidence(score.instance, measure, "", excess, score.verdict)
