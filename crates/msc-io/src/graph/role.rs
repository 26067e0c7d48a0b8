//! What an attribute or column says about a vertex, going by its name.

use crate::syntax::fold;
use crate::syntax::unit::Unit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    X,
    Y,
    Z,
    Latitude,
    Longitude,
    /// All Cartesian coordinates in one value.
    Position,
    Id,
    Label,
}

impl Role {
    pub(super) const COUNT: usize = Self::Label as usize + 1;

    /// The role of a folded name, and its rank: of two names with one role, the lower rank is used.
    pub(super) fn of(name: &str) -> Option<(Self, usize)> {
        Self::parse(name).map(|(role, rank, _)| (role, rank))
    }

    /// The unit that a name, as it is written, states: `x (km)` or `x_km`.
    pub(super) fn unit(name: &str) -> Option<Unit> {
        Unit::in_brackets(name).or_else(|| Self::parse(&fold(name))?.2)
    }

    fn parse(name: &str) -> Option<(Self, usize, Option<Unit>)> {
        const NAMES: [(Role, &[&str]); 8] = [
            (Role::X, &["x", "easting"]),
            (Role::Y, &["y", "northing"]),
            (Role::Z, &["z"]),
            (Role::Latitude, &["latitude", "lat"]),
            (Role::Longitude, &["longitude", "lon", "lng", "long"]),
            (Role::Position, &["pos", "position", "coordinates", "coords"]),
            (Role::Id, &["id", "nodeid", "vertexid", "pointid", "node", "vertex", "point", "index", "no", "nr"]),
            (Role::Label, &["label", "name", "nodename", "title", "city", "station", "site", "place"]),
        ];
        const PREFIXES: [&str; 5] = ["position", "pos", "coordinate", "coord", "decimal"];
        const SUFFIXES: [&str; 5] = ["coordinate", "coords", "coord", "position", "pos"];
        let exact = |name: &str| {
            NAMES.iter().find_map(|&(role, names)| Some((role, names.iter().position(|&known| known == name)?)))
        };
        let coordinate = |name: &str| {
            let bare = PREFIXES.iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(name);
            let bare = SUFFIXES.iter().find_map(|suffix| bare.strip_suffix(suffix)).unwrap_or(bare);
            exact(bare).filter(|(role, _)| role.is_coordinate()).map(|(role, rank)| (role, rank + 10))
        };
        exact(name).or_else(|| coordinate(name)).map(|(role, rank)| (role, rank, None)).or_else(|| {
            Unit::suffixes(name).find_map(|(stem, unit)| {
                coordinate(stem).map(|(role, rank)| (role, rank + 10 * unit, Some(Unit::Known(unit))))
            })
        })
    }

    /// Whether the value is a single number.
    pub(super) fn is_coordinate(self) -> bool {
        !matches!(self, Self::Position | Self::Id | Self::Label)
    }

    pub(super) fn name(self) -> &'static str {
        ["x", "y", "z", "latitude", "longitude", "pos", "id", "label"][self as usize]
    }
}
