//! What can stop an experiment. A failed run cannot: that is a [`Record`](crate::Record).

use std::io;
use std::path::{Path, PathBuf};

/// Why a plan was not read, an experiment stopped, or a report was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant and fields")]
pub enum Error {
    #[error("{}, line {line}: {cause}", path.display())]
    #[non_exhaustive]
    Plan { path: PathBuf, line: usize, cause: String },
    #[error("{}: {source}", path.display())]
    #[non_exhaustive]
    Io { path: PathBuf, source: io::Error },
    #[error("cannot write to {}: {source}. The finished runs are kept; make room and run again", path.display())]
    #[non_exhaustive]
    Append { path: PathBuf, source: io::Error },
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    Store { path: PathBuf, cause: String },
    /// A request that cannot be met, and what to do instead.
    #[error("{0}")]
    Usage(String),
    /// Another program or a library failed.
    #[error("{0}")]
    Tool(String),
}

impl Error {
    /// For `map_err`: names the file of an I/O error.
    pub(crate) fn at(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Io { path: path.to_owned(), source }
    }
}
