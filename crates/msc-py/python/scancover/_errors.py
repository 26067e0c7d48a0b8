"""The exceptions and the warning."""

from __future__ import annotations

import inspect
import warnings


class InputError(ValueError):
    """A file, an array or an option is wrong. The message names the place and the cause."""


class InvalidSchedule(ValueError):
    """Some times are no schedule of the problem. The message names the first fault."""


class NotCertified(ValueError):
    """A certificate is damaged, belongs to another instance, or shows less than the solution claims."""


class Refused(ValueError):
    """A solver or a file format does not take this problem, objective or request."""


class InternalError(RuntimeError):
    """A bug in scancover. It stopped rather than give a wrong answer."""


class InputWarning(UserWarning):
    """Something was merged, left out or assumed."""


def warn(*messages: str) -> None:
    """Warn at the line that called into the package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, InputWarning, stacklevel=level)
