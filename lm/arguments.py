"""Checks the types of the arguments of the public API, so that a wrong one raises TrigrammarError."""

import os
from collections.abc import Callable, Collection, Iterable
from functools import wraps
from numbers import Integral, Real
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, ParamSpec, TypeVar, Union, get_args, get_origin

from lm.errors import TrigrammarError

_P = ParamSpec("_P")
_R = TypeVar("_R")

#: What stands in for a type: numpy's numbers, any path, and None or a number for a switch.
_ALSO: dict[Any, Any] = {int: Integral, float: Real, Path: os.PathLike, bool: (Integral, NoneType)}


def type_checked(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """The function, with each argument held against its annotation. An annotation in quotes is not checked."""
    annotations, code = function.__annotations__, function.__code__
    positional = code.co_varnames[: code.co_argcount]

    @wraps(function)
    def checked(*values: _P.args, **keywords: _P.kwargs) -> _R:
        for name, value in (*zip(positional, values, strict=False), *keywords.items()):
            check_type(name, value, annotations.get(name, Any))
        return function(*values, **keywords)

    return checked


def check_type(name: str, value: object, annotation: Any) -> None:
    if not _fits(value, annotation):
        shown = repr(value) if isinstance(value, str | bytes | Real | None) else f"this {type(value).__name__}"
        raise TrigrammarError(f"“{name}” cannot be {shown[:40]}. Give {_described(annotation)}.")


def _fits(value: object, annotation: Any) -> bool:
    """Any iterable but a string does for a collection. Its items are checked unless that would use them up."""
    kind, parts = get_origin(annotation) or annotation, get_args(annotation)
    if kind in (Union, UnionType):
        return any(_fits(value, part) for part in parts)
    if kind is Any or not isinstance(kind, type):
        return True
    if kind is tuple:
        return isinstance(value, tuple | list) and len(value) == len(parts) and all(map(_fits, value, parts))
    if len(parts) == 1 and issubclass(kind, Iterable):
        if isinstance(value, str | bytes) or not isinstance(value, Iterable):
            return False
        return not isinstance(value, Collection) or all(type(one) is parts[0] or _fits(one, parts[0]) for one in value)
    return isinstance(value, _ALSO.get(kind, kind))


def _described(annotation: Any) -> str:
    kind, parts = get_origin(annotation) or annotation, get_args(annotation)
    if kind in (Union, UnionType):
        return " or ".join(map(_described, parts))
    if kind is tuple:
        return f"a pair of {' and '.join(map(_described, parts))}"
    if len(parts) == 1 and issubclass(kind, Iterable):
        return f"a {'set' if kind is frozenset else 'list'}, with each item {_described(parts[0])}"
    name = kind.__name__
    plain = {"NoneType": "None", "bool": "True or False", "float": "a number", "Callable": "a function"}
    return plain.get(name) or f"{'an' if name[0] in 'AEIOUi' else 'a'} {name}"
