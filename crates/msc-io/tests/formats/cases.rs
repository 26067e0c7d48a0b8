//! The files in `tests/cases`, written as users' programs write them. `cases.csv` has the least makespan of each.

use std::path::Path;

use msc_io::read_path;

use crate::*;

/// The least makespan, by trying every order of the edges that are not yet `timed`.
fn least_makespan(points: &[[f64; 3]], edges: &[[usize; 2]], timed: &mut Vec<([usize; 2], f64)>) -> f64 {
    let angle = |at: usize, a: usize, b: usize| {
        let dot = |p: usize, q: usize| -> f64 {
            (0..3).map(|axis| (points[p][axis] - points[at][axis]) * (points[q][axis] - points[at][axis])).sum()
        };
        (dot(a, b) / (dot(a, a) * dot(b, b)).sqrt()).clamp(-1.0, 1.0).acos().to_degrees()
    };
    if timed.len() == edges.len() {
        return timed.iter().map(|scan| scan.1).fold(0.0, f64::max);
    }
    let mut least = f64::INFINITY;
    for &edge in edges {
        if timed.iter().all(|scan| scan.0 != edge) {
            let after = |&(other, time): &([usize; 2], f64)| {
                let at = edge.into_iter().find(|end| other.contains(end))?;
                Some(time + angle(at, edge[0] + edge[1] - at, other[0] + other[1] - at))
            };
            timed.push((edge, timed.iter().filter_map(after).fold(0.0, f64::max)));
            least = least.min(least_makespan(points, edges, timed));
            timed.pop();
        }
    }
    least
}

#[test]
fn every_case_has_its_makespan_and_its_message() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let table = std::fs::read_to_string(folder.join("cases.csv")).unwrap();
    assert_eq!(table.lines().count(), 26);
    for row in table.lines().skip(1) {
        let [file, flags, makespan, message] = row.split(',').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let options = match flags.strip_prefix("--edges ") {
            Some(list) => options().with_edge_list(folder.join(list)),
            None => options().with_lonlat(flags == "--lonlat"),
        };
        let said = match read_path(&folder.join(file), &options) {
            Ok(imported) => {
                let found = least_makespan(&points(&imported), &edges(&imported), &mut Vec::new());
                let is_right = makespan.parse().is_ok_and(|right: f64| (found - right).abs() < 0.001);
                assert!(is_right || makespan == "any", "{row}: {found}");
                [imported.notes(), imported.warnings()].concat().join("\n")
            }
            Err(error) => {
                assert_eq!(makespan, "refused", "{error}");
                error.cause().to_owned()
            }
        };
        assert!(said.contains(message), "{row}: {said}");
    }
}
