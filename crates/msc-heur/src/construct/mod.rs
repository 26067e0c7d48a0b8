//! Orders built from the geometry in near-linear time.
//!
//! Annealing mends details but, on dense graphs, cannot find the large-scale plan by which all vertices move together.
//! Each family here is one such plan, with random choices, so that the best of several draws can be taken.

mod halving;
mod snake;
mod sweep;

use msc_model::{EdgeId, Objective};
use rand::rngs::SmallRng;

use crate::rays::{Rated, Rays};
use crate::sides::{colours, layers, rotation, sorted_by};

pub(crate) use snake::Snake;

/// A kind of construction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    /// Halve the points by a line, scan the edges across it, and recurse.
    Halving,
    /// Halve the colours of a colouring instead. It suits bipartite and sparse graphs.
    Colours,
    /// One vertex after the other scans all its edges. It suits energy on points along a curve.
    Sweep,
}

impl Family {
    pub(crate) const ALL: [Self; 3] = [Self::Halving, Self::Colours, Self::Sweep];

    /// The name in progress reports.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Halving => "halving",
            Self::Colours => "colours",
            Self::Sweep => "sweep",
        }
    }

    /// Draws an order.
    pub(crate) fn build(self, rays: &Rays<'_>, objective: Objective, rng: &mut SmallRng) -> Rated {
        let order = match self {
            Self::Halving => halving::order(rays, objective, rng),
            Self::Colours => by_colours(rays),
            Self::Sweep => sweep::order(rays, rng),
        };
        rays.rate(order, objective)
    }
}

fn by_colours(rays: &Rays<'_>) -> Vec<EdgeId> {
    let instance = rays.instance;
    let colours = colours(instance);
    let scan = |layer: &Vec<EdgeId>| {
        if rays.planar {
            return rotation(instance, &colours, layer);
        }
        let mut degrees = vec![0_usize; instance.vertex_count()];
        layer.iter().flat_map(|&e| instance.ends(e)).for_each(|v| degrees[v.index()] += 1);
        let snake = Snake::sphere(degrees.into_iter().max().unwrap_or(0));
        sorted_by(layer.iter().copied(), |e| {
            let [(u, forwards), (v, backwards)] = rays.ends[e.index()];
            f64::from(snake.key(if colours[u as usize] < colours[v as usize] { forwards } else { backwards }))
        })
    };
    layers(instance, &colours).iter().flat_map(scan).collect()
}
