//! An outside solver: how it is started, and which revision of it that is.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs, io};

use sha2::{Digest, Sha256};

use crate::Error;

/// What the store keeps of an outside solver, for the report.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Outsider {
    pub(crate) name: String,
    pub(crate) revision: String,
    pub(crate) command: Vec<String>,
    pub(crate) description: String,
    pub(crate) exact: bool,
    /// How long it may take to say that it is ready.
    pub(crate) startup: Duration,
    pub(crate) alternative_to: Option<String>,
}

/// An outside solver of a plan.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Program {
    pub(crate) outsider: Outsider,
    /// Where it runs.
    pub(crate) directory: PathBuf,
    /// The files and directories whose content makes its revision.
    pub(crate) sources: Vec<PathBuf>,
}

impl Program {
    /// A hash of the command, its time to start up, and its sources as they are now.
    pub(crate) fn revision(&self) -> Result<String, Error> {
        let mut hash = Sha256::new();
        self.outsider.command.iter().for_each(|word| hash.update(Sha256::digest(word)));
        hash.update(self.outsider.startup.as_nanos().to_le_bytes());
        for source in &self.sources {
            hash_files(source, &mut hash).map_err(Error::at(source))?;
        }
        Ok(hash.finalize()[..6].iter().map(|byte| format!("{byte:02x}")).collect())
    }

    /// Fails unless the program is there, and still the revision under which its runs are stored.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let Outsider { name, command, revision, .. } = &self.outsider;
        let is_path = command[0].contains(std::path::is_separator);
        let places: Vec<_> = if is_path {
            vec![PathBuf::new()]
        } else {
            env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect()
        };
        let names = [command[0].clone(), format!("{}{}", command[0], env::consts::EXE_SUFFIX)];
        let has = |place: &PathBuf| names.iter().any(|name| is_executable(&self.directory.join(place).join(name)));
        if !places.iter().any(has) {
            let place = if is_path { format!("from {}", self.directory.display()) } else { "on the PATH".to_owned() };
            return Err(Error::Usage(format!("{name}: there is no executable {:?} {place}", command[0])));
        }
        if self.revision()? != *revision {
            let sources: Vec<_> = self.sources.iter().map(|source| source.display().to_string()).collect();
            return Err(Error::Usage(format!(
                "{name} changed during the experiment, in {}; run it again. If the solver writes there, set `sources`",
                sources.join(" or ")
            )));
        }
        Ok(())
    }
}

fn hash_files(path: &Path, hash: &mut Sha256) -> io::Result<()> {
    if !path.is_dir() {
        hash.update(Sha256::digest(fs::read(path)?));
        return Ok(());
    }
    let mut names = path.read_dir()?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>()?;
    names.retain(|name| !name.as_encoded_bytes().starts_with(b".") && name != "__pycache__");
    names.sort();
    names.iter().try_for_each(|name| hash_files(&path.join(name), hash))
}

fn is_executable(path: &Path) -> bool {
    #[cfg(unix)]
    let may_run = |file: &fs::Metadata| std::os::unix::fs::MetadataExt::mode(file) & 0o111 != 0;
    #[cfg(not(unix))]
    let may_run = |_: &fs::Metadata| true;
    path.metadata().is_ok_and(|file| file.is_file() && may_run(&file))
}
