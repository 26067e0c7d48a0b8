//! Solves the connected components of an instance one by one, and joins their schedules and bounds.
//!
//! Total energy is the sum over the components, and the other objectives are the maximum. For those, a component is
//! done as soon as it is no worse than the bound of the whole, so the worst one goes first.

use std::sync::{Mutex, PoisonError};

use msc_lcg::Certifier;
use msc_model::{Degrees, EdgeId, Instance, Objective, Options, Schedule, Search, SolveError, verify};

/// The least share of what is left that a part gets, so that each of very many parts still gets anywhere.
const LEAST_SHARE: f64 = 0.01;
/// A part with at least one in this many edges passes on each improvement; each time, the whole is timed again.
const LARGE_PART: usize = 10;
/// A part this close to its bound is not worth a search. Such gaps add up, so it is far below the gap that counts as
/// optimal.
const NO_GAP: Degrees = Degrees::new(1e-9);

type Method<'a> = &'a dyn Fn(&Search<'_>, Option<&Certifier>) -> Result<(), SolveError>;

struct Part {
    /// The edges of the whole instance, by their index in the part.
    edges: Vec<EdgeId>,
    instance: Instance,
    certifier: Option<Certifier>,
    schedule: Schedule,
    value: Degrees,
    bound: Degrees,
    /// Whether another turn would add nothing.
    finished: bool,
}

/// Gives each component its turns with `method`, until all are done or the search stops.
pub(crate) fn solve(
    whole: &Search<'_>,
    components: Vec<Vec<EdgeId>>,
    certifier: Option<&Certifier>,
    method: Method<'_>,
) -> Result<(), SolveError> {
    let start = whole.ensure_schedule();
    let mut parts = Vec::new();
    for edges in components {
        if whole.should_stop() {
            return Ok(());
        }
        parts.push(Part::new(whole, edges, &start, certifier)?);
    }
    let mut seed = whole.options().seed();
    while !whole.should_stop() && parts.iter().any(|part| part.is_open(whole)) {
        if is_sum(whole) {
            parts.sort_by_key(|part| part.edges.len());
        } else {
            parts.sort_by(|a, b| b.value.get().total_cmp(&a.value.get()));
        }
        let open: Vec<usize> = (0..parts.len()).filter(|&index| parts[index].is_open(whole)).collect();
        let mut edges_left: usize = open.iter().map(|&index| parts[index].edges.len()).sum();
        for index in open {
            let share = parts[index].edges.len() as f64 / edges_left as f64;
            edges_left -= parts[index].edges.len();
            if parts[index].is_open(whole) && !whole.should_stop() {
                take_turn(
                    whole,
                    &mut parts,
                    index,
                    whole.options_for_part(share.max(LEAST_SHARE)).with_seed(seed),
                    method,
                )?;
            }
        }
        whole.offer(&parts.iter().flat_map(|part| part.order(&part.schedule)).collect::<Vec<_>>(), "components");
        if is_sum(whole) {
            whole.raise_bound(parts.iter().map(|part| part.bound).sum(), "components");
        }
        seed = seed.wrapping_add(1);
    }
    Ok(())
}

fn take_turn(
    whole: &Search<'_>,
    parts: &mut [Part],
    index: usize,
    options: Options,
    method: Method<'_>,
) -> Result<(), SolveError> {
    let part = &parts[index];
    let others = || parts[..index].iter().chain(&parts[index + 1..]);
    let rest: Option<(Vec<EdgeId>, Degrees)> =
        (part.edges.len() * LARGE_PART >= whole.instance().edge_count()).then(|| {
            (others().flat_map(|other| other.order(&other.schedule)).collect(), others().map(|other| other.bound).sum())
        });
    let passed = Mutex::new(part.value);
    let pass_on = |search: &Search<'_>, source| {
        if !is_sum(whole) {
            whole.raise_bound(search.lower_bound(), source);
        }
        let Some((order, bound)) = &rest else { return };
        if is_sum(whole) {
            whole.raise_bound(*bound + search.lower_bound(), source);
        }
        let mut passed = passed.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(value) = search.value().filter(|&value| value < *passed) {
            *passed = value;
            whole.offer(&[order.as_slice(), &part.order(&search.ensure_schedule())].concat(), source);
        }
    };

    let options = options.with_start(part.schedule.clone());
    let search = Search::new(&part.instance, &options)?.with_observer(&pass_on);
    let search = if is_sum(whole) {
        search.raise_bound(part.bound, "components");
        search.with_gap_shared_by(parts.len())
    } else {
        search.with_outer_bound(whole.lower_bound())
    };
    method(&search, part.certifier.as_ref())?;
    whole.spend(search.work().max(1));
    let finished = search.is_proved() || !search.should_stop();
    let outcome = search.finish("a component")?;
    let part = &mut parts[index];
    (part.value, part.bound, part.finished) = (outcome.value(), outcome.lower_bound(), finished);
    part.schedule = outcome.schedule().clone();
    Ok(())
}

impl Part {
    fn new(
        whole: &Search<'_>,
        edges: Vec<EdgeId>,
        start: &Schedule,
        certifier: Option<&Certifier>,
    ) -> Result<Self, SolveError> {
        let instance = whole.instance().restricted_to(&edges).map_err(internal)?;
        let schedule = Schedule::from_times(edges.iter().map(|&e| start.time(e).get()));
        let value = verify(&instance, &schedule).map_err(internal)?.get(whole.objective());
        let certifier = certifier.map(|certifier| certifier.for_component(whole.instance(), &edges));
        Ok(Self {
            bound: instance.lower_bound(whole.objective()),
            edges,
            instance,
            certifier,
            schedule,
            value,
            finished: false,
        })
    }

    fn is_open(&self, whole: &Search<'_>) -> bool {
        !self.finished && self.value > NO_GAP + if is_sum(whole) { self.bound } else { whole.lower_bound() }
    }

    /// The edges of the whole instance in the order of a schedule of this part.
    fn order(&self, schedule: &Schedule) -> Vec<EdgeId> {
        schedule.order().into_iter().map(|e| self.edges[e.index()]).collect()
    }
}

fn is_sum(search: &Search<'_>) -> bool {
    search.objective() == Objective::TotalEnergy
}

fn internal(fault: impl std::fmt::Display) -> SolveError {
    SolveError::Internal(format!("a component: {fault}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fault_in_the_search_of_a_component_is_an_error() {
        let points = [[0.0, 0.0], [4.0, 0.0], [0.0, 3.0], [9.0, 0.0], [11.0, 0.0], [10.0, 1.7]];
        let triangles = Instance::new(points, [[0, 1], [0, 2], [1, 2], [3, 4], [3, 5], [4, 5]]).unwrap();
        let faults: [Method<'_>; 2] = [&|part, _| Ok(_ = part.offer(&[EdgeId::new(0); 3], "test")), &|part, _| {
            Ok(()).inspect(|()| part.raise_bound(Degrees::new(500.0), "test"))
        }];
        let options = Options::new(Objective::Makespan);
        for fault in faults {
            let whole = Search::new(&triangles, &options).unwrap();
            let error = solve(&whole, triangles.components(), None, fault).unwrap_err();
            assert!(matches!(error, SolveError::Internal(_)), "{error}");
        }
    }
}
