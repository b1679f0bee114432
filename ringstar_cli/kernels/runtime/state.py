"""`State`: a record of named numbers and arrays that Python and kernels share.

A kernel receives a state as one pointer, whatever it holds, and can assign to its numbers
(`ring.size += 1`). A named tuple allows neither: every array in it is copied at every call, word
by word. Only Python may replace a state's arrays, and only between kernel calls.

A `Trait` is a flag that is part of the state's type, and of the type of any state that holds it.
A kernel is compiled for the traits that it meets, without the branches that they rule out.
"""

from functools import cache
from typing import Annotated, Any, ClassVar, dataclass_transform, get_type_hints

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    unbox,
)
from numba.np.arrayobj import populate_array
from numpy.typing import NDArray

from ringstar_cli.kernels.runtime.indexing import DirectArray

Bytes = Annotated[NDArray[np.uint8], DirectArray(types.uint8, 1)]
Int16s = Annotated[NDArray[np.int16], DirectArray(types.int16, 1)]
Int32s = Annotated[NDArray[np.int32], DirectArray(types.int32, 1)]
Int64s = Annotated[NDArray[np.int64], DirectArray(types.int64, 1)]
Float64s = Annotated[NDArray[np.float64], DirectArray(types.float64, 1)]
ByteTable = Annotated[NDArray[np.uint8], DirectArray(types.uint8, 2)]
Int16Table = Annotated[NDArray[np.int16], DirectArray(types.int16, 2)]
Int32Table = Annotated[NDArray[np.int32], DirectArray(types.int32, 2)]
Int64Table = Annotated[NDArray[np.int64], DirectArray(types.int64, 2)]
Float64Table = Annotated[NDArray[np.float64], DirectArray(types.float64, 2)]
Trait = Annotated[bool, types.BooleanLiteral(True)]

_WORD = ir.IntType(64)
_NUMBERS = {int: types.int64, float: types.float64, bool: types.boolean}


class StateType(types.Type):
    """The layout of a state: 64-bit words, one per number, and address and shape per array."""

    def __init__(self, kind: str, fields: dict[str, Any]) -> None:
        self.kind = kind
        self.traits: frozenset[str] = frozenset().union(  # those that hold, at any depth
            (name for name, held in fields.items() if held == types.BooleanLiteral(True)),
            *(held.traits for held in fields.values() if isinstance(held, StateType)),
        )
        self.fields, self.offsets, self.words = fields, {}, 0
        for field, held in fields.items():
            self.offsets[field] = self.words
            self.words += 1 + getattr(held, "ndim", 0)
        self._key = repr((kind, [(field, held.key) for field, held in fields.items()]))
        super().__init__(f"{kind}({', '.join(sorted(self.traits))})")

    @property
    def key(self) -> str:
        """What tells this type from others: its fields at any depth, which its name leaves out."""
        return self._key


@dataclass_transform(kw_only_default=True)
class State:
    """Subclass it and annotate fields, as for a dataclass. Numbers may have defaults."""

    _layout: ClassVar[StateType]  # its type if every trait held
    _defaults: ClassVar[dict[str, Any]]

    def __init_subclass__(cls) -> None:
        hints = get_type_hints(cls, include_extras=True)
        fields = {name: _field_type(hint) for name, hint in hints.items() if name[0] != "_"}
        cls._layout = StateType(f"{cls.__module__}.{cls.__name__}", fields)
        cls._defaults = {name: getattr(cls, name) for name in fields if hasattr(cls, name)}
        for name, kind in fields.items():
            setattr(cls, name, _Field(name, kind, cls._layout.offsets[name]))

    def __init__(self, **values: Any) -> None:
        values = self._defaults | values
        if mismatch := values.keys() ^ self._layout.fields.keys():
            raise TypeError(f"{type(self).__name__}: missing or unknown fields {sorted(mismatch)}")
        self._words = np.zeros(self._layout.words, np.int64)
        self._address = self._words.ctypes.data
        self._held: dict[str, Any] = {}
        for name, value in values.items():
            setattr(self, name, value)
        held = (each._numba_type_.traits for each in values.values() if isinstance(each, State))
        own = frozenset(name for name in self._layout.traits if values.get(name))
        self._numba_type_: StateType = _with_traits(self._layout, own.union(*held))


