#![doc = include_str!("../README.md")]

macro_rules! tune {
    ($name:ident, $default:expr) => {{
        static V: std::sync::LazyLock<f64> =
            std::sync::LazyLock::new(|| std::env::var(stringify!($name)).map_or($default, |v| v.parse().unwrap()));
        *V
    }};
}

mod descent;
mod engine;
mod problem;
mod solvers;
mod workers;

pub use solvers::{Lcg, Portfolio};
