"""Files in every format."""

from __future__ import annotations

from datetime import datetime
from typing import Literal

from . import _core
from ._convert import File, Time, keywords, load
from ._problem import Instance, Scenario, wrap


def read(
    path: File,
    *,
    at: str | datetime | None = None,
    nearest: int | None = None,
    max_range: float | None = None,
    grazing_altitude: float | None = None,
    edges: File | None = None,
    lonlat: bool = False,
    drop_unplaced: bool = False,
    encoding: str | None = None,
    decimal_mark: Literal["point", "comma"] | None = None,
    slew_rate: float | None = None,
    settle: Time | None = None,
    duration: Time | None = None,
    horizon: Time | None = None,
    sun_exclusion: float | None = None,
    stations: File | None = None,
    station_slew_rate: float | None = None,
    min_elevation: float | None = None,
    all_pairs: bool = False,
) -> Instance | Scenario:
    """Read an instance, a scenario, orbits (TLE, OMM), a graph or a point set. The content tells which.

    The result is a `Scenario` if the file is one or `slew_rate` is given. Otherwise it is an `Instance`, for which
    orbits are a snapshot. Whatever is merged, left out or guessed gives an `InputWarning`.

    Parameters
    ----------
    path
        A path, or an open file.
    at
        The time of the snapshot, or the start of the scenario; UTC unless it has a zone. By default, the newest epoch
        in the file.
    nearest
        Keep a link only if it is among this many shortest at one of its ends.
    max_range
        Keep a link only if it is at most this long: km for orbits and on the globe.
    grazing_altitude
        How many km above the Earth a line of sight between satellites must pass. By default, 80.
    edges
        A CSV edge list that gives the links of orbits or a point set.
    lonlat
        Read x, y and z as longitude and latitude in degrees, and height.
    drop_unplaced
        Leave out vertices without coordinates, and their edges.
    encoding
        The encoding of a file without a byte-order mark. By default it is detected.
    decimal_mark
        What a number such as 1,234 means, if the file's other numbers do not show it.
    slew_rate
        Make a scenario, whose nodes turn this many degrees a second.
    settle, duration, horizon
        The time added to every turn, the length of a scan, and the time by which all scans must end. Each is seconds,
        a timedelta, or a text such as "20m". By default 0, 0 and 3 hours.
    sun_exclusion
        Never scan within this many degrees of the Sun.
    stations
        Add ground stations, from any point set with latitude and longitude.
    station_slew_rate
        How many degrees a second the stations turn. By default, `slew_rate`.
    min_elevation
        How many degrees above its horizon a station needs a satellite to be. By default, 0.
    all_pairs
        Link every two satellites that come into sight, not only those in sight at the start.

    Raises
    ------
    InputError
        If the file cannot be understood, or an option does not fit it.
    OSError
        If a file cannot be opened.
    """
    options = keywords(locals())
    return wrap(*_core.read(*load(path), options))
