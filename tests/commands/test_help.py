import re
import shlex

import pytest
import typer

from ringstar_cli.commands.main import app

COMMANDS = typer.main.get_command(app).commands


@pytest.fixture(scope="module", params=COMMANDS)
def name(request):
    return request.param


@pytest.fixture(scope="module")
def text(ringstar, name):
    return ringstar(name, "--help").stdout


def sections(text):
    return dict(re.findall(r"^(\S.*):\n((?: .*\n)+)", text, re.MULTILINE))


def flags_in(section):
    return re.findall(r"^  (?:-h, )?(--[\w-]+)", section, re.MULTILINE)


def test_a_command_has_two_or_three_examples_that_parse(name, text):
    lines = sections(text)["Examples"].replace("\\\n", "").splitlines()
    examples = list(filter(None, (shlex.split(line, comments=True) for line in lines)))
    assert len(examples) in (2, 3)
    for words in examples:
        assert words[:2] == ["ringstar", name]
        COMMANDS[name].make_context(name, words[2:])


def test_every_flag_is_listed_once(name, text):
    declared = [each.opts[0] for each in COMMANDS[name].params if each.opts[0].startswith("--")]
    assert sorted(flags_in(text)) == sorted([*declared, "--help"])


def test_a_few_everyday_flags_come_first(text):
    heading, section = next(each for each in sections(text).items() if flags_in(each[1]))
    assert heading == "Everyday options"
    assert len(flags_in(section)) <= 12


def test_the_help_is_plain_text_within_80_columns(text):
    assert text.isascii()
    assert max(map(len, text.splitlines())) <= 80


def test_a_flag_stands_under_the_heading_that_it_declares(ringstar):
    found = sections(ringstar("solve", "--help").stdout)
    assert "--demand" in flags_in(found["Stops and places"])
    assert "--capacity" in flags_in(found["Several vehicles"])
    assert "--kappa" in flags_in(found["Parameters of the algorithms"])


def test_the_first_help_lists_every_command(ringstar):
    listed = re.findall(r"^  (\w+)  +[A-Z]", ringstar("--help").stdout, re.MULTILINE)
    assert listed == list(COMMANDS)
