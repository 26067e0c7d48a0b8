//! Pictures of instances.

use msc_model::generate::Random;
use msc_model::{Degrees, Instance, Obstacle, Point, Schedule, Violation};
use msc_plot::Plot;
use msc_testkit::{for_seeds, small_instance, tiny_suite};
use serde_json::{Value, json};

use crate::{attribute, elements, scene};

fn in_order(instance: &Instance) -> Schedule {
    Schedule::from_order(instance, &instance.edges().collect::<Vec<_>>()).unwrap()
}

fn pictures(instance: &Instance) -> (String, String) {
    let schedule = in_order(instance);
    let plot = Plot::new(instance).with_schedule(&schedule).unwrap();
    (plot.svg(), plot.html())
}

fn assert_drawn_whole(instance: &Instance) {
    let (svg, html) = pictures(instance);
    let circles = elements(&svg).iter().filter(|name| *name == "circle").count();
    assert_eq!(circles, instance.vertex_count() + instance.obstacles().len());
    assert_eq!(svg.matches("<title>edge ").count(), instance.edge_count());
    assert!(!svg.contains("NaN") && !svg.contains("inf") && !svg.contains("Showing"), "{svg}");
    let scene = scene(&html);
    assert_eq!(scene["edges"].as_array().unwrap().len(), instance.edge_count());
    for vertex in scene["vertices"].as_array().unwrap() {
        assert!(vertex["point"].as_array().unwrap().iter().all(|c| c.as_f64().unwrap().abs() <= 1.0), "{vertex}");
    }
}

#[test]
fn degenerate_instances_are_drawn_whole() {
    tiny_suite().iter().step_by(3).for_each(|known| assert_drawn_whole(&known.instance));
    for_seeds(100, |seed| assert_drawn_whole(&small_instance(seed, 12)));
    assert_drawn_whole(&Instance::builder().build().unwrap());
}

#[test]
fn coordinates_of_any_magnitude_fit_the_picture() {
    for size in [f64::MAX, 1e-320] {
        assert_drawn_whole(&Instance::new([[-size, size], [size, size], [0.0, -size]], [[0, 1], [1, 2]]).unwrap());
        assert_drawn_whole(&Instance::new([[-size; 3], [size; 3]], [[0, 1]]).unwrap());
    }
}

