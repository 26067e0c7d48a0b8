//! Where `-o` points. A destination is tried before the work begins, so that a typing error costs no result.

use std::fmt;
use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use msc_io::Problem;

use crate::{console, scenario};

/// Extensions that promise something other than JSON: tables, pictures, documents, graphs, orbits, models, archives.
const FOREIGN_EXTENSIONS: &str = "csv tsv xls xlsx xlsm ods parquet feather h5 hdf5 npy npz mat pkl pickle db sqlite \
    svg png jpg jpeg gif bmp webp tif tiff eps ps mp4 pdf htm html doc docx odt pptx tex md xml yaml yml toml \
    graphml gml gexf dot gv edgelist tsp geojson kml kmz czml ionrc ics shp tle 3le omm kvn lp mps cnf zip gz tgz bz2 xz zst tar 7z";

/// Standard output, or a file that could be written a moment ago.
#[derive(PartialEq)]
pub(crate) enum Output {
    Stdout,
    File(PathBuf),
}

impl Output {
    /// The destination at `path`, which must be writable and none of the `inputs`. `-` is standard output.
    pub(crate) fn new(path: &Path, inputs: &[&Path]) -> Result<Self> {
        if ["-", "/dev/stdout"].iter().any(|name| path == Path::new(name)) {
            return Ok(Self::Stdout);
        }
        if let Ok(target) = fs::canonicalize(path)
            && target.is_file()
            && inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == target))
        {
            bail!("{} is an input of this command; give -o another name", path.display());
        }
        probe(path).with_context(|| format!("cannot write {}", path.display()))?;
        Ok(Self::File(path.to_owned()))
    }

    /// The destination of an instance: standard output, unless there is a `path`.
    pub(crate) fn for_instance(path: Option<&Path>, inputs: &[&Path]) -> Result<Self> {
        path.map_or(Ok(Self::Stdout), |path| Self::for_json(path, inputs, "an instance"))
    }

    /// The destination of `what`, which is JSON.
    pub(crate) fn for_json(path: &Path, inputs: &[&Path], what: &str) -> Result<Self> {
        let output = Self::new(path, inputs)?;
        if output.has_foreign_extension() {
            bail!("{output}: {what} is written as JSON; give it a name that ends in .json");
        }
        Ok(output)
    }

    /// Refuses outputs of which two go to one place.
    pub(crate) fn check_distinct<'a>(outputs: impl Iterator<Item = &'a Self>) -> Result<()> {
        let outputs: Vec<_> = outputs.collect();
        match (0..outputs.len()).find(|&i| outputs[..i].iter().any(|other| other.is_same(outputs[i]))) {
            Some(i) => bail!("{} is given for two outputs; give each its own name", outputs[i]),
            None => Ok(()),
        }
    }

    /// Whether both are one destination, by whatever names.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::File(own), Self::File(other)) => resolved(own) == resolved(other),
            _ => self == other,
        }
    }

    /// The file extension in lower case. It may be empty.
    pub(crate) fn extension(&self) -> String {
        match self {
            Self::Stdout => String::new(),
            Self::File(path) => path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase(),
        }
    }

    /// Whether the name promises a well-known format other than JSON.
    pub(crate) fn has_foreign_extension(&self) -> bool {
        let extension = self.extension();
        FOREIGN_EXTENSIONS.split(' ').any(|foreign| foreign == extension)
    }

    pub(crate) fn write(&self, text: &str) -> Result<()> {
        match self {
            Self::Stdout => console::print(text),
            Self::File(path) => {
                msc_export::write_atomically(path, text.as_bytes()).with_context(|| format!("cannot write {self}"))
            }
        }
    }

    /// Writes an instance or scenario file, and tells the user what it holds.
    pub(crate) fn write_problem(&self, problem: &Problem) -> Result<()> {
        let (json, description) = match problem {
            Problem::Instance(instance) => (instance.to_json(), console::describe(instance)),
            Problem::Scenario(scenario) => (scenario.to_json(), scenario::describe(scenario)),
        };
        self.write(&(json + "\n"))?;
        if *self != Self::Stdout {
            console::log(format_args!("wrote {self} ({description})"));
        }
        Ok(())
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stdout => f.write_str("standard output"),
            Self::File(path) => f.write_str(&console::printable(path.display())),
        }
    }
}

/// Keeps a solution whose destination has failed, and says where it is.
pub(crate) fn rescue(solution: &str) -> String {
    let in_temporary_file = || -> io::Result<PathBuf> {
        let mut file = tempfile::Builder::new().prefix("msc-solution-").suffix(".json").tempfile()?;
        file.write_all(solution.as_bytes())?;
        Ok(file.keep()?.1)
    };
    match in_temporary_file() {
        Ok(path) => format!("the solution is saved in {}", path.display()),
        Err(_) => {
            console::log(solution.trim_end());
            "the solution is printed above".to_owned()
        }
    }
}

/// The full name of a file, which need not exist yet.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    let in_folder = || Some(fs::canonicalize(Path::new(".").join(path).parent()?).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}

/// Finds out whether a file can be written, and leaves it as it was.
fn probe(path: &Path) -> io::Result<()> {
    match fs::metadata(path) {
        Ok(metadata) if metadata.is_dir() => Err(io::Error::other("it is a directory")),
        Ok(metadata) if metadata.is_file() => OpenOptions::new().write(true).open(path).map(drop),
        // Opening a named pipe would wait for its reader, and closing it would send that reader away.
        Ok(_) => Ok(()),
        Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
        Err(_) if path.is_symlink() => probe(&path.with_file_name("").join(fs::read_link(path)?)),
        Err(_) => match OpenOptions::new().write(true).create_new(true).open(path) {
            Ok(_) => fs::remove_file(path),
            Err(error) if error.kind() == ErrorKind::NotFound => Err(io::Error::other("its directory does not exist")),
            Err(error) => Err(error),
        },
    }
}
