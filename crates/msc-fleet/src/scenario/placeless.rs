//! The scenario of a table of windows alone. Its nodes have no places, so a turn takes only the settling time.

use std::collections::HashMap;

use chrono::SubsecRound;
use msc_scenario::{Node, Place, Scenario, ScenarioBuilder, Seconds};
use msc_text::{Fault, ImportError, Report, counted, quoted};

use super::job::Job;
use crate::native::fault;
use crate::options::equip::{GROUND, SATELLITES};
use crate::tables::columns::Field;
use crate::tables::directory::{Directory, loosely};
use crate::tables::rows::Context;
use crate::tables::sheet::Sheet;
use crate::tables::{requests, windows};

pub(crate) fn of_windows(sheet: &Sheet, job: Job<'_>, report: &mut Report) -> Result<Scenario, ImportError> {
    let (options, in_file) = (job.options, |fault: Fault| fault.in_file(job.file));
    if options.windows.is_some() {
        return Err(in_file(Fault::new("--windows does not apply to a table of windows; join the two tables")));
    }
    let start = job.import.at.map(|at| at.utc()).or_else(|| Some(sheet.earliest()?.trunc_subsecs(0)));
    let mut nodes = nodes(sheet, job, report).map_err(in_file)?;
    let directory = Directory::new(&nodes, &[]);
    let context = Context { directory: &directory, start, options };
    let rows = windows::rows(sheet, context, report).map_err(in_file)?;
    let asked =
        options.requests.iter().map(|source| requests::read(source, job.import, context, report)).next().transpose()?;
    let (links, bands) = match asked {
        Some(links) => (windows::restrict(links, &rows, sheet, context, report).map_err(in_file)?, Vec::new()),
        None => windows::links(&rows, sheet, context, true).map_err(in_file)?,
    };
    if !bands.is_empty() {
        let mut own = HashMap::<_, Vec<_>>::new();
        for (band, terminals) in &bands {
            terminals.iter().for_each(|terminal| own.entry(terminal).or_default().push(band));
        }
        let equip = |(v, node): (usize, Node)| {
            let mut terminals = (0..).map(|index| own.get(&(v, index)).cloned().unwrap_or_default());
            node.map_terminals(|terminal| terminal.with_bands(terminals.next().unwrap_or_default()))
        };
        nodes = nodes.into_iter().enumerate().map(equip).collect();
    }
    let mut lengths = links.iter().flat_map(|link| link.options()).map(|terms| terms.max_duration());
    if options.duration.is_none() && lengths.all(|length| length == Seconds::ZERO) {
        report.warn(
            "the scans take no time; give --duration for their least length, and --max-duration to let them grow",
        );
    }
    let last = rows.iter().map(|row| row.window[1].get()).fold(1.0, f64::max);
    report.note(format!("a scenario of {} without places: a turn takes only --settle", counted(nodes.len(), "node")));
    let builder = options.builder().horizon(options.horizon.unwrap_or(Seconds::new(last.ceil())));
    let builder = start.into_iter().fold(builder, ScenarioBuilder::start);
    builder.nodes(nodes).demands(links).build().map_err(|error| in_file(fault(&error)))
}

/// The nodes in the order of the rows, each with the terminals that they use. Those that are only ever the second end
/// are the stations.
fn nodes(sheet: &Sheet, job: Job<'_>, report: &mut Report) -> Result<Vec<Node>, Fault> {
    let (mut seen, mut known) = (Vec::<(&str, usize, [bool; 2])>::new(), HashMap::new());
    for row in 0..sheet.len() {
        for (side, (end, terminal)) in
            [(Field::First, Field::FirstTerminal), (Field::Second, Field::SecondTerminal)].into_iter().enumerate()
        {
            let name = sheet.required(end, row)?;
            let v = *known.entry(loosely(name)).or_insert(seen.len());
            seen.resize(seen.len().max(v + 1), (name, 1, [false; 2]));
            seen[v].1 = seen[v].1.max(sheet.terminal(terminal, row)?.unwrap_or(0) + 1);
            seen[v].2[side] = true;
        }
    }
    let mut bare = HashMap::new();
    for &(name, ..) in &seen {
        if let Some(other) = bare.insert(name.trim_matches(['.', ',', ';', '*']), name) {
            report.warn(format!("{} and {} are read as two nodes", quoted(other), quoted(name)));
        }
    }
    let node = |(name, terminals, sides): (&str, usize, [bool; 2])| {
        let node = Node::at(Place::Nowhere).with_name(name).with_terminals(vec![Default::default(); terminals]);
        if sides == [false, true] {
            job.options.station(node.with_group(GROUND))
        } else {
            job.options.node(node.with_group(SATELLITES))
        }
    };
    Ok(seen.into_iter().map(node).collect())
}
