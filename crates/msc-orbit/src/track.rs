//! A smooth path as piecewise quintics, which are far faster to evaluate than SGP4.
//!
//! Time is cut into cells of 256 seconds, on a grid common to all tracks, so two satellites that fly together stray
//! alike. One quintic over a cell follows the lowest orbits to about a centimetre. A cell in which it misses the
//! tolerance, or which has a gap, is the root of a small binary tree of shorter pieces.

use std::collections::VecDeque;

use glam::DVec3;

use crate::{MARGIN, Seconds};

const CELL: f64 = 256.0;
/// No piece is shorter, unless its whole stretch is.
const SHORTEST: f64 = 1.0 / 1024.0;
/// How often one cell may be halved in all. It bounds the memory that a rough function takes.
const MOST_SPLITS: usize = 512;
/// Where in a piece the true values are taken: Chebyshev's points with the ends, so that pieces join.
const KNOTS: [f64; 6] =
    [0.0, 0.095_491_502_812_526_3, 0.345_491_502_812_526_3, 0.654_508_497_187_473_7, 0.904_508_497_187_473_7, 1.0];
/// Where a piece is checked. A smooth function strays most in the middle, but a kink can hide from one point.
const CHECKS: [f64; 2] = [0.5, 0.21];

/// A fast copy of a vector function of time. It takes 160 bytes for every 256 seconds in which that is smooth.
#[derive(Clone, Debug, Default)]
pub struct Track {
    /// One for each cell, and then those that cells are split into.
    pieces: Vec<Piece>,
    last_cell: u32,
    begin: f64,
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
struct Piece {
    /// If not 0, this piece is split at `origin` into the one with this index and the next.
    halves: u32,
    origin: f64,
    /// The coefficients of a polynomial in the seconds since `origin`.
    terms: [DVec3; 6],
}

impl Track {
    /// Fits `f` over `stretches`, which are in order and apart, and asks it for no time outside them.
    ///
    /// Pieces are halved until they are within `tolerance` at two test points, down to a millisecond. So only next to
    /// a jump, or where `f` is rough throughout, is the track further off. Where `f` gives nothing, it is NaN.
    pub fn fit(stretches: &[[Seconds; 2]], tolerance: f64, f: impl Fn(Seconds) -> Option<[f64; 3]>) -> Self {
        Self::fit_during(stretches, [f64::NEG_INFINITY, f64::INFINITY].map(Seconds::new), tolerance, f)
    }

