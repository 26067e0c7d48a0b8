//! Why a scan is not earlier: the scans before it that leave no time to spare.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use serde::Serialize;

use crate::ledger::{Ledger, Pin, Seat};
use crate::terms::{Party, Scan};

/// Scans of which each starts as soon as a terminal has turned from the one before.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Chain {
    /// Why the first is not earlier.
    pub origin: Origin,
    /// The scans, earliest first. There is at least one.
    pub steps: Vec<Step>,
}

/// A scan, and the turn that leads to it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The scan.
    pub scan: Scan,
    /// The terminal that turns. The first scan of a chain has one only if it waits for a turn from a heading.
    pub at: Option<Party>,
    /// How far that terminal turns before the scan, in degrees.
    pub turn: f64,
    /// How far it turns during the scan.
    pub sweep: f64,
}

/// Why the first scan of a chain is not earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Origin {
    /// It is at time zero, or at a replanning's `now`.
    Start,
    /// Its window opens then.
    Window,
    /// A terminal has only just turned from its initial heading.
    Heading,
    /// It has been flown.
    Flown,
    /// Nothing holds it: it could be earlier.
    Nothing,
}

impl Chain {
    /// A chain that ends in one of these scans, and if possible one whose first scan is held by something.
    pub(crate) fn to(ledger: &impl Ledger, ends: impl IntoIterator<Item = usize>) -> Option<Self> {
        // For each scan that is reached, the seat of the scan that waits for it.
        let mut waiting = HashMap::new();
        let mut open: Vec<_> = ends.into_iter().map(|scan| (scan, None)).collect();
        let mut first = None;
        while let Some((scan, waits)) = open.pop() {
            let Entry::Vacant(entry) = waiting.entry(scan) else { continue };
            entry.insert(waits);
            let tight: Vec<_> = ledger.seats(scan).into_iter().filter(|&seat| ledger.is_tight(seat)).collect();
            let from_heading = tight.iter().find(|seat| seat.index == 0).map(|&seat| (Origin::Heading, Some(seat)));
            let pinned = ledger.pin(scan).map(|pin| match pin {
                Pin::Start => (Origin::Start, None),
                Pin::Window => (Origin::Window, None),
                Pin::Flown => (Origin::Flown, None),
            });
            if let Some(held) = pinned.or(from_heading) {
                first = Some((scan, held));
                break;
            }
            first = first.or(tight.is_empty().then_some((scan, (Origin::Nothing, None))));
            let before = |seat: Seat| (ledger.visit(Seat { index: seat.index - 1, ..seat }).scan, Some(seat));
            open.extend(tight.into_iter().rev().map(before));
        }
        let (scan, (origin, seat)) = first?;
        let next = |&(scan, _): &(usize, _)| waiting[&scan].map(|seat| (ledger.visit(seat).scan, Some(seat)));
        let steps = std::iter::successors(Some((scan, seat)), next).map(|(scan, seat)| Step::new(ledger, scan, seat));
        Some(Self { origin, steps: steps.collect() })
    }
}

impl Step {
    pub(crate) fn new(ledger: &impl Ledger, scan: usize, seat: Option<Seat>) -> Self {
        let visit = seat.map(|seat| *ledger.visit(seat)).unwrap_or_default();
        Self {
            scan: ledger.scan(scan),
            at: seat.map(|seat| ledger.party(seat.lane)),
            turn: visit.turn,
            sweep: visit.sweep,
        }
    }
}
