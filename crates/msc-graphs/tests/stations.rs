//! Lists of stations, as operators, registers and tracking programs write them.

use msc_graphs::{Options, Report, Source, Station, read_stations};

fn read(text: &str) -> Result<(Vec<Station>, Report), String> {
    let mut report = Report::default();
    let stations = read_stations(&Source::Bytes("list".into(), text.into()), &Options::default(), &mut report);
    stations.map(|stations| (stations, report)).map_err(|error| error.to_string())
}

/// The first station, and the warnings.
#[track_caller]
fn first(text: &str) -> (Station, String) {
    let (mut stations, report) = read(text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    (stations.swap_remove(0), report.warnings.join("\n"))
}

#[track_caller]
fn assert_at(station: &Station, [latitude, longitude, height]: [f64; 3], text: &str) {
    let site = station.site;
    let east = (site.longitude - longitude + 180.0).rem_euclid(360.0) - 180.0;
    assert!((site.latitude - latitude).hypot(east) < 1e-6 && (site.height - height).abs() < 0.01, "{site:?}\n{text}");
}

#[test]
fn every_way_to_write_an_angle_gives_the_same_place_without_a_warning() {
    for text in [
        "lat,lon\n29°03′09″S,3°45′18″W",
        "lat,lon\n\"29° 03' 09\"\" S\",3°45'18''w",
        "lat,lon\nS 29 03.15,W 3 45.3",
        "lat;lon\n29 03 09,0 South;3,755 West",
        "lat,lon\n-29:03:09,-3:45:18",
        "lat,lon\n29-03-09.0S,003-45-18.0W",
        "lat,lon\n-29d03m09s,3d45m18sW",
        "lat,lon\n29 deg 3 min 9 sec S,356.245°",
        "LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\n29,3,9,S,3,45,18,W",
        "lat_deg,lat_min,lat_sec,lat_dir,long_deg,long_min,long_sec,long_dir\n29,3,9,S,3,45,18,W",
        "Latitude Degrees,Latitude Minutes,Longitude Degrees,Longitude Minutes\n-29,3.15,-3,-45.3",
        "Lat,Min,Sec,Hem,Lon,Min,Sec,Hem\n29,3,9,S,3,45,18,W",
        "Lat (deg),Lat (min),Lat (sec),Lon (deg),Lon (min),Lon (sec)\n-29,3,9,-3,45,18",
        "Name,Latitude,,,,Longitude,,,\n,deg,min,sec,,deg,min,sec,\nA,29,3,9,S,3,45,18,W",
        "lat;min;sec;lon;min;sec\n-2,9E+01;3;9,000;-3;45;1,8E+01",
        "N/S,lat,E/W,lon\nSouth,29.0525,West,3.755",
        "lat,lat_ns,lon,lon_ew\n-29.0525,S,3.755,W",
        r#"[{"GPSLatitude": 29.0525, "GPSLatitudeRef": "S", "GPSLongitude": 3.755, "GPSLongitudeRef": "W"}]"#,
        r#"[{"lat": {"deg": 29, "min": 3, "sec": 9, "dir": "S"}, "lon": {"deg": 3, "min": 45, "sec": 18, "dir": "W"}},
            {"lat": {"deg": 1}, "lon": {"deg": 2}}]"#,
        "lat,N/S,lon,E/W\n29 03 09,S,3°45′18″,W",
        "lat,lon\n290309S,00345.3W",
        "gs_lat_deg,gs_lat_min,gs_lon_deg,gs_lon_min\n-29,3.15,-3,45.3",
        "lat,lat_unit,lon,lon_unit\n-0.50706178094,radian,-3.755,degree",
        "Geodetic Latitude S (deg),LONW\n29.0525,3.755",
        "lat_ns,lon_ew\n-29.0525,-3.755",
        "Latitude [S],Longitude [W]\n29.0525,3.755",
        "Latitude (deg S),Longitude (°W)\n29.0525,3.755",
        "lat,lon\ndegrees_north,degrees_west\n-29.0525,3.755",
        "South Latitude,West Longitude\n29.0525,3.755",
        "lat_n,lon_w\n-29.0525,3.755",
        "lat,Longitude (positive west)\n-29.0525,3.755",
        "lat (+N -S),lon (W+ E-)\n-29.0525,3.755",
        "lat (N/S),lon (E-W)\n-29.0525,-3.755",
        "lat (south is negative),lon (-180 to 180 E)\n-29.0525,-3.755",
        "lat,lon (west negative)\n-29.0525,-3.755",
        "name,lat_lon\nA,\"-29.0525,-3.755\"",
        "name,Coordinates (lon lat)\nA,-3.755 -29.0525",
        "name,Coordinates\nA,29°03′09″S 3°45′18″W",
        r#"[{"location": "W 3.755, S 29.0525"}]"#,
        "id,geom\n1,SRID=4326;POINT(-3.755 -29.0525 0 7)",
        "x,y,lat,lon\n-3.755,-29.0525,-29.0525,-3.755",
        "[QTH]\nLOCATION=Home\nLAT=-29.0525\nLON=-3.755\nALT=0",
        "[[station]]\nname = \"A\"\nlatitude = -29.0525 # south\nlongitude = -3.755",
    ] {
        let (station, warnings) = first(text);
        assert_at(&station, [-29.0525, -3.755, 0.0], text);
        assert_eq!(
            warnings.replace("list: skipped 1 line of comments, units", "").find("list:"),
            None,
            "{warnings}\n{text}"
        );
    }
    assert_at(&first("lat,lon\n-0 30 00,0 30 00 W").0, [-0.5, -0.5, 0.0], "");
}