#[test]
fn first_and_last_scans_have_the_two_ends_of_the_colour_scale() {
    let (svg, html) = pictures(&Instance::new([[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]], [[0, 1], [0, 2]]).unwrap());
    assert!(svg.contains(r##"stroke="#1b2d8a"><title>edge 0: 0 – 1 at 0.000°"##));
    assert!(svg.contains(r##"stroke="#f5b424"><title>edge 1: 0 – 2 at 90.000°"##));
    let (scene, stops) = (scene(&html), json!([[0, 0, [1, 0, 0]], [1, 90, [0, 1, 0]]]));
    assert_eq!(scene["tracks"][0], json!({"vertex": 0, "label": "0", "energy": 90, "stops": stops}));
    assert_eq!(scene["edges"], json!([[0, 1, "edge 0", 0], [0, 2, "edge 1", 90]]));
    assert!(svg.contains("vertex 0 turns most"));
}

#[test]
fn the_labels_of_close_vertices_stand_apart_and_cover_none() {
    let points = [[-0.02, -1.0], [0.0, -1.0], [0.02, -1.0], [0.0, -0.97], [0.0, 1.0]];
    let svg = Plot::new(&Instance::new(points, [[0, 4]]).unwrap()).svg();
    let places = |svg: &str, element: &str, axes: [&str; 2]| {
        let [xs, ys] = axes.map(|axis| attribute(svg, element, axis).into_iter().map(|it| it.parse::<f64>().unwrap()));
        xs.zip(ys).collect::<Vec<_>>()
    };
    let dots = places(&svg, "circle", ["cx", "cy"]);
    // A digit is 7 pixels wide, and stands 9 above its baseline.
    let labels = places(svg.split_once("paint-order").unwrap().1, "text", ["x", "y"]);
    assert_eq!((dots.len(), labels.len()), (5, 5));
    for (i, (x, y)) in labels.iter().enumerate() {
        assert!(labels[..i].iter().all(|(left, top)| (left - x).abs() > 15.0 || (top - y).abs() > 12.0), "{labels:?}");
        assert!(dots.iter().all(|(left, top)| (left - x).abs() > 8.0 || (top - (y - 4.5)).abs() > 9.0), "{labels:?}");
    }
}

#[test]
fn labels_and_names_stay_text() {
    let labels = ["</script><b>bold</b>", "=1+1 & \"{data}\" <!--", "bell\u{7} nul\0"];
    let builder = Instance::builder().name("</title><b>").points([[0.0], [1.0], [2.0]]).edges([[0, 1], [1, 2]]);
    let (svg, html) = pictures(&builder.labels(labels).build().unwrap());
    assert!(!elements(&svg).contains(&"b".to_owned()));
    assert!(svg.contains("&#60;/script&#62;&#60;b&#62;bold") && !svg.contains(['\0', '\u{7}']));
    assert!(!html.contains("<b>") && !html.contains("<!--"));
    assert_eq!(html.matches("</script>").count(), 2);
    assert_eq!([0, 1, 2].map(|v| scene(&html)["vertices"][v]["label"].clone()), labels);
}

#[test]
fn the_globe_covers_what_is_behind_it_from_either_side() {
    let builder = Instance::builder().points([[2.0, 0.0, 0.0], [-2.0, 0.0, 0.0]]).labels(["east", "west"]);
    let instance = builder.obstacles([Obstacle::new(Point::default(), 1.0)]).build().unwrap();
    for (azimuth, order) in [(0.0, ["west<", "url(#globe)", "east<"]), (180.0, ["east<", "url(#globe)", "west<"])] {
        let svg = Plot::new(&instance).with_view(Degrees::new(azimuth), Degrees::ZERO).svg();
        assert!(order.map(|part| svg.find(part).unwrap()).is_sorted(), "from {azimuth}");
    }
}

#[test]
fn places_on_the_earth_are_seen_from_overhead() {
    let places =
        Instance::new([[-3.0, 4.0, 0.0], [0.0, 4.0, 3.0], [3.0, 4.0, 0.0], [0.0, 4.0, -3.0]], [[0, 1]]).unwrap();
    let scene = scene(&Plot::new(&places).html());
    assert_eq!([&scene["azimuth"], &scene["elevation"]], [90.0, 0.0]);
}

#[test]
fn a_large_instance_is_thinned_out_and_says_so() {
    let (svg, html) = pictures(&Random::new(400).edges(62_000).generate().unwrap());
    for picture in [&svg, &html] {
        assert!(picture.contains("Showing 10000 of 62000 edges.") && picture.contains(" of 400 timelines"));
    }
    assert!(svg.contains("300 of 400 timelines"));
    assert!(svg.len() < 5_000_000 && html.len() < 10_000_000, "{} and {} bytes", svg.len(), html.len());
}

#[test]
fn without_a_schedule_there_is_no_timeline() {
    let instance = small_instance(1, 5);
    let plot = Plot::new(&instance);
    assert!(!elements(&plot.svg()).contains(&"linearGradient".to_owned()));
    assert_eq!(scene(&plot.html())["span"], Value::Null);
}

#[test]
fn an_invalid_schedule_is_refused() {
    let instance = Instance::new([[0.0], [1.0], [2.0]], [[0, 1], [1, 2]]).unwrap();
    let schedule = Schedule::from_times([0.0, 1.0]);
    assert!(matches!(Plot::new(&instance).with_schedule(&schedule), Err(Violation::TooClose { .. })));
}

#[test]
fn a_bound_gives_the_status_unless_the_schedule_refutes_it() {
    let corner = Instance::new([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]], [[0, 1], [0, 2]]).unwrap();
    let schedule = in_order(&corner);
    let plot = Plot::new(&corner).with_schedule(&schedule).unwrap();
    let svg = |bound| plot.clone().with_lower_bound(msc_model::Objective::TotalEnergy, Degrees::new(bound)).svg();
    assert!(svg(89.9995).contains("total energy 90.000° (optimal)"));
    assert!(svg(45.0).contains("total energy 90.000° (feasible, lower bound 45.000°, gap 50.00%)"));
    assert!(svg(91.0) == plot.svg() && svg(f64::NAN) == plot.svg());
}

#[test]
fn a_trace_has_a_curve_for_each_of_value_and_bound_that_has_numbers() {
    let falling = [[0.0, f64::NAN, 10.0], [0.01, 30.0, 10.0], [2.0, 20.0, 20.0]];
    for (steps, curves) in [(&falling[..], 2), (&falling[..1], 1), (&[[0.0; 3]], 2), (&[], 0)] {
        let svg = msc_plot::trace_svg("<b>", "makespan", steps);
        assert!(!elements(&svg).contains(&"b".to_owned()) && !svg.contains("NaN") && !svg.contains("inf"), "{svg}");
        assert_eq!(attribute(&svg, "path", "stroke-width").len(), curves);
    }
    assert!(msc_plot::trace_svg("", "makespan", &falling).contains("makespan 20.000"));
}
