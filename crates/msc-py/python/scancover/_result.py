"""What `solve` returns."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from . import _core, _tables
from ._convert import Path, Time, length, suffix
from ._errors import InputError, Refused, warn
from ._explain import Explanation, Findings
from ._figures import Figures, Step
from ._problem import Instance, Scenario

if TYPE_CHECKING:
    import networkx
    import pandas

_EXPORTS = {".csv": "pointing", ".ics": "calendar", ".czml": "czml", ".ionrc": "ion"}


@dataclass(frozen=True)
class Unscanned:
    """A request of a scenario that a schedule leaves out."""

    link: int
    """The index of its link."""
    cause: str
    """Why, in the words of the solution file."""
    condition: str | None
    """For a link that is never usable: what stands in the way."""
    repeat: int = field(default=0, repr=False)
    """Which of the link's repeats it is."""


class Result(Figures):
    """A verified schedule, and how good it is known to be. It cannot be changed, and draws itself in a notebook.

    Values are in degrees, but for a scenario the makespan and the times are in seconds.
    """

    _problem: Instance | Scenario
    _lost: tuple[Mapping[str, Any], ...]

    def __init__(
        self,
        problem: Instance | Scenario,
        solution: str,
        lost: Iterable[Mapping[str, Any]] = (),
        steps: Iterable[Step] = (),
    ) -> None:
        """Only `solve`, `as_result` and `read_result` make results."""
        super().__init__(solution, steps)
        vars(self).update(_problem=problem, _lost=tuple(lost))

    @property
    def problem(self) -> Instance | Scenario:
        """What was solved."""
        return self._problem

    @property
    def is_lambda_cover(self) -> bool:
        """Whether each point of an instance in the plane sweeps its cone just once. Then both energies are optimal."""
        return isinstance(self.problem, Instance) and _core.is_lambda_cover(self.problem._core, self._solution)

    @property
    def worth(self) -> float:
        """What the scans earn, less the cost of changes to a kept plan. Without weights, their number."""
        return float(self._file.get("worth", self.scanned))

    @property
    def worth_bound(self) -> float:
        """No schedule is worth more than this."""
        return float(self._file.get("worth_bound", self.scanned_bound))

    @property
    def scanned(self) -> int:
        """The number of scans. Only a scenario may leave links out."""
        return int(self._file.get("scanned", len(self.times)))

    @property
    def scanned_bound(self) -> int:
        """No schedule has more scans than this."""
        return int(self._file.get("scanned_bound", len(self.times)))

    @property
    def unscanned(self) -> tuple[Unscanned, ...]:
        """The requests that are left out. `unserved` has them as a data frame."""
        return self._unscanned

    @property
    def warnings(self) -> tuple[str, ...]:
        """What cut the search short of what was asked, such as windows that were not found in time."""
        return tuple(self._file.get("warnings", ()))

    def scans(self) -> pandas.DataFrame:
        """A row for each scan, earliest first.

        The columns are `link`, `repeat`, `option`, `from`, `from_terminal`, `to`, `to_terminal`, `start`, `end`,
        `length` in seconds, `worth` and `flown`. Links and nodes go by name. `start` and `end` are in UTC, or numbers
        if the problem has no start.
        """
        if isinstance(self.problem, Instance):
            return _tables.edges(self.problem.labels, self.problem.edges.tolist(), self.times.tolist())
        return _tables.scans(_core.scans(self._solved, self._solution), self.problem.start)

    def unserved(self) -> pandas.DataFrame:
        """A row for each request without a scan: `link`, `repeat`, `cause` and `condition`.

        The cause is "no-room", "never-usable" with the condition that leaves no window, or "not-examined".
        """
        names = self.problem.link_names if isinstance(self.problem, Scenario) else ()
        return _tables.unserved([(names[it.link], it.repeat, it.cause, it.condition) for it in self.unscanned])

    def changes(self) -> pandas.DataFrame:
        """A row for each scan that replanning has "added", "moved" or "dropped", as its column `change` says.

        The others are those of `scans`. For a moved scan, the columns that begin with `was_` tell where it was.
        """
        start, changes = self._scenario.start, _core.changes(self._solved, self._solution)
        return _tables.changes([*changes, *((scan, None) for scan in self._lost if not scan["flown"])], start)

    def explain(self, objective: str | None = None) -> Explanation:
        """How the terminals spend their time, each node's longest gap, and what sets the value of the `objective`.

        By default that is the objective that was minimised.
        """
        answer = _core.explain(self._solved, self._solution, {"objective": objective or self.objective})
        return Explanation(*answer, self.problem.labels)

    def explain_link(self, link: str | int | tuple[str, str]) -> Findings:
        """For each request of a link: why its scan is no earlier, or what keeps it from being served.

        The link, or an instance's edge, is given by its name, its index, or the names of its two nodes.
        """
        wanted = ",".join(map(str, link)) if isinstance(link, tuple) else str(link)
        return Findings(*_core.findings(self._solved, self._solution, wanted))

    def explain_unserved(self) -> Findings:
        """For each request without a scan: what is in the way in each window, or by how much it has none."""
        return Findings(*_core.findings(self._solved, self._solution, None))

    def plan(self) -> dict[str, NDArray[Any]]:
        """The pointing plan, with a row for each end of each scan, as columns for `pandas.DataFrame`.

        The rows go by vertex and then by time. The columns are those of the CSV file: `vertex`, `label`, `partner`,
        `partner_label`, `edge`, `time`, `direction_x`, `direction_y`, `direction_z`, `azimuth`, `elevation` and `turn`,
        and for a scenario UTC, ranges, terminals and the end of each scan.
        """
        names = self.problem.link_names if isinstance(self.problem, Scenario) else ()
        return _tables.pointing(self._export("pointing"), self.problem.labels, names)

    def track(self, cadence: Time = 1, *, nodes: str | Sequence[str] | None = None) -> pandas.DataFrame:
        """Where each terminal points at even times, through scans and turns, within its mount's rates.

        `nodes` are the names of the nodes or groups to include; by default, all. The columns are those of the file.
        """
        text = self._export("track", cadence=cadence, nodes=nodes)
        return _tables.track(text, self.problem.labels, self._scenario.link_names)

    def to_networkx(self) -> networkx.Graph[Any]:
        """The instance's graph, with the attribute `time` on each edge."""
        if not isinstance(self.problem, Instance):
            raise Refused("a scenario has no fixed graph; use scans()")
        graph, nodes = self.problem.to_networkx(), self.problem.nodes
        for (a, b), time in zip(self.problem.edges.tolist(), self.times.tolist(), strict=True):
            graph.edges[nodes[a], nodes[b]]["time"] = time
        return graph

    def svg(self, *, view: tuple[float, float] | None = None) -> str:
        """A picture with a timeline, the status and the bound.

        `view` is the azimuth and elevation, in degrees, from which to look at 3D.
        """
        return self._draw(False, view)

    def write(self, path: Path, *, view: tuple[float, float] | None = None, data_rate: int | None = None) -> None:
        """Write a file, atomically. The end of its name gives the format.

        That is the solution (`.json`), the pointing plan (`.csv`), a picture (`.svg`), a page that plays the schedule
        (`.html`), or for a scenario a calendar (`.ics`), CZML (`.czml`) or an ION contact plan (`.ionrc`). Pictures and
        pages take a `view`, as `svg` does. A contact plan needs a `data_rate`, in bytes a second.
        """
        match suffix(path):
            case ".json":
                text = self._solution + "\n"
            case ".svg" | ".html" | ".htm" as ending:
                text = self._draw(ending != ".svg", view)
            case ending if ending in _EXPORTS:
                text = self._export(_EXPORTS[ending], data_rate=data_rate)
            case _:
                raise InputError(f"{path}: give a name that ends in .json, .csv, .svg, .html, .ics, .czml or .ionrc")
        _core.write(os.fspath(path), text)

    def write_track(self, path: Path, cadence: Time = 1, *, nodes: str | Sequence[str] | None = None) -> None:
        """Write what `track` gives as CSV, atomically."""
        _core.write(os.fspath(path), self._export("track", cadence=cadence, nodes=nodes))

    def write_hdtn(self, path: Path, data_rate: int, *, unix_time: bool = False) -> None:
        """Write HDTN's contact plan, atomically. Every contact has the `data_rate`, in bytes a second.

        Its times count from the scenario's start, or with `unix_time` from 1970.
        """
        _core.write(os.fspath(path), self._export("hdtn", data_rate=data_rate, unix_time=unix_time))

    @property
    def _scenario(self) -> Scenario:
        if not isinstance(self.problem, Scenario):
            raise Refused("this is for scenarios; give slew_rate to make one")
        return self.problem

    @cached_property
    def _solved(self) -> _core.Problem:
        """The problem, with the plan that was kept."""
        return _core.as_solved(self.problem._core, self._solution)

    @cached_property
    def _unscanned(self) -> tuple[Unscanned, ...]:
        listed = self._file.get("unscanned", ())
        return tuple(Unscanned(it["link"], it["cause"], it.get("condition"), it.get("repeat", 0)) for it in listed)

    def _listed_times(self) -> Any:
        first = {scan["link"]: scan["start"] for scan in reversed(self._file.get("scans", ()))}
        return self._file.get("times") or [first.get(link, math.nan) for link in range(len(self.problem._ends))]

    def _worths(self) -> tuple[float, float] | None:
        return (self.worth, self.worth_bound) if isinstance(self.problem, Scenario) else None

    def _draw(self, is_page: bool, view: tuple[float, float] | None) -> str:
        bounds = {"worth_bound": self.worth_bound, "objective": self.objective, "lower_bound": self.lower_bound}
        return _core.draw(self._solved, self._solution, is_page, {"view": view, **bounds})

    def _export(self, kind: str, *, cadence: Time = 1, nodes: str | Sequence[str] | None = None, **rest: Any) -> str:
        options = {"cadence": length("cadence", cadence), "nodes": [nodes] if isinstance(nodes, str) else nodes}
        text, warnings = _core.export(self._solved, self._solution, kind, options | rest)
        warn(*warnings)
        return text

    def _repr_svg_(self) -> str:
        return self.svg()

    def __repr__(self) -> str:
        if "times" not in self._file:
            served = f"{self.scanned} of {self.scanned + len(self.unscanned)} requests"
            value = f"{self.objective} {self.value:.3f}, {self.status}"
            return f"<Result: worth {self.worth:.3f} of at most {self.worth_bound:.3f}, {served}, {value}>"
        links = f", {self.scanned} of {len(self.times)} links" if isinstance(self.problem, Scenario) else ""
        return f"<Result: {self._summary()}{links}>"

    def __reduce__(self) -> tuple[type[Result], tuple[object, ...]]:
        return Result, (self.problem, self._solution, self._lost, self._steps)
