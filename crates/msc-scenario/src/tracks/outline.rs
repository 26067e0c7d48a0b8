//! A stand-in for SGP4 while tracks are fitted, which saves more than half of its calls.
//!
//! One polynomial of high degree follows an orbit through four cells of a track to a millimetre or so. It is too slow
//! for solvers, but far faster than SGP4. Where it misses, or the orbit ends, SGP4 itself answers. The blocks lie on a
//! fixed grid, so an answer does not depend on the stretch for which it is asked.

use std::cell::OnceCell;
use std::f64::consts::PI;
use std::sync::LazyLock;

use glam::DVec3;
use msc_orbit::{Flight, State};

use crate::Seconds;

/// The seconds that one polynomial covers.
const BLOCK: f64 = 1024.0;
const TERMS: usize = 10;
/// Where in a block, from -1 to 1, the true states are taken: Chebyshev's points with the ends, so that blocks join.
static KNOTS: LazyLock<[f64; TERMS]> =
    LazyLock::new(|| std::array::from_fn(|index| -(PI * index as f64 / (TERMS - 1) as f64).cos()));
/// Where a block is checked, and how far its position in km and its velocity in km/s may be off there.
const CHECKS: [f64; 2] = [0.0, -0.64];
const TOLERANCES: [f64; 2] = [4e-6, 1e-7];

/// The states of a flight by SGP4, around one stretch of time.
pub(super) struct Outline<'a> {
    flight: &'a Flight,
    /// The number of the first block since time zero.
    first: f64,
    blocks: Vec<OnceCell<Option<Block>>>,
}

/// Newton's divided differences of the position and the velocity.
struct Block([[DVec3; 2]; TERMS]);

impl<'a> Outline<'a> {
    pub(super) fn new(flight: &'a Flight, span: [Seconds; 2]) -> Self {
        let end = flight.coverage().last().map_or(0.0, |last| last[1].get());
        let [first, last] = span.map(|time| (time.get().clamp(0.0, end) / BLOCK).floor());
        // A track's last cell may end where the next block begins.
        Self { flight, first, blocks: (0..(last - first + 2.0) as usize).map(|_| OnceCell::new()).collect() }
    }

    pub(super) fn state(&self, time: Seconds) -> Option<State> {
        let (number, place) = ((time.get() / BLOCK).floor(), time.get() / BLOCK);
        let block = self.blocks.get((number - self.first) as usize).filter(|_| number >= self.first);
        match block.and_then(|block| block.get_or_init(|| Block::fit(self.flight, number)).as_ref()) {
            Some(block) => {
                let [position, velocity] = block.at(2.0 * (place - number) - 1.0);
                Some(State::new(position.into(), velocity.into()))
            }
            None => self.flight.state(time),
        }
    }
}

impl Block {
    fn fit(flight: &Flight, number: f64) -> Option<Self> {
        let state = |x: f64| {
            let state = flight.state(Seconds::new((number + (x + 1.0) / 2.0) * BLOCK))?;
            Some([state.position, state.velocity].map(DVec3::from))
        };
        let (knots, mut terms) = (&*KNOTS, [[DVec3::ZERO; 2]; TERMS]);
        for (term, &x) in terms.iter_mut().zip(knots) {
            *term = state(x)?;
        }
        for order in 1..TERMS {
            for i in (order..TERMS).rev() {
                let scale = 1.0 / (knots[i] - knots[i - order]);
                terms[i] = [0, 1].map(|part| (terms[i][part] - terms[i - 1][part]) * scale);
            }
        }
        let block = Self(terms);
        for x in CHECKS {
            let (fitted, exact) = (block.at(x), state(x)?);
            (0..2).all(|part| fitted[part].distance(exact[part]) <= TOLERANCES[part]).then_some(())?;
        }
        Some(block)
    }

    #[inline]
    fn at(&self, x: f64) -> [DVec3; 2] {
        let terms = self.0.iter().zip(&*KNOTS).rev();
        terms.fold([DVec3::ZERO; 2], |sum, (term, knot)| [0, 1].map(|part| sum[part] * (x - knot) + term[part]))
    }
}
