"""Files in every format."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from typing import Literal

from . import _core
from ._convert import Table, Time, keywords, load
from ._problem import Instance, Scenario, wrap
from ._task import Progress, finish


def read(
    path: Table,
    *,
    at: str | datetime | None = None,
    nearest: int | None = None,
    max_range: float | None = None,
    grazing_altitude: float | None = None,
    edges: Table | None = None,
    lonlat: bool = False,
    drop_unplaced: bool = False,
    encoding: str | None = None,
    decimal_mark: Literal["point", "comma"] | None = None,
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
    """Read an instance, a scenario, orbits (TLE, OMM, OEM), windows, a graph or a point set. The content tells which.

    The result is a `Scenario` if the file is one or holds windows, or if `slew_rate` or `axis_rates` is given. Otherwise
    it is an `Instance`, for which orbits are a snapshot. Whatever is merged, left out or guessed gives an
    `InputWarning`.

    Parameters
    ----------
    path
        A path, an open file, or a data frame. So is every other file.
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
        Add ground stations, from any point set with latitude and longitude. Its own columns for mask, antennas
        and rates are used.
    station_slew_rate
        How many degrees a second the stations turn. By default, `slew_rate`.
    min_elevation
        How many degrees above its horizon a station needs a satellite to be. By default, 0.
    all_pairs
        Link every two satellites that come into sight, not only those in sight at the start.
    terminals, field
        How many terminals a satellite has, and how many degrees from its boresight each can scan. One looks down, and
        several are spread evenly round the horizon.
    frame
        Where a satellite's turns are measured. "orbit" is a gimbal on a body that faces the Earth.
    axis_rates
        In place of `slew_rate`: the degrees a second of azimuth and of elevation. It implies the orbit frame.
    acceleration
        Every turn speeds up and brakes at this many degrees a second squared.
    station_terminals, station_axis_rates, station_acceleration, station_settle
        The same for the stations.
    ground_only
        Each satellite asks for any one station, and no two satellites are linked.
    every, max_duration, step
        Ask for every link again this often; let a scan be up to this long; start scans on multiples of this.
    requests
        A table of the links, by the names of nodes and groups.
    windows
        A table of the times in which links may be scanned. Without other links, its rows make them.
    no_prune
        Keep the pairs of `stations` or `all_pairs` that have no window. Windows are then found by `solve`, within its
        time limit, and not here.
    progress
        Called with a `Progress` while windows are found here.

    Raises
    ------
    InputError
        If the file cannot be understood, or an option does not fit it.
    OSError
        If a file cannot be opened.
    """
    options = keywords(locals())
    return wrap(*finish(_core.read(*load(path), options), progress))
