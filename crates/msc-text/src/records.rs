//! Named texts, record by record: the one shape that the rows of a table, JSON objects and XML elements all take.
//!
//! A format's reader only cuts its file into records. What the names and values mean is decided afterwards, once per
//! column and in the same way for every format, by a [`Vocabulary`](crate::Vocabulary).

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;

use crate::error::Fault;
use crate::json::{Object, Value};
use crate::name::{fold, offset_of, remark};
use crate::split::Row;
use crate::table::Table;
use crate::unit::Unit;

/// The records of one file.
pub struct Records<'a> {
    /// The text of the file.
    pub text: &'a str,
    /// In the order in which their names first occur.
    pub columns: Vec<Column<'a>>,
    /// What separates the cells, if the records are the rows of a table.
    pub separator: Option<char>,
    /// Where each record begins in the text.
    offsets: Vec<usize>,
    /// The columns of each name. There are several if one record repeats the name.
    named: HashMap<String, Vec<usize>>,
}

/// The values under one name.
pub struct Column<'a> {
    /// As the file writes it.
    pub name: String,
    /// The [folded](fold) name.
    pub folded: String,
    /// What stands in brackets after the name, or in a row of units below it.
    pub remark: String,
    /// The unit that the remark names.
    pub unit: Option<Unit>,
    /// What the format itself says that the values are, whatever their name.
    pub given: Option<Given>,
    /// The values that are not blank, with their records, in order.
    cells: Vec<(usize, Cow<'a, str>)>,
}

/// The parts of a record that a format has its own syntax for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Given {
    /// What the file's edges call it.
    Id,
    /// Its coordinates, which go before any attribute.
    Geometry,
    /// Where an editor has drawn it, which counts only if no attribute places it.
    Drawing,
    /// The text of that drawing.
    Caption,
}

impl<'a> Column<'a> {
    fn new(name: &str, given: Option<Given>) -> Self {
        let (remark, unit) = (remark(name).unwrap_or_default().to_owned(), Unit::in_brackets(name));
        Self { name: name.to_owned(), folded: fold(name), remark, unit, given, cells: Vec::new() }
    }

    /// The value in a record, unless it is blank.
    pub fn get(&self, record: usize) -> Option<&str> {
        let cell = self.cells.get(record).filter(|cell| cell.0 == record);
        let search = || Some(&self.cells[self.cells.binary_search_by_key(&record, |cell| cell.0).ok()?]);
        cell.or_else(search).map(|cell| cell.1.as_ref())
    }

    /// The values that are not blank.
    pub fn values(&self) -> impl ExactSizeIterator<Item = &str> {
        self.cells.iter().map(|cell| cell.1.as_ref())
    }

    fn push(&mut self, record: usize, value: Cow<'a, str>) {
        if !value.trim().is_empty() {
            self.cells.push((record, value));
        }
    }
}

impl<'a> Records<'a> {
    /// No records yet, of a file with this text.
    pub fn new(text: &'a str) -> Self {
        Self { text, columns: Vec::new(), separator: None, offsets: Vec::new(), named: HashMap::new() }
    }

    /// The rows of a table, under its header or under no names, with its row of units.
    pub fn of_table(table: &Table<'a>, rows: Vec<Row<'a>>, units: Option<&Row<'a>>) -> Self {
        let mut records = Self { separator: Some(table.separator), ..Self::new(table.text) };
        for index in 0..rows.iter().chain([&table.top]).map(Row::width).max().unwrap_or(0) {
            let column = Column::new(if table.names.is_empty() { "" } else { table.top.cell(index) }, None);
            let below = units.map(|row| row.cell(index)).filter(|cell| column.unit.is_none() && !cell.is_empty());
            records.columns.push(match below {
                Some(cell) => Column { remark: cell.to_owned(), unit: Unit::new(cell), ..column },
                None => column,
            });
        }
        for (record, row) in rows.into_iter().enumerate() {
            records.begin(offset_of(table.text, row.text));
            records.columns.iter_mut().zip(row.cells).for_each(|(column, cell)| column.push(record, cell));
        }
        records
    }

    /// The number of records.
    pub fn len(&self) -> usize {
        self.offsets.len()
    }

