//! The store: a directory of append-only files, one per writer.
//!
//! No file has two writers and no writer reopens a file, so nothing needs a lock and nothing is ever written after a
//! torn record. Each record is synced before the next run begins. Copying the files together merges two stores.

pub(crate) mod frame;
pub(crate) mod v1;
mod v2;

use std::collections::{BTreeMap, HashMap};
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use msc_io::Problem;
use msc_model::Instance;
use msc_scenario::Scenario;

use self::frame::Frame;
use crate::program::Outsider;
use crate::subject::{Published, Subject};
use crate::{Ending, Error, Record, Run};

const EXTENSION: &str = "runs";

/// The runs in a directory, of every code version.
#[derive(Debug)]
pub struct Store {
    directory: PathBuf,
    /// How far each file has been read.
    read: HashMap<PathBuf, u64>,
    damaged: BTreeMap<PathBuf, usize>,
    subjects: BTreeMap<String, Subject>,
    by_code: BTreeMap<String, BTreeMap<Run, Record>>,
    outsiders: Notes<Outsider>,
    published: Notes<Vec<Published>>,
    writer: Option<(File, PathBuf)>,
}

/// What was last noted under each key, and when.
#[derive(Debug)]
struct Notes<T>(BTreeMap<String, (f64, T)>);

impl Store {
    /// Reads `directory/store`. If there is none the store is empty, and the first record creates it.
    pub fn open(directory: &Path) -> Result<Self, Error> {
        let mut store = Self {
            directory: directory.join("store"),
            read: HashMap::new(),
            damaged: BTreeMap::new(),
            subjects: BTreeMap::new(),
            by_code: BTreeMap::new(),
            outsiders: Notes(BTreeMap::new()),
            published: Notes(BTreeMap::new()),
            writer: None,
        };
        store.refresh()?;
        Ok(store)
    }

