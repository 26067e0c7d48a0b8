//! What an attribute or column says about a vertex, going by its name.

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
        const SUFFIXES: [&str; 10] =
            ["coordinate", "coords", "coord", "position", "pos", "degrees", "deg", "km", "mm", "m"];
        let exact = |name: &str| {
            NAMES.iter().find_map(|&(role, names)| Some((role, names.iter().position(|&known| known == name)?)))
        };
        exact(name).or_else(|| {
            let bare = PREFIXES.iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(name);
            let bare = SUFFIXES.iter().find_map(|suffix| bare.strip_suffix(suffix)).unwrap_or(bare);
            exact(bare).filter(|(role, _)| role.is_coordinate()).map(|(role, rank)| (role, rank + 10))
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
