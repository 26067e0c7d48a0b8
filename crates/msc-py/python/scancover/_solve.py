"""Solving."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from . import _core
from ._convert import Moment, Path, moment, suffix
from ._errors import warn
from ._figures import Figures
from ._problem import Buildable, Instance, Scenario, built
from ._result import Result
from ._task import Progress, follow, is_followed
from ._verify import Schedule, schedule_of, text_of


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped `solve`. At a prompt or in a notebook, the exception is `sys.last_value`."""

    result: Result
    """The best schedule that was found."""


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
    export_formats: tuple[str, ...] = field(default=(), repr=False)
    """The endings of the files that `export_model` writes for it."""


def solvers() -> dict[str, SolverInfo]:
    """The solvers in this build, by name.

    >>> solvers()["lcg"].exact
    True
    """

    def describe(objectives: list[str], settings: list[tuple[str, str]], formats: list[str], **rest: Any) -> SolverInfo:
        return SolverInfo(objectives=tuple(objectives), settings=dict(settings), export_formats=tuple(formats), **rest)

    return {fields["name"]: describe(**fields) for fields in _core.solvers()}


def solve(
    problem: Instance | Scenario | Buildable,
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
    keep: Result | Path | None = None,
    now: Moment | None = None,
    change_cost: float | None = None,
) -> Result:
    """Find a schedule, and prove it optimal if the time allows. Other Python threads run meanwhile.

    Parameters
    ----------
    problem
        The instance, scenario or model.
    objective
        What to minimise. "makespan" is the time of the last scan, "total-energy" is how far all points turn, and
        "bottleneck-energy" is the most that one point turns. In a scenario, the greatest worth comes first.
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
    keep
        Replan: an earlier result or solution file. The scenario may since have gained, lost or reordered nodes and
        links, or start later. `Result.changes` lists what becomes of its scans.
    now
        With `keep`: scans that began before this have been flown and stay, and no other scan begins before it. It is a
        datetime, or a length of time after the scenario's start. By default, the start.
    change_cost
        With `keep`: the worth that it costs to move or drop a planned scan. By default, 0.1.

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
    problem = built(problem)
    options = _method(problem, objective, solver, settings, start) | {
        "time_limit": time_limit,
        "work_limit": work_limit,
        "threads": threads,
        "seed": seed,
        "keep": None if keep is None else text_of(problem, keep),
        "now": moment("now", now),
        "change_cost": change_cost,
        "proof": os.fspath(proof) if isinstance(proof, os.PathLike) else proof,
        "is_followed": is_followed(progress),
    }
    search = _core.solve(problem._core, options)
    raised = wait(search, progress)
    solved = search.finish()
    result = Result(problem, solved["solution"], solved["lost"], search.trace())
    conclude(result, raised, solved["unwritten"])
    warn(*solved["warnings"], *result.warnings)
    return result


def export_model(
    instance: Instance,
    path: Path,
    solver: str,
    objective: str = "makespan",
    *,
    settings: Mapping[str, object] | None = None,
    start: Schedule | None = None,
) -> None:
    """Write one of the paper's models for another solver, atomically. The end of the name gives the format.

    That is `.lp` or `.mps` for "mip1", "mip2" and "mip3", which needs no HiGHS, and `.cnf` for "cp1" and "cp2". The other
    arguments are those of `solve`. A good `start` makes the model smaller or tighter.
    """
    problem = built(instance)
    options = _method(problem, objective, solver, settings, start)
    _core.write(os.fspath(path), _core.model(problem._core, suffix(path)[1:], options))


def wait(search: _core.Task, progress: Callable[[Progress], object] | None) -> BaseException | None:
    """Wait for a search. An exception ends it early, and is returned for `conclude`."""
    try:
        follow(search, progress)
    except BaseException as stop:  # noqa: BLE001 - `conclude` raises it, with the schedule
        search.cancel()
        # A second Ctrl-C, while the search winds up, abandons it.
        follow(search, None)
        return stop
    return None


def conclude(result: Figures, raised: BaseException | None, unwritten: OSError | None = None) -> None:
    """Raise what has ended the search or cost its certificate, if anything has, with the result attached."""
    error = unwritten if raised is None or isinstance(raised, StopIteration) else raised
    if error is None:
        return
    if isinstance(error, KeyboardInterrupt):
        error = Interrupted(f"the best schedule so far is this exception's .result: {result}")
    if raised and unwritten and error is not unwritten:
        error.__context__ = unwritten
    vars(error)["result"] = result
    raise error


def _method(
    problem: Instance | Scenario,
    objective: str,
    solver: str,
    settings: Mapping[str, object] | None,
    start: Schedule | None,
) -> dict[str, Any]:
    if not isinstance(settings, Mapping | None):
        raise TypeError(f"settings must be a dict, not {type(settings).__name__}")
    return {
        "objective": objective,
        "solver": solver,
        "settings": [(name, _spelt(value)) for name, value in (settings or {}).items()],
        "start": None if start is None else schedule_of(problem, start)[1],
    }


def _spelt(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)
