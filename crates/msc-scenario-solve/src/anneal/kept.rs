//! The scans of a previous plan: a new one starts from them, and moves them only for a gain.

use msc_scenario::{Objective, Plan, Search};

use super::editor::Editor;
use crate::problem::{Draft, Problem, ROUNDING, Scan};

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
    let is_kept = |scan: &Scan| problem.way_of(scan.span).keeps.is_some();
    let kept: Vec<_> = search
        .scenario()
        .previous()
        .map_or(Vec::new(), |_| problem.in_order(draft).into_iter().filter(is_kept).collect());
    if kept.is_empty() {
        search.offer_plan(problem.plan_of(draft), source);
        return;
    }
    let mut editor = Editor::new(problem, false);
    editor.load(draft, if search.objective() == Objective::Makespan { draft.makespan() } else { problem.horizon });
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
    search.offer_plan(problem.plan_of(editor.board.remembered()), source);
}