@cache
def _with_traits(layout: StateType, traits: frozenset[str]) -> StateType:
    """The type of a state in which, at any depth, these traits hold and no others."""
    fields = dict(layout.fields)
    for name, kind in fields.items():
        if isinstance(kind, StateType):
            fields[name] = _with_traits(kind, traits)
        elif isinstance(kind, types.BooleanLiteral):
            fields[name] = types.BooleanLiteral(name in traits)
    return StateType(layout.kind, fields)


def _field_type(hint: Any) -> Any:
    if hasattr(hint, "__metadata__"):
        return hint.__metadata__[0]
    return _NUMBERS.get(hint) or hint._layout


class _Field:
    """Python's view of one field."""

    def __init__(self, name: str, kind: Any, offset: int) -> None:
        self.name, self.kind, self.offset = name, kind, offset
        numbers = (number for number, held in _NUMBERS.items() if held == types.unliteral(kind))
        self.number = next(numbers, None)

    def __get__(self, state: State, owner: type) -> Any:
        if self.number is None:
            return state._held[self.name]
        words = state._words.view(np.float64) if self.number is float else state._words
        return self.number(words[self.offset])

    def __set__(self, state: State, value: Any) -> None:
        if self.number is not None:
            words = state._words.view(np.float64) if self.number is float else state._words
            words[self.offset] = value
            return
        if isinstance(self.kind, StateType):
            fits, layout = value._layout is self.kind, [value._address]
        else:
            fits = value.dtype == self.kind.dtype.name and value.ndim == self.kind.ndim
            fits, layout = fits and value.flags.c_contiguous, [value.ctypes.data, *value.shape]
        if not fits:
            raise TypeError(f"{self.name} must be {self.kind}")
        state._held[self.name] = value
        state._words[self.offset : self.offset + len(layout)] = layout


@register_model(StateType)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: StateType) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


@unbox(StateType)
def _unbox(kind: StateType, state: Any, c: Any) -> Any:
    address = c.pyapi.object_getattr_string(state, "_address")
    pointer = c.pyapi.long_as_voidptr(address)
    c.pyapi.decref(address)
    return NativeValue(c.builder.bitcast(pointer, _WORD.as_pointer()))


@infer_getattr
class _Typing(AttributeTemplate):
    key = StateType

    def generic_resolve(self, kind: StateType, name: str) -> Any:
        return kind.fields.get(name)


def _word(builder: Any, state: Any, offset: int, held: Any) -> Any:
    return builder.bitcast(builder.gep(state, [_WORD(offset)], inbounds=True), held.as_pointer())


def _fixed(builder: Any, state: Any, offset: int, held: Any) -> Any:
    """Load a word that no kernel changes; saying so lets LLVM hoist it and vectorise."""
    value = builder.load(_word(builder, state, offset, held))
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


@lower_getattr_generic(StateType)
def _get(context: Any, builder: Any, owner: StateType, state: Any, name: str) -> Any:
    kind, offset = owner.fields[name], owner.offsets[name]
    if isinstance(kind, StateType):
        return _fixed(builder, state, offset, _WORD.as_pointer())
    if isinstance(kind, types.BooleanLiteral):
        return context.get_constant(types.boolean, kind.literal_value)
    if not isinstance(kind, types.Array):
        pointer = _word(builder, state, offset, context.get_data_type(kind))
        return context.unpack_value(builder, kind, pointer)
    item = context.get_data_type(kind.dtype)
    width = _WORD(context.get_abi_sizeof(item))
    shape = [_fixed(builder, state, offset + 1 + axis, _WORD) for axis in range(kind.ndim)]
    strides = [*(builder.mul(width, length) for length in shape[1:]), width]
    array = context.make_array(kind)(context, builder)
    populate_array(
        array,
        data=_fixed(builder, state, offset, item.as_pointer()),
        shape=cgutils.pack_array(builder, shape),
        strides=cgutils.pack_array(builder, strides),
        itemsize=width,
        meminfo=None,
    )
    return array._getvalue()


@lower_setattr_generic(StateType)
def _set(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    (owner, given), (state, value) = signature.args, arguments
    kind = owner.fields[name]
    if kind not in _NUMBERS.values():
        raise TypeError(f"A kernel cannot replace {name}; assign to its items")
    pointer = _word(builder, state, owner.offsets[name], context.get_data_type(kind))
    context.pack_value(builder, kind, context.cast(builder, value, given, kind), pointer)
