"""Checking a schedule, and a certificate for its bound."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from . import _core
from ._convert import Path, items
from ._errors import InputError, warn
from ._problem import Buildable, Instance, Scenario, built
from ._result import Result

Schedule: TypeAlias = Result | Path | ArrayLike | Iterable[float | None]


@dataclass(frozen=True)
class Verdict:
    """The values of a valid schedule, and what its certificate shows."""

    makespan: float
    total_energy: float
    bottleneck_energy: float
    scanned: int
    objective: str | None = None
    """The objective that the certificate is for. None without one."""
    lower_bound: float | None = None
    """The certified bound: no schedule is better. None without a certificate."""
    optimal: bool = False
    """Whether a certificate shows that the schedule is optimal."""
    worth: float = field(default=0.0, repr=False)
    """What the scans earn, less the cost of changes to an earlier plan."""


def verify(problem: Instance | Scenario | Buildable, solution: Schedule, *, proof: Path | None = None) -> Verdict:
    """Check a schedule with geometry of its own, trusting no solver.

    Parameters
    ----------
    problem
        The instance, scenario or model.
    solution
        A `Result`, the path of a solution file, or a time for each edge. In a scenario, NaN or None leaves a link out.
        Times do not do for one with repeats, terminals or other choices.
    proof
        The path of a certificate that `solve` wrote. It must bear out the solution's lower bound and status.

    Raises
    ------
    InvalidSchedule
        If the schedule breaks a rule.
    NotCertified
        If the certificate is damaged, or shows less than the solution claims.

    Examples
    --------
    >>> corner = Instance([[0, 0], [4, 0], [0, 3]], [[0, 1], [0, 2]])
    >>> verify(corner, [0, 90]).makespan
    90.0
    """
    core, given = schedule_of(built(problem), solution)
    (makespan, total_energy, bottleneck_energy), scanned, worth = _core.verify(core, given)
    verdict = Verdict(makespan, total_energy, bottleneck_energy, scanned, worth=worth)
    if proof is None:
        return verdict
    objective, lower_bound, optimal = _core.check(core, given, os.fspath(proof))
    return replace(verdict, objective=objective, lower_bound=lower_bound, optimal=optimal)


def read_result(problem: Instance | Scenario | Buildable, path: Path) -> Result:
    """The result that `Result.write` or `msc solve` saved, to explain, draw or hand on.

    Its schedule is verified, and its values are computed anew. Its bounds and status are what the file claims.

    Raises
    ------
    InvalidSchedule
        If the schedule breaks a rule.
    InputError
        If the file holds a bare schedule, which only `verify`, and `solve` as `start` or `keep`, take.
    """
    problem = built(problem)
    try:
        result = Result(problem, text_of(problem, path))
    except KeyError as error:
        raise InputError(f"{path}: it has no {error}, so no solver wrote it; verify takes such a file") from None
    verdict = verify(problem, result)
    for name in ("makespan", "total_energy", "bottleneck_energy", "scanned", "worth"):
        setattr(result, name, getattr(verdict, name))
    result.value = getattr(verdict, result.objective.replace("-", "_"), result.value)
    return result


def schedule_of(problem: Instance | Scenario, solution: Schedule) -> tuple[_core.Problem, str | list[float]]:
    """The problem with any plan that the solution kept, and the solution's text or times, not yet verified."""
    if not isinstance(solution, Result | str | os.PathLike):
        return problem._core, _with_nan(items("the times", solution))
    text = text_of(problem, solution)
    core, fingerprint = _core.as_solved(problem._core, text), json.loads(text)["fingerprint"]
    if fingerprint not in (None, core.fingerprint):
        warn(
            f"the solution was made for another problem: its fingerprint is {fingerprint}, "
            f"and this one has {core.fingerprint}"
        )
    return core, text


def text_of(problem: Instance | Scenario, solution: Result | Path) -> str:
    """The text of a solution file."""
    if not isinstance(solution, Result | str | os.PathLike):
        raise TypeError(f"expected a Result or the path of a solution file, not {type(solution).__name__}")
    if isinstance(solution, Result):
        return solution.to_json()
    return _core.read_solution(problem._core, os.fspath(solution))


def _with_nan(times: list[Any]) -> list[float]:
    for index, time in enumerate(times):
        if time is not None and not hasattr(time, "__float__"):
            raise TypeError(f"time {index} is {time!r}, but must be a number")
    return [math.nan if time is None else float(time) for time in times]
