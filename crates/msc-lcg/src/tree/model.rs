//! A makespan problem in integer ticks: margins for each edge, and a least distance for each pair.
//!
//! Every cost is rounded down, so the model is a relaxation and its bounds hold for the true angles.

use crate::problem::Problem;

/// No time in a window exceeds this many ticks, even with a turn added.
const MAX_TICKS: i32 = (1 << 30) - 1;

/// A coarse tick is two to this power ticks, so that [`MAX_TICKS`] fits 16 bits.
pub(super) const COARSE_SHIFT: u32 = 15;

/// The neighbours of one edge and the turns to them, widest first, in groups that repeat an entry to fill up.
pub(super) type Row<T> = Vec<[(u32, T); 4]>;

/// Twice the index of a pair for the order in which it lists its edges, and one more for the reverse.
pub(super) type ArcId = u32;

pub(super) struct Model {
    pub(super) ticks_per_degree: f64,
    /// Per edge: the least time before it, and after it.
    pub(super) margins: Vec<[i32; 2]>,
    /// The pairs that cannot be scanned at once, widest first.
    pub(super) pairs: Vec<Pair>,
    /// The same by edge, in ticks and in coarse ticks.
    pub(super) rows: Vec<Row<i32>>,
    pub(super) coarse_rows: Vec<Row<i16>>,
    pub(super) reversible: bool,
    /// Each pair's number among all pairs of the problem, as a certificate counts them.
    numbers: Vec<u32>,
}

/// Two edges whose times must differ by `turn`.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) edges: [u32; 2],
    pub(super) turn: i32,
}

impl Model {
    /// The model with the finest ticks that can hold schedules of up to `ceiling` degrees.
    pub(super) fn new(problem: &Problem, ceiling: f64) -> Self {
        let widest = problem.vertices.iter().flat_map(|vertex| &vertex.turns).copied().fold(0.0, f64::max);
        let ticks_per_degree = f64::from(MAX_TICKS) / (ceiling + widest + 1.0);
        let ticks = |degrees: f64| (degrees * ticks_per_degree).floor().min(MAX_TICKS.into()) as i32;
        let (mut margins, mut pairs) = (vec![[0; 2]; problem.edge_ids.len()], Vec::new());
        let mut first = 0;
        for vertex in &problem.vertices {
            let degree = vertex.edges.len();
            for (i, &edge) in vertex.edges.iter().enumerate() {
                let [head, tail] = &mut margins[edge as usize];
                (*head, *tail) = (ticks(vertex.leads[i]).max(*head), ticks(vertex.lags[i]).max(*tail));
                for (j, &other) in vertex.edges[..i].iter().enumerate() {
                    let number = first + j * degree - j * (j + 1) / 2 + (i - j - 1);
                    pairs.push((
                        Pair { edges: [other, edge], turn: ticks(vertex.turns[i * degree + j]) },
                        number as u32,
                    ));
                }
            }
            first += degree * (degree - 1) / 2;
        }
        pairs.retain(|(pair, _)| pair.turn > 0);
        pairs.sort_by_key(|(pair, _)| -pair.turn);
        let (pairs, numbers): (Vec<_>, _) = pairs.into_iter().unzip();

        let mut rows = vec![Vec::new(); margins.len()];
        for &Pair { edges: [a, b], turn } in &pairs {
            rows[a as usize].push((b, turn));
            rows[b as usize].push((a, turn));
        }
        let grouped =
            |row: &Vec<_>| row.chunks(4).map(|group| std::array::from_fn(|i| group[i % group.len()])).collect();
        let rows: Vec<Row<i32>> = rows.iter().map(grouped).collect();
        let coarsened =
            |row: &Row<i32>| row.iter().map(|group| group.map(|(edge, turn)| (edge, coarse(turn)))).collect();
        Self {
            ticks_per_degree,
            margins,
            pairs,
            coarse_rows: rows.iter().map(coarsened).collect(),
            rows,
            reversible: problem.reversible,
            numbers,
        }
    }

    /// The pair of an arc, with its edges in the arc's order.
    #[inline]
    pub(super) fn arc(&self, arc: ArcId) -> Pair {
        let Pair { edges: [a, b], turn } = self.pairs[arc as usize / 2];
        Pair { edges: if arc & 1 == 0 { [a, b] } else { [b, a] }, turn }
    }

    /// The number of an arc in a certificate.
    pub(super) fn number(&self, arc: ArcId) -> u32 {
        2 * self.numbers[arc as usize / 2] + (arc & 1)
    }

    /// The largest number of ticks that is below `degrees`.
    pub(super) fn below(&self, degrees: f64) -> i32 {
        (degrees * self.ticks_per_degree).ceil() as i32 - 1
    }
}

/// So many ticks in coarse ticks, rounded down.
pub(super) fn coarse(ticks: i32) -> i16 {
    (ticks >> COARSE_SHIFT) as i16
}
