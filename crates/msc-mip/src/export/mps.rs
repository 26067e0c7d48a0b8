//! The free MPS format.

use std::fmt::{self, Write};

use crate::program::{Program, Relation};

pub(super) fn write(out: &mut String, title: &str, program: &Program) -> fmt::Result {
    writeln!(out, "* {title}\nNAME msc\nROWS\n N value")?;
    let mut entries = vec![Vec::new(); program.columns.len()];
    for row in &program.rows {
        let relation = match row.relation {
            Relation::AtMost => 'L',
            Relation::Equal => 'E',
            Relation::AtLeast => 'G',
        };
        writeln!(out, " {relation} {}", row.name)?;
        row.terms.iter().for_each(|&(column, factor)| entries[column].push((&row.name, factor)));
    }
    writeln!(out, "COLUMNS")?;
    for (column, entries) in program.columns.iter().zip(entries) {
        if column.cost != 0.0 || entries.is_empty() {
            writeln!(out, " {} value {}", column.name, column.cost)?;
        }
        for (row, factor) in entries {
            writeln!(out, " {} {row} {factor}", column.name)?;
        }
    }
    writeln!(out, "RHS")?;
    for row in program.rows.iter().filter(|row| row.constant != 0.0) {
        writeln!(out, " rhs {} {}", row.name, row.constant)?;
    }
    writeln!(out, "BOUNDS")?;
    for column in &program.columns {
        if column.integer {
            writeln!(out, " BV bound {}", column.name)?;
        } else {
            writeln!(out, " LO bound {0} {1}\n UP bound {0} {2}", column.name, column.lower, column.upper)?;
        }
    }
    writeln!(out, "ENDATA")
}
