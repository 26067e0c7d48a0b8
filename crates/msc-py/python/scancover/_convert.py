"""Python's many kinds of lists, files and times, in the one form that `_core` takes."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import IO, Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _core

Path: TypeAlias = str | os.PathLike[str]
File: TypeAlias = Path | IO[bytes] | IO[str]
Time: TypeAlias = float | str | timedelta

_Number = TypeVar("_Number", bound=np.generic)


def items(name: str, values: Any) -> list[Any]:
    """The items of a list, an iterator or an array, or the rows of a table."""
    if hasattr(values, "__array__"):
        values = np.asanyarray(values).tolist()
    if isinstance(values, (str, bytes, Mapping)) or not isinstance(values, Iterable):
        raise TypeError(f"{name} must be a list or an array, not {type(values).__name__}")
    return list(values)


def frozen(values: Any, dtype: type[_Number], shape: tuple[int, ...]) -> NDArray[_Number]:
    """A read-only array: a change to it would not reach the problem or result that it describes."""
    array = np.array(values, dtype=dtype).reshape(shape)
    array.flags.writeable = False
    return array


def load(file: File) -> tuple[str, bytes]:
    """The name and content of a file. Of one that is too large, just enough for the reader to refuse it."""
    if isinstance(file, (str, os.PathLike)):
        with open(file, "rb") as opened:
            return load(opened)
    if not hasattr(file, "read"):
        raise TypeError(f"expected a path or an open file, not {type(file).__name__}")
    content = bytearray()
    while len(content) <= _core.MAX_FILE_SIZE and (part := file.read(1 << 20)):
        content += part.encode() if isinstance(part, str) else part
    name = str(getattr(file, "name", "input"))
    return name.encode(errors="replace").decode(), bytes(content)


def keywords(given: Mapping[str, Any]) -> dict[str, Any]:
    """The options of `read` or of a generator, with their files loaded and their lengths of time in seconds."""
    plain = {name: value.total_seconds() if isinstance(value, timedelta) else value for name, value in given.items()}
    return plain | {name: load(given[name]) for name in ("edges", "stations") if given.get(name) is not None}


def suffix(path: Path) -> str:
    return os.path.splitext(os.fspath(path))[1].lower()
