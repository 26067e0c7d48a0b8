//! Which element sets become vertices, and how an edge list names them.

use crate::*;

/// An OMM table of rows `name,number,designator,day of April,node,anomaly`, on an orbit of 15 revolutions a day.
fn table(rows: &[&str]) -> String {
    let row = |row: &&str| {
        let [name, number, designator, day, node, anomaly] = row.split(',').collect::<Vec<_>>()[..] else { panic!() };
        format!("{name},{number},{designator},2026-04-{day}:00:00,15,0,53,{node},0,{anomaly},0\n")
    };
    let header = "OBJECT_NAME,NORAD_CAT_ID,OBJECT_ID,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,\
                  ARG_OF_PERICENTER,MEAN_ANOMALY,BSTAR\n";
    header.to_owned() + &rows.iter().map(row).collect::<String>()
}

#[test]
fn one_object_is_one_vertex_and_different_objects_stay_apart() {
    let cases: [(&[&str], &[&str]); 11] = [
        (&["A,,,19T12,0,0", "A,,,20T12,40,10"], &["A"]),
        (&["A,7,26-1A,19T12,0,0", "A,,26-1A,20T12,40,10"], &["A"]),
        // A day later the node has moved 4.4 degrees west, and the perigee 3 degrees on.
        (&["OBJECT A,7,,19T12,40,0", "NAMED,7,,20T12,35.6,3"], &["NAMED"]),
        (&["OBJECT A,,26-1A,19T12,40,0", "NAMED,,26-1A,20T12,35.6,3"], &["NAMED"]),
        (&["A,7,,19T12,40,0", "B,7,,20T12,35.6,30"], &["A", "B"]),
        (&["A,99999,,10T12,0,0", "B,99999,,20T12,0,90"], &["A", "B"]),
        (&["A,99999,26-1A,20T12,0,0", "B,99999,26-1A,20T12,0,0.01"], &["A", "B"]),
        (&["A,99999,,19T12,0,0", "B,99999,,19T12,0,90", "A,99999,,20T12,0,5"], &["B", "A"]),
        (&["X DEB,,,19T12,0,0", "X DEB,,,20T12,90,0"], &["X DEB", "X DEB"]),
        (&["X,,26-1A,19T12,0,0", "X,,26-1B,20T12,90,0"], &["X", "X"]),
        (&["X,1,,20T12,0,0", "X,2,,20T12,0,90"], &["X", "X"]),
    ];
    for (rows, expected) in cases {
        assert_eq!(labels(&read(&table(rows))), expected, "{rows:?}");
    }
    let rows: Vec<_> = (0..300).map(|anomaly| format!(",0,,20T12,0,{anomaly}")).collect();
    let rows: Vec<_> = rows.iter().chain(&rows).map(String::as_str).collect();
    assert_eq!(points(&read_with(&table(&rows), &options().with_nearest(1))).len(), 300);
}

#[test]
fn elements_of_another_theory_are_left_out_by_name() {
    for extra in [r#""EPHEMERIS_TYPE": 6"#, r#""MEAN_ELEMENT_THEORY": "DSST""#, r#""CENTER_NAME": "MOON""#] {
        let other = format!(r#"{{"OBJECT_NAME": "ODD", "EPOCH": "2026-04-20", "SEMI_MAJOR_AXIS": 7000, {extra}}}"#);
        let imported = read(&(fixture("orbits.json") + &other));
        assert_eq!(imported.instance(), read(&fixture("orbits.json")).instance());
        assert_warns(&imported, &["ODD", "SGP4"]);
    }
}

#[test]
fn separate_microseconds_count_once() {
    let whole = table(&["A,1,,20T12,0,0"]).replace("BSTAR", "BSTAR,EPOCH_MICROSECONDS").replace(",0\n", ",0,750000\n");
    for text in [whole.clone(), whole.replace(":00:00", ":00:00.75")] {
        assert!(read(&text).notes()[0].contains("12:00:00.750Z"));
    }
    assert_refused(&whole.replace("750000", "soon"), &["EPOCH_MICROSECONDS"]);
}

#[test]
fn tle_lines_are_found_by_their_values() {
    let clean = fixture("orbits.tle");
    let lines: Vec<_> = clean.lines().map(str::trim).collect();
    let each = |shape: &str, between: &str| {
        let sets = lines.chunks(3).map(|set| shape.replace("@0", set[0]).replace("@1", set[1]).replace("@2", set[2]));
        sets.collect::<Vec<_>>().join(between)
    };
    let texts = [
        format!("2 3\n{clean}"),
        format!(r#"{{"member": [{}]}}"#, each(r#"{"name": "@0", "line2": "@2", "line1": "@1"}"#, ",")),
        format!("[{}]", each(r#"{"info": {"satname": "@0"}, "tle": "@1\r\n@2"}"#, ",")),
        format!("{{{}}}", each(r#""@0": ["@1", "@2"]"#, ",")),
        format!("[{}]", each(r#"["@0", "@1", "@2"]"#, ",")),
        format!("[{}]", each(r#""@0", "@1", "@2""#, ",\n")),
        format!("name;tle\n{}", each("@0;\"@1\n@2\"", "\n")),
        format!("first,second,name\n{}", each("@1,@2,@0", "\n")),
        each("@0\t@1\t@2", "\n"),
    ];
    for text in texts {
        let imported = read(&text);
        assert_eq!((imported.instance(), imported.warnings()), (read(&clean).instance(), &[][..]), "{text}");
    }
    assert_warns(&read(&format!("72 22\n{clean}")), &["\"72 22\"", "6 element sets"]);
    assert_refused(&fixture("orbits.lines.json").replacen("86.4", "87.4", 1), &["line 2", "checksum"]);
    assert_refused(&fixture("orbits.lines.csv").replace(lines[5], ""), &["line 3", "line 2 of an element set"]);
}

#[test]
fn an_edge_list_names_satellites_by_number_name_or_position() {
    let text = table(&["A,1,,20T12,0,0", "GONE,2,,20T12,0,5", "C,3,,20T12,0,10", "D,4,,20T12,0,180"]);
    let text = text.replace(",15,0,53,0,0,5,", ",15,2,53,0,0,5,");
    for list in ["1,3\n1,2\n3,4", "A,C\nA,GONE\nC,D", "0 2\n0 1\n2 3"] {
        let imported = read_with(&text, &options().with_edge_list_bytes("list", list));
        assert_eq!((edges(&imported), labels(&imported)), (vec![[0, 1], [1, 2]], vec!["A", "C", "D"]), "{list}");
        assert_warns(&imported, &["left out 1 edge", "the Earth blocks", "\"C\" to \"D\""]);
    }
    assert_refused_with(&text, &options().with_edge_list_bytes("list", "1,3"), &["ambiguous", "position"]);
    assert_refused_with(&text, &options().with_edge_list_bytes("list", "A,C\nA,E"), &["list: line 2", "\"E\""]);
    assert_refused_with(&text, &options().with_edge_list_bytes("list", "A,C").with_nearest(1), &["--nearest"]);
}
