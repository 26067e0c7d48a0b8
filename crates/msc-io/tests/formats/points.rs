use msc_io::{DecimalMark, EARTH_RADIUS};
use proptest::prelude::*;

use crate::*;

#[test]
fn a_point_set_is_complete_but_for_coincident_points() {
    for name in ["kite.csv", "kite.tsp", "kite.geojson", "kite.records.json"] {
        let imported = read(&fixture(name));
        assert_eq!((points(&imported), edges(&imported).len()), (KITE.to_vec(), 6));
    }
    let imported = read("id,x,y\nA,0,0\nB,1,1\nC,-0,0\n");
    assert_eq!(edges(&imported), [[0, 1], [1, 2]]);
    assert_warns(&imported, &["\"A\" = \"C\""]);
    assert_eq!(edges(&read("lat,lon\n10,180\n10,-180\n90,3\n90,4\n")).len(), 4);
}

#[test]
fn tables_are_read_however_they_are_laid_out() {
    let tables = [
        "X;Y\n1,5;2\n3;-4\n",
        "sep=;\nx;y;\n1,5;2;\n;;\n3;−4;\n",
        "y\tNote\tx\n2\ta, b\t1.5\n-4\t\t3\n",
        "# x y\n1.5e0   2\n\n  3 -4\n",
        "\"x (km)\", \"y (km)\"\n \"1,5\" , \"2\"\n3,-4\n",
        "Positions in x y\n\nx_coord,y_coord\n(m),(m)\n1.5,2\n# a comment\nx_coord,y_coord\n3,-4\n",
        "| x | y |\n|---|---|\n| 1.5 | 2 |\n| 3 | -4 |\n",
        ",x,y\n0,1.5,2\n1,3,-4\nTotal,4.5,-2\n",
        "name,pos\na,\"(1.5, 2)\"\nb,\"(3, -4)\"\n",
        "guid,x,y\n{3F25-04E0},1.5,2\n{A1},3,-4\n\nSource: our survey\n",
        ",0,1\n0,1.5,2\n1,3,-4\n",
        "0,1\n1.5,2.0\n3.0,-4.0\n",
        "1.5,2\n3,-4",
        "1,5 2\n3 -4",
        "Two points\nNew York;1,5;2\nOslo;3;-4",
    ];
    for table in tables {
        assert_eq!(points(&read(table)), [[1.5, 2.0, 0.0], [3.0, -4.0, 0.0]], "{table}");
    }
    assert_eq!(
        labels(&read("town,x,y\n\"a \"\"b\"\",\nc\",0,0\n#7,1,1\n\"Old\" Town,2,2")),
        ["a \"b\",\nc", "#7", "\"Old\" Town"]
    );
    assert_eq!(points(&read("lat;lon\n12,5° S;3 W")), points(&read("lat,lon\n-12.5,-3")));
}

#[test]
fn a_decimal_mark_follows_the_other_numbers_or_the_option() {
    let x = |text: &str, options: &ImportOptions| points(&read_with(text, options))[0][0];
    assert_eq!(x("x;y\n1,234;2", &options()), 1.234);
    assert_eq!(x("x;y\n1.234,5;2", &options()), 1234.5);
    assert_eq!(x("x;y\n1\u{a0}234,5;2", &options()), 1234.5);
    assert_eq!(x("x,y\n\"1,234\",2.5", &options()), 1234.0);
    assert_eq!(x("x\ty\n1,234\t2,5", &options()), 1.234);
    assert_refused("x\ty\n1,234\t2", &["line 2", "ambiguous", "--decimal-mark"]);
    assert_eq!(x("x\ty\n1,234\t2", &options().with_decimal_mark(DecimalMark::Point)), 1234.0);
    assert_warns(&read("x;y\n1.234;2,5"), &["\"1.234\" are read as 1234"]);
}

#[test]
fn an_ambiguous_or_broken_table_is_refused_with_its_line() {
    assert_refused("x,y\n0,0\n1,5,2,5\n", &["line 3", "4 cells"]);
    assert_refused("x,y,name\n0,0,\"a\n1,1,b\n", &["line 2", "never closed"]);
    assert_refused("x,y,X\n0,0,1\n", &["more than one column gives x"]);
    assert_refused("1,5,5\n2,6,7\n3,1,1\n", &["ambiguous", "header"]);
    assert_refused("source,target\n0,1\n", &["names no coordinates"]);
    assert_refused("x,y,z\n0,0,1\n1,1,\n", &["line 3", "2 coordinates"]);
    assert_refused("lat,lon\n120,30\n", &["latitude", "-90 to 90"]);
    assert_refused("x,y\n", &["no points"]);
    assert_refused("name,x,y\nA,0,0\nB,1,\n", &["\"B\"", "--drop-unplaced"]);
}

#[test]
fn an_edge_list_names_ends_by_id_label_or_position() {
    let with = |list: &str| options().with_edge_list_bytes("list", list);
    let kite = fixture("kite.csv");
    let lists = [
        "Aue,Bräu\nAue,Côte\nBräu,Côte\ncôte,Dorf",
        "w;Target;Source\n9;1;0\n9;2;0\n9;2;1\n9;3;2",
        "1 2\n1 3\n2 3\n3 4\n4 3",
    ];
    for list in lists {
        assert_eq!(edges(&read_with(&kite, &with(list))), KITE_EDGES, "{list}");
    }
    assert_eq!(edges(&read_with(&fixture("kite.tsp"), &with("u,v\n1,2.0"))), [[0, 1]]);
    assert_eq!(edges(&read_with("id,x\nA,0\nB,1\nC,2", &with("A,B\nB,C"))), [[0, 1], [1, 2]]);
    assert_refused_with(&kite, &with("1,2\n2,3"), &["list: ", "ambiguous", "from 0 or from 1"]);
    assert_refused_with(&kite, &with("from,to\nAue,Dorf\nAue,Elm"), &["list: line 3", "\"Elm\" is not a vertex"]);
    assert_refused_with(&kite, &with("Aue,Elm\nAue,Dorf"), &["list: line 1"]);
    assert_refused_with(&kite, &with("0,1").with_nearest(1), &["--nearest"]);
}

