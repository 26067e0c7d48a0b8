//! How far a vertex must turn to face each of a set of headings once.
//!
//! In the plane the vertex covers some arc that holds all the headings, so the best sweep goes to one side of such an
//! arc and crosses it. In space the sweep is a travelling salesman path on the sphere. Angles obey the triangle
//! inequality, so a bound for any subset holds for the whole: we pick well-spread headings, farthest first, and take
//! the better of the exact path through the first few and the minimum spanning tree of them all.

use crate::point::dot;
use crate::{Cone, Degrees, Heading};

/// The most headings that the exact path visits. It costs `2^n n^2` steps.
const PATH_SIZE: usize = 6;
/// The most headings that the spanning tree joins.
const TREE_SIZE: usize = 48;

/// A lower bound on the turning needed to face every one of `targets`, beginning at `start` or, without one, anywhere.
///
/// It is exact in the plane, where without a start it is the width of the Λ-cone, and for up to six targets in space.
pub fn sweep_bound(start: Option<Heading>, targets: &[Heading]) -> Degrees {
    match sweep_targets(start, targets) {
        _ if targets.is_empty() => Degrees::ZERO,
        None => planar_sweep(start, targets),
        Some(spread) => spatial_bound(start, &spread.into_iter().map(|index| targets[index]).collect::<Vec<_>>()),
    }
}

/// The indices of the targets that [`sweep_bound`] rests on in space. `None` in the plane, where it takes them all.
///
/// The bound is the exact path through the first six, or if that is more, the least first turn plus the spanning tree.
pub fn sweep_targets(start: Option<Heading>, targets: &[Heading]) -> Option<Vec<usize>> {
    let planar = targets.iter().chain(&start).all(|heading| heading.vector()[2] == 0.0);
    (!planar && !targets.is_empty()).then(|| farthest_first(targets))
}

fn planar_sweep(start: Option<Heading>, targets: &[Heading]) -> Degrees {
    let start = start.map(Heading::bearing);
    let reach =
        |side: Degrees| start.map_or(0.0, |start| 180.0 - (180.0 - (side - start).get().rem_euclid(360.0)).abs());
    let sweep = |cone: Cone| cone.width().get() + reach(cone.start()).min(reach(cone.start() + cone.width()));
    Degrees::new(Cone::candidates(targets.iter().copied()).into_iter().map(sweep).fold(f64::INFINITY, f64::min))
}

fn spatial_bound(start: Option<Heading>, spread: &[Heading]) -> Degrees {
    let first_turn = |target: &Heading| start.map_or(0.0, |start| start.angle_to(*target).get());
    let path = shortest_path(&spread[..spread.len().min(PATH_SIZE)], first_turn);
    if spread.len() <= PATH_SIZE {
        return Degrees::new(path);
    }
    let tree = spanning_tree(spread) + spread.iter().map(first_turn).fold(f64::INFINITY, f64::min);
    Degrees::new(path.max(tree))
}

/// Up to `TREE_SIZE` of the headings, each as far as possible from those before it.
fn farthest_first(headings: &[Heading]) -> Vec<usize> {
    let first = headings[0].unit();
    let mut rest: Vec<_> = headings
        .iter()
        .enumerate()
        .map(|(index, heading)| (index, heading.unit(), dot(heading.unit(), first)))
        .collect();
    let mut chosen = Vec::new();
    while chosen.len() < TREE_SIZE
        && let Some(next) = (0..rest.len()).min_by(|&a, &b| rest[a].2.total_cmp(&rest[b].2))
    {
        let (index, unit, _) = rest.swap_remove(next);
        for (_, other, closeness) in &mut rest {
            *closeness = if chosen.is_empty() { dot(unit, *other) } else { closeness.max(dot(unit, *other)) };
        }
        chosen.push(index);
    }
    chosen
}

/// Held and Karp's dynamic program.
fn shortest_path(headings: &[Heading], first_turn: impl Fn(&Heading) -> f64) -> f64 {
    let n = headings.len();
    let mut angle = [[0.0; PATH_SIZE]; PATH_SIZE];
    let mut best = [[f64::INFINITY; PATH_SIZE]; 1 << PATH_SIZE];
    for (i, heading) in headings.iter().enumerate() {
        best[1 << i][i] = first_turn(heading);
        for j in 0..i {
            angle[i][j] = heading.angle_to(headings[j]).get();
            angle[j][i] = angle[i][j];
        }
    }
    for visited in 1..1_usize << n {
        for next in (0..n).filter(|next| visited & 1 << next == 0) {
            let length = (0..n).map(|last| best[visited][last] + angle[next][last]).fold(f64::INFINITY, f64::min);
            best[visited | 1 << next][next] = length;
        }
    }
    best[(1 << n) - 1].into_iter().fold(f64::INFINITY, f64::min)
}

/// Prim's algorithm. Chords order the links as angles do, and stay accurate for tiny ones.
fn spanning_tree(headings: &[Heading]) -> f64 {
    let mut last = headings[0];
    let mut rest: Vec<_> =
        headings[1..].iter().map(|&heading| (heading, heading.unit(), last, f64::INFINITY)).collect();
    let mut total = 0.0;
    loop {
        let unit = last.unit();
        for (_, other, nearest, chord) in &mut rest {
            let step = crate::point::difference(unit, *other);
            if dot(step, step) < *chord {
                (*nearest, *chord) = (last, dot(step, step));
            }
        }
        let Some(next) = (0..rest.len()).min_by(|&a, &b| rest[a].3.total_cmp(&rest[b].3)) else { return total };
        let (heading, _, nearest, _) = rest.swap_remove(next);
        total += heading.angle_to(nearest).get();
        last = heading;
    }
}
