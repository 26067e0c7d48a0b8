//! The lemmas and the theorem of the paper's proof of NP-hardness, for our coordinates, as the exact search finds them.

use msc_lcg::{Metric, MetricProgress};
use msc_model::generate::{Formula, Hardness};
use msc_model::shared::Gadget;
use msc_model::{Cancel, Cone, Degrees, EdgeId, Instance, Objective, Options, Solver, Status, VertexId};
use msc_solve::Auto;

/// Whether `auto` finds a Λ-cover. If there is none, the optimum must be as far above as the paper's corollary says.
fn auto_finds_cover(instance: &Instance) -> bool {
    let outcome = Auto::new().solve(instance, &Options::new(Objective::BottleneckEnergy)).unwrap();
    assert_eq!(outcome.status(), Status::Optimal);
    let is_cover = outcome.schedule().is_lambda_cover(instance);
    assert!(is_cover || outcome.lower_bound() > Hardness::CONE * 1.04, "{}", outcome.lower_bound());
    is_cover
}

/// The same question, far faster. A leaf can be scanned whenever its vertex passes it, so the search gets only the other
/// edges, with costs under which a vertex spends 1 on the order of a sweep, and more on any other.
fn engine_finds_cover(instance: &Instance) -> bool {
    const REFUTED: f64 = 1.01;
    let inner: Vec<_> = instance.edges().filter(|&e| is_inner(instance, e)).collect();
    let numbered = |sweep: Vec<EdgeId>| sweep.iter().filter_map(|e| inner.binary_search(e).ok()).collect();
    let sweeps: Vec<Vec<Vec<usize>>> =
        instance.vertices().map(|v| sweeps(instance, v).map(numbered).collect()).collect();
    let step = |v: usize| 1.0 / (sweeps[v][0].len() - 1) as f64;
    let turn = |v: usize, e, f| {
        let is_next = sweeps[v].iter().flat_map(|sweep| sweep.windows(2)).any(|pair| pair == [e, f] || pair == [f, e]);
        if is_next { step(v) } else { 2.0 * step(v) }
    };
    let margins = |v: usize, e| {
        [<[_]>::first, <[_]>::last]
            .map(|end| if sweeps[v].iter().any(|it| end(it) == Some(&e)) { 0.0 } else { step(v) })
    };
    let edges = inner.iter().map(|&e| instance.ends(e).map(VertexId::index));
    let metric = Metric::new(instance.vertex_count(), edges, turn).unwrap().with_margins(margins).unwrap();
    let refuted = Cancel::new();
    let options = Options::new(Objective::BottleneckEnergy).with_cancel(refuted.clone());
    let stop_if_refuted = |step: &MetricProgress<'_>| {
        if step.lower_bound > REFUTED {
            refuted.cancel();
        }
    };
    let outcome = metric.solve(&options, None, stop_if_refuted).unwrap();
    if outcome.lower_bound > REFUTED {
        return false;
    }
    let mut orders = vec![Vec::new(); instance.vertex_count()];
    outcome.order.iter().for_each(|&e| instance.ends(inner[e]).iter().for_each(|v| orders[v.index()].push(e)));
    assert!(orders.iter().zip(&sweeps).all(|(order, sweeps)| sweeps.contains(order)));
    true
}

fn is_inner(instance: &Instance, e: EdgeId) -> bool {
    instance.ends(e).iter().all(|&v| instance.incident(v).len() > 1)
}

/// The orders in which a vertex may scan its edges in a Λ-cover.
fn sweeps(instance: &Instance, v: VertexId) -> impl Iterator<Item = Vec<EdgeId>> {
    let mut around = instance.incident(v).to_vec();
    around.sort_by(|&e, &f| {
        instance.direction(v, e).bearing().get().total_cmp(&instance.direction(v, f).bearing().get())
    });
    let from_each = (0..around.len()).map(move |first| [&around[first..], &around[..first]].concat());
    let width = instance.cone(v).unwrap().width();
    from_each.flat_map(|order| [order.iter().rev().copied().collect(), order]).filter(move |order: &Vec<_>| {
        let turns: Degrees = order.windows(2).map(|pair| instance.turn(v, pair[0], pair[1])).sum();
        (instance.first_turn(v, order[0]) + turns - width).get() < 1e-6
    })
}

