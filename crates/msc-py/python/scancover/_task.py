"""Waiting for the libraries' work, and telling of its progress."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from . import _core

# A callback that has taken this many seconds over the waiting reports skips to the newest.
_MOST_LAG = 0.1


@dataclass(frozen=True)
class Progress:
    """A better schedule, a better bound, or more of a scenario's windows."""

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
    worth: float | None = None
    """For a scenario: what the best schedule is worth."""
    worth_bound: float | None = None
    """For a scenario: what no schedule is worth more than."""
    windows: float | None = None
    """While a scenario's windows are being found: the share that is done, from 0 to 1."""


def is_followed(progress: object) -> bool:
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be a function, not {type(progress).__name__}")
    return progress is not None


def follow(task: _core.Task, progress: Callable[[Progress], object] | None) -> None:
    while (reports := task.nap()) is not None:
        began = time.monotonic()
        for report in reports:
            if progress is not None and (report is reports[-1] or time.monotonic() - began < _MOST_LAG):
                progress(Progress(**report))


def finish(task: _core.Task, progress: Callable[[Progress], object] | None = None) -> Any:
    """What the task gives. An exception, such as Ctrl-C's, abandons it."""
    try:
        follow(task, progress)
    finally:
        task.cancel()
    return task.finish()
