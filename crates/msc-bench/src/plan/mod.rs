//! Plans: what to run, read from TOML. Every mistake is reported with its line, before anything runs.

mod instances;
mod published;
mod solvers;

use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::fs;
use std::ops::Range;
use std::path::Path;
use std::time::Duration;

use msc_model::Objective;
use serde::Deserialize;
use toml::Spanned;

use crate::Error;
use crate::subject::{Published, Subject};
pub(crate) use solvers::Entrant;

const VERSION: u64 = 1;
const MAX_SECONDS: f64 = 1e7;

/// Instances, methods and seeds. The runs are their product.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(crate) subjects: Vec<Subject>,
    /// By fingerprint.
    pub(crate) published: HashMap<String, Vec<Published>>,
    pub(crate) entrants: Vec<Entrant>,
    pub(crate) seeds: Vec<u64>,
    pub(crate) text: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct File {
    #[serde(rename = "version")]
    _version: Option<u64>,
    time_limit: Spanned<f64>,
    threads: Option<Spanned<u16>>,
    memory_limit: Option<Spanned<u32>>,
    objectives: Option<Spanned<Vec<Objective>>>,
    seeds: Option<Spanned<Vec<u64>>>,
    warm_start: Option<Spanned<u32>>,
    instances: Spanned<Vec<Spanned<instances::Group>>>,
    solvers: Spanned<Vec<solvers::Table>>,
}

/// A cause and the bytes of the plan that it concerns.
struct Mistake(Range<usize>, String);

impl Plan {
    /// Reads a plan file. Its files and commands are relative to it.
    pub fn load(path: &Path) -> Result<Self, Error> {
        Self::parse(&fs::read_to_string(path).map_err(Error::at(path))?, path, path.parent().unwrap_or(Path::new("")))
    }

    /// Reads a plan's text. Messages name `path`, and its files and commands are relative to `base`.
    pub fn parse(text: &str, path: &Path, base: &Path) -> Result<Self, Error> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        Self::resolve(text, base).map_err(|Mistake(span, cause)| {
            let line = 1 + text.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
            Error::Plan { path: path.to_owned(), line, cause }
        })
    }

    fn resolve(text: &str, base: &Path) -> Result<Self, Mistake> {
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<Spanned<u64>>,
        }

        let syntax = |error: toml::de::Error| Mistake(error.span().unwrap_or_default(), error.message().to_owned());
        let version = toml::from_str::<Versioned>(text).map_err(syntax)?.version;
        if let Some(version) = version.filter(|version| *version.get_ref() != VERSION) {
            return Err(Mistake::new(&version, format!("this msc reads plans of version {VERSION} only")));
        }
        let file: File = toml::from_str(text).map_err(syntax)?;
        let (mut subjects, mut published) = (Vec::new(), HashMap::new());
        for group in filled(&file.instances, "instances")? {
            subjects.extend(instances::resolve(group, base, &mut published)?);
        }
        let mut seen = HashSet::new();
        subjects.retain(|subject| seen.insert(subject.fingerprint.clone()));
        if let Some(place) = file.warm_start.as_ref().filter(|_| subjects.iter().any(Subject::is_scenario)) {
            return Err(Mistake::new(place, "`warm-start` is for instances, and this plan has a scenario"));
        }
        let mut entrants = Vec::new();
        for table in filled(&file.solvers, "solvers")? {
            table.resolve(&file, base, &subjects, &mut entrants)?;
        }
        let mut seeds = file.seeds.as_ref().map_or(Ok(&[0][..]), |seeds| filled(seeds, "seeds"))?.to_vec();
        seeds.sort_unstable();
        seeds.dedup();
        Ok(Self { subjects, published, entrants, seeds, text: text.to_owned() })
    }

    pub(crate) fn published(&self, subject: &Subject) -> &[Published] {
        self.published.get(&subject.fingerprint).map_or(&[], Vec::as_slice)
    }
}

impl Mistake {
    fn new<T>(place: &Spanned<T>, cause: impl Display) -> Self {
        Self(place.span(), cause.to_string())
    }
}

/// A time limit.
pub(crate) fn duration(seconds: f64) -> Result<Duration, String> {
    if (0.001..=MAX_SECONDS).contains(&seconds) {
        Ok(Duration::from_secs_f64(seconds))
    } else {
        Err(format!("the time limit is {seconds}, but must be from 0.001 to {MAX_SECONDS} seconds"))
    }
}

/// What all ways to write a solver's name have in common.
pub(crate) fn spelling(name: &str) -> String {
    name.to_lowercase().replace('-', "")
}

fn edge_range(range: &Spanned<Vec<u32>>) -> Result<[u32; 2], Mistake> {
    match *range.get_ref().as_slice() {
        [least, most] if least <= most => Ok([least, most]),
        _ => Err(Mistake::new(range, "`edge-range` must be [least, most]")),
    }
}

fn filled<'a, T>(list: &'a Spanned<Vec<T>>, key: &str) -> Result<&'a [T], Mistake> {
    if list.get_ref().is_empty() { Err(Mistake::new(list, format!("`{key}` is empty"))) } else { Ok(list.get_ref()) }
}

fn positive<T: Copy + Into<u64>>(number: Option<&Spanned<T>>, key: &str) -> Result<Option<u64>, Mistake> {
    match number {
        Some(number) if (*number.get_ref()).into() == 0 => {
            Err(Mistake::new(number, format!("`{key}` must be at least 1")))
        }
        _ => Ok(number.map(|number| (*number.get_ref()).into())),
    }
}
