//! Which instances a comparison runs on.

use std::fs;

use anyhow::{Context, Result, ensure};
use glob::Pattern;
use msc_model::generate::{Celestial, Random};
use msc_model::{Instance, Objective};

use crate::{Args, Peer, in_repository};

/// The instances that the flags ask for, smallest first.
pub fn select(args: &Args, peer: Peer, objective: Objective) -> Result<Vec<Instance>> {
    let sizes = if args.edges.is_empty() { default_sizes(peer, objective) } else { &args.edges };
    let mut instances = match args.fresh {
        Some(count) => fresh(sizes, count, args.seed)?,
        None if args.patterns.is_empty() => {
            ladder(&sizes.iter().map(|size| Pattern::new(&format!("*-{size:04}?"))).collect::<Result<Vec<_>, _>>()?)?
        }
        None => ladder(&args.patterns)?,
    };
    ensure!(!instances.is_empty(), "the flags select no instance; the ladder has names such as random-0125a");
    instances.sort_by_key(|instance| (instance.edge_count(), instance.name().to_owned()));
    Ok(instances)
}

/// The numbers of edges at which the peer needs from about half a second to about the default time limit.
fn default_sizes(peer: Peer, objective: Objective) -> &'static [u16] {
    match (peer, objective) {
        (Peer::Aries, Objective::Makespan) => &[80, 125],
        (Peer::Aries, Objective::TotalEnergy) => &[30, 45],
        (Peer::Aries, _) => &[160, 240],
        (Peer::Cpsat, Objective::Makespan) => &[80, 125],
        (Peer::Cpsat, Objective::TotalEnergy) => &[25, 30],
        (Peer::Cpsat, _) => &[80, 125],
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
    Ok(instances)
}

/// Instances that are dense and sparse by turns, as in the ladder.
fn fresh(sizes: &[u16], count: u32, seed: u16) -> Result<Vec<Instance>> {
    let mut instances = Vec::new();
    for edges in sizes.iter().map(|&edges| usize::from(edges)) {
        for index in 0..count {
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
