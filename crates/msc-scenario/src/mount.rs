//! How a terminal turns.

use glam::DVec3;
use msc_model::{Degrees, Heading};

use crate::{Node, Seconds, Terminal};

/// A terminal's axes and rates. Directions are unit vectors in the terminal's own frame.
///
/// The mount of a passive node, or of one without a place, turns in no time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mount {
    /// Towards azimuth 0, azimuth 90 and elevation 90.
    axes: [DVec3; 3],
    slew_rate: Option<f64>,
    axis_rates: Option<[f64; 2]>,
    acceleration: Option<f64>,
}

impl Mount {
    pub(crate) fn new(node: &Node, terminal: &Terminal) -> Self {
        let (up, east) = node.site().map_or_else(
            || {
                let up = Heading::new(terminal.axis().coordinates()).map_or(DVec3::Z, |axis| axis.unit().into());
                (up, up.cross(DVec3::AXES[up.abs().min_position()]).normalize())
            },
            |site| (site.zenith().into(), site.east().into()),
        );
        Self {
            axes: [up.cross(east), east, up],
            slew_rate: terminal.slew_rate().filter(|_| node.turns()),
            axis_rates: terminal.axis_rates().filter(|_| node.turns()),
            acceleration: terminal.acceleration().filter(|_| node.turns()),
        }
    }

    /// The azimuth axis. At a site it is the zenith.
    pub fn axis(&self) -> [f64; 3] {
        self.axes[2].into()
    }

    /// How fast it turns in degrees a second, if it turns freely.
    pub fn slew_rate(&self) -> Option<f64> {
        self.slew_rate
    }

    /// The rates of azimuth and elevation in degrees a second, if it has two axes.
    pub fn axis_rates(&self) -> Option<[f64; 2]> {
        self.axis_rates
    }

    /// In degrees per square second, if its turns take time to speed up.
    pub fn acceleration(&self) -> Option<f64> {
        self.acceleration
    }

    /// The azimuth and elevation of a direction about the axis. At a site, azimuth is clockwise from north.
    pub fn look_angles(&self, direction: [f64; 3]) -> (Degrees, Degrees) {
        let [north, east, up] = self.axes.map(|axis| axis.dot(direction.into()) + 0.0);
        let azimuth = (east.atan2(north).to_degrees() + 360.0) % 360.0;
        (Degrees::new(azimuth), Degrees::new(up.atan2(north.hypot(east)).to_degrees()))
    }

    /// The direction at this azimuth and elevation.
    pub fn direction(&self, azimuth: Degrees, elevation: Degrees) -> [f64; 3] {
        let [(east, north), (up, level)] = [azimuth, elevation].map(|angle| angle.get().to_radians().sin_cos());
        ((self.axes[0] * north + self.axes[1] * east) * level + self.axes[2] * up).into()
    }

    /// The time for a turn from rest to rest, without settling.
    pub fn slew_time(&self, from: [f64; 3], to: [f64; 3]) -> Seconds {
        let Some([azimuth_rate, elevation_rate]) = self.axis_rates else {
            let (from, to) = (DVec3::from(from), DVec3::from(to));
            let angle = from.cross(to).length().atan2(from.dot(to)).to_degrees();
            return Seconds::new(self.slew_rate.map_or(0.0, |rate| self.travel(angle, rate)));
        };
        let (from, to) = (self.look_angles(from), self.look_angles(to));
        let (round, up) = ((to.0 - from.0).get().abs(), (to.1 - from.1).get().abs());
        Seconds::new(self.travel(round.min(360.0 - round), azimuth_rate).max(self.travel(up, elevation_rate)))
    }

    /// The time for the longest turn that there is, without settling.
    pub fn longest_slew(&self) -> Seconds {
        let slowest = self.slew_rate.or(self.axis_rates.map(|[a, b]| a.min(b)));
        Seconds::new(slowest.map_or(0.0, |rate| self.travel(180.0, rate)))
    }

    fn travel(&self, degrees: f64, rate: f64) -> f64 {
        match self.acceleration {
            None => degrees / rate,
            Some(acceleration) if degrees * acceleration >= rate * rate => degrees / rate + rate / acceleration,
            Some(acceleration) => 2.0 * (degrees / acceleration).sqrt(),
        }
    }
}
