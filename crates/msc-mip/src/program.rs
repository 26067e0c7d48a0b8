//! A mixed integer program as plain data, which goes either to HiGHS or into a file.

use std::fmt;

/// Minimise the columns' cost, subject to their bounds and to the rows.
#[derive(Default)]
pub(crate) struct Program {
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Vec<Row>,
}

/// A variable.
pub(crate) struct Column {
    pub(crate) name: Name,
    pub(crate) lower: f64,
    pub(crate) upper: f64,
    pub(crate) integer: bool,
    pub(crate) cost: f64,
    /// Its value in the warm start.
    pub(crate) start: f64,
}

/// A constraint: the sum of its terms, each a column and a factor, against a constant.
pub(crate) struct Row {
    pub(crate) name: Name,
    pub(crate) terms: Vec<(usize, f64)>,
    pub(crate) relation: Relation,
    pub(crate) constant: f64,
}

#[derive(Clone, Copy)]
pub(crate) enum Relation {
    AtMost,
    Equal,
    AtLeast,
}

/// A stem and its indices, written as `x_3_7`.
#[derive(Clone, Copy)]
pub(crate) enum Name {
    Plain(&'static str),
    One(&'static str, usize),
    Two(&'static str, usize, usize),
}

impl Program {
    /// Adds a real variable without cost, and returns its column.
    pub(crate) fn real(&mut self, name: Name, [lower, upper]: [f64; 2], start: f64) -> usize {
        self.columns.push(Column { name, lower, upper, integer: false, cost: 0.0, start });
        self.columns.len() - 1
    }

    /// Adds a binary variable without cost, and returns its column.
    pub(crate) fn binary(&mut self, name: Name, start: bool) -> usize {
        let column = self.real(name, [0.0, 1.0], f64::from(start));
        self.columns[column].integer = true;
        column
    }

    /// Adds a row. No column may appear in two of the terms.
    pub(crate) fn row(
        &mut self,
        name: Name,
        terms: impl IntoIterator<Item = (usize, f64)>,
        relation: Relation,
        constant: f64,
    ) {
        let terms = terms.into_iter().filter(|&(_, factor)| factor != 0.0).collect();
        self.rows.push(Row { name, terms, relation, constant });
    }

    /// What these terms add up to in the warm start.
    pub(crate) fn at_start(&self, terms: &[(usize, f64)]) -> f64 {
        terms.iter().map(|&(column, factor)| factor * self.columns[column].start).sum()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain(stem) => f.write_str(stem),
            Self::One(stem, i) => write!(f, "{stem}_{i}"),
            Self::Two(stem, i, j) => write!(f, "{stem}_{i}_{j}"),
        }
    }
}
