//! Turn costs other than angles, against enumeration and against the angles themselves.

use std::sync::Mutex;

use msc_lcg::{Metric, MetricError, Portfolio};
use msc_model::generate::Random;
use msc_model::{EdgeId, Objective, Options, Solver, Status, StopReason, VertexId};
use msc_testkit::for_seeds;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

/// A multigraph, and per vertex and edge a place in the plane, a lead and a lag.
struct Case {
    edges: Vec<[usize; 2]>,
    data: Vec<Vec<[f64; 4]>>,
    settle: f64,
    unit: f64,
}

impl Case {
    fn new(seed: u64, edges: usize) -> Self {
        let mut rng = SmallRng::seed_from_u64(seed);
        let vertices = rng.random_range(2..6) + edges / 6;
        let ends = |_| {
            let u = rng.random_range(0..vertices);
            [u, (u + rng.random_range(1..vertices)) % vertices]
        };
        let edges: Vec<_> = (0..edges).map(ends).collect();
        let (coarse, margins) = (rng.random_bool(0.3), rng.random_range(0..4));
        let mut entry = |_| {
            let [x, y, a, b] = rng.random::<[f64; 4]>().map(|c| if coarse { (3.0 * c).floor() / 2.0 } else { c });
            let [lead, lag] = [[0.0; 2], [a; 2], [a, b], [3.0 * a, 0.0]][margins];
            [x, y, lead, lag]
        };
        let data = (0..vertices).map(|_| (0..edges.len()).map(&mut entry).collect()).collect();
        Self { edges, data, settle: [0.0, 0.3][rng.random_range(0..2)], unit: [1e-6, 1.0, 3000.0][seed as usize % 3] }
    }

    fn turn(&self, v: usize, e: usize, f: usize) -> f64 {
        let (a, b) = (self.data[v][e], self.data[v][f]);
        self.unit * (self.settle + (a[0] - b[0]).hypot(a[1] - b[1]))
    }

    fn margins(&self, v: usize, e: usize) -> [f64; 2] {
        [2, 3].map(|i| self.unit * self.data[v][e][i])
    }

    fn metric(&self) -> Metric {
        let metric = Metric::new(self.data.len(), self.edges.clone(), |v, e, f| self.turn(v, e, f)).unwrap();
        metric.with_margins(|v, e| self.margins(v, e)).unwrap()
    }

    /// The least value of the orders that go on with the edges `left`. A vertex is its last edge, clock and end.
    fn least(&self, objective: Objective, vertices: &mut [(Option<usize>, f64, f64)], left: u32) -> f64 {
        let ends = vertices.iter().map(|vertex| vertex.2);
        if left == 0 {
            return if objective == Objective::TotalEnergy { ends.sum() } else { ends.fold(0.0, f64::max) };
        }
        let mut least = f64::INFINITY;
        for (e, ends) in self.edges.iter().enumerate().filter(|(e, _)| left >> e & 1 == 1) {
            let before = ends.map(|v| vertices[v]);
            let reach = |v: usize| vertices[v].0.map_or(0.0, |last| vertices[v].1 + self.turn(v, last, e));
            let clocks = ends.map(|v| reach(v).max(self.margins(v, e)[0]));
            for (&v, own) in ends.iter().zip(clocks) {
                let clock = if objective == Objective::Makespan { clocks[0].max(clocks[1]) } else { own };
                vertices[v] = (Some(e), clock, vertices[v].2.max(clock + self.margins(v, e)[1]));
            }
            least = least.min(self.least(objective, vertices, left ^ 1 << e));
            (vertices[ends[0]], vertices[ends[1]]) = before.into();
        }
        least
    }
}

#[test]
fn proofs_match_enumeration() {
    for_seeds(300, |seed| {
        let case = Case::new(seed, [0, 3, 6, 7, 7, 7, 7][seed as usize % 7]);
        for &objective in Objective::ALL {
            let optimum =
                case.least(objective, &mut vec![(None, 0.0, 0.0); case.data.len()], (1 << case.edges.len()) - 1);
            let (metric, options) = (case.metric(), Options::new(objective).with_threads(1 + seed as usize % 2));
            let outcome = metric.solve(&options, None, |step| assert!(step.lower_bound <= optimum * (1.0 + 1e-12)));
            let outcome = outcome.unwrap();
            assert_eq!(metric.value(objective, &outcome.order), Ok(outcome.value));
            assert!(outcome.lower_bound <= optimum * (1.0 + 1e-12) && optimum <= outcome.value * (1.0 + 1e-12));
            assert!(outcome.value - outcome.lower_bound <= 1e-5 * case.unit, "{objective}: {outcome:?}");
            assert_eq!(outcome.status, Status::Optimal, "{objective}: {outcome:?}");
        }
    });
}

