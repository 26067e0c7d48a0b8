"""Families of instances. The same arguments give the same instance on every platform, and in `msc generate`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from datetime import datetime
from typing import Literal, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._convert import Table, Time, items, keywords
from ._errors import InputError
from ._problem import Instance, Scenario, wrap
from ._task import Progress, finish

__all__ = ["celestial", "hardness", "hardness_cover", "planted_formula", "random", "walker"]


def random(
    points: int | None = None,
    *,
    edges: int | None = None,
    probability: float | None = None,
    dimension: int = 2,
    seed: int = 0,
) -> Instance:
    """Points in the unit square (or line, or cube), with edges drawn at random.

    Give the exact number of `edges`, or the `probability` of each, which is 0.5 by default. There are 10 `points` by
    default, or so many that `edges` joins about half of the pairs.

    >>> random(8, edges=12, seed=1)
    <Instance 'random-n8-m12-s1': 8 points, 12 edges, 2D>
    """
    return cast(Instance, wrap(_core.random(dict(locals()))))


def celestial(
    points: int | None = None, *, edges: int | None = None, radius: float | None = None, seed: int = 0
) -> Instance:
    """Points on the unit circle, joined where they see each other past a disc at its centre.

    Give the exact number of `edges`, or the disc's `radius`, which is 0.5 by default. `points` is as for `random`.
    """
    return cast(Instance, wrap(_core.celestial(dict(locals()))))


def hardness(
    formula: ArrayLike | Iterable[ArrayLike] | None = None,
    *,
    variables: int | None = None,
    clauses: int | None = None,
    seed: int = 0,
) -> Instance:
    """The paper's proof of NP-hardness: an instance that has a Λ-cover exactly if a formula is satisfiable.

    Each clause of the `formula` lists up to three variables, which are numbered from 1 and must not all have the same
    value. Or give the arguments of `planted_formula` for a random one. A Λ-cover has the least total and bottleneck
    energy, namely those of `Instance.lower_bound`.

    >>> round(hardness([[1, 2, 3]]).lower_bound("bottleneck-energy"))
    315
    """
    if formula is None and variables is not None and clauses is not None:
        listed, suffix = _listed(planted_formula(variables, clauses, seed)[0]), f"-s{int(seed)}"
    elif formula is not None and variables is None and clauses is None:
        listed, suffix = _listed(formula), ""
    else:
        raise InputError("give a formula, or else variables and clauses")
    return cast(Instance, wrap(_core.hardness(listed, suffix)))


def planted_formula(variables: int, clauses: int, seed: int = 0) -> tuple[list[list[int]], list[int]]:
    """A random formula for `hardness`, and the true variables of an assignment that satisfies it."""
    return _core.planted(dict(locals()))


def hardness_cover(formula: ArrayLike | Iterable[ArrayLike], true: Iterable[int]) -> NDArray[np.float64]:
    """The times of a Λ-cover of `hardness(formula)`, from the `true` variables of an assignment that satisfies it."""
    return np.array(_core.hardness_cover(_listed(formula), items("true", true)), dtype=np.float64)


def walker(
    satellites: int = 66,
    planes: int = 6,
    *,
    phasing: int | None = None,
    inclination: float = 53,
    altitude: float = 550,
    pattern: Literal["delta", "star"] = "delta",
    at: str | datetime | None = None,
    nearest: int | None = None,
    max_range: float | None = None,
    grazing_altitude: float | None = None,
    slew_rate: float | None = None,
    settle: Time | None = None,
    duration: Time | None = None,
    horizon: Time | None = None,
    sun_exclusion: float | None = None,
    stations: Table | None = None,
    station_slew_rate: float | None = None,
    min_elevation: float | None = None,
    all_pairs: bool = False,
    terminals: int | None = None,
    frame: Literal["inertial", "orbit"] | None = None,
    field: float | None = None,
    axis_rates: tuple[float, float] | None = None,
    acceleration: float | None = None,
    station_terminals: int | None = None,
    station_axis_rates: tuple[float, float] | None = None,
    station_acceleration: float | None = None,
    station_settle: Time | None = None,
    ground_only: bool = False,
    every: Time | None = None,
    max_duration: Time | None = None,
    step: Time | None = None,
    requests: Table | None = None,
    windows: Table | None = None,
    no_prune: bool = False,
    progress: Callable[[Progress], object] | None = None,
) -> Instance | Scenario:
    """Satellites in evenly spaced circular orbits, linked by line of sight: a snapshot, or with `slew_rate` a scenario.

    The arguments from `at` on are those of `scancover.read`. A scenario starts on 1 January 2026 by default.

    Parameters
    ----------
    satellites, planes
        The number of satellites in all, and of orbital planes.
    phasing
        The shift between neighbouring planes, in units of 360 / satellites degrees. By default 1, or 0 for one plane.
    inclination, altitude
        Of every orbit, in degrees and km.
    pattern
        The planes are spread over 360 degrees ("delta", as in Galileo) or 180 ("star", as in Iridium).
    """
    return wrap(*finish(_core.walker(keywords(locals())), progress))


def _listed(formula: ArrayLike | Iterable[ArrayLike]) -> list[list[int]]:
    return [items("a clause", clause) for clause in items("formula", formula)]
