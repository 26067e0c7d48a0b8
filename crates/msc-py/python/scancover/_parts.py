"""The parts of a `Model`. Their attributes are the keys of a scenario file, and None leaves a key out.

Units are seconds, degrees and km. A length of time may also be a timedelta or a text such as "20m". A moment is a
datetime or ISO 8601 text, which is UTC unless it has a zone, or a length of time after the model's start.
"""

from __future__ import annotations

import dataclasses
import difflib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

from numpy.typing import ArrayLike

from ._convert import Moment, Time, is_list, plain

Span: TypeAlias = tuple[Moment, Moment]
End: TypeAlias = "Node | str | Sequence[Node | str]"


@dataclass(slots=True, kw_only=True, eq=False, repr=False)
class _Part:
    def __setattr__(self, key: str, value: Any) -> None:
        if key not in self.__dataclass_fields__:
            raise AttributeError(_unknown(type(self), key))
        object.__setattr__(self, key, _kept(key, value))

    def __repr__(self) -> str:
        shown = sorted(given(self).items(), key=lambda item: item[0] != "name")
        return f"{type(self).__name__}({', '.join(f'{key}={_brief(value)!r}' for key, value in shown)})"


@dataclass(slots=True, kw_only=True, eq=False, repr=False)
class _Mount(_Part):
    slew_rate: float | None = None
    """How many degrees a second it turns."""
    axis_rates: ArrayLike | None = None
    """In place of `slew_rate`: the rates of azimuth and elevation, which move at the same time."""
    axis: ArrayLike | None = None
    """The azimuth axis of a satellite's gimbal, in the orbit frame."""
    acceleration: float | None = None
    """Degrees a second squared, for each axis."""
    settle: Time | None = None
    """The time added to every turn."""
    heading: ArrayLike | None = None
    """The vector along which it points at the start."""
    frame: str | None = None
    """Where a satellite's turns are measured: "inertial", or "orbit" (x forward, z down)."""
    field: float | None = None
    """A satellite scans only within this many degrees of `boresight`."""
    boresight: ArrayLike | None = None
    """The middle of the field of regard, in the orbit frame. By default, down."""
    min_elevation: float | None = None
    """How far above a station's horizon a satellite must be."""
    mask: ArrayLike | None = None
    """A station's skyline, as pairs of azimuth and elevation."""
    sun_exclusion: float | None = None
    """It never scans nearer to the Sun than this."""
    bands: Sequence[str] | None = None
    """The kinds of link that it can serve. By default, all."""
    off: list[Span] = dataclasses.field(default_factory=list)
    """Outages, each from one moment to another."""


@dataclass(slots=True, kw_only=True, eq=False, repr=False)
class Terminal(_Mount):
    """An antenna or a laser head, which scans and turns on its own. What it does not give is its node's."""


@dataclass(slots=True, kw_only=True, eq=False, repr=False)
class Node(_Mount):
    """A satellite, a station, a fixed point, or a node with no place. It also has the attributes of a `Terminal`."""

    name: str | None = None
    groups: list[str] = dataclasses.field(default_factory=list)
    """Names by which a link may ask for any one of several nodes."""
    terminals: int | Sequence[Terminal] | None = None
    """How many it has, or each one. By default, one."""
    passive: bool = False
    """It never turns, and takes any number of scans at once."""
    tle: Sequence[str] | None = None
    """The two lines of an element set."""
    omm: Mapping[str, Any] | None = None
    """The fields of OMM JSON."""
    ephemeris: Sequence[Mapping[str, Any]] | None = None
    """Segments of states, as `Model.add_satellites` makes of an OEM."""
    site: ArrayLike | None = None
    """Latitude, longitude, and height in metres."""
    point: ArrayLike | None = None
    """Fixed coordinates."""


@dataclass(slots=True, kw_only=True, eq=False, repr=False)
class _Terms(_Part):
    ends: tuple[End, End] | None = None
    """Each is a node, the name of a node or group, or a list of those. Any one node of each end will do."""
    duration: Time | None = None
    """The least length of the scan."""
    max_duration: Time | None = None
    """Its greatest length. A shorter scan earns its share of the weight."""
    weight: float | None = None
    """What serving it is worth. By default, 1."""
    band: str | None = None
    """What both terminals must have among their `bands`."""
    windows: list[Span] | None = None
    """The scan lies in one of these, besides all other conditions."""
    setup: Time | tuple[Time, Time] | None = None
    """How long the terminals are busy before the scan: one length, or one for each end."""
    teardown: Time | tuple[Time, Time] | None = None
    """The same after it."""


@dataclass(slots=True, kw_only=True, eq=False, repr=False)
class Option(_Terms):
    """One way to serve a link. What it does not give is the link's."""


@dataclass(slots=True, kw_only=True, eq=False, repr=False)
class Link(_Terms):
    """A request for a scan, or with `every` a series of them. It also has the attributes of an `Option`."""

    name: str | None = None
    """What it is called in outputs, and how replanning finds it again."""
    after: Moment | None = None
    """No scan starts before this."""
    before: Moment | None = None
    """No scan ends after this."""
    every: Time | None = None
    """Ask again at this interval."""
    within: Time | None = None
    """How long each repeat has. By default, until the next."""
    options: Sequence[Option] | None = None
    """Alternatives, of which one is taken."""


Part = TypeVar("Part", bound=_Part)


def make(kind: type[Part], values: Mapping[str, Any]) -> Part:
    """A part with these attributes."""
    for key in values.keys() - keys_of(kind):
        raise TypeError(_unknown(kind, key))
    return kind(**values)


def suggestion(name: str, known: Iterable[str]) -> str:
    return "".join(f"; did you mean {near!r}?" for near in difflib.get_close_matches(name, list(known), 1))


def keys_of(kind: type[_Part]) -> list[str]:
    return list(kind.__dataclass_fields__)


def given(part: _Part) -> dict[str, Any]:
    """The attributes that are set."""
    values = {key: getattr(part, key) for key in keys_of(type(part))}
    unset = {key for key in ("off", "groups") if isinstance(values.get(key), list) and not values[key]}
    return {
        key: value for key, value in values.items() if value is not None and value is not False and key not in unset
    }


def _unknown(kind: type[_Part], key: str) -> str:
    return f"{kind.__name__} has no {key!r}{suggestion(key, keys_of(kind))}"


def _kept(key: str, value: Any) -> Any:
    """An attribute in the one form that the rest of the package expects. Each list is the part's own."""
    if value is None:
        return [] if key in ("off", "groups") else None
    listed = list(plain(value)) if is_list(value) else [value]
    match key:
        case "name":
            return str(value)
        case "groups" | "bands":
            return [str(name) for name in listed]
        case "off" | "windows":
            return listed
        case "ends":
            return tuple(list(end) if is_list(end) else end for end in listed)
        case "terminals" | "options" if is_list(value) or isinstance(value, _Part | Mapping):
            kind: type[_Part] = Terminal if key == "terminals" else Option
            return [make(kind, part) if isinstance(part, Mapping) else part for part in listed]
    return value


def _brief(value: object) -> object:
    if isinstance(value, Node) and value.name:
        return value.name
    return [_brief(item) for item in value] if isinstance(value, list | tuple) else value
