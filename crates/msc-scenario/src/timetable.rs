//! A scenario's schedule, and what it achieves.

use msc_model::{Degrees, EdgeId, Objective};

use crate::Seconds;

/// For each link the start of its scan, or `None` if it is not scanned. Nothing is checked until it is verified.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Timetable(Vec<Option<Seconds>>);

/// How many links a timetable scans, and what it costs under each objective.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Values {
    pub(crate) scanned: usize,
    pub(crate) makespan: Seconds,
    pub(crate) total_energy: Degrees,
    pub(crate) bottleneck_energy: Degrees,
}

impl Timetable {
    /// The timetable with these start times in seconds, in the order of the links.
    pub fn from_times(times: impl IntoIterator<Item = Option<f64>>) -> Self {
        Self(times.into_iter().map(|time| time.map(Seconds::new)).collect())
    }

    /// The start times, in the order of the links.
    pub fn times(&self) -> &[Option<Seconds>] {
        &self.0
    }

    /// The scanned links with their start times, earliest first.
    pub fn scans(&self) -> Vec<(EdgeId, Seconds)> {
        let scan = |(e, time): (usize, &Option<Seconds>)| Some((EdgeId::new(e), (*time)?));
        let mut scans: Vec<_> = self.0.iter().enumerate().filter_map(scan).collect();
        scans.sort_by(|a, b| a.1.get().total_cmp(&b.1.get()));
        scans
    }
}

impl Values {
    /// How many links are scanned.
    pub const fn scanned(&self) -> usize {
        self.scanned
    }

    /// The end of the last scan.
    pub const fn makespan(&self) -> Seconds {
        self.makespan
    }

    /// How far all nodes turn together, between scans and during them.
    pub const fn total_energy(&self) -> Degrees {
        self.total_energy
    }

    /// The most that any one node turns.
    pub const fn bottleneck_energy(&self) -> Degrees {
        self.bottleneck_energy
    }

    /// The value under one objective: seconds for makespan, and degrees for the energies.
    pub const fn get(&self, objective: Objective) -> f64 {
        match objective {
            Objective::TotalEnergy => self.total_energy.get(),
            Objective::BottleneckEnergy => self.bottleneck_energy.get(),
            _ => self.makespan.get(),
        }
    }

    pub(crate) fn new(scanned: usize, makespan: f64, energies: impl Iterator<Item = f64>) -> Self {
        let (sum, most) = energies.fold((0.0, 0.0), |(sum, most), energy| (sum + energy, energy.max(most)));
        Self {
            scanned,
            makespan: Seconds::new(makespan),
            total_energy: Degrees::new(sum),
            bottleneck_energy: Degrees::new(most),
        }
    }
}
