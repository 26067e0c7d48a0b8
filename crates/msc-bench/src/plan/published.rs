//! A table of values that others report for a plan's instances.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use crate::subject::Published;

/// The rows of a CSV file by the name of their instance, in lower case. An error names the line.
pub(super) fn read(path: &Path) -> Result<HashMap<String, Vec<Published>>, String> {
    let bytes = fs::read(path).map_err(|error| error.to_string())?;
    let first_line = bytes.iter().take_while(|&&byte| byte != b'\n');
    let delimiter = first_line.copied().find(|byte| b",;\t".contains(byte)).unwrap_or(b',');
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .flexible(true)
        .trim(csv::Trim::All)
        .from_reader(bytes.as_slice());
    let head = reader.headers().map_err(|error| error.to_string())?.clone();
    let column = |name: &str| head.iter().position(|heading| heading.eq_ignore_ascii_case(name));
    let needed = |name| column(name).ok_or(format!("line 1 has no column `{name}`"));
    let (instance, objective, value) = (needed("instance")?, needed("objective")?, needed("value")?);
    let mut rows = HashMap::<_, Vec<_>>::new();
    for row in reader.records() {
        let row = row.map_err(|error| error.to_string())?;
        if row.iter().all(str::is_empty) {
            continue;
        }
        let placed = |cause: String| format!("line {}: {cause}", row.position().map_or(0, csv::Position::line));
        if row.len() != head.len() {
            return Err(placed(format!("it has {} cells, but the first line has {}", row.len(), head.len())));
        }
        let optional = |name| column(name).map(|column| &row[column]).filter(|cell| !cell.is_empty());
        let number = row[value].parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
        let published = Published {
            source: optional("source").unwrap_or("published").to_owned(),
            objective: row[objective].parse::<msc_model::Objective>().map_err(|error| placed(error.to_string()))?,
            value: number.ok_or_else(|| placed(format!("the value {:?} is not a number of degrees", &row[value])))?,
            proved: match optional("proved").unwrap_or("no").to_lowercase().as_str() {
                "yes" | "true" | "1" => true,
                "no" | "false" | "0" => false,
                other => return Err(placed(format!("`proved` is {other:?}, but must be yes or no"))),
            },
        };
        rows.entry(row[instance].to_lowercase()).or_default().push(published);
    }
    Ok(rows)
}
