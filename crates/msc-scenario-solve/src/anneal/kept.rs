//! The scans of a previous plan: a new one starts from them, and moves them only for a gain.

use msc_scenario::{Objective, Plan, Search};
use rand::SeedableRng;
use rand::rngs::SmallRng;

use super::editor::Editor;
use crate::problem::{Draft, Problem, ROUNDING, Scan, Stretches};

/// The scans of the previous plan that can be kept, each on its own.
pub(super) fn previous_draft(problem: &Problem<'_>, search: &Search<'_>) -> Draft {
    let scans = search.scenario().previous().map(|previous| previous.scans().to_vec());
    let draft = problem.draft_of(&Plan::new(scans.unwrap_or_default()));
    Draft(draft.0.into_iter().map(|scan| scan.filter(|scan| problem.way_of(scan.span).keeps.is_some())).collect())
}

/// Offers a draft to the search.
///
/// A scan counts as kept though it moves a little, but nobody wants that for nothing. So each first goes back to its
/// old times, unless that would cost worth or makespan.
pub(crate) fn offer(problem: &Problem<'_>, search: &Search<'_>, draft: &Draft, source: &'static str) {
    let moved = |scan: Scan| problem.way_of(scan.span).keeps.is_some_and(|was| was != [scan.start, scan.stop]);
    if !draft.scans().any(moved) {
        search.offer_plan(problem.plan_of(draft), source);
        return;
    }
    let cap = if search.objective() == Objective::Makespan { draft.makespan() } else { problem.horizon };
    let (stretches, mut restored) = (Stretches::new(problem, draft, 1, &mut SmallRng::seed_from_u64(0)), draft.clone());
    for stretch in 0..stretches.sizes().len() {
        let excerpt = stretches.excerpt(stretch, |_| false);
        let own = put_back(&excerpt.problem, &excerpt.own(draft), cap);
        own.inspect(|own| excerpt.patch(own).apply(&mut restored));
    }
    search.offer_plan(problem.plan_of(&restored), source);
}

fn put_back(problem: &Problem<'_>, draft: &Draft, cap: f64) -> Option<Draft> {
    let kept: Vec<_> =
        problem.in_order(draft).into_iter().filter(|it| problem.way_of(it.span).keeps.is_some()).collect();
    let mut editor = Editor::new(problem, false);
    editor.load(draft, cap).then_some(())?;
    // One that has moved earlier may have to wait for the next to go back, and the other way round.
    for scan in kept.iter().rev().chain(&kept) {
        let way = problem.way_of(scan.span);
        let Some([start, stop]) = way.keeps.filter(|_| editor.board.scan(way.request).is_some()) else { continue };
        let [first, last] = editor.starts(scan.span, stop - start);
        let fits = (first..=last).contains(&start) && problem.step_up(start) == start;
        if fits && (way.shortest - ROUNDING..=way.longest + ROUNDING).contains(&(stop - start)) {
            editor.board.retime(way.request, start, stop);
            if editor.board.change.worth > -ROUNDING && editor.board.is_valid() {
                editor.board.commit()
            } else {
                editor.board.undo()
            }
        }
    }
    editor.board.remember();
    Some(editor.board.remembered().clone())
}
