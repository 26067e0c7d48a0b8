//! From the texts of coordinates to numbers, under one decimal mark and in one unit for the whole file.

use msc_model::Point;
use msc_text::number::Numbers;
use msc_text::{Fault, Quantity, Records, Report, Unit, counted, quoted};

use super::frame::{Coordinate, Coordinates};
use super::globe::{Site, angle, hemisphere};
use super::units;
use crate::options::Options;
use crate::vertices::globe::EARTH_RADIUS;

/// How the texts of one file's coordinates become numbers.
pub(crate) struct Reading {
    numbers: Numbers,
    /// What all coordinates but heights are converted to.
    unit: Option<Unit>,
    minutes: bool,
}

impl Reading {
    pub(crate) fn new(
        records: &Records<'_>,
        given: &Coordinates<'_>,
        on_globe: bool,
        minutes: bool,
        options: &Options,
        report: &mut Report,
    ) -> Result<Self, Fault> {
        let all = || given.iter().flatten().flat_map(|given| given.iter().enumerate());
        let texts = all().map(|(axis, one)| match axis {
            _ if !on_globe => &*one.text,
            0 | 1 => hemisphere(&one.text).0,
            _ => Unit::after_number(&one.text).0,
        });
        let numbers = Numbers::of(texts, options.decimal_mark, records.has_semicolons(), report);
        let alike = all().filter(|&(axis, _)| !on_globe || axis < 2).map(|(_, one)| (one.role, one.unit()));
        Ok(Self { numbers, unit: units::common(alike, on_globe, report)?, minutes })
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

    pub(crate) fn site(&self, given: &[Coordinate<'_>]) -> Result<Site, String> {
        if !(2..=3).contains(&given.len()) {
            let count = counted(given.len(), "coordinate");
            return Err(format!("it has {count}, but needs longitude, latitude and perhaps height"));
        }
        let angle = |axis: usize| {
            angle(axis, &given[axis].text, |digits| {
                let value = self.number(&given[axis], digits)?;
                Ok(if self.minutes { value.trunc() + value.fract() * 5.0 / 3.0 } else { value })
            })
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
