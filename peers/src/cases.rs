//! Which instances a comparison runs on.

use std::fs;

use anyhow::{Context, Result, ensure};
use glob::Pattern;
use msc_model::generate::{Celestial, Random};
use msc_model::{Instance, Objective};

use crate::{Args, Peer, in_repository};

/// Without `--match` or `--fresh`, fresh instances are raced until so many count, out of at most that many per kind.
pub const ENOUGH: usize = 16;
const MOST_FRESH: u32 = 100;

/// The instances that the flags ask for, in the order in which to race them.
pub fn select(args: &Args, peer: Peer, objective: Objective) -> Result<Vec<Instance>> {
    let default = [default_size(peer, objective)];
    let sizes = if args.edges.is_empty() { &default } else { &args.edges[..] };
    let instances = if args.patterns.is_empty() {
        fresh(sizes, args.fresh.unwrap_or(MOST_FRESH), args.seed)?
    } else {
        ladder(&args.patterns)?
    };
    ensure!(!instances.is_empty(), "the flags select no instance; the ladder has names such as random-0125a");
    Ok(instances)
}

/// The number of edges at which many instances count, and the peer still proves each within the default limit.
fn default_size(peer: Peer, objective: Objective) -> u16 {
    match (peer, objective) {
        (Peer::Aries, Objective::Makespan) => 100,
        (Peer::Aries, Objective::TotalEnergy) => 45,
        (Peer::Aries, _) => 140,
        (Peer::Cpsat, Objective::Makespan) => 90,
        (Peer::Cpsat, Objective::TotalEnergy) => 30,
        (Peer::Cpsat, _) => 110,
    }
}

fn ladder(patterns: &[Pattern]) -> Result<Vec<Instance>> {
    let folder = in_repository("data/suite/ladder");
    let mut instances = Vec::new();
    for entry in fs::read_dir(&folder).with_context(|| format!("cannot list {}", folder.display()))? {
        let path = entry?.path();
        let name = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".json"));
        if let Some(name) = name.filter(|name| patterns.iter().any(|pattern| pattern.matches(name))) {
            let read = || anyhow::Ok(Instance::from_json(&fs::read_to_string(&path)?)?);
            instances.push(read().with_context(|| format!("cannot read {}", path.display()))?.with_name(name));
        }
    }
    instances.sort_by_key(|instance| (instance.edge_count(), instance.name().to_owned()));
    Ok(instances)
}

/// Instances that are dense and sparse by turns, as in the ladder.
fn fresh(sizes: &[u16], count: u32, seed: u16) -> Result<Vec<Instance>> {
    let mut instances = Vec::new();
    for index in 0..count {
        for edges in sizes.iter().map(|&edges| usize::from(edges)) {
            let density = if index % 2 == 0 { 0.8 } else { 0.5 };
            let points = (0.5 + (0.25 + 2.0 * edges as f64 / density).sqrt()).ceil() as usize;
            let own_seed = u64::from(seed) << 48 | (edges as u64) << 32 | u64::from(index);
            let name = |kind| format!("{kind}-{edges:04}-{seed}-{index}");
            instances.push(Random::new(points).edges(edges).seed(own_seed).generate()?.with_name(name("random")));
            instances.push(Celestial::new(points).edges(edges).seed(own_seed).generate()?.with_name(name("celestial")));
        }
    }
    Ok(instances)
}
