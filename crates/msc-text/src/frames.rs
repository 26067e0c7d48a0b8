//! The ways in which JSON lays out a set of records: by row, by column, by name, or inside an envelope.

use crate::error::Fault;
use crate::json::{Object, Value};
use crate::records::{Given, Records};

/// The first layout of these top-level items whose records `holds_data` accepts.
pub fn find<'a>(
    text: &'a str,
    items: &[Value<'a>],
    holds_data: &dyn Fn(&Records<'a>) -> bool,
) -> Result<Option<Records<'a>>, Fault> {
    if !items.first().is_some_and(|first| first.is_object() || first.is_list()) {
        return Ok(None);
    }
    let rows = || Ok(Some(by_row(text, items)?).filter(holds_data));
    let &[only] = items else { return rows() };
    let Ok(object) = only.object("the file") else { return rows() };
    // Lists under these keys belong to a single record, and are not records with such names.
    let has_own_lists = ["x", "y", "tle"].iter().any(|key| object.get(key).ok().flatten().is_some_and(Value::is_list));
    let is_flat = !object.members.iter().any(|member| is_nested_list(member.value));
    let named = || by_name(text, &object).ok().filter(|_| is_flat && !has_own_lists);
    let layouts: [&dyn Fn() -> _; 3] = [&|| by_column(text, &object).ok()?, &|| split(text, &object).ok()?, &named];
    if let Some(records) = layouts.into_iter().find_map(|layout| layout().filter(holds_data)) {
        return Ok(Some(records));
    }
    // An envelope has one list of records. A second list might be edges, which must not be lost.
    let mut lists = object.members.iter().filter(|member| is_nested_list(member.value));
    match (lists.next(), lists.next()) {
        (Some(list), None) => {
            // Bare numbers under another key could be anything, such as the mask of a single station.
            let is_meant = list.value.raw.contains('"')
                || ["coordinates", "coords", "positions", "vertices"].contains(&list.name.as_str());
            if !is_meant {
                return rows();
            }
            Ok(by_row(text, &list.value.list("the records")?).ok().filter(holds_data))
        }
        (None, _) => rows(),
        _ => Ok(None),
    }
}

/// `[{"x": 1, "y": 2}, ..]`, or `[[1, 2], ..]`.
fn by_row<'a>(text: &'a str, items: &[Value<'a>]) -> Result<Records<'a>, Fault> {
    let mut records = Records::new(text);
    for (index, &item) in items.iter().enumerate() {
        add(&mut records, item, index)?;
    }
    Ok(records)
}

/// `{"A": {"x": 1, "y": 2}, ..}`, or `{"A": [1, 2], ..}`.
pub fn by_name<'a>(text: &'a str, object: &Object<'a>) -> Result<Records<'a>, Fault> {
    let mut records = Records::new(text);
    for (index, member) in object.members.iter().enumerate() {
        add(&mut records, member.value, index)?;
        records.give(Given::Id, member.key.text());
    }
    Ok(records)
}

/// Whether a value is a list of lists or of objects.
fn is_nested_list(value: Value<'_>) -> bool {
    value.is_list() && value.raw[1..].trim_start().starts_with(['{', '['])
}

fn add<'a>(records: &mut Records<'a>, item: Value<'a>, index: usize) -> Result<(), Fault> {
    records.begin(item.offset());
    if item.is_list() {
        records.give(Given::Geometry, item.raw);
        return Ok(());
    }
    records.set_members(&item.object(format_args!("item {index}"))?)
}

/// `{"x": [1, ..], "y": [2, ..]}`, or as pandas writes by default, `{"x": {"0": 1, ..}, "y": {"0": 2, ..}}`.
fn by_column<'a>(text: &'a str, object: &Object<'a>) -> Result<Option<Records<'a>>, Fault> {
    let (mut columns, mut index) = (Vec::new(), None);
    for member in &object.members {
        let (keys, values): (Vec<_>, Vec<_>) = if member.value.is_object() {
            member.value.object("a column")?.members.iter().map(|cell| (Some(cell.key.text()), cell.value)).unzip()
        } else {
            member.value.list("a column")?.into_iter().map(|cell| (None, cell)).unzip()
        };
        if *index.get_or_insert_with(|| keys.clone()) != keys || is_nested_list(member.value) {
            return Ok(None);
        }
        columns.push((member.key.text(), values));
    }
    let mut records = Records::new(text);
    for (row, key) in index.into_iter().flatten().enumerate() {
        records.begin(columns[0].1[row].offset());
        records.set("", key.unwrap_or_default());
        columns.iter().try_for_each(|(name, values)| records.set_json(name, values[row]))?;
    }
    // One column alone is more likely a single record's list.
    Ok(Some(records).filter(|_| columns.len() > 1))
}

/// `{"columns": ["x", "y"], "data": [[1, 2], ..]}`, perhaps with an `index`.
fn split<'a>(text: &'a str, object: &Object<'a>) -> Result<Option<Records<'a>>, Fault> {
    let (names, index) = (object.list("columns")?, object.list("index").unwrap_or_default());
    let mut records = Records::new(text);
    for (number, row) in object.list("data")?.into_iter().enumerate() {
        let cells = row.list("a row")?;
        if cells.len() != names.len() {
            return Ok(None);
        }
        records.begin(row.offset());
        records.set("", index.get(number).map(|key| key.text()).unwrap_or_default());
        names.iter().zip(cells).try_for_each(|(name, cell)| records.set_json(&name.text(), cell))?;
    }
    Ok(Some(records))
}
