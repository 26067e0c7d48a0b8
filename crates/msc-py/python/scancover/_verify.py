"""Checking a schedule, and a certificate for its bound."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from . import _core
from ._convert import Path, items
from ._errors import warn
from ._problem import Instance, Scenario, core_of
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


def verify(problem: Instance | Scenario, solution: Schedule, *, proof: Path | None = None) -> Verdict:
    """Check a schedule with geometry of its own, trusting no solver.

    Parameters
    ----------
    problem
        The instance or scenario.
    solution
        A `Result`, the path of a solution file, or a time for each edge. In a scenario, NaN or None leaves a link out.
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
    core = core_of(problem)
    times, claims = times_of(problem, solution)
    (makespan, total_energy, bottleneck_energy), scanned = _core.verify(core, times)
    verdict = Verdict(makespan, total_energy, bottleneck_energy, scanned)
    if proof is None:
        return verdict
    objective, lower_bound, optimal = _core.check(core, times, claims, proof)
    return replace(verdict, objective=objective, lower_bound=lower_bound, optimal=optimal)


def times_of(problem: Instance | Scenario, solution: Schedule) -> tuple[list[float], str | None]:
    """The times, not yet verified, and the text of the solution file if there is one."""
    if isinstance(solution, Result):
        text = solution.to_json()
    elif isinstance(solution, (str, os.PathLike)):
        text = _core.read_solution(problem._core, solution)
    else:
        return _with_nan(items("the times", solution)), None
    file = json.loads(text)
    if file["fingerprint"] not in (None, problem.fingerprint):
        warn(
            f"the solution was made for another problem: its fingerprint is {file['fingerprint']}, "
            f"and this one has {problem.fingerprint}"
        )
    return _with_nan(file["times"]), text


def _with_nan(times: list[Any]) -> list[float]:
    for index, time in enumerate(times):
        if time is not None and not hasattr(time, "__float__"):
            raise TypeError(f"time {index} is {time!r}, but must be a number")
    return [math.nan if time is None else float(time) for time in times]
