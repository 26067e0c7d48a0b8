//! The units that the name of a column or attribute may state.

use std::rc::Rc;

use crate::name::remark;

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// Its base is the metre.
    Length,
    /// Its base is the degree.
    Angle,
    /// Its base is the second.
    Time,
    /// Its base is a degree a second.
    Rate,
    /// Its base is a degree a second squared.
    Acceleration,
}

const RADIAN: f64 = 180.0 / std::f64::consts::PI;

/// The spellings of each unit, and its size in the base of its quantity.
const KNOWN: [(&[&str], Quantity, f64); 25] = [
    (&["deg", "degree", "degrees", "dd", "degs"], Quantity::Angle, 1.0),
    (&["rad", "radian", "radians"], Quantity::Angle, RADIAN),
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
    (&["s", "sec", "secs", "second", "seconds"], Quantity::Time, 1.0),
    (&["min", "mins", "minute", "minutes"], Quantity::Time, 60.0),
    (&["h", "hr", "hrs", "hour", "hours"], Quantity::Time, 3600.0),
    (&["day", "days"], Quantity::Time, 86_400.0),
    (&["ms", "milliseconds"], Quantity::Time, 0.001),
    (
        &[
            "deg/s",
            "degs",
            "degsec",
            "dps",
            "degps",
            "degpers",
            "degpersec",
            "degreess",
            "degreessecond",
            "degreespersecond",
        ],
        Quantity::Rate,
        1.0,
    ),
    (&["deg/min", "degmin", "degpermin", "degreesperminute"], Quantity::Rate, 1.0 / 60.0),
    (&["rad/s", "rads", "radsec", "radpers", "radpersec"], Quantity::Rate, RADIAN),
    (&["rpm"], Quantity::Rate, 6.0),
    (&["deg/s2", "degs2", "degs²", "degsec2", "degss", "dps2", "degpers2"], Quantity::Acceleration, 1.0),
    (&["rad/s2", "rads2", "rads²"], Quantity::Acceleration, RADIAN),
];

/// Words that stand beside a unit and change nothing, as in `decimal degrees north` or `x (longitude)`.
const REMARKS: &str = "decimal n north northing e east easting up wgs84 x y z lat latitude lon long longitude \
                       above mean sea level asl amsl msl ellipsoid";

/// A unit that a file states.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// One whose size is known.
    #[non_exhaustive]
    Known(usize),
    /// Any other, by its words.
    #[non_exhaustive]
    Unknown(Rc<str>),
}

impl Unit {
    /// The base of angles.
    pub const DEGREE: Self = Self::Known(0);
    /// The base of lengths.
    pub const METRE: Self = Self::Known(6);

    /// The unit that a text such as `km`, `(in metres)` or `°N` names, unless it names nothing.
    pub fn new(text: &str) -> Option<Self> {
        let lower = text.to_lowercase().replace(['°', 'º'], " deg ").replace("a.s.l", "");
        let words = lower.split(|c: char| !c.is_alphanumeric());
        let words: Vec<_> =
            words.filter(|word| !word.is_empty() && !REMARKS.split(' ').any(|remark| remark == *word)).collect();
        let known = match words[..] {
            [] => return None,
            [word] | ["in", word] => KNOWN.iter().position(|(spellings, ..)| spellings.contains(&word)),
            // `deg/s` comes in two words.
            _ => KNOWN
                .iter()
                .position(|(spellings, ..)| spellings[0].contains('/') && spellings.contains(&&*words.concat())),
        };
        Some(known.map_or_else(|| Self::Unknown(words.join(" ").into()), Self::Known))
    }

    /// The unit in brackets after a name: `x (km)`.
    pub fn in_brackets(name: &str) -> Option<Self> {
        Self::new(remark(name)?)
    }

    /// Splits a value such as `120 m` into its number and its unit, if that is a known one.
    pub fn after_number(text: &str) -> (&str, Option<Self>) {
        let digits = text.trim_end_matches(|c: char| c.is_alphabetic() || c.is_whitespace() || "°/²".contains(c));
        let unit = Self::new(&text[digits.len()..]).filter(|unit| unit.quantity().is_some());
        (if unit.is_some() { digits } else { text }, unit)
    }

    /// Each way to split a folded name into a stem and a unit of a quantity, with the unit's place among those.
    pub(crate) fn suffixes(name: &str, quantity: Quantity) -> impl Iterator<Item = (&str, usize, Self)> {
        let units = KNOWN.iter().enumerate().filter(move |(_, unit)| unit.1 == quantity).enumerate();
        units.flat_map(move |(place, (index, (spellings, ..)))| {
            // `x_in` is more likely the opposite of `x_out`.
            let spellings = spellings.iter().filter(|&&spelling| spelling != "in");
            spellings.filter_map(move |spelling| Some((name.strip_suffix(spelling)?, place, Self::Known(index))))
        })
    }

    /// A value in this unit, in the base of a quantity. `None` unless the unit is one of that quantity.
    pub fn in_base(&self, value: f64, quantity: Quantity) -> Option<f64> {
        let Self::Known(index) = self else { return None };
        (KNOWN[*index].1 == quantity).then_some(value * KNOWN[*index].2)
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        match self {
            Self::Known(index) => KNOWN[*index].0[0],
            Self::Unknown(name) => name,
        }
    }

    /// What it measures, if it is known.
    pub fn quantity(&self) -> Option<Quantity> {
        if let Self::Known(index) = self { Some(KNOWN[*index].1) } else { None }
    }

    /// A value in this unit, in another. It stays as it is unless both are known.
    pub fn convert(&self, value: f64, to: &Self) -> f64 {
        match (self, to) {
            (Self::Known(from), Self::Known(to)) if from != to => value * KNOWN[*from].2 / KNOWN[*to].2,
            _ => value,
        }
    }
}
