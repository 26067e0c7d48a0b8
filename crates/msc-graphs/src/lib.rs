#![doc = include_str!("../README.md")]

mod edges {
    pub(crate) mod ends;
    pub(crate) mod links;
    pub(crate) mod list;
    pub(crate) mod names;
}
mod formats {
    pub(crate) mod arrays;
    pub(crate) mod foreign;
    pub(crate) mod geojson;
    pub(crate) mod graphml;
    pub(crate) mod native;
    pub(crate) mod node_link;
    pub(crate) mod points;
    pub(crate) mod settings;
    pub(crate) mod tsplib;
}
mod network;
mod options;
mod read;
mod recognise {
    pub(crate) mod content;
    pub(crate) mod json;
    pub(crate) mod text;
}
mod place;
mod stations;
mod vertices {
    pub(crate) mod angle;
    pub(crate) mod antennas;
    pub(crate) mod columns;
    pub(crate) mod crs;
    pub(crate) mod degrees;
    pub(crate) mod earth;
    pub(crate) mod frame;
    pub(crate) mod globe;
    pub(crate) mod leftovers;
    pub(crate) mod naming;
    mod parts;
    pub(crate) mod position;
    pub(crate) mod reading;
    pub(crate) mod role;
    mod units;
}

pub use msc_text::{ImportError, Report, Source};
pub use options::Options;
pub use read::{read_instance, read_solution};
pub use stations::{Station, read_stations};
pub use vertices::antennas::Antennas;
pub use vertices::globe::Site;

/// What `msc-fleet` builds on. It is not part of the public API.
#[doc(hidden)]
pub mod shared {
    pub use crate::edges::links::Linker;
    pub use crate::edges::list::load as load_edges;
    pub use crate::edges::names::{Key, Names, Positions, Standing};
    pub use crate::formats::native::{solution, unquoted};
    pub use crate::network::{Network, Place, Vertex, simple};
    pub use crate::read::{instance, read_content, read_times, stem};
    pub use crate::recognise::content::{Content, Formats, Found};
    pub use crate::stations::stations_among;
}
