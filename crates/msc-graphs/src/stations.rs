//! A list of ground stations: any graph or point set whose vertices are places on the Earth.

use msc_text::{Fault, ImportError, Report, Source};

use crate::network::Place;
use crate::options::Options;
use crate::read::read_content;
use crate::recognise::content::{Content, Formats};
use crate::vertices::antennas::Antennas;
use crate::vertices::globe::Site;

/// A ground station.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Station {
    /// Its name or id, or else `station 3` for the fourth of the list.
    pub name: String,
    /// Where it is, on WGS 84.
    pub site: Site,
    /// What the list says of its antennas.
    pub antennas: Antennas,
}

/// Reads a list of stations, with latitude and longitude or Earth-fixed x, y and z. The options for links are not used.
///
/// ```
/// use msc_graphs::{Options, Report, Source, read_stations};
///
/// let list = "Ground Station,Latitude,Longitude (deg W),Mask\nCanyon,36°30′N,112.5,10\n";
/// let source = Source::Bytes("list.csv".into(), list.into());
/// let canyon = &read_stations(&source, &Options::default(), &mut Report::default())?[0];
/// assert_eq!((canyon.site.latitude, canyon.site.longitude, canyon.antennas.min_elevation), (36.5, -112.5, Some(10.0)));
/// # Ok::<(), msc_graphs::ImportError>(())
/// ```
pub fn read_stations(source: &Source, options: &Options, report: &mut Report) -> Result<Vec<Station>, ImportError> {
    stations_among(source, options, &(), report)
}

/// The same, for a caller that can name further formats in refusing them.
pub fn stations_among(
    source: &Source,
    options: &Options,
    more: &impl Formats,
    report: &mut Report,
) -> Result<Vec<Station>, ImportError> {
    let (file, bytes) = source.load()?;
    let (options, mut own) = (Options { stations: true, edge_list: None, ..options.clone() }, Report::default());
    let (format, content) = read_content(&file, &bytes, &options, more, &mut own, |_, _, _| Ok(()))?;
    let refuse =
        |cause: &str| Fault::new(format_args!("--stations needs latitude and longitude, but {cause}")).in_file(&file);
    let Content::Network(network) = content else {
        return Err(refuse(&format!("the format of this file is {format}")));
    };
    let placed = network.placed(&options, &mut own).map_err(|fault| fault.in_file(&file))?;
    if placed.is_empty() {
        return Err(refuse("this file has no points"));
    } else if network.edges.as_ref().is_some_and(|edges| !edges.is_empty()) {
        own.warn("its edges are not used; stations are linked with satellites only");
    }
    report.include(&file, own);
    let station = |v: usize| {
        let vertex = &network.vertices[v];
        let Place::Globe(site) = vertex.place? else { return None };
        let name = vertex.label.clone().or_else(|| vertex.id.clone()).unwrap_or_else(|| format!("station {v}"));
        Some(Station { name, site, antennas: network.antennas[v].clone() })
    };
    Ok(placed.into_iter().filter_map(station).collect())
}
