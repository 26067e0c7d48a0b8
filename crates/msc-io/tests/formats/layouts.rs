//! The same records, as different programs lay them out, and the formats that are only named.

use std::io::Read;

use crate::*;

#[test]
fn points_are_found_in_every_layout() {
    let texts = [
        r#"{"name": "a", "x": 1.5, "y": 2} {"name": "b", "x": 3, "y": -4}"#,
        r#"[{"name": "a", "x": 1.5, "y": 2, "times": [7]}, {"name": "b", "x": 3, "y": -4, "times": []}]"#,
        r#"{"name": ["a", "b"], "x": [1.5, 3], "y": [2, -4]}"#,
        r#"{"x": {"a": 1.5, "b": 3}, "y": {"a": 2, "b": -4}}"#,
        r#"{"a": {"x": 1.5, "y": 2}, "b": {"x": 3, "y": -4}}"#,
        r#"{"a": [1.5, 2], "b": [3, -4]}"#,
        r#"{"columns": ["x", "y"], "index": ["a", "b"], "data": [[1.5, 2], [3, -4]]}"#,
        r#"{"count": 2, "results": [{"id": "a", "at": {"x": 1.5, "y": 2}}, {"id": "b", "at": {"x": 3, "y": -4}}]}"#,
        "POINT_X,POINT_Y,name\n1.5,2,a\n3,-4,b",
        "Site Name,Site X (m),Site Y (m)\na,1.5,2\nb,3,-4",
        "shape;name\nPoint (1.5 2);a\nMULTIPOINT ((3 -4));b",
        "a,POINT(1.5 2)\nb,POINT M (3 -4 9)",
        "\"name\" \"x\" \"y\" \n\"7\" \"a\" 1.5 2\n\"3\" \"b\" 3 -4",
        "     x  y\na  1.5  2\nb    3 -4",
        "name\t\tx\ty\na\t\t\t1.5\t2\t\t\t\nb\t3\t\t\t-4",
        "name,x,y\na,0x1.8p+0,0x1p+1\nb,3,-0x1p2",
    ];
    for text in texts {
        let imported = read(text);
        assert_eq!(points(&imported), [[1.5, 2.0, 0.0], [3.0, -4.0, 0.0]], "{text}");
        assert_eq!(labels(&imported), ["a", "b"], "{text}");
    }
    assert_refused("from_lat,from_lon,to_lat,to_lon\n1,2,3,4", &["ambiguous", "\"from_lat\"", "\"to_lon\""]);
    assert_eq!(labels(&read(r#"{"LAX": [1, 2], "LAY": [3, 4]}"#)), ["LAX", "LAY"]);
    assert_refused("wkt,name\n,Lost\nPOINT (1 2),b", &["Lost", "--drop-unplaced"]);
    assert_refused("wkt,name\n\"LINESTRING (0 0, 1 1)\",a\nPOINT (1 2),b", &["line 2", "is not a point"]);
    assert_refused("x,y\n1,5,2\n2,5,3", &["3 cells"]);
}

#[test]
fn graphs_are_found_in_every_layout() {
    let nodes = |each: &str| {
        ["a", "b", "c"].map(|id| each.replace('@', id).replace('#', &id.as_bytes()[0].to_string())).join(",")
    };
    let (plain, link) = (nodes(r#"{"id": "@", "x": #, "y": 0}"#), r#"{"source": "c", "target": "a"}"#);
    let texts = [
        format!(r#"{{"vertices": [{plain}], "edges": [{link}]}}"#),
        format!(r#"{{"nodes": [{plain}], "adjacency": [[], [], [{{"id": "a"}}]]}}"#),
        format!(r#"{{"nodes": [{}], "links": [{link}]}}"#, nodes(r#"{"code": "@", "x": #, "y": 0}"#)),
        format!(
            r#"{{"graph": {{"nodes": {{{}}}, "edges": [{link}]}}}}"#,
            nodes(r#""@": {"metadata": {"x": #, "y": 0}}"#)
        ),
        format!(
            r#"{{"elements": {{"nodes": [{}], "edges": [{{"data": {link}}}]}}}}"#,
            nodes(r#"{"data": {"id": "@"}, "position": {"x": #, "y": 0}}"#)
        ),
    ];
    for text in texts {
        let imported = read(&text);
        assert_eq!((edges(&imported), labels(&imported)), (vec![[2, 0]], vec!["a", "b", "c"]), "{text}");
        assert_eq!(points(&imported)[2], [99.0, 0.0, 0.0]);
    }
    // Edges under an unknown name must not leave a point set behind.
    assert_refused(r#"{"x": [0, 1], "y": [0, 1], "source": [0, 1], "target": [1, 0]}"#, &["not a known format"]);
    assert_refused(&format!(r#"{{"nodes": [{plain}], "wires": [{link}]}}"#), &["no \"edges\""]);
    assert_refused(&format!(r#"{{"sites": [{plain}], "wires": [{link}]}}"#), &["not a known format"]);
    assert_refused(&format!("[{plain}, {link}]"), &["not a known format"]);
}

#[test]
fn the_id_column_is_found_by_its_values() {
    let list = |text: &str| options().with_edge_list_bytes("list", text);
    let table = |names: &str| format!("x,y,{names}\n0,0,3,1\n1,0,1,2\n0,1,2,3");
    assert_refused_with(&table("fid,code"), &list("u,v\n3,1"), &["ambiguous", "\"fid\"", "\"code\""]);
    assert_refused_with(&table("no,code"), &list("u,v\n3,1"), &["ambiguous"]);
    let declared = read_with(&table("id,rank"), &list("u,v\n3,1"));
    assert_eq!(edges(&declared), [[0, 1]]);
    assert_warns(&declared, &["\"rank\" holds them too"]);

    let stops = "id,x,y,osmid,kind\n0,0,0,30,1\n1,1,0,10,1\n2,0,1,20,2";
    let by_value = read_with(stops, &list("km,from_stop,to_stop\n5,20,30"));
    assert_eq!((edges(&by_value), labels(&by_value)), (vec![[2, 0]], vec!["30", "10", "20"]));
    assert_refused_with(stops, &list("u,v\n20,30\n10,40"), &["line 3", "\"40\" is not a vertex"]);
    assert_warns(&read_with("x,y,fid\n0,0,2\n1,0,1\n0,1,7", &list("1,2\n2,3")), &["\"fid\" holds most"]);
    assert_refused_with(stops, &list("one,other,start_time,end_time\n20,30,0,1"), &["which columns hold the ends"]);
    assert_eq!(edges(&read_with("x,y,fid\n0,0,3\n1,0,\n0,1,4\n2,2,1", &list("1,4\n3,4"))), [[3, 2], [0, 2]]);
    let d3 = r#"{"nodes": [{"x": 0, "y": 0, "group": 1}, {"x": 1, "y": 0, "group": 0}], "links": [[0, 1]]}"#;
    assert_refused(d3, &["ambiguous", "position", "\"group\""]);
}

#[test]
fn gzip_is_unpacked_and_its_damage_is_named() {
    let (text, mut packed) = (fixture("kite.csv"), Vec::new());
    flate2::read::GzEncoder::new(text.as_bytes(), flate2::Compression::fast()).read_to_end(&mut packed).unwrap();
    let imported = read_bytes("kite.csv.gz", &packed, &options()).unwrap();
    assert_eq!((points(&imported), imported.instance().name()), (KITE.to_vec(), "kite"));
    let cause = |bytes: &[u8]| read_bytes("file", bytes, &options()).unwrap_err().cause().to_owned();
    assert!((2..packed.len()).all(|end| cause(&packed[..end]).starts_with("the gzip file is")));
    let checksum = packed.len() - 6;
    packed[checksum] ^= 1;
    assert!(cause(&packed).contains("damaged"));
}

#[test]
fn a_format_that_is_not_read_is_named() {
    let texts = [
        ("Creator \"igraph\"\nVersion 1\ngraph\n[\n node [ x 1 y 2 ]\n]", "GML"),
        ("<gexf xmlns=\"x\"></gexf>", "GEXF"),
        ("/* made by igraph */\nstrict digraph \"my net\"\n{\n graph [bb=\"0,0\"]\n}", "DOT"),
        ("graph { a -- b }", "DOT"),
        ("*Vertices 2\n1 0.1 0.2\n2 0.3 0.4", "Pajek"),
        ("CCSDS_OPM_VERS = 2.0\nX = 1", "OPM"),
        ("<ndm><opm/></ndm>", "OPM"),
        ("#dP2026  4 20  0  0  0.00000000\nPG01 1 2 3", "SP3"),
        ("<?xml version=\"1.0\"?><kml/>", "KML"),
        (r#"{"type": "Topology", "objects": {}, "arcs": []}"#, "TopoJSON"),
    ];
    for (text, format) in texts {
        assert_refused(text, &[format, "does not read"]);
    }
    assert_eq!(points(&read("Graph of the towers [km]\nx,y\n1,2")), [[1.0, 2.0, 0.0]]);
    let kite = fixture("kite.json");
    assert_refused(&format!("[{kite}, {kite}]"), &["list holds more than one instance"]);
    assert_refused(&kite.repeat(2), &["a second value follows"]);
    assert_refused("[1, 2, 3]", &["bare list"]);
}
