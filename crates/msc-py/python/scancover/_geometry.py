"""What a method of one's own asks of an instance: its angles, and what an order costs."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._convert import items


class Cone(NamedTuple):
    """The narrowest wedge that holds a point's edges, in degrees."""

    start: float
    """The bearing of its clockwise side, counterclockwise from the x axis."""
    width: float
    """How far it opens counterclockwise from there: the paper's Λ."""


class Geometry:
    """Points and edges go by their indices, and angles are in degrees."""

    _core: _core.Problem

    def incident(self, point: int) -> NDArray[np.int64]:
        """The edges at a point, in increasing order."""
        return np.array(_core.incident(self._core, point), dtype=np.int64)

    def turn(self, point: int, edge: int, other: int) -> float:
        """How far a point turns between two of its edges: the paper's α, from 0 to 180."""
        return _core.turn(self._core, point, edge, other)

    def first_turn(self, point: int, edge: int) -> float:
        """How far a point turns from its initial heading to one of its edges. Without a heading it is 0."""
        return _core.turn(self._core, point, None, edge)

    def turns(self, point: int) -> NDArray[np.float64]:
        """Every turn of a point, as a square table whose rows and columns are the edges of `incident`."""
        cells = _core.turns(self._core, point)
        return np.array(cells, dtype=np.float64).reshape([math.isqrt(len(cells))] * 2)

    def cone(self, point: int) -> Cone | None:
        """The cone of a point. None if it has no edges, or unless the instance lies in the xy plane."""
        cone = _core.cone(self._core, point)
        return Cone(*cone) if cone else None

    def lower_bound(self, objective: str = "makespan") -> float:
        """The bound from what each point must turn on its own: in the plane, the widest cone or the sum of all."""
        return _core.lower_bound(self._core, objective)

    def times(self, order: ArrayLike | Iterable[int]) -> NDArray[np.float64]:
        """The schedule of an order of all edges: the time of each edge, if every scan is as early as it can be.

        It raises `InvalidSchedule` unless the order lists each edge once.
        """
        return np.array(_core.times(self._core, items("order", order)), dtype=np.float64)

    def value(self, order: ArrayLike | Iterable[int], objective: str = "makespan") -> float:
        """The value of the schedule that `times` gives for an order."""
        return _core.value(self._core, items("order", order), objective)
