"""A scenario that is built and changed in code."""

from __future__ import annotations

import copy
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import datetime
from typing import Any, TypeVar

from . import _core
from ._convert import Moment, Table, Time, is_list, keywords, load
from ._errors import InputError, warn
from ._file import Writer, link_of
from ._parts import End, Link, Node, Option, Terminal, keys_of, make, suggestion
from ._problem import Scenario, wrap
from ._result import Result
from ._solve import solve

_Named = TypeVar("_Named", Node, Link)


@dataclass(slots=True, eq=False, repr=False)
class Model:
    """Nodes and the links that they ask for. Add to it, change or remove any part, and solve it again.

    The methods that add a part take any attribute of a `Node` or `Link` as a keyword, and return the part. Lengths of
    time are seconds, timedeltas or texts such as "20m". Moments are datetimes or ISO 8601 texts, or lengths of time
    after `start`.

    >>> model = Model(horizon="10m")
    >>> for name in ["Dish", "Probe A", "Probe B"]:
    ...     _ = model.add_node(name)
    >>> _ = model.add_link("Dish", "Probe A", duration="6m")
    >>> _ = model.add_link("Dish", "Probe B", duration="6m", weight=3)
    >>> result = model.solve()
    >>> result.worth, result.scans()["to"].tolist()
    (3.0, ['Probe B'])
    """

    start: datetime | str | None = None
    """Time 0; UTC unless it has a zone. Satellites and stations need it."""
    horizon: Time = "3h"
    """Every scan ends within this time."""
    _: KW_ONLY
    name: str = ""
    max_range: float | None = None
    """The longest range of a link with a satellite, in km."""
    grazing_altitude: float | None = None
    """How many km above the Earth a line of sight between satellites must pass. By default, 80."""
    step: Time | None = None
    """Every scan starts on a multiple of this."""
    defaults: dict[str, Any] = field(default_factory=dict)
    """Attributes for every terminal or link that gives none, such as `{"slew_rate": 3, "duration": "1m"}`."""
    nodes: list[Node] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)

    @staticmethod
    def from_scenario(scenario: Scenario) -> Model:
        """A model to change, of a scenario that was read or generated. It leaves out any earlier plan."""
        if not isinstance(scenario, Scenario):
            raise TypeError(f"expected a Scenario, not {type(scenario).__name__}; scancover.read takes a file")
        file = json.loads(scenario.to_json())
        nodes = [make(Node, entry) for entry in file["nodes"]]
        links = [link_of(entry, nodes) for entry in file["links"]]
        kept: dict[str, Any] = {
            key: value for key, value in file.items() if key not in ("scenario", "previous", "nodes", "links")
        }
        return Model(**kept, nodes=nodes, links=links)

    def add_node(self, name: str, **keys: Any) -> Node:
        """Add any node. One with no place has no directions, and suits windows that another tool has found."""
        return self._add_nodes([{"name": name, **keys}], {})[0]

    def add_satellite(self, name: str, orbit: str | Sequence[str] | Mapping[str, Any], **keys: Any) -> Node:
        """Add a satellite. Its `orbit` is the lines of a TLE, or a dict with the fields of an OMM."""
        if hasattr(orbit, "items"):
            return self.add_node(name, omm=dict(orbit.items()), **keys)
        lines = [line.strip() for line in (orbit.strip().splitlines() if isinstance(orbit, str) else orbit)]
        return self.add_node(name, tle=lines[1:] if len(lines) == 3 else lines, **keys)

    def add_station(self, name: str, latitude: float, longitude: float, height: float = 0, **keys: Any) -> Node:
        """Add a ground station. Its `height` is in metres."""
        return self.add_node(name, site=(latitude, longitude, height), **keys)

    def add_satellites(self, orbits: Table, **keys: Any) -> list[Node]:
        """Add the satellites of a TLE, OMM or OEM file, or of a data frame with the fields of an OMM.

        They join the group "satellites". A model without a start takes the one that `read` would.
        """
        (start, entries), warnings = _core.satellites(load(orbits))
        nodes = self._add_nodes(_parsed(entries, warnings), keys)
        self.start = self.start or start
        return nodes

    def add_stations(self, stations: Table, **keys: Any) -> list[Node]:
        """Add a list of stations, from a file or a data frame. They join the group "ground".

        The list's own antennas and rates come before the keywords, and of two elevation masks the higher holds.
        """
        options = {"min_elevation": keys.pop("min_elevation", self.defaults.get("min_elevation"))}
        options |= {f"station_{key}": keys.pop(key, None) for key in ("slew_rate", "axis_rates")}
        options["station_terminals"] = None if is_list(keys.get("terminals")) else keys.pop("terminals", None)
        return self._add_nodes(_parsed(*_core.stations(load(stations), keywords(options))), keys)

    def add_link(self, first: End | None = None, second: End | None = None, /, **keys: Any) -> Link:
        """Ask for a scan between two ends. Each is a node, the name of a node or group, or a list of those.

        The ends may be left out if each of the link's `options` has its own.
        """
        ends = {} if first is None and second is None else {"ends": (first, second)}
        self.links.append(make(Link, ends | keys))
        return self.links[-1]

    def add_links(self, requests: Table) -> list[Link]:
        """Add a table of requests, with columns such as `name`, `from`, `to`, `duration`, `weight` and `every`."""
        entries = _parsed(*_core.requests(self._scenario([])._core, load(requests)))
        links = [link_of(entry, self.nodes) for entry in entries]
        self.links += links
        return links

    def add_windows(self, windows: Table) -> None:
        """Keep the links within a table of windows, with the columns `start`, `end`, and `link` or `from` and `to`.

        In a model without links, the rows make them.
        """
        entries = _parsed(*_core.within_windows(self.scenario()._core, load(windows)))
        narrowed = [link_of(entry, self.nodes) for entry in entries]
        for link, new in zip(self.links, narrowed, strict=False):
            for key in keys_of(Option) if link.options else ("ends", "windows"):
                setattr(link, key, getattr(new, key))
            link.options = new.options
        self.links = self.links or narrowed

    def add_outage(self, node: Node | str, start: Moment, end: Moment, *, terminal: int | None = None) -> None:
        """Take a node, or one of its terminals, out of service for a time."""
        owner = _find("node", self.nodes, node)
        if terminal is None:
            owner.off.append((start, end))
            return
        own = owner.terminals or 1
        terminals = list(own) if isinstance(own, Sequence) else [Terminal() for _ in range(own)]
        if terminal not in range(len(terminals)):
            raise InputError(f"terminal is {terminal!r}, but {owner.name!r} has {len(terminals)}, counted from 0")
        # One object may stand for several terminals.
        terminals[terminal] = replace(terminals[terminal], off=[*terminals[terminal].off, (start, end)])
        owner.terminals = terminals

    def node(self, name: str) -> Node:
        """The node of this name, to read or change."""
        return _find("node", self.nodes, name)

    def link(self, name: str) -> Link:
        """The link of this name, to read or change."""
        return _find("link", self.links, name)

    def remove_link(self, link: Link | str) -> None:
        """Remove a link."""
        self.links.remove(_find("link", self.links, link))

    def remove_node(self, node: Node | str) -> list[Link]:
        """Remove a node, and the links that no other node can serve. Returns those links."""
        gone = _find("node", self.nodes, node)
        self.nodes.remove(gone)
        void = {gone, gone.name, *gone.groups} - {name for node in self.nodes for name in (node.name, *node.groups)}
        served = {link: _prune(link, void) for link in self.links}
        self.links = [link for link in served if served[link]]
        return [link for link in served if not served[link]]

    def scenario(self) -> Scenario:
        """The model as it is now, checked, to solve, draw or write. Later changes do not reach it.

        Raises
        ------
        InputError
            If a value is out of range or missing, or a name is unknown.
        """
        return self._scenario(self.links)

    def solve(self, objective: str = "makespan", **options: Any) -> Result:
        """Plan the model as it is now. The arguments are those of `scancover.solve`."""
        return solve(self, objective, **options)

    def __repr__(self) -> str:
        return f"<Model {self.name!r}: {len(self.nodes)} nodes, {len(self.links)} links>"

    def _add_nodes(self, entries: list[dict[str, Any]], keys: Mapping[str, Any]) -> list[Node]:
        nodes = [make(Node, {**copy.deepcopy(keys), **entry}) for entry in entries]
        for node in nodes:
            node.groups = list(dict.fromkeys(node.groups + make(Node, keys).groups))
        for name in {node.name for node in nodes if node.name} & {node.name for node in self.nodes}:
            raise InputError(f"the model already has a node {name!r}")
        self.nodes += nodes
        return nodes

    def _scenario(self, links: list[Link]) -> Scenario:
        file = {"scenario": 2} | {key: getattr(self, key) for key in self.__dataclass_fields__} | {"links": links}
        try:
            text = json.dumps(Writer(self.nodes).entry("", file))
            scenario = wrap(*_core.scenario(text))
        except (InputError, TypeError) as error:
            raise type(error)(re.sub(r"\b(node|link)s\[(\d+)\]", self._named, str(error))) from None
        assert isinstance(scenario, Scenario)
        return scenario

    def _named(self, place: re.Match[str]) -> str:
        """A place in the file, such as `nodes[3]`, as code would reach it."""
        name = getattr(getattr(self, f"{place[1]}s")[int(place[2])], "name", None)
        return f"{place[1]}({name!r})" if name else place[0]


