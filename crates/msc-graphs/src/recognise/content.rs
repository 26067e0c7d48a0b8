//! What a file may hold, and how another crate adds formats.

use std::convert::Infallible;

use msc_model::Instance;
use msc_text::json::Object;
use msc_text::{Fault, Records, Report};

use crate::network::Network;

pub(crate) const FORMATS: &str = "msc reads its own JSON, TLE, OMM, OEM, GraphML, node-link JSON, CG:SHOP 2022, \
                                  graph drawing contest JSON, adjacency matrix JSON, TSPLIB, GeoJSON, \
                                  and CSV or JSON records with x and y, latitude and longitude, or WKT points";

/// What a file holds.
pub enum Content<T> {
    /// An instance file.
    Instance(Box<Instance>),
    /// A graph or a point set.
    Network(Box<Network>),
    /// What further [`Formats`] have read.
    Other(T),
}

/// The name of the format and the content, or `None` if the text is in none of these formats.
pub type Found<T> = Result<Option<(&'static str, T)>, Fault>;

pub(crate) type Recognised<T> = Result<(&'static str, Content<T>), Fault>;

/// Further formats. Each method is asked before the same test is made for graphs.
#[allow(unused_variables, reason = "by default, nothing is recognised")]
pub trait Formats {
    /// What their files hold.
    type Content;

    /// Reads a text in which this line, one of the first, is of no format but one.
    fn by_line(&self, text: &str, line: &str, report: &mut Report) -> Found<Self::Content> {
        Ok(None)
    }

    /// Reads the XML that begins at `start`, by the name of its root element.
    fn by_root(&self, text: &str, start: usize, root: &str, report: &mut Report) -> Found<Self::Content> {
        Ok(None)
    }

    /// Reads a JSON object that is a whole file. `is_last` says that no other format has taken it.
    fn by_object(&self, text: &str, object: &Object<'_>, is_last: bool) -> Found<Self::Content> {
        Ok(None)
    }

    /// Whether [`by_records`](Self::by_records) takes these records.
    fn holds(&self, records: &Records<'_>) -> bool {
        false
    }

    /// Reads JSON records.
    fn by_records(&self, records: &Records<'_>, report: &mut Report) -> Found<Self::Content> {
        Ok(None)
    }

    /// Looks for a table in the text, and reads it.
    fn by_table(&self, text: &str, report: &mut Report) -> Found<Self::Content> {
        Ok(None)
    }
}

/// No further formats.
impl Formats for () {
    type Content = Infallible;
}

pub(crate) fn network<T>(format: &'static str, network: Network) -> Recognised<T> {
    Ok((format, Content::Network(network.into())))
}

pub(crate) fn other<T>((format, content): (&'static str, T)) -> Recognised<T> {
    Ok((format, Content::Other(content)))
}