    /// The part of that track which lies between two times. There it has the same values, to the last bit.
    pub fn fit_during(
        stretches: &[[Seconds; 2]],
        during: [Seconds; 2],
        tolerance: f64,
        f: impl Fn(Seconds) -> Option<[f64; 3]>,
    ) -> Self {
        let stretches = stretches.iter().map(|stretch| stretch.map(Seconds::get));
        let stretches: Vec<_> = stretches.filter(|[from, until]| from <= until && (until - from).is_finite()).collect();
        let (Some(first), Some(last)) = (stretches.first(), stretches.last()) else { return Self::default() };
        let [earliest, latest] = during.map(|time| time.get().min(last[1]).max(first[0]));
        let begin = (earliest / CELL).floor() * CELL;
        let last_cell = ((latest - begin) / CELL) as u32;
        let mut track = Self { pieces: vec![Piece::EMPTY; last_cell as usize + 1], last_cell, begin };

        let value = |time| f(Seconds::new(time)).map_or(DVec3::NAN, DVec3::from);
        let (mut open, mut joint) = (VecDeque::new(), (f64::NAN, DVec3::NAN));
        for cell in 0..=last_cell as usize {
            let (from, mut splits) = (begin + cell as f64 * CELL, 0);
            let near = &stretches[stretches.partition_point(|stretch| stretch[1] < from - MARGIN)..];
            let near = &near[..near.partition_point(|stretch| stretch[0] < from + CELL + MARGIN)];
            open.push_back((cell, [from, from + CELL], near));
            while let Some((index, [from, until], near)) = open.pop_front() {
                let (middle, before, after) = match *near {
                    [] => continue,
                    [[first, last]] => {
                        let low = from.min(last - SHORTEST).max(first);
                        let high = until.max(first + SHORTEST).min(last);
                        let time = |share: f64| (low + share * (high - low)).min(high);
                        let times = KNOTS.map(time);
                        let values = times.map(|time| if time == joint.0 { joint.1 } else { value(time) });
                        joint = (times[5], values[5]);
                        let piece = Piece::through(times, values);
                        track.pieces[index] = piece;
                        let fits = |share| piece.at(time(share)).distance(value(time(share))) <= tolerance;
                        let hopeless = splits >= MOST_SPLITS || values.iter().all(|value| value.is_nan());
                        if hopeless || high - low < 2.0 * SHORTEST || CHECKS.into_iter().all(fits) {
                            continue;
                        }
                        splits += 1;
                        (time(0.5), near, near)
                    }
                    _ => {
                        let (before, after) = near.split_at(near.len() / 2);
                        (f64::midpoint(before[before.len() - 1][1], after[0][0]), before, after)
                    }
                };
                let halves = track.pieces.len();
                track.pieces[index] = Piece { halves: halves as u32, origin: middle, ..Piece::EMPTY };
                track.pieces.extend([Piece::EMPTY; 2]);
                open.extend([(halves, [from, middle], before), (halves + 1, [middle, until], after)]);
            }
        }
        track.pieces.shrink_to_fit();
        track
    }

    /// The value at this time. Outside the stretches it may be anything, or NaN.
    #[inline]
    pub fn at(&self, time: Seconds) -> [f64; 3] {
        self.piece(time.get()).at(time.get()).into()
    }

    /// The value, and how much it changes in a second.
    #[inline(always)]
    pub fn with_rate(&self, time: Seconds) -> [[f64; 3]; 2] {
        let piece = self.piece(time.get());
        [piece.at(time.get()).into(), piece.rate(time.get()).into()]
    }

    #[inline]
    fn piece(&self, time: f64) -> &Piece {
        let cell = (((time - self.begin) * (1.0 / CELL)) as u32).min(self.last_cell);
        let mut piece = self.pieces.get(cell as usize).unwrap_or(&Piece::EMPTY);
        while piece.halves != 0 {
            piece = &self.pieces[piece.halves as usize + usize::from(time >= piece.origin)];
        }
        piece
    }
}

impl Piece {
    const EMPTY: Self = Self { halves: 0, origin: 0.0, terms: [DVec3::NAN; 6] };

    /// Newton's divided differences, multiplied out.
    fn through(times: [f64; 6], mut terms: [DVec3; 6]) -> Self {
        let x = times.map(|time| time - times[0]);
        for order in 1..6 {
            for i in (order..6).rev() {
                let step = x[i] - x[i - order];
                terms[i] = if step > 0.0 { (terms[i] - terms[i - 1]) / step } else { DVec3::ZERO };
            }
        }
        for order in (0..5).rev() {
            for i in order..5 {
                terms[i] -= terms[i + 1] * x[order];
            }
        }
        Self { halves: 0, origin: times[0], terms }
    }

    /// Estrin's scheme, whose three pairs do not wait for each other.
    #[inline]
    fn at(&self, time: f64) -> DVec3 {
        let ([a, b, c, d, e, f], x) = (self.terms, time - self.origin);
        let square = x * x;
        (a + b * x) + ((c + d * x) + (e + f * x) * square) * square
    }

    #[inline]
    fn rate(&self, time: f64) -> DVec3 {
        let ([_, b, c, d, e, f], x) = (self.terms, time - self.origin);
        let square = x * x;
        (b + c * (2.0 * x)) + (d * 3.0 + e * (4.0 * x) + f * (5.0 * square)) * square
    }
}
