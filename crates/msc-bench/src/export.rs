//! An experiment's instances and scenarios as files, with the best solution that a store has for each.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use serde_json::json;

use crate::store::write_file;
use crate::{Answer, Error, Experiment, Record, Store};

/// The most characters of a name that go into a file's name.
const MAX_NAME: usize = 50;

impl Experiment {
    /// Writes each instance and scenario as `directory/FAMILY/NAME.json`, and the store's best solution under each
    /// objective, of any code version, as `directory/FAMILY/solutions/NAME.OBJECTIVE.json`. Returns the number of those.
    pub fn export(&self, store: &Store, directory: &Path) -> Result<usize, Error> {
        let mut best = BTreeMap::<_, BTreeMap<_, (&Record, &Answer)>>::new();
        for record in store.code_versions().flat_map(|(code, _)| store.records(code)) {
            let (objective, Some(answer)) = (record.run.method.objective, &record.answer) else { continue };
            let kept = best.entry(&record.run.instance).or_default().entry(objective).or_insert((record, answer));
            if answer.beats(kept.1, objective) {
                *kept = (record, answer);
            }
        }
        let (mut taken, mut solutions) = (HashSet::new(), 0);
        for subject in &self.plan.subjects {
            let (family, mut name) = (directory.join(file_name(&subject.family)), file_name(subject.name()));
            // Some file systems ignore letter case.
            if !taken.insert(family.join(&name).to_string_lossy().to_lowercase()) {
                name = format!("{name}-{}", subject.fingerprint);
            }
            write_file(&family.join(format!("{name}.json")), (subject.to_json() + "\n").as_bytes())?;
            for (objective, (record, answer)) in best.remove(&subject.fingerprint).unwrap_or_default() {
                let text = answer.scenario.as_ref().map(|scenario| scenario.solution.clone()).unwrap_or_else(|| {
                    let file = json!({
                        "version": 1, "fingerprint": subject.fingerprint, "objective": objective,
                        "solver": record.run.method.solver, "value": answer.values[&objective], "times": answer.times,
                    });
                    file.to_string()
                });
                write_file(&family.join(format!("solutions/{name}.{objective}.json")), (text + "\n").as_bytes())?;
                solutions += 1;
            }
        }
        Ok(solutions)
    }
}

/// A name that stays inside its directory, and is not hidden.
fn file_name(name: &str) -> String {
    let safe = |c: char| if c.is_alphanumeric() || "-.+".contains(c) { c } else { '_' };
    let name: String = name.trim_matches('.').chars().take(MAX_NAME).map(safe).collect();
    if name.is_empty() { "unnamed".to_owned() } else { name }
}
