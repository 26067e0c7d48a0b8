//! What a plan achieves.

use msc_model::{Degrees, Objective};

use crate::{Booking, Scenario, Seconds};

/// What a plan is worth, and what it costs under each objective.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Values {
    scanned: usize,
    worth: f64,
    changed: usize,
    makespan: Seconds,
    total_energy: Degrees,
    bottleneck_energy: Degrees,
}

impl Values {
    /// How many requests are served.
    pub const fn scanned(&self) -> usize {
        self.scanned
    }

    /// What the scans earn, less the cost of changes to a previous plan.
    pub const fn worth(&self) -> f64 {
        self.worth
    }

    /// How many scans of the previous plan are not kept.
    pub const fn changed(&self) -> usize {
        self.changed
    }

    /// The end of the last scan.
    pub const fn makespan(&self) -> Seconds {
        self.makespan
    }

    /// How far all nodes turn together, between scans and during them.
    pub const fn total_energy(&self) -> Degrees {
        self.total_energy
    }

    /// The most that any one node turns, with all its terminals.
    pub const fn bottleneck_energy(&self) -> Degrees {
        self.bottleneck_energy
    }

    /// The value under one objective: seconds for makespan, and degrees for the energies.
    pub const fn get(&self, objective: Objective) -> f64 {
        match objective {
            Objective::Makespan => self.makespan.get(),
            Objective::TotalEnergy => self.total_energy.get(),
            Objective::BottleneckEnergy => self.bottleneck_energy.get(),
            _ => panic!("scenarios do not have this objective"),
        }
    }

    /// The values of scans that serve different requests, given each node's energy in degrees.
    pub(crate) fn new<'a>(scenario: &Scenario, scans: impl Iterator<Item = &'a Booking>, energies: &[f64]) -> Self {
        let mut values = Self { changed: scenario.previous().map_or(0, |it| it.scans().len()), ..Self::default() };
        for scan in scans {
            values.scanned += 1;
            values.worth += scenario.terms(scan.link, scan.option).worth(scan.length());
            values.changed -= scenario.previous_scans(scan.request()).iter().filter(|was| scan.keeps(was)).count();
            values.makespan = Seconds::new(values.makespan.get().max(scan.end.get()));
        }
        values.worth -= values.changed as f64 * scenario.previous().map_or(0.0, |previous| previous.change_cost());
        values.total_energy = Degrees::new(energies.iter().fold(0.0, |sum, energy| sum + energy));
        values.bottleneck_energy = Degrees::new(energies.iter().copied().fold(0.0, f64::max));
        values
    }
}
