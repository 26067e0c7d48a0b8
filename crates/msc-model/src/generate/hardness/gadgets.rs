//! The paper's wire fragment, and its gadgets for variables, wires and clauses.
//!
//! The paper's text fixes the fragment's edges, one of its Λ-covers, and the right angle between the bisectors at `s` and
//! `u`. The coordinates are ours. Among those with `s` at the origin, right-angled cones at `s` and `u`, integers up to 5
//! and no angle below arctan(1/4), they have the widest narrowest exit, and so need the fewest leaves.

use super::drawing::{Drawing, Piece, Vector, minus, plus, turned};

const CLOCKWISE: bool = true;
const S: usize = 0;
const T: usize = 1;
const U: usize = 2;

/// In every Λ-cover `t` and `u` turn one way, and `s` the other.
const FRAGMENT: Piece<8> = {
    const V1: usize = 3;
    const V2: usize = 4;
    const V3: usize = 5;
    const V4: usize = 6;
    const V5: usize = 7;
    Piece {
        vertices: [
            ("s", [0.0, 0.0], !CLOCKWISE),
            ("t", [3.0, -5.0], CLOCKWISE),
            ("u", [3.0, 0.0], CLOCKWISE),
            ("v1", [3.0, 3.0], CLOCKWISE),
            ("v2", [5.0, -5.0], CLOCKWISE),
            ("v3", [1.0, 2.0], CLOCKWISE),
            ("v4", [4.0, 3.0], CLOCKWISE),
            ("v5", [0.0, 3.0], !CLOCKWISE),
        ],
        edges: &[
            [S, U],
            [U, V3],
            [V2, V3],
            [V1, V2],
            [U, V1],
            [V1, V5],
            [S, V4],
            [S, V5],
            [T, V5],
            [V3, V5],
            [V3, V4],
            [V1, V4],
            [T, V4],
            [T, V2],
        ],
    }
};

/// The bisectors of the fragment's cones at `s`, `t` and `u`. That at `t` is half of 90 + arctan(3/8).
const BISECTORS: [f64; 3] = [45.0, 55.278_022_609_791_73, 135.0];

/// The height of an equilateral triangle whose sides are 8 long.
const HEIGHT: f64 = 6.928_203_230_275_509;

/// The connectors are the first three vertices. In no Λ-cover do they all turn one way.
const CLAUSE: Piece<6> = Piece {
    vertices: [
        ("c1", [4.0, 0.0], !CLOCKWISE),
        ("c2", [-4.0, 0.0], !CLOCKWISE),
        ("c3", [0.0, HEIGHT], CLOCKWISE),
        ("s1", [0.0, 0.0], !CLOCKWISE),
        ("s2", [-2.0, HEIGHT / 2.0], !CLOCKWISE),
        ("s3", [2.0, HEIGHT / 2.0], CLOCKWISE),
    ],
    edges: &[[2, 5], [2, 3], [1, 3], [0, 5], [0, 4], [0, 3], [2, 4], [1, 5], [1, 4]],
};

/// The bisector of the cone at every connector of a variable.
pub(super) const VARIABLE_BISECTOR: f64 = 90.0;
/// The bisectors of the cones at a clause's connectors.
pub(super) const CLAUSE_BISECTORS: [f64; 3] = [150.0, 30.0, 270.0];

const WIRE_FRAGMENTS: usize = 18;