    /// Reads what other writers have added.
    pub fn refresh(&mut self) -> Result<(), Error> {
        let entries = match self.directory.read_dir() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(()),
            entries => entries.and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect()),
        };
        let mut paths: Vec<PathBuf> = entries.map_err(Error::at(&self.directory))?;
        paths.retain(|path| path.extension().is_some_and(|extension| extension == EXTENSION));
        paths.sort();
        paths.into_iter().try_for_each(|path| self.read_rest(path))
    }

    /// Each code version, with its number of runs.
    pub fn code_versions(&self) -> impl Iterator<Item = (&str, usize)> {
        self.by_code.iter().map(|(code, records)| (code.as_str(), records.len()))
    }

    /// One record per run of this code version. Of several, it is the first that ended well, or else the last.
    pub fn records(&self, code: &str) -> impl Iterator<Item = &Record> + use<'_> {
        self.by_code.get(code).into_iter().flat_map(BTreeMap::values)
    }

    /// The record of a run under this code version.
    pub fn get(&self, code: &str, run: &Run) -> Option<&Record> {
        self.by_code.get(code)?.get(run)
    }

    /// The instance with this fingerprint.
    pub fn instance(&self, fingerprint: &str) -> Option<&Instance> {
        self.subject(fingerprint)?.instance()
    }

    /// The scenario with this fingerprint.
    pub fn scenario(&self, fingerprint: &str) -> Option<&Scenario> {
        match &self.subject(fingerprint)?.problem {
            Problem::Scenario(scenario) => Some(scenario),
            Problem::Instance(_) => None,
        }
    }

    /// A line for each file that has damage before its last intact record. A torn end is no damage.
    pub fn warnings(&self) -> Vec<String> {
        let line = |(path, bytes): (&PathBuf, _)| {
            format!("{}: {bytes} damaged bytes are ignored; running again redoes what they held", path.display())
        };
        self.damaged.iter().map(line).collect()
    }

    pub(crate) fn subject(&self, fingerprint: &str) -> Option<&Subject> {
        self.subjects.get(fingerprint)
    }

    /// The outside solver of this name, as the last plan that ran had it.
    pub(crate) fn outsider(&self, name: &str) -> Option<&Outsider> {
        self.outsiders.get(name)
    }

    pub(crate) fn published(&self, fingerprint: &str) -> &[Published] {
        self.published.get(fingerprint).map_or(&[], Vec::as_slice)
    }

    /// Stores an instance or scenario, and any values published for it, unless they are there.
    pub(crate) fn add_subject(&mut self, subject: &Subject, published: &[Published]) -> Result<(), Error> {
        let fingerprint = &subject.fingerprint;
        if !self.subjects.contains_key(fingerprint) {
            let (family, json) = (subject.family.clone(), subject.to_json());
            if subject.is_scenario() {
                self.append(&frame::encode_as(v2::VERSION, &v2::Entry::Scenario { family, json }))?;
            } else {
                self.append(&frame::encode(&v1::Entry::Instance { family, json }))?;
            }
            self.subjects.insert(fingerprint.clone(), subject.clone());
        }
        if published.is_empty() || published == self.published(fingerprint) {
            return Ok(());
        }
        let (noted_at, values) = (self.published.next_time(fingerprint), published.iter().cloned().map(Into::into));
        self.add_entry(v2::Entry::Published { noted_at, fingerprint: fingerprint.clone(), values: values.collect() })
    }

    /// Makes this the current revision of an outside solver.
    pub(crate) fn add_outsider(&mut self, outsider: &Outsider) -> Result<(), Error> {
        if self.outsider(&outsider.name) == Some(outsider) {
            return Ok(());
        }
        let noted_at = self.outsiders.next_time(&outsider.name);
        self.add_entry(v2::Entry::Outsider { noted_at, outsider: outsider.clone().into() })
    }

    pub(crate) fn add(&mut self, record: Record) -> Result<(), Error> {
        let stored = Box::new(record.clone().into());
        if let Some(additions) = v2::Additions::of(&record) {
            return self.add_entry(v2::Entry::Run(stored, Box::new(additions)));
        }
        self.append(&frame::encode(&v1::Entry::Run(stored)))?;
        self.keep(record);
        Ok(())
    }

    fn add_entry(&mut self, entry: v2::Entry) -> Result<(), Error> {
        self.append(&frame::encode_as(v2::VERSION, &entry))?;
        self.take_in(entry).map_err(|cause| Error::Store { path: self.directory.clone(), cause })
    }

    fn append(&mut self, bytes: &[u8]) -> Result<(), Error> {
        // After a failure the writer is gone, so a later record goes to a new file.
        let (mut file, path) = match self.writer.take() {
            Some(writer) => writer,
            None => self.create().map_err(|source| Error::Append { path: self.directory.clone(), source })?,
        };
        let written = file.write_all(bytes).and_then(|()| file.sync_data());
        written.map_err(|source| Error::Append { path: path.clone(), source })?;
        *self.read.entry(path.clone()).or_default() += bytes.len() as u64;
        self.writer = Some((file, path));
        Ok(())
    }

    fn create(&self) -> io::Result<(File, PathBuf)> {
        fs::create_dir_all(&self.directory)?;
        let suffix = format!(".{EXTENSION}");
        let mut name = tempfile::Builder::new();
        let file =
            name.prefix("").rand_bytes(16).suffix(&suffix).make_in(&self.directory, |path| File::create_new(path));
        let (file, path) = file?.keep()?;
        // Not every file system can sync a directory.
        let _ = File::open(&self.directory).and_then(|directory| directory.sync_all());
        Ok((file, self.directory.join(path.file_name().unwrap_or_default())))
    }

    fn read_rest(&mut self, path: PathBuf) -> Result<(), Error> {
        let start = self.read.get(&path).copied().unwrap_or(0);
        let mut bytes = Vec::new();
        let mut file = File::open(&path).map_err(Error::at(&path))?;
        file.seek(SeekFrom::Start(start)).and_then(|_| file.read_to_end(&mut bytes)).map_err(Error::at(&path))?;
        let split = frame::split(&bytes);
        for frame in &split.frames {
            self.read_frame(frame).map_err(|cause| Error::Store { path: path.clone(), cause })?;
        }
        if split.damaged > 0 {
            *self.damaged.entry(path.clone()).or_default() += split.damaged;
        }
        self.read.insert(path, start + split.end as u64);
        Ok(())
    }

    fn read_frame(&mut self, frame: &Frame<'_>) -> Result<(), String> {
        match frame.version {
            1 => match frame.decode()? {
                v1::Entry::Instance { family, json } => {
                    let instance = Instance::from_json(&json).map_err(|error| error.to_string())?;
                    self.keep_subject(&family, Problem::Instance(instance));
                }
                v1::Entry::Run(record) => self.keep((*record).into()),
            },
            v2::VERSION => self.take_in(frame.decode()?)?,
            version => {
                let known = v2::VERSION;
                return Err(format!("it has format version {version}, and this msc reads up to {known}; upgrade msc"));
            }
        }
        Ok(())
    }

    fn take_in(&mut self, entry: v2::Entry) -> Result<(), String> {
        match entry {
            v2::Entry::Scenario { family, json } => {
                let scenario = Scenario::from_json(&json).map_err(|error| error.to_string())?;
                self.keep_subject(&family, Problem::Scenario(scenario));
            }
            v2::Entry::Run(record, additions) => self.keep(additions.complete((*record).into())),
            v2::Entry::Outsider { noted_at, outsider } => {
                let outsider = Outsider::from(outsider);
                self.outsiders.note(outsider.name.clone(), noted_at, outsider);
            }
            v2::Entry::Published { noted_at, fingerprint, values } => {
                self.published.note(fingerprint, noted_at, values.into_iter().map(Into::into).collect());
            }
        }
        Ok(())
    }

    fn keep_subject(&mut self, family: &str, problem: Problem) {
        let subject = Subject::new(family, problem);
        self.subjects.entry(subject.fingerprint.clone()).or_insert(subject);
    }

    /// Chooses among records of one run by their times, never their values: the best of two tries would flatter.
    fn keep(&mut self, record: Record) {
        let rank = |record: &Record| match record.ending {
            Ending::GivenUp => (0, record.ended_at),
            Ending::Optimal | Ending::Feasible => (2, -record.ended_at),
            _ => (1, record.ended_at),
        };
        let records = self.by_code.entry(record.code.clone()).or_default();
        if records.get(&record.run).is_none_or(|old| rank(&record) > rank(old)) {
            records.insert(record.run.clone(), record);
        }
    }
}

impl<T> Notes<T> {
    fn get(&self, key: &str) -> Option<&T> {
        self.0.get(key).map(|(_, item)| item)
    }

    fn note(&mut self, key: String, at: f64, item: T) {
        if self.0.get(&key).is_none_or(|&(earlier, _)| earlier < at) {
            self.0.insert(key, (at, item));
        }
    }

    /// Now, unless the last note comes from a machine whose clock is ahead.
    fn next_time(&self, key: &str) -> f64 {
        self.0.get(key).map_or(now(), |&(last, _)| now().max(last + 0.001))
    }
}

/// Seconds since 1970.
pub(crate) fn now() -> f64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64()
}

/// Writes a file atomically, and makes its directory if need be.
pub(crate) fn write_file(path: &Path, content: &[u8]) -> Result<(), Error> {
    let directory = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(directory).and_then(|()| msc_io::write_atomically(path, content)).map_err(Error::at(path))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_newer_version_is_refused() {
        let directory = tempfile::tempdir().unwrap();
        write_file(&directory.path().join("store/new.runs"), &frame::encode_as(v2::VERSION + 1, &"one")).unwrap();
        assert!(Store::open(directory.path()).unwrap_err().to_string().contains("version 3"));
    }
}
