//! Files that are either whole or untouched.

use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// Writes a temporary file beside `path` and renames it, so that a failure leaves the old content.
///
/// An existing file keeps its permissions, and a read-only one is an error. A symbolic link is followed and stays a
/// link. What cannot be replaced is written in place: `/dev/stdout`, a device, a pipe, a file that is mounted on its
/// own, and a writable file in a read-only directory.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = follow_links(path)?;
    if is_descriptor(&target) {
        return match target.file_name().and_then(|name| name.to_str()) {
            Some("stdout" | "1") => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
            Some("stderr" | "2") => io::stderr().write_all(bytes),
            _ => OpenOptions::new().append(true).open(target)?.write_all(bytes),
        };
    }
    let permissions = match fs::metadata(&target) {
        Ok(metadata) if !metadata.is_file() => return fs::write(target, bytes),
        Ok(metadata) => OpenOptions::new().write(true).open(&target).map(|_| Some(metadata.permissions()))?,
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let exists = permissions.is_some();
    match replace(&target, bytes, permissions) {
        Err(error) if exists && matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ResourceBusy) => {
            fs::write(target, bytes)
        }
        done => done,
    }
}

fn replace(target: &Path, bytes: &[u8], permissions: Option<fs::Permissions>) -> io::Result<()> {
    let directory = target.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Created like any other file, so that the umask decides who may read it.
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let mut file = tempfile::Builder::new().prefix(".msc-").make_in(directory, create)?;
    if let Some(permissions) = permissions {
        file.as_file().set_permissions(permissions)?;
    }
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(target).map(drop).map_err(|failure| failure.error)
}

/// Where the links from `path` lead, whether or not a file is there yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        if is_descriptor(&path) || !path.is_symlink() {
            return Ok(path);
        }
        path = path.parent().unwrap_or(Path::new("")).join(fs::read_link(&path)?);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Whether the path names a file that this process has open, which the shell may be appending to.
fn is_descriptor(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"].iter().any(|prefix| path.starts_with(prefix))
}
