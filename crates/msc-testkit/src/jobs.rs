//! Small random scenarios with every key in play, and their best plans by enumeration.

use msc_scenario::{Booking, Degrees, Demand, End, Frame, Node, Opportunities, Place, Plan, Point, Previous, Scenario};
use msc_scenario::{Seconds, Site, Terminal, Terms, Timeline};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::scenarios::{pick, small_scenario};

/// All given times are multiples of this, and enumeration tries the starts and stops that are.
const GRID: f64 = 30.0;
const HORIZON: f64 = 10.0 * GRID;

/// What enumeration has found.
#[derive(Clone, Debug)]
pub struct Best {
    /// The scans, by their starts. They have passed the verifier.
    pub scans: Vec<Booking>,
    /// The greatest worth.
    pub worth: f64,
    /// The least makespan with that worth.
    pub makespan: f64,
    /// Whether no plan off the grid does better. Otherwise these are only values that can be reached.
    pub exact: bool,
    /// Whether a proof is to be expected. It is not with acceleration, unless a step leaves few starts to try.
    pub provable: bool,
}

/// A crowded scenario of four nodes and this many links.
///
/// Its nodes have no place, are fixed points, or are the satellites and sites of [`small_scenario`].
pub fn small_job(seed: u64, links: usize) -> Scenario {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    // Seeds that end in 1 give orbits.
    let flying = small_scenario(seed / 10 * 10 + 1, 0);
    let place = |rng: &mut ChaCha8Rng, v: usize| match seed % 4 {
        0 => Place::Nowhere,
        1 => Place::Point(Point::new(v as f64, rng.random_range(0..3).into(), rng.random_range(0..2).into())),
        _ => match flying.nodes().get(v) {
            Some(node) if v < 3 => node.place().clone(),
            _ => Place::Site(Site::new(Degrees::new(rng.random_range(-9.0..9.0)), Degrees::new(-160.0), 0.0)),
        },
    };
    let node = |v: usize| {
        let place = place(rng, v);
        let terminals: Vec<_> =
            (0..rng.random_range(1..=if v < 2 { 2 } else { 1 })).map(|_| terminal(rng, &place)).collect();
        let node = Node::at(place).with_name(format!("N{v}")).with_terminals(terminals);
        if v >= 2 { node.with_group("far").with_passive(rng.random_bool(0.3)) } else { node }
    };
    let nodes: Vec<_> = (0..4).map(node).collect();
    let (flexible, weighted) = (rng.random_bool(0.4), rng.random_bool(0.8));
    let demands: Vec<_> = (0..links).map(|_| demand(rng, flexible, weighted)).collect();
    let builder = flying.to_builder().any_range().horizon(Seconds::new(HORIZON)).nodes(nodes).demands(demands);
    let builder = if rng.random_bool(0.5) { builder.step(Seconds::new(GRID)) } else { builder };
    let scenario = builder.name(format!("job-{seed}")).build().unwrap();
    if rng.random_bool(0.3) { replanned(rng, scenario) } else { scenario }
}

/// The best of the plans whose starts and stops are on the grid. It tries every sequence of such scans.
pub fn best_on_grid(scenario: &Scenario) -> Best {
    let flown = Plan::new(scenario.previous().into_iter().flat_map(Previous::flown).copied());
    let outset = |timeline: &Timeline| match timeline.stops().last() {
        Some(stop) => Some(((stop.booking.end + stop.teardown).get(), stop.last.map(|it| it.unit()))),
        None => {
            let heading = scenario.terminal(timeline.node(), timeline.terminal()).heading()?;
            Some((0.0, msc_model::Heading::new(heading.coordinates()).map(|it| it.unit())))
        }
    };
    let poses: Vec<_> = Timeline::all(scenario, &flown).unwrap().iter().map(outset).collect();
    let (idle, scans) = (flown.verify(scenario).unwrap(), scans_on_grid(scenario));
    let choices: Vec<_> = scans.into_iter().map(|scan| Choice::new(scenario, scan)).collect();
    let flexible = scenario.demands().iter().flat_map(Demand::options).any(|it| it.max_duration() > it.duration());
    let placeless = scenario.nodes().iter().all(|node| *node.place() == Place::Nowhere);
    let exact = (placeless || scenario.step().is_some() && !flexible)
        && scenario.previous().is_none_or(|_| scenario.step().is_some() && !flexible);
    let accelerates = scenario.terminal_ids().any(|(v, index)| scenario.mount(v, index).acceleration().is_some());
    let provable = !accelerates || scenario.step().is_some() && !flexible;
    let mut best = Best { scans: Vec::new(), worth: f64::NEG_INFINITY, makespan: 0.0, exact, provable };
    extend(
        scenario,
        &poses,
        &choices.iter().collect::<Vec<_>>(),
        flown.bookings(),
        [idle.worth(), idle.makespan().get()],
        &mut best,
    );
    let verified = Plan::new(best.scans.clone()).verify(scenario).unwrap();
    assert!((verified.worth() - best.worth).abs() < 1e-9, "{best:?}");
    best
}

