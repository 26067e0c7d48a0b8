//! Angles, cones, sweeps and line of sight on cases small enough to check on paper.

use msc_geom::{Cone, Degrees, Heading, Obstacle, Point, sweep_bound};

fn at(bearing: f64) -> Heading {
    Heading::new([bearing.to_radians().cos(), bearing.to_radians().sin(), 0.0]).unwrap()
}

#[track_caller]
fn assert_near(angle: Degrees, expected: f64) {
    assert!((angle.get() - expected).abs() < 1e-9, "{angle} is not {expected}");
}

#[test]
fn angles_do_not_depend_on_scale() {
    for scale in [5e-324, 1e-200, 1.0, 1e200, f64::MAX] {
        let corner = Point::planar(-scale, -scale);
        let east = Heading::between(corner, Point::planar(scale, -scale)).unwrap();
        let diagonal = Heading::between(corner, Point::planar(scale, scale)).unwrap();
        assert_near(east.angle_to(diagonal), 45.0);
    }
}

#[test]
fn collinear_rays_are_exactly_0_or_180_degrees_apart() {
    let ray = |k: f64| Heading::new([k, 3.0 * k, 7.0 * k]).unwrap();
    assert_eq!(ray(1.0).angle_to(ray(5.0)).get(), 0.0);
    assert_eq!(ray(3.0).angle_to(-ray(5.0)).get(), 180.0);
}

#[test]
fn zero_and_non_finite_vectors_have_no_heading() {
    for x in [0.0, f64::NAN, f64::INFINITY] {
        assert_eq!(Heading::new([x, 0.0, 0.0]), None);
    }
}

#[test]
fn a_bearing_stays_below_360() {
    assert_eq!(Heading::new([1.0, -1e-300, 0.0]).unwrap().bearing().get(), 0.0);
}

#[test]
fn a_cone_may_cross_the_x_axis() {
    let cone = Cone::enclosing([at(350.0), at(20.0), at(5.0)]).unwrap();
    assert_near(cone.start(), 350.0);
    assert_near(cone.width(), 30.0);
}

#[test]
fn a_start_can_make_a_wider_cone_the_better_sweep() {
    let targets = [at(0.0), at(100.0), at(200.0), at(290.0)];
    assert_near(sweep_bound(None, &targets), 260.0);
    assert_near(sweep_bound(Some(at(290.0)), &targets), 270.0);
}

#[test]
fn the_six_axes_take_five_right_angles() {
    let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(|axis| Heading::new(axis).unwrap());
    let mut targets: Vec<_> = axes.into_iter().flat_map(|axis| [axis, -axis]).collect();
    assert_near(sweep_bound(None, &targets), 450.0);
    targets.extend(axes);
    assert_near(sweep_bound(None, &targets), 450.0);
}

#[test]
fn turning_follows_the_shortest_way_and_stops_at_the_target() {
    assert_near(at(10.0).turned_towards(at(300.0), Degrees::new(30.0)).bearing(), 340.0);
    assert_near(at(10.0).turned_towards(at(300.0), Degrees::new(99.0)).bearing(), 300.0);
    assert_near(at(0.0).turned_towards(-at(0.0), Degrees::new(90.0)).bearing(), 90.0);
}

#[test]
fn only_the_segment_needs_to_clear_an_obstacle() {
    let disc = Obstacle::new(Point::default(), 1.0);
    assert!(disc.blocks(Point::planar(-2.0, 0.5), Point::planar(2.0, 0.5)));
    assert!(!disc.blocks(Point::planar(-2.0, 1.0), Point::planar(2.0, 1.0)));
    assert!(!disc.blocks(Point::planar(2.0, 0.0), Point::planar(3.0, 0.0)));
}
