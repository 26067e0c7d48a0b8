//! A plan's `[[solvers]]` tables.

use std::collections::BTreeMap;

use msc_model::Objective;
use serde::Deserialize;
use toml::{Spanned, Value};

use super::{File, Mistake, duration, filled, positive};
use crate::Method;

const DEFAULT_MEMORY_LIMIT: u64 = 4096;

/// A method of a plan, and when to give it up.
#[derive(Clone, Debug)]
pub(crate) struct Entrant {
    pub(crate) method: Method,
    pub(crate) give_up_after: Option<usize>,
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
}

impl Table {
    /// Adds one entrant per objective.
    pub(super) fn resolve(&self, file: &File, entrants: &mut Vec<Entrant>) -> Result<(), Mistake> {
        let mut solver = msc_solve::by_name(self.name.get_ref()).map_err(|error| Mistake::new(&self.name, error))?;
        let mut options = BTreeMap::new();
        for (name, value) in &self.options {
            let text = match value.get_ref() {
                Value::String(text) => text.clone(),
                Value::Integer(number) => number.to_string(),
                Value::Float(number) => number.to_string(),
                Value::Boolean(flag) => flag.to_string(),
                _ => return Err(Mistake::new(value, format!("option `{name}` must be a string, number or boolean"))),
            };
            solver.set(name, &text).map_err(|error| Mistake::new(value, error))?;
            options.insert(name.clone(), text);
        }
        let info = solver.info();

        let listed = self.objectives.as_ref().or(file.objectives.as_ref());
        let wanted = listed.map_or(Ok(Objective::ALL), |list| filled(list, "objectives"))?;
        let modelled: Vec<_> = info.objectives().iter().copied().filter(|it| wanted.contains(it)).collect();
        if self.objectives.is_some() || modelled.is_empty() {
            let place = self.objectives.as_ref().map_or(self.name.span(), Spanned::span);
            let checked = wanted.iter().try_for_each(|&objective| info.check_objective(objective));
            checked.map_err(|error| Mistake(place, error.to_string()))?;
        }
        if let Some(place) = self.give_up_after.as_ref().filter(|_| !info.is_exact()) {
            return Err(Mistake::new(
                place,
                format!("`give-up-after` counts proofs, and {} is not exact", info.name()),
            ));
        }
        let give_up_after = positive(self.give_up_after.as_ref(), "give-up-after")?.map(|count| count as usize);
        let seconds = self.time_limit.as_ref().unwrap_or(&file.time_limit);
        let time_limit = duration(*seconds.get_ref()).map_err(|cause| Mistake::new(seconds, cause))?;
        let threads = positive(self.threads.as_ref().or(file.threads.as_ref()), "threads")?.unwrap_or(1) as usize;
        let memory_limit = positive(file.memory_limit.as_ref(), "memory-limit")?.unwrap_or(DEFAULT_MEMORY_LIMIT);

        for objective in modelled {
            let (solver, options) = (info.name().to_owned(), options.clone());
            let method = Method { solver, options, objective, threads, time_limit, memory_limit };
            if entrants.iter().any(|entrant| entrant.method == method) {
                let cause = format!("an earlier table runs {} for {objective} in the same way", info.name());
                return Err(Mistake::new(&self.name, cause));
            }
            entrants.push(Entrant { method, give_up_after });
        }
        Ok(())
    }
}
