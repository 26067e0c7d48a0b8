//! The store: a directory of append-only files, one per writer.
//!
//! No file has two writers and no writer reopens a file, so nothing needs a lock and nothing is ever written after a
//! torn record. Each record is synced before the next run begins. Copying the files together merges two stores.

pub(crate) mod frame;
pub(crate) mod v1;

use std::collections::{BTreeMap, HashMap};
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use msc_model::Instance;

use self::v1::Entry;
use crate::record::Subject;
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
    writer: Option<(File, PathBuf)>,
}

impl Store {
    /// Reads `directory/store`. If there is none the store is empty, and the first record creates it.
    pub fn open(directory: &Path) -> Result<Self, Error> {
        let mut store = Self {
            directory: directory.join("store"),
            read: HashMap::new(),
            damaged: BTreeMap::new(),
            subjects: BTreeMap::new(),
            by_code: BTreeMap::new(),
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

    /// One record per run of this code version. Of several, it is the first with a schedule, or else the last.
    pub fn records(&self, code: &str) -> impl Iterator<Item = &Record> + use<'_> {
        self.by_code.get(code).into_iter().flat_map(BTreeMap::values)
    }

    /// The record of a run under this code version.
    pub fn get(&self, code: &str, run: &Run) -> Option<&Record> {
        self.by_code.get(code)?.get(run)
    }

    /// The instance with this fingerprint.
    pub fn instance(&self, fingerprint: &str) -> Option<&Instance> {
        self.subject(fingerprint).map(|subject| &subject.instance)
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

    /// Stores an instance, unless it is there.
    pub(crate) fn add_subject(&mut self, subject: &Subject) -> Result<(), Error> {
        if !self.subjects.contains_key(&subject.fingerprint) {
            self.append(&Entry::Instance { family: subject.family.clone(), json: subject.instance.to_json() })?;
            self.subjects.insert(subject.fingerprint.clone(), subject.clone());
        }
        Ok(())
    }

    pub(crate) fn add(&mut self, record: Record) -> Result<(), Error> {
        self.append(&Entry::Run(Box::new(record.clone().into())))?;
        self.keep(record);
        Ok(())
    }

    fn append(&mut self, entry: &Entry) -> Result<(), Error> {
        // After a failure the writer is gone, so a later record goes to a new file.
        let (mut file, path) = match self.writer.take() {
            Some(writer) => writer,
            None => self.create().map_err(|source| Error::Append { path: self.directory.clone(), source })?,
        };
        let bytes = frame::encode(entry);
        let written = file.write_all(&bytes).and_then(|()| file.sync_data());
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
        let unreadable = |cause| Error::Store { path: path.clone(), cause };
        let decoded = frame::decode(&bytes).map_err(unreadable)?;
        for entry in decoded.items {
            match entry {
                Entry::Instance { family, json } => {
                    let instance = Instance::from_json(&json).map_err(|error| unreadable(error.to_string()))?;
                    let subject = Subject::new(&family, instance);
                    self.subjects.entry(subject.fingerprint.clone()).or_insert(subject);
                }
                Entry::Run(record) => self.keep((*record).into()),
            }
        }
        if decoded.damaged > 0 {
            *self.damaged.entry(path.clone()).or_default() += decoded.damaged;
        }
        self.read.insert(path, start + decoded.end as u64);
        Ok(())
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

/// Writes a file atomically, and makes its directory if need be.
pub(crate) fn write_file(path: &Path, content: &[u8]) -> Result<(), Error> {
    let directory = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(directory).and_then(|()| msc_io::write_atomically(path, content)).map_err(Error::at(path))
}
