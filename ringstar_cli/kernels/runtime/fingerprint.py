"""What a kernel's machine code depends on, as a digest.

Names are looked up as the compiler will, so it does not matter how they were imported. An edit
changes the digest of the kernels that can reach it, and of no others.
"""

import hashlib
import inspect
import sys
from collections.abc import Callable, Iterator
from functools import cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_LIBRARIES = {"numba", "llvmlite", "numpy", *sys.stdlib_module_names}


@cache
def code_digest(kernel: Callable[..., Any]) -> str:
    """A digest of a function's bytecode, and of every function and constant that it reaches."""
    with np.printoptions(threshold=sys.maxsize, floatmode="unique"):  # arrays in full
        return hashlib.sha256(repr(_described(kernel, set())).encode()).hexdigest()


def _described(value: Any, seen: set[FunctionType]) -> Any:
    if not hasattr(value, "__qualname__"):  # a constant
        return value
    function = inspect.unwrap(value)
    name = function.__module__, function.__qualname__
    if not isinstance(function, FunctionType):  # a class, such as a named tuple
        return name, getattr(function, "_fields", None), getattr(function, "_field_defaults", None)
    if function in seen or _is_library(function.__module__):
        return name
    seen.add(function)
    return (
        name,
        getattr(value, "targetoptions", None),
        function.__defaults__,
        [_bytecode(code) for code in _nested(function.__code__)],
        [_described(each, seen) for each in _named_by(function)],
    )


def _named_by(function: FunctionType) -> Iterator[Any]:
    """The values that a function takes from outside, also by way of a module."""
    names = [name for code in _nested(function.__code__) for name in code.co_names]
    values = [cell.cell_contents for cell in function.__closure__ or ()]
    values += [function.__globals__[name] for name in names if name in function.__globals__]
    modules = set()
    while values:
        value = values.pop()
        if not isinstance(value, ModuleType):
            yield value
        elif value not in modules and not _is_library(value.__name__):
            modules.add(value)
            values += [vars(value)[name] for name in names if name in vars(value)]


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _bytecode(code: CodeType) -> Any:
    constants = [each for each in code.co_consts if not isinstance(each, CodeType)]
    return code.co_code, code.co_names, code.co_varnames, constants


def _is_library(module: str) -> bool:
    return module.partition(".")[0] in _LIBRARIES
