//! What a list of stations says of their antennas: masks, numbers and rates.
//!
//! A column none of whose values can be read means something else, and is left for the warning about unused ones. One
//! bad value among good ones is an error.

use std::ops::RangeInclusive;

use msc_text::number::{Numbers, is_missing, whole};
use msc_text::{Fault, Quantity, Records, Report, Term, Unit, Vocabulary, fold, json, listed, quoted, words};

use super::position;

/// The antennas of a station, as far as its list describes them. Angles are in degrees, and times in seconds.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Antennas {
    /// How many there are.
    pub count: Option<usize>,
    /// The least elevation in every direction.
    pub min_elevation: Option<f64>,
    /// The horizon, as points of azimuth and elevation.
    pub mask: Vec<[f64; 2]>,
    /// How fast each turns.
    pub slew_rate: Option<f64>,
    /// The same in azimuth and in elevation.
    pub axis_rates: Option<[f64; 2]>,
    /// How fast each speeds up and brakes.
    pub acceleration: Option<f64>,
    /// The time added to every turn.
    pub settle: Option<f64>,
    /// The least angle from the Sun.
    pub sun_exclusion: Option<f64>,
    /// The radio bands.
    pub bands: Vec<String>,
    /// The networks that the station belongs to.
    pub groups: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Limit {
    Mask,
    Count,
    SlewRate,
    AzimuthRate,
    ElevationRate,
    AxisRates,
    Acceleration,
    Settle,
    SunExclusion,
    Bands,
    Groups,
}

const OF_ANTENNA: &str = "antenna station site maximum max slew slewing tracking";

const fn rate(limit: Limit, names: &'static str) -> Term<Limit> {
    Term::new(limit, names)
        .before(OF_ANTENNA)
        .after("slew rate speed velocity maximum max limit")
        .measures(&[Quantity::Rate])
}

const LIMITS: Vocabulary<Limit> = Vocabulary::new(&[
    Term::new(
        Limit::Mask,
        "minelevation minimumelevation minelev minel elevationmin elevationminimum elevmin elmin minhorizon \
         minimumhorizon mask horizon cutoff elevationlimit ellimit elevationthreshold",
    )
    .before(
        "elevation elev el azimuth az horizon terrain minimum min antenna station site constraints limits visibility",
    )
    .after("elevation elev el angle mask limit profile")
    .measures(&[Quantity::Angle]),
    Term::new(Limit::Count, "antennas terminals dishes antennae antennacount terminalcount dishcount numantenna")
        .before("number num nr no n count of total")
        .after("count number"),
    rate(Limit::SlewRate, "slewrate slewspeed slewingrate slewingspeed slew"),
    rate(
        Limit::AzimuthRate,
        "azimuthrate azrate azimuthspeed azspeed azimuthslew azslew azimuthvelocity azvelocity rateazimuth rateaz",
    ),
    rate(
        Limit::ElevationRate,
        "elevationrate elrate elevrate elevationspeed elspeed elevationslew elslew elevationvelocity elvelocity \
         rateelevation rateel",
    ),
    rate(Limit::AxisRates, "axisrates"),
    Term::new(Limit::Acceleration, "acceleration accel").before(OF_ANTENNA).measures(&[Quantity::Acceleration]),
    Term::new(Limit::Settle, "settle settling").after("time").measures(&[Quantity::Time]),
    Term::new(Limit::SunExclusion, "sunexclusion sunavoidance").after("angle").measures(&[Quantity::Angle]),
    Term::new(Limit::Bands, "bands band").before("frequency freq rf supported"),
    Term::new(Limit::Groups, "groups group network provider operator"),
]);

/// The antennas of each record. The columns that are read become `used`.
pub(crate) fn read(
    records: &Records<'_>,
    numbers: Numbers,
    used: &mut [bool],
    report: &mut Report,
) -> Result<Vec<Antennas>, Fault> {
    let meanings =
        records.columns.iter().enumerate().filter_map(|(index, column)| Some((index, LIMITS.meaning(&column.folded)?)));
    let mut meanings: Vec<_> = meanings.collect();
    meanings.sort_by_key(|(_, meaning)| meaning.rank);
    let (mut all, mut axes, mut taken) =
        (vec![Antennas::default(); records.len()], vec![[None; 2]; records.len()], Vec::new());
    for (index, meaning) in meanings {
        let (column, limit) = (&records.columns[index], meaning.role);
        let cell = Cell { unit: column.unit.clone().or(meaning.unit), numbers };
        let texts = || (0..records.len()).filter_map(|v| Some((v, column.get(v).filter(|text| !is_missing(text))?)));
        let is_readable =
            texts().any(|(_, text)| cell.set(limit, text, &mut Antennas::default(), &mut [None; 2]).is_ok());
        // Of several masks, the highest holds.
        if !is_readable || taken.iter().any(|&(other, _)| other == limit && limit != Limit::Mask) {
            continue;
        }
        for (v, text) in texts() {
            let fault = |cause| records.fault(v, format_args!("{} {cause}", quoted(&column.name)));
            cell.set(limit, text, &mut all[v], &mut axes[v]).map_err(fault)?;
        }
        used[index] = true;
        taken.push((limit, index));
    }
    for (v, (antennas, axes)) in all.iter_mut().zip(axes).enumerate() {
        match axes {
            [Some(azimuth), Some(elevation)] => antennas.axis_rates = Some([azimuth, elevation]),
            [None, None] => {}
            _ => return Err(records.fault(v, "a station needs the rates of both azimuth and elevation, or of neither")),
        }
    }
    taken.retain(|(limit, _)| ![Limit::Bands, Limit::Groups].contains(limit));
    if !taken.is_empty() {
        let names = listed(taken.iter().map(|&(_, index)| quoted(&records.columns[index].name)));
        report.note(format!("the stations have their own {names}"));
    }
    Ok(all)
}

