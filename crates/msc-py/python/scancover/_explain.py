"""The answers to why a schedule is as it is. Each prints as `msc explain` does, and holds what its `--json` gives."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from . import _tables

if TYPE_CHECKING:
    import pandas


class Explanation:
    """How a schedule uses its terminals and nodes, and what sets its value. Print it to read it."""

    terminals: pandas.DataFrame
    """A row for each terminal, with its shares of the time: `scanning`, `turning`, `setup`, `off` and `idle`."""
    nodes: pandas.DataFrame
    """A row for each node, with its `scans`, `energy` and `longest_gap` between contacts."""
    limit: dict[str, Any]
    """What sets the value: the `chain` of scans that leads to the last, or the `node` that turns most."""

    def __init__(self, text: str, answer: str, labels: Sequence[str]) -> None:
        """Only `Result.explain` makes explanations."""
        self._text, parts = text.rstrip(), json.loads(answer)
        self.terminals, self.nodes = (_tables.of_nodes(parts[name], labels) for name in ("terminals", "nodes"))
        self.limit = parts["limit"]

    def __repr__(self) -> str:
        return self._text


class Findings(list[dict[str, Any]]):
    """A dict for each request: its `scan`, or else its `windows` with the `scans` and `outages` in the way, or the
    `near_miss` that leaves it none. Print the list to read it.
    """

    def __init__(self, text: str, answer: str) -> None:
        """Only `Result.explain_link` and `Result.explain_unserved` make findings."""
        super().__init__(json.loads(answer))
        self._text = text.rstrip()

    def __repr__(self) -> str:
        return self._text or "[]"
