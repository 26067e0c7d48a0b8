//! A table of requests or windows, as the texts of its fields.

use chrono::{DateTime, Utc};
use msc_scenario::{Scenario, Seconds};
use msc_text::number::{Numbers, is_missing, is_number, whole};
use msc_text::{DateOrder, Fault, ImportError, Records, Report, Source, Table, Unit, decode, offset_of, quoted};

use super::columns::Field;
use super::header::{Column, Kind, columns, find, twice};
use super::times::{self, Moment};
use crate::options::import::ImportOptions;

pub(crate) struct Sheet {
    columns: Vec<Column>,
    /// Of each row.
    lines: Vec<usize>,
    numbers: Numbers,
    order: Option<DateOrder>,
}

/// Hands the table in a file to `read`. Whatever is reported of it begins with the file's name.
pub(crate) fn with_file<T>(
    source: &Source,
    kind: Kind,
    import: &ImportOptions,
    report: &mut Report,
    read: impl FnOnce(&Sheet, &mut Report) -> Result<T, Fault>,
) -> Result<T, ImportError> {
    let ((name, bytes), mut own) = (source.load()?, Report::default());
    let content = decode(&bytes, import.graph.encoding, &mut own).and_then(|text| {
        let example = if kind == Kind::Requests { "name,from,to,duration" } else { "from,to,start,end" };
        let table = find(&text)
            .ok_or_else(|| Fault::new(format_args!("there is no header that names the columns, such as {example}")))?;
        read(&Sheet::new(&table, kind, import, &mut own)?, &mut own)
    });
    report.include(&name, own);
    content.map_err(|fault| fault.in_file(&name))
}

impl Sheet {
    pub(crate) fn new(
        table: &Table<'_>,
        kind: Kind,
        import: &ImportOptions,
        report: &mut Report,
    ) -> Result<Self, Fault> {
        let mut rows = table.rows(report)?;
        let is_unit =
            |cell: &str| !cell.contains(char::is_alphanumeric) || cell.starts_with(['(', '[']) || times::is_unit(cell);
        let units = rows.first().is_some_and(|row| {
            row.cells.iter().all(|cell| is_unit(cell))
                && row.cells.iter().any(|cell| !cell.contains(char::is_alphabetic) || cell.starts_with(['(', '[']))
        });
        let units = units.then(|| rows.remove(0));
        if rows.is_empty() {
            return Err(table.fault(&table.top, "there are no rows below the header"));
        }
        let (mut line, mut counted) = (1, 0);
        let starts = rows.iter().map(|row| offset_of(table.text, row.text));
        let lines = starts.map(|start| {
            line += table.text[std::mem::replace(&mut counted, start)..start].matches('\n').count();
            line
        });
        let lines: Vec<_> = lines.collect();
        let records = Records::of_table(table, rows, units.as_ref());
        let mut sheet =
            Self { columns: columns(&records, kind, report)?, lines, numbers: Numbers::default(), order: None };
        sheet.settle_from_and_to(kind)?;
        let is_text = |field| [Field::Name, Field::First, Field::Second, Field::Band].contains(&field);
        let texts = sheet
            .columns
            .iter()
            .filter(|column| !is_text(column.field))
            .flat_map(|column| column.cells.iter().flatten());
        sheet.numbers = Numbers::of(
            texts.map(|text| Unit::after_number(text).0),
            import.graph.decimal_mark,
            records.has_semicolons(),
            report,
        );
        let order = sheet.moment_texts().filter(|text| !is_number(text)).find_map(DateOrder::shown_by);
        Ok(Self { order, ..sheet })
    }

    /// `from` and `to` are times if other columns hold the ends, and else the ends.
    fn settle_from_and_to(&mut self, kind: Kind) -> Result<(), Fault> {
        let is_date = |field| self.text(field, 0).is_some_and(|text| text.contains(':'));
        let from_is_time = self.has(Field::First) || is_date(Field::From);
        let is_pair = from_is_time && self.has(Field::From) && (kind == Kind::Windows || !self.has(Field::End));
        let to_is_time = self.has(Field::Second) || is_pair;
        for (from, to) in [
            (Field::From, if from_is_time { Field::Start } else { Field::First }),
            (Field::To, if to_is_time { Field::End } else { Field::Second }),
        ] {
            if let Some((first, second)) = self.column(to).zip(self.column(from)) {
                return Err(twice(&first.name, &second.name));
            }
            self.columns.iter_mut().filter(|column| column.field == from).for_each(|column| column.field = to);
        }
        Ok(())
    }

    pub(crate) fn len(&self) -> usize {
        self.lines.len()
    }

    pub(crate) fn has(&self, field: Field) -> bool {
        self.column(field).is_some()
    }

