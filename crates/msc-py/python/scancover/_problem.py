"""What can be solved: instances, whose points stand still, and scenarios, whose satellites fly."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core, _networkx, _tables
from ._convert import Path, frozen, items, suffix
from ._errors import InputError, warn
from ._geometry import Geometry
from ._task import Progress, finish, is_followed

if TYPE_CHECKING:
    import networkx
    import pandas


class _Problem:
    """What instances and scenarios share. Neither can be changed."""

    _core: _core.Problem
    notes: tuple[str, ...] = ()
    """How the file was understood: the time of a snapshot, say, or that the points lie on the globe."""

    @cached_property
    def _file(self) -> Any:
        return json.loads(self.to_json())

    @cached_property
    def _ends(self) -> NDArray[np.int64]:
        return frozen(self._core.ends(), np.int64, (-1, 2))

    @property
    def name(self) -> str:
        """The name, which may be empty."""
        return str(self._file.get("name", ""))

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """The label of each point or node, or else its index."""
        return tuple(self._core.labels())

    @property
    def fingerprint(self) -> str:
        """32 hexadecimal digits that identify what a schedule depends on. Solution files carry them."""
        return self._core.fingerprint

    def to_json(self) -> str:
        """The text of the file that `read` and the `msc` command take."""
        return self._core.to_json()

    def svg(self, *, view: tuple[float, float] | None = None) -> str:
        """A picture. `view` is the azimuth and elevation, in degrees, from which to look at 3D points."""
        return _core.draw(self._core, None, False, {"view": view})

    def write(self, path: Path) -> None:
        """Write the problem (`.json`) or its picture (`.svg`), atomically."""
        if suffix(path) not in (".json", ".svg"):
            raise InputError(f"{path}: give a name that ends in .json or .svg")
        _core.write(os.fspath(path), self.svg() if suffix(path) == ".svg" else self.to_json() + "\n")

    def _repr_svg_(self) -> str:
        return self.svg()

    def _identity(self) -> tuple[object, ...]:
        return self.fingerprint, self.name, self.labels

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _Problem):
            return NotImplemented
        return self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __getstate__(self) -> dict[str, Any]:
        kept = {name: value for name, value in vars(self).items() if name in ("notes", "_nodes")}
        return kept | {"_core": self.to_json()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _core=finish(_core.read(None, state["_core"].encode(), {}))[0])


class Instance(_Problem, Geometry):
    """Fixed points, and the edges between them that must be scanned.

    Every point turns one degree per unit of time and a scan takes no time, so times and energies are in degrees.

    Parameters
    ----------
    points
        One, two or three coordinates for each point, as lists or an array.
    edges
        Pairs of indices into `points`.
    labels
        A name for each point, for plans and pictures.
    headings
        For each point, the vector along which it faces at time 0, or None if it may begin facing anywhere.
    name
        A name for the instance.

    Raises
    ------
    InputError
        For a loop, a repeated edge, an edge of length zero, an index out of range or a number that is not finite.
    """

    _nodes: tuple[Hashable, ...] | None = None

    def __init__(
        self,
        points: ArrayLike | Iterable[ArrayLike],
        edges: ArrayLike | Iterable[ArrayLike],
        *,
        labels: Iterable[object] | None = None,
        headings: ArrayLike | Iterable[ArrayLike | None] | None = None,
        name: str = "",
    ) -> None:
        self._core = _core.instance(
            items("points", points),
            items("edges", edges),
            None if labels is None else [str(label) for label in items("labels", labels)],
            None if headings is None else items("headings", headings),
            name,
        )

    @staticmethod
    def from_networkx(
        graph: networkx.Graph[Any],
        pos: str | Mapping[Any, ArrayLike] | None = None,
        *,
        lonlat: bool = False,
        drop_unplaced: bool = False,
    ) -> Instance:
        """The instance of a graph, with points and edges in the graph's order.

        Direction and weights are ignored. Loops are dropped and parallel edges merged, with a warning. A node's
        attribute `initial_heading` is the vector along which it faces at time 0.

        Parameters
        ----------
        graph
            Any kind of networkx graph. Its nodes become `nodes`. Their attribute `label`, or else their text, gives
            `labels`.
        pos
            The node attribute that holds the coordinates, or a dict of them such as networkx's layouts return. By
            default they are found as in a file: `pos`, or `x` and `y`, or `latitude` and `longitude`, and the like.
        lonlat
            Read the coordinates as longitude and latitude in degrees, and place them on the globe.
        drop_unplaced
            Leave out nodes without coordinates, and their edges.
        """
        options = {"lonlat": lonlat, "drop_unplaced": drop_unplaced}
        placed = wrap(*finish(_core.read(None, _networkx.node_link(graph, pos), options)))
        nodes = _networkx.nodes_named(graph, placed.labels)
        labels = [graph.nodes[node].get("label", node) for node in nodes]
        headings = [graph.nodes[node].get(_networkx.HEADING) for node in nodes]
        instance = Instance(placed._file["points"], placed._ends, labels=labels, headings=headings, name=placed.name)
        instance._nodes, instance.notes = nodes, placed.notes
        return instance

    def to_networkx(self) -> networkx.Graph[Any]:
        """A graph on `nodes`, with the attributes `pos`, `label` and perhaps `initial_heading`."""
        import networkx

        graph: networkx.Graph[Any] = networkx.Graph(name=self.name)
        nodes = self.nodes
        for node, label, point, heading in zip(nodes, self.labels, self.points.tolist(), self.headings, strict=True):
            graph.add_node(node, pos=tuple(point), label=label, **({_networkx.HEADING: heading} if heading else {}))
        graph.add_edges_from((nodes[a], nodes[b]) for a, b in self.edges.tolist())
        return graph

    @cached_property
    def points(self) -> NDArray[np.float64]:
        """A row of coordinates for each point."""
        points = self._file["points"]
        return frozen(points, np.float64, (len(points), len(points[0]) if points else 2))

    @property
    def edges(self) -> NDArray[np.int64]:
        """A row with the indices of its two points for each edge. A result's `times` are in this order."""
        return self._ends

    @cached_property
    def headings(self) -> tuple[tuple[float, ...] | None, ...]:
        """For each point, the vector along which it faces at time 0, or None."""
        given = self._file.get("headings") or [None] * len(self.points)
        return tuple(heading and tuple(heading) for heading in given)

    @property
    def nodes(self) -> tuple[Hashable, ...]:
        """For each point, its node in the graph that `from_networkx` took, or else its index."""
        return self._nodes or tuple(range(len(self.points)))

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {len(self.points)} points, {len(self.edges)} edges, {self.points.shape[1]}D>"


