"""Angles, durations and code pages."""

from datetime import timedelta

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ringstar_cli.inputs.tables.cells import angle, duration
from tests.inputs.samples import load

SPELLINGS = [
    "{d}°{m}'{s}\" {h}",
    "{h} {d} {m} {s}",
    "{d}º {m}\N{PRIME} {s}″{h}",
    "{d}:{m:02}:{s}{h}",
    "{d}d{m}m{s}s{h}",
    "{sign}{d}°{m}'{s}''",
    "{sign}{d}度{m}分{s}秒",
]


@given(
    st.integers(0, 89),
    st.integers(0, 59),
    st.integers(0, 599),
    st.booleans(),
    st.sampled_from(SPELLINGS),
)
def test_angles(degrees, minutes, tenths, is_south, spelling):
    text = spelling.format(
        d=degrees, m=minutes, s=tenths / 10, h="NS"[is_south], sign="-" if is_south else ""
    )
    value = degrees + minutes / 60 + tenths / 36_000
    assert angle(text, "NS") == pytest.approx(-value if is_south else value)


@pytest.mark.parametrize(
    "text", ["10°61'N", "10°30'E", "10 O", "-10°N", "10.5°30'N", "N10S", "1030N"]
)
def test_what_is_no_latitude(text):
    assert angle(text, "NS") is None


@given(st.integers(0, 10**6))
def test_durations(seconds):
    span = timedelta(seconds=seconds)
    for text in (str(span), str(pd.Timedelta(span)), pd.Timedelta(span).isoformat()):
        assert duration(text) == seconds


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp932", ["東京", "大阪"]),
        ("cp932", ["さくら台", "市役所前"]),
        ("cp932", ["札幌"]),
        ("gbk", ["北京", "上海"]),
        ("gbk", ["广州", "深圳", "成都"]),
        ("gbk", ["南京"]),
        ("cp950", ["台北", "高雄", "新竹"]),
        ("cp949", ["서울역", "부산", "대구", "인천"]),
        ("cp1250", ["Škoda", "Šumperk", "Čáslav"]),
        ("cp1251", ["Тула", "Омск"]),
    ],
)
def test_code_pages_of_short_files(page, names):
    text = "name,x,y\n" + "".join(f"{name},1,2\n" for name in names)
    assert list(load("s.csv", text.encode(page)).labels) == names
