"""What `solve` returns."""

from __future__ import annotations

import csv
import io
import json
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._convert import Path, frozen, suffix
from ._errors import InputError, Refused, warn
from ._problem import Instance, Scenario

if TYPE_CHECKING:
    import networkx

_INDEX_COLUMNS = ("vertex", "partner", "edge")
_TEXT_COLUMNS = ("label", "partner_label", "start_utc", "end_utc", "frame")


@dataclass(frozen=True)
class Unscanned:
    """A link of a scenario that a schedule leaves out."""

    link: int
    """Its index."""
    cause: str
    """Why, in the words of the solution file."""
    condition: str | None
    """For a link that is never usable: what stands in the way."""


class Result:
    """A verified schedule, and how good it is known to be. It draws itself in a notebook.

    Values are in degrees, but for a scenario the makespan and the times are in seconds.
    """

    problem: Instance | Scenario
    """What was solved."""
    objective: str
    """What was minimised: "makespan", "total-energy" or "bottleneck-energy"."""
    status: str
    """Either "optimal", if the value is within 0.001 of the bound (0.05 for a scenario), or "feasible"."""
    value: float
    """The schedule's value under the objective."""
    lower_bound: float
    """No schedule is better than this. For a scenario: none that scans as many links."""
    times: NDArray[np.float64]
    """When each edge or link is scanned, in the problem's order. NaN for a scenario's link that is not."""
    makespan: float
    """When the last scan is over."""
    total_energy: float
    """How far all points turn, added up."""
    bottleneck_energy: float
    """The most that one point turns."""
    scanned: int
    """The number of scans. Only a scenario may leave links out."""
    scanned_bound: int
    """No schedule has more scans than this."""
    unscanned: tuple[Unscanned, ...]
    """The links that are left out."""
    solver: str
    """The solver's name."""
    seed: int
    """The seed of its random choices."""
    seconds: float
    """How long it ran."""
    stop_reason: str
    """Why it stopped, such as "proved", "time-limit" or "cancelled"."""
    statistics: dict[str, int]
    """Its counters. Apart from "work", their names may change."""

    def __init__(self, problem: Instance | Scenario, solution: str) -> None:
        """Only `solve` makes results."""
        self.problem, self._solution = problem, solution
        file = json.loads(solution)
        self.objective, self.status = file["objective"], file["status"]
        self.value, self.lower_bound = file["value"], file["lower_bound"]
        self.times = frozen(file["times"], np.float64, (-1,))
        self.makespan = file["makespan"]
        self.total_energy, self.bottleneck_energy = file["total_energy"], file["bottleneck_energy"]
        self.scanned = file.get("scanned", len(self.times))
        self.scanned_bound = file.get("scanned_bound", len(self.times))
        left_out = file.get("unscanned", ())
        self.unscanned = tuple(Unscanned(link["link"], link["cause"], link.get("condition")) for link in left_out)
        self.solver, self.seed, self.seconds = file["solver"], file["seed"], file["seconds"]
        self.stop_reason, self.statistics = file["stop_reason"], file["statistics"]

    def plan(self) -> dict[str, NDArray[Any]]:
        """The pointing plan, with a row for each end of each scan, as columns for `pandas.DataFrame`.

        The rows go by vertex and then by time. The columns are those of the CSV file: `vertex`, `label`, `partner`,
        `partner_label`, `edge`, `time`, `direction_x`, `direction_y`, `direction_z`, `azimuth`, `elevation` and `turn`,
        and for a scenario UTC, ranges and the end of each scan.
        """
        header, *rows = csv.reader(io.StringIO(_core.plan(self.problem._core, self.times.tolist()), newline=""))
        columns = {name: _column(name, [row[index] for row in rows]) for index, name in enumerate(header)}
        # The CSV guards labels against spreadsheets. Here they are as given.
        labels = np.array(self.problem.labels, dtype=object)
        return columns | {"label": labels[columns["vertex"]], "partner_label": labels[columns["partner"]]}

    def to_networkx(self) -> networkx.Graph[Any]:
        """The instance's graph, with the attribute `time` on each edge."""
        if not isinstance(self.problem, Instance):
            raise Refused("a scenario has no fixed graph; use plan(), or times and problem.links")
        graph, nodes = self.problem.to_networkx(), self.problem.nodes
        for (a, b), time in zip(self.problem.edges.tolist(), self.times.tolist(), strict=True):
            graph.edges[nodes[a], nodes[b]]["time"] = time
        return graph

    def to_json(self) -> str:
        """The text of the solution file, which `msc verify` takes."""
        return self._solution

    def svg(self, *, view: tuple[float, float] | None = None) -> str:
        """A picture with a timeline. `view` is the azimuth and elevation, in degrees, from which to look at 3D."""
        return _core.draw(self.problem._core, self.times.tolist(), False, {"view": view})

    def write(self, path: Path, *, view: tuple[float, float] | None = None, data_rate: int | None = None) -> None:
        """Write a file, atomically. The end of its name gives the format.

        That is the solution (`.json`), the pointing plan (`.csv`), a picture (`.svg`), a page that plays the schedule
        (`.html`), or for a scenario CZML (`.czml`) or an ION contact plan (`.ionrc`). Pictures and pages take a `view`,
        as `svg` does. A contact plan needs a `data_rate`, in bytes a second.
        """
        problem, times, omitted = self.problem._core, self.times.tolist(), 0
        match suffix(path):
            case ".json":
                text = self._solution + "\n"
            case ".csv":
                text = _core.plan(problem, times)
            case ".svg" | ".html" | ".htm" as ending:
                text = _core.draw(problem, times, ending != ".svg", {"view": view})
            case ".czml":
                text = _core.czml(problem, times)
            case ".ionrc":
                text, omitted = _core.contact_plan(problem, times, {"data_rate": data_rate})
            case _:
                raise InputError(f"{path}: give a name that ends in .json, .csv, .svg, .html, .czml or .ionrc")
        _core.write(path, text)
        if omitted:
            warn(f"the contact plan has only a comment for each scan without a whole second: {omitted} in all")

    def _repr_svg_(self) -> str:
        return self.svg()

    def __repr__(self) -> str:
        bound = "" if self.status == "optimal" else f", lower bound {self.lower_bound:.3f}"
        links = f", {self.scanned} of {len(self.times)} links" if isinstance(self.problem, Scenario) else ""
        return f"<Result: {self.objective} {self.value:.3f}, {self.status}{bound}{links}>"

    def __reduce__(self) -> tuple[type[Result], tuple[Instance | Scenario, str]]:
        return Result, (self.problem, self._solution)


def _column(name: str, cells: list[str]) -> NDArray[Any]:
    if name in _TEXT_COLUMNS:
        return np.array([cell or None for cell in cells], dtype=object)
    if name in _INDEX_COLUMNS:
        return np.array([int(cell) for cell in cells], dtype=np.int64)
    return np.array([float(cell or "nan") for cell in cells], dtype=np.float64)