/// When a terminal is free and where it then points, unless it needs no turn.
type Pose = Option<(f64, Option<[f64; 3]>)>;

struct Choice {
    scan: Booking,
    gain: f64,
    /// For the start and the end, the direction at each side.
    facing: [[Option<[f64; 3]>; 2]; 2],
}

impl Choice {
    fn new(scenario: &Scenario, scan: Booking) -> Self {
        let kept = scenario.previous_scans(scan.request()).iter().filter(|was| scan.keeps(was)).count();
        let spared = kept as f64 * scenario.previous().map_or(0.0, Previous::change_cost);
        let facing = |time| {
            [0, 1].map(|side| scenario.pointing(scan.ends[side], scan.terminals[side], scan.ends[1 - side], time))
        };
        Self {
            scan,
            gain: scenario.terms(scan.link, scan.option).worth(scan.length()) + spared,
            facing: [scan.start, scan.end].map(facing),
        }
    }
}

/// `left` are the scans that may still follow, by their starts and ends.
fn extend(
    scenario: &Scenario,
    poses: &[Pose],
    left: &[&Choice],
    made: &[Booking],
    [worth, makespan]: [f64; 2],
    best: &mut Best,
) {
    if worth > best.worth + 1e-9 || worth > best.worth - 1e-9 && makespan < best.makespan {
        (best.scans, best.worth, best.makespan) = (made.to_vec(), worth, makespan);
    }
    let mut most = vec![0.0_f64; scenario.request_count()];
    for choice in left {
        let most = &mut most[scenario.request_number(choice.scan.request())];
        *most = most.max(choice.gain);
    }
    if worth + most.iter().sum::<f64>() < best.worth + if makespan < best.makespan { -1e-9 } else { 1e-9 } {
        return;
    }
    for &Choice { scan, gain, facing: [first, last] } in left.iter().copied() {
        let (terms, mut poses) = (scenario.terms(scan.link, scan.option), poses.to_vec());
        let ready = (0..2).filter(|&side| !scenario.node(scan.ends[side]).is_passive()).all(|side| {
            let (v, index) = (scan.ends[side], scan.terminals[side]);
            let pose = poses[scenario.terminal_number(v, index)]
                .replace(((scan.end + terms.teardown()[side]).get(), last[side]));
            pose.is_none_or(|(free_at, from)| {
                let slew = from.zip(first[side]).map(|(from, to)| scenario.mount(v, index).slew_time(from, to));
                let needed = scenario.terminal(v, index).settle() + slew.unwrap_or_default() + terms.setup()[side];
                free_at + needed.get() <= scan.start.get() + 1e-7
            })
        });
        if ready {
            let follows = |other: &&Choice| {
                other.scan.request() != scan.request() && (other.scan.start, other.scan.end) >= (scan.start, scan.end)
            };
            let rest: Vec<_> = left.iter().copied().filter(follows).collect();
            extend(
                scenario,
                &poses,
                &rest,
                &[made, &[scan]].concat(),
                [worth + gain, makespan.max(scan.end.get())],
                best,
            );
        }
    }
}

fn scans_on_grid(scenario: &Scenario) -> Vec<Booking> {
    let (times, mut scans) =
        (Vec::from_iter((0..=(HORIZON / GRID) as u32).map(|it| Seconds::new(f64::from(it) * GRID))), Vec::new());
    for it in Opportunities::new(scenario).unwrap().all() {
        let terms = scenario.terms(it.link, it.option);
        for &start in times.iter().filter(|&&start| start >= it.opens) {
            let fits = |&&end: &&Seconds| {
                end <= it.closes && (terms.duration()..=terms.max_duration()).contains(&(end - start))
            };
            scans.extend(times.iter().filter(fits).map(|&end| it.booking(start, end)));
        }
    }
    scans
}