#[test]
fn searches_beyond_enumeration_keep_below_each_other() {
    for_seeds(12, |seed| {
        let metric = Case::new(seed, [20, 45][seed as usize % 2]).metric();
        for &objective in Objective::ALL {
            let options = Options::new(objective).with_work_limit(400_000);
            let [a, b] =
                [1, 2].map(|n| metric.solve(&options.clone().with_threads(n).with_seed(n as u64), None, |_| ()));
            let (a, b) = (a.unwrap(), b.unwrap());
            assert!(a.lower_bound.max(b.lower_bound) <= a.value.min(b.value) * (1.0 + 1e-12));
        }
    });
}

#[test]
fn angles_at_a_slow_rate_have_the_optimum_of_the_instance() {
    for (objective, edges) in
        [(Objective::Makespan, 70), (Objective::TotalEnergy, 30), (Objective::BottleneckEnergy, 90)]
    {
        let instance = Random::new(15).edges(edges).seed(2).generate().unwrap();
        let ends = instance.edges().map(|e| instance.ends(e).map(VertexId::index));
        let turn = |v, e, f| instance.turn(VertexId::new(v), EdgeId::new(e), EdgeId::new(f)).get() / 0.3;
        let outcome = Metric::new(15, ends, turn).unwrap().solve(&Options::new(objective), None, |_| ()).unwrap();
        let degrees = Portfolio::new().solve(&instance, &Options::new(objective)).unwrap().value().get();
        assert_eq!(outcome.status, Status::Optimal);
        assert!((0.3 * outcome.value - degrees).abs() < 1e-3);
    }
}

#[test]
fn a_start_is_kept_and_progress_only_tightens() {
    let (metric, options) = (Case::new(4, 60).metric(), Options::new(Objective::TotalEnergy));
    let steps = Mutex::new(Vec::new());
    let first = metric.solve(&options.clone().with_work_limit(200_000), None, |step| {
        assert_eq!(metric.value(Objective::TotalEnergy, step.order), Ok(step.value));
        steps.lock().unwrap().push((step.value, step.lower_bound));
    });
    let (first, steps) = (first.unwrap(), steps.into_inner().unwrap());
    assert!(steps.len() > 2 && steps.is_sorted_by(|a, b| a.0 >= b.0 && a.1 <= b.1));
    assert_eq!(steps.last(), Some(&(first.value, first.lower_bound)));
    let second = metric.solve(&options.clone().with_work_limit(0), Some(&first.order), |_| ()).unwrap();
    assert_eq!((second.order, second.stop_reason), (first.order, StopReason::WorkLimit));
    assert_eq!(metric.solve(&options, Some(&[0; 60]), |_| ()).unwrap_err(), MetricError::BadOrder(60));
}

#[test]
fn other_costs_are_refused() {
    let star = |turn: fn(usize, usize) -> f64| Metric::new(4, [[0, 1], [0, 2], [0, 3]], |_, e, f| turn(e, f));
    let refusal = |turn| star(turn).unwrap_err().to_string();
    assert!(refusal(|_, _| f64::NAN).contains("vertex 0 has the cost NaN between the edges [0, 1]"));
    assert!(refusal(|_, _| f64::INFINITY).contains("cost inf") && refusal(|_, _| -1.0).contains("cost -1"));
    assert!(refusal(|e, _| e as f64).contains("must be equal"));
    assert!(refusal(|e, f| e.abs_diff(f).pow(2) as f64).contains("triangle inequality: along the edges [0, 1, 2]"));
    assert!(star(|e, f| e.abs_diff(f) as f64 - 1e-12).is_ok());
    assert!(matches!(star(|_, _| 1.0).unwrap().with_margins(|_, _| [0.0, -1.0]), Err(MetricError::BadMargin { .. })));
    for ends in [[1, 1], [0, 2]] {
        assert!(matches!(Metric::new(2, [ends], |_, _, _| 1.0), Err(MetricError::BadEdge { .. })));
    }
    assert!(matches!(Metric::new(2, [[0, 1]; 1001], |_, _, _| 1.0), Err(MetricError::TooManyPairs(_))));
}
