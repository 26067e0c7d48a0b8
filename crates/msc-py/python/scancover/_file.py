"""The parts of a model as the JSON of a scenario file, and back. Checking them is left to the file's reader."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

from ._convert import is_list, length, moment, plain
from ._errors import InputError
from ._parts import Link, Node, Option, Terminal, given, keys_of

Part = TypeVar("Part", Node, Terminal, Link, Option)

_LENGTHS = ("horizon", "step", "settle", "duration", "max_duration", "setup", "teardown", "every", "within")
_MOMENTS = ("start", "after", "before", "off", "windows")
_NAMES = ("groups", "bands")


def make(kind: type[Part], values: Mapping[str, Any]) -> Part:
    """A part with these attributes. It shares no list of outages, windows or groups with them."""
    for key in values.keys() - keys_of(kind):
        raise TypeError(f"a {kind.__name__} has no {key!r}{suggestion(key, keys_of(kind))}")
    values = {key: value for key, value in values.items() if value is not None}
    for key in values.keys() & {*_NAMES, "off", "windows"}:
        values[key] = list(plain(values[key])) if is_list(values[key]) else [values[key]]
    if is_list(values.get("terminals")):
        values["terminals"] = [_own(Terminal, terminal) for terminal in values["terminals"]]
    if is_list(values.get("options")):
        values["options"] = [_own(Option, option) for option in values["options"]]
    return kind(**values)


def suggestion(name: str, known: Iterable[str]) -> str:
    return "".join(f"; did you mean {near!r}?" for near in difflib.get_close_matches(name, list(known), 1))


def link_of(entry: Mapping[str, Any], nodes: Sequence[Node]) -> Link:
    """A link of a file. Its indices become nodes, so that they outlast a change of the nodes' order."""

    def resolved(end: Any) -> Any:
        return [resolved(one) for one in end] if isinstance(end, list) else nodes[end] if isinstance(end, int) else end

    link = make(Link, entry)
    for terms in (link, *(link.options or ())):
        terms.ends = terms.ends and (resolved(terms.ends[0]), resolved(terms.ends[1]))
    return link


class Writer:
    """Turns values into JSON's, for a model with these nodes."""

    def __init__(self, nodes: Sequence[Node]) -> None:
        self._ends = {node: at for at, node in enumerate(nodes)}

    def entry(self, place: str, values: Mapping[str, Any]) -> dict[str, Any]:
        """`place` begins the name of a key in a message."""
        return {key: self._value(f"{place}{key}", key, value) for key, value in values.items() if value is not None}

    def _value(self, place: str, key: str, value: Any) -> Any:
        value = plain(value)
        if key in _NAMES:
            return [str(name) for name in (value if is_list(value) else [value])]
        if isinstance(value, Node) and key == "ends":
            if value not in self._ends:
                raise InputError(f"{place}: the node {value.name!r} is not in this model")
            return self._ends[value]
        if isinstance(value, Node | Terminal | Link | Option):
            return self.entry(f"{place}.", given(value))
        if isinstance(value, Mapping):
            return self.entry(f"{place}.", value)
        if is_list(value):
            return [self._value(f"{place}[{at}]", key, item) for at, item in enumerate(value)]
        if key in _LENGTHS:
            value = length(place, value)
        elif key in _MOMENTS or hasattr(value, "isoformat"):
            value = moment(place, value)
        if isinstance(value, float) and value - value != 0:
            raise InputError(f"{place} is {value}, but must be a finite number")
        if not isinstance(value, str | int | float):
            raise TypeError(f"{place} is {value!r}, but must be a number, a text or a list")
        return value


def _own(kind: type[Part], part: Part | Mapping[str, Any]) -> Part:
    if not isinstance(part, kind | Mapping):
        raise TypeError(f"expected a {kind.__name__} or a dict, not {type(part).__name__}")
    return make(kind, part if isinstance(part, Mapping) else given(part))