fn terminal(rng: &mut ChaCha8Rng, place: &Place) -> Terminal {
    let placeless = *place == Place::Nowhere;
    let settle = if placeless { pick(rng, &[0.0, GRID]) } else { pick(rng, &[0.0, 4.0, 15.0]) };
    let mut it = Terminal::new().with_slew_rate(pick(rng, &[1.0, 2.0, 5.0])).with_settle(Seconds::new(settle));
    let direction = |rng: &mut ChaCha8Rng| Point::new(rng.random_range(-1.0..1.0), rng.random_range(-1.0..1.0), 0.4);
    if place.flies() && rng.random_bool(0.6) {
        it = it.with_frame(Frame::Orbit);
    }
    if (it.frame() == Frame::Orbit || !place.flies()) && rng.random_bool(0.5) {
        it = it.with_axis_rates(pick(rng, &[2.0, 6.0]), pick(rng, &[0.7, 3.0]));
        it = if matches!(place, Place::Site(_)) || rng.random() { it } else { it.with_axis(direction(rng)) };
    }
    if place.flies() && rng.random_bool(0.3) {
        it = it.with_field(Degrees::new(pick(rng, &[80.0, 130.0]))).with_boresight(direction(rng));
    }
    if matches!(place, Place::Site(_)) && rng.random() {
        it = it
            .with_mask((0..5).map(|corner| [f64::from(corner) * 70.0, rng.random_range(0.0..30.0)].map(Degrees::new)));
    }
    let off = GRID * f64::from(rng.random_range(0..8));
    it = if rng.random_bool(0.25) { it.with_outage(Seconds::new(off), Seconds::new(off + 2.0 * GRID)) } else { it };
    it = if rng.random_bool(0.3) { it.with_acceleration(pick(rng, &[0.05, 0.5])) } else { it };
    it = if rng.random_bool(0.2) { it.with_heading(direction(rng)) } else { it };
    it = if rng.random_bool(0.15) { it.with_sun_exclusion(Degrees::new(30.0)) } else { it };
    if rng.random_bool(0.2) { it.with_bands(["S"]) } else { it }
}

fn demand(rng: &mut ChaCha8Rng, flexible: bool, weighted: bool) -> Demand {
    let steps = |rng: &mut ChaCha8Rng, counts: &[f64]| Seconds::new(GRID * pick(rng, counts));
    let terms = |rng: &mut ChaCha8Rng| {
        let (near, duration) = (rng.random_range(0..2), steps(rng, &[0.0, 1.0, 2.0, 2.0, 3.0, 3.0, 4.0]));
        let others = [End::from("far"), End::from("N3"), End::from(1 - near), [1 - near, 2].into_iter().collect()];
        let mut it = Terms::new(near, others.choose(rng).unwrap().clone()).with_duration(duration);
        it = if weighted { it.with_weight(pick(rng, &[0.5, 1.0, 2.0, 3.0])) } else { it };
        it = if flexible && rng.random() { it.with_max_duration(duration + steps(rng, &[1.0, 3.0])) } else { it };
        it = if rng.random_bool(0.2) { it.with_band(*["S", "X"].choose(rng).unwrap()) } else { it };
        it = if rng.random_bool(0.3) { it.with_setup([steps(rng, &[0.0, 1.0]), steps(rng, &[0.0, 1.0])]) } else { it };
        it = if rng.random_bool(0.2) {
            it.with_teardown([steps(rng, &[0.0, 1.0]), steps(rng, &[0.0, 1.0])])
        } else {
            it
        };
        let window = |rng: &mut ChaCha8Rng| {
            let opens = steps(rng, &[0.0, 1.0, 3.0, 5.0]);
            [opens, opens + steps(rng, &[3.0, 4.0, 5.0])]
        };
        if rng.random_bool(0.6) { it.with_windows([window(rng), window(rng)]) } else { it }
    };
    let mut it = Demand::new(terms(rng));
    it = if rng.random_bool(0.2) { it.with_option(terms(rng)) } else { it };
    it = if rng.random_bool(0.2) {
        it.with_after(steps(rng, &[1.0, 4.0])).with_before(steps(rng, &[7.0, 9.0]))
    } else {
        it
    };
    if rng.random_bool(0.15) { it.with_every(steps(rng, &[5.0])).with_within(steps(rng, &[4.0, 7.0])) } else { it }
}

/// With a previous plan of random scans, which need not fit together.
fn replanned(rng: &mut ChaCha8Rng, scenario: Scenario) -> Scenario {
    let mut scans: Vec<_> = scans_on_grid(&scenario).sample(rng, 4).copied().collect();
    scans.sort_by_key(|scan| (scan.request(), scan.start.get() as u64));
    let now = Seconds::new(GRID * pick(rng, &[0.0, 1.0, 3.0]));
    scans.dedup_by(|a, b| a.request() == b.request() && a.start < now && b.start < now);
    scenario.with_previous(Previous::new(now, scans).with_change_cost(pick(rng, &[0.0, 0.25, 2.0]))).unwrap()
}
