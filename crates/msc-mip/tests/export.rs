//! Exported files, read back and solved by HiGHS alone.
#![allow(unsafe_code, reason = "the `highs` crate cannot read a file")]

mod common;

use std::ffi::CString;

use common::methods;
use highs::{ColProblem, HighsModelStatus, Model};
use msc_mip::Mip1;
use msc_model::{Instance, Objective, Options, Solver};
use msc_testkit::{for_seeds, optimum, small_instance};

fn optimum_of_file(text: &str, format: &str) -> f64 {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(format!("model.{format}"));
    std::fs::write(&path, text).unwrap();
    let path = CString::new(path.to_str().unwrap()).unwrap();
    let mut model = Model::new(ColProblem::default());
    // SAFETY: both pointers are live, and the path ends in a zero byte.
    let status = unsafe { highs_sys::Highs_readModel(model.as_mut_ptr(), path.as_ptr()) };
    assert_eq!(status, highs_sys::STATUS_OK, "{text}");
    model.set_option("threads", 1);
    model.set_option("presolve", "off");
    model.set_option("mip_rel_gap", 0.0);
    let solved = model.solve();
    assert!(matches!(solved.status(), HighsModelStatus::Optimal | HighsModelStatus::ModelEmpty), "{text}");
    solved.objective_value()
}

fn assert_files_have_the_optimum(instance: &Instance) {
    for (solver, objective) in methods() {
        for format in solver.info().export_formats() {
            let text = solver.export(instance, &Options::new(objective), format).unwrap();
            let (found, best) = (optimum_of_file(&text, format), optimum(instance, objective).get());
            assert!((found - best).abs() < 0.01, "{found} for {best} on {}:\n{text}", instance.to_json());
        }
    }
}

#[test]
fn a_file_has_the_optimum_of_its_instance() {
    for_seeds(15, |seed| assert_files_have_the_optimum(&small_instance(seed, 6)));
}

#[test]
fn a_file_without_pairs_or_edges_can_be_read() {
    for edges in [vec![], vec![[0, 1]]] {
        assert_files_have_the_optimum(&Instance::new([[0.0, 0.0], [1.0, 0.0]], edges).unwrap());
    }
}

#[test]
fn a_file_lets_no_subtour_of_zero_angles_through() {
    // Vertex 0 has three edges in one direction, which could close a subtour at no cost in time or energy.
    let points = [[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [3.0, 0.0], [0.0, 1.0], [0.0, 2.0], [-1.0, 1.0]];
    assert_files_have_the_optimum(&Instance::new(points, (1..7).map(|v| [0, v]).chain([[4, 6]])).unwrap());
}

#[test]
fn version_1_files_stay_as_they_are() {
    let corner = Instance::new([[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]], [[0, 1], [0, 2]]).unwrap();
    for (format, fixture) in [("lp", include_str!("fixtures/v1.lp")), ("mps", include_str!("fixtures/v1.mps"))] {
        assert_eq!(Mip1::new().export(&corner, &Options::new(Objective::Makespan), format).unwrap(), fixture);
    }
}

#[test]
fn an_unknown_format_is_refused_with_the_known_ones() {
    let error = Mip1::new().export(&small_instance(0, 3), &Options::default(), "cnf").unwrap_err();
    assert!(error.to_string().contains("lp, mps"));
}
