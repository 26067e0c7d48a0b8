//! What a caller can say about a file.

use std::path::PathBuf;

use msc_graphs::Options;
use msc_text::{DecimalMark, Encoding, Source, Timestamp};

/// How to turn a file into an instance. An option that the format has no use for is an error or a warning.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ImportOptions {
    pub(crate) at: Option<Timestamp>,
    pub(crate) grazing_altitude: Option<f64>,
    pub(crate) graph: Options,
}

impl ImportOptions {
    /// Propagates orbits to this time instead of the newest epoch in the file. It is the start of a scenario.
    pub fn with_at(self, at: Timestamp) -> Self {
        Self { at: Some(at), ..self }
    }

    /// Keeps a link of an orbit file or point set only if it is among the `count` shortest at one of its ends.
    pub fn with_nearest(mut self, count: usize) -> Self {
        self.graph.nearest = Some(count);
        self
    }

    /// Keeps a link of an orbit file or point set only if it is at most this long: km for orbits and on the globe.
    pub fn with_max_range(mut self, range: f64) -> Self {
        self.graph.max_range = Some(range);
        self
    }

    /// Sets how far above the Earth, in km, the line of sight between two satellites must pass.
    pub fn with_grazing_altitude(self, km: f64) -> Self {
        Self { grazing_altitude: Some(km), ..self }
    }

    /// Leaves out vertices without coordinates, and their edges, instead of refusing the file.
    pub fn with_drop_unplaced(mut self, drop_unplaced: bool) -> Self {
        self.graph.drop_unplaced = drop_unplaced;
        self
    }

    /// Reads x, y and z as longitude and latitude in degrees, and height.
    pub fn with_lonlat(mut self, lonlat: bool) -> Self {
        self.graph.lonlat = lonlat;
        self
    }

    /// Takes the links of orbits or a point set from this CSV file.
    pub fn with_edge_list(mut self, path: impl Into<PathBuf>) -> Self {
        self.graph.edge_list = Some(Source::Path(path.into()));
        self
    }

    /// Takes the links of orbits or a point set from this CSV text, which messages call `name`.
    pub fn with_edge_list_bytes(mut self, name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        self.graph.edge_list = Some(Source::Bytes(name.into(), bytes.into()));
        self
    }

    /// Sets the encoding of files that have no byte-order mark.
    pub fn with_encoding(mut self, encoding: Encoding) -> Self {
        self.graph.encoding = Some(encoding);
        self
    }

    /// Says what a number such as `1,234` means in a file whose other numbers do not show it.
    pub fn with_decimal_mark(mut self, mark: DecimalMark) -> Self {
        self.graph.decimal_mark = Some(mark);
        self
    }
}
