//! A hash that tells whether a solution belongs to a scenario. Solution files hold it, so it must never change.

use msc_model::{Degrees, Point};
use sha2::{Digest, Sha256};

use crate::{Demand, Elements, Frame, Node, Place, Previous, Scenario, Seconds, Terminal};

/// What is absent counts as this, which it cannot be otherwise.
const ABSENT: f64 = -1.0;

struct Hash(Sha256);

impl Scenario {
    /// 32 hexadecimal digits that depend on everything but the names of the scenario, its nodes and its links.
    pub fn fingerprint(&self) -> String {
        let mut hash = Hash(Sha256::new());
        hash.add([self.nodes().len() as f64, self.demands().len() as f64, self.horizon().get()]);
        hash.add([self.start().map_or(ABSENT, |start| start.timestamp_micros() as f64)]);
        hash.add([self.grazing_altitude(), self.max_range().unwrap_or(ABSENT)]);
        self.nodes().iter().for_each(|node| hash.node(node));
        for link in self.links() {
            hash.add(link.ends().map(|v| v.index() as f64));
            hash.add([link.duration().get(), link.after().get(), link.before().map_or(ABSENT, Seconds::get)]);
        }
        if !self.is_plain() {
            hash.add([self.step().map_or(ABSENT, Seconds::get)]);
            for node in self.nodes() {
                hash.add([node.is_passive().into(), node.terminals().len() as f64]);
                node.terminals().iter().for_each(|terminal| hash.terminal(terminal));
            }
            self.demands().iter().for_each(|demand| hash.demand(self, demand));
            self.previous().into_iter().for_each(|previous| hash.previous(previous));
        }
        hash.0.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

impl Hash {
    /// What a node of a plain scenario has.
    fn node(&mut self, node: &Node) {
        match node.place() {
            Place::Orbit(orbit) => {
                let set @ Elements { epoch, mean_motion, eccentricity, inclination, .. } = *orbit.elements();
                self.add([0.0, epoch.timestamp_micros() as f64, mean_motion, eccentricity, inclination]);
                // The last bit of a TLE's drag depends on the platform's power function.
                self.add([set.ascending_node, set.argument_of_perigee, set.mean_anomaly, f64::from(set.drag as f32)]);
            }
            Place::Site(site) => {
                self.add([1.0, site.latitude().get(), site.longitude().get(), site.height()]);
                self.add([node.min_elevation().get()]);
            }
            Place::Point(point) => self.add([2.0].into_iter().chain(point.coordinates())),
            Place::Ephemeris(ephemeris) => {
                for segment in ephemeris.segments() {
                    self.add([3.0, segment.rows().len() as f64, segment.degree() as f64]);
                    self.add(segment.span().map(|moment| moment.timestamp_micros() as f64));
                    self.add([(segment.interpolation() == msc_orbit::Interpolation::Hermite).into()]);
                    self.add(segment.rows().iter().map(|row| row.0.timestamp_micros() as f64));
                    // The last bits of a state that was turned from another frame depend on the platform.
                    self.add(segment.rows().iter().flat_map(|row| row.1.position).map(|km| f64::from(km as f32)));
                }
            }
            Place::Nowhere => self.add([4.0]),
        }
        self.add([node.slew_rate(), node.settle().get(), node.sun_exclusion().unwrap_or_default().get()]);
        self.add(node.heading().map_or([0.0; 3], Point::coordinates));
    }

    fn terminal(&mut self, it: &Terminal) {
        self.add([it.slew_rate(), it.acceleration(), it.field().map(Degrees::get)].map(|it| it.unwrap_or(ABSENT)));
        self.add(it.axis_rates().unwrap_or([ABSENT; 2]));
        self.add([it.settle().get(), it.min_elevation().get(), it.sun_exclusion().unwrap_or_default().get()]);
        self.add(
            [it.heading().unwrap_or_default(), it.axis(), it.boresight()].into_iter().flat_map(Point::coordinates),
        );
        self.add([(it.frame() == Frame::Orbit).into(), it.mask().len() as f64]);
        self.add(it.mask().iter().flatten().map(|angle| angle.get()));
        self.add([it.bands().map_or(ABSENT, |bands| bands.len() as f64)]);
        it.bands().into_iter().flatten().for_each(|band| self.text(Some(band)));
        self.stretches(Some(it.outages()));
    }

    fn demand(&mut self, scenario: &Scenario, demand: &Demand) {
        self.add([demand.every(), demand.within()].map(|time| time.map_or(ABSENT, Seconds::get)));
        self.add([demand.options().len() as f64]);
        for terms in demand.options() {
            for members in terms.ends().iter().map(|end| scenario.members(end).unwrap_or_default()) {
                self.add([members.len()].into_iter().chain(members.iter().map(|v| v.index())).map(|it| it as f64));
            }
            self.add([terms.weight(), terms.duration().get(), terms.max_duration().get()]);
            self.add([terms.setup(), terms.teardown()].into_iter().flatten().map(Seconds::get));
            self.text(terms.band());
            self.stretches(terms.windows());
        }
    }

    fn previous(&mut self, previous: &Previous) {
        self.add([previous.now().get(), previous.change_cost(), previous.scans().len() as f64]);
        for scan in previous.scans() {
            let ([a, b], [first, second]) = (scan.ends.map(|v| v.index()), scan.terminals);
            self.add([scan.link.index(), scan.repeat, scan.option, a, b, first, second].map(|it| it as f64));
            self.add([scan.start.get(), scan.end.get()]);
        }
        self.add(previous.busy().iter().flat_map(|it| [it.0.index() as f64, it.1 as f64, it.2.get()]));
    }

    fn stretches(&mut self, stretches: Option<&[[Seconds; 2]]>) {
        self.add([stretches.map_or(ABSENT, |stretches| stretches.len() as f64)]);
        self.add(stretches.into_iter().flatten().flatten().map(|time| time.get()));
    }

    fn text(&mut self, text: Option<&str>) {
        self.add([text.map_or(ABSENT, |text| text.len() as f64)]);
        self.0.update(text.unwrap_or_default());
    }

    fn add(&mut self, numbers: impl IntoIterator<Item = f64>) {
        // Adding zero turns -0.0 into 0.0.
        numbers.into_iter().for_each(|number| self.0.update((number + 0.0).to_le_bytes()));
    }
}