def _parsed(entries: list[str], warnings: list[str]) -> list[dict[str, Any]]:
    warn(*warnings)
    return [json.loads(entry) for entry in entries]


def _find(kind: str, parts: list[_Named], wanted: _Named | str) -> _Named:
    found = [part for part in parts if part is wanted or part.name == wanted]
    if len(found) > 1:
        raise InputError(f"{len(found)} {kind}s are called {wanted!r}; take one from the model's {kind}s")
    if not found:
        names = [part.name for part in parts if part.name]
        raise InputError(f"the model has no {kind} {wanted!r}{suggestion(str(wanted), names)}")
    return found[0]


def _prune(link: Link, void: set[Any]) -> bool:
    """Takes these nodes and names out of a link's ends. Returns whether the link can still be served."""

    def left(terms: Link | Option) -> tuple[Any, Any] | None:
        ends: Any = terms.ends or link.ends or ()
        kept = [[one for one in end if one not in void] if is_list(end) else end not in void and end for end in ends]
        return (kept[0], kept[1]) if len(kept) == 2 and all(kept) else None

    options = [(option, ends) for option in link.options or [Option()] if (ends := left(option))]
    if not options:
        return False
    link.ends = left(link)
    for option, ends in options:
        option.ends = option.ends and ends
    link.options = link.options and [option for option, _ in options]
    return True
