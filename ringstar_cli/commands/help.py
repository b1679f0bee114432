"""The layout of `--help`: plain text, with examples first and the flags under headings.

A flag or a command names its heading in Typer's `rich_help_panel`. Typer's own panels need Rich,
which is slow to import. Contexts and formatters are `Any`, since only newer versions of Typer
have their own classes for them.
"""

import inspect
import re
from collections import defaultdict
from typing import Any

from typer.core import TyperCommand, TyperGroup

from ringstar_cli.flag import Heading

_EXAMPLES = "Examples:"  # in a command's docstring; the lines after it are printed as they stand
_FLAG_WIDTH = 24  # a longer flag has its text on the next line
_RANGE = re.compile(r"; \d+<=x<=\d+(?=\]$)")  # Typer's note; a value outside gets its own message
_NOTE_OPENING = re.compile(r"  \\?\[")  # Typer 0.18 escapes it for Rich, even in plain text

Rows = list[tuple[str, str]]


class Command(TyperCommand):
    """After the everyday flags, the headings come in the order of the function's parameters."""

    def format_help_text(self, ctx: Any, formatter: Any) -> None:
        """The description, wrapped, and then the examples."""
        description, _, examples = inspect.cleandoc(self.help or "").partition(_EXAMPLES)
        formatter.write_paragraph()
        with formatter.indentation():
            formatter.write_text(description.strip())
        formatter.write(f"\n{_EXAMPLES}{examples}\n")

    def format_options(self, ctx: Any, formatter: Any) -> None:
        """The argument, and then the flags."""
        sections: dict[str, Rows] = defaultdict(list, {"Argument": [], Heading.EVERYDAY: []})
        for parameter in self.get_params(ctx):
            term, text = parameter.get_help_record(ctx) or ("", "")
            if parameter.param_type_name == "argument":
                heading, term = "Argument", str(parameter.name)
            else:
                heading = getattr(parameter, "rich_help_panel", None) or Heading.EVERYDAY
            text = _NOTE_OPENING.sub(" [", _RANGE.sub("", text))
            sections[heading].append((term.ljust(_FLAG_WIDTH), text))
        _write(sections, formatter)


class Commands(TyperGroup):
    """The commands, under headings too."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        """Each with the first line of its help."""
        sections: dict[str, Rows] = defaultdict(list)
        width = max(map(len, self.commands))
        for name, command in self.commands.items():
            summary = (command.help or "").partition("\n")[0]
            sections[getattr(command, "rich_help_panel", "")].append((name.ljust(width), summary))
        _write(sections, formatter)


def _write(sections: dict[str, Rows], formatter: Any) -> None:
    for heading, rows in sections.items():
        if rows:
            with formatter.section(heading):
                formatter.write_dl(rows, col_max=_FLAG_WIDTH)
