"""Installed fonts for the letters that matplotlib's own font lacks, such as Japanese ones."""

import logging
from functools import cache

from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

from ringstar_cli.errors import listing

log = logging.getLogger(__name__)

_UNUSUAL = ("bold", "italic", "oblique", "light", "thin", "black", "mono", "serif")


def use_installed_fonts(artist: Artist) -> bool:
    """Give further fonts to the texts that need them, or warn. Returns whether any needed them."""
    usual = _letters(str(font_manager.findfont(font_manager.FontProperties())))
    texts = [text for text in artist.findobj(Text) if _beyond(usual, text.get_text())]
    missing = _beyond(usual, "".join(text.get_text() for text in texts))
    families = []
    for path in _installed() if missing else ():
        if missing & _letters(path):
            font_manager.fontManager.addfont(path)  # its own list may be older than the font
            families.append(FT2Font(path).family_name)
            missing -= _letters(path)
        if not missing:
            break
    for text in texts:
        text.set_fontfamily([*text.get_fontfamily(), *families])
    if missing:
        log.warning(
            f"No installed font has {listing(sorted(missing))}, so the picture shows boxes there. "
            "Install a font that has them, such as Noto Sans."
        )
    return bool(texts)


def _beyond(letters: frozenset[str], text: str) -> set[str]:
    return {letter for letter in set(text) - letters if letter.isprintable()}


@cache
def _installed() -> list[str]:
    """Plain ones first."""
    paths = sorted(font_manager.findSystemFonts())
    return sorted(paths, key=lambda path: sum(word in path.lower() for word in _UNUSUAL))


@cache
def _letters(path: str) -> frozenset[str]:
    """Nothing for a font that matplotlib cannot draw with."""
    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):
        return frozenset()
    return frozenset(map(chr, font.get_charmap()) if font.num_fixed_sizes == 0 else ())
