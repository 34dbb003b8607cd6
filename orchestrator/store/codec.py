"""The model's values as JSON and back, by their type hints, so that a new field is stored without further ado.

The names of fields, and of the classes in a union, are therefore part of the stored format.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin, get_type_hints


class Codec(NamedTuple):
    """The pair of functions that turn values of one type into JSON values and back."""

    encode: Callable[[Any], Any]
    decode: Callable[[Any], Any]


_AS_IS = Codec(lambda value: value, lambda value: value)
_INTEGER = Codec(int, int)  # an assigner may hand back NumPy's numbers
_FLOAT = Codec(float, float)
_PLAIN: dict[Any, Codec] = {str: _AS_IS, Any: _AS_IS, bool: Codec(bool, bool), int: _INTEGER, float: _FLOAT}


@cache
def codec(hint: Any) -> Codec:
    origin, arguments = get_origin(hint), get_args(hint)
    if hint in _PLAIN or origin is Literal:
        return _PLAIN.get(hint, _AS_IS)
    if origin in (Union, UnionType):
        return _union(arguments)
    if origin in (Mapping, dict):
        return _mapping(*arguments)
    if origin is tuple and arguments[-1] is not ...:
        return _fixed([codec(argument) for argument in arguments])
    if origin in (tuple, frozenset):
        return _collection(origin, codec(arguments[0]))
    if isinstance(hint, type) and issubclass(hint, Enum):
        return Codec(lambda member: member.value, hint)
    if is_dataclass(hint) or hasattr(hint, "_fields"):
        return _record(hint)
    raise TypeError(f"the store has no form for {hint}")


def field_hints(record: Any) -> dict[str, Any]:
    hints = get_type_hints(record)
    names = [field.name for field in fields(record) if field.init] if is_dataclass(record) else record._fields
    return {name: hints[name] for name in names}


def _record(record: Any) -> Codec:
    codecs = {name: codec(hint) for name, hint in field_hints(record).items()}
    return Codec(
        lambda value: {name: one.encode(getattr(value, name)) for name, one in codecs.items()},
        # A field that an earlier release did not store takes its default.
        lambda stored: record(**{name: one.decode(stored[name]) for name, one in codecs.items() if name in stored}),
    )


def _union(options: tuple[Any, ...]) -> Codec:
    kinds = [option for option in options if option is not NoneType]
    encode, decode = codec(kinds[0]) if len(kinds) == 1 else _tagged(kinds)
    return Codec(
        lambda value: None if value is None else encode(value),
        lambda stored: None if stored is None else decode(stored),
    )


def _tagged(kinds: list[Any]) -> Codec:
    """A `Drive` becomes `{"drive": {...}}`."""
    codecs = {kind.__name__.lower(): codec(kind) for kind in kinds}

    def encode(value: Any) -> Any:
        tag = next(kind for kind in kinds if isinstance(value, kind)).__name__.lower()
        return {tag: codecs[tag].encode(value)}

    def decode(stored: Any) -> Any:
        ((tag, value),) = stored.items()
        return codecs[tag].decode(value)

    return Codec(encode, decode)


def _mapping(key: Any, value: Any) -> Codec:
    if key not in (str, int):  # JSON's keys are strings
        pairs = codec(tuple[tuple[key, value], ...])
        return Codec(lambda mapping: pairs.encode(mapping.items()), lambda stored: dict(pairs.decode(stored)))
    encode, decode = codec(value)
    return Codec(
        lambda mapping: {str(name): encode(item) for name, item in mapping.items()},
        lambda stored: {key(name): decode(item) for name, item in stored.items()},
    )


def _fixed(codecs: list[Codec]) -> Codec:
    return Codec(
        lambda items: [one.encode(item) for one, item in zip(codecs, items, strict=True)],
        lambda stored: tuple(one.decode(item) for one, item in zip(codecs, stored, strict=True)),
    )


def _collection(kind: Any, item: Codec) -> Codec:
    def encode(items: Any) -> list[Any]:
        encoded = [item.encode(one) for one in items]
        return sorted(encoded, key=repr) if kind is frozenset else encoded

    return Codec(encode, lambda stored: kind(map(item.decode, stored)))
