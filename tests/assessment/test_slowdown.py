"""A slower algorithm is its own runs from a lower rung."""

import pandas as pd

from ringstar_cli.assessment.significance import INDICATORS
from ringstar_cli.assessment.slowdown import races_of
from ringstar_cli.report.study.ladder.tables import slowdown_table
from ringstar_cli.study.rung import TIME, Rung

RUNGS = [Rung(TIME, seconds) for seconds in (1, 2, 4, 8)]


def runs(instance, label, speed, rungs=RUNGS):
    """Ten runs per rung, whose distance from the best front halves as their work doubles."""
    rows = [
        (rung.amount, instance, label, seed, *[(1 + seed / 100) / (speed * rung.amount)] * 2)
        for rung in rungs
        for seed in range(10)
    ]
    return pd.DataFrame(rows, columns=["budget", "instance", "algorithm", "seed", *INDICATORS])


def test_a_fourfold_lead_survives_half_the_speed_and_no_less():
    rows = pd.concat([runs("a", "ibmols", speed=4), runs("a", "seea", speed=1)])
    assert list(map(str, slowdown_table(races_of(rows, RUNGS)).rows[-1])) == [
        "I-IBMOLS beats SEEA",
        "8 s",
        "holds",
        "unchanged to ×2, not reproduced at ×4, contradicted at ×8",
        "unchanged to ×8",
    ]


def test_a_hybrid_is_not_slowed_by_a_lower_rung():
    rows = pd.concat([runs("a", "ibmols", speed=4), runs("a", "pcs", speed=1)])
    assert races_of(rows, RUNGS) == []


def test_a_rung_that_lacks_an_instance_slows_nobody():
    everywhere = [runs("a", label, speed=1) for label in ("ibmols", "seea")]
    from_4_s = [runs("b", label, speed=1, rungs=RUNGS[2:]) for label in ("ibmols", "seea")]
    races = races_of(pd.concat(everywhere + from_4_s), RUNGS)
    assert {race.factor for race in races if race.rung == RUNGS[-1]} == {1, 2}
