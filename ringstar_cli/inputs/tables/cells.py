"""What a cell may hold besides a plain number: nothing, a fault, an angle, a duration, a yes."""

import re
import unicodedata

Cell = str | float

_NOTHING = frozenset(["", "na", "n/a", "#n/a", "nan", "null", "<null>", "none", "<na>", "\\n"])
_YES = "1 1.0 x y yes true t ja j wahr oui vrai si sí sì sim tak ano igen kyllä да はい 是 ✓ ○"
_NO = "0 0.0 - n no false f nein falsch non faux não nee nej nei nie ne nem ei нет いいえ 否"
_TRUTHS = dict.fromkeys(_YES.split(), True) | dict.fromkeys([*_NO.split(), *_NOTHING], False)

_PART = r"([0-9]{1,3}(?:[.,][0-9]+)?)"
_ANGLE = re.compile(
    rf"([NSEW]?) ?([+-]?){_PART} ?[°度:]? ?(?:(?<![0-9]){_PART} ?['分:]? ?"
    rf"(?:(?<![0-9]){_PART} ?(?:\"|''|秒)? ?)?)?([NSEW]?)"
)
_SIGNS = str.maketrans("′’‘´″”“º˚−", "''''\"\"\"°°-")  # noqa: RUF001
_COMPASS = {"N": "北[緯纬]", "S": "南[緯纬]", "E": "[東东][経经]", "W": "西[経经]"}
_CLOCK = re.compile(
    r"(?:([0-9]{1,6}) days?,? )?(?:([0-9]{1,6}):(?=[0-5]?[0-9]:))?"
    r"([0-9]{1,6}):([0-5][0-9]([.,][0-9]+)?)"
)
_ISO = re.compile(r"P(?:([0-9]+)D)?T(?=.)(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9]+(\.[0-9]+)?)S)?")


class Fault(str):
    """Stands in a cell that has no usable value, and says why: `cell C4 holds the error #REF!`."""


def cell_text(cell: Cell) -> str:
    """A cell as a name: single spaces, composed accents, and whole numbers without a point.

    The apostrophe that keeps a spreadsheet from running a name as a formula is no part of it.
    """
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    if cell.startswith(("'=", "'+", "'-", "'@")):
        cell = cell[1:]
    return unicodedata.normalize("NFC", " ".join(cell.split()))


def is_nothing(cell: Cell) -> bool:
    """Whether a cell is empty, or says so as programs do."""
    return isinstance(cell, str) and cell.casefold() in _NOTHING


def truth(cell: Cell) -> bool | None:
    """Whether a cell says yes; None if it says neither yes nor no."""
    return _TRUTHS.get(cell_text(cell).casefold())


def angle(text: str, letters: str) -> float | None:
    """Degrees from `59°54'36" N` and its like. `letters` is NS or EW.

    O is no letter here: it means east in German and west in French.
    """
    found = _ANGLE.fullmatch(text) or _ANGLE.fullmatch(_tidied(text[:80]))
    if not found:
        return None
    before, sign, whole, minutes, seconds, after = found.groups("")
    if (minutes and not whole.isdecimal()) or (seconds and not minutes.isdecimal()):
        return None
    degrees = float(whole.replace(",", "."))
    arc, rest = float(minutes.replace(",", ".") or 0), float(seconds.replace(",", ".") or 0)
    letter = before + after
    if arc >= 60 or rest > 60 or len(letter) > 1 or letter not in letters:
        return None
    if sign == "-" and letter == letters[0]:
        return None
    value = degrees + arc / 60 + rest / 3600
    return -value if sign == "-" or letter == letters[1] else value


def _tidied(text: str) -> str:
    text = unicodedata.normalize("NFKC", " ".join(text.translate(_SIGNS).split())).upper()
    if max(text, default="") > "\u3000":
        for letter, word in _COMPASS.items():
            text = re.sub(word, letter, text)
    if "D" in text:  # in 59d54m36s the s means seconds
        text = re.sub(r"(M ?[0-9.,]+)S", r'\1"', re.sub("D(EG)?", "°", text)).replace("M", "'")
    return text


def duration(text: str) -> float | None:
    """Seconds from `0:12:30`, `12:30`, `1 day, 0:12:30` or `PT12M30S`."""
    found = _CLOCK.fullmatch(text) or _ISO.fullmatch(text[:60])
    if not found:
        return None
    parts = (float((part or "0").replace(",", ".")) for part in found.groups()[:4])
    return sum(part * size for part, size in zip(parts, (86_400, 3600, 60, 1), strict=True))
