"""The error for a user's mistake, and help in wording messages."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from difflib import SequenceMatcher, get_close_matches

_speaks_of_flags = ContextVar("speaks_of_flags", default=False)


class InputError(ValueError):
    """A mistake that the user can mend. The message says what, where, and what to do."""


class NoRingFoundError(InputError):
    """A search ended with no ring that meets the rules, although one may exist."""


def option(name: str, value: object = None) -> str:
    """An option as its user types it: `--max-walk 5` to a shell, `max_walk=5` to Python."""
    if not _speaks_of_flags.get():
        return f"{name}=" if value is None else f"{name}={value!r}"
    flag = "--" + name.replace("_", "-")
    return flag if value is None or value is True else f"{flag} {value}"


@contextmanager
def speaking_of_flags() -> Iterator[None]:
    """Let the messages made inside name flags."""
    token = _speaks_of_flags.set(True)
    try:
        yield
    finally:
        _speaks_of_flags.reset(token)


def at_most_one(**options: object) -> None:
    """Refuse options that exclude each other."""
    given = [option(name) for name, value in options.items() if value is not None]
    if len(given) > 1:
        raise InputError(f"{' and '.join(given)} exclude each other; give one.")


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
        message += f" Choose from {', '.join(options[:15])}{', ...' if len(options) > 15 else ''}."
    return InputError(message)


def quoted(text: object) -> str:
    """A user's text, short enough for a message."""
    text = str(text)
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"


def listing(names: Sequence[str], most: int = 10) -> str:
    """Some names for a message: `'a', 'b' and 12 more`."""
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + rest


def plural(count: int, noun: str) -> str:
    """`1 run`, `2 runs`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
