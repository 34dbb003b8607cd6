"""A mapping with fixed keys, and its first fault as an `InputError`."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from typing import Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from orchestrator.logic.spelling import quote, unknown

from .errors import InputError, Keys
from .values import describe


class Form(BaseModel):
    """The base of the input models: it refuses unknown keys, and reports the first fault as an `InputError`."""

    model_config = ConfigDict(extra="forbid", defer_build=True)

    shorthand: ClassVar[bool] = False  # a formula alone may stand for the whole mapping
    nullable: ClassVar[frozenset[str]] = frozenset()  # the keys for which nothing is a value of its own
    misplaced: ClassVar[Mapping[str, str]] = {}  # keys that a similar form takes, and why this one does not

    @classmethod
    def read(cls, value: object, keys: Keys = ()) -> Self:
        try:
            return cls.model_validate(value)
        except ValidationError as invalid:
            error = invalid.errors(include_url=False)[0]
        where, cause = (*keys, *error["loc"]), error.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            raise InputError(cause.cause, (*where, *cause.keys))
        if error["type"] == "missing":
            raise InputError(f'the key "{where[-1]}" is missing; add it', where[:-1])
        if error["type"] == "list_type":
            raise InputError(f"expected a list, found {describe(error['input'])}", where)
        raise InputError(str(cause or error["msg"]), where)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, value: object) -> dict[str, Any]:
        """A key with nothing after it counts as left out."""
        known = _keys(cls)
        if cls.shorthand and isinstance(value, str | bool):
            return {"formula": value}
        if not isinstance(value, Mapping | None):
            raise ValueError(f"expected a mapping with the keys {', '.join(known)}; found {describe(value)}")
        given = {}
        for key, item in (value or {}).items():
            if key in cls.misplaced:
                raise InputError(f"unknown key {quote(key)}; {cls.misplaced[key]}", (key,))
            if key not in known:
                raise InputError(_stranger(str(key), item, known), (str(key),))
            if item is not None or key in cls.nullable:
                given[key] = item
        return given


@cache
def _keys(form: type[Form]) -> dict[str, None]:
    return dict.fromkeys(field.alias or name for name, field in form.model_fields.items())


def _stranger(key: str, value: object, known: Mapping[str, None]) -> str:
    if value is None and ":" in key:
        return f"unknown key {quote(key)}; put a space after the colon"
    if value is None and key.isdigit():
        return f"unknown key {quote(key)}; a comma ends a value, so write numbers with a decimal point"
    return unknown("key", key, known)
