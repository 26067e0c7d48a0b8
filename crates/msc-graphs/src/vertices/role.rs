//! What an attribute or column says about a vertex, going by its name.

use msc_text::{Meaning, Qualifier, Quantity, Term, Vocabulary, fold, words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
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

/// What may stand before and after the name of any coordinate, and change nothing.
const BEFORE: &str = "position pos coordinates coordinate coords coord decimal ecef itrf";
const AFTER: &str = "coordinate coords coord position pos ecef itrf";

const fn coordinate(role: Role, names: &'static str) -> Term<Role> {
    Term::new(role, names).before(BEFORE).after(AFTER).measures(&[Quantity::Angle, Quantity::Length])
}

pub(crate) const ROLES: Vocabulary<Role> = Vocabulary::new(&[
    coordinate(Role::X, "x easting"),
    coordinate(Role::Y, "y northing"),
    coordinate(Role::Z, "z"),
    coordinate(Role::Latitude, "latitude lat")
        .before("position pos coordinates coordinate coords coord decimal geodetic geographic wgs84 north south n")
        .after("coordinate coords coord position pos decimal dec dms degrees deg d north south n s positive"),
    coordinate(Role::Longitude, "longitude lon lng long")
        .before("position pos coordinates coordinate coords coord decimal geodetic geographic wgs84 east west e w")
        .after("coordinate coords coord position pos decimal dec dms degrees deg d east west e w positive"),
    // Sea level and the ellipsoid differ too little to tell apart.
    coordinate(Role::Height, "altitude alt elevation elev ele height hgt h")
        .before(
            "position pos coordinates coordinate coords coord decimal ellipsoidal ellipsoid geodetic geo gps ground \
             site station node satellite sat",
        )
        .after("coordinate coords coord position pos amsl msl asl abovesealevel aboveellipsoid wgs84"),
    Term::new(Role::Position, "pos position coordinates coords location gps xyz ecef itrf itrfxyz ecefxyz"),
    Term::new(Role::Position, "latlon latlng latlong latitudelongitude lonlat lnglat longlat longitudelatitude")
        .before("position coordinates coords location")
        .after("alt altitude height"),
    Term::new(Role::Id, "id nodeid vertexid pointid node vertex point index no nr"),
    Term::new(Role::Label, "label name nodename title city station site place displayname groundstation"),
    Term::new(Role::Crs, "crs srs srid epsg"),
]);

impl Role {
    pub(crate) const COUNT: usize = Self::Crs as usize + 1;

    /// The role of a folded name, its rank, and the unit that it ends in.
    pub(crate) fn of(name: &str) -> Option<(Self, usize, Option<msc_text::Unit>)> {
        ROLES.meaning(name).map(|Meaning { role, rank, unit, .. }| (role, rank, unit))
    }

    /// Whether the value is a single number.
    pub(crate) fn is_coordinate(self) -> bool {
        self as usize <= Self::Height as usize
    }

    /// What messages call a value.
    pub(crate) fn name(self) -> &'static str {
        ["x", "y", "z", "latitude", "longitude", "height"].get(self as usize).unwrap_or(&"a coordinate")
    }
}

/// The pairs of these folded names that are latitude and longitude, or failing those x and y, under one qualifier.
pub(crate) fn qualified_pairs<'a>(names: &[&'a str]) -> Vec<(Qualifier<'a>, [(Role, usize); 2])> {
    const NO_PLACES: [&str; 12] =
        ["v", "d", "f", "a", "vel", "velocity", "dir", "size", "scale", "offset", "label", "delta"];
    let pairs = |roles: [Role; 2]| -> Vec<_> {
        let pairs = ROLES.pairs(names, roles).into_iter().filter(|((before, _), _)| !NO_PLACES.contains(before));
        pairs.map(|(qualifier, [a, b])| (qualifier, [(roles[0], a), (roles[1], b)])).collect()
    };
    Some(pairs([Role::Latitude, Role::Longitude]))
        .filter(|pairs| !pairs.is_empty())
        .unwrap_or_else(|| pairs([Role::X, Role::Y]))
}

/// Whether a name, as it is written, is that of a coordinate or has one among its words: `utm_x`, `antennaHeight`.
pub(crate) fn suggests_coordinate(name: &str) -> bool {
    let is_coordinate = |word: &str| {
        let role = Role::of(&fold(word)).map(|found| found.0);
        role.is_some_and(|role| role.is_coordinate() || role == Role::Position) || word.eq_ignore_ascii_case("depth")
    };
    is_coordinate(name) || words(name).iter().any(|word| is_coordinate(word))
}
