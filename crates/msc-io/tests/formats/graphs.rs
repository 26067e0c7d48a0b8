use msc_io::EARTH_RADIUS;

use crate::*;

fn graphml(keys: &str, body: &str) -> String {
    format!("<graphml>{keys}<graph>{body}</graph></graphml>")
}

#[test]
fn every_graph_format_gives_the_kite() {
    for (name, _) in &FIXTURES[..6] {
        let imported = read(&fixture(name));
        assert_eq!((points(&imported), edges(&imported)), (KITE.to_vec(), KITE_EDGES.to_vec()), "{name}");
        assert_eq!(imported.instance().dimension(), 2);
    }
    assert_eq!(labels(&read(&fixture("kite.graphml"))), ["Aue", "Bräu", "Côte", "Dorf"]);
    assert_eq!(edges(&read(&fixture("kite.node-link.json").replace("edges", "links"))), KITE_EDGES);
}

#[test]
fn a_native_file_stays_strict_and_warns_of_unknown_keys() {
    assert_warns(&read(r#"{"points": [[0], [1]], "edges": [[0, 1]], "heading": [[1], null]}"#), &["\"heading\""]);
    assert_refused(r#"{"points": [[0], [1]], "edges": [[0, 1], [1, 0]]}"#, &["edge 1 repeats edge 0"]);
    assert_refused(r#"{"points": [[0], [NaN]], "edges": []}"#, &["points[1][0]", "not finite"]);
    assert_refused(r#"{"version": 2, "shapes": []}"#, &["version 2"]);
    assert_refused(r#"{"times": [0]}"#, &["solution file"]);
    let lenient = read(
        r#"{"version": 1.0, "Points": [["0", " 1.5"], ["+2", "1e1"]], "EDGES": [["0", "1"],], "labels": ["1", "B"]}"#,
    );
    assert_eq!((points(&lenient), labels(&lenient)), (vec![[0.0, 1.5, 0.0], [2.0, 10.0, 0.0]], vec!["1", "B"]));
}

#[test]
fn repeats_loops_and_zero_lengths_go_with_a_count() {
    let imported = read(
        r#"{"nodes": [{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 1, "y": 0}, {"id": "c", "x": 1, "y": 0}],
            "links": [["a", "b"], ["b", "a"], ["a", "b"], ["a", "a"], ["b", "c"], ["c", "a"]]}"#,
    );
    assert_eq!(edges(&imported), [[0, 1], [2, 0]]);
    assert_warns(&imported, &["merged 2", "1 loop", "\"b\" to \"c\""]);
}

#[test]
fn unplaced_vertices_are_named_and_go_only_on_request() {
    let text = r#"{"nodes": [{"id": 0, "name": "Lost", "x": NaN, "y": 1},
                             {"id": 1, "x": 0, "y": 0}, {"id": 2, "x": 1, "y": 0}],
                   "edges": [{"source": 0, "target": 1}, {"source": 1, "target": 2}]}"#;
    assert_refused(text, &["Lost", "--drop-unplaced"]);
    let imported = read_with(text, &options().with_drop_unplaced(true));
    assert_eq!((edges(&imported), labels(&imported)), (vec![[0, 1]], vec!["1", "2"]));
    assert_warns(&imported, &["Lost", "1 edge"]);
}

#[test]
fn only_latitude_and_longitude_alone_go_on_the_globe() {
    let node = |attributes: &str| read(&format!(r#"{{"nodes": [{{"id": 0, {attributes}}}], "edges": []}}"#));
    let globe = node(r#""Latitude": 30, "lng": "90""#);
    assert_near(&points(&globe), &[[0.0, EARTH_RADIUS * 0.75_f64.sqrt(), EARTH_RADIUS / 2.0]], 1e-9);
    assert!(globe.notes()[0].contains("globe"));
    assert_eq!(points(&node(r#""lat": 30, "lon": 90, "x": 1, "y": 2"#)), [[1.0, 2.0, 0.0]]);
    for pos in ["[1, 2.5]", r#""1,2.5!""#, r#""(1, 2.5)""#, r#""[1.  2.5]""#, r#"{"x": 1, "y": 2.5}"#, r#""1; 2,5""#] {
        assert_eq!(points(&node(&format!(r#""lat": 3, "lon": 4, "pos": {pos}"#))), [[1.0, 2.5, 0.0]], "{pos}");
    }
}

#[test]
fn node_link_ends_may_be_ids_tuples_positions_or_nodes() {
    let link = |ids: [&str; 2], ends: [&str; 2]| {
        let nodes = format!(r#"[{{"id": {}, "pos": [0]}}, {{"id": {}, "pos": [1]}}]"#, ids[0], ids[1]);
        format!(r#"{{"nodes": {nodes}, "links": [{{"source": {}, "target": {}}}]}}"#, ends[0], ends[1])
    };
    assert_eq!(edges(&read(&link(["1", "0"], ["0.0", "\"1\""]))), [[1, 0]]);
    assert_eq!(edges(&read(&link(["[0, 0]", "[0, 1]"], ["[0,1]", "[0,0]"]))), [[1, 0]]);
    assert_eq!(edges(&read(&link(["\"a\"", "\"b\""], ["1", "0"]))), [[1, 0]]);
    assert_eq!(edges(&read(&link(["\"a\"", "\"b\""], [r#"{"id": "b"}"#, r#"{"id": "a"}"#]))), [[1, 0]]);
    assert_refused(&link(["1", "2"], ["0", "1"]), &["\"0\" is not a vertex"]);
    assert_refused(&link(["1", "1"], ["1", "1"]), &["more than one vertex"]);
}

#[test]
fn graphml_has_defaults_entities_nesting_and_hyperedges() {
    let keys =
        r#"<key id="a" for="all" attr.name="X"><default>7</default></key><key id="y"/><key id="l" attr.name="label"/>"#;
    let body = r#"<edge source="p" target="q&amp;"/>
        <node id="p"><data key="y"> 1 </data><data key="l">R &amp; D&#33; <![CDATA[<b>]]></data></node>
        <node id="g"><data key="y">5</data>
            <graph><node id="q&amp;"><data key="a">2</data><data key="y">3</data></node></graph></node>
        <hyperedge><endpoint node="p"/><endpoint node="g"/></hyperedge><hyperedge><endpoint node="p"/></hyperedge>"#;
    let imported = read(&graphml(keys, body));
    assert_eq!(points(&imported), [[7.0, 1.0, 0.0], [2.0, 3.0, 0.0], [7.0, 5.0, 0.0]]);
    assert_eq!((edges(&imported), labels(&imported)), (vec![[0, 1], [0, 2]], vec!["R & D! <b>", "q&", "g"]));
    assert_warns(&imported, &["2 graphs", "1 hyperedge"]);
}

#[test]
fn a_yed_node_is_at_the_centre_of_its_box() {
    let body = r#"<node id="n0"><data key="d6"><y:ShapeNode><y:Geometry height="30" width="10" x="1" y="2"/>
        <y:NodeLabel x="9" y="9">Hub<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>"#;
    let imported = read(&graphml("", body));
    assert_eq!((points(&imported), labels(&imported)), (vec![[6.0, 17.0, 0.0]], vec!["Hub"]));
}

#[test]
fn a_matrix_may_be_a_triangle_or_sit_in_a_solution() {
    let matrix = |rows: &str| format!(r#"{{"vertices": [[0, 0], [1, 0], [0, 1]], "ad_matrix": {rows}}}"#);
    let triangle = read(&format!(r#"{{"graph": {}}}"#, matrix("[[0, 0, 0], [1, 0, 0], [0, true, 0]]")));
    assert_eq!((edges(&triangle), triangle.warnings().len()), (vec![[0, 1], [1, 2]], 0));
    assert_warns(&read(&matrix("[[0, 1, 1], [1, 0, 0], [0, 0, 1]]")), &["not symmetric", "1 edge", "1 loop"]);
    assert_refused(&matrix("[[0, 1, 1], [1, 0], [0, 0, 0]]"), &["row 1", "2 columns"]);
    assert_refused(&matrix("[[0, 1, -1], [1, 0, 0], [0, 0, 0]]"), &["ad_matrix[0][2]"]);
}

#[test]
fn a_fault_in_a_graph_names_its_place() {
    let cgshop = fixture("kite.cgshop.json");
    assert_refused(&cgshop.replace("[1, 2, 2, 3]", "[1, 2, 2, 4]"), &["file: line 10", "edge 3", "4 points"]);
    assert_refused(&cgshop.replace("\"m\": 4", "\"m\": 5"), &["line 6", "\"m\""]);
    assert_refused(&fixture("kite.graphml").replace("3.25", "high"), &["line 9", "Côte", "y is \"high\""]);
    assert_refused(&fixture("kite.graphml").replace("3.25", "inf"), &["not finite"]);
    assert_refused(&fixture("kite.node-link.json").replace("3.25", "3, 1"), &["Côte", "3 coordinates"]);
    assert_refused(&fixture("kite.graphml").repeat(2), &["second document"]);
}
