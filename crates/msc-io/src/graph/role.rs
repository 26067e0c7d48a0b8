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
    Height,
    /// All coordinates in one value, under a name such as `pos`.
    Position,
    /// The same, in the format's own syntax.
    Geometry,
    /// The same, in well-known text under any name.
    Wkt,
    /// Where an editor has drawn the vertex.
    Drawing,
    Id,
    Label,
    Crs,
}

/// The names of each role, the best first.
const NAMES: [(Role, &[&str]); 10] = [
    (Role::X, &["x", "easting"]),
    (Role::Y, &["y", "northing"]),
    (Role::Z, &["z"]),
    (Role::Latitude, &["latitude", "lat"]),
    (Role::Longitude, &["longitude", "lon", "lng", "long"]),
    (Role::Height, &["altitude", "alt", "elevation", "elev", "ele", "height", "hgt", "h"]),
    (Role::Position, &["pos", "position", "coordinates", "coords"]),
    (Role::Id, &["id", "nodeid", "vertexid", "pointid", "node", "vertex", "point", "index", "no", "nr"]),
    (Role::Label, &["label", "name", "nodename", "title", "city", "station", "site", "place"]),
    (Role::Crs, &["crs", "srs", "srid", "epsg"]),
];

/// What may stand before and after the name of any coordinate, and change nothing.
const AFFIXES: [&[&str]; 2] = [
    &["position", "pos", "coordinates", "coordinate", "coords", "coord", "decimal"],
    &["coordinate", "coords", "coord", "position", "pos"],
];

/// The same for a height. Sea level and the ellipsoid differ too little to tell apart.
const HEIGHT_AFFIXES: [&[&str]; 2] = [
    &["ellipsoidal", "ellipsoid", "geodetic", "geo", "gps", "ground", "site", "station", "node", "satellite", "sat"],
    &["amsl", "msl", "asl", "abovesealevel", "aboveellipsoid", "wgs84"],
];

/// The part of a name around its coordinate: `stop` and nothing in `stop_lat`.
pub(super) type Qualifier<'a> = (&'a str, &'a str);

impl Role {
    pub(super) const COUNT: usize = Self::Crs as usize + 1;

    /// The role of a folded name, its rank, and the unit that it ends in. Of two names, the lower rank is used.
    pub(super) fn of(name: &str) -> Option<(Self, usize, Option<Unit>)> {
        let exact = |name: &str| {
            NAMES.iter().find_map(|&(role, names)| Some((role, names.iter().position(|&known| known == name)?)))
        };
        let within = |name: &str, [prefixes, suffixes]: [&[&str]; 2]| {
            let bare = prefixes.iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(name);
            let bare = suffixes.iter().find_map(|suffix| bare.strip_suffix(suffix)).unwrap_or(bare);
            exact(bare).map(|(role, rank)| (role, rank + 10))
        };
        let coordinate = |name: &str| {
            let height = || within(name, HEIGHT_AFFIXES).filter(|found| found.0 == Self::Height);
            within(name, AFFIXES).filter(|found| found.0.is_coordinate()).or_else(height)
        };
        exact(name).or_else(|| coordinate(name)).map(|(role, rank)| (role, rank, None)).or_else(|| {
            Unit::suffixes(name).find_map(|(stem, unit)| {
                let found = coordinate(stem).or_else(|| coordinate(stem.strip_suffix("in")?));
                found.map(|(role, rank)| (role, rank + 10 * unit, Some(Unit::Known(unit))))
            })
        })
    }

    /// Each way to read a folded name as this role with a qualifier, and the unit that it then ends in.
    pub(super) fn qualifiers(self, name: &str) -> Vec<(Qualifier<'_>, Option<Unit>)> {
        let words = NAMES.iter().filter(|(role, _)| *role == self).flat_map(|(_, words)| words.iter());
        let with_unit = Unit::suffixes(name).map(|(stem, unit)| (stem, Some(Unit::Known(unit))));
        let mut found = Vec::new();
        for (stem, unit) in with_unit.chain([(name, None)]) {
            let places = words.clone().flat_map(|word| stem.match_indices(word));
            found.extend(places.map(|(at, word)| ((&stem[..at], &stem[at + word.len()..]), unit.clone())));
        }
        found
    }

    /// Whether the value is a single number.
    pub(super) fn is_coordinate(self) -> bool {
        self as usize <= Self::Height as usize
    }

    /// What messages call a value.
    pub(super) fn name(self) -> &'static str {
        ["x", "y", "z", "latitude", "longitude", "height"].get(self as usize).unwrap_or(&"a coordinate")
    }
}

/// The pairs of these folded names that are latitude and longitude, or failing those x and y, under one qualifier.
///
/// A name alone proves little, as `max` and `flat` show. Two that differ in just the coordinate do.
pub(super) fn qualified_pairs<'a>(names: &[&'a str]) -> Vec<(Qualifier<'a>, [(Role, usize); 2])> {
    const NO_PLACES: [&str; 12] =
        ["v", "d", "f", "a", "vel", "velocity", "dir", "size", "scale", "offset", "label", "delta"];
    const MOST_NAMES: usize = 1000;
    let having = |role: Role| -> Vec<_> {
        let each =
            |(index, &name): (usize, &&'a str)| role.qualifiers(name).into_iter().map(move |found| (found.0, index));
        names.iter().enumerate().take(MOST_NAMES).flat_map(each).collect()
    };
    let mut pairs = Vec::<(Qualifier<'a>, [(Role, usize); 2])>::new();
    for [first, second] in [[Role::Latitude, Role::Longitude], [Role::X, Role::Y]] {
        let partners = having(second);
        for (qualifier, a) in having(first).into_iter().filter(|((before, _), _)| !NO_PLACES.contains(before)) {
            let pair = partners.iter().find(|other| other.0 == qualifier).map(|&(_, b)| [(first, a), (second, b)]);
            pairs.extend(pair.filter(|pair| pairs.iter().all(|known| known.1 != *pair)).map(|pair| (qualifier, pair)));
        }
        if !pairs.is_empty() {
            break;
        }
    }
    pairs
}

/// Whether a name, as it is written, is that of a coordinate or has one among its words: `utm_x`, `antennaHeight`.
pub(super) fn suggests_coordinate(name: &str) -> bool {
    let mut spaced = String::new();
    for c in name.chars().take(100) {
        spaced.extend((c.is_uppercase() && spaced.ends_with(char::is_lowercase)).then_some(' '));
        spaced.push(c);
    }
    let is_coordinate = |word: &str| {
        let role = Role::of(&fold(word)).map(|found| found.0);
        role.is_some_and(|role| role.is_coordinate() || role == Role::Position) || word.eq_ignore_ascii_case("depth")
    };
    is_coordinate(name) || spaced.split(|c: char| !c.is_alphabetic()).any(is_coordinate)
}
