//! The columns that place no vertex. They are named to the user, and kept in case the edges call their ends by one.

use msc_text::{Given, Report, label, listed, quoted};

use super::columns::Columns;
use super::frame::Coordinates;
use super::role::{Role, suggests_coordinate};
use crate::edges::names::{Key, Standing, is_most};

/// Names the columns that are not used, and returns those by which edges might call their ends.
pub(crate) fn leftovers(columns: &Columns<'_>, given: &Coordinates<'_>, report: &mut Report) -> Vec<Key> {
    let records = columns.records;
    let mut used = vec![false; records.columns.len()];
    let roles = [Role::Id, Role::Label, Role::Crs].into_iter().filter_map(|role| columns.of(role).first());
    given.iter().flatten().flatten().map(|one| one.source).chain(roles).for_each(|source| used[source.index] = true);
    let unused = || records.columns.iter().zip(&used).filter(|(_, used)| !**used).map(|(column, _)| column);
    let is_wkt = |name: &str| columns.of(Role::Wkt).iter().any(|source| source.column.name == name);
    let named = unused().filter(|column| {
        records.separator.is_some()
            || column.values().len() > 0 && (suggests_coordinate(&column.name) || is_wkt(&column.name))
    });
    let names = listed(named.map(|column| quoted(&column.name)));
    if !names.is_empty() && records.separator.is_some() {
        report.note(format!("these columns are not used for positions or labels: {names}"));
    } else if !names.is_empty() {
        report.note(format!("these attributes look like coordinates, but are not used: {names}"));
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
