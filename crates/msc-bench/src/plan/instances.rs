//! A plan's `[[instances]]` tables: seeded families, or files.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use msc_io::{ImportOptions, Problem, ScenarioOptions};
use msc_model::Instance;
use msc_model::generate::{Celestial, GenerateError, Random};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::Deserialize;
use toml::Spanned;

use super::{Mistake, edge_range, filled, positive, published};
use crate::subject::{Published, Subject};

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
    points: Option<Spanned<u32>>,
    seed: Option<u64>,
    published: Option<Spanned<PathBuf>>,
}

/// The table's subjects. What is `published` for them is added by fingerprint.
pub(super) fn resolve(
    table: &Spanned<Group>,
    base: &Path,
    published: &mut HashMap<String, Vec<Published>>,
) -> Result<Vec<Subject>, Mistake> {
    let group = table.get_ref();
    let subjects = subjects(table, base)?;
    if let Some(place) = &group.published {
        let path = base.join(place.get_ref());
        let mistake = |cause| Mistake::new(place, format!("{}: {cause}", path.display()));
        let rows = published::read(&path).map_err(mistake)?;
        let instances = subjects.iter().filter(|subject| !subject.is_scenario());
        let mut named = instances.filter_map(|it| Some((it, rows.get(&it.name().to_lowercase())?))).peekable();
        named.peek().ok_or_else(|| mistake("no row names one of these instances".to_owned()))?;
        named.for_each(|(it, rows)| published.entry(it.fingerprint.clone()).or_default().extend_from_slice(rows));
    }
    Ok(subjects)
}

fn subjects(table: &Spanned<Group>, base: &Path) -> Result<Vec<Subject>, Mistake> {
    let group = table.get_ref();
    let count = positive(group.count.as_ref(), "count")?.unwrap_or(1);
    let generates = group.count.is_some() || group.density.is_some() || group.points.is_some() || group.seed.is_some();
    let sizes: Vec<u64> = match (&group.files, &group.edges, &group.edge_range) {
        (Some(files), None, None) if !generates => {
            return read(files, group.family.as_ref().map_or("files", |family| family.get_ref()), base);
        }
        (Some(files), ..) => return Err(Mistake::new(files, "`files` goes with `family` and `published` only")),
        (None, Some(edges), None) => {
            filled(edges, "edges")?.iter().flat_map(|&edges| (0..count).map(move |_| edges.into())).collect()
        }
        (None, None, Some(range)) => {
            let [least, most] = edge_range(range)?.map(u64::from);
            (0..count).map(|i| least + (2 * i + 1) * (most - least + 1) / (2 * count)).collect()
        }
        _ => return Err(Mistake::new(table, "give exactly one of `files`, `edges` and `edge-range`")),
    };
    if sizes.iter().sum::<u64>() > MAX_EDGES {
        return Err(Mistake::new(table, format!("these instances have more than {MAX_EDGES} edges in all")));
    }
    if let Some(place) = group.points.as_ref().filter(|_| group.density.is_some()) {
        return Err(Mistake::new(place, "give `points` or `density`, not both"));
    }
    let points = positive(group.points.as_ref(), "points")?.map(|points| points as usize);
    if points.is_some_and(|points| points as u64 * sizes.len() as u64 > MAX_EDGES) {
        return Err(Mistake::new(table, format!("these instances have more than {MAX_EDGES} points in all")));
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
        let points = points.unwrap_or_else(|| points_for(edges, sparsest + (densest - sparsest) * draw(seed)));
        let instance = generate(points, edges as usize, seed).map_err(|error| Mistake::new(table, error))?;
        Ok(Subject::new(family, Problem::Instance(instance)))
    };
    let first = group.seed.unwrap_or(0);
    sizes.into_iter().zip((0..).map(|index| first.wrapping_add(index))).map(subject).collect()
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
            subjects.push(Subject::new(family, read_file(&path).map_err(|cause| Mistake::new(place, cause))?));
        }
    }
    Ok(subjects)
}

/// A scenario is named after its file, as the variants of a trade study tend to keep the name of their original.
fn read_file(path: &Path) -> Result<Problem, String> {
    let file = path.display().to_string();
    let text = fs::read_to_string(path).map_err(|error| format!("{file}: {error}"))?;
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let fault = match Instance::from_json(&text) {
        Ok(instance) if instance.name().is_empty() => return Ok(Problem::Instance(instance.with_name(stem))),
        Ok(instance) => return Ok(Problem::Instance(instance)),
        Err(error) => format!("{file}: {error} (`msc import` converts other formats)"),
    };
    if !text.to_lowercase().contains("\"scenario\"") {
        return Err(fault);
    }
    let read =
        msc_io::read_problem_bytes(&file, text.as_bytes(), &ImportOptions::default(), &ScenarioOptions::default());
    match read.map_err(|error| error.to_string())?.into_problem() {
        Problem::Scenario(scenario) => Ok(Problem::Scenario(scenario.with_name(stem))),
        Problem::Instance(_) => Err(fault),
    }
}
