//! Files that are either whole or untouched.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// A file that is written bit by bit, and takes the place of the old one when it is [committed](Self::commit).
///
/// An existing file keeps its permissions, and a read-only one is an error. A symbolic link is followed and stays a
/// link. What cannot be replaced is written in place: `/dev/stdout`, a device, a pipe, a file that is mounted on its
/// own, and a writable file in a read-only directory.
pub struct AtomicFile(Destination);

enum Destination {
    Beside { temporary: NamedTempFile, target: PathBuf },
    InPlace(Box<dyn Write + Send>),
}

/// Writes a temporary file beside `path` and renames it, so that a failure leaves the old content. See [`AtomicFile`].
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = AtomicFile::create(path)?;
    file.write_all(bytes)?;
    file.commit()
}

impl AtomicFile {
    /// Begins a temporary file beside `path`. It is removed if it is dropped.
    pub fn create(path: &Path) -> io::Result<Self> {
        let target = follow_links(path)?;
        if is_descriptor(&target) {
            return Ok(match target.file_name().and_then(|name| name.to_str()) {
                Some("stdout" | "1") => Self::in_place(io::stdout()),
                Some("stderr" | "2") => Self::in_place(io::stderr()),
                _ => Self::in_place(OpenOptions::new().append(true).open(target)?),
            });
        }
        let permissions = match fs::metadata(&target) {
            Ok(metadata) if !metadata.is_file() => return File::create(target).map(Self::in_place),
            Ok(metadata) => OpenOptions::new().write(true).open(&target).map(|_| Some(metadata.permissions()))?,
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        match temporary_beside(&target, permissions) {
            Ok(temporary) => Ok(Self(Destination::Beside { temporary, target })),
            Err(error) if is_irreplaceable(&target, &error) => File::create(target).map(Self::in_place),
            Err(error) => Err(error),
        }
    }

    /// Puts what was written in the place of the old file.
    pub fn commit(mut self) -> io::Result<()> {
        self.flush()?;
        let Destination::Beside { temporary, target } = self.0 else { return Ok(()) };
        temporary.as_file().sync_all()?;
        match temporary.persist(&target) {
            Err(failure) if is_irreplaceable(&target, &failure.error) => {
                io::copy(&mut failure.file.reopen()?, &mut File::create(target)?).map(drop)
            }
            done => done.map(drop).map_err(|failure| failure.error),
        }
    }

    fn in_place(writer: impl Write + Send + 'static) -> Self {
        Self(Destination::InPlace(Box::new(writer)))
    }

    fn writer(&mut self) -> &mut dyn Write {
        match &mut self.0 {
            Destination::Beside { temporary, .. } => temporary.as_file_mut(),
            Destination::InPlace(writer) => writer,
        }
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}

fn temporary_beside(target: &Path, permissions: Option<fs::Permissions>) -> io::Result<NamedTempFile> {
    let directory = target.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Created like any other file, so that the umask decides who may read it.
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let file = tempfile::Builder::new().prefix(".msc-").make_in(directory, create)?;
    if let Some(permissions) = permissions {
        file.as_file().set_permissions(permissions)?;
    }
    Ok(file)
}

fn is_irreplaceable(target: &Path, error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ResourceBusy) && target.exists()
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
