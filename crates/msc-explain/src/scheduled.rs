//! The schedule of an instance as a ledger: each vertex is one terminal, and scan `i` is that of edge `i`.

use msc_model::{EdgeId, Instance, OPTIMALITY_GAP, Rotation, Schedule, VertexId, verify};

use crate::error::ExplainError;
use crate::ledger::{Lane, Ledger, Pin, Seat, Visit};
use crate::terms::{Party, Scan};

pub(crate) struct Scheduled<'a> {
    instance: &'a Instance,
    schedule: &'a Schedule,
    lanes: Vec<Lane>,
    seats: Vec<[Seat; 2]>,
}

impl<'a> Scheduled<'a> {
    pub(crate) fn new(instance: &'a Instance, schedule: &'a Schedule) -> Result<Self, ExplainError> {
        verify(instance, schedule).map_err(|violation| ExplainError::Invalid(violation.explain(instance)))?;
        let mut seats = vec![[Seat::default(); 2]; instance.edge_count()];
        let lane = |v: VertexId| {
            let visit = |(index, scan): (usize, &msc_model::Scan)| {
                let side = usize::from(instance.ends(scan.edge)[1] == v);
                seats[scan.edge.index()][side] = Seat { lane: v.index(), index };
                let (time, turn) = (scan.time.get(), scan.turn.get());
                Visit { scan: scan.edge.index(), start: time, end: time, turn, turn_time: turn, ..Visit::default() }
            };
            let visits = Rotation::new(instance, schedule, v).scans().iter().enumerate().map(visit).collect();
            Lane { node: v.index(), visits, outages: Vec::new() }
        };
        let lanes = instance.vertices().map(lane).collect();
        Ok(Self { instance, schedule, lanes, seats })
    }
}

impl Ledger for Scheduled<'_> {
    fn lanes(&self) -> &[Lane] {
        &self.lanes
    }

    fn party(&self, lane: usize) -> Party {
        Party::of_vertex(self.instance, VertexId::new(lane))
    }

    fn scan(&self, scan: usize) -> Scan {
        Scan::of_edge(self.instance, self.schedule, EdgeId::new(scan))
    }

    fn seats(&self, scan: usize) -> [Seat; 2] {
        self.seats[scan]
    }

    fn is_tight(&self, seat: Seat) -> bool {
        let (visit, before) = (self.visit(seat), self.lanes[seat.lane].visits[..seat.index].last());
        visit.start - before.map_or(0.0, |before| before.end) - visit.turn < OPTIMALITY_GAP.get()
    }

    fn pin(&self, scan: usize) -> Option<Pin> {
        (self.schedule.times()[scan] < OPTIMALITY_GAP).then_some(Pin::Start)
    }
}
