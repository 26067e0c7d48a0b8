//! The last steps to any scenario: naming its links, and adding the tables of requests and windows.

use std::collections::{HashMap, HashSet};

use chrono::{DateTime, Utc};
use msc_scenario::{Demand, Node};
use msc_text::{ImportError, Report};

use super::job::Job;
use crate::tables::directory::Directory;
use crate::tables::rows::Context;
use crate::tables::{requests, windows};

/// The link between two nodes that the options ask for.
///
/// Unless they keep to format 1, it is named after its nodes, in an order that does not depend on their positions. It
/// is then found again when nodes are removed or reordered.
pub(crate) fn link(directory: &Directory<'_>, [a, b]: [usize; 2], job: Job<'_>, is_plain: bool) -> Demand {
    if is_plain {
        return job.options.new_link(a, b);
    }
    let mut ends = [a, b];
    ends.sort_by_key(|&v| (!directory.nodes[v].place().flies(), directory.label(v)));
    let [a, b] = ends;
    job.options.new_link(directory.end(a), directory.end(b)).with_name(format!(
        "{} - {}",
        directory.label(a),
        directory.label(b)
    ))
}

/// These links, then those of the table of requests, all within the table of windows.
pub(crate) fn with_tables(
    mut links: Vec<Demand>,
    directory: &Directory<'_>,
    start: Option<DateTime<Utc>>,
    job: Job<'_>,
    report: &mut Report,
) -> Result<Vec<Demand>, ImportError> {
    let context = Context { directory, start, options: job.options };
    if let Some(source) = &job.options.requests {
        links.extend(requests::read(source, job.import, context, report)?);
    }
    match &job.options.windows {
        Some(source) => windows::read(source, links, job.import, context, report),
        None => Ok(links),
    }
}

/// Gives nodes that share a name one each, and makes that name their group. `numbers` are their catalogue numbers.
pub(crate) fn tell_apart(nodes: Vec<Node>, numbers: &[Option<String>]) -> Vec<Node> {
    let (mut uses, mut taken) = (HashMap::<_, [usize; 2]>::new(), HashSet::new());
    nodes.iter().filter_map(Node::name).for_each(|name| uses.entry(name.to_owned()).or_default()[0] += 1);
    let rename = |(v, node): (usize, Node)| {
        let Some((name, [(2..), seen])) = node.name().and_then(|name| Some((name.to_owned(), uses.get_mut(name)?)))
        else {
            return node;
        };
        *seen += 1;
        let by_number = numbers.get(v).and_then(Option::as_ref).map(|number| format!("{name} ({number})"));
        let own = by_number.filter(|own| taken.insert(own.clone())).unwrap_or_else(|| format!("{name} ({seen})"));
        node.with_name(own).with_group(name)
    };
    nodes.into_iter().enumerate().map(rename).collect()
}