    /// Whether there is no record.
    pub fn is_empty(&self) -> bool {
        self.offsets.is_empty()
    }

    /// Starts a record at this byte of the text.
    pub fn begin(&mut self, offset: usize) {
        self.offsets.push(offset);
    }

    /// Adds a value to the newest record.
    pub fn set(&mut self, name: &str, value: impl Into<Cow<'a, str>>) {
        let record = self.len() - 1;
        let is_taken = |&index: &usize| self.columns[index].cells.last().is_some_and(|cell| cell.0 == record);
        let free = self.named.get(name).and_then(|same| same.get(same.partition_point(is_taken)).copied());
        let index = free.unwrap_or_else(|| {
            self.named.entry(name.to_owned()).or_default().push(self.columns.len());
            self.columns.push(Column::new(name, None));
            self.columns.len() - 1
        });
        self.columns[index].push(record, value.into());
    }

    /// Adds a value whose meaning the format gives to the newest record.
    pub fn give(&mut self, given: Given, value: impl Into<Cow<'a, str>>) {
        let index = self.columns.iter().position(|column| column.given == Some(given)).unwrap_or_else(|| {
            self.columns.push(Column::new(&format!("{given:?}").to_lowercase(), Some(given)));
            self.columns.len() - 1
        });
        self.columns[index].push(self.offsets.len() - 1, value.into());
    }

    /// Adds the members of an object to the newest record. Those of an inner object are named like `pos.x`, unless
    /// it only wraps the record's own, as `attributes` does.
    pub fn set_members(&mut self, object: &Object<'a>) -> Result<(), Fault> {
        const WRAPPERS: [&str; 5] = ["attributes", "attrs", "data", "properties", "metadata"];
        if let Some(point) = as_wkt(object) {
            self.set("point", point);
            return Ok(());
        }
        for member in &object.members {
            let key = member.key.text();
            if !(member.value.is_object() && WRAPPERS.contains(&member.name.as_str())) {
                self.set_json(&key, member.value)?;
                continue;
            }
            for inner in member.value.object(&key)?.members {
                let name = inner.key.text();
                self.set_json(
                    &if object.has(&inner.name) { format!("{key}.{name}").into() } else { name },
                    inner.value,
                )?;
            }
        }
        Ok(())
    }

    /// Adds a JSON value to the newest record: a list as it is written, and an object member by member.
    pub fn set_json(&mut self, name: &str, value: Value<'a>) -> Result<(), Fault> {
        if !value.is_object() || name.len() > 200 {
            self.set(name, value.text());
            return Ok(());
        }
        let object = value.object(name)?;
        if let Some(point) = as_wkt(&object) {
            self.set(name, point);
            return Ok(());
        }
        // The unit of `pos (km)` goes to the end, where each part's name may have its own.
        let (stem, unit) = name.split_at(name.find(['(', '[']).unwrap_or(name.len()));
        object.members.into_iter().try_for_each(|member| {
            let key = member.key.text();
            let unit = if key.contains(['(', '[']) { "" } else { unit };
            self.set_json(&format!("{}.{key}{unit}", stem.trim_end()), member.value)
        })
    }

    /// Names a column of a table that has no name for it.
    pub fn name_column(&mut self, index: usize, name: &str) {
        (self.columns[index].name, self.columns[index].folded) = (name.to_owned(), fold(name));
    }

    /// Whether semicolons separate the cells, which suggests decimal commas.
    pub fn has_semicolons(&self) -> bool {
        self.separator == Some(';') && self.columns.len() > 1
    }

    /// A fault in a record.
    pub fn fault(&self, record: usize, cause: impl fmt::Display) -> Fault {
        Fault::at_offset(self.text, self.offsets.get(record).copied().unwrap_or(0), cause)
    }
}

/// A bare GeoJSON point, as databases store one in a field, as the same point in well-known text.
fn as_wkt(object: &Object<'_>) -> Option<String> {
    let is_point = object.members.len() == 2 && object.text("type")? == "Point";
    let numbers: Vec<_> = object.list("coordinates").ok().filter(|_| is_point)?.into_iter().map(Value::text).collect();
    Some(format!("SRID=4326;POINT({})", numbers.join(" ")))
}