/// A variable or a wire: its connectors all turn one way.
#[derive(Clone, Debug)]
pub(super) struct Chain {
    pub(super) connectors: Vec<usize>,
    /// A Λ-cover in which they turn clockwise.
    cover: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Clause {
    pub(super) connectors: [usize; 3],
    edges: Vec<usize>,
}

impl Chain {
    /// A Λ-cover in which the connectors turn this way.
    pub(super) fn cover(&self, is_clockwise: bool) -> Vec<usize> {
        reversed_unless(is_clockwise, self.cover.clone())
    }
}

impl Clause {
    /// A Λ-cover in which the connector `odd` turns this way, and the others do not.
    pub(super) fn cover(&self, odd: usize, is_clockwise: bool) -> Vec<usize> {
        // The triangle is symmetric, so renumbering moves the role of `c3` to any connector.
        let shifted = |ends: &[usize; 2]| ends.map(|v| v / 3 * 3 + (v + odd + 1) % 3);
        let edge = |ends| CLAUSE.edges.iter().position(|&other| other == ends).expect("each c is joined to each s");
        reversed_unless(is_clockwise, CLAUSE.edges.iter().map(|ends| self.edges[edge(shifted(ends))]).collect())
    }
}

/// The fragment alone, and its `s`, `t` and `u`.
pub(super) fn lone_fragment(drawing: &mut Drawing) -> Vec<usize> {
    drawing.add(&FRAGMENT, "f", &[], |point| point).0[..3].to_vec()
}

pub(super) fn clause(drawing: &mut Drawing, name: &str, at: Vector) -> Clause {
    let ([c1, c2, c3, ..], edges) = drawing.add(&CLAUSE, name, &[], |point| plus(at, point));
    Clause { connectors: [c1, c2, c3], edges }
}

/// Two fragments for each connector, the second turned half round. Each pair reaches 6 further to the upper right.
pub(super) fn variable(drawing: &mut Drawing, name: &str, at: Vector, connectors: usize) -> Chain {
    let mut chain = Chain { connectors: Vec::new(), cover: Vec::new() };
    let (mut joint, rotation) = (drawing.vertex(format!("{name}.f1.u"), at), VARIABLE_BISECTOR - BISECTORS[T]);
    for index in 0..2 * connectors {
        let (entry, exit, rotation) = if index % 2 == 0 { (U, S, rotation + 180.0) } else { (S, U, rotation) };
        let (vertices, edges) = fragment(drawing, name, index, &[(entry, joint)], rotation, 1.0);
        joint = vertices[exit];
        chain.connectors.extend((index % 2 == 1).then_some(vertices[T]));
        chain.cover.extend(edges);
    }
    chain
}

/// A wire from a variable's connector. At its far end, the outer cone's bisector is `theta` further counterclockwise.
///
/// That end is the vertex `to`, if there is one. It must be at least 100 further right than it is up or down.
pub(super) fn wire(drawing: &mut Drawing, name: &str, from: usize, theta: f64, to: Option<usize>) -> Chain {
    let mut heading = VARIABLE_BISECTOR + 180.0;
    let links: [_; WIRE_FRAGMENTS] = std::array::from_fn(|index| {
        let (entry, exit) = if index % 4 < 2 { (U, S) } else { (S, U) };
        let rotation = heading - BISECTORS[entry];
        heading = rotation + BISECTORS[exit] + 180.0 + if index % 4 == 0 { theta / 5.0 } else { 0.0 };
        (entry, exit, rotation)
    });
    // Fragments of one size would have points in common.
    let mut scales: [_; WIRE_FRAGMENTS] = std::array::from_fn(|index| 1.0 + index as f64 / 64.0);
    if let Some(to) = to {
        // The first fragment leads to the lower right and the second upwards, so the two can span what the rest leave.
        let [a, b, rest @ ..] = links.map(|(entry, exit, rotation)| turned(offset(entry, exit), rotation));
        let rest = rest.into_iter().zip(&scales[2..]).map(|(step, scale)| step.map(|c| scale * c));
        let left = rest.fold(minus(drawing.point(to), drawing.point(from)), minus);
        let cross = |a: Vector, b: Vector| a[0] * b[1] - a[1] * b[0];
        (scales[0], scales[1]) = (cross(left, b) / cross(a, b), cross(a, left) / cross(a, b));
    }
    let (mut joint, mut covers) = (from, Vec::new());
    for (index, (entry, exit, rotation)) in links.into_iter().enumerate() {
        let end = to.filter(|_| index + 1 == WIRE_FRAGMENTS).map(|to| (exit, to));
        let shared: Vec<_> = [(entry, joint)].into_iter().chain(end).collect();
        let (vertices, edges) = fragment(drawing, name, index, &shared, rotation, scales[index]);
        if index % 4 == 1 {
            // The bend has narrowed this gap, so it lies within the cone.
            drawing.close_last_exit(joint);
        }
        joint = vertices[exit];
        covers.push(reversed_unless(matches!(index % 4, 0 | 3), edges));
    }
    Chain { connectors: vec![from, joint], cover: covers.into_iter().rev().flatten().collect() }
}

/// Adds a fragment that is turned and scaled about the first of the `shared` vertices.
fn fragment(
    drawing: &mut Drawing,
    name: &str,
    index: usize,
    shared: &[(usize, usize)],
    rotation: f64,
    scale: f64,
) -> ([usize; 8], Vec<usize>) {
    let (own, at) = (FRAGMENT.vertices[shared[0].0].1, drawing.point(shared[0].1));
    let place = |point| plus(at, turned(minus(point, own).map(|c| scale * c), rotation));
    drawing.add(&FRAGMENT, &format!("{name}.f{}", index + 1), shared, place)
}

fn offset(from: usize, to: usize) -> Vector {
    minus(FRAGMENT.vertices[to].1, FRAGMENT.vertices[from].1)
}

fn reversed_unless(is_kept: bool, mut order: Vec<usize>) -> Vec<usize> {
    if !is_kept {
        order.reverse();
    }
    order
}