#[test]
fn the_attributes_in_a_networkx_edge_list_are_passed_over() {
    let list = "0 1 {}\n0 2 {'weight': 3}\n1 2 {'w': 1, 'c': {'a': \"it's; so\"}}\n2 3 {}\n";
    for list in
        [list.to_owned(), list.replace(' ', ","), list.replace(' ', "\t"), list.replace("{}", "{'a': 1, 'b': 2}")]
    {
        let imported = read_with(&fixture("kite.csv"), &options().with_edge_list_bytes("list", list));
        assert_eq!((edges(&imported), imported.warnings()), (KITE_EDGES.to_vec(), &[][..]));
    }
}

#[test]
fn a_last_row_is_a_total_only_if_it_adds_up() {
    for total in ["Sum,4.5,6,", "Total,4.51,6,ab", "Total,,,"] {
        assert_eq!(labels(&read(&format!("name,x,y,note\nA,1.25,2,a\nB,3.25,4,b\n{total}"))), ["A", "B"]);
    }
    assert_eq!(labels(&read("name;x;y\nA;1,5;2\nB;3;4\nSumme;4,5;6")), ["A", "B"]);
    let imported = read("name,x,y\nA,1,2\nB,3,4\nSum,4,7");
    assert_eq!(labels(&imported), ["A", "B", "Sum"]);
    assert_warns(&imported, &["line 4", "read as data"]);
    let list = options().with_edge_list_bytes("list", "from,to\nm,B\nSum,B");
    assert_eq!(edges(&read_with("name,x,y\nm,1,2\nSum,0,0\nB,3,4", &list)), [[0, 2], [1, 2]]);
}

#[test]
fn tsplib_has_degrees_and_minutes_display_data_and_edges() {
    let geo = read("EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 -22.30 0.00\n");
    let latitude = (-22.5_f64).to_radians();
    assert_near(&points(&geo), &[[EARTH_RADIUS * latitude.cos(), 0.0, EARTH_RADIUS * latitude.sin()]], 1e-9);
    let display = read("DIMENSION 2\nEDGE_WEIGHT_SECTION\n0 5\n5 0\nDISPLAY_DATA_SECTION :\n1 0 1\n2 2 3\n");
    assert_eq!(points(&display), [[0.0, 1.0, 0.0], [2.0, 3.0, 0.0]]);
    assert_eq!(points(&read("EDGE_WEIGHT_TYPE: EUC_3D\nNODE_COORD_SECTION\n1 1 2 3\n")), [[1.0, 2.0, 3.0]]);
    let kite = fixture("kite.tsp");
    for section in [
        "EDGE_DATA_SECTION\n1 2\n1 3\n2 3\n3 4\n-1",
        "EDGE_DATA_FORMAT: ADJ_LIST\nEDGE_DATA_SECTION\n1 2 3 -1\n2 3 -1 3 4 -1\n-1",
    ] {
        assert_eq!(edges(&read(&kite.replace("EOF", section))), KITE_EDGES);
    }
    assert_refused(&kite.replace("4 -1.5 2\n", ""), &["line 3", "DIMENSION", "3 nodes"]);
    assert_refused("EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n0\n", &["no coordinates"]);
}

#[test]
fn too_many_links_are_refused_and_can_be_thinned() {
    let table: String = std::iter::once("x,y\n".to_owned()).chain((0..7000).map(|i| format!("{i},0\n"))).collect();
    assert_refused(&table, &["limit", "--nearest"]);
    assert_eq!(edges(&read_with(&table, &options().with_nearest(1))).len(), 6999);
    assert_refused_with(&table, &options().with_nearest(0), &["--nearest is 0"]);
    assert_refused_with(&table, &options().with_max_range(f64::NAN), &["--max-range"]);
}

proptest! {
    #![proptest_config(damage::seeded(200))]

    #[test]
    fn thinning_agrees_with_sorting_every_pair(
        grid in prop::collection::vec([-4..5_i32, -4..5_i32], 1..40),
        nearest in prop::option::of(1..6_usize),
        range in prop::option::of(1..8_i32),
        scale in prop::sample::select(vec![1.0, 2_f64.powi(900), 2_f64.powi(-900)]),
    ) {
        let squared = |a: usize, b: usize| (grid[a][0] - grid[b][0]).pow(2) + (grid[a][1] - grid[b][1]).pow(2);
        let mut expected = std::collections::BTreeSet::new();
        for a in 0..grid.len() {
            let in_range = |&b: &usize| (1..=range.map_or(i32::MAX, |r| r * r)).contains(&squared(a, b));
            let mut others: Vec<_> = (0..grid.len()).filter(in_range).collect();
            others.sort_by_key(|&b| squared(a, b));
            expected.extend(others.into_iter().take(nearest.unwrap_or(usize::MAX)).map(|b| [a.min(b), a.max(b)]));
        }
        let scaled = |length: i32| f64::from(length) * scale;
        let rows: String = grid.iter().map(|&[x, y]| format!("{:e},{:e}\n", scaled(x), scaled(y))).collect();
        let options = nearest.into_iter().fold(options(), ImportOptions::with_nearest);
        let options = range.into_iter().map(scaled).fold(options, ImportOptions::with_max_range);
        prop_assert_eq!(edges(&read_with(&format!("x,y\n{rows}"), &options)), Vec::from_iter(expected));
    }
}
