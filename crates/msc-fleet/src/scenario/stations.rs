//! Ground stations as nodes.

use msc_graphs::Station;
use msc_graphs::shared::stations_among;
use msc_scenario::{Degrees, Node, Seconds, Terminal};
use msc_text::{Fault, ImportError, Report, Source, quoted};

use super::fixed;
use crate::formats::Flying;
use crate::options::equip::{GROUND, default_start};
use crate::options::import::ImportOptions;
use crate::options::scenario::{MountOptions, ScenarioOptions};

/// The stations of a list. Their own values go before those of the options, but of two masks the higher holds.
/// `with_sets` gives them the groups and bands by which requests can ask for them.
pub(crate) fn read(
    source: &Source,
    import: &ImportOptions,
    options: &ScenarioOptions,
    with_sets: bool,
    report: &mut Report,
) -> Result<Vec<Node>, ImportError> {
    let node = |Station { name, site, antennas: own, .. }: Station| {
        let node = options.new_station(Node::at(fixed::site(site)).with_name(&name));
        let (terminals, settle) = (own.count, own.settle.map(Seconds::new));
        let mount = MountOptions {
            terminals,
            settle,
            slew_rate: own.slew_rate,
            axis_rates: own.axis_rates,
            acceleration: own.acceleration,
        };
        let least = own.min_elevation.map(Degrees::new).into_iter().chain(options.min_elevation).reduce(Degrees::max);
        let node = least.into_iter().fold(mount.equip(node), Node::with_min_elevation);
        let node = own.sun_exclusion.map(Degrees::new).into_iter().fold(node, Node::with_sun_exclusion);
        let mut node =
            node.map_terminals(|terminal| terminal.with_mask(own.mask.iter().map(|point| point.map(Degrees::new))));
        if with_sets {
            node =
                own.groups.into_iter().filter(|group| group != GROUND).fold(node.with_group(GROUND), Node::with_group);
            node = node.map_terminals(|terminal| {
                Some(&own.bands).filter(|bands| !bands.is_empty()).into_iter().fold(terminal, Terminal::with_bands)
            });
        }
        // Checked alone, a station is named in its own file. It may get its rate later.
        let alone = options.builder().start(default_start()).nodes([node.clone().with_passive(true)]).build();
        alone.map(|_| node).map_err(|error| {
            let key = error.key().rsplit('.').next().unwrap_or_default().replace("site[2]", "height");
            Fault::at(format_args!("station {}", quoted(&name)), format_args!("its {key}: {}", error.cause()))
                .in_file(&source.name())
        })
    };
    stations_among(source, &import.graph, &Flying(import), report)?.into_iter().map(node).collect()
}
