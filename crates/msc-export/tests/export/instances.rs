//! The pointing plan of an instance.

use msc_export::plan_csv;
use msc_model::{Instance, Schedule};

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
