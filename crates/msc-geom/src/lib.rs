#![doc = include_str!("../README.md")]

mod cone;
mod degrees;
mod heading;
mod obstacle;
mod point;
mod sweep;

pub use cone::Cone;
pub use degrees::Degrees;
pub use heading::Heading;
pub use obstacle::Obstacle;
pub use point::Point;
#[doc(hidden)]
pub use point::{cross, dot};
pub use sweep::{sweep_bound, sweep_targets};
