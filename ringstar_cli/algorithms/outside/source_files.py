"""A Python solver named as `FILE:FUNCTION` or `package.module:FUNCTION`.

Its source is read once, with that of the user's modules that it imports. Every run uses this copy,
on any machine, so an edit meanwhile reaches none of them.
"""

import ast
import hashlib
import linecache
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import decode_source, find_spec, resolve_name
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from ringstar_cli.algorithms.outside.python import PythonCode, is_users
from ringstar_cli.errors import InputError, quoted, unknown
from ringstar_cli.inputs.tables.text import is_file, read_bytes

_NEVER_COPIED = {*sys.stdlib_module_names, "ringstar_cli"}


class _Source(NamedTuple):
    path: str
    text: bytes
    is_package: bool = False


class SourceFiles(PythonCode):
    """It is also the finder and the loader of its modules."""

    def __init__(self, origin: str) -> None:
        where, _, self._name = origin.rpartition(":")
        if not where or not self._name.isidentifier():
            raise InputError(
                f"A solver is FILE.py:FUNCTION or package.module:FUNCTION, not {quoted(origin)}."
            )
        self.origin, self._sources = origin, dict[str, _Source]()
        is_module = all(map(str.isidentifier, where.split("."))) and not where.endswith(".py")
        if is_module and not is_file(where):
            self._module, self._root = where, _root_of(where)
            self._add_named(where)
            if where not in self._sources:
                raise InputError(f"There is no module {quoted(where)} with Python source.")
        else:
            text, path = read_bytes(Path(where)), Path(where).resolve()
            usable = path.stem.isidentifier() and path.stem not in _NEVER_COPIED
            self._module, self._root = path.stem if usable else "solver_file", path.parent
            self._add(self._module, _Source(str(path), text))
        self._check_name()
        texts = [source.text.replace(b"\r\n", b"\n") for source in self._sources.values()]
        self.digest = hashlib.sha256(repr([self._name, texts]).encode()).hexdigest()[:16]
        self.texts = {each.path: decode_source(each.text) for each in self._sources.values()}

    def _add(self, module: str, source: _Source) -> None:
        self._sources[module] = source
        package = module if source.is_package else module.rpartition(".")[0]
        for name in _imports(_parsed(source), package):
            top = name.partition(".")[0]
            is_near = is_users(str(self._root)) or top == self._module.partition(".")[0]
            if is_near and top not in _NEVER_COPIED:
                self._add_named(name)

    def _add_named(self, module: str) -> None:
        """A module below the root with the packages above it, if there is one."""
        path, parent = self._root.joinpath(*module.split(".")), module.rpartition(".")[0]
        for file in (path / "__init__.py", path.with_suffix(".py")):
            if module not in self._sources and file.is_file():
                self._add(module, _Source(str(file), read_bytes(file), file.parent == path))
        if parent:
            self._add_named(parent)
            if module in self._sources:  # a package needs no __init__.py
                blank = _Source(str(path.with_name("__init__.py")), b"", True)
                self._sources.setdefault(parent, blank)
                self._add_named(parent)

    def _check_name(self) -> None:
        """Catch a misspelt function before any run, and without running the file."""
        source = self._sources[self._module]
        nodes = list(ast.walk(_parsed(source)))
        bound = {getattr(node, key, None) for node in nodes for key in ("name", "asname")}
        bound |= {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
        if not bound & {self._name, "*", "__getattr__"}:
            functions = [node.name for node in nodes if isinstance(node, ast.FunctionDef)]
            raise unknown("function", self._name, functions, source.path)

    def function(self) -> Callable[..., Any]:
        """Import the modules afresh."""
        for module in self._sources:
            sys.modules.pop(module, None)
        others = [finder for finder in sys.meta_path if not isinstance(finder, SourceFiles)]
        sys.meta_path[:] = [self, *others]
        if str(self._root) not in sys.path:
            sys.path.append(str(self._root))  # for compiled modules, which are not copied
        return getattr(import_module(self._module), self._name)

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        """For the import system."""
        if (source := self._sources.get(name)) is None:
            return None
        loader: Any = self
        spec = ModuleSpec(name, loader, origin=source.path)
        spec.has_location = True
        if source.is_package:
            spec.submodule_search_locations = [str(Path(source.path).parent)]
        return spec

    def create_module(self, _: ModuleSpec) -> None:
        """For the import system."""

    def exec_module(self, module: ModuleType) -> None:
        """For the import system. Tracebacks show the lines of the copy."""
        path, text, _ = self._sources[module.__name__]
        linecache.cache[path] = len(text), None, decode_source(text).splitlines(True), path
        exec(compile(text, path, "exec"), module.__dict__)


def _root_of(module: str) -> Path:
    """The folder of a module's topmost package: the current one, or where it is installed."""
    top = module.partition(".")[0]
    if not (Path(top).is_dir() or Path(f"{top}.py").is_file()) and (spec := find_spec(top)):
        return Path(next(iter(spec.submodule_search_locations or [spec.origin or top]))).parent
    return Path.cwd()


def _parsed(source: _Source) -> ast.Module:
    try:
        return ast.parse(source.text, source.path)
    except SyntaxError as error:
        raise InputError(f"{source.path}, line {error.lineno or 1}: {error.msg}.") from None
    except ValueError as error:
        raise InputError(f"{source.path} is no Python source: {error}.") from None


def _imports(tree: ast.Module, package: str) -> Iterator[str]:
    """All names that may be modules which a file imports."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            with suppress(ImportError):
                base = resolve_name("." * node.level + (node.module or ""), package)
                yield from (base, *(f"{base}.{alias.name}" for alias in node.names))
