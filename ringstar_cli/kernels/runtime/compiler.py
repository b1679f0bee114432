"""The `@kernel` decorator, and how kernels are compiled.

Numba optimises every function and makes machine code of it, then does both again inside each
caller. Here only a kernel that Python calls is finished; those below it are merely linked in.
"""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
from numba.core import compiler, event, types, typing
from numba.core.codegen import JITCodeLibrary
from numba.core.registry import CPUDispatcher

from ringstar_cli.kernels.runtime.cache import KernelCache, cache_folder
from ringstar_cli.kernels.runtime.pipeline import KernelPipeline

Function = TypeVar("Function", bound=Callable[..., Any])

log = logging.getLogger(__name__)

_OPTIONS = {
    "nopython": True,
    "nogil": True,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "_nrt": False,
}


def kernel(function: Function) -> Function:
    """Compile on first use. A kernel allocates nothing, so it needs no reference counting."""
    return _compiled(function, forceinline=False)


def inline_kernel(function: Function) -> Function:
    """A small kernel that is always folded into its callers."""
    return _compiled(function, forceinline=True)


def _compiled(function: Function, forceinline: bool) -> Function:
    if numba.config.DISABLE_JIT:
        return function
    return cast(Function, _Kernel(function, _OPTIONS | {"forceinline": forceinline}))


class _Part(JITCodeLibrary):
    """Code that is only ever linked into a caller, which optimises it."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Kernel(CPUDispatcher):
    """To Python an ordinary numba function, and to other kernels a part."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        super().__init__(function, locals={}, targetoptions=options, pipeline_class=KernelPipeline)
        self._cache = KernelCache(self)
        self._parts: dict[tuple[Any, ...], Any] = {}

    def get_call_template(self, args: Any, kws: Any) -> Any:
        """Type a call from another kernel. One part serves literals, int16, int32 and int64."""
        names, args = self._compiler.fold_argument_types(tuple(map(_widened, args)), kws)
        if args not in self._parts:
            self._parts[args] = self._compile_part(args)
        name = self.py_func.__name__
        template = typing.make_concrete_template(name, name, [self._parts[args].signature])
        return template, names, args, {}

    def get_overload(self, args: Any) -> Any:
        """The key under which a caller finds a part."""
        return self._parts[tuple(args)].fndesc

    def _compile_part(self, args: tuple[Any, ...]) -> Any:
        flags, context = compiler.Flags(), self.targetctx
        self.targetdescr.options.parse_as_flags(flags, self.targetoptions)
        flags.no_compile = flags.no_cpython_wrapper = True
        library = _Part(context.codegen(), self.py_func.__name__)
        part = compiler.compile_extra(
            self.typingctx, context, self.py_func, args, None, flags, {}, library, KernelPipeline
        )
        context.insert_user_function(part.fndesc, part.fndesc, [library])
        return part


def _widened(argument: Any) -> Any:
    if isinstance(argument, types.Integer) and argument.signed:
        return types.int64
    return types.unliteral(argument)


class _Announcer(event.Listener):
    announced = False

    def on_start(self, _: Any) -> None:
        if not _Announcer.announced:
            _Announcer.announced = True
            kept = (
                "later runs reuse them"
                if cache_folder()
                else "no folder is writable to keep them in (RINGSTAR_CACHE names one)"
            )
            log.info("Compiling the kernels, outside the budget. It takes about 20 s; %s.", kept)

    def on_end(self, _: Any) -> None:
        pass


@contextmanager
def announcing_compilation() -> Iterator[None]:
    """Tell the user, once, if anything inside has to be compiled."""
    with event.install_listener("numba:compile", _Announcer()):
        yield
