//! A plan's `[[instances]]` tables: seeded families, or files.

use std::fs;
use std::path::{Path, PathBuf};

use msc_model::Instance;
use msc_model::generate::{Celestial, GenerateError, Random};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::Deserialize;
use toml::Spanned;

use super::{Mistake, filled, positive};
use crate::record::Subject;

/// The most edges, over all its instances, that one table may generate. They are all held in memory.
const MAX_EDGES: u64 = 50_000_000;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Group {
    family: Option<Spanned<String>>,
    files: Option<Spanned<Vec<Spanned<PathBuf>>>>,
    edges: Option<Spanned<Vec<u32>>>,
    edge_range: Option<Spanned<Vec<u32>>>,
    count: Option<Spanned<u16>>,
    density: Option<Spanned<Vec<f64>>>,
    seed: Option<u32>,
}

pub(super) fn resolve(table: &Spanned<Group>, base: &Path) -> Result<Vec<Subject>, Mistake> {
    let group = table.get_ref();
    let count = positive(group.count.as_ref(), "count")?.unwrap_or(1);
    let sizes: Vec<u64> = match (&group.files, &group.edges, &group.edge_range) {
        (Some(files), None, None) if group.count.is_none() && group.density.is_none() && group.seed.is_none() => {
            return read(files, group.family.as_ref().map_or("files", |family| family.get_ref()), base);
        }
        (Some(files), ..) => return Err(Mistake::new(files, "`files` goes with `family` only")),
        (None, Some(edges), None) => {
            filled(edges, "edges")?.iter().flat_map(|&edges| (0..count).map(move |_| edges.into())).collect()
        }
        (None, None, Some(range)) => match *range.get_ref().as_slice() {
            [least, most] if least <= most => {
                let width = u64::from(most - least) + 1;
                (0..count).map(|i| u64::from(least) + (2 * i + 1) * width / (2 * count)).collect()
            }
            _ => return Err(Mistake::new(range, "`edge-range` must be [least, most]")),
        },
        _ => return Err(Mistake::new(table, "give exactly one of `files`, `edges` and `edge-range`")),
    };
    if sizes.iter().sum::<u64>() > MAX_EDGES {
        return Err(Mistake::new(table, format!("these instances have more than {MAX_EDGES} edges in all")));
    }
    let (sparsest, densest) = match group.density.as_ref().map(|density| (density, density.get_ref().as_slice())) {
        None => (0.4, 0.95),
        Some((_, &[least, most])) if 0.0 < least && least <= most && most <= 1.0 => (least, most),
        Some((density, _)) => {
            return Err(Mistake::new(density, "`density` must be [least, most], above 0 and up to 1"));
        }
    };
    let family = group.family.as_ref().map_or("", |family| family.get_ref());
    let generate: fn(usize, usize, u64) -> Result<Instance, GenerateError> = match family {
        "celestial" => |points, edges, seed| Celestial::new(points).edges(edges).seed(seed).generate(),
        "random" => |points, edges, seed| Random::new(points).edges(edges).seed(seed).generate(),
        "random3d" => |points, edges, seed| Random::new(points).dimension(3).edges(edges).seed(seed).generate(),
        _ => {
            let place = group.family.as_ref().map_or(table.span(), Spanned::span);
            return Err(Mistake(place, "`family` must be \"celestial\", \"random\" or \"random3d\"".to_owned()));
        }
    };
    let subject = |(edges, seed): (u64, u64)| {
        let points = points_for(edges, sparsest + (densest - sparsest) * draw(seed));
        let instance = generate(points, edges as usize, seed).map_err(|error| Mistake::new(table, error))?;
        Ok(Subject::new(family, instance))
    };
    sizes.into_iter().zip(group.seed.unwrap_or(0).into()..).map(subject).collect()
}

/// The number of points on which this many edges come nearest to this share of all pairs.
fn points_for(edges: u64, density: f64) -> usize {
    let with_pairs = |pairs: f64| 0.5 + (0.25 + 2.0 * pairs).sqrt();
    with_pairs(edges as f64 / density).round().max(with_pairs(edges as f64).ceil()) as usize
}

/// A number in `[0, 1)`, from another stream than the instance's own.
fn draw(seed: u64) -> f64 {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    rng.set_stream(1);
    f64::from(rng.next_u32()) / 2_f64.powi(32)
}

fn read(files: &Spanned<Vec<Spanned<PathBuf>>>, family: &str, base: &Path) -> Result<Vec<Subject>, Mistake> {
    let mut subjects = Vec::new();
    for place in filled(files, "files")? {
        let mistake = |path: &Path, cause: String| Mistake::new(place, format!("{}: {cause}", path.display()));
        let named = base.join(place.get_ref());
        let mut paths = vec![named.clone()];
        if named.is_dir() {
            let listed = named.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
            paths = listed.map_err(|error| mistake(&named, error.to_string()))?;
            paths.retain(|path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json")));
            paths.sort();
        }
        if paths.is_empty() {
            return Err(mistake(&named, "the directory has no .json file".to_owned()));
        }
        for path in paths {
            let text = fs::read_to_string(&path).map_err(|error| mistake(&path, error.to_string()))?;
            let instance = Instance::from_json(&text)
                .map_err(|error| mistake(&path, format!("{error} (`msc import` converts other formats)")))?;
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let instance = if instance.name().is_empty() { instance.with_name(stem) } else { instance };
            subjects.push(Subject::new(family, instance));
        }
    }
    Ok(subjects)
}
