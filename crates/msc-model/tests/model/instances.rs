use msc_model::{Instance, InstanceBuilder, InstanceError, Objective, Obstacle, Point, VertexId};
use msc_testkit::{for_seeds, optimum, small_instance};

use crate::{assert_close, corner, edges, triangle};

fn three_points() -> InstanceBuilder {
    Instance::builder().points([[0.0, 0.0], [1.0, 0.0], [-0.0, 0.0]])
}

macro_rules! assert_refused {
    ($builder:expr, $variant:ident, $message:expr) => {
        let error = $builder.build().unwrap_err();
        assert!(matches!(error, InstanceError::$variant { .. }), "{error:?}");
        assert!(error.to_string().contains($message), "{error}");
    };
}

#[test]
fn a_bad_point_is_named() {
    assert_refused!(Instance::builder().points([[0.0; 4]]), Dimension, "point 0 has 4 coordinates");
    assert_refused!(Instance::builder().points([[0.0; 0]]), Dimension, "point 0 has 0 coordinates");
    assert_refused!(Instance::builder().points([vec![0.0; 2], vec![1.0; 3]]), MixedDimensions, "point 1 has 3");
    for number in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        assert_refused!(Instance::builder().points([[0.0], [number]]), NotFinite, "point 1");
    }
}

#[test]
fn a_bad_edge_is_named() {
    assert_refused!(three_points().edges([[0, 1], [1, 3]]), OutOfRange, "edge 1 uses point 3");
    assert_refused!(three_points().edges([[0, usize::MAX]]), OutOfRange, "edge 0 uses point");
    assert_refused!(three_points().edges([[0, 1], [1, 1]]), Loop, "edge 1 is a loop at point 1");
    assert_refused!(three_points().edges([[0, 1], [1, 2], [0, 1]]), RepeatedEdge, "edge 2 repeats edge 0");
    assert_refused!(three_points().edges([[0, 1], [1, 0]]), RepeatedEdge, "edge 1 repeats edge 0");
    assert_refused!(three_points().edges([[0, 2]]), ZeroLength, "edge 0 has length zero: points 0 and 2");
}

#[test]
fn a_bad_heading_label_or_obstacle_is_named() {
    assert_refused!(three_points().headings([None, Some([0.0, 0.0]), None]), ZeroHeading, "heading 1");
    assert_refused!(three_points().headings([None, None, Some([1.0])]), MixedDimensions, "heading 2 has 1");
    assert_refused!(three_points().headings([Some([f64::NAN, 1.0]), None, None]), NotFinite, "heading 0");
    assert_refused!(three_points().headings([Some([1.0, 0.0])]), Count, "1 headings for 3 points");
    assert_refused!(three_points().labels(["a", "b"]), Count, "2 labels for 3 points");
    let disc = |radius| [Obstacle::new(Point::default(), radius)];
    assert_refused!(three_points().obstacles(disc(-1.0)), NegativeRadius, "obstacle 0");
    assert_refused!(three_points().obstacles(disc(f64::NAN)), NotFinite, "obstacle 0");
}

#[test]
fn an_endless_list_of_edges_is_refused() {
    assert_refused!(three_points().edges(std::iter::repeat([0, 1])), TooLarge, "more than 20000000 edges");
}

#[test]
fn coincident_points_are_fine_unless_joined() {
    let instance = three_points().edges([[0, 1], [1, 2]]).build().unwrap();
    let [e, f] = edges([0, 1]);
    assert_close(instance.turn(VertexId::new(1), e, f), 0.0);
    assert_eq!(instance.pair_count(), 1);
}

#[test]
fn a_petgraph_round_trip_keeps_points_and_edges() {
    for_seeds(100, |seed| {
        let instance = small_instance(seed, 12);
        let graph = instance.to_graph();
        assert!(graph.edge_indices().all(|e| graph[e].index() == e.index()));
        let back = Instance::from_graph(&graph, |point| point.coordinates()[..instance.dimension()].to_vec()).unwrap();
        assert!(back.vertices().map(|v| back.point(v)).eq(instance.vertices().map(|v| instance.point(v))));
        assert!(back.edges().map(|e| back.ends(e)).eq(instance.edges().map(|e| instance.ends(e))));
    });
}

#[test]
fn a_directed_graph_with_both_arcs_has_a_repeated_edge() {
    let mut graph = petgraph::graph::DiGraph::<[f64; 1], ()>::new();
    let [a, b] = [[0.0], [1.0]].map(|point| graph.add_node(point));
    graph.extend_with_edges([(a, b), (b, a)]);
    assert!(matches!(Instance::from_graph(&graph, |&point| point), Err(InstanceError::RepeatedEdge { .. })));
}

#[test]
fn components_leave_out_isolated_vertices() {
    let instance = Instance::new((0..6).map(|x| [f64::from(x)]), [[4, 5], [0, 1], [3, 4]]).unwrap();
    assert_eq!(instance.components(), [&edges([0, 2])[..], &edges([1])]);
}

#[test]
fn the_optima_of_the_components_make_up_the_optimum() {
    for_seeds(60, |seed| {
        let instance = small_instance(seed, 3);
        let parts: Vec<_> = instance.components().iter().map(|part| instance.restricted_to(part).unwrap()).collect();
        let optima = |objective| parts.iter().map(move |part| optimum(part, objective).get());
        assert_close(optimum(&instance, Objective::TotalEnergy), optima(Objective::TotalEnergy).sum());
        assert_close(optimum(&instance, Objective::Makespan), optima(Objective::Makespan).fold(0.0, f64::max));
    });
}

#[test]
fn a_part_cannot_list_an_edge_twice() {
    assert!(matches!(triangle().restricted_to(&edges([1, 1])), Err(InstanceError::RepeatedEdge { .. })));
}

#[test]
fn the_fingerprint_covers_what_decides_a_schedule_and_nothing_else() {
    let bare = || Instance::builder().points([[-0.0, 0.0], [4.0, 0.0], [0.0, 3.0]]).edges([[0, 1], [0, 2]]);
    let same = || bare().headings([Some([0.0, -2.0]), None, None]);
    let fingerprint = |builder: InstanceBuilder| builder.build().unwrap().fingerprint();
    assert_eq!(fingerprint(same()), corner().fingerprint());
    for other in [bare(), same().edges([[0, 2], [0, 1]]), same().points([[0.0, 0.0], [4.0, 1e-300], [0.0, 3.0]])] {
        assert_ne!(fingerprint(other), corner().fingerprint());
    }
}
