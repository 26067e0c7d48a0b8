//! Certificates of version 1 stay valid. Together they have every kind of record and step.

use std::fs::{self, File};

use msc_model::{Instance, Objective};

#[test]
fn version_1_is_read() {
    for (objective, bound) in [
        (Objective::Makespan, 362.523_277_065_018_2),
        (Objective::TotalEnergy, 1_110.271_366_058_848_8),
        (Objective::BottleneckEnergy, 234.220_893_517_136_57),
    ] {
        let name = format!("{}/tests/fixtures/{objective}", env!("CARGO_MANIFEST_DIR"));
        let instance = Instance::from_json(&fs::read_to_string(format!("{name}.json")).unwrap()).unwrap();
        let shown = msc_check::check(&instance, File::open(format!("{name}-v1.bin")).unwrap()).unwrap();
        assert_eq!((shown.objective(), shown.bound().get()), (objective, bound));
    }
}
