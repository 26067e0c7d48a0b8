//! Orders built from the geometry in near-linear time.
//!
//! Annealing mends details but, on dense graphs, cannot find the large-scale plan by which all vertices move together.
//! Each family here is one such plan. Some make random choices, so that the best of several draws can be taken.

mod halving;
mod nearest;
mod relay;
mod route;
mod snake;

use msc_model::{EdgeId, Search};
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
    /// One vertex after the other scans all its edges. It suits the energies.
    Relay,
    /// Always the edge that can be scanned earliest. It suits sparse graphs.
    Nearest,
}

impl Family {
    /// The families that are worth their time on an instance: three or four.
    pub(crate) fn suited_to(rays: &Rays<'_>) -> impl Iterator<Item = Self> + use<> {
        [Self::Halving, Self::Colours, Self::Relay].into_iter().chain(nearest::suits(rays).then_some(Self::Nearest))
    }

    /// Whether another draw may give another order.
    pub(crate) fn varies(self) -> bool {
        matches!(self, Self::Halving | Self::Relay)
    }

    /// The name in progress reports.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Halving => "halving",
            Self::Colours => "colours",
            Self::Relay => "relay",
            Self::Nearest => "nearest",
        }
    }

    /// Draws an order.
    pub(crate) fn build(self, rays: &Rays<'_>, search: &Search<'_>, rng: &mut SmallRng) -> Rated {
        let objective = search.objective();
        let order = match self {
            Self::Halving => halving::order(rays, objective, rng),
            Self::Colours => by_colours(rays),
            Self::Relay => relay::order(rays, rng),
            Self::Nearest => nearest::order(rays, search),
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
