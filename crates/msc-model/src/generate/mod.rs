//! The paper's two random families, and its proof of NP-hardness. A seed gives the same instance on every platform and
//! in every release.
//!
//! ```
//! use msc_model::generate::{Celestial, Random};
//!
//! assert_eq!(Random::new(10).edges(30).seed(7).generate()?.edge_count(), 30);
//! assert_eq!(Celestial::new(12).radius(0.0).generate()?.edge_count(), 66);
//! # Ok::<(), msc_model::generate::GenerateError>(())
//! ```

mod formula;
pub(crate) mod hardness;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub use self::formula::Formula;
pub use self::hardness::Hardness;
use crate::{Instance, InstanceError, Obstacle, Point};

/// The most points that a generator places. It looks at every pair of them. Later releases may raise it.
pub const MAX_POINTS: usize = 20_000;

/// Points drawn uniformly from the unit square, or the unit interval or cube, with edges drawn at random.
#[derive(Clone, Debug)]
#[must_use]
pub struct Random {
    points: usize,
    dimension: usize,
    density: Density,
    seed: u64,
}

/// Points drawn uniformly from the unit circle, joined where they see each other past a disc at its centre.
#[derive(Clone, Debug)]
#[must_use]
pub struct Celestial {
    points: usize,
    density: Density,
    seed: u64,
}

/// Parameters that give no instance.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant and fields")]
pub enum GenerateError {
    #[error("{parameter} is {value}, but must be from {least} to {most}")]
    #[non_exhaustive]
    Range { parameter: &'static str, value: f64, least: f64, most: f64 },
    #[error(transparent)]
    Instance(#[from] InstanceError),
    #[error("{place}: {cause}")]
    #[non_exhaustive]
    Formula { place: String, cause: String },
}

/// A family's own parameter (probability or radius), or an exact number of edges.
#[derive(Clone, Copy, Debug)]
enum Density {
    Parameter(f64),
    Edges(usize),
}

/// The number of points for a caller who names none: so many that `edges` joins about half of the pairs, or else 10.
pub fn default_points(edges: Option<usize>) -> usize {
    edges.map_or(10, |edges| 2 * edges.min(Instance::MAX_SIZE).isqrt() + 1)
}

impl Random {
    /// This many points in the plane, each edge present with probability 0.5, and seed 0.
    pub fn new(points: usize) -> Self {
        Self { points, dimension: 2, density: Density::Parameter(0.5), seed: 0 }
    }

    /// Takes each possible edge with this probability, as the paper does.
    pub fn probability(self, probability: f64) -> Self {
        Self { density: Density::Parameter(probability), ..self }
    }

    /// Takes exactly this many edges instead.
    pub fn edges(self, edges: usize) -> Self {
        Self { density: Density::Edges(edges), ..self }
    }

    /// Sets the number of coordinates: 1, 2 or 3.
    pub fn dimension(self, dimension: usize) -> Self {
        Self { dimension, ..self }
    }

    /// Sets the seed.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The instance.
    pub fn generate(&self) -> Result<Instance, GenerateError> {
        let mut pairs_left = self.density.check(self.points, "the edge probability")?;
        check_range("the dimension", self.dimension as f64, 1.0, 3.0)?;
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        let points: Vec<Vec<_>> =
            (0..self.points).map(|_| (0..self.dimension).map(|_| uniform(&mut rng)).collect()).collect();
        let mut taken = 0;
        let edges = pairs(self.points).filter(|_| {
            let probability = match self.density {
                Density::Parameter(probability) => probability,
                // Selection sampling: every set of this size is equally likely.
                Density::Edges(edges) => (edges - taken) as f64 / pairs_left as f64,
            };
            let take = uniform(&mut rng) < probability;
            taken += usize::from(take);
            pairs_left -= 1;
            take
        });
        let instance = Instance::new(points, edges)?;
        let family = if self.dimension == 2 { "random".to_owned() } else { format!("random{}d", self.dimension) };
        Ok(named(instance, &family, self.seed))
    }
}

impl Celestial {
    /// This many points, a disc of radius 0.5, and seed 0.
    pub fn new(points: usize) -> Self {
        Self { points, density: Density::Parameter(0.5), seed: 0 }
    }

    /// Sets the radius of the disc.
    pub fn radius(self, radius: f64) -> Self {
        Self { density: Density::Parameter(radius), ..self }
    }

    /// Chooses the radius that leaves exactly this many edges instead.
    pub fn edges(self, edges: usize) -> Self {
        Self { density: Density::Edges(edges), ..self }
    }

    /// Sets the seed.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The instance.
    pub fn generate(&self) -> Result<Instance, GenerateError> {
        self.density.check(self.points, "the obstacle radius")?;
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        let on_circle = |(sin, cos)| Point::planar(cos, sin);
        let points: Vec<_> =
            (0..self.points).map(|_| on_circle(libm::sincos(std::f64::consts::TAU * uniform(&mut rng)))).collect();
        let disc = |radius| Obstacle::new(Point::default(), radius);
        let visible = |radius| {
            let points = &points;
            pairs(points.len()).filter(move |&[u, v]| !disc(radius).blocks(points[u], points[v]))
        };
        let (radius, most) = match self.density {
            Density::Parameter(radius) => (radius, usize::MAX),
            Density::Edges(edges) => (radius_for(edges, |radius| visible(radius).take(edges + 1).count()), edges),
        };
        let builder =
            Instance::builder().points(points.iter().map(|point| [point.coordinates()[0], point.coordinates()[1]]));
        let instance = builder.edges(visible(radius).take(most)).obstacles([disc(radius)]).build()?;
        Ok(named(instance, "celestial", self.seed))
    }
}

impl Density {
    /// Checks the parameters and returns the number of possible edges.
    fn check(self, points: usize, parameter: &'static str) -> Result<usize, GenerateError> {
        check_range("the number of points", points as f64, 0.0, MAX_POINTS as f64)?;
        let pairs = points * points.saturating_sub(1) / 2;
        match self {
            Self::Parameter(value) => check_range(parameter, value, 0.0, 1.0)?,
            Self::Edges(edges) => {
                check_range("the number of edges", edges as f64, 0.0, pairs.min(Instance::MAX_SIZE) as f64)?
            }
        }
        Ok(pairs)
    }
}

fn check_range(parameter: &'static str, value: f64, least: f64, most: f64) -> Result<(), GenerateError> {
    if (least..=most).contains(&value) { Ok(()) } else { Err(GenerateError::Range { parameter, value, least, most }) }
}

/// Bisects for a radius that leaves `edges` visible pairs, or just more if several graze the disc at once.
fn radius_for(edges: usize, visible: impl Fn(f64) -> usize) -> f64 {
    let (mut small, mut large) = (0.0, 1.0);
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = (small + large) / 2.0;
        match visible(middle).cmp(&edges) {
            std::cmp::Ordering::Equal => return middle,
            std::cmp::Ordering::Greater => small = middle,
            std::cmp::Ordering::Less => large = middle,
        }
    }
    small
}

/// A number in `[0, 1)`. It takes the raw bits, since `rand`'s distributions may change between its versions.
fn uniform(rng: &mut ChaCha8Rng) -> f64 {
    (rng.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
}

fn pairs(points: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..points).flat_map(move |u| (u + 1..points).map(move |v| [u, v]))
}

fn named(instance: Instance, family: &str, seed: u64) -> Instance {
    let name = format!("{family}-n{}-m{}-s{seed}", instance.vertex_count(), instance.edge_count());
    instance.with_name(name)
}
