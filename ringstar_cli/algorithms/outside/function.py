"""A Python solver that is given as the function itself."""

import hashlib
import inspect
import io
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, lru_cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

import cloudpickle
import numpy as np

from ringstar_cli.algorithms.outside.python import PythonCode, is_users
from ringstar_cli.errors import InputError

# What a class holds beside its own code and data; the first moves when lines are added above it.
_NO_PART = ("__firstlineno__", "__dict__", "__weakref__", "__slotnames__", "_abc_impl")
_CACHED: Any = type(cache(print))  # of functions under `functools.cache`
_DEEPEST = 100  # levels of values within values


class Function(PythonCode):
    """Unless it stays `in_place`, it travels by value with all of the user's code that it uses."""

    def __init__(self, function: Callable[..., Any], in_place: bool) -> None:
        walk = _Walk()
        digest = hashlib.sha256()
        for part in walk.parts(function):
            digest.update(part if isinstance(part, bytes) else repr(part).encode())
        self.digest = digest.hexdigest()[:16]
        self.origin = getattr(function, "__name__", type(function).__name__)
        self.texts = walk.texts
        self._function = function if in_place else _pickled(function, walk.modules, self.origin)

    def function(self) -> Callable[..., Any]:
        """The function, or a new copy of it."""
        return pickle.loads(self._function) if isinstance(self._function, bytes) else self._function


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """A cached function is otherwise sent by its name, which a worker does not know."""
        if isinstance(value, _CACHED):
            return _cached, (value.__wrapped__, value.cache_parameters())
        return super().reducer_override(value)


def _cached(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    return lru_cache(**options)(function)


def _pickled(function: object, modules: set[ModuleType], name: str) -> bytes:
    registered = cloudpickle.list_registry_pickle_by_value()
    added = [module for module in modules if module.__name__ not in registered]
    try:
        for module in added:
            cloudpickle.register_pickle_by_value(module)
        buffer = io.BytesIO()
        _Pickler(buffer).dump(function)
        return buffer.getvalue()
    except Exception as error:
        raise InputError(
            f"The solver {name} cannot be sent to a worker: {error}. Let it make that itself."
        ) from error
    finally:
        for module in added:
            with suppress(ValueError):
                cloudpickle.unregister_pickle_by_value(module)


class _Walk:
    """All that decides what a function does: its code, and the values and user's code it names.

    A pickle would not do, as it also holds file names, line numbers and random identifiers, which
    change whenever a notebook restarts. Libraries count by their names alone.
    """

    def __init__(self) -> None:
        self.modules: set[ModuleType] = set()  # the user's own, among those met
        self.texts: dict[str, str] = {}  # the source of the user's definitions, by their names
        self._open: list[int] = []
        self._done: dict[int, object] = {}  # functions, classes and modules

    def parts(self, value: Any) -> Iterator[object]:
        """Plain values that describe one."""
        if value is None or isinstance(value, str | bytes | int | float | complex):
            yield repr(value)
        elif id(value) in self._open or id(value) in self._done or len(self._open) > _DEEPEST:
            yield getattr(value, "__name__", "again")
        else:
            if isinstance(value, FunctionType | type | ModuleType):
                self._done[id(value)] = value
            self._open.append(id(value))
            yield type(value).__name__
            for inner in self._contents(value):
                yield from self.parts(inner)
            yield "end"
            self._open.pop()

    def _contents(self, value: Any) -> list[Any]:
        if isinstance(value, list | tuple):
            return list(value)
        if isinstance(value, dict):
            return list(value.items())
        if isinstance(value, set | frozenset):
            return sorted(value, key=repr)
        if isinstance(value, np.ndarray) and not value.dtype.hasobject:
            return [value.dtype.str, value.shape, hashlib.sha256(value.tobytes()).digest()]
        if isinstance(value, CodeType):
            return [value.co_code, value.co_consts, value.co_names, value.co_varnames]
        if isinstance(value, FunctionType | type | ModuleType):
            return self._definition(value) if self._is_own(value) else [value.__name__]
        if isinstance(value, property):
            return [value.fget, value.fset]
        with suppress(Exception):
            if "__wrapped__" in dir(value):  # such as a numba function, or a cached one
                return [value.__wrapped__, getattr(value, "setup", None)]
            reduced = value.__reduce_ex__(4)
            return [list(part) if isinstance(part, Iterator) else part for part in reduced]
        return []

    def _definition(self, value: Any) -> list[Any]:
        self._keep_source(value)
        if isinstance(value, FunctionType):
            named = sorted(set(_names(value.__code__)) & value.__globals__.keys())
            cells = [_held(cell) for cell in value.__closure__ or ()]
            defaults = value.__defaults__, value.__kwdefaults__
            return [
                value.__code__,
                defaults,
                cells,
                vars(value),
                *map(value.__globals__.get, named),
            ]
        if isinstance(value, ModuleType):
            return [item for item in vars(value).items() if not item[0].startswith("__")]
        return [value.__bases__, *(item for item in vars(value).items() if item[0] not in _NO_PART)]

    def _keep_source(self, value: Any) -> None:
        title = getattr(value, "__qualname__", value.__name__)
        try:
            text = inspect.getsource(value)
        except (OSError, TypeError, SyntaxError):  # as for one that was typed at a prompt
            text = "Python does not have its source."
        if not any(text in kept for kept in self.texts.values()):  # as a method is in its class
            self.texts[title] = self.texts.get(title, "") + text

    def _is_own(self, value: Any) -> bool:
        module = inspect.getmodule(value)
        if module is None or module.__name__ == "__main__":
            return not isinstance(value, ModuleType)
        file = getattr(module, "__file__", None) or ""
        is_own = file.endswith(".py") and is_users(file)
        if is_own and sys.modules.get(module.__name__) is module:
            self.modules.add(module)
        return is_own


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _held(cell: Any) -> Any:
    with suppress(ValueError):
        return cell.cell_contents
    return None
