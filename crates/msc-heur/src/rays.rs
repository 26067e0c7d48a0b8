//! The instance in single precision, for methods that measure many millions of turns.
//!
//! Angles are within 0.005 degrees of the true ones, and small angles keep their relative accuracy in space. They only
//! steer a search: whatever it finds is timed again with the true angles.

use msc_model::{EdgeId, Heading, Instance, Objective, Search};

/// A direction: `[bearing, 0, 0]` in a planar instance, and a unit vector otherwise.
pub(crate) type Ray = [f32; 3];

/// The direction of a vertex that may face anywhere. Every turn from it or to it is free.
pub(crate) const ANYWHERE: Ray = [f32::NAN; 3];

/// With fewer keys than this, comparing them is faster than counting their digits.
const LEAST_FOR_RADIX_SORT: usize = 64;

/// The ends and directions of all edges.
pub(crate) struct Rays<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) planar: bool,
    /// Per edge, each end and where it faces.
    pub(crate) ends: Vec<[(u32, Ray); 2]>,
    /// Per vertex, where it faces at time 0.
    pub(crate) initial: Vec<Ray>,
}

/// An order of all edges and its value.
#[derive(Clone, Debug)]
pub(crate) struct Rated {
    pub(crate) order: Vec<EdgeId>,
    pub(crate) value: f64,
}

impl<'a> Rays<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Self {
        let planar = instance.is_planar();
        let ray = |heading: Heading| {
            if planar { [heading.bearing().get() as f32, 0.0, 0.0] } else { heading.unit().map(|c| c as f32) }
        };
        let ends = |e| instance.ends(e).map(|v| (v.index() as u32, ray(instance.direction(v, e))));
        let initial = instance.vertices().map(|v| instance.initial_heading(v).map_or(ANYWHERE, ray)).collect();
        Self { instance, planar, ends: instance.edges().map(ends).collect(), initial }
    }

    /// The turn between two directions.
    #[inline(always)]
    pub(crate) fn angle(&self, a: Ray, b: Ray) -> f32 {
        if self.planar { angle::<true>(a, b) } else { angle::<false>(a, b) }
    }

    /// Where the other end of an edge faces.
    pub(crate) fn opposite(&self, ray: Ray) -> Ray {
        if self.planar { [ray[0] + if ray[0] < 180.0 { 180.0 } else { -180.0 }, 0.0, 0.0] } else { ray.map(|c| -c) }
    }

    /// Values an order, with each scan as early as possible.
    pub(crate) fn rate(&self, order: Vec<EdgeId>, objective: Objective) -> Rated {
        let value = if objective == Objective::Makespan {
            combine(self.earliest(order.iter(), self.initial.iter().copied()), objective)
        } else {
            let mut states: Vec<_> = self.initial.iter().map(|&ray| (ray, 0.0)).collect();
            for &(v, ray) in order.iter().flat_map(|e| &self.ends[e.index()]) {
                let (facing, energy) = states[v as usize];
                states[v as usize] = (ray, energy + f64::from(self.angle(facing, ray)));
            }
            combine(states.iter().map(|state| state.1), objective)
        };
        Rated { order, value }
    }

    /// The earliest time of each of these scans in turn, if the vertices first face as given.
    pub(crate) fn earliest<'e>(
        &self,
        order: impl Iterator<Item = &'e EdgeId>,
        facing: impl Iterator<Item = Ray>,
    ) -> impl Iterator<Item = f64> {
        let mut states: Vec<_> = facing.map(|ray| (ray, 0.0)).collect();
        order.map(move |e| {
            let [(u, forwards), (v, backwards)] = self.ends[e.index()];
            let ready = |(facing, since): (Ray, f64), ray| since + f64::from(self.angle(facing, ray));
            let time = ready(states[u as usize], forwards).max(ready(states[v as usize], backwards));
            (states[u as usize], states[v as usize]) = ((forwards, time), (backwards, time));
            time
        })
    }
}

