//! The columns that place no vertex. They are named to the user, and kept in case the edges call their ends by one.

use msc_text::number::is_missing;
use msc_text::{Column, Given, Report, label, listed, quoted};

use super::angle::Side;
use super::antennas::suggests_limit;
use super::columns::Columns;
use super::frame::{Coordinates, Frame, pair};
use super::role::{Role, suggests_coordinate};
use crate::edges::names::{Key, Standing, is_most};
use crate::options::Options;

/// Names the columns that are not used, and returns those by which edges might call their ends.
pub(crate) fn leftovers(
    columns: &Columns<'_>,
    given: &Coordinates<'_>,
    mut used: Vec<bool>,
    options: &Options,
    report: &mut Report,
) -> Vec<Key> {
    let records = columns.records;
    let roles = [Role::Id, Role::Label, Role::Crs].into_iter().filter_map(|role| columns.of(role).first());
    given.iter().flatten().flatten().map(|one| one.source).chain(roles).for_each(|source| used[source.index] = true);
    let unused = || records.columns.iter().zip(&used).filter(|(_, used)| !**used).map(|(column, _)| column);
    let repeated = repeated(columns, given);
    let is_suspect = |index: usize| {
        let column = &records.columns[index];
        let follows_angle = [Role::Latitude, Role::Longitude]
            .iter()
            .flat_map(|&role| columns.of(role))
            .any(|source| source.index + 1 == index);
        let is_wkt = columns.of(Role::Wkt).iter().any(|source| source.index == index);
        let is_part =
            columns.parts.has(index) || (follows_angle && column.folded.is_empty()) || has_hemispheres(column);
        let is_limit = options.stations && suggests_limit(&column.name);
        !repeated.contains(&index)
            && column.values().any(|value| !is_missing(value))
            && (suggests_coordinate(&column.name) || is_wkt || is_part || is_limit)
    };
    let (suspect, harmless): (Vec<_>, Vec<_>) =
        (0..used.len()).filter(|&index| !used[index]).partition(|&index| is_suspect(index));
    let names = |indices: Vec<usize>| listed(indices.into_iter().map(|index| quoted(&records.columns[index].name)));
    if !suspect.is_empty() {
        let what = if options.stations { "a position or a limit" } else { "a position" };
        report.warn(format!("these look like a part of {what}, but are not used: {}", names(suspect)));
    }
    if !harmless.is_empty() && records.separator.is_some() {
        report.note(format!("these columns are not used for positions or labels: {}", names(harmless)));
    }

    let key = |role, standing| {
        let column = columns.of(role).first()?.column;
        let values = (0..records.len()).map(|v| columns.values(role, v).next().map(|(name, _)| label(name)));
        let is_declared = column.given == Some(Given::Id)
            || ["id", "nodeid", "vertexid", "pointid"].contains(&column.folded.as_str());
        Some(Key {
            name: column.name.clone(),
            standing: if is_declared { Standing::Id } else { standing },
            values: values.collect(),
        })
    };
    let others = unused().filter(|column| is_most(column.values().len(), records.len())).map(|column| Key {
        name: column.name.clone(),
        standing: Standing::Other,
        values: (0..records.len()).map(|v| column.get(v).map(label)).collect(),
    });
    key(Role::Id, Standing::LikelyId).into_iter().chain(key(Role::Label, Standing::Label)).chain(others).collect()
}

/// The columns that only give the same position again.
fn repeated(columns: &Columns<'_>, given: &Coordinates<'_>) -> Vec<usize> {
    let mut repeated = Vec::new();
    for frame in [Frame::Globe, Frame::Axes, Frame::Whole(Role::Wkt), Frame::Whole(Role::Position)] {
        let both =
            || given.iter().enumerate().filter_map(|(v, own)| Some((own.as_ref()?, frame.coordinates(columns, v)?)));
        let Some((own, other)) = both().next() else { continue };
        let is_same = |([x, y], [u, v]): ([f64; 2], [f64; 2])| (x - u).abs().max((y - v).abs()) < 1e-3;
        if own[0].source.index != other[0].source.index
            && both().all(|(own, other)| pair(own).zip(pair(&other)).is_some_and(is_same))
        {
            repeated.extend(other.iter().take(2).map(|one| one.source.index));
        }
    }
    repeated
}

/// Whether all values are directions on one axis. `S` alone is more likely a radio band.
fn has_hemispheres(column: &Column<'_>) -> bool {
    let axis = |value| Side::new(value).map(|side| side.axis);
    let first = column.values().next().and_then(axis);
    first.is_some() && column.values().all(|value| axis(value) == first) && column.values().any(|value| value != "S")
}
