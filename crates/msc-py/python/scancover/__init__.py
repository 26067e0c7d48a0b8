"""Minimum Scan Cover: schedules for satellites and antennas that must turn to face each other.

An edge is scanned when both its ends face each other. Turning takes time and energy, and `solve` finds the scan times
that need the least of either.

>>> import scancover
>>> instance = scancover.Instance([[0, 0], [4, 0], [0, 3]], [[0, 1], [0, 2], [1, 2]])
>>> result = scancover.solve(instance, objective="total-energy", time_limit=10)
>>> result.status, round(result.value, 3)
('optimal', 180.0)
"""

from . import generate
from ._core import VERSION as __version__
from ._errors import InputError, InputWarning, InternalError, InvalidSchedule, NotCertified, Refused
from ._explain import Explanation, Findings
from ._geometry import Cone
from ._metric import Metric, MetricResult
from ._model import Model
from ._parts import Link, Node, Option, Terminal
from ._problem import Instance, Scenario
from ._read import read
from ._result import Result, Unscanned
from ._solve import Interrupted, SolverInfo, export_model, solve, solvers
from ._task import Progress
from ._verify import Verdict, as_result, read_result, verify

__all__ = [
    "Cone",
    "Explanation",
    "Findings",
    "InputError",
    "InputWarning",
    "Instance",
    "InternalError",
    "Interrupted",
    "InvalidSchedule",
    "Link",
    "Metric",
    "MetricResult",
    "Model",
    "Node",
    "NotCertified",
    "Option",
    "Progress",
    "Refused",
    "Result",
    "Scenario",
    "SolverInfo",
    "Terminal",
    "Unscanned",
    "Verdict",
    "__version__",
    "as_result",
    "export_model",
    "generate",
    "read",
    "read_result",
    "solve",
    "solvers",
    "verify",
]

# Tracebacks name the exceptions as users import them, wherever they are defined.
for _name in __all__:
    if isinstance(globals()[_name], type) and issubclass(globals()[_name], BaseException):
        globals()[_name].__module__ = __name__
