//! Solves the connected components of an instance one by one, and joins their schedules and bounds.
//!
//! Total energy is the sum over the components, and the other objectives are the maximum. For those, a component is
//! done as soon as it is no worse than the bound of the whole, so the worst one goes first.

use msc_model::{Degrees, EdgeId, Instance, OPTIMALITY_GAP, Objective, Options, Schedule, Search, SolveError, verify};

/// The least share of what is left that a part gets, so that each of very many parts still gets anywhere.
const LEAST_SHARE: f64 = 0.01;

struct Part {
    /// The edges of the whole instance, by their index in the part.
    edges: Vec<EdgeId>,
    instance: Instance,
    schedule: Schedule,
    value: Degrees,
    bound: Degrees,
    /// Whether the method ended by itself, so that another turn would add nothing.
    finished: bool,
}

/// Gives each component its turns with `method`, until all are done or the search stops.
pub(crate) fn solve(
    search: &Search<'_>,
    components: Vec<Vec<EdgeId>>,
    method: impl Fn(&Search<'_>) -> Result<(), SolveError>,
) -> Result<(), SolveError> {
    let (start, is_sum) = (search.ensure_schedule(), search.objective() == Objective::TotalEnergy);
    let mut parts = Vec::new();
    for edges in components {
        if search.should_stop() {
            return Ok(());
        }
        parts.push(Part::new(search, edges, &start)?);
    }
    let is_open = |part: &Part| {
        let floor = if is_sum { part.bound } else { search.lower_bound() };
        !part.finished && part.value > floor + if is_sum { OPTIMALITY_GAP * 1e-6 } else { Degrees::ZERO }
    };
    for round in 0.. {
        if search.should_stop() || !parts.iter().any(is_open) {
            break;
        }
        if is_sum {
            parts.sort_by_key(|part| part.edges.len());
        } else {
            parts.sort_by(|a, b| b.value.get().total_cmp(&a.value.get()));
        }
        let open: Vec<usize> = (0..parts.len()).filter(|&index| is_open(&parts[index])).collect();
        let mut edges_left: usize = open.iter().map(|&index| parts[index].edges.len()).sum();
        for index in open {
            let part = &mut parts[index];
            let share = part.edges.len() as f64 / edges_left as f64;
            edges_left -= part.edges.len();
            if is_open(part) && !search.should_stop() {
                let options = search.options_for_part(share.max(LEAST_SHARE));
                part.improve(search, options.with_seed(search.options().seed().wrapping_add(round)), &method)?;
            }
        }
        let order: Vec<_> =
            parts.iter().flat_map(|part| part.schedule.order().into_iter().map(|e| part.edges[e.index()])).collect();
        search.offer(&order, "components");
        if is_sum {
            search.raise_bound(parts.iter().map(|part| part.bound).sum(), "components");
        }
    }
    Ok(())
}

impl Part {
    fn new(search: &Search<'_>, edges: Vec<EdgeId>, whole: &Schedule) -> Result<Self, SolveError> {
        let instance = search.instance().restricted_to(&edges).map_err(internal)?;
        let schedule = Schedule::from_times(edges.iter().map(|&e| whole.time(e).get()));
        let value = verify(&instance, &schedule).map_err(internal)?.get(search.objective());
        Ok(Self { bound: instance.lower_bound(search.objective()), edges, instance, schedule, value, finished: false })
    }

    fn improve(
        &mut self,
        whole: &Search<'_>,
        options: Options,
        method: impl Fn(&Search<'_>) -> Result<(), SolveError>,
    ) -> Result<(), SolveError> {
        let is_sum = whole.objective() == Objective::TotalEnergy;
        let options = options.with_start(self.schedule.clone());
        let search = Search::new(&self.instance, &options)?;
        // For a maximum this need not hold for the part, but whatever is proved on top of it holds for the whole.
        search.raise_bound(if is_sum { self.bound } else { whole.lower_bound() }, "components");
        method(&search)?;
        whole.spend(search.work().max(1));
        self.schedule = Schedule::clone(&search.ensure_schedule());
        (self.value, self.bound) = (search.value().unwrap_or(self.value), search.lower_bound());
        self.finished = self.value - self.bound <= OPTIMALITY_GAP || !search.should_stop();
        if !is_sum {
            whole.raise_bound(self.bound, "components");
        }
        Ok(())
    }
}

fn internal(fault: impl std::fmt::Display) -> SolveError {
    SolveError::Internal(format!("a component: {fault}"))
}
