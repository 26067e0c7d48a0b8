"""The libraries' rows and CSV as data frames. pandas is slow to import, so that waits until one is asked for."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas

Row: TypeAlias = Mapping[str, Any]

# The columns of a scan, and their types. A moment becomes UTC if there is a start.
_MOMENT = "moment"
_SCAN: dict[str, Any] = {
    "link": str,
    "repeat": int,
    "option": int,
    "from": str,
    "from_terminal": int,
    "to": str,
    "to_terminal": int,
    "start": _MOMENT,
    "end": _MOMENT,
    "length": float,
    "worth": float,
    "flown": bool,
}
_MOVABLE = ("from", "from_terminal", "to", "to_terminal", "start", "end")

# The columns of a pointing plan or track that are no floats.
_INDICES = ("vertex", "partner", "edge", "terminal", "partner_terminal", "repeat", "option")
_TEXTS = ("label", "partner_label", "link_name", "band", "start_utc", "end_utc", "utc", "frame", "state")


def frame(rows: Iterable[Any], columns: Mapping[str, Any], start: datetime | None = None) -> pandas.DataFrame:
    """A frame with these columns and types, even if it has no rows. A missing value stays missing."""
    import pandas

    table = pandas.DataFrame(list(rows), columns=list(columns))
    for name, kind in columns.items():
        if kind == _MOMENT:
            seconds = table[name].astype(float)
            table[name] = pandas.to_timedelta(seconds, unit="s").dt.round("us") + start if start else seconds
        elif kind is not str:
            table[name] = table[name].astype("Int64" if kind is int and table[name].isna().any() else kind)
    return table


def scans(rows: Iterable[Row], start: datetime | None) -> pandas.DataFrame:
    return frame(rows, _SCAN, start)


def edges(labels: Sequence[str], ends: Sequence[Sequence[int]], times: Sequence[float]) -> pandas.DataFrame:
    """The scans of an instance."""
    rows = [
        (str(edge), 0, 0, labels[a], 0, labels[b], 0, time, time, 0, 1, False)
        for edge, ((a, b), time) in enumerate(zip(ends, times, strict=True))
    ]
    return frame(rows, _SCAN).sort_values("start", kind="stable", ignore_index=True)


def unserved(rows: Iterable[tuple[str, int, str, str | None]]) -> pandas.DataFrame:
    return frame(rows, {"link": str, "repeat": int, "cause": str, "condition": str})


def changes(pairs: Iterable[tuple[Row | None, Row | None]], start: datetime | None) -> pandas.DataFrame:
    """Each pair is a scan as it was and as it is."""

    def row(was: Row | None, scan: Row | None) -> Row:
        if was and scan:
            return {"change": "moved", **scan, **{f"was_{name}": was[name] for name in _MOVABLE}}
        return {"change": "added" if scan else "dropped", **(scan or was or {})}

    columns = {"change": str} | _SCAN | {f"was_{name}": _SCAN[name] for name in _MOVABLE}
    del columns["flown"]
    return frame(sorted((row(*pair) for pair in pairs), key=lambda row: row["start"]), columns, start)


def windows(columns: Sequence[str], rows: Iterable[Row], has_start: bool) -> pandas.DataFrame:
    """Windows, whose ends are ISO 8601 text if the scenario has a start."""
    import pandas

    ends, types = ["start", "end"], _SCAN | {"band": str}
    table = frame(rows, {name: str if has_start and name in ends else types.get(name, float) for name in columns})
    for name in ends if has_start else ():
        table[name] = pandas.to_datetime(table[name], utc=True, format="ISO8601")
    return table


def of_nodes(rows: Iterable[Row], labels: Sequence[str]) -> pandas.DataFrame:
    """Rows about nodes or their terminals. Each has the node's label as its `name`."""
    import pandas

    return pandas.DataFrame([{**row, "name": labels[row["node"]]} for row in rows])


def pointing(text: str, labels: Sequence[str], link_names: Sequence[str]) -> dict[str, NDArray[Any]]:
    """The columns of a pointing plan. Its CSV guards names against spreadsheets; here they are as given."""
    header, *rows = csv.reader(io.StringIO(text, newline=""))
    columns = {name: _column(name, [row[index] for row in rows]) for index, name in enumerate(header)}
    for name, index, names in _named(labels, link_names):
        if name in columns:
            columns[name] = np.array(names, dtype=object)[columns[index]]
    return columns


def track(text: str, labels: Sequence[str], link_names: Sequence[str]) -> pandas.DataFrame:
    """A track, with names as given and `utc` as timestamps."""
    import pandas

    types = dict.fromkeys(_TEXTS, "str") | dict.fromkeys(("partner", "edge"), "Int64")
    table = pandas.read_csv(io.StringIO(text), dtype=types)
    for name, index, names in _named(labels, link_names):
        table[name] = table[index].map(dict(enumerate(names)))
    return table.assign(utc=pandas.to_datetime(table["utc"], utc=True, format="ISO8601"))


def _named(labels: Sequence[str], link_names: Sequence[str]) -> list[tuple[str, str, Sequence[str]]]:
    return [("label", "vertex", labels), ("partner_label", "partner", labels), ("link_name", "edge", link_names)]


def _column(name: str, cells: list[str]) -> NDArray[Any]:
    if name in _TEXTS:
        return np.array([cell.removeprefix("'") or None for cell in cells], dtype=object)
    if name in _INDICES:
        return np.array([int(cell) for cell in cells], dtype=np.int64)
    if name == "flown":
        return np.array([cell == "true" for cell in cells], dtype=np.bool_)
    return np.array([float(cell or "nan") for cell in cells], dtype=np.float64)
