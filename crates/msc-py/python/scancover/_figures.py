"""What every result says of its schedule and its search."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._convert import Path, frozen, suffix
from ._errors import InputError

if TYPE_CHECKING:
    import pandas

# Seconds, value, lower bound, worth, worth bound and source.
Step: TypeAlias = tuple[float, float | None, float, float | None, float | None, str]


class Picture(str):
    """The text of an SVG. It draws itself in a notebook."""

    def _repr_svg_(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return f"<Picture: {len(self)} characters of SVG>"


class Figures:
    """A view of a solution file that cannot be changed."""

    _solution: str
    _file: dict[str, Any]
    _steps: tuple[Step, ...]

    def __init__(self, solution: str, steps: Iterable[Step] = ()) -> None:
        file = {key: value for key, value in json.loads(solution).items() if value is not None}
        vars(self).update(_solution=solution, _file=file, _steps=tuple(steps))

    @property
    def objective(self) -> str:
        """What was minimised: "makespan", "total-energy" or "bottleneck-energy"."""
        return str(self._file["objective"])

    @property
    def status(self) -> str:
        """Either "optimal", if the value is within 0.001 of the bound (0.05 for a scenario), or "feasible".

        An optimal plan of a scenario is also worth within 0.001 of `worth_bound`.
        """
        return str(self._file["status"])

    @property
    def value(self) -> float:
        """The schedule's value under the objective."""
        return float(self._file["value"])

    @property
    def lower_bound(self) -> float:
        """No schedule is better than this. For a scenario: none that is worth as much."""
        return float(self._file["lower_bound"])

    @property
    def gap(self) -> float:
        """How far the bound is below the value, as a share of the value: 0.05 is 5%.

        While a scenario's worth is not proved, it is how far that is below `worth_bound`, as a share of the bound.
        """
        high, low = self._bracket()
        return (high - low) / high if high > max(low, 0) else 0.0

    @property
    def times(self) -> NDArray[np.float64]:
        """When each edge or link is first scanned, in the problem's order. NaN for a scenario's link that is not."""
        return self._times

    @property
    def order(self) -> NDArray[np.int64]:
        """The indices of the edges or links that are scanned, earliest first."""
        by_time = np.argsort(self.times, kind="stable")[: np.isfinite(self.times).sum()]
        return frozen(self._file.get("order", by_time), np.int64, (-1,))

    @property
    def makespan(self) -> float:
        """When the last scan is over."""
        return float(self._file["makespan"])

    @property
    def total_energy(self) -> float:
        """How far all points turn, added up."""
        return float(self._file["total_energy"])

    @property
    def bottleneck_energy(self) -> float:
        """The most that one point turns."""
        return float(self._file["bottleneck_energy"])

    @property
    def solver(self) -> str:
        """The solver's name."""
        return str(self._file["solver"])

    @property
    def seed(self) -> int:
        """The seed of the solver's random choices."""
        return int(self._file["seed"])

    @property
    def seconds(self) -> float:
        """How long the solver ran."""
        return float(self._file["seconds"])

    @property
    def stop_reason(self) -> str:
        """Why the solver stopped, such as "proved", "time-limit" or "cancelled"."""
        return str(self._file["stop_reason"])

    @property
    def statistics(self) -> dict[str, int]:
        """A copy of the solver's counters. Apart from "work", their names may change."""
        return dict(self._file["statistics"])

    def trace(self) -> pandas.DataFrame:
        """A row for each better schedule or bound: `seconds`, `value`, `lower_bound`, and the method as `source`.

        A scenario also has `worth` and `worth_bound`. Of the steps within a thousandth of the time so far, only the last
        is kept. The last row is the result itself, and one from a file has no other.
        """
        import pandas

        columns = ["seconds", "value", "lower_bound", "worth", "worth_bound", "source"]
        trace = pandas.DataFrame(self._all_steps(), columns=columns).astype(dict.fromkeys(columns[:-1], float))
        return trace if self._worths() else trace.drop(columns=["worth", "worth_bound"])

    def plot_trace(self, path: Path | None = None) -> Picture:
        """An SVG of `trace`: value and bound, or a scenario's worth while that is not proved, over logarithmic time.

        With a `path`, it is also written there.
        """
        if path is not None and suffix(path) != ".svg":
            raise InputError(f"{path}: give a name that ends in .svg")
        by_worth = self._is_worth_open()
        rows = [(step[0], *(step[3:5] if by_worth else step[1:3])) for step in self._all_steps()]
        title = ": ".join(filter(None, [self._file.get("instance") or self._file.get("name"), self.status]))
        quantity = "worth" if by_worth else self.objective.replace("-", " ")
        picture = Picture(
            _core.trace(title, quantity, [[math.nan if it is None else it for it in row] for row in rows])
        )
        if path is not None:
            _core.write(os.fspath(path), picture)
        return picture

    def to_json(self) -> str:
        """The text of the solution file, which the `msc` command takes."""
        return self._solution

    @cached_property
    def _times(self) -> NDArray[np.float64]:
        return frozen(self._listed_times(), np.float64, (-1,))

    def _listed_times(self) -> Any:
        return self._file["times"]

    def _worths(self) -> tuple[float, float] | None:
        """A scenario's worth, and its bound."""
        return None

    def _is_worth_open(self) -> bool:
        worth, bound = self._worths() or (0.0, 0.0)
        return bound - worth > 0.001

    def _bracket(self) -> tuple[float, float]:
        worths = self._worths()
        return (worths[1], worths[0]) if worths and self._is_worth_open() else (self.value, self.lower_bound)

    def _all_steps(self) -> list[Step]:
        seconds = max([self.seconds, *(step[0] for step in self._steps[-1:])])
        worth, bound = self._worths() or (None, None)
        return [*self._steps, (seconds, self.value, self.lower_bound, worth, bound, "end")]

    def _summary(self) -> str:
        bound = "" if self.status == "optimal" else f", lower bound {self.lower_bound:.3f}"
        return f"{self.objective} {self.value:.3f}, {self.status}{bound}"

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"cannot set {name}: a result cannot be changed")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"cannot delete {name}: a result cannot be changed")
