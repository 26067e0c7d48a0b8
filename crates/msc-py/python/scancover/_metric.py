"""Turn costs of one's own, in place of angles."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from itertools import permutations
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._convert import File, Path, as_json, frozen, items, load, suffix
from ._errors import InputError, warn
from ._figures import Figures, Step
from ._problem import Instance
from ._solve import conclude, wait
from ._task import Progress, is_followed
from ._verify import Verdict


class MetricResult(Figures):
    """A verified schedule for a `Metric`, and how good it is known to be. Values are in the unit of the costs."""

    def write(self, path: Path) -> None:
        """Write the solution file (`.json`), atomically."""
        _write(path, self._solution)

    def __repr__(self) -> str:
        return f"<MetricResult: {self._summary()}>"

    def __reduce__(self) -> tuple[type[MetricResult], tuple[str, tuple[Step, ...]]]:
        return MetricResult, (self._solution, self._steps)


_Schedule: TypeAlias = MetricResult | Path | Mapping[str, Any] | ArrayLike | Iterable[float]


class Metric:
    """A graph without coordinates, and what each turn costs, in any unit. It cannot be changed.

    Parameters
    ----------
    edges
        Pairs of vertices, which are numbered from 0. Several edges may join the same two.
    turn
        `turn(vertex, edge, other)` is the cost between two edges of a vertex, by their indices. It is called here, for
        every such pair in both directions. At each vertex the costs must be symmetric and obey the triangle inequality.
    margins
        `margins(vertex, edge)` is a lead and a lag. The vertex has spent at least the lead when it scans the edge, and
        ends at least the lag later. By default both are 0.
    name
        A name for the costs.

    Raises
    ------
    InputError
        If the costs are no metric, or more than a million pairs of edges meet.

    Examples
    --------
    >>> channels = [10, 40, 25]
    >>> star = Metric([[0, 1], [0, 2], [0, 3]], lambda vertex, e, f: abs(channels[e] - channels[f]))
    >>> star.solve()
    <MetricResult: makespan 30.000, optimal>
    """

    _core: _core.Costs

    def __init__(
        self,
        edges: ArrayLike | Iterable[ArrayLike],
        turn: Callable[[int, int, int], float],
        *,
        margins: Callable[[int, int], tuple[float, float]] | None = None,
        name: str = "",
    ) -> None:
        ends = [items(f"edge {e}", pair) for e, pair in enumerate(items("edges", edges))]
        at: dict[int, list[int]] = defaultdict(list)
        for e, pair in enumerate(ends):
            if len(pair) != 2 or not all(isinstance(v, int | float | np.number) and float(v) % 1 == 0 for v in pair):
                raise InputError(f"edge {e} is {pair}, but must be two indices of vertices")
            for v in {*pair}:
                at[int(v)].append(e)
        if sum(len(own) * (len(own) - 1) // 2 for own in at.values()) > _core.MAX_PAIRS:
            raise InputError(f"more than {_core.MAX_PAIRS} pairs of edges meet at a vertex, which is the limit")
        turns = [[v, e, f, _cost(turn(v, e, f), "turn", v, e, f)] for v in at for e, f in permutations(at[v], 2)]
        sides = [[v, e, *(_cost(it, "margins", v, e) for it in margins(v, e))] for v in at for e in at[v] if margins]
        self._core = _core.Costs.from_json(as_json({"name": name, "edges": ends, "turns": turns, "margins": sides}))

    @staticmethod
    def from_instance(instance: Instance, cost: Callable[[int, float], float] | None = None) -> Metric:
        """The graph of an instance, where a turn costs `cost(point, degrees)`, or else its degrees.

        The turn from an initial heading is a lead. A cost that is concave, does not fall, and is not negative at 0
        gives a metric: a rate for each point, a settling time, or a limit on acceleration.
        """
        if cost is None:
            return _wrap(_core.Costs.of_instance(instance._core))

        def margins(v: int, e: int) -> tuple[float, float]:
            return cost(v, instance.first_turn(v, e)) if instance.headings[v] else 0, 0

        def turn(v: int, e: int, f: int) -> float:
            return cost(v, instance.turn(v, e, f))

        return Metric(instance.edges, turn, margins=margins, name=instance.name)

    @staticmethod
    def read(path: File) -> Metric:
        """Read a file of turn costs, as `write` and `msc metric import` make them."""
        name, content = load(path)
        try:
            return _wrap(_core.Costs.from_json(_core.decode(content)))
        except InputError as error:
            raise InputError(f"{name}: {error}") from None

    @property
    def name(self) -> str:
        """The name, which may be empty."""
        return self._core.name

    @property
    def edges(self) -> NDArray[np.int64]:
        """A row with its two vertices for each edge. A result's `times` are in this order."""
        return frozen(self._core.edges(), np.int64, (-1, 2))

    @property
    def fingerprint(self) -> str:
        """32 hexadecimal digits that identify the edges and costs. Solution files carry them."""
        return self._core.fingerprint

    def solve(
        self,
        objective: str = "makespan",
        *,
        time_limit: float | None = 10,
        work_limit: int | None = None,
        threads: int | None = None,
        seed: int = 0,
        start: _Schedule | None = None,
        progress: Callable[[Progress], object] | None = None,
    ) -> MetricResult:
        """Find a schedule, and prove it optimal if the time allows. The arguments are those of `scancover.solve`."""
        options = {"objective": objective, "time_limit": time_limit, "work_limit": work_limit, "threads": threads}
        options |= {"seed": seed, "is_followed": is_followed(progress)}
        search = self._core.solve(None if start is None else self._text(start), options)
        raised = wait(search, progress)
        result = MetricResult(search.finish(), search.trace())
        conclude(result, raised)
        return result

    def verify(self, solution: _Schedule) -> Verdict:
        """Check a result, a solution file, `{"order": [...]}` or a time for each edge, or raise `InvalidSchedule`."""
        makespan, total_energy, bottleneck_energy = self._core.verify(self._text(solution))
        return Verdict(makespan, total_energy, bottleneck_energy, len(self.edges), worth=len(self.edges))

    def to_json(self) -> str:
        """The text of the file that `read` and `msc metric` take."""
        return self._core.to_json()

    def write(self, path: Path) -> None:
        """Write the costs (`.json`), atomically."""
        _write(path, self.to_json())

    def _text(self, solution: _Schedule) -> str:
        if isinstance(solution, Figures):
            text = solution.to_json()
        elif isinstance(solution, str | os.PathLike):
            text = _core.decode(load(solution)[1])
        else:
            text = as_json(solution if isinstance(solution, Mapping) else {"times": items("the times", solution)})
        if (theirs := _core.Costs.fingerprint_in(text)) not in (None, self.fingerprint):
            warn(
                f"the solution was made for other costs: its fingerprint is {theirs}, and these have {self.fingerprint}"
            )
        return text

    def __repr__(self) -> str:
        return f"<Metric {self.name!r}: {len(self.edges)} edges>"

    def __reduce__(self) -> tuple[Callable[[str], Metric], tuple[str]]:
        return _from_json, (self.to_json(),)


def _wrap(core: _core.Costs) -> Metric:
    metric = object.__new__(Metric)
    metric._core = core
    return metric


def _from_json(text: str) -> Metric:
    return _wrap(_core.Costs.from_json(text))


def _cost(value: Any, function: str, *arguments: int) -> float:
    if not hasattr(value, "__float__"):
        raise TypeError(f"{function}{arguments} gave {value!r}, but must give a number")
    if not np.isfinite(cost := float(value)):
        raise InputError(f"{function}{arguments} gave {cost}, but a cost must be finite")
    return cost


def _write(path: Path, text: str) -> None:
    if suffix(path) != ".json":
        raise InputError(f"{path}: give a name that ends in .json")
    _core.write(os.fspath(path), text + "\n")
