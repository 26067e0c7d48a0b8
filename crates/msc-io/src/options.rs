//! What a caller can say about a file.

use std::path::PathBuf;

use crate::syntax::text;
use crate::{DecimalMark, Encoding, ImportError, Timestamp};

/// How to turn a file into an instance. An option that the format has no use for is an error or a warning.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ImportOptions {
    pub(crate) at: Option<Timestamp>,
    pub(crate) nearest: Option<usize>,
    pub(crate) max_range: Option<f64>,
    pub(crate) grazing_altitude: Option<f64>,
    pub(crate) drop_unplaced: bool,
    pub(crate) lonlat: bool,
    pub(crate) edge_list: Option<Source>,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) decimal_mark: Option<DecimalMark>,
}

/// A second file that an option names.
#[derive(Clone, Debug)]
pub(crate) enum Source {
    Path(PathBuf),
    Bytes { name: String, bytes: Vec<u8> },
}

impl Source {
    /// What messages call it, and its content.
    pub(crate) fn load(&self) -> Result<(String, Vec<u8>), ImportError> {
        match self {
            Self::Path(path) => {
                let name = path.display().to_string();
                text::load(path).map_err(|fault| fault.in_file(&name)).map(|bytes| (name, bytes))
            }
            Self::Bytes { name, bytes } => Ok((name.clone(), bytes.clone())),
        }
    }
}

impl ImportOptions {
    /// Propagates orbits to this time instead of the newest epoch in the file. It is the start of a scenario.
    pub fn with_at(self, at: Timestamp) -> Self {
        Self { at: Some(at), ..self }
    }

    /// Keeps a link of an orbit file or point set only if it is among the `count` shortest at one of its ends.
    pub fn with_nearest(self, count: usize) -> Self {
        Self { nearest: Some(count), ..self }
    }

    /// Keeps a link of an orbit file or point set only if it is at most this long: km for orbits and on the globe.
    pub fn with_max_range(self, range: f64) -> Self {
        Self { max_range: Some(range), ..self }
    }

    /// Sets how far above the Earth, in km, the line of sight between two satellites must pass.
    pub fn with_grazing_altitude(self, km: f64) -> Self {
        Self { grazing_altitude: Some(km), ..self }
    }

    /// Leaves out vertices without coordinates, and their edges, instead of refusing the file.
    pub fn with_drop_unplaced(self, drop_unplaced: bool) -> Self {
        Self { drop_unplaced, ..self }
    }

    /// Reads x, y and z as longitude and latitude in degrees, and height.
    pub fn with_lonlat(self, lonlat: bool) -> Self {
        Self { lonlat, ..self }
    }

    /// Takes the links of orbits or a point set from this CSV file.
    pub fn with_edge_list(self, path: impl Into<PathBuf>) -> Self {
        Self { edge_list: Some(Source::Path(path.into())), ..self }
    }

    /// Takes the links of orbits or a point set from this CSV text, which messages call `name`.
    pub fn with_edge_list_bytes(self, name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { edge_list: Some(Source::Bytes { name: name.into(), bytes: bytes.into() }), ..self }
    }

    /// Sets the encoding of files that have no byte-order mark.
    pub fn with_encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// Says what a number such as `1,234` means in a file whose other numbers do not show it.
    pub fn with_decimal_mark(self, mark: DecimalMark) -> Self {
        Self { decimal_mark: Some(mark), ..self }
    }
}
