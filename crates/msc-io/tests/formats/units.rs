use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use crate::*;

#[test]
fn lengths_are_converted_to_the_unit_of_x() {
    for text in [
        "x_km,y_km,z_m\n1,2,3000",
        "X (km),Y [kilometres],Z (in m)\n1,2,3000",
        "x,y,z\nkm,km,m\n1,2,3000",
        "pos_x_m,y_coord_cm,z_mm\n1,200,3000",
        "x_yd,y_ft,z (in)\n1,6,108",
        "x (px),y (px),z (px)\n1,2,3",
        "x (east),y (north),z (up)\n1,2,3",
        r#"{"nodes": [{"id": 0, "x_km": 1, "y (m)": 2000, "z_m": 3000}], "links": []}"#,
        r#"{"nodes": [{"id": 0, "pos": {"x_km": 1, "y_m": 2000, "z_m": 3000}}], "links": []}"#,
        r#"<graphml><key id="a" attr.name="x_km"/><key id="b" attr.name="y_m"/><key id="c" attr.name="z_m"/><graph>
           <node id="n"><data key="a">1</data><data key="b">2000</data><data key="c">3000</data></node>
           </graph></graphml>"#,
    ] {
        assert_near(&points(&read(text)), &[[1.0, 2.0, 3.0]], 1e-12);
    }
    let nodes = r#"{"nodes": [{"id": 0, "x_m": 1, "y_m": 2}, {"id": 1, "x_km": 1, "y_km": 2}], "links": []}"#;
    assert_eq!(points(&read(nodes)), [[1.0, 2.0, 0.0], [1000.0, 2000.0, 0.0]]);
}

#[test]
fn angles_are_converted_to_degrees() {
    let expected = points(&read("lat,lon\n45,90"));
    for text in [
        format!("lat (rad),lon (rad)\n{FRAC_PI_4},{FRAC_PI_2}"),
        format!("lat_deg,lon_radians\n45,{FRAC_PI_2}"),
        format!("lat,lon\nrad,rad\n{FRAC_PI_4},{FRAC_PI_2}"),
        "lat_rad,lon_rad,lat_deg,lon_deg\n0,0,45,90".to_owned(),
        "lat (y),lon (x)\n45,90".to_owned(),
        "Latitude (°N),Longitude (decimal degrees)\n45,90".to_owned(),
    ] {
        assert_near(&points(&read(&text)), &expected, 1e-9);
    }
}

#[test]
fn units_that_do_not_fit_are_refused_by_name() {
    assert_refused("x (km),y (furlong)\n1,2", &["x in \"km\"", "y in \"furlong\""]);
    assert_refused("x (px),y (pt)\n1,2", &["\"px\"", "\"pt\""]);
    assert_refused("x_m,y_m,z_deg\n1,2,3", &["z in \"deg\""]);
    assert_refused("x_km,y_m,z\n1,2,3", &["z without a unit"]);
    assert_refused("lat (rad),lon\n1,2", &["longitude without a unit"]);
    assert_refused("lat (m),lon (m)\n1,2", &["latitude in \"m\""]);
    assert_refused("x (km),y (km)\n1,2\nx (m),y (m)\n3,4", &["line 3"]);
}

#[test]
fn an_assumed_unit_is_pointed_out() {
    assert_warns(&read("x,y,z (m)\n1,2,3"), &["x without a unit", "taken to be in \"m\""]);
    assert_warns(&read("lat (NAD83),lon (NAD83)\n1,2"), &["\"nad83\"", "read as degrees"]);
}

#[test]
fn orbital_elements_must_be_in_the_units_of_the_standard() {
    for name in ["orbits.csv", "orbits.json"] {
        let with = |keyword: &str, unit: &str| fixture(name).replacen(keyword, &format!("{keyword} [{unit}]"), 1);
        assert_eq!(points(&read(&with("MEAN_MOTION", "rev/day"))), points(&read(&fixture(name))));
        assert_refused(&with("INCLINATION", "rad"), &["INCLINATION is in \"rad\"", "degrees"]);
        assert_refused(&with("MEAN_MOTION", "rad/min"), &["MEAN_MOTION", "rev/day"]);
    }
    assert_refused("MEAN_MOTION = 15\nINCLINATION = 1 [rad]", &["line 2", "degrees"]);
    assert_refused("<omm><INCLINATION units=\"rad\">1</INCLINATION></omm>", &["degrees"]);
}
