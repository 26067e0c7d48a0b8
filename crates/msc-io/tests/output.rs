//! Walker constellations, pointing plans and files.

use std::fs;

use msc_io::{EARTH_RADIUS, Pattern, Walker, plan_csv, write_atomically};
use msc_model::{Instance, Schedule, VertexId};

fn unit(instance: &Instance, v: usize) -> [f64; 3] {
    instance.point(VertexId::new(v)).coordinates().map(|c| (c / (EARTH_RADIUS + 1000.0) * 1e6).round() / 1e6)
}

#[test]
fn a_walker_constellation_follows_its_notation() {
    let polar = Walker::new(4, 2).inclination(90.0).altitude(1000.0);
    let star = polar.clone().pattern(Pattern::Star).phasing(0).generate().unwrap();
    assert_eq!(
        [0, 1, 2, 3].map(|v| unit(&star, v)),
        [[1.0, 0.0, 0.0], [-1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, -1.0, 0.0]]
    );
    assert_eq!(unit(&polar.phasing(1).generate().unwrap(), 2), [0.0, 0.0, 1.0]);
    let tilted = Walker::new(4, 1).inclination(60.0).altitude(1000.0).generate().unwrap();
    assert_eq!(unit(&tilted, 1), [0.0, 0.5, 0.866025]);
    assert_eq!(star.label(VertexId::new(2)), Some("P2-S1"));
}

#[test]
fn satellites_in_a_ring_see_as_far_as_the_horizon_allows() {
    // At 1000 km, the line of sight spans 2 acos(6458.137 / 7378.137) = 57.8 degrees: five steps of ten.
    let ring = Walker::new(36, 1).altitude(1000.0);
    let links = |walker: Walker| walker.generate().unwrap().edge_count();
    assert_eq!(links(ring.clone()), 36 * 5);
    assert_eq!(links(ring.clone().grazing_altitude(0.0)), 36 * 6);
    assert_eq!(links(ring.clone().nearest(2)), 36);
    assert_eq!(links(ring.max_range(3000.0)), 36 * 2);
}

#[test]
fn satellites_that_meet_are_named_and_impossible_parameters_refused() {
    let (_, warnings) = Walker::new(24, 2).phasing(0).generate_with_warnings().unwrap();
    assert!(warnings[0].contains("\"P1-S1\" = \"P2-S7\""), "{warnings:?}");
    let six = || Walker::new(6, 2);
    let wrong = [
        Walker::new(0, 1),
        Walker::new(6, 0),
        Walker::new(7, 2),
        Walker::new(usize::MAX, 1),
        six().phasing(2),
        six().inclination(f64::NAN),
        six().altitude(-1.0),
        six().grazing_altitude(-1.0),
    ];
    assert!(wrong.iter().all(|walker| walker.generate().is_err()));
}

#[test]
fn a_plan_has_a_row_per_vertex_and_scan_and_keeps_labels_as_text() {
    let corner = Instance::builder().points([[0.0, 0.0], [2.0, 0.0], [0.0, 2.0]]).edges([[0, 1], [0, 2]]);
    let corner = corner.labels(["=1+1", "a,\"b\"", "c"]).build().unwrap();
    let expected = "\
vertex,label,partner,partner_label,edge,time,direction_x,direction_y,direction_z,azimuth,elevation,turn
0,'=1+1,2,c,1,0.0,0.0,1.0,0.0,90.0,0.0,0.0
0,'=1+1,1,\"a,\"\"b\"\"\",0,100.0,1.0,0.0,0.0,0.0,0.0,90.0
1,\"a,\"\"b\"\"\",0,'=1+1,0,100.0,-1.0,0.0,0.0,180.0,0.0,0.0
2,c,0,'=1+1,1,0.0,0.0,-1.0,0.0,270.0,0.0,0.0
";
    assert_eq!(plan_csv(&corner, &Schedule::from_times([100.0, 0.0])).unwrap(), expected);
    assert!(plan_csv(&corner, &Schedule::from_times([10.0, 0.0])).is_err());
    assert!(plan_csv(&corner, &Schedule::from_times([0.0])).is_err());
}

#[test]
fn writing_replaces_the_file_and_leaves_nothing_else() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("out");
    write_atomically(&path, b"first and longer").unwrap();
    write_atomically(&path, b"second").unwrap();
    assert!(write_atomically(directory.path(), b"").is_err());
    assert!(write_atomically(&directory.path().join("missing/out"), b"").is_err());
    assert_eq!(fs::read(&path).unwrap(), b"second");
    assert_eq!(fs::read_dir(directory.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn writing_keeps_permissions_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let directory = tempfile::tempdir().unwrap();
    let [link, target, plain] = ["link", "target", "plain"].map(|name| directory.path().join(name));
    let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    symlink("target", &link).unwrap();
    write_atomically(&link, b"new").unwrap();
    fs::write(&plain, b"").unwrap();
    assert_eq!(mode(&target), mode(&plain));
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    write_atomically(&link, b"again").unwrap();
    assert_eq!((link.is_symlink(), mode(&target), fs::read(&target).unwrap()), (true, 0o640, b"again".to_vec()));
}
