//! Every order must be a solution of the program built around it, whatever cycles have been cut.

use msc_model::{EdgeId, Instance, Objective, Options, Schedule, Search};
use msc_testkit::{for_seeds, small_instance};

use super::Formulation;
use crate::cuts::{Cut, short_cycles};
use crate::kind::Kind;
use crate::program::Relation;

#[test]
fn any_order_satisfies_every_row_and_cycle_cut_at_its_own_value() {
    for_seeds(150, |seed| {
        let instance = small_instance(seed, 9);
        let mut order: Vec<_> = instance.edges().collect();
        order.sort_by_key(|e| (seed | 1).wrapping_mul(e.index() as u64 + 1).rotate_left(17));
        let start = Schedule::from_order(&instance, &order).unwrap();
        let mut cycles = Vec::new();
        instance.edges().for_each(|e| extend(&instance, &mut vec![e], &mut cycles));
        let others = [(Kind::Mip2, Objective::Makespan), (Kind::Mip3, Objective::TotalEnergy)];
        for (kind, objective) in Objective::ALL.iter().map(|&objective| (Kind::Mip1, objective)).chain(others) {
            let options = Options::new(objective).with_start(start.clone());
            let search = Search::new(&instance, &options).unwrap();
            let mut formulation = Formulation::new(kind, &search, &|| false).unwrap();
            let cuts = cycles.iter().flat_map(|cycle| Cut::against_cycle(kind, &instance, cycle));
            cuts.chain(short_cycles(kind, &instance, &|| false)).for_each(|cut| formulation.add_cut(&cut));
            formulation.add_ranks();

            let program = &formulation.program;
            for column in &program.columns {
                assert!((column.lower - 1e-7..=column.upper + 1e-7).contains(&column.start), "{}", column.name);
            }
            for row in &program.rows {
                let excess = program.at_start(&row.terms) - row.constant;
                let violation = match row.relation {
                    Relation::AtMost => excess,
                    Relation::Equal => excess.abs(),
                    Relation::AtLeast => -excess,
                };
                assert!(violation < 1e-7, "{} of {} for {objective}", row.name, kind.name());
            }
            let value: f64 = program.columns.iter().map(|column| column.cost * column.start).sum();
            assert!((value - search.value().unwrap().get()).abs() < 2e-4);
        }
    });
}

/// Collects the cycles of three to five edges that begin with `path` and have their lowest edge first.
fn extend(instance: &Instance, path: &mut Vec<EdgeId>, cycles: &mut Vec<Vec<EdgeId>>) {
    let last = path[path.len() - 1];
    for &next in instance.ends(last).into_iter().flat_map(|v| instance.incident(v)) {
        if next == path[0] && path.len() > 2 {
            cycles.push(path.clone());
        } else if next > path[0] && path.len() < 5 && !path.contains(&next) {
            path.push(next);
            extend(instance, path, cycles);
            path.pop();
        }
    }
}
