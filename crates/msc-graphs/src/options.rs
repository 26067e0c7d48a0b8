//! What a caller can say about a graph or a point set.

use msc_text::{DecimalMark, Encoding, Source};

/// How to read a file. Begin with the default, and set what differs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Keep a link of a point set only if it is among so many shortest at one of its ends.
    pub nearest: Option<usize>,
    /// Keep a link of a point set only if it is at most this long: km on the globe.
    pub max_range: Option<f64>,
    /// Take the links of a point set from this table.
    pub edge_list: Option<Source>,
    /// Leave out vertices without coordinates, and their edges, instead of refusing the file.
    pub drop_unplaced: bool,
    /// Read x, y and z as longitude and latitude in degrees, and height.
    pub lonlat: bool,
    /// The encoding of files that have no byte-order mark.
    pub encoding: Option<Encoding>,
    /// What a number such as `1,234` means in a file whose other numbers do not show it.
    pub decimal_mark: Option<DecimalMark>,
    /// Whether the vertices are ground stations.
    pub(crate) stations: bool,
}
