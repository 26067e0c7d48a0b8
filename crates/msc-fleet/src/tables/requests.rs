//! A table with a request in each row. Rows with the same name are alternatives, of which one is served.

use std::collections::HashMap;

use msc_scenario::{Demand, Seconds};
use msc_text::{Fault, ImportError, Report, Source, listed, quoted};

use super::columns::Field;
use super::header::Kind;
use super::rows::{Context, Namer, warn_of_priority};
use super::sheet::{Sheet, with_file};
use crate::options::import::ImportOptions;

pub(crate) fn read(
    source: &Source,
    import: &ImportOptions,
    context: Context<'_>,
    report: &mut Report,
) -> Result<Vec<Demand>, ImportError> {
    with_file(source, Kind::Requests, import, report, |sheet, report| links(sheet, context, report))
}

fn links(sheet: &Sheet, context: Context<'_>, report: &mut Report) -> Result<Vec<Demand>, Fault> {
    warn_of_priority(sheet, report);
    let duration = if sheet.has(Field::Duration) { Field::Duration } else { Field::Length };
    let of_windows = [Field::FirstTerminal, Field::SecondTerminal, Field::Repeat, Field::Option, Field::Length];
    let unused = listed(
        of_windows.into_iter().filter(|&field| field != duration).filter_map(|field| sheet.heading(field)).map(quoted),
    );
    if !unused.is_empty() {
        report.warn(format!("these columns are for windows, and are not used: {unused}"));
    }
    let (mut links, mut named, mut namer) = (Vec::<Demand>::new(), HashMap::new(), Namer::default());
    let mut alternatives = 0;
    for (row, [after, before]) in sheet.stretches(context.start, report)?.into_iter().enumerate() {
        let ends = context.ends(sheet, row)?;
        let own_name = sheet.text(Field::Name, row);
        let name = own_name.map_or_else(|| namer.name(context.directory, &ends), str::to_owned);
        let terms = context.terms(sheet, row, ends, sheet.length(duration, row)?)?;
        let (every, within) =
            (sheet.length(Field::Every, row)?.or(context.options.every), sheet.length(Field::Within, row)?);
        if after.zip(before).is_some_and(|(after, before)| before < after) {
            return Err(sheet.fault(row, "the request ends before it begins"));
        } else if every.is_some_and(|every| every < Seconds::new(1e-3)) {
            return Err(sheet.fault(row, "a request cannot repeat every 0 seconds; leave the cell empty to ask once"));
        } else if within.is_some() && every.is_none() {
            return Err(sheet.fault(row, "within is the time of each repeat, so it needs every"));
        }
        // A request that was over before the start stays one, so that it is listed as not served.
        let after = after.unwrap_or(before.filter(|&before| before < Seconds::ZERO).unwrap_or_default());
        let link =
            before.into_iter().fold(Demand::new(terms.clone()).with_name(&name).with_after(after), Demand::with_before);
        let link = within.into_iter().fold(every.into_iter().fold(link, Demand::with_every), Demand::with_within);
        let timing = |link: &Demand| (link.after(), link.before(), link.every(), link.within());
        match own_name.map(|name| *named.entry(name).or_insert(links.len())).and_then(|index| links.get_mut(index)) {
            Some(first) if timing(first) == timing(&link) => {
                *first = std::mem::replace(first, link).with_option(terms);
                alternatives += 1;
            }
            Some(_) => {
                let remedy =
                    "rows with one name are alternatives, and share their times; give each request its own name";
                return Err(
                    sheet.fault(row, format_args!("{} has other times in a row above; {remedy}", quoted(&name)))
                );
            }
            None => links.push(link),
        }
    }
    if alternatives > 0 {
        report.note(format!(
            "rows with the name of an earlier one are alternatives to it ({alternatives}): one of them is served"
        ));
    }
    Ok(links)
}
