//! Which grids a descent uses, and for how many steps of what size.

use super::grid::Grid;
use super::roles::Role;
use crate::problem::Problem;

/// The steps that the coarse grid must have time for, and the most that it gets. Then the same for the fine one.
const COARSE_STEPS: [f64; 2] = [80.0, 300.0];
const FINE_STEPS: [f64; 2] = [20.0, 50.0];
/// The coarse grid's share of a stint.
const COARSE_SHARE: f64 = 0.4;
/// The size of the first step, of the first from earlier prices, of the last on the coarse grid, and of the last of all.
const SIZES: [f64; 4] = [0.15, 0.06, 0.01, 0.0015];
/// The least cell of a fine grid and of a coarse one, and the largest, in typical steps. A scenario's step always does.
const CELLS: [f64; 3] = [0.008, 0.07, 0.2];
/// No grid has more nodes. Each takes some tens of bytes.
const MOST_NODES: f64 = 3e6;
/// The work for a node, what turns add to it, and what a choice of lengths adds: to build it, and in each step.
const BUILD_WORK: [f64; 3] = [1.5, 7.0, 0.0];
const STEP_WORK: [f64; 3] = [0.15, 0.4, 0.3];
/// Each span is as much work as so many more nodes.
const SPAN_NODES: f64 = 4.0;

#[derive(Clone, Copy)]
pub(super) struct Level {
    pub(super) grid: Grid,
    pub(super) build_work: f64,
    pub(super) step_work: f64,
    /// The most steps, the size of the first and the last in each price's own scale, and the progress at which they end.
    pub(super) steps: f64,
    pub(super) sizes: [f64; 2],
    pub(super) until: f64,
}

/// Each grid that may be used, the finest first, and whether it may be the coarse one.
pub(super) struct Levels(Vec<(Level, bool)>);

impl Levels {
    pub(super) fn new(problem: &Problem<'_>, roles: &[Role]) -> Self {
        // The lanes and their seconds: all, those that turn, and those with a choice of lengths.
        let (mut lanes, mut seconds) = ([0.0; 3], [0.0; 3]);
        for span in &problem.spans {
            let way = &problem.ways[span.way];
            for terminal in way.terminals.into_iter().filter(|&it| roles[it] == Role::Sequenced) {
                let kinds = [true, problem.terminals[terminal].drive.turns(), way.is_flexible()];
                for kind in (0..3).filter(|&kind| kinds[kind]) {
                    lanes[kind] += 1.0;
                    seconds[kind] += span.closes - way.shortest - span.first;
                }
            }
        }
        let step = problem.typical_step();
        let level = |grid: Grid| {
            let nodes = [0, 1, 2].map(|kind| SPAN_NODES * lanes[kind] + seconds[kind] / grid.cell);
            let work = |each: [f64; 3]| (0..3).map(|kind| each[kind] * nodes[kind]).sum::<f64>() + 1.0;
            let (build_work, step_work) = (work(BUILD_WORK) + problem.refitting_work(), work(STEP_WORK));
            let level =
                Level { grid, build_work, step_work, steps: COARSE_STEPS[1], sizes: [SIZES[0], SIZES[3]], until: 1.0 };
            let is_from = |least: f64| (least * step..=CELLS[2] * step).contains(&grid.cell) || grid.is_exact();
            (is_from(CELLS[0]) && nodes[0] <= MOST_NODES).then_some((level, is_from(CELLS[1])))
        };
        Self(Grid::all(problem).into_iter().filter_map(level).collect())
    }

    /// None, one or two levels that take no more than about this work. `warm` says that there are prices to go on from.
    pub(super) fn within(&self, work: f64, warm: bool) -> Vec<Level> {
        let fits = |level: &Level, steps: f64, share: f64| level.build_work + steps * level.step_work <= share * work;
        let coarse = || self.0.iter().filter(|it| it.1).map(|it| it.0);
        // A grid of the scenario's own step rounds nothing, so it is worth having with fewer steps.
        let is_ample = |it: &Level| {
            if it.grid.is_exact() {
                fits(it, COARSE_STEPS[0], 1.0)
            } else {
                fits(it, COARSE_STEPS[1] / 2.0, COARSE_SHARE)
            }
        };
        let ample = coarse().find(is_ample);
        let Some(mut coarse) = ample.or(coarse().rfind(|it| fits(it, COARSE_STEPS[0], 1.0))) else { return Vec::new() };
        coarse.sizes[0] = SIZES[usize::from(warm)];
        let mut finer = self.0.iter().map(|it| it.0).filter(|it| it.grid.cell < coarse.grid.cell);
        match finer
            .find(|it| fits(&coarse, COARSE_STEPS[0], COARSE_SHARE) && fits(it, FINE_STEPS[0], 1.0 - COARSE_SHARE))
        {
            None => vec![coarse],
            Some(fine) => vec![
                Level { sizes: [coarse.sizes[0], SIZES[2]], until: COARSE_SHARE, ..coarse },
                Level { steps: FINE_STEPS[1], sizes: [SIZES[2], SIZES[3]], ..fine },
            ],
        }
    }
}
