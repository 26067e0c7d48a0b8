//! A plan's `[[solvers]]` tables: our solvers by name, and outside ones by command.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf, absolute};
use std::sync::Arc;
use std::time::Duration;

use msc_model::Objective;
use serde::Deserialize;
use toml::{Spanned, Value};

use super::{File, Mistake, duration, edge_range, filled, positive, spelling};
use crate::Method;
use crate::program::{Outsider, Program};
use crate::subject::Subject;

const DEFAULT_MEMORY_LIMIT: u64 = 4096;
const MAX_STARTUP: f64 = 3600.0;

/// A method of a plan, and when to run it.
#[derive(Clone, Debug)]
pub(crate) struct Entrant {
    pub(crate) method: Method,
    pub(crate) program: Option<Arc<Program>>,
    pub(crate) sizes: RangeInclusive<usize>,
    pub(crate) only_with: Option<String>,
    pub(crate) give_up_after: Option<usize>,
    /// It is given up once it has taken as long as this solver's proof.
    pub(crate) yields_to: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Table {
    name: Spanned<String>,
    #[serde(default)]
    options: BTreeMap<String, Spanned<Value>>,
    objectives: Option<Spanned<Vec<Objective>>>,
    time_limit: Option<Spanned<f64>>,
    threads: Option<Spanned<u16>>,
    give_up_after: Option<Spanned<u32>>,
    edge_range: Option<Spanned<Vec<u32>>>,
    only_with: Option<String>,
    command: Option<Spanned<Vec<String>>>,
    description: Option<Spanned<String>>,
    exact: Option<Spanned<bool>>,
    sources: Option<Spanned<Vec<PathBuf>>>,
    startup: Option<Spanned<f64>>,
    alternative_to: Option<Spanned<String>>,
}

/// What both kinds of table say of their solver.
struct Solver {
    name: String,
    options: BTreeMap<String, String>,
    objectives: Vec<Objective>,
    exact: bool,
    program: Option<Arc<Program>>,
}

impl Table {
    /// Adds one entrant per objective.
    pub(super) fn resolve(
        &self,
        file: &File,
        base: &Path,
        subjects: &[Subject],
        entrants: &mut Vec<Entrant>,
    ) -> Result<(), Mistake> {
        let listed = self.objectives.as_ref().or(file.objectives.as_ref());
        let wanted = listed.map_or(Ok(Objective::ALL), |list| filled(list, "objectives"))?;
        let Solver { name, options, objectives, exact, program } = match &self.command {
            Some(command) => self.outside(command, wanted, base, entrants)?,
            None => self.own(wanted, subjects)?,
        };
        if let Some(place) = self.give_up_after.as_ref().filter(|_| !exact) {
            let remedy = if program.is_some() { "; if it is, say `exact = true`" } else { "" };
            return Err(Mistake::new(place, format!("`give-up-after` counts proofs, and {name} is not exact{remedy}")));
        }
        let seconds = self.time_limit.as_ref().unwrap_or(&file.time_limit);
        let method = Method {
            solver: name,
            options,
            objective: Objective::default(),
            threads: positive(self.threads.as_ref().or(file.threads.as_ref()), "threads")?.unwrap_or(1) as usize,
            time_limit: duration(*seconds.get_ref()).map_err(|cause| Mistake::new(seconds, cause))?,
            memory_limit: positive(file.memory_limit.as_ref(), "memory-limit")?.unwrap_or(DEFAULT_MEMORY_LIMIT),
            revision: program.as_ref().map(|program| program.outsider.revision.clone()),
            warm_start: positive(file.warm_start.as_ref(), "warm-start")?,
        };
        let sizes = self.edge_range.as_ref().map(edge_range).transpose()?;
        let entrant = Entrant {
            method,
            yields_to: program.as_ref().and_then(|program| program.outsider.alternative_to.clone()),
            program,
            sizes: sizes.map_or(0..=usize::MAX, |[least, most]| least as usize..=most as usize),
            only_with: self.only_with.clone(),
            give_up_after: positive(self.give_up_after.as_ref(), "give-up-after")?.map(|count| count as usize),
        };
        for objective in objectives {
            let mut entrant = entrant.clone();
            entrant.method.objective = objective;
            if entrants.iter().any(|earlier| earlier.overlaps(&entrant)) {
                let cause = format!("an earlier table runs {} for {objective} in the same way", entrant.method.solver);
                return Err(Mistake::new(&self.name, cause));
            }
            entrants.push(entrant);
        }
        Ok(())
    }

    fn own(&self, wanted: &[Objective], subjects: &[Subject]) -> Result<Solver, Mistake> {
        let for_programs = [
            ("description", self.description.as_ref().map(Spanned::span)),
            ("exact", self.exact.as_ref().map(Spanned::span)),
            ("sources", self.sources.as_ref().map(Spanned::span)),
            ("startup", self.startup.as_ref().map(Spanned::span)),
            ("alternative-to", self.alternative_to.as_ref().map(Spanned::span)),
        ];
        if let Some((key, place)) = for_programs.into_iter().find_map(|(key, place)| Some((key, place?))) {
            return Err(Mistake(place, format!("`{key}` goes with `command` only")));
        }
        let mut solver = msc_solve::by_name(self.name.get_ref())
            .map_err(|error| Mistake::new(&self.name, format!("{error}. A solver of your own needs a `command`")))?;
        let mut options = BTreeMap::new();
        for (name, value) in &self.options {
            let text = option(name, value)?;
            solver.set(name, &text).map_err(|error| Mistake::new(value, error))?;
            options.insert(name.clone(), text);
        }
        let info = solver.info();
        if subjects.iter().all(Subject::is_scenario) {
            msc_scenario_solve::by_name(info.name()).map_err(|error| Mistake::new(&self.name, error))?;
        }
        let objectives: Vec<_> = info.objectives().iter().copied().filter(|it| wanted.contains(it)).collect();
        if self.objectives.is_some() || objectives.is_empty() {
            let place = self.objectives.as_ref().map_or(self.name.span(), Spanned::span);
            let checked = wanted.iter().try_for_each(|&objective| info.check_objective(objective));
            checked.map_err(|error| Mistake(place, error.to_string()))?;
        }
        Ok(Solver { name: info.name().to_owned(), options, objectives, exact: info.is_exact(), program: None })
    }

