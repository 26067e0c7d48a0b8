//! The CPLEX LP format.

use std::fmt::{self, Write};

use crate::program::{Program, Relation};

/// Some readers take no more than 255 characters in a line.
const TERMS_PER_LINE: usize = 4;

pub(super) fn write(out: &mut String, title: &str, program: &Program) -> fmt::Result {
    write!(out, "\\ {title}\nMinimize\n value:")?;
    let costs = program.columns.iter().map(|column| column.cost).enumerate();
    write_sum(out, program, costs.filter(|&(_, cost)| cost != 0.0))?;
    writeln!(out, "\nSubject To")?;
    for row in &program.rows {
        write!(out, " {}:", row.name)?;
        write_sum(out, program, row.terms.iter().copied())?;
        let relation = match row.relation {
            Relation::AtMost => "<=",
            Relation::Equal => "=",
            Relation::AtLeast => ">=",
        };
        writeln!(out, " {relation} {}", row.constant)?;
    }
    writeln!(out, "Bounds")?;
    for column in program.columns.iter().filter(|column| !column.integer) {
        writeln!(out, " {} <= {} <= {}", column.lower, column.name, column.upper)?;
    }
    writeln!(out, "Binaries")?;
    for column in program.columns.iter().filter(|column| column.integer) {
        writeln!(out, " {}", column.name)?;
    }
    writeln!(out, "End")
}

fn write_sum(out: &mut String, program: &Program, terms: impl Iterator<Item = (usize, f64)>) -> fmt::Result {
    for (i, (column, factor)) in terms.enumerate() {
        let gap = if i > 0 && i % TERMS_PER_LINE == 0 { "\n   " } else { " " };
        let sign = if factor < 0.0 { '-' } else { '+' };
        write!(out, "{gap}{sign} {} {}", factor.abs(), program.columns[column].name)?;
    }
    Ok(())
}
