//! The parts of a scenario, each from its own file, for a caller that builds the scenario itself.

use msc_graphs::shared::{Content, read_content};
use msc_scenario::{Demand, Node};
use msc_text::{Fault, ImportError, Report, Source, Timestamp};

use crate::formats::{Flying, Own};
use crate::imported::Imported;
use crate::options::equip::SATELLITES;
use crate::options::import::ImportOptions;
use crate::options::scenario::ScenarioOptions;
use crate::orbit::objects::Objects;
use crate::scenario::draft::tell_apart;
use crate::scenario::stations;
use crate::tables::directory::Directory;
use crate::tables::rows::Context;
use crate::tables::{requests, windows};

/// The start that an orbit file suggests, and its satellites, in the group `satellites` and without rates.
pub fn read_satellites(
    name: &str,
    bytes: &[u8],
    options: &ImportOptions,
) -> Result<Imported<(Timestamp, Vec<Node>)>, ImportError> {
    let mut report = Report::default();
    let (format, content) = read_content(name, bytes, &options.graph, &Flying(options), &mut report, |_, _, _| Ok(()))?;
    let Content::Other(Own::Orbits(orbits)) = content else {
        return Err(
            Fault::new(format_args!("orbits are needed here, but the format of this file is {format}")).in_file(name)
        );
    };
    let objects = Objects::flying(orbits, options.at, &mut report).map_err(|fault| fault.in_file(name))?;
    let node = |(name, place)| Node::at(place).with_name(name).with_group(SATELLITES);
    let nodes = tell_apart(objects.satellites().into_iter().map(node).collect(), &objects.numbers());
    Ok(Imported { content: (objects.at, nodes), format, report })
}

/// The stations of a list, in the group `ground`, with the masks, antennas, rates, bands and groups that it gives them.
/// What it does not give them comes from `scenario`.
pub fn read_stations(
    name: &str,
    bytes: &[u8],
    options: &ImportOptions,
    scenario: &ScenarioOptions,
) -> Result<Imported<Vec<Node>>, ImportError> {
    let (source, mut report) = (Source::Bytes(name.into(), bytes.into()), Report::default());
    let nodes = stations::read(&source, options, scenario, true, &mut report)?;
    Ok(Imported { content: tell_apart(nodes, &[]), format: "stations", report })
}

/// The links of a table of requests between these nodes. Dates in it need the scenario's `start`.
pub fn read_requests(
    name: &str,
    bytes: &[u8],
    nodes: &[Node],
    start: Option<Timestamp>,
    options: &ImportOptions,
) -> Result<Imported<Vec<Demand>>, ImportError> {
    let source = Source::Bytes(name.into(), bytes.into());
    table("CSV requests", nodes, start, |context, report| requests::read(&source, options, context, report))
}

/// These links within a table of windows, or if there are none, the links that its rows make.
pub fn read_windows(
    name: &str,
    bytes: &[u8],
    nodes: &[Node],
    links: Vec<Demand>,
    start: Option<Timestamp>,
    options: &ImportOptions,
) -> Result<Imported<Vec<Demand>>, ImportError> {
    let source = Source::Bytes(name.into(), bytes.into());
    table("CSV windows", nodes, start, |context, report| windows::read(&source, links, options, context, report))
}

fn table(
    format: &'static str,
    nodes: &[Node],
    start: Option<Timestamp>,
    read: impl FnOnce(Context<'_>, &mut Report) -> Result<Vec<Demand>, ImportError>,
) -> Result<Imported<Vec<Demand>>, ImportError> {
    let (directory, options, mut report) =
        (&Directory::new(nodes, &[]), &ScenarioOptions::default(), Report::default());
    let content = read(Context { directory, start: start.map(Timestamp::utc), options }, &mut report)?;
    Ok(Imported { content, format, report })
}
