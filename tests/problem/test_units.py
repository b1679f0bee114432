import pytest

from ringstar_cli import InputError
from ringstar_cli.problem.units import amount_in, doubt_about_m


@pytest.mark.parametrize(
    ("unit", "given", "value"),
    [
        ("min", "45m", 45),
        ("s", "45m", 2700),
        ("min", "1h30m", 90),
        ("min", "30s", 0.5),
        ("km", "400m", 0.4),
        ("m", "1.5 km", 1500),
        ("", "12.5", 12.5),
        ("min", 0, 0),
    ],
)
def test_an_amount_comes_in_the_unit_of_the_costs(unit, given, value):
    assert amount_in(unit, given, "cover") == pytest.approx(value)


@pytest.mark.parametrize(
    ("unit", "given", "cause"),
    [
        ("", "45m", "not known"),
        ("km", "5min", "which are in km"),
        ("min", "2km", "which are in min"),
        ("min", "soon", "finite number"),
        ("min", "-5", "finite number"),
        ("min", "nan", "finite number"),
    ],
)
def test_an_amount_that_does_not_fit_is_refused(unit, given, cause):
    with pytest.raises(InputError, match=cause):
        amount_in(unit, given, "cover")


@pytest.mark.parametrize(
    ("unit", "given", "meaning"),
    [("min", "400m", "minutes"), ("km", "5m", "metres"), ("min", "45m", ""), ("km", "400m", "")],
)
def test_an_m_that_was_likely_meant_the_other_way_is_doubted(unit, given, meaning):
    doubt = doubt_about_m(unit, given, "cover")
    assert f"means {meaning} here" in doubt if meaning else not doubt
