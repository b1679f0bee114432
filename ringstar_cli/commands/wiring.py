"""What every command shares: groups of options, messages on standard error, and exit statuses."""

import errno
import inspect
from collections.abc import Callable
from dataclasses import is_dataclass
from typing import Any, NoReturn

import typer

from ringstar_cli.commands.input_flags import input_parameters, options_from_flags
from ringstar_cli.commands.messages import say, show_log_messages
from ringstar_cli.errors import InputError, NoRingFoundError, speaking_of_flags
from ringstar_cli.inputs.options import ReadOptions

_BAD_PATH = (
    errno.ENOENT,
    errno.EACCES,
    errno.EPERM,
    errno.EISDIR,
    errno.ENOTDIR,
    errno.EEXIST,
    errno.EROFS,
    errno.ENAMETOOLONG,
)


def wired(command: Callable[..., None]) -> Callable[..., None]:
    """A command as Typer needs it: a dataclass parameter becomes that class's flags."""
    groups: dict[str, tuple[Callable[..., Any], list[str]]] = {}
    flat: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command).parameters.items():
        if is_dataclass(parameter.annotation):
            build, members = _group(parameter.annotation)
            groups[name] = build, [each.name for each in members]
            flat += members
        else:
            flat.append(parameter)

    @speaking_of_flags()
    def run(**values: Any) -> None:
        show_log_messages()
        try:
            built = {
                name: build(**{key: values.pop(key) for key in keys})
                for name, (build, keys) in groups.items()
            }
            command(**values, **built)
            print(end="", flush=True)  # so that a result which cannot be written is an error
        except InputError as error:
            _exit(1 if isinstance(error, NoRingFoundError) else 2, f"Error: {error}")
        except KeyboardInterrupt:
            _exit(1, "Interrupted.")
        except BrokenPipeError:
            raise typer.Exit(1) from None
        except OSError as error:
            cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
            _exit(2 if error.errno in _BAD_PATH else 1, f"Error: {cause}.")
        except MemoryError:
            _exit(1, "Error: out of memory. Use fewer workers or a smaller instance.")

    parameters = [each.replace(kind=inspect.Parameter.KEYWORD_ONLY) for each in flat]
    run.__dict__["__signature__"] = inspect.Signature(parameters)
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    return run


def _group(kind: Any) -> tuple[Callable[..., Any], list[inspect.Parameter]]:
    """What makes an object of this class, and from which flags."""
    if kind is ReadOptions:
        return options_from_flags, input_parameters()
    return kind, list(inspect.signature(kind).parameters.values())


def _exit(status: int, message: str) -> NoReturn:
    say(message)
    raise typer.Exit(status)