/// In a Λ-cover, a connector can only turn away from the side of its cone at which it begins.
fn with_directions(instance: &Instance, connectors: &[VertexId], is_clockwise: impl Fn(usize) -> bool) -> Instance {
    let heading = |v| {
        let (place, cone) = connectors.iter().position(|&connector| connector == v).zip(instance.cone(v))?;
        let bearing = cone.start() + if is_clockwise(place) { cone.width() } else { Degrees::ZERO };
        Some([bearing.get().to_radians().cos(), bearing.get().to_radians().sin()])
    };
    let points = instance.vertices().map(|v| instance.point(v).coordinates()[..2].to_vec());
    let edges = instance.edges().map(|e| instance.ends(e).map(VertexId::index));
    Instance::builder().points(points).edges(edges).headings(instance.vertices().map(heading)).build().unwrap()
}

/// The directions of the connectors in all Λ-covers: `+` for counterclockwise, and `-` for clockwise.
fn directions(gadget: Gadget, finds_cover: fn(&Instance) -> bool) -> Vec<String> {
    let (instance, connectors) = gadget.build().unwrap();
    let is_clockwise = |bits: usize, place: usize| bits >> place & 1 == 1;
    let possible = (0..1 << connectors.len())
        .filter(|&bits| finds_cover(&with_directions(&instance, &connectors, |place| is_clockwise(bits, place))));
    let signs = |bits| (0..connectors.len()).map(|place| if is_clockwise(bits, place) { '-' } else { '+' }).collect();
    possible.map(signs).collect()
}

#[test]
fn in_a_fragment_t_and_u_turn_against_s() {
    for finds_cover in [auto_finds_cover, engine_finds_cover] {
        assert_eq!(directions(Gadget::Fragment, finds_cover), ["-++", "+--"]);
    }
}

#[test]
fn the_connectors_of_a_variable_turn_alike() {
    assert_eq!(directions(Gadget::Variable(2), auto_finds_cover), ["++", "--"]);
    assert_eq!(directions(Gadget::Variable(3), engine_finds_cover), ["+++", "---"]);
}

#[test]
fn the_connectors_of_a_clause_turn_in_any_way_but_alike() {
    for finds_cover in [auto_finds_cover, engine_finds_cover] {
        assert_eq!(directions(Gadget::Clause, finds_cover), ["-++", "+-+", "--+", "++-", "-+-", "+--"]);
    }
}

#[test]
fn the_ends_of_a_wire_turn_alike_at_any_angle() {
    for theta in [0.0, 137.0, 359.0] {
        let (wire, ends) = Gadget::Wire(theta).build().unwrap();
        let [from, to] = [ends[0], ends[1]].map(|v| {
            let inner = wire.incident(v).iter().filter(|&&e| is_inner(&wire, e));
            let cone = Cone::enclosing(inner.map(|&e| wire.direction(v, e))).unwrap();
            (cone.start() + cone.width() / 2.0).get()
        });
        assert!(((to - from - theta + 180.0).rem_euclid(360.0) - 180.0).abs() < 1e-6, "{from} to {to} for {theta}");
        assert_eq!(directions(Gadget::Wire(theta), engine_finds_cover), ["++", "--"]);
    }
}

fn has_cover(formula: &str) -> bool {
    engine_finds_cover(Hardness::new(&formula.parse::<Formula>().unwrap()).unwrap().instance())
}

#[test]
fn a_satisfiable_formula_has_a_cover() {
    assert!(has_cover("1 2 3"));
}

#[test]
fn a_formula_that_is_not_satisfiable_has_none() {
    assert!(!has_cover("1 1 1"));
}

#[test]
#[ignore = "it takes about half a minute"]
fn a_path_of_inequalities_has_a_cover_and_a_triangle_has_none() {
    assert!(has_cover("1 2\n2 3") && !has_cover("1 2\n2 3\n3 1"));
}
