"""Families of instances. The same arguments give the same instance on every platform, and in `msc generate`."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from typing import Literal, cast

from . import _core
from ._convert import Table, Time, keywords
from ._problem import Instance, Scenario, wrap
from ._task import Progress, finish

__all__ = ["celestial", "random", "walker"]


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
