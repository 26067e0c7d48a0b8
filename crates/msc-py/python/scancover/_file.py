"""The parts of a model as the JSON of a scenario file, and back. Checking them is left to the file's reader."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ._convert import is_list, length, moment, plain
from ._errors import InputError
from ._parts import Link, Node, Option, Terminal, given, make

_LENGTHS = ("horizon", "step", "settle", "duration", "max_duration", "setup", "teardown", "every", "within")
_MOMENTS = ("start", "after", "before", "off", "windows")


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
        if key == "ends" and not isinstance(value, str):
            raise TypeError(f"{place} is {value!r}, but must be a node, or the name of a node or group")
        if key in _LENGTHS:
            value = length(place, value)
        elif key in _MOMENTS or hasattr(value, "isoformat"):
            value = moment(place, value)
        if isinstance(value, float) and value - value != 0:
            raise InputError(f"{place} is {value}, but must be a finite number")
        if not isinstance(value, str | int | float):
            raise TypeError(f"{place} is {value!r}, but must be a number, a text or a list")
        return value
