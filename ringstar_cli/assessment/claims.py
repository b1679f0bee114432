"""The paper's conclusions, each held pair by pair against all the tests that bear on it."""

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
from ringstar_cli.assessment.verdicts import Counts, counts_of, verdict_of, weakest
from ringstar_cli.config.settings import Config
from ringstar_cli.inputs.bundled import INSTANCE_SIZES


class Evidence(NamedTuple):
    """One test, and whether it agrees with a claim."""

    instance: str
    series: str  # what was compared
    indicator: str
    size: float  # a ratio of medians, or a difference of errors
    stance: str
    corrected_stance: str = ""  # after Holm's correction, where a verdict rests on it


@dataclass(frozen=True)
class Pair:
    """Two things that a claim compares, with our tests and the stances of the paper's own."""

    title: str
    evidence: Sequence[Evidence]
    in_paper: Sequence[str] = ()

    @property
    def counts(self) -> Counts:
        """Of the tests as the paper made them."""
        return counts_of([each.stance for each in self.evidence])

    @property
    def corrected_counts(self) -> Counts:
        """Of the tests after Holm's correction."""
        return counts_of([each.corrected_stance for each in self.evidence])

    @property
    def verdict(self) -> str:
        """The verdict on this pair alone."""
        return verdict_of(self.counts, self.corrected_counts)


@dataclass(frozen=True)
class Claim:
    """A conclusion of the paper, at one budget."""

    name: str
    text: str
    pairs: Sequence[Pair]

    @property
    def evidence(self) -> list[Evidence]:
        """The tests of all its pairs."""
        return [test for pair in self.pairs for test in pair.evidence]

    @property
    def verdict(self) -> str:
        """That of its weakest pair."""
        return weakest(pair.verdict for pair in self.pairs)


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
    "adaptive": _Ranking("PCS and ACS hardly differ", "hybrids", (("pcs", "acs"),), "equal"),
}
_SETTINGS = {
    "settings": ("No other setting beats those of Table 8", ("ibmols", "ibea", "nsga2", "seea")),
    "delta": ("No other delta beats 0.8 for ACS", ("acs",)),
}


def claims_of(experiments: Mapping[str, Assessment], errors: ErrorTable) -> list[Claim]:
    """Every claim on which these experiments, and this Table 15, have evidence."""
    claims = []
    for name, ranking in _RANKINGS.items():
        if runs := experiments.get(ranking.experiment):
            pairs = [_ranked_pair(ranking, pair, runs) for pair in ranking.pairs]
            claims.append(Claim(name, ranking.text, pairs))
    for name, (text, algorithms) in _SETTINGS.items():
        pairs = [_tuned_pair(each, experiments.get(f"tune-{each}")) for each in algorithms]
        claims.append(Claim(name, text, pairs))
    text = "The best rings come as close to the optima as in Table 15"
    claims.append(Claim("errors", text, [Pair("Ours / the paper's", list(_error_tests(errors)))]))
    return [claim for claim in claims if claim.evidence]


def pair_title(one: str, other: str) -> str:
    """What tables and figures call a pair of algorithms."""
    return f"{title_of(one)} / {title_of(other)}"


def _stance(claimed: str, outcome: str) -> str:
    """Any difference speaks against a claim that there is none."""
    if claimed == "equal":
        return AGREES if outcome == "equal" else DISAGREES
    return pair_verdict(claimed, outcome)


def _ranked_pair(ranking: _Ranking, pair: tuple[str, str], runs: Assessment) -> Pair:
    title, claimed = pair_title(*pair), ranking.outcome
    evidence, in_paper = [], []
    for instance in paper_instances(runs):
        if INSTANCE_SIZES[instance] < ranking.least_nodes:
            continue
        for table, indicator in zip(PAIR_TABLES[ranking.experiment], INDICATORS, strict=True):
            if test := runs.tests.get((instance, indicator, *pair)):
                ratio = runs.ratio(instance, indicator, *pair)
                stances = _stance(claimed, test.outcome), _stance(claimed, test.outcome_holm)
                evidence.append(Evidence(instance, title, indicator, ratio, *stances))
                in_paper.append(_stance(claimed, paper_outcome(table, instance, *pair)))
    return Pair(title, evidence, in_paper)


def _tuned_pair(algorithm: str, runs: Assessment | None) -> Pair:
    """The paper's choice against the setting that comes nearest to beating it."""
    title = f"{title_of(algorithm)} / best other"
    if runs is None:
        return Pair(title, [])
    evidence = []
    for instance in paper_instances(runs):
        chosen = _papers_setting(algorithm, runs, instance)
        others = [label for label in runs.groups[instance] if label != chosen]
        if chosen is None or not others:
            continue
        for indicator in INDICATORS:
            tests = [runs.tests[instance, indicator, label, chosen] for label in others]
            rival = min(tests, key=lambda test: test.p_value)
            ratio = runs.ratio(instance, indicator, chosen, rival.algorithm)
            outcomes = rival.outcome, rival.outcome_holm
            stances = [DISAGREES if each == "better" else AGREES for each in outcomes]
            evidence.append(Evidence(instance, title, indicator, ratio, *stances))
    return Pair(title, evidence)


def _papers_setting(algorithm: str, runs: Assessment, instance: str) -> str | None:
    """The label of the setting that the paper chose, if a tuning tried it."""
    wanted = Config().parameters(ALGORITHMS[algorithm], instance, INSTANCE_SIZES[instance])
    for label, group in runs.groups[instance].items():
        if group[0].record["parameters"] == wanted.model_dump():
            return label
    return None


def _error_tests(errors: ErrorTable) -> Iterator[Evidence]:
    """These are no statistical tests, so there is nothing to correct."""
    for score in score_errors(errors):
        [measure] = score.cell
        ours = errors[score.instance][measure]
        paper = float(paper_outcomes()["table15"][score.instance][measure])
        if score.verdict != UNDECIDED:
            excess = ours.as_the_paper - paper if ours else float("nan")
            yield Evidence(score.instance, measure, "", excess, score.verdict, score.verdict)
