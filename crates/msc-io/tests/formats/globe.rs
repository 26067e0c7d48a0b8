//! Degrees, heights and coordinate reference systems.

use msc_io::EARTH_RADIUS;

use crate::*;

/// The point at 60 degrees north and 90 east, this many km up.
fn north_east(km: f64) -> [[f64; 3]; 1] {
    [[0.0, (EARTH_RADIUS + km) / 2.0, (EARTH_RADIUS + km) * 0.75_f64.sqrt()]]
}

fn with_crs(crs: &str) -> String {
    format!(r#"{{"graph": {{"crs": {crs:?}}}, "nodes": [{{"id": 0, "x": 90, "y": 60}}], "links": []}}"#)
}

fn feature(geometry: &str, coordinates: &str) -> String {
    format!(r#"{{"type": "Feature", "geometry": {{"type": "{geometry}", "coordinates": {coordinates}}}}}"#)
}

#[test]
fn a_stated_crs_says_whether_x_and_y_are_degrees() {
    let geographic = [
        "epsg:4326",
        "EPSG:7844",
        "urn:ogc:def:crs:EPSG:6.6:4269",
        "urn:ogc:def:crs:OGC:1.3:CRS84",
        "{'init': 'epsg:4326'}",
        "+proj=longlat +datum=WGS84",
        r#"GEOGCS["WGS 84",DATUM["WGS_1984"]]"#,
        "WGS 84",
    ];
    for crs in geographic {
        assert_near(&points(&read(&with_crs(crs))), &north_east(0.0), 1e-9);
    }
    for crs in ["epsg:32632", "EPSG:4647", "+proj=utm +zone=18 +datum=WGS84", r#"PROJCS["UTM",GEOGCS["WGS 84"]]"#] {
        let imported = read(&with_crs(crs));
        assert_eq!((points(&imported), imported.notes()), (vec![[90.0, 60.0, 0.0]], &[][..]), "{crs}");
    }
    let by_default = r#"<graphml><key id="crs" for="graph"><default>EPSG:4326</default></key>
        <graph><node id="a"><data key="x">90</data><data key="y">60</data></node></graph></graphml>"#;
    assert_near(&points(&read(by_default)), &north_east(0.0), 1e-9);
    assert_warns(&read(&with_crs("ours")), &["\"ours\" is not known"]);
    assert_warns(&read(&with_crs("epsg:4326").replace("90", "500000")), &["too large for degrees"]);
    assert_refused(&with_crs("epsg:4326").replace("60", "120"), &["latitude", "-90 to 90"]);
    assert_refused("x,y,srid\n1,2,4326\n3,4,3857", &["line 3", "all must be alike"]);
}

#[test]
fn a_file_may_show_in_other_ways_that_it_is_in_degrees() {
    let tables = [
        "x_deg,y_deg\n90,60",
        "x (lat),y (lon)\n60,90",
        "x,y,lon,lat\n90,60,90.0,60.0",
        "x,y,epsg\n90,60,4326",
        "id,geom\n1,SRID=4326;POINT(90 60)",
        r#"[{"at": {"type": "Point", "coordinates": [90, 60]}}]"#,
    ];
    for text in tables {
        assert_near(&points(&read(text)), &north_east(0.0), 1e-9);
    }
}

#[test]
fn possible_degrees_stay_cartesian_with_a_note_until_the_option_says_otherwise() {
    let hints = |text: &str| read(text).notes().iter().any(|note| note.contains("--lonlat"));
    assert!(hints("x,y\n10.7,59.9") && hints("wkt\nPOINT (103.8 1.3)"));
    assert!(!hints("x,y\n10.7,99.9") && !hints("x_km,y_km\n10.7,59.9") && !hints("x,y\n0.5,0.25"));
    let lonlat = options().with_lonlat(true);
    for text in
        ["x,y,z_km\n90,60,2", "90,60,2000", "wkt\nPOINT ZM (90 60 2000 7)", "x,y,lat,lon,alt\n5e5,7e6,60,90,2000"]
    {
        assert_near(&points(&read_with(text, &lonlat)), &north_east(2.0), 1e-9);
    }
    assert_refused_with("x,y\n500000,60", &lonlat, &["line 2", "longitude"]);
}

#[test]
fn heights_count_in_their_unit_or_in_metres() {
    let heights = [
        ("alt", "1524"),
        ("z", "1524"),
        ("elevation_ft", "5000"),
        ("Height (km)", "1.524"),
        ("Altitude (m above sea level)", "1524"),
        ("site_elevation_in_meters", "1524"),
        ("ele", "5000 ft"),
    ];
    for (name, value) in heights {
        let imported = read(&format!("lat,lon,{name}\n60,90,{value}"));
        assert_near(&points(&imported), &north_east(1.524), 1e-9);
        assert_eq!(imported.notes().iter().any(|note| note.contains("metres")), ["alt", "z"].contains(&name));
    }
    assert_near(&points(&read("gs_lat,gs_lon,gs_alt_km\n60,90,2")), &north_east(2.0), 1e-9);
    assert_warns(&read("name,lat,lon,alt\nA,1,2,30\nB,3,4,NA"), &["without a height", "\"B\""]);
    assert_refused("lat,lon,alt\n1,2,30\n3,4,high", &["line 3", "height is \"high\""]);
    assert_refused("lat,lon,alt_km\n1,2,-7000", &["out of range"]);
}

#[test]
fn what_only_looks_like_a_coordinate_is_named_and_not_used() {
    for (name, more) in [("elevation_deg", ""), ("minElevation", ""), ("height", r#", "width": 5"#), ("utm_x", "")] {
        let imported = read(&format!(r#"{{"nodes": [{{"lat": 60, "lon": 90, "{name}": 5{more}}}], "links": []}}"#));
        assert_near(&points(&imported), &north_east(0.0), 1e-9);
        assert!(imported.warnings().concat().contains(&format!("not used: \"{name}\"")), "{name}");
    }
    assert!(read(r#"[{"x": 1, "y": 2, "elevation": 3}]"#).warnings()[0].contains("\"elevation\""));
}

#[test]
fn geojson_points_are_vertices_and_lines_between_them_are_edges() {
    assert_near(&points(&read(&feature("Point", "[90, 60, 2000, 1]"))), &north_east(2.0), 1e-9);
    let with = |more: String| read(&format!("{}\n{more}", feature("MultiPoint", "[[0, 0], [1, 0], [1, 1]]")));
    let lines = with(feature("MultiLineString", "[[[0, 0], [1.0, 0]], [[1, 1], [2, 2], [1, 0]]]"));
    assert_eq!(edges(&lines), [[0, 1], [2, 1]]);
    assert_warns(&lines, &["bends of 1 edge"]);
    let stray = with(feature("LineString", "[[0, 0], [5, 5]]"));
    assert_eq!(edges(&stray).len(), 3);
    assert_warns(&stray, &["left out", "LineString"]);
    assert_refused(&feature("Polygon", "[]"), &["no Point", "Polygon"]);
    let unplaced = fixture("kite.geojson").replace(r#"{"type": "Point", "coordinates": [0, 0]}"#, "null");
    assert_refused(&unplaced, &["Aue", "--drop-unplaced"]);
}
