"""Graphs of networkx. They go through the reader of node-link JSON, so a graph means what its file would."""

from __future__ import annotations

import json
from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from ._errors import InputError

if TYPE_CHECKING:
    import networkx

HEADING = "initial_heading"


def node_link(graph: networkx.Graph[Any], pos: str | Mapping[Any, ArrayLike] | None) -> bytes:
    """The graph as a file, in which each node is labelled with its own text."""
    if not all(hasattr(graph, name) for name in ("nodes", "edges", "graph")):
        raise TypeError(f"expected a networkx graph, not {type(graph).__name__}")
    if isinstance(pos, str):
        if not any(pos in attributes for attributes in graph.nodes.values()):
            raise InputError(f"no node has the attribute {pos!r}")
        pos = dict(graph.nodes(data=pos))
    if not isinstance(pos, Mapping | None):
        raise TypeError(f"pos must be the name of an attribute or a dict, not {type(pos).__name__}")

    def record(node: Hashable) -> dict[str, Any]:
        given = graph.nodes[node] if pos is None else {"pos": pos.get(node)}
        kept = {str(key): value for key, value in given.items() if str(key).lower() not in ("id", "label", HEADING)}
        return _plain(kept) | {"id": ids[node], "label": _label(node)}  # type: ignore[no-any-return]

    ids = {node: f"node {index}" for index, node in enumerate(graph.nodes)}
    file = {
        "graph": {key: str(graph.graph[key]) for key in ("name", "crs") if graph.graph.get(key) is not None},
        "nodes": [record(node) for node in graph.nodes],
        "edges": [[ids[a], ids[b]] for a, b in graph.edges()],
    }
    return json.dumps(file).encode()


def nodes_named(graph: networkx.Graph[Any], labels: Sequence[str]) -> tuple[Hashable, ...]:
    """The nodes that the reader kept, given their labels."""
    if len(labels) == len(graph.nodes):
        return tuple(graph.nodes)
    by_label = {_label(node): node for node in graph.nodes}
    if len(by_label) < len(graph.nodes) or not by_label.keys() >= set(labels):
        raise InputError("the nodes cannot be told apart as text; remove those without coordinates from the graph")
    return tuple(by_label[label] for label in labels)


def _label(node: Hashable) -> str:
    return str(node).strip()


def _plain(value: Any, depth: int = 3) -> Any:
    """What JSON can hold of an attribute. Any other object goes as its text, which for a shapely point is WKT."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item, depth - 1) for key, item in value.items()} if depth else None
    if isinstance(value, (list, tuple)):
        return [_plain(item, depth - 1) for item in value] if depth else None
    return value if isinstance(value, int | float | None) else str(value)
