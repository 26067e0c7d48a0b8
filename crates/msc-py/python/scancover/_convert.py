"""Python's many kinds of lists, files and times, in the one form that `_core` takes."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from typing import IO, TYPE_CHECKING, Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import InputError
from ._task import is_followed

if TYPE_CHECKING:
    import pandas

Path: TypeAlias = str | os.PathLike[str]
File: TypeAlias = Path | IO[bytes] | IO[str]
Table: TypeAlias = "File | pandas.DataFrame"
Time: TypeAlias = float | str | timedelta
Moment: TypeAlias = Time | date

_FILES = ("edges", "stations", "requests", "windows")

_Number = TypeVar("_Number", bound=np.generic)


def items(name: str, values: Any) -> list[Any]:
    """The items of a list, an iterator or an array, or the rows of a table."""
    if hasattr(values, "__array__"):
        values = np.asanyarray(values).tolist()
    if isinstance(values, (str, bytes, Mapping)) or not isinstance(values, Iterable):
        raise TypeError(f"{name} must be a list or an array, not {type(values).__name__}")
    return list(values)


def is_list(value: object) -> bool:
    return isinstance(plain(value), Iterable) and not isinstance(value, (str, bytes, Mapping))


def plain(value: Any) -> Any:
    """A value of NumPy's or pandas' as Python's own. A table gives its rows."""
    if hasattr(value, "columns"):
        return list(value.itertuples(index=False, name=None))
    if isinstance(value, (np.ndarray, np.generic)) and value.dtype.kind in "mM":
        value = value.astype(f"{value.dtype.kind}8[us]")
    return value.tolist() if hasattr(value, "tolist") else value


def as_json(file: Mapping[str, Any]) -> str:
    """The text of a dict that may hold arrays, ranges and other iterables."""

    def listed(value: Any) -> Any:
        return plain(value) if isinstance(value, np.generic) else items("a value of the dict", value)

    return json.dumps(dict(file), default=listed)


def length(name: str, value: Any) -> Any:
    """A length of time in seconds. What is no time of any kind stays as it is."""
    value = plain(value)
    if isinstance(value, str | date):
        if (seconds := _core.seconds(str(value))) is None:
            raise InputError(f"{name} is {value!r}, but must be a length of time, such as 90, '20m' or '1.5h'")
        return seconds
    return value.total_seconds() if isinstance(value, timedelta) else value


def moment(name: str, value: Any) -> Any:
    """A moment as ISO 8601 text, or as seconds after the start."""
    value = plain(value)
    if isinstance(value, date):
        return value.isoformat()
    return value if isinstance(value, str) and _core.seconds(value) is None else length(name, value)


def frozen(values: Any, dtype: type[_Number], shape: tuple[int, ...]) -> NDArray[_Number]:
    """A read-only array: a change to it would not reach the problem or result that it describes."""
    array = np.array(values, dtype=dtype).reshape(shape)
    array.flags.writeable = False
    return array


def load(file: Table) -> tuple[str, bytes]:
    """The name and content of a file. Of one that is too large, just enough for the reader to refuse it."""
    if isinstance(file, (str, os.PathLike)):
        with open(file, "rb") as opened:
            return load(opened)
    if hasattr(file, "columns") and hasattr(file, "to_csv"):
        return "data frame", _csv(file).encode()
    if not hasattr(file, "read"):
        raise TypeError(f"expected a path, an open file or a data frame, not {type(file).__name__}")
    content = bytearray()
    while len(content) <= _core.MAX_FILE_SIZE and (part := file.read(1 << 20)):
        content += part.encode() if isinstance(part, str) else part
    name = str(getattr(file, "name", "input"))
    return name.encode(errors="replace").decode(), bytes(content)


def _csv(frame: Any) -> str:
    """A data frame as the readers take it. An index counts as a column if it has a name, or else holds names."""
    if any(frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    elif frame.index.inferred_type == "string" and "name" not in [str(column).lower() for column in frame.columns]:
        frame = frame.reset_index(names="name")

    def cell(value: Any) -> Any:
        if is_list(value):
            return "|".join(str(cell(item)) for item in plain(value))
        return value if isinstance(value, str) else moment("a cell", value)

    return str(frame.astype(object).map(cell, na_action="ignore").to_csv(index=False))


def keywords(given: Mapping[str, Any]) -> dict[str, Any]:
    """The options of `read` or of a generator, with their files loaded and their lengths of time in seconds."""
    files = {name: load(given[name]) for name in _FILES if given.get(name) is not None}
    values = {name: plain(value) for name, value in given.items() if name not in (*_FILES, "path")}
    values["is_followed"] = is_followed(given.get("progress"))
    return {name: it.total_seconds() if isinstance(it, timedelta) else it for name, it in values.items()} | files


def suffix(path: Path) -> str:
    return os.path.splitext(os.fspath(path))[1].lower()
