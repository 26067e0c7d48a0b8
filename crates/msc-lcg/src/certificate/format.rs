//! The numbers, units and kinds of the format.

use msc_model::{Instance, VertexId};

pub(super) const UNITS_PER_DEGREE: f64 = (1_u64 << 32) as f64;
pub(super) const MAX_UNITS: i64 = 1 << 61;
/// The most edges that a vertex's least energy rests on.
pub(super) const MAX_SPREAD: usize = 64;

/// The number of a fact. Fact 0 has no vertices and the bound 0.
pub(crate) type FactId = u32;

/// Numbers, as the format writes them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bytes(pub(crate) Vec<u8>);

#[derive(Clone, Copy)]
pub(crate) enum StepKind {
    Use = 1,
    Chain,
    Share,
    Case,
    Otherwise,
}

#[derive(Clone, Copy)]
pub(super) enum RecordKind {
    Sweep = 1,
    Spread,
    Open,
    Copy,
    Cap,
    Derive,
    Lemma,
    Fact,
    End,
}

impl Bytes {
    #[inline]
    pub(crate) fn number(&mut self, mut number: u64) -> &mut Self {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
        self
    }

    /// A count, and the numbers.
    pub(super) fn list(&mut self, numbers: impl ExactSizeIterator<Item = usize>) {
        self.number(numbers.len() as u64);
        numbers.for_each(|number| _ = self.number(number as u64));
    }

    #[inline]
    pub(crate) fn step(&mut self, kind: StepKind, operand: u32) -> &mut Self {
        self.number(8 * u64::from(operand) + kind as u64)
    }

    pub(super) fn append(&mut self, other: &Self) -> &mut Self {
        self.0.extend_from_slice(&other.0);
        self
    }
}

/// What the checker will confirm of a vertex's least energy.
pub(super) fn least_energy(instance: &Instance, v: VertexId) -> i64 {
    units(instance.least_energy(v).get(), margin(instance.incident(v).len().min(MAX_SPREAD)))
}

/// The units that the checker may lose on a way through so many edges, and back.
pub(super) fn margin(edges: usize) -> i64 {
    5 * (edges as i64 + 1)
}

/// Rounds down, and takes off a margin.
pub(super) fn units(degrees: f64, margin: i64) -> i64 {
    ((degrees * UNITS_PER_DEGREE).floor() as i64).saturating_sub(margin).clamp(0, MAX_UNITS)
}
