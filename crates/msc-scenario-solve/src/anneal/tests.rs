//! The board and the pusher, on a case that can be checked on paper.

use msc_scenario::{Objective, Scenario};

use super::editor::Editor;
use super::push::Toward;
use crate::problem::{Draft, Scan, ends};
use crate::tests::run;

/// An antenna that takes 45 s from east to north, and scans east, north and east again. The second scan may be 20 to
/// 40 s long, and the horizon leaves 10 s to spare when it is 40.
fn with_editor(test: impl Fn(&mut Editor<'_>) + Send + Sync) {
    let scenario = r#"{"scenario": 2, "horizon": 160, "defaults": {"slew_rate": 2, "duration": 10},
        "nodes": [{"point": [0, 0]}, {"point": [4, 0], "passive": true}, {"point": [0, 3], "passive": true}],
        "links": [{"ends": [0, 1]}, {"ends": [0, 2], "duration": 20, "max_duration": 40, "weight": 4},
                  {"ends": [0, 1]}]}"#;
    run(&Scenario::from_json(scenario).unwrap(), Objective::TotalEnergy, |problem, _| {
        let mut editor = Editor::new(problem, true);
        let times = [(0, 0.0, 10.0), (1, 55.0, 95.0), (2, 140.0, 150.0)];
        editor.load(&Draft(times.map(|(span, start, stop)| Some(Scan { span, start, stop })).to_vec()), 160.0);
        test(&mut editor);
    });
}

fn times(editor: &Editor<'_>) -> Vec<Option<[f64; 2]>> {
    (0..3)
        .map(|request| editor.board.scan(request).map(|it| [it.start, it.stop].map(|time| (time * 1e3).round() / 1e3)))
        .collect()
}

#[test]
fn a_transaction_counts_its_change_and_can_be_undone_in_part() {
    with_editor(|editor| {
        let (before, board) = (times(editor), &mut editor.board);
        assert_eq!((board.worth, board.turning[0].to_degrees().round()), (6.0, 180.0));
        board.remove(1);
        let savepoint = board.savepoint();
        board.remove(0);
        board.undo_to(savepoint);
        assert_eq!((board.change.worth, board.change.cost.to_degrees().round()), (-4.0, -180.0));
        assert_eq!([100.0, 140.0].map(|time| ends::owner(board.last_by(0, time))), [0, 2]);
        board.undo();
        assert_eq!(times(editor), before);
        editor.board.remove(2);
        editor.board.commit();
        assert_eq!((editor.board.worth, &editor.board.waiting[..]), (5.0, &[2][..]));
    });
}

#[test]
fn a_push_uses_the_slack_down_the_chain_before_it_trims() {
    for (delay, trims, expected) in [
        (10.0, false, Some([[65.0, 105.0], [150.0, 160.0]])),
        (25.0, false, None),
        (25.0, true, Some([[80.0, 105.0], [150.0, 160.0]])),
        (31.0, true, None),
    ] {
        with_editor(|editor| {
            let room = editor.pusher.room(&mut editor.board, ends::both(1)[0], Toward::Later, [0.0, 99.0], trims);
            assert_eq!(room.round(), if trims { 30.0 } else { 10.0 });
            editor.pusher.trims = trims;
            editor.board.retime(0, delay, delay + 10.0);
            let pushed = editor.pusher.push(&mut editor.board, ends::both(0), Toward::Later);
            assert_eq!(pushed.then(|| [times(editor)[1].unwrap(), times(editor)[2].unwrap()]), expected);
        });
    }
}