class Scenario(_Problem):
    """Satellites, ground stations or fixed points with real slew rates, and the links that they must scan.

    Times are seconds after `start`, and energies are degrees. `read`, `generate.walker` and `Model` make scenarios.
    """

    def __init__(self) -> None:
        raise TypeError(
            "a Scenario comes from scancover.Model, or from scancover.read or generate.walker with slew_rate"
        )

    @property
    def links(self) -> NDArray[np.int64]:
        """A row with the indices of its two nodes for each link; where it has a choice, of the first pair.

        A result's `times` are in this order.
        """
        return self._ends

    @cached_property
    def link_names(self) -> tuple[str, ...]:
        """The name of each link, or else its index."""
        return tuple(link.get("name", str(index)) for index, link in enumerate(self._file["links"]))

    @property
    def start(self) -> datetime | None:
        """The moment of time 0. A scenario of fixed points may have none."""
        start = self._file.get("start")
        return datetime.fromisoformat(_to_microseconds(start)) if start else None

    @property
    def horizon(self) -> float:
        """The time by which every scan must end."""
        return float(self._file["horizon"])

    def windows(self, *, progress: Callable[[Progress], object] | None = None) -> pandas.DataFrame:
        """A row for each opportunity: a request, two terminals, and a time in which they can scan each other.

        The columns are those of `msc windows`, with `start` and `end` in UTC, and for a pass its `peak_elevation` and
        azimuths. `read` and `Model.add_windows` take the frame back. `progress` is called while they are being found.
        """
        columns, rows = finish(_core.windows(self._core, {"is_followed": is_followed(progress)}), progress)
        return _tables.windows(columns, json.loads(rows), self.start is not None)

    def _identity(self) -> tuple[object, ...]:
        return *super()._identity(), self.link_names

    def __repr__(self) -> str:
        return f"<Scenario {self.name!r}: {len(self.labels)} nodes, {len(self.links)} links, {self.horizon:g} s>"


@runtime_checkable
class Buildable(Protocol):
    """A `Model`."""

    def scenario(self) -> Scenario: ...


def _to_microseconds(utc: str) -> str:
    """The spelling that Python 3.10 reads."""
    return f"{np.datetime64(utc.rstrip('Z'), 'us')}+00:00"


def wrap(core: _core.Problem, notes: Iterable[str] = (), warnings: Iterable[str] = ()) -> Instance | Scenario:
    """The Python object for what a reader or generator made. It issues the warnings."""
    problem: Instance | Scenario = object.__new__(Scenario) if core.is_scenario else object.__new__(Instance)
    problem._core, problem.notes = core, tuple(notes)
    warn(*warnings)
    return problem


def built(problem: Instance | Scenario | Buildable) -> Instance | Scenario:
    if isinstance(problem, Buildable):
        return problem.scenario()
    if not isinstance(problem, _Problem):
        raise TypeError(
            f"expected an Instance, a Scenario or a Model, not {type(problem).__name__}; "
            "scancover.read takes a file, and Instance.from_networkx a graph"
        )
    return problem
