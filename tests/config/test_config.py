import pytest

from ringstar_cli import InputError
from ringstar_cli.algorithms.registry import ALGORITHMS
from ringstar_cli.config.settings import Config, load_config
from ringstar_cli.inputs.bundled import INSTANCE_SIZES


def config_of(tmp_path, text, encoding="utf-8"):
    (tmp_path / "c.yaml").write_bytes(text.encode(encoding))
    return load_config([tmp_path / "c.yaml"])


def column(algorithm, name):
    return [
        getattr(Config().parameters(ALGORITHMS[algorithm], *each), name)
        for each in INSTANCE_SIZES.items()
    ]


def test_the_defaults_are_the_papers():
    minutes = [Config().seconds(*each) / 60 for each in INSTANCE_SIZES.items()]
    assert minutes == pytest.approx([1 / 3, 1, 2, 5, 10, 20, 30, 50, 70, 100])
    assert column("ibmols", "population") == [20, 20, 30, 30, 30, 30, 30, 50, 70, 100]
    assert column("ibmols", "noise") == [0.1] * 6 + [0.2] + [0.1] * 3
    assert column("ibea", "population")[:8] == [100, 50, 100, 100, 200, 200, 50, 50]
    assert column("nsga2", "population")[:8] == [100, 100] + [200] * 6
    assert column("acs", "ibmols_population") == [20, 20] + [30] * 8


def test_another_instance_takes_the_settings_of_the_nearest_in_size():
    assert Config().seconds("eil51", 270) == 1800
    assert Config().parameters(ALGORITHMS["ibmols"], "mine", 270).noise == 0.2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_users_settings_win_from_general_to_particular(tmp_path, encoding):
    text = (
        "Algorithms:\r\n  SEEA: {population: 7}\r\ninstances:\r\n  KROA100: {seea: "
        "{Population: 9}}\r\n"
    )
    config, seea = config_of(tmp_path, text, encoding), ALGORITHMS["seea"]
    assert config.parameters(seea, "eil51", 51).population == 7
    assert config.parameters(seea, "kroA100", 100).population == 9
    assert config.parameters(seea, "kroA100", 100, {"population": "11"}).population == 11
    assert config.parameters(seea, "eil51", 51).crossover_rate == 0.25


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("algorithms:\n  seea: {populaton: 5}", "line 2: .*Did you mean 'population'"),
        ("algorithms:\n  sea: {population: 5}", "line 2: .*Did you mean 'seea'"),
        ("budget: {}", "line 1: .*Did you mean 'budgets'"),
        ("budgets:\n  kroA10: 2s", "line 2: .*Did you mean 'kroA100'"),
        ("budgets:\n  eil51: soon", "line 2: 'soon' is not a duration"),
        ("algorithms:\n  seea:\n    population: 1", "line 3: .*greater than or equal to 2"),
        ("algorithms:\n  seea:\n    population: yes", "line 3: .*integer"),
        ("algorithms:\n  ibea:\n    kappa: nan", "line 3: "),
        ("budgets:\n  eil51: 1s\n  eil51: 2s", "line 3: .*twice"),
        ("budgets: [1, 2", "line 1: broken YAML"),
        ("just words", "line 1: expected"),
        ("format_version: 2", "line 1: format_version"),
        ("budgets: !!python/object/apply:list []", "tags"),
        ("a: &a [*a]", "limit"),
        (
            "a0: &a0 [x]\n"
            + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(12)),
            "limit",
        ),
        ("[" * 5000, "limit"),
    ],
    ids=lambda value: value[:30],
)
def test_mistakes_name_line_and_cause(tmp_path, text, message):
    with pytest.raises(InputError, match=f"c.yaml.*{message}"):
        config_of(tmp_path, text)