    fn outside(
        &self,
        command: &Spanned<Vec<String>>,
        wanted: &[Objective],
        base: &Path,
        earlier: &[Entrant],
    ) -> Result<Solver, Mistake> {
        let name = self.name.get_ref();
        if !name.starts_with(char::is_alphanumeric) || !name.chars().all(|c| c.is_alphanumeric() || "-_.+".contains(c))
        {
            return Err(Mistake::new(&self.name, "a name begins with a letter or digit, and may also have - _ . +"));
        }
        if crate::report::is_ours(&spelling(name)) {
            return Err(Mistake::new(&self.name, format!("{name} is one of msc's solvers; give yours another name")));
        }
        let program = self.program(command, base, earlier)?;
        let mut namesakes = earlier.iter().filter(|entrant| spelling(&entrant.method.solver) == spelling(name));
        if namesakes.any(|entrant| entrant.program.as_deref() != Some(&program)) {
            return Err(Mistake::new(&self.name, format!("an earlier table describes {name} differently; rename one")));
        }
        // An option is kept as JSON, so that the program gets its type back.
        let json = |(name, value): (&String, &Spanned<Value>)| match value.get_ref() {
            Value::String(text) if serde_json::from_str::<serde_json::Value>(text).is_ok() => {
                Ok((name.clone(), serde_json::Value::from(text.as_str()).to_string()))
            }
            Value::Float(number) => Ok((name.clone(), format!("{number:?}"))),
            _ => Ok((name.clone(), option(name, value)?)),
        };
        Ok(Solver {
            name: name.clone(),
            options: self.options.iter().map(json).collect::<Result<_, _>>()?,
            objectives: Objective::ALL.iter().copied().filter(|it| wanted.contains(it)).collect(),
            exact: program.outsider.exact,
            program: Some(Arc::new(program)),
        })
    }

    fn program(&self, command: &Spanned<Vec<String>>, base: &Path, earlier: &[Entrant]) -> Result<Program, Mistake> {
        let words = filled(command, "command")?;
        if words.iter().any(|word| word.contains('\0')) {
            return Err(Mistake::new(command, "`command` has a NUL character"));
        }
        let directory = absolute(base.join(".")).map_err(|error| Mistake::new(command, error))?;
        let named = words.iter().map(Path::new).filter(|word| word.is_relative() && directory.join(word).is_file());
        let sources = self.sources.as_ref().map_or(named.map(Path::to_owned).collect(), |it| it.get_ref().clone());
        if let Some(place) = self.startup.as_ref().filter(|it| !(0.0..=MAX_STARTUP).contains(it.get_ref())) {
            return Err(Mistake::new(place, format!("`startup` must be from 0 to {MAX_STARTUP} seconds")));
        }
        let is_rival = |name: &String| {
            name != self.name.get_ref() && earlier.iter().any(|it| it.program.is_some() && it.method.solver == *name)
        };
        if let Some(place) = self.alternative_to.as_ref().filter(|name| !is_rival(name.get_ref())) {
            return Err(Mistake::new(place, "`alternative-to` must name another outside solver, of an earlier table"));
        }
        let outsider = Outsider {
            name: self.name.get_ref().clone(),
            revision: String::new(),
            command: words.to_vec(),
            description: self.description.clone().map(Spanned::into_inner).unwrap_or_default(),
            exact: self.exact.as_ref().is_some_and(|exact| *exact.get_ref()),
            startup: Duration::from_secs_f64(self.startup.as_ref().map_or(0.0, |seconds| *seconds.get_ref())),
            alternative_to: self.alternative_to.clone().map(Spanned::into_inner),
        };
        let sources = sources.iter().map(|source| directory.join(source)).collect();
        let mut program = Program { outsider, directory, sources };
        let place = self.sources.as_ref().map_or(command.span(), Spanned::span);
        program.outsider.revision = program.revision().map_err(|error| Mistake(place, error.to_string()))?;
        Ok(program)
    }
}

impl Entrant {
    /// Whether both would make the same run.
    fn overlaps(&self, other: &Self) -> bool {
        self.method == other.method
            && self.sizes.start() <= other.sizes.end()
            && other.sizes.start() <= self.sizes.end()
    }
}

fn option(name: &str, value: &Spanned<Value>) -> Result<String, Mistake> {
    match value.get_ref() {
        Value::String(text) => Ok(text.clone()),
        Value::Integer(number) => Ok(number.to_string()),
        Value::Float(number) => Ok(number.to_string()),
        Value::Boolean(flag) => Ok(flag.to_string()),
        _ => Err(Mistake::new(value, format!("option `{name}` must be a string, number or boolean"))),
    }
}
