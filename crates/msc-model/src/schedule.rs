//! Schedules, and the step between an order of the edges and their scan times.

use crate::{Degrees, EdgeId, Instance, Rotation, SCAN_TOLERANCE, Values};

/// A scan time for each edge: the paper's scan cover S. It is valid once [`verify`](crate::verify) says so.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Schedule {
    times: Vec<Degrees>,
}

/// A list of edges that does not hold each edge of the instance exactly once.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant and fields")]
pub enum OrderError {
    #[error("the order lists {found} edges, but the instance has {expected}")]
    #[non_exhaustive]
    Length { found: usize, expected: usize },
    #[error("the order lists edge {0} twice")]
    Repeated(EdgeId),
    #[error("the order lists edge {0}, which the instance does not have")]
    Unknown(EdgeId),
}

impl Schedule {
    /// The schedule that scans edge `i` at the `i`th of these times, in degrees.
    pub fn from_times(times: impl IntoIterator<Item = f64>) -> Self {
        Self { times: times.into_iter().map(Degrees::new).collect() }
    }

    /// The schedule in which every vertex keeps to this order of all edges and each scan is as early as possible.
    pub fn from_order(instance: &Instance, order: &[EdgeId]) -> Result<Self, OrderError> {
        Ok(Self::with_values(instance, order)?.0)
    }

    /// The scan time of an edge. It panics if the schedule has none for it.
    #[inline]
    pub fn time(&self, e: EdgeId) -> Degrees {
        self.times[e.index()]
    }

    /// The scan times, by edge.
    pub fn times(&self) -> &[Degrees] {
        &self.times
    }

    /// The edges by scan time, and by index among equal times.
    pub fn order(&self) -> Vec<EdgeId> {
        let mut keyed: Vec<_> = self.times.iter().enumerate().map(|(e, t)| (t.get() + 0.0, EdgeId::new(e))).collect();
        keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        keyed.into_iter().map(|(_, e)| e).collect()
    }

    /// Whether this valid schedule is a Λ-cover: the instance is planar, and no vertex turns further than its
    /// [cone](Instance::cone) is wide. Such a schedule has the least total and bottleneck energy.
    pub fn is_lambda_cover(&self, instance: &Instance) -> bool {
        let sweeps_once = |v| {
            let cone = instance.cone(v);
            cone.is_none_or(|cone| Rotation::new(instance, self, v).energy() <= cone.width() + SCAN_TOLERANCE)
        };
        instance.is_planar() && self.times.len() == instance.edge_count() && instance.vertices().all(sweeps_once)
    }

    /// [`from_order`](Self::from_order), with the objective values that fall out of the same pass.
    pub(crate) fn with_values(instance: &Instance, order: &[EdgeId]) -> Result<(Self, Values), OrderError> {
        if order.len() != instance.edge_count() {
            return Err(OrderError::Length { found: order.len(), expected: instance.edge_count() });
        }
        let unset = Degrees::new(-1.0);
        let mut times = vec![unset; order.len()];
        let mut vertices = vec![(None, Degrees::ZERO, Degrees::ZERO); instance.vertex_count()];
        for &e in order {
            if *times.get(e.index()).ok_or(OrderError::Unknown(e))? != unset {
                return Err(OrderError::Repeated(e));
            }
            let mut time = Degrees::ZERO;
            for v in instance.ends(e) {
                let (last, free_at, energy) = &mut vertices[v.index()];
                let turn = last.replace(e).map_or_else(|| instance.first_turn(v, e), |last| instance.turn(v, last, e));
                *energy += turn;
                time = time.max(*free_at + turn);
            }
            for v in instance.ends(e) {
                vertices[v.index()].1 = time;
            }
            times[e.index()] = time;
        }
        let energies = vertices.iter().map(|&(_, _, energy)| energy);
        let values = Values {
            makespan: times.iter().copied().fold(Degrees::ZERO, Degrees::max),
            total_energy: energies.clone().sum(),
            bottleneck_energy: energies.fold(Degrees::ZERO, Degrees::max),
        };
        Ok((Self { times }, values))
    }
}