impl Rated {
    /// Offers the order, unless it is clearly worse than the best: timing it with the true angles is not free.
    pub(crate) fn offer(&self, search: &Search<'_>, source: &'static str) {
        /// How far single precision may be off: as a share of the value, and in degrees.
        const ERROR: (f64, f64) = (1e-4, 0.01);
        if search.value().is_none_or(|best| self.value <= best.get() * (1.0 + ERROR.0) + ERROR.1) {
            search.offer(&self.order, source);
        }
    }

    /// Takes the other's place if it is better, and says whether it was.
    pub(crate) fn improve(&mut self, other: Self) -> bool {
        let better = other.value < self.value;
        if better {
            *self = other;
        }
        better
    }
}

/// The edges by their keys, and by index among equal keys.
pub(crate) fn by_key(keys: &[u32]) -> Vec<EdgeId> {
    sorted_by_key((0..keys.len()).map(EdgeId::new), keys)
}

/// These edges by their keys, and as given among equal keys. Annealing sorts every few rounds.
pub(crate) fn sorted_by_key(edges: impl Iterator<Item = EdgeId>, keys: &[u32]) -> Vec<EdgeId> {
    let mut keyed: Vec<_> = edges.map(|e| (keys[e.index()], e)).collect();
    if keyed.len() < LEAST_FOR_RADIX_SORT {
        keyed.sort_by_key(|&(key, _)| key);
    } else {
        radsort::sort_by_key(&mut keyed, |&(key, _)| key);
    }
    keyed.into_iter().map(|(_, e)| e).collect()
}

/// The objective value from each vertex's energy or, for makespan, the time of its last scan.
pub(crate) fn combine(clocks: impl Iterator<Item = f64>, objective: Objective) -> f64 {
    if objective == Objective::TotalEnergy { clocks.sum() } else { clocks.fold(0.0, f64::max) }
}

/// The turn between two directions, without branches or calls, so that loops over it vectorise.
#[inline(always)]
pub(crate) fn angle<const PLANAR: bool>(a: Ray, b: Ray) -> f32 {
    let (near, far) = if PLANAR {
        let apart = (a[0] - b[0]).abs();
        (apart, 360.0 - apart)
    } else {
        let square = |x: f32, y: f32, z: f32| x * x + y * y + z * z;
        let (chord, opposite) =
            (square(a[0] - b[0], a[1] - b[1], a[2] - b[2]), square(a[0] + b[0], a[1] + b[1], a[2] + b[2]));
        // Abramowitz and Stegun 4.4.45 in degrees: acos x is about sqrt(1 - x) times a cubic, for x from 0 to 1.
        let versine = 0.5 * if chord < opposite { chord } else { opposite };
        let x = 1.0 - versine;
        let acute = versine.sqrt() * (89.996_13 + x * (-12.153_26 + x * (4.254_842 - x * 1.073_11)));
        (if chord < opposite { acute } else { 180.0 - acute }, 180.0)
    };
    let turn = if far < near { far } else { near };
    // NaN, from `ANYWHERE`, fails the comparison.
    if turn > 0.0 { turn } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use msc_testkit::{for_seeds, small_instance};

    use super::*;

    #[test]
    fn angles_are_close_to_the_true_ones() {
        for_seeds(300, |seed| {
            let instance = small_instance(seed, 20);
            let rays = Rays::new(&instance);
            for v in instance.vertices() {
                let ray = |e: EdgeId| rays.ends[e.index()][usize::from(instance.ends(e)[1] == v)].1;
                for &e in instance.incident(v) {
                    let first = rays.angle(rays.initial[v.index()], ray(e));
                    assert!((f64::from(first) - instance.first_turn(v, e).get()).abs() < 0.005);
                    for &f in instance.incident(v) {
                        assert!((f64::from(rays.angle(ray(e), ray(f))) - instance.turn(v, e, f).get()).abs() < 0.005);
                    }
                }
            }
        });
    }
}
