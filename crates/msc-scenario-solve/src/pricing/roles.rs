//! Which terminals choose their own sequences, and which only have a price on their time.
//!
//! A sequence knows the turns, but two that share a scan must be made to agree on it, and those prices settle slowly.
//! So a terminal is only *rented* if it has no turns to know, or is far less contested than its partners, as a
//! satellite is beside a ground station.

use crate::problem::{Problem, Terminal, ends};

/// A terminal that turns is rented if it is contested by at most this share of what its partners are.
const MINOR: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    /// It serves one request at most, so it is in nobody's way.
    Free,
    Sequenced,
    Rented,
}

pub(super) fn roles(problem: &Problem<'_>) -> Vec<Role> {
    let contests: Vec<_> = problem.terminals.iter().map(|terminal| contest(problem, terminal)).collect();
    let role = |contest: &Option<f64>| contest.map_or(Role::Free, |_| Role::Sequenced);
    let mut roles: Vec<_> = contests.iter().map(role).collect();
    let mut calmest_first: Vec<_> = contests.iter().enumerate().filter_map(|(it, own)| Some(((*own)?, it))).collect();
    calmest_first.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (own, index) in calmest_first {
        let terminal = &problem.terminals[index];
        let partner = |&end: &usize| problem.ways[ends::owner(end)].terminals[ends::side(ends::opposite(end))];
        let partners = || terminal.ends.iter().map(partner);
        let theirs = partners().filter_map(|it| contests[it]).sum::<f64>() / terminal.ends.len() as f64;
        if partners().all(|it| roles[it] == Role::Sequenced) && (!terminal.drive.turns() || own <= MINOR * theirs) {
            roles[index] = Role::Rented;
        }
    }
    roles
}

/// How many requests want a terminal at a time, on average over the time in which any does. It is `None` if there is
/// only one in all.
fn contest(problem: &Problem<'_>, terminal: &Terminal) -> Option<f64> {
    let request = |end: &usize| problem.ways[ends::owner(*end)].request;
    let windows = |ends: &[usize]| -> Vec<_> {
        let spans = ends.iter().flat_map(|&end| problem.spans_of(ends::owner(end)));
        spans.map(|span| [span.first, span.closes + terminal.drive.settle]).collect()
    };
    let each = || terminal.ends.chunk_by(|a, b| request(a) == request(b));
    each().nth(1)?;
    Some(each().map(|own| covered(windows(own))).sum::<f64>() / covered(windows(&terminal.ends)).max(1.0))
}

fn covered(mut windows: Vec<[f64; 2]>) -> f64 {
    windows.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let add = |(sum, until): (f64, f64), [from, to]: [f64; 2]| (sum + (to - from.max(until)).max(0.0), until.max(to));
    windows.into_iter().fold((0.0, f64::NEG_INFINITY), add).0
}