    /// The name of a field's column, as the file writes it.
    pub(crate) fn heading(&self, field: Field) -> Option<&str> {
        self.column(field).map(|column| column.name.as_str())
    }

    pub(crate) fn text(&self, field: Field, row: usize) -> Option<&str> {
        self.column(field)?.cells[row].as_deref()
    }

    pub(crate) fn required(&self, field: Field, row: usize) -> Result<&str, Fault> {
        self.text(field, row).ok_or_else(|| self.missing(field, row))
    }

    /// The fault that a row lacks a field, or the table its column.
    pub(crate) fn missing(&self, field: Field, row: usize) -> Fault {
        let names = match field {
            Field::First => "from or satellite",
            Field::Second => "to or station",
            Field::Start => "start",
            _ => "end",
        };
        match self.heading(field) {
            Some(name) => self.fault(row, format_args!("{} is empty", quoted(name))),
            None => Fault::at("the header", format_args!("there is no column {names}")),
        }
    }

    /// A field's value, unless its cell is empty. What `read` says of a bad text follows the column's name.
    pub(crate) fn read<T>(
        &self,
        field: Field,
        row: usize,
        read: impl FnOnce(&str, Option<&Unit>) -> Result<T, String>,
    ) -> Result<Option<T>, Fault> {
        let Some((column, text)) = self.column(field).zip(self.text(field, row).filter(|text| !is_missing(text)))
        else {
            return Ok(None);
        };
        read(text, column.unit.as_ref())
            .map(Some)
            .map_err(|cause| self.fault(row, format_args!("{} {cause}", quoted(&column.name))))
    }

    pub(crate) fn number(&self, field: Field, row: usize) -> Result<Option<f64>, Fault> {
        self.read(field, row, |text, _| {
            let number = self.numbers.read(text)?;
            (0.0..=1e9)
                .contains(&number)
                .then_some(number)
                .ok_or_else(|| format!("is {}, but must be from 0 to 1e9", quoted(text)))
        })
    }

    pub(crate) fn index(&self, field: Field, row: usize) -> Result<Option<usize>, Fault> {
        self.read(field, row, |text, _| {
            whole(text).ok_or_else(|| format!("is {}, but must be a whole number from 0", quoted(text)))
        })
    }

    pub(crate) fn terminal(&self, field: Field, row: usize) -> Result<Option<usize>, Fault> {
        match self.index(field, row)? {
            Some(Scenario::MAX_TERMINALS..) => {
                Err(self.fault(row, format_args!("a node has at most {} terminals", Scenario::MAX_TERMINALS)))
            }
            index => Ok(index),
        }
    }

    pub(crate) fn length(&self, field: Field, row: usize) -> Result<Option<Seconds>, Fault> {
        self.read(field, row, |text, unit| times::length(text, unit, self.numbers))
    }

    /// The moments in the start and end of each row, in seconds from the scenario's start.
    pub(crate) fn stretches(
        &self,
        start: Option<DateTime<Utc>>,
        report: &mut Report,
    ) -> Result<Vec<[Option<Seconds>; 2]>, Fault> {
        let seconds = |row: usize, moment: Option<Moment>| {
            let no_start =
                || self.fault(row, "a date needs the scenario's start; give --at, or seconds from the start");
            moment.map(|moment| moment.since(start).ok_or_else(no_start)).transpose()
        };
        let moments = self.moments(start, report)?.into_iter().enumerate();
        moments.map(|(row, [from, until])| Ok([seconds(row, from)?, seconds(row, until)?])).collect()
    }

    /// The first date in the table.
    pub(crate) fn earliest(&self) -> Option<DateTime<Utc>> {
        let moments = self.moments(None, &mut Report::default()).ok()?;
        moments.into_iter().flatten().filter_map(|moment| moment?.date()).min()
    }

    pub(crate) fn fault(&self, row: usize, cause: impl std::fmt::Display) -> Fault {
        Fault::at_line(self.lines[row], cause)
    }

    fn moments(&self, start: Option<DateTime<Utc>>, report: &mut Report) -> Result<Vec<[Option<Moment>; 2]>, Fault> {
        let moment =
            |field, row| self.read(field, row, |text, unit| times::moment(text, unit, self.numbers, self.order));
        let moments = (0..self.len()).map(|row| Ok([moment(Field::Start, row)?, moment(Field::End, row)?]));
        let mut moments = moments.collect::<Result<Vec<_>, Fault>>()?;
        times::read_serials(moments.as_flattened_mut(), start, report);
        Ok(moments)
    }

    fn moment_texts(&self) -> impl Iterator<Item = &str> {
        [Field::Start, Field::End]
            .into_iter()
            .flat_map(move |field| (0..self.len()).filter_map(move |row| self.text(field, row)))
    }

    fn column(&self, field: Field) -> Option<&Column> {
        self.columns.iter().find(|column| column.field == field)
    }
}
