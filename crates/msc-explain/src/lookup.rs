//! Which links a user means: by name, by number, or as two nodes with a comma between them.

use msc_model::Instance;
use msc_scenario::{EdgeId, Scenario, VertexId, nearest_name};

use crate::error::ExplainError;

pub(crate) fn links(scenario: &Scenario, asked: &str) -> Result<Vec<EdgeId>, ExplainError> {
    let link_names: Vec<_> = scenario.demands().iter().map(|link| link.name()).collect();
    let node_names: Vec<_> = scenario.nodes().iter().map(|node| node.name()).collect();
    find(asked, &link_names, &node_names, |e, [a, b]| {
        scenario.demand(e).options().iter().any(|terms| {
            let allows = |side: usize, v| scenario.members(&terms.ends()[side]).is_ok_and(|all| all.contains(&v));
            a != b && allows(0, a) && allows(1, b)
        })
    })
}

pub(crate) fn edges(instance: &Instance, asked: &str) -> Result<Vec<EdgeId>, ExplainError> {
    let labels: Vec<_> = instance.vertices().map(|v| instance.label(v)).collect();
    find(asked, &vec![None; instance.edge_count()], &labels, |e, ends| instance.ends(e) == ends)
}

fn find(
    asked: &str,
    links: &[Option<&str>],
    nodes: &[Option<&str>],
    joins: impl Fn(EdgeId, [VertexId; 2]) -> bool,
) -> Result<Vec<EdgeId>, ExplainError> {
    let named = called(asked, links);
    if !named.is_empty() {
        return Ok(named.into_iter().map(EdgeId::new).collect());
    }
    // A name may hold a comma too, so each is tried as the one between the two.
    let halves = || asked.match_indices(',').map(|(at, _)| [&asked[..at], &asked[at + 1..]]);
    let mut pairs = Vec::new();
    for [firsts, seconds] in halves().map(|halves| halves.map(|name| called(name, nodes))) {
        pairs.extend(firsts.iter().flat_map(|&a| seconds.iter().map(move |&b| [a, b].map(VertexId::new))));
    }
    let is_meant = |&e: &EdgeId| pairs.iter().any(|&[a, b]| joins(e, [a, b]) || joins(e, [b, a]));
    let found: Vec<_> = (0..links.len()).map(EdgeId::new).filter(is_meant).collect();
    if !found.is_empty() {
        return Ok(found);
    }
    let nearest = |name, known: &[Option<&str>]| {
        let nearest = nearest_name(name, known.iter().flatten().copied());
        nearest.map(|nearest| format!("; the nearest name is {nearest:?}")).unwrap_or_default()
    };
    let stranger = halves().next().and_then(|halves| halves.into_iter().find(|name| called(name, nodes).is_empty()));
    Err(ExplainError::Unknown(match stranger {
        _ if !pairs.is_empty() => format!("no link joins the nodes {asked:?}"),
        Some(name) if !links.iter().flatten().any(|link| link.contains(',')) => {
            format!("no node is called {:?}{}", name.trim(), nearest(name, nodes))
        }
        _ => format!(
            "no link is called {asked:?}{}; a link also goes by its number, from 0 and below {}, or by its two nodes, \
             as in A,B",
            nearest(asked, links),
            links.len()
        ),
    }))
}

/// The positions of all that have this name, or else the position that it spells.
fn called(name: &str, names: &[Option<&str>]) -> Vec<usize> {
    let all = |name| (0..names.len()).filter(|&index| names[index] == Some(name)).collect::<Vec<_>>();
    let by_number = || name.trim().parse().ok().filter(|&index| index < names.len()).into_iter().collect();
    [name, name.trim()].into_iter().map(all).find(|found| !found.is_empty()).unwrap_or_else(by_number)
}