#[test]
fn heights_and_earth_fixed_coordinates_are_converted() {
    for text in [
        "X (m),Y (m),Z (m)\n2801768.955,1279900.036,5566469.246",
        r#"{"a": {"itrf_xyz": [2801768.955, 1279900.036, 5566469.246]}, "b": {"itrf_xyz": [0, 0, 6356752]}}"#,
        "ecef_x,ecef_y,ecef_z\n2801.768955,1279.900036,5566.469246",
        "x,y,z,lat,lon\n2801768.955,1279900.036,5566469.246,61.2043,24.5518",
        "lat,lon,elevation,elevation_unit\n61.2043,24.5518,0.143,km",
        "lat,lon,alt,units\n61.2043,24.5518,469.16,feet",
    ] {
        let (station, warnings) = first(text);
        assert_at(&station, [61.2043, 24.5518, 143.0], text);
        assert_eq!(warnings, "", "{text}");
    }
    assert_at(&first("x,y,z\n0,0,-6356752.314").0, [-90.0, 0.0, 0.0], "the pole");
}

#[test]
fn a_crs_may_be_recent_or_count_in_grads_from_another_meridian() {
    let paris = r#"GEOGCS[\"NTF\",PRIMEM[\"Paris\",2.33722917],UNIT[\"grad\",0.015707963267949]]"#;
    for (crs, place) in [
        ("urn:ogc:def:crs:EPSG::9755", [50.0, 10.0]),
        ("urn:ogc:def:crs:OGC:1.3:CRS83", [50.0, 10.0]),
        ("EPSG:11999", [50.0, 10.0]),
        ("EPSG:4807", [45.0, 11.337_229]),
        (paris, [45.0, 11.337_229]),
        ("EPSG:4805", [50.0, -7.666_667]),
        ("+proj=longlat +pm=-9.5", [50.0, 0.5]),
    ] {
        let text =
            format!(r#"{{"type": "Point", "crs": {{"properties": {{"name": "{crs}"}}}}, "coordinates": [10, 50]}}"#);
        let (station, warnings) = first(&text);
        assert_at(&station, [place[0], place[1], 0.0], crs);
        assert_eq!(warnings.contains("not known"), crs == "EPSG:11999", "{warnings}");
    }
}

#[test]
fn the_name_is_that_of_the_station_and_not_of_its_country() {
    for text in [
        "Country,Ground Station,lat,lon\nNorway,Isle,1,2",
        "City,Station Name,lat,lon\nOslo,Isle,1,2",
        "country_name,site_code,lat,lon\nNorway,Isle,1,2",
        "City,Antenna name,lat,lon\nOslo,Isle,1,2\nOslo,Vale,3,4",
        r#"[{"id": 7, "displayName": "Isle", "lat": 1, "lon": 2}]"#,
        "[Isle]\nlat=1\nlon=2",
    ] {
        assert_eq!(first(text).0.name, "Isle", "{text}");
    }
}

#[test]
fn a_stations_own_limits_are_read_in_their_units() {
    for name in
        ["min_elevation_deg", "min_horizon", "Elevation Mask (°)", "MinElevationAngle", "elevation cutoff", "el_min"]
    {
        let (station, warnings) = first(&format!("lat,lon,elevation,{name}\n1,2,300,7.5"));
        assert_eq!((station.site.height, station.antennas.min_elevation, &*warnings), (300.0, Some(7.5), ""), "{name}");
    }
    let header =
        "lat;lon;No. of antennas;Az rate (deg/s);max_el_rate_deg_s;Slew rate (rpm);accel;settle (min);mask;bands";
    let (station, warnings) = first(&format!("{header}\n1;2;3;5;2,5;1;0,5;0,5;0:5 90:12,5;S/X"));
    let own = station.antennas;
    assert_eq!((own.count, own.axis_rates, own.slew_rate), (Some(3), Some([5.0, 2.5]), Some(6.0)));
    assert_eq!((own.acceleration, own.settle, &*warnings), (Some(0.5), Some(30.0), ""));
    assert_eq!((own.mask, own.bands), (vec![[0.0, 5.0], [90.0, 12.5]], vec!["S".to_owned(), "X".to_owned()]));
    assert_eq!(
        first(r#"[{"lat": 1, "lon": 2, "mask": [[0, 5], [180, 9]]}]"#).0.antennas.mask,
        [[0.0, 5.0], [180.0, 9.0]]
    );
}

#[test]
fn a_mask_may_name_the_angles_of_its_points() {
    let text = r#"{"stations": [{"location": {"lat": 1, "lon": 2}, "elevationMask": [{"el": 5, "az": 0}, {"azimuth": 90, "elevation": 9}]}]}"#;
    assert_eq!(first(text).0.antennas.mask, [[0.0, 5.0], [90.0, 9.0]]);
}

#[test]
fn what_is_assumed_or_left_unused_is_a_warning() {
    for (text, words) in [
        ("lat,lon,max_elevation\n1,2,85", "not used: \"max_elevation\""),
        ("lat,lon,elevation_deg\n1,2,5", "not used: \"elevation_deg\""),
        ("lat,lon,mask\n1,2,see the survey", "not used: \"mask\""),
        ("lat,lon,side\n1,2,W", "not used: \"side\""),
        ("lat,lon,antennas\n1,2,2 x 7.3 m", "not used: \"antennas\""),
        ("lat,,lon,\n1,30,2,30", "not used"),
        ("lat,lon,alt\n1,2,0.458", "if they are km"),
        ("geocentric_lat,geocentric_lon\n45,2", "21 km off"),
        ("lat,lon (W)\n1,-2", "all negative"),
        ("CLUB\n43.1\n79.6\n180", "westward"),
        (r#"[{"coordinates": "44.8,110.2"}]"#, "latitude is first"),
    ] {
        let warnings = first(text).1;
        assert!(warnings.contains(words), "{warnings}\n{text}");
    }
    assert_at(&first("CLUB\n43.1\n79.6\n180").0, [43.1, -79.6, 180.0], "PREDICT");
    assert_eq!(first("lat,lon,band,data_rate\n1,2,S,100").1, "");
}

#[test]
fn what_is_ambiguous_or_wrong_is_refused_with_its_cause() {
    for (text, words) in [
        ("Fjord,70.35,21.48,120", "no header"),
        ("0,Gate,59.42,17.61,0", "no header"),
        ("Ort,Breite,Länge\nA,1.5,2.5", "names no coordinates"),
        (r#"[{"coordinates": "44.81,10.27"}]"#, "the order of these two numbers"),
        ("[[44.81, 10.27]]", "the order of these two numbers"),
        ("x,y\n500000,6000000", "projected"),
        ("X,Y,Z,Lon,Lat\n1339815.838,-4482889.306,4320238.605,73.36,42.91", "count westward"),
        ("X,Y,Z,Lon,Lat\n1339815.838,-4482889.306,4320238.605,10,42.91", "disagree"),
        ("lat,lon\n10 75 00,2", "up to 60"),
        ("lat,lon\n4012.6N,345.3W", "three digits of degrees"),
        ("lat,NS,lon\n-10,N,2", "letter does not fit"),
        ("lat,lon\n10 E,2 N", "letter does not fit"),
        ("lat,lon,mask\n1,2,5\n3,4,95", "line 3: \"mask\" is \"95\""),
        ("lat,lon,az_rate\n1,2,5", "both azimuth and elevation"),
    ] {
        let error = read(text).expect_err(text);
        assert!(error.contains(words), "{error}\n{text}");
    }
}
