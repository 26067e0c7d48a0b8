use crate::{Desk, TRIANGLE};

#[test]
fn every_command_names_the_file_and_the_item_at_fault() {
    let desk = Desk::new();
    desk.write("times.json", r#"{"times": [0]}"#);
    let two_points = |rest: &str| format!(r#"{{"points": [[0, 0], [1, 0]], {rest}}}"#);
    for (text, item) in [
        (String::new(), "empty"),
        (TRIANGLE.replace("[4, 0]", "[4; 0]"), "line 1"),
        (TRIANGLE[..TRIANGLE.len() - 5].to_owned(), "cut off"),
        (two_points(r#""edges": [[0, 1], [1, 1]]"#), "edge 1 is a loop"),
        (two_points(r#""edges": [[0, 1], [1, 0]]"#), "edge 1 repeats edge 0"),
        (TRIANGLE.replace("[0, 3]", "[4, 0]"), "edge 2 has length zero"),
        (two_points(r#""edges": [[0, 2]]"#), "edge 0 uses point 2"),
        (two_points(r#""edges": [[0, -1]]"#), "edges[0][1]"),
        (TRIANGLE.replace("[0, 3]", "[0, 3, 1]"), "point 2 has 3 coordinates"),
        (TRIANGLE.replace("[0, 3]", "[0, 1e999]"), "points[2]"),
        (TRIANGLE.replace("[0, 3]", "[0, NaN]"), "points[2]"),
        (two_points(r#""edges": [], "headings": [[0, 0], null]"#), "heading 0"),
        (two_points(r#""edges": [], "version": 2"#), "version 2 is newer"),
        (two_points(&format!(r#""edges": {}{}"#, "[".repeat(100_000), "]".repeat(100_000))), "nest"),
    ] {
        desk.write("bad.json", &text);
        for line in ["solve bad.json", "verify bad.json times.json", "import bad.json", "plot bad.json -o out.svg"] {
            let stderr = desk.exits(2, line).stderr;
            assert!(stderr.starts_with("error: bad.json: ") && stderr.contains(item), "{item:?} in: {stderr}");
        }
        assert!(!desk.path("out.svg").exists());
    }
}

#[test]
fn a_file_of_absurd_size_is_refused_unread() {
    let desk = Desk::new();
    std::fs::File::create(desk.path("huge.json")).unwrap().set_len(msc_io::MAX_FILE_SIZE as u64 + 1).unwrap();
    desk.refuses("solve huge.json", "limit");
}

#[test]
fn a_missing_file_or_a_directory_is_named() {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("folder")).unwrap();
    desk.refuses("solve nowhere.json", "nowhere.json: ");
    desk.refuses("solve folder", "folder: ");
    desk.refuses("verify triangle.json nowhere.json", "nowhere.json: ");
}

#[test]
fn bad_usage_says_what_is_expected() {
    let desk = Desk::new();
    for (line, cause) in [
        ("", "Usage"),
        ("solve triangle.json --objective speed", "total-energy (te)"),
        ("solve triangle.json --solver gurobi", "lcg"),
        ("solve triangle.json --solver cp1 --objective te", "cp2"),
        ("solve triangle.json --time-limit -1", "expected seconds"),
        ("solve triangle.json --time-limit nan", "expected seconds"),
        ("solve triangle.json --threads 0", "--threads"),
        ("solve triangle.json --set step", "NAME=VALUE"),
        ("solve triangle.json --solver cp1 --set stride=1", "its settings: step"),
        ("solve triangle.json --solver cp1 --set step=wide", "must be"),
        ("plot triangle.json -o a.svg --view 30", "elevation"),
        ("generate random --points 4 --edges 7", "from 0 to 6"),
        ("generate random --edges 18446744073709551615", "number of edges"),
        ("generate celestial --edges 7 --radius 0.5", "cannot be used with"),
        ("generate walker --satellites 10 --planes 3", "divide evenly"),
    ] {
        desk.refuses(line, cause);
    }
}

#[test]
fn a_negative_number_gets_the_message_of_its_flag() {
    let desk = Desk::new();
    desk.write("points.csv", "x,y\n0,0\n1,1\n");
    for (line, cause) in [
        ("generate walker --grazing-altitude -7000", "must be 0 km or more"),
        ("import points.csv --max-range -1.5", "--max-range is -1.5"),
        ("import points.csv --nearest -1", "not negative"),
        ("generate random --seed -1", "not negative"),
        ("generate random --probability -0.5", "probability"),
        ("solve triangle.json --threads -2", "1..=1024"),
    ] {
        desk.refuses(line, cause);
    }
}

#[test]
fn a_mip_solves_or_says_how_to_get_it() {
    if msc_solve::unavailable().contains(&"mip1") {
        Desk::new().refuses("solve triangle.json --solver mip1", "--features mip");
    } else {
        assert_eq!(Desk::new().json("solve triangle.json --solver mip1 --json")["status"], "optimal");
    }
}
