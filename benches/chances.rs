//! Writes a scenario's opportunities and turns in whole ticks, for the CP-SAT model in `peers/scenarios`.
//!
//! A tick is the scenario's step, or else a second. Everything is rounded so that a plan in ticks is a valid one.

use std::error::Error;
use std::io::stdout;

use msc_scenario::{Mount, Opportunities, Opportunity, Scenario, Seconds, Sight, Tracks};
use serde_json::{Value, json};

/// The most times at which a window's direction is taken. If that is fewer than its ticks, a turn gets one tick more.
const SAMPLES: i64 = 60;
const ROUNDING: f64 = 1e-9;

/// An opportunity at one of its terminals.
struct End {
    chance: usize,
    request: usize,
    /// The seconds for which the terminal is busy before a scan, settling included, and after it.
    before: f64,
    after: f64,
    /// Ticks at which a scan may start and stop, each with its direction, and the ticks from one to the next.
    starts: Vec<(i64, [f64; 3])>,
    stops: Vec<(i64, [f64; 3])>,
    stride: i64,
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("give a scenario file")?;
    let scenario = Scenario::from_json(&std::fs::read_to_string(&path)?).map_err(|error| format!("{path}: {error}"))?;
    if scenario.previous().is_some()
        || scenario.terminal_ids().any(|(v, it)| scenario.terminal(v, it).heading().is_some())
    {
        return Err(format!("{path}: the model has no previous plans and no initial headings").into());
    }
    let (found, tick) = (Opportunities::new(&scenario)?, scenario.step().map_or(1.0, Seconds::get));
    let (mut chances, mut ends) = (Vec::new(), Vec::from_iter(scenario.terminal_ids().map(|_| Vec::new())));
    for it in found.all() {
        let terms = scenario.terms(it.link, it.option);
        let [opens, least] = [it.opens, terms.duration()].map(|time| up(time.get() / tick));
        let [closes, most] = [it.closes, terms.max_duration()].map(|time| (time.get() / tick + ROUNDING) as i64);
        if closes - opens < least {
            continue;
        }
        for side in (0..2).filter(|&side| !scenario.node(it.ends[side]).is_passive()) {
            let end = End::new(&scenario, found.tracks(), (chances.len(), it, side), [opens, closes, least], tick);
            ends[scenario.terminal_number(it.ends[side], it.terminals[side])].push(end);
        }
        let scan = json!({"link": it.link.index(), "repeat": it.repeat, "option": it.option,
                          "ends": it.ends.map(|v| v.index()), "terminals": it.terminals});
        chances.push(json!({"scan": scan, "opens": opens, "closes": closes, "least": least, "most": most.max(least),
                            "weight": terms.weight()}));
    }
    let terminal = |((v, index), ends): (_, &Vec<End>)| terminal(&scenario.mount(v, index), ends, tick);
    let terminals: Vec<_> = scenario.terminal_ids().zip(&ends).map(terminal).collect();
    Ok(serde_json::to_writer(stdout().lock(), &json!({"tick": tick, "chances": chances, "terminals": terminals}))?)
}

/// Its `ends` are `[chance, ticks before, ticks after]`. Its `turns` are `[chance, next chance, ticks]`, wherever the
/// time from the stop of one to the start of the other must be longer than those two.
fn terminal(mount: &Mount, ends: &[End], tick: f64) -> Value {
    let pairs = ends.iter().flat_map(|a| ends.iter().filter(|b| a.request != b.request).map(move |b| (a, b)));
    let turn = |(a, b): (&End, &End)| {
        let gap = a.gap_to(b, mount, tick)?;
        (gap > up(a.after / tick) + up(b.before / tick)).then_some([a.chance as i64, b.chance as i64, gap])
    };
    let own: Vec<_> = ends.iter().map(|it| [it.chance as i64, up(it.before / tick), up(it.after / tick)]).collect();
    json!({"ends": own, "turns": pairs.filter_map(turn).collect::<Vec<_>>()})
}

impl End {
    fn new(
        scenario: &Scenario,
        tracks: &Tracks,
        end: (usize, &Opportunity, usize),
        ticks: [i64; 3],
        tick: f64,
    ) -> Self {
        let ((chance, it, side), [opens, closes, least]) = (end, ticks);
        let (terms, sight) = (scenario.terms(it.link, it.option), Sight::new(scenario, it.ends, it.terminals));
        let stride = 1 + (closes - opens - least) / SAMPLES;
        let samples = |first: i64, last: i64| {
            let ticks = (first..last).step_by(stride as usize).chain([last]);
            ticks.map(|at| (at, tracks.facing(&sight, Seconds::new(at as f64 * tick))[side])).collect()
        };
        Self {
            chance,
            request: scenario.request_number(it.request()),
            before: (terms.setup()[side] + scenario.terminal(it.ends[side], it.terminals[side]).settle()).get(),
            after: terms.teardown()[side].get(),
            starts: samples(opens, closes - least),
            stops: samples(opens + least, closes),
            stride,
        }
    }

    /// The most ticks that a scan here needs before one of another end, over the times at which that can bind.
    fn gap_to(&self, next: &Self, mount: &Mount, tick: f64) -> Option<i64> {
        let (fixed, longest) = (self.after + next.before, mount.longest_slew().get());
        let (first, last) = (next.starts[0].0, next.starts[next.starts.len() - 1].0);
        let near = |stop: i64| stop <= last + self.stride && stop + self.stride + up((fixed + longest) / tick) > first;
        (longest > 0.0 && near(self.stops[0].0.max(first).min(self.stops[self.stops.len() - 1].0))).then_some(())?;
        let (mut start, mut gap) = (0, None);
        for &(stop, from) in self.stops.iter().filter(|it| near(it.0)) {
            let needs = |start: usize| up((fixed + mount.slew_time(from, next.starts[start].1).get()) / tick);
            while start + 1 < next.starts.len() && stop + needs(start) > next.starts[start].0 {
                start += 1;
            }
            let needs = needs(start).max(needs(start.saturating_sub(1)).min(next.starts[start].0 - stop));
            gap = gap.max(Some(needs).filter(|needs| stop + self.stride - 1 + needs > first));
            if stop + needs > last {
                break;
            }
        }
        gap.map(|gap| gap + i64::from(self.stride.max(next.stride) > 1))
    }
}

fn up(ticks: f64) -> i64 {
    (ticks - ROUNDING).ceil() as i64
}
