//! The units that the name of a column or attribute may state.

use std::rc::Rc;

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    Length,
    Angle,
}

/// The spellings of each unit, and its size in metres or degrees.
const KNOWN: [(&[&str], Quantity, f64); 14] = [
    (&["deg", "degree", "degrees", "dd"], Quantity::Angle, 1.0),
    (&["rad", "radian", "radians"], Quantity::Angle, 180.0 / std::f64::consts::PI),
    (&["gon"], Quantity::Angle, 0.9),
    (&["arcmin"], Quantity::Angle, 1.0 / 60.0),
    (&["arcsec"], Quantity::Angle, 1.0 / 3600.0),
    (&["km", "kilometre", "kilometres", "kilometer", "kilometers"], Quantity::Length, 1000.0),
    (&["m", "metre", "metres", "meter", "meters", "masl"], Quantity::Length, 1.0),
    (&["cm", "centimetres", "centimeters"], Quantity::Length, 0.01),
    (&["mm", "millimetres", "millimeters"], Quantity::Length, 0.001),
    (&["mi", "mile", "miles"], Quantity::Length, 1609.344),
    (&["nmi"], Quantity::Length, 1852.0),
    (&["yd", "yard", "yards"], Quantity::Length, 0.9144),
    (&["ft", "foot", "feet"], Quantity::Length, 0.3048),
    (&["in", "inch", "inches"], Quantity::Length, 0.0254),
];

/// Words that stand beside a unit and change nothing, as in `decimal degrees north` or `x (longitude)`.
const REMARKS: &str = "decimal n north northing e east easting up wgs84 x y z lat latitude lon long longitude \
                       above mean sea level asl amsl msl ellipsoid";

/// A unit that a file states.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    /// By its place in [`KNOWN`].
    Known(usize),
    Unknown(Rc<str>),
}

impl Unit {
    pub(crate) const DEGREE: Self = Self::Known(0);
    pub(crate) const METRE: Self = Self::Known(6);

    /// The unit that a text such as `km`, `(in metres)` or `°N` names, unless it names nothing.
    pub(crate) fn new(text: &str) -> Option<Self> {
        let lower = text.to_lowercase().replace(['°', 'º'], " deg ").replace("a.s.l", "");
        let words = lower.split(|c: char| !c.is_alphanumeric());
        let words: Vec<_> =
            words.filter(|word| !word.is_empty() && !REMARKS.split(' ').any(|remark| remark == *word)).collect();
        let known = match words[..] {
            [] => return None,
            [word] | ["in", word] => KNOWN.iter().position(|(spellings, ..)| spellings.contains(&word)),
            _ => None,
        };
        Some(known.map_or_else(|| Self::Unknown(words.join(" ").into()), Self::Known))
    }

    /// The unit in brackets after a name: `x (km)`.
    pub(crate) fn in_brackets(name: &str) -> Option<Self> {
        Self::new(name.trim_start_matches([' ', '(', '[']).split_once(['(', '['])?.1)
    }

    /// Splits a value such as `120 m` into its number and its unit, if that is a known one.
    pub(crate) fn after_number(text: &str) -> (&str, Option<Self>) {
        let digits = text.trim_end_matches(|c: char| c.is_alphabetic() || c.is_whitespace());
        let unit = Self::new(&text[digits.len()..]).filter(|unit| unit.quantity().is_some());
        (if unit.is_some() { digits } else { text }, unit)
    }

    /// Each way to split a folded name into a stem and a unit, with the unit's place among the known ones.
    pub(crate) fn suffixes(name: &str) -> impl Iterator<Item = (&str, usize)> {
        KNOWN.iter().enumerate().flat_map(move |(index, (spellings, ..))| {
            // `x_in` is more likely the opposite of `x_out`.
            let spellings = spellings.iter().filter(|&&spelling| spelling != "in");
            spellings.filter_map(move |spelling| Some((name.strip_suffix(spelling)?, index)))
        })
    }

    pub(crate) fn name(&self) -> &str {
        match self {
            Self::Known(index) => KNOWN[*index].0[0],
            Self::Unknown(name) => name,
        }
    }

    pub(crate) fn quantity(&self) -> Option<Quantity> {
        if let Self::Known(index) = self { Some(KNOWN[*index].1) } else { None }
    }

    /// A value in this unit, in another. It stays as it is unless both are known.
    pub(crate) fn convert(&self, value: f64, to: &Self) -> f64 {
        match (self, to) {
            (Self::Known(from), Self::Known(to)) if from != to => value * KNOWN[*from].2 / KNOWN[*to].2,
            _ => value,
        }
    }
}
