//! From the texts of coordinates to numbers, under one decimal mark and in one unit for the whole file.

use msc_model::Point;
use msc_text::number::Numbers;
use msc_text::{Fault, Quantity, Records, Report, Unit, counted, quoted};

use super::angle::{self, Angle};
use super::crs::Graticule;
use super::frame::{Coordinate, Coordinates};
use super::globe::{EARTH_RADIUS, Site};
use super::units;
use crate::options::Options;

/// How the texts of one file's coordinates become numbers.
pub(crate) struct Reading {
    pub(crate) numbers: Numbers,
    /// What all coordinates but heights are converted to.
    unit: Option<Unit>,
    minutes: bool,
    graticule: Graticule,
}

impl Reading {
    pub(crate) fn new(
        records: &Records<'_>,
        given: &Coordinates<'_>,
        graticule: Option<Graticule>,
        minutes: bool,
        options: &Options,
        report: &mut Report,
    ) -> Result<Self, Fault> {
        let (on_globe, graticule) = (graticule.is_some(), graticule.unwrap_or(Graticule::GREENWICH));
        let all = || given.iter().flatten().flat_map(|given| given.iter().enumerate());
        let texts = all().map(|(axis, one)| match axis {
            _ if !on_globe => &*one.text,
            0 | 1 => Angle::new(&one.text).map_or(&*one.text, |angle| angle.parts[0]),
            _ => Unit::after_number(&one.text).0,
        });
        let numbers = Numbers::of(texts, options.decimal_mark, records.has_semicolons(), report);
        let alike = all().filter(|&(axis, _)| !on_globe || axis < 2).map(|(_, one)| (one.role, one.unit()));
        Ok(Self { numbers, unit: units::common(alike, on_globe, report)?, minutes, graticule })
    }

    fn number(&self, one: &Coordinate<'_>, text: &str) -> Result<f64, String> {
        let value = self.numbers.read(text)?;
        Ok(one.unit().zip(self.unit.as_ref()).map_or(value, |(own, to)| own.convert(value, to)))
    }

    pub(crate) fn point(&self, given: &[Coordinate<'_>]) -> Result<Point, String> {
        let value =
            |one: &Coordinate<'_>| self.number(one, &one.text).map_err(|cause| format!("{} {cause}", one.role.name()));
        Point::from_slice(&given.iter().map(value).collect::<Result<Vec<_>, _>>()?)
            .ok_or_else(|| format!("it has {} coordinates; a point has 1, 2 or 3", given.len()))
    }

    /// The place of an Earth-fixed x, y and z.
    pub(crate) fn earth_fixed(&self, given: &[Coordinate<'_>]) -> Option<Site> {
        let scale = self.unit.as_ref().and_then(|unit| unit.in_base(1.0, Quantity::Length)).unwrap_or(1.0);
        let [x, y, z] = self.point(given).ok().filter(|_| given.len() == 3)?.coordinates().map(|length| length * scale);
        Site::of_earth_fixed(Point::new(x, y, z))
    }

    pub(crate) fn site(&self, given: &[Coordinate<'_>]) -> Result<Site, String> {
        if !(2..=3).contains(&given.len()) {
            let count = counted(given.len(), "coordinate");
            return Err(format!("it has {count}, but needs longitude, latitude and perhaps height"));
        }
        // Beside `4012.6N`, `345.3W` may have lost its leading zeros.
        if let [false, true] = [0, 1]
            .map(|axis| &*given[axis].text)
            .map(|text| Angle::new(text).is_some_and(|angle| angle.is_packed(text)))
        {
            return Err(format!(
                "longitude is {}, but beside this latitude needs three digits of degrees, and minutes",
                quoted(&given[0].text)
            ));
        }
        let angle = |axis: usize| {
            let (one, (name, limit)) = (&given[axis], [("longitude", 360.0), ("latitude", 90.0)][axis]);
            let value = angle::value(axis, &one.text, one.source.side, |digits| {
                let value = self.number(one, digits)?;
                Ok(if self.minutes { value.trunc() + value.fract() * 5.0 / 3.0 } else { value * self.graticule.unit })
            });
            match value.map_err(|cause| format!("{name} {cause}"))? {
                value if value.abs() > limit => {
                    Err(format!("{name} is {}, but must be from -{limit} to {limit} degrees", quoted(&one.text)))
                }
                value if axis == 0 && self.graticule.meridian != 0.0 => Ok((value + self.graticule.meridian) % 360.0),
                value => Ok(value),
            }
        };
        let height =
            given.get(2).map_or(Ok(0.0), |height| self.metres(height).map_err(|cause| format!("height {cause}")));
        Ok(Site { latitude: angle(1)?, longitude: angle(0)?, height: height? })
    }

    fn metres(&self, height: &Coordinate<'_>) -> Result<f64, String> {
        let (digits, own) = Unit::after_number(&height.text);
        let unit = own.or_else(|| height.unit().cloned()).unwrap_or(Unit::METRE);
        if unit.quantity() != Some(Quantity::Length) {
            return Err(format!("is in {}, but must be in a unit of length, such as m or km", quoted(unit.name())));
        }
        let metres = unit.convert(self.numbers.read(digits)?, &Unit::METRE);
        let is_outside = metres.is_finite() && metres > -1000.0 * EARTH_RADIUS;
        is_outside.then_some(metres).ok_or_else(|| format!("is {}, which is out of range", quoted(&height.text)))
    }
}
