//! A hash that tells whether a solution belongs to a scenario. Solution files hold it, so it must never change.

use msc_model::Point;
use sha2::{Digest, Sha256};

use crate::{Elements, Place, Scenario, Seconds};

impl Scenario {
    /// 32 hexadecimal digits that depend on everything but the names.
    pub fn fingerprint(&self) -> String {
        let mut hash = Sha256::new();
        // Adding zero turns -0.0 into 0.0. What is absent counts as -1, which none of these can be.
        let mut add = |numbers: &[f64]| numbers.iter().for_each(|number| hash.update((number + 0.0).to_le_bytes()));
        add(&[self.nodes().len() as f64, self.links().len() as f64, self.horizon().get()]);
        add(&[self.start().map_or(-1.0, |start| start.timestamp_micros() as f64)]);
        add(&[self.grazing_altitude(), self.max_range().unwrap_or(-1.0)]);
        for node in self.nodes() {
            match node.place() {
                Place::Orbit(orbit) => {
                    let set @ Elements { epoch, mean_motion, eccentricity, inclination, .. } = *orbit.elements();
                    add(&[0.0, epoch.timestamp_micros() as f64, mean_motion, eccentricity, inclination]);
                    // The last bit of a TLE's drag depends on the platform's power function.
                    add(&[set.ascending_node, set.argument_of_perigee, set.mean_anomaly, f64::from(set.drag as f32)]);
                }
                Place::Site(site) => {
                    add(&[1.0, site.latitude().get(), site.longitude().get(), site.height()]);
                    add(&[node.min_elevation().get()]);
                }
                Place::Point(point) => add(&[[2.0].as_slice(), &point.coordinates()].concat()),
            }
            add(&[node.slew_rate(), node.settle().get(), node.sun_exclusion().unwrap_or_default().get()]);
            add(&node.heading().map_or([0.0; 3], Point::coordinates));
        }
        for link in self.links() {
            add(&link.ends().map(|v| v.index() as f64));
            add(&[link.duration().get(), link.after().get(), link.before().map_or(-1.0, Seconds::get)]);
        }
        hash.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
    }
}