/// Whether a name, as it is written, may be that of a limit on where or how fast an antenna points.
pub(crate) fn suggests_limit(name: &str) -> bool {
    const LIMITING: &str = "mask horizon cutoff limit limits slew rate rates speed azimuth az el keyhole range \
                            acceleration antennas terminals dishes minutes seconds hemisphere";
    const OTHERWISE: &str = "data bit baud symbol success downlink uplink frequency freq price cost";
    let has = |list: &str| words(name).iter().any(|word| list.split(' ').any(|known| known == word));
    let is_known = LIMITS.role(&fold(name)).is_some_and(|limit| ![Limit::Bands, Limit::Groups].contains(&limit));
    is_known || (has(LIMITING) && !has(OTHERWISE))
}

/// How the cells of one column are read.
struct Cell {
    unit: Option<Unit>,
    numbers: Numbers,
}

impl Cell {
    fn set(
        &self,
        limit: Limit,
        text: &str,
        antennas: &mut Antennas,
        axes: &mut [Option<f64>; 2],
    ) -> Result<(), String> {
        let rate = |text: &str| self.number(text, Quantity::Rate, f64::MIN_POSITIVE..=f64::MAX, "above 0").map(Some);
        match limit {
            Limit::Mask if text.contains(['[', ':']) => antennas.mask = self.mask(text)?,
            Limit::Mask => {
                let least = self.elevation(text)?;
                antennas.min_elevation = Some(antennas.min_elevation.map_or(least, |other| other.max(least)));
            }
            Limit::Count => {
                let count = whole(text.trim()).filter(|&count| count > 0);
                antennas.count = Some(count.ok_or_else(|| format!("is {}, but must be a count from 1", quoted(text)))?);
            }
            Limit::SlewRate => antennas.slew_rate = rate(text)?,
            Limit::AzimuthRate => axes[0] = rate(text)?,
            Limit::ElevationRate => axes[1] = rate(text)?,
            Limit::AxisRates => match &position::split(text)[..] {
                [azimuth, elevation] => *axes = [rate(azimuth)?, rate(elevation)?],
                _ => return Err(format!("is {}, but must be two rates", quoted(text))),
            },
            Limit::Acceleration => {
                antennas.acceleration =
                    Some(self.number(text, Quantity::Acceleration, f64::MIN_POSITIVE..=f64::MAX, "above 0")?);
            }
            Limit::Settle => antennas.settle = Some(self.number(text, Quantity::Time, 0.0..=f64::MAX, "0 or more")?),
            Limit::SunExclusion => {
                antennas.sun_exclusion =
                    Some(self.number(text, Quantity::Angle, 0.0..=180.0, "from 0 to 180 degrees")?);
            }
            Limit::Bands => antennas.bands = items(text, &[',', ';', '|', '/', '+', ' ']),
            Limit::Groups => antennas.groups = items(text, &[',', ';', '|']),
        }
        Ok(())
    }

    fn number(&self, text: &str, quantity: Quantity, range: RangeInclusive<f64>, allowed: &str) -> Result<f64, String> {
        let value = self.numbers.measure(text, self.unit.as_ref(), quantity)?;
        range.contains(&value).then_some(value).ok_or_else(|| format!("is {}, but must be {allowed}", quoted(text)))
    }

    fn elevation(&self, text: &str) -> Result<f64, String> {
        self.number(text, Quantity::Angle, -90.0..=90.0, "from -90 to 90 degrees")
    }

    /// `[[0, 5], [90, 12]]`, `[{"azimuth": 0, "elevation": 5}]`, or `0:5 90:12`.
    fn mask(&self, text: &str) -> Result<Vec<[f64; 2]>, String> {
        let point = |item: &str| match &parts(item)[..] {
            [azimuth, elevation] => {
                Ok([self.number(azimuth, Quantity::Angle, -360.0..=360.0, "an azimuth")?, self.elevation(elevation)?])
            }
            _ => Err(format!("has {}, but a point of a mask is an azimuth and an elevation", quoted(item))),
        };
        items(text, &[' ', ';', '|']).iter().map(|item| point(item.trim_end_matches(','))).collect()
    }
}

/// The items of a JSON list, or of a text with these separators.
fn items(text: &str, separators: &[char]) -> Vec<String> {
    let items = json::items(text.trim()).unwrap_or_else(|| text.split(separators).map(Into::into).collect());
    items.iter().map(|item| item.trim().to_owned()).filter(|item| !item.is_empty()).collect()
}

/// The texts in a point of a mask, the azimuth first.
fn parts(point: &str) -> Vec<String> {
    let named = || {
        let document = json::Document::new(point, 0).ok().filter(|_| point.starts_with('{'))?;
        let object = document.values().ok()?.first()?.object("").ok()?;
        let member =
            |name| object.members.iter().find(|member| member.name.trim_start_matches("min").starts_with(name));
        Some(vec![member("az")?.value.text().into_owned(), member("el")?.value.text().into_owned()])
    };
    named().unwrap_or_else(|| items(point, &[':']))
}
