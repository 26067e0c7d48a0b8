//! From records to vertices: the one path that every graph and point set takes.
//!
//! `columns` gives each column its role, `frame` picks the coordinates, `parts` completes them, `degrees` tells whether
//! they are angles, `reading` makes numbers of them, and `leftovers` names the rest.

use msc_text::number::readings;
use msc_text::{Fault, Records, Report, Unit, counted, fold, label, listed, quoted};

use crate::network::{Network, Place, Vertex, describe};
use crate::options::Options;
use crate::vertices::columns::Columns;
use crate::vertices::crs::System;
use crate::vertices::degrees::graticule;
use crate::vertices::earth;
use crate::vertices::frame::{Coordinates, Frame, named};
use crate::vertices::leftovers::leftovers;
use crate::vertices::reading::Reading;
use crate::vertices::role::Role;
use crate::vertices::{antennas, naming};

/// Whether records have coordinates, or several sets of them that [`place`] will refuse by name.
pub(crate) fn is_in(records: &Records<'_>) -> bool {
    // Edges among the records would be lost.
    let has = |name| records.columns.iter().any(|column| column.folded == name);
    !(has("source") && has("target")) && Columns::new(records).map_or(true, |columns| columns.has_place())
}

/// The vertices, as a point set without a name. `stated` is what the file as a whole says of its x and y.
pub(crate) fn place(
    records: &Records<'_>,
    stated: &System,
    options: &Options,
    report: &mut Report,
) -> Result<Network, Fault> {
    let mut columns = Columns::new(records)?;
    if let Some(index) = options.stations.then(|| naming::column(records)).flatten() {
        columns.prefer(Role::Label, index);
    }
    if let Some([first, second]) = columns.qualified.map(|pair| pair.map(|index| quoted(&records.columns[index].name)))
    {
        report.note(format!("the coordinates are taken from {first} and {second}"));
        if options.stations && fold(&first).contains("geocentriclat") {
            report.warn(format!("{first} is read as a geodetic latitude, which puts a station up to 21 km off"));
        }
    }
    let frame = Frame::of(&columns, options.lonlat || options.stations, stated, report);
    let mut given: Coordinates<'_> = (0..records.len()).map(|v| frame.coordinates(&columns, v)).collect();
    let graticule = graticule(frame, &columns, &mut given, stated, options, report)?;
    let (on_globe, mut used) = (graticule.is_some(), vec![false; records.columns.len()]);
    let name = |role, v| columns.values(role, v).next().map(|(name, _)| name);
    let describe = |v| describe(name(Role::Id, v), name(Role::Label, v), v);
    if on_globe {
        complete(&columns, &mut given, describe, &mut used, report);
    }
    let reading = Reading::new(records, &given, graticule, *stated == System::Minutes, options, report)?;
    let dimension = if on_globe { 3 } else { given.iter().flatten().next().map_or(2, Vec::len) };

    let mut vertices = Vec::with_capacity(given.len());
    for (v, given) in given.iter().enumerate() {
        let place = given.as_ref().map(|given| {
            match given.iter().find(|one| one.role.is_coordinate() && columns.is_in_conflict(one.role, v)) {
                Some(twice) => Err(format!("{} is given twice, with different values", twice.role.name())),
                None if given.len() == 1 && given[0].role == Role::Wkt => {
                    Err(format!("{} is not a point", quoted(&given[0].text)))
                }
                None if on_globe => reading.site(given).map(Place::Globe),
                None if options.stations => {
                    reading.earth_fixed(given).map(Place::Globe).ok_or_else(|| earth::refusal(frame, given))
                }
                None if given.len() != dimension => Err(format!(
                    "it has {} coordinates, but the first vertex has {dimension}; all must be alike",
                    given.len()
                )),
                None => reading.point(given).map(Place::Cartesian),
            }
        });
        let noun = if options.stations { "station" } else { "vertex" };
        let place =
            place.transpose().map_err(|cause| records.fault(v, format_args!("{noun} {}: {cause}", describe(v))))?;
        vertices.push(Vertex { id: name(Role::Id, v).map(label), label: name(Role::Label, v).map(label), place });
    }
    let mut antennas = Vec::new();
    if options.stations && on_globe {
        let sites = vertices.iter_mut().enumerate().filter_map(|(v, vertex)| match &mut vertex.place {
            Some(Place::Globe(site)) => Some((v, site)),
            _ => None,
        });
        earth::check(&columns, &given, sites.collect(), options, &mut used)?;
    } else if options.stations && !vertices.is_empty() {
        report.note("x, y and z are Earth-fixed, and are converted to WGS 84");
    }
    if options.stations {
        antennas = antennas::read(records, reading.numbers, &mut used, report)?;
    }
    let keys = leftovers(&columns, &given, used, options, report);
    Ok(Network { name: String::new(), dimension, vertices, antennas, keys, edges: None })
}

/// Gives the vertices on the globe their heights and the parts of their coordinates, and says what is assumed.
fn complete<'a>(
    columns: &'a Columns<'a>,
    given: &mut Coordinates<'a>,
    describe: impl Fn(usize) -> String,
    used: &mut [bool],
    report: &mut Report,
) {
    let (mut lacking, mut has_heights, mut has_bare) = (Vec::new(), false, None);
    for (v, given) in given.iter_mut().enumerate().filter_map(|(v, given)| Some((v, given.as_mut()?))) {
        given.extend(named(columns, Role::Height, v).filter(|_| given.len() == 2));
        for (one, role) in given.iter_mut().zip([Role::Longitude, Role::Latitude, Role::Height]) {
            if let Some(text) = columns.parts.joined(role, &one.text, v, used) {
                one.text = text.into();
            }
        }
        let Some(height) = given.get(2) else {
            lacking.push(v);
            continue;
        };
        has_heights = true;
        if height.unit().is_none() && Unit::after_number(&height.text).1.is_none() {
            has_bare = Some(height.source.column.name.as_str());
        }
    }
    for axis in 0..2 {
        let mut angles = given.iter().flatten().filter_map(|given| given.get(axis)).peekable();
        let Some(source) = angles.peek().map(|first| first.source) else { continue };
        if source.side.is_some_and(|side| side.is_negative) && angles.all(|one| one.text.trim().starts_with(['-', '−']))
        {
            let (name, [own, other]) = (quoted(&source.column.name), [["west", "east"], ["south", "north"]][axis]);
            report.warn(format!(
                "{name} counts to the {own}, so its numbers, which are all negative, lie to the {other}"
            ));
        }
    }
    if let Some(name) = has_bare {
        let heights: Vec<_> = given
            .iter()
            .flatten()
            .filter_map(|given| readings(&given.get(2)?.text).into_iter().flatten().reduce(f64::min))
            .collect();
        let message = format!("the heights in {} have no unit, and are read as metres", quoted(name));
        // No mountain has 9 km, and few heights in metres have a fraction but no second digit.
        if heights.iter().all(|height| height.abs() < 9.0) && heights.iter().any(|height| height.fract() != 0.0) {
            report.warn(format!("{message}; if they are km, put (km) after the name"));
        } else {
            report.note(message);
        }
    }
    if has_heights && !lacking.is_empty() {
        let (count, names) = (counted(lacking.len(), "vertex"), listed(lacking.into_iter().map(describe)));
        report.warn(format!("put {count} without a height on the ground: {names}"));
    }
}
