//! An order of the edges under swaps of two positions, each valued without going through the whole order.
//!
//! A swap changes the tours of at most four vertices. Their energies are counted again, in O(degree). For makespan
//! each scan keeps its head (its earliest time) and its tail (the longest chain of turns after it). Heads before the
//! swap and tails after it do not change, so only the stretch between is timed again, and every longest chain either
//! lies before that stretch's end or leaves it from some vertex's last scan to that vertex's next one.

use msc_model::Objective;

use crate::rays::{ANYWHERE, Rated, Ray, Rays, combine};

#[derive(Clone)]
pub(super) struct Swaps<'a> {
    rays: &'a Rays<'a>,
    objective: Objective,
    pub(super) current: Rated,
    /// Per vertex, the positions of its edges in increasing order, and where it faces at each.
    tours: Vec<Vec<(usize, Ray)>>,
    energies: Vec<f64>,
    /// Per position, for makespan.
    heads: Vec<f64>,
    tails: Vec<f64>,
    /// Scratch space: the state of each vertex that the stretch has touched.
    states: Vec<Option<(Ray, f64)>>,
}

impl<'a> Swaps<'a> {
    pub(super) fn new(rays: &'a Rays<'a>, objective: Objective, start: Rated) -> Self {
        let mut tours = vec![Vec::new(); rays.initial.len()];
        for (position, e) in start.order.iter().enumerate() {
            rays.ends[e.index()].iter().for_each(|&(v, ray)| tours[v as usize].push((position, ray)));
        }
        let (heads, tails) = Default::default();
        let (energies, states) = (vec![0.0; tours.len()], vec![None; tours.len()]);
        let mut swaps = Self { rays, objective, current: start, tours, energies, heads, tails, states };
        swaps.refresh(0..rays.initial.len());
        swaps
    }

    /// The value after a swap of the positions `i < j`.
    pub(super) fn value_after(&mut self, i: usize, j: usize) -> f64 {
        if self.objective == Objective::Makespan {
            return self.makespan_after(i, j);
        }
        let ends = self.exchange(i, j);
        let changed = ends.map(|v| self.energy(v));
        self.exchange(i, j);
        if self.objective == Objective::TotalEnergy {
            let distinct = (0..4).filter(|&k| !ends[..k].contains(&ends[k]));
            return self.current.value + distinct.map(|k| changed[k] - self.energies[ends[k]]).sum::<f64>();
        }
        let others = if ends.iter().all(|&v| self.energies[v] < self.current.value) {
            self.current.value
        } else {
            (0..self.energies.len()).filter(|v| !ends.contains(v)).map(|v| self.energies[v]).fold(0.0, f64::max)
        };
        changed.into_iter().fold(others, f64::max)
    }

    /// Swaps the positions `i < j`.
    pub(super) fn swap(&mut self, i: usize, j: usize) {
        let ends = self.exchange(i, j);
        self.refresh(ends);
    }

    /// Swaps within the order and the tours, and returns the ends of both edges. Doing it again undoes it.
    fn exchange(&mut self, i: usize, j: usize) -> [usize; 4] {
        let [[a, b], [c, d]] =
            [i, j].map(|at| self.rays.ends[self.current.order[at].index()].map(|end| end.0 as usize));
        self.current.order.swap(i, j);
        for (k, v) in [a, b, c, d].into_iter().enumerate().filter(|&(k, v)| k < 2 || (v != a && v != b)) {
            let tour = &mut self.tours[v];
            let (from, to) = (tour.partition_point(|stop| stop.0 < i), tour.partition_point(|stop| stop.0 <= j) - 1);
            if k >= 2 {
                tour[to].0 = i;
                tour[from..=to].rotate_right(1);
            } else if v == c || v == d {
                (tour[from].1, tour[to].1) = (tour[to].1, tour[from].1);
            } else {
                tour[from].0 = j;
                tour[from..=to].rotate_left(1);
            }
        }
        [a, b, c, d]
    }

    fn energy(&self, v: usize) -> f64 {
        let mut facing = self.rays.initial[v];
        self.tours[v].iter().map(|&(_, ray)| f64::from(self.rays.angle(std::mem::replace(&mut facing, ray), ray))).sum()
    }

    fn refresh(&mut self, changed: impl IntoIterator<Item = usize>) {
        if self.objective != Objective::Makespan {
            changed.into_iter().for_each(|v| self.energies[v] = self.energy(v));
            self.current.value = combine(self.energies.iter().copied(), self.objective);
            return;
        }
        let (rays, order) = (self.rays, &self.current.order);
        self.heads = rays.earliest(order.iter(), rays.initial.iter().copied()).collect();
        self.tails = rays.earliest(order.iter().rev(), rays.initial.iter().map(|_| ANYWHERE)).collect();
        self.tails.reverse();
        self.current.value = self.heads.iter().copied().fold(0.0, f64::max);
    }

    fn makespan_after(&mut self, i: usize, j: usize) -> f64 {
        let (rays, order) = (self.rays, &self.current.order);
        let state_before = |v: usize, stop: usize| {
            let last = stop.checked_sub(1).map(|last| self.tours[v][last]);
            last.map_or((rays.initial[v], 0.0), |(position, ray)| (ray, self.heads[position]))
        };
        let stops_before = |v: usize, position: usize| self.tours[v].partition_point(|stop| stop.0 < position);
        for position in i..=j {
            let e = order[if position == i {
                j
            } else if position == j {
                i
            } else {
                position
            }];
            let mut time = 0.0_f64;
            for (v, ray) in rays.ends[e.index()] {
                let (facing, since) =
                    self.states[v as usize].unwrap_or_else(|| state_before(v as usize, stops_before(v as usize, i)));
                time = time.max(since + f64::from(rays.angle(facing, ray)));
            }
            rays.ends[e.index()].iter().for_each(|&(v, ray)| self.states[v as usize] = Some((ray, time)));
        }
        let through = |(v, state): (usize, &mut Option<(Ray, f64)>)| {
            let next = stops_before(v, j + 1);
            let (facing, since) = state.take().unwrap_or_else(|| state_before(v, next));
            let onwards = |&(position, ray): &(usize, Ray)| f64::from(rays.angle(facing, ray)) + self.tails[position];
            since + self.tours[v].get(next).map_or(0.0, onwards)
        };
        self.states.iter_mut().enumerate().map(through).fold(0.0, f64::max)
    }
}

#[cfg(test)]
mod tests {
    use msc_testkit::{for_seeds, small_instance};

    use super::*;

    #[test]
    fn a_swap_is_valued_as_a_full_recount_would() {
        for_seeds(100, |seed| {
            let instance = small_instance(seed, 14);
            let rays = Rays::new(&instance);
            for &objective in Objective::ALL {
                let mut swaps = Swaps::new(&rays, objective, rays.rate(instance.edges().collect(), objective));
                for (i, j) in (0..instance.edge_count()).flat_map(|j| (0..j).map(move |i| (i, j))) {
                    let mut order = swaps.current.order.clone();
                    order.swap(i, j);
                    let expected = rays.rate(order, objective).value;
                    assert!((swaps.value_after(i, j) - expected).abs() < 1e-6);
                    if (i + j) % 3 == 0 {
                        swaps.swap(i, j);
                        assert!((swaps.current.value - expected).abs() < 1e-6);
                    }
                }
            }
        });
    }
}
