"""A site is found by its name, then by its id, and only then by its row."""

from pathlib import Path

import pytest

import ringstar_cli as rs
from tests.inputs.samples import load

STOPS = """stop_id,stop_code,stop_name,zone_id,x,y
3,A1,Weir,2,0,0
5,A2,Tor,1,90,0
1,,Lock,1,3,0
40,A4,Lock,1,90,90
6,A5,Wharf,1,3,4
007,A6,5,1,50,50
"""


@pytest.fixture(autouse=True)
def _notes(caplog):
    caplog.set_level("INFO", "ringstar_cli")


@pytest.mark.parametrize(
    ("word", "site"),
    [("tor", 1), ("5", 5), ("3", 0), (3, 0), ("40", 3), ("7", 5), ("a4", 3), ("Lock (1)", 2)],
)
def test_a_name_comes_before_an_id_and_an_id_before_a_row(word, site):
    assert load("s.csv", STOPS, depot=word).depot == site


def test_every_rule_takes_ids():
    rules = load("s.csv", STOPS, require=[1, 6], forbid="40", end="6").rules
    assert (rules.required, rules.forbidden, rules.end) == ((2, 4), (3,), 4)


def test_an_id_that_is_also_another_row_gets_a_note(caplog):
    load("s.csv", STOPS, depot=3)
    assert "The depot 3 is 'Weir', which has that name or id; row 3 would be" in caplog.text


def test_a_row_among_numeric_ids_gets_a_warning(caplog):
    assert load("s.csv", STOPS, depot=2).depot == 1  # and not the site in zone 2
    assert "No site has the name or id 2" in caplog.text


@pytest.mark.parametrize(
    ("text", "word", "message"),
    [
        (STOPS, "lock", r"Choose 'Lock \(1\)', 'Lock \(40\)'"),
        (STOPS.replace("6,A5", "3,A5"), 3, "Choose 'Weir', 'Wharf'"),
        (STOPS.replace("Weir,2,0", "Weir,2,"), 3, "'3' is an incomplete row"),
        (STOPS, 41, "there is no depot 41"),
    ],
    ids=["twin names", "twin ids", "incomplete", "unknown"],
)
def test_a_doubtful_word_is_never_taken_as_a_row(text, word, message):
    with pytest.raises(rs.InputError, match=message):
        load("s.csv", text, depot=word, skip_incomplete=True)


def test_a_stored_run_knows_the_ids():
    instance = load("s.csv", STOPS)
    rs.solve(instance, evaluations=500).save("run")
    stored = rs.load_run("run")
    assert stored.instance.aliases == instance.aliases
    Path("trip.csv").write_text("stop_id,stop_name,stop_sequence\n6,Wharf,3\n3,Weir,1\n1,Lock,2\n")
    for loop in ("3,1,6", [3, 1, 6], "trip.csv"):
        assert stored.with_loop(loop).loop.ring_cost == 3 + 4 + 5


def test_ids_play_no_part_in_the_checksum():
    other_ids = STOPS.replace("40,", "41,")
    assert load("s.csv", STOPS).checksum == load("t.csv", other_ids).checksum


def test_names_that_we_guard_from_spreadsheets_are_read_back():
    instance = load("s.csv", 'name,x,y\n=Depot,0,0\n@Home,1,0\n"-Mill, north",1,1\n')
    result = rs.solve(instance, evaluations=500)
    ring = result.pick(max_assignment=0)
    rs.save_ring(ring, "ring.csv")
    assert result.with_loop("ring.csv").loop.ring.stops == ring.stops
    ring_matrix, _ = rs.save_matrices(instance, "costs")
    assert rs.load(ring_matrix).labels == instance.labels
