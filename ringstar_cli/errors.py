"""The error for a user's mistake, and help in wording it."""

from collections.abc import Iterable
from difflib import SequenceMatcher, get_close_matches


class InputError(ValueError):
    """A mistake that the user can mend. The message says what, where, and what to do."""


def nearest_name(name: str, valid: Iterable[str]) -> str | None:
    """The valid name that `name` is most likely a misspelling of."""
    folded = {option.casefold(): option for option in valid}
    wanted = name.casefold()[:200]

    def likeness(option: str) -> tuple[float, int]:
        return SequenceMatcher(None, option, wanted).ratio(), sum(map(str.__eq__, option, wanted))

    close = get_close_matches(wanted, folded, n=10, cutoff=0.6)
    return folded[max(sorted(close), key=likeness)] if close else None


def unknown(kind: str, name: str, valid: Iterable[str], where: str = "") -> InputError:
    """The error for a name that is not among the valid ones."""
    options = list(valid)
    message = f"{where}: unknown {kind}" if where else f"Unknown {kind}"
    message += f" {quoted(name)}."
    if close := nearest_name(name, options):
        message += f" Did you mean '{close}'?"
    elif options:
        message += f" Choose from {', '.join(options[:15])}{', ...' * (len(options) > 15)}."
    return InputError(message)


def quoted(text: object) -> str:
    """A user's text, short enough for a message."""
    text = str(text)
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"
