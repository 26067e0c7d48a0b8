//! Which column names the stations of a list.

use std::collections::HashSet;

use msc_text::number::is_number;
use msc_text::{Column, Given, Records, Term, Vocabulary};

use super::angle::Angle;
use super::position;

/// How sure it is that a column holds the names, the surest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Naming {
    /// It does, even if two stations share a name.
    Sure,
    /// It does if its values differ.
    Likely,
    Code,
    Possible,
}

const OF_STATION: &str = "ground earth station site gs node display facility observatory gateway";

const NAMES: Vocabulary<Naming> = Vocabulary::new(&[
    Term::new(Naming::Sure, "label name").before(OF_STATION),
    Term::new(
        Naming::Likely,
        "title station site gs facility observatory gateway teleport city place location callsign",
    )
    .before("ground earth tracking"),
    Term::new(Naming::Code, "id code identifier abbreviation acronym designator").before(OF_STATION),
    Term::new(Naming::Possible, "name").before("*").after("en full short long"),
]);

/// The column of the names, unless nothing speaks for one.
pub(crate) fn column(records: &Records<'_>) -> Option<usize> {
    let is_distinct = |column: &Column<'_>| column.values().collect::<HashSet<_>>().len() == records.len();
    let is_text =
        |value: &str| !is_number(value) && !position::split(value).iter().all(|part| Angle::new(part).is_some());
    let rank = |column: &Column<'_>| {
        let meaning = NAMES.meaning(&column.folded).filter(|_| column.given.is_none_or(|given| given == Given::Id))?;
        let fits = match meaning.role {
            Naming::Sure => column.values().len() > 0,
            _ => is_distinct(column) && column.values().any(is_text),
        };
        fits.then_some((meaning.role, meaning.rank))
    };
    records
        .columns
        .iter()
        .enumerate()
        .filter_map(|(index, column)| Some((rank(column)?, index)))
        .min()
        .map(|best| best.1)
}
