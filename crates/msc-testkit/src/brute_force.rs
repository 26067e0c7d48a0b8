//! The optimum by trying every order. It prunes only orders that are already too dear or differ by a free swap.

use msc_model::{Degrees, EdgeId, Instance, Objective};

/// The least value of any schedule. Keep to about nine edges.
pub fn optimum(instance: &Instance, objective: Objective) -> Degrees {
    let mut enumeration = Enumeration {
        instance,
        objective,
        vertices: vec![Vertex::default(); instance.vertex_count()],
        left: instance.edges().collect(),
        best: f64::INFINITY,
    };
    enumeration.extend(None, 0.0);
    Degrees::new(enumeration.best)
}

#[derive(Clone, Copy, Default)]
struct Vertex {
    last: Option<EdgeId>,
    time: f64,
    energy: f64,
}

struct Enumeration<'a> {
    instance: &'a Instance,
    objective: Objective,
    vertices: Vec<Vertex>,
    left: Vec<EdgeId>,
    best: f64,
}

impl Enumeration<'_> {
    fn extend(&mut self, previous: Option<EdgeId>, value: f64) {
        if value >= self.best {
            return;
        }
        if self.left.is_empty() {
            self.best = value;
        }
        let instance = self.instance;
        for i in 0..self.left.len() {
            let e = self.left[i];
            let ends = instance.ends(e);
            if previous.is_some_and(|p| p > e && !instance.ends(p).iter().any(|v| ends.contains(v))) {
                continue;
            }
            let before = ends.map(|v| self.vertices[v.index()]);
            let turn =
                |k: usize| before[k].last.map_or(instance.first_turn(ends[k], e), |p| instance.turn(ends[k], p, e));
            let turns = [0, 1].map(|k| turn(k).get());
            let time = (before[0].time + turns[0]).max(before[1].time + turns[1]);
            let after = [0, 1].map(|k| Vertex { last: Some(e), time, energy: before[k].energy + turns[k] });
            let value = match self.objective {
                Objective::Makespan => value.max(time),
                Objective::TotalEnergy => value + turns[0] + turns[1],
                Objective::BottleneckEnergy => value.max(after[0].energy).max(after[1].energy),
                other => panic!("no enumeration for {other}"),
            };
            self.left.remove(i);
            (self.vertices[ends[0].index()], self.vertices[ends[1].index()]) = after.into();
            self.extend(Some(e), value);
            (self.vertices[ends[0].index()], self.vertices[ends[1].index()]) = before.into();
            self.left.insert(i, e);
        }
    }
}
