//! Times that earn the most, under limits on their differences.
//!
//! This linear program is the dual of a flow of least cost. Each limit `t[b] - t[a] <= w` is an arc from `a` to `b` of
//! cost `w`, and a gain of `c` for each second from `a` to `b` sends `c` from `a` to `b`. The flow goes along
//! successive shortest paths. In the end an arc that carries some is tight, and the distances to time zero are the
//! times.

/// Costs and amounts below this are rounding.
const NOTHING: f64 = 1e-10;

/// The time of point 0 is zero.
#[derive(Default)]
pub(super) struct Flow {
    arcs: Vec<Arc>,
    /// For each point, what it has yet to send.
    excess: Vec<f64>,
    pub(super) work: u64,
}

struct Arc {
    from: usize,
    to: usize,
    cost: f64,
    carries: f64,
}

impl Flow {
    pub(super) fn new() -> Self {
        Self { excess: vec![0.0], ..Self::default() }
    }

    /// A new point between two times.
    pub(super) fn point(&mut self, earliest: f64, latest: f64) -> usize {
        self.excess.push(0.0);
        self.limit(0, self.excess.len() - 1, [earliest, latest.max(earliest)]);
        self.excess.len() - 1
    }

    /// The seconds from one point to another are at least and at most so many.
    pub(super) fn limit(&mut self, from: usize, to: usize, [least, most]: [f64; 2]) {
        let arcs = [Arc { from: to, to: from, cost: -least, carries: 0.0 }, Arc { from, to, cost: most, carries: 0.0 }];
        self.arcs.extend(arcs.into_iter().filter(|arc| arc.cost.is_finite()));
    }

    /// Each second from one point to another earns this much.
    pub(super) fn reward(&mut self, from: usize, to: usize, rate: f64) {
        self.excess[from] += rate;
        self.excess[to] -= rate;
    }

    /// The earliest of the best times, or `None` if no times keep the limits.
    pub(super) fn solve(&mut self) -> Option<Vec<f64>> {
        let largest = self.excess.iter().copied().fold(0.0, f64::max);
        while let Some(source) = self.excess.iter().position(|&excess| excess > NOTHING * largest) {
            let sinks = self.excess.iter().map(|&excess| if excess < 0.0 { 0.0 } else { f64::INFINITY }).collect();
            let (_, next) = self.distances(sinks)?;
            let (mut path, mut at, mut amount) = (Vec::new(), source, self.excess[source]);
            while let Some((index, forwards)) = next[at].filter(|_| path.len() < next.len()) {
                let arc = &self.arcs[index];
                (at, amount) = if forwards { (arc.to, amount) } else { (arc.from, amount.min(arc.carries)) };
                path.push((index, forwards));
            }
            amount = amount.min(-self.excess[at]);
            if amount <= 0.0 {
                break;
            }
            path.into_iter()
                .for_each(|(index, forwards)| self.arcs[index].carries += if forwards { amount } else { -amount });
            self.reward(at, source, amount);
        }
        let zero = (0..self.excess.len()).map(|point| if point == 0 { 0.0 } else { f64::INFINITY }).collect();
        Some(self.distances(zero)?.0.into_iter().map(|distance| 0.0 - distance).collect())
    }

    /// Bellman and Ford's method, backwards from the points that begin at zero. For each point it also gives the next
    /// arc on its way there, and whether that is taken forwards. It is `None` if there is a cycle of negative cost.
    #[expect(clippy::type_complexity, reason = "it has one caller, which names the parts")]
    fn distances(&mut self, mut distances: Vec<f64>) -> Option<(Vec<f64>, Vec<Option<(usize, bool)>>)> {
        let mut next = vec![None; distances.len()];
        for _ in 0..=distances.len() {
            self.work += self.arcs.len() as u64 / 2;
            let mut improved = false;
            for (index, arc) in self.arcs.iter().enumerate() {
                let mut relax = |from: usize, to: usize, cost: f64, forwards: bool| {
                    if distances[to] + cost < distances[from] - 10.0 * crate::problem::ROUNDING {
                        (distances[from], next[from], improved) = (distances[to] + cost, Some((index, forwards)), true);
                    }
                };
                relax(arc.from, arc.to, arc.cost, true);
                if arc.carries > 0.0 {
                    relax(arc.to, arc.from, -arc.cost, false);
                }
            }
            if !improved {
                return Some((distances, next));
            }
        }
        None
    }
}
