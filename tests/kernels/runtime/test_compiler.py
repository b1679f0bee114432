"""What the runtime promises of a kernel, and that numba still calls all that it overrides."""

import inspect
import logging
from collections import Counter

import numpy as np
import pytest
from numba.core import config
from numba.core.errors import TypingError

from ringstar_cli.kernels.runtime import cache, compiler, indexing, pipeline, state
from ringstar_cli.kernels.runtime.compiler import announcing_compilation, inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import LANES, block_at_most, copy_items
from ringstar_cli.kernels.runtime.state import Int32s, Int32Table, State, Trait

pytestmark = pytest.mark.usefixtures("kernel_files")


class Inner(State):
    is_special: Trait
    table: Int32Table


class Outer(State):
    inner: Inner
    row: Int32s
    total: int = 0


def outer_state(is_special=False):
    """Its row lies within a longer array, so that a test can see an index leave it."""
    inner = Inner(is_special=is_special, table=np.ones((2, 2), np.int32))
    return Outer(inner=inner, row=np.arange(2 * LANES, dtype=np.int32)[1 : LANES + 1])


def overrides():
    """Every method of the runtime's classes that stands in for one of numba's."""
    for module in (cache, compiler, indexing, pipeline, state):
        for kind in vars(module).values():
            is_ours = inspect.isclass(kind) and kind.__module__ == module.__name__
            if is_ours and kind.__base__.__module__.startswith("numba."):
                for name, member in vars(kind).items():
                    is_method = inspect.isfunction(member) or isinstance(member, property)
                    is_helper = name == "__init__" or f"self.{name}(" in inspect.getsource(kind)
                    if is_method and not is_helper:
                        yield kind, name


def test_numba_calls_every_override(monkeypatch):
    calls, expected = Counter(), set(overrides())

    def counting(kind, name):
        member = vars(kind)[name]
        method = member.fget if isinstance(member, property) else member

        def counted(*arguments, **keywords):
            calls[kind, name] += 1
            return method(*arguments, **keywords)

        return property(counted) if isinstance(member, property) else counted

    for kind, name in expected:
        monkeypatch.setattr(kind, name, counting(kind, name))

    class Fresh(State):
        table: Int32Table

    @kernel
    def first_of(row):
        return row[0]

    @kernel
    def corner(fresh):
        return first_of(fresh.table[1])

    with announcing_compilation():
        assert corner(Fresh(table=np.full((2, 2), 7, np.int32))) == 7
    assert {
        (compiler._Part, "_finalize_final_module"),
        (cache.KernelCache, "load_overload"),
    } < expected
    assert expected - set(calls) == set()


def test_only_a_kernel_that_python_calls_becomes_machine_code(kernel_files):
    @kernel
    def twice(number):
        return 2 * number

    @kernel
    def mixed(outer):
        return twice(outer.row[0]) + twice(outer.total) + twice(5)

    assert mixed(outer_state()) == 12
    assert twice.signatures == [] and len(twice._parts) == 1
    assert [file.name.partition("-")[0] for file in kernel_files.iterdir()] == ["mixed"]


def test_a_branch_that_a_trait_rules_out_is_not_compiled():
    @inline_kernel
    def part(outer):
        inner = outer.inner
        if inner.is_special:
            return inner.no_such_field
        return 1

    @kernel
    def whole(outer):
        if outer.inner.is_special:
            return outer.no_such_field
        return part(outer)

    assert whole(outer_state(is_special=False)) == 1
    with pytest.raises(TypingError, match="no_such_field"):
        whole(outer_state(is_special=True))


def test_each_combination_of_traits_has_its_own_code(kernel_files):
    @kernel
    def note(outer):
        outer.total += 10 if outer.inner.is_special else 1

    states = [outer_state(is_special) for is_special in (False, True, False)]
    for each in states:
        note(each)
    assert [each.total for each in states] == [1, 10, 1]
    assert len(list(kernel_files.iterdir())) == 2


def test_a_kernel_cannot_allocate():
    @kernel
    def allocating():
        return np.zeros(3)[0]

    with pytest.raises(TypingError, match="zeros"):
        allocating()


def test_a_negative_index_does_not_wrap(monkeypatch):
    monkeypatch.setattr(config, "BOUNDSCHECK", False)

    @kernel
    def item(outer, at):
        return outer.row[at]

    assert item(outer_state(), -1) == 0


@pytest.mark.parametrize(
    ("access", "last_good"),
    [
        (lambda outer, at: outer.row[at], LANES - 1),
        (lambda outer, at: outer.inner.table[0, at], 1),
        (lambda outer, at: copy_items(outer.row, at, outer.row, 0, 4), LANES - 4),
        (lambda outer, at: block_at_most(outer.row, 0, outer.row, at), 0),
    ],
    ids=["row", "table", "copy", "block"],
)
def test_index_checks_reach_into_parts(monkeypatch, access, last_good):
    monkeypatch.setattr(config, "BOUNDSCHECK", True)
    part = inline_kernel(access)
    whole = kernel(lambda outer, at: part(outer, at))
    whole(outer_state(), last_good)
    for at in (last_good + 1, -1):
        with pytest.raises(IndexError):
            whole(outer_state(), at)


def test_compiling_is_announced_once(monkeypatch, caplog):
    monkeypatch.setattr(compiler._Announcer, "announced", False)
    with caplog.at_level(logging.INFO), announcing_compilation():
        assert kernel(lambda: 1)() + kernel(lambda: 2)() == 3
    assert caplog.text.count("Compiling the kernels") == 1
