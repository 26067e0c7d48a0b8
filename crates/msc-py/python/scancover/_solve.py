"""Solving."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from . import _core
from ._convert import Path
from ._problem import Instance, Scenario, core_of
from ._result import Result
from ._verify import Schedule, times_of

# A callback that has taken this many seconds over the waiting reports skips to the newest.
_MOST_LAG = 0.1


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped `solve`. At a prompt or in a notebook, the exception is `sys.last_value`."""

    result: Result
    """The best schedule that was found."""


@dataclass(frozen=True)
class Progress:
    """A better schedule or a better bound."""

    seconds: float
    """The time since the solver began."""
    value: float | None
    """The value of the best schedule, if there is one yet."""
    lower_bound: float
    """The best bound."""
    scanned: int | None
    """For a scenario: how many links the best schedule scans."""
    source: str
    """Which method made this step. The names may change."""


@dataclass(frozen=True)
class SolverInfo:
    """What a solver does and takes."""

    name: str
    summary: str
    objectives: tuple[str, ...]
    exact: bool
    """Whether it proves the optimum, given the time."""
    scenarios: bool
    """Whether it takes scenarios."""
    certificates: bool
    """Whether it can write a certificate."""
    max_pairs: int | None
    """It refuses an instance with more pairs of edges that share a point."""
    limits: str
    """What else it refuses."""
    settings: dict[str, str]
    """The names that `solve` takes as `settings`, each with its meaning."""


def solvers() -> dict[str, SolverInfo]:
    """The solvers in this build, by name.

    >>> solvers()["lcg"].exact
    True
    """

    def describe(objectives: list[str], settings: list[tuple[str, str]], **rest: Any) -> SolverInfo:
        return SolverInfo(objectives=tuple(objectives), settings=dict(settings), **rest)

    return {fields["name"]: describe(**fields) for fields in _core.solvers()}


def solve(
    problem: Instance | Scenario,
    objective: str = "makespan",
    *,
    solver: str = "auto",
    settings: Mapping[str, object] | None = None,
    time_limit: float | None = 10,
    work_limit: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    start: Schedule | None = None,
    progress: Callable[[Progress], object] | None = None,
    proof: Path | None = None,
) -> Result:
    """Find a schedule, and prove it optimal if the time allows. Other Python threads run meanwhile.

    Parameters
    ----------
    problem
        The instance or scenario.
    objective
        What to minimise. "makespan" is the time of the last scan, "total-energy" is how far all points turn, and
        "bottleneck-energy" is the most that one point turns.
    solver, settings
        A solver's name, and changes to its settings. `solvers()` lists both.
    time_limit
        The seconds after which the search stops, or None for no limit.
    work_limit
        Also stop after this much work, in the solver's own units. On one thread, the result is then repeatable.
    threads
        The most threads to use. By default, one for each core.
    seed
        The seed of the solver's random choices.
    start
        A schedule to begin with, in any form that `verify` takes. The result is never worse.
    progress
        Called on the calling thread with each better schedule or bound. If it falls behind, it skips to the newest.
        It may raise StopIteration to end the search, and `solve` then returns as usual.
    proof
        Also write a certificate for the lower bound to this path. `verify` checks it.

    Raises
    ------
    Interrupted
        After Ctrl-C. Its `result` is the best schedule so far. An exception from `progress`, or from writing the
        certificate, has that attribute too.
    Refused
        If the solver does not take the problem, the objective or the request.
    InputError
        If an argument is out of range, or names no solver, setting or objective.
    InvalidSchedule
        If `start` is not valid.
    """
    core = core_of(problem)
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be a function, not {type(progress).__name__}")
    if not isinstance(settings, Mapping | None):
        raise TypeError(f"settings must be a dict, not {type(settings).__name__}")
    options = {
        "objective": objective,
        "solver": solver,
        "settings": [(name, _spelt(value)) for name, value in (settings or {}).items()],
        "time_limit": time_limit,
        "work_limit": work_limit,
        "threads": threads,
        "seed": seed,
        "start": None if start is None else times_of(problem, start)[0],
        "proof": os.fspath(proof) if isinstance(proof, os.PathLike) else proof,
        "is_followed": progress is not None,
    }
    search, raised = _core.Search(core, options), None
    try:
        _follow(search, progress)
    except BaseException as stop:  # noqa: BLE001 - it is raised below, with the schedule
        raised = stop
        search.cancel()
        # A second Ctrl-C, while the search winds up, abandons it.
        _follow(search, None)
    solution, unwritten = search.finish()
    result = Result(problem, solution)
    error = unwritten if raised is None or isinstance(raised, StopIteration) else raised
    if error is None:
        return result
    if isinstance(error, KeyboardInterrupt):
        error = Interrupted(f"the best schedule so far is this exception's .result: {result}")
    if raised and unwritten and error is not unwritten:
        error.__context__ = unwritten
    vars(error)["result"] = result
    raise error


def _follow(search: _core.Search, progress: Callable[[Progress], object] | None) -> None:
    while (reports := search.nap()) is not None:
        began = time.monotonic()
        for report in reports:
            if progress is not None and (report is reports[-1] or time.monotonic() - began < _MOST_LAG):
                progress(Progress(**report))


def _spelt(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)
