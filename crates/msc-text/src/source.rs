//! Where the bytes of a file come from.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::decode::check_size;
use crate::error::{Fault, ImportError};
use crate::limits::MAX_FILE_SIZE;

/// A file on a disk, or the content of one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Source {
    /// A file or a pipe.
    Path(PathBuf),
    /// What messages call the file, and its content.
    Bytes(String, Vec<u8>),
}

impl Source {
    /// What messages call it.
    pub fn name(&self) -> String {
        match self {
            Self::Path(path) => path.display().to_string(),
            Self::Bytes(name, _) => name.clone(),
        }
    }

    /// Its name and its content.
    pub fn load(&self) -> Result<(String, Cow<'_, [u8]>), ImportError> {
        let bytes = match self {
            Self::Path(path) => load(path).map_err(|fault| fault.in_file(&self.name()))?.into(),
            Self::Bytes(_, bytes) => bytes.into(),
        };
        Ok((self.name(), bytes))
    }
}

fn load(path: &Path) -> Result<Vec<u8>, Fault> {
    let unreadable = |error| Fault::new(format_args!("cannot read the file: {error}"));
    let file = File::open(path).map_err(unreadable)?;
    let size = usize::try_from(file.metadata().map_err(unreadable)?.len()).unwrap_or(usize::MAX);
    check_size(size)?;
    let mut bytes = Vec::with_capacity(size);
    file.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}
