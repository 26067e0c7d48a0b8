//! `msc generate`.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Subcommand, ValueEnum};
use msc_io::{Pattern, Problem, Timestamp, Walker};
use msc_model::generate::{Celestial, Random, default_points};

use super::hardness::Reduction;
use crate::numbers::whole;
use crate::output::Output;
use crate::{input, scenario};

#[derive(Args)]
pub(crate) struct Generate {
    #[command(subcommand)]
    family: Family,
    /// The same seed gives the same instance on every platform. A Walker constellation does not depend on it
    #[arg(long, value_name = "N", default_value_t = 0, global = true, display_order = 100, value_parser = whole::<u64>)]
    seed: u64,
    /// Write the instance here [default: standard output]
    #[arg(short, long, value_name = "FILE", global = true, display_order = 101)]
    output: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Family {
    /// Points in the unit square, with edges drawn at random
    Random {
        #[command(flatten)]
        size: Size,
        /// The probability of each edge [default: 0.5]
        #[arg(short, long, value_name = "P", conflicts_with = "edges")]
        probability: Option<f64>,
        /// Coordinates per point: 1, 2 or 3
        #[arg(long, value_name = "D", default_value_t = 2, value_parser = whole::<usize>)]
        dimension: usize,
    },
    /// Points on the unit circle, joined where they see each other past a disc at its centre
    Celestial {
        #[command(flatten)]
        size: Size,
        /// The radius of the disc, from 0 to 1 [default: 0.5]
        #[arg(long, value_name = "R", conflicts_with = "edges")]
        radius: Option<f64>,
    },
    /// The paper's proof of NP-hardness: it has a Λ-cover exactly if a not-all-equal formula is satisfiable
    Hardness(Reduction),
    /// A Walker constellation, linked by line of sight past the Earth: a snapshot, or with --slew-rate a scenario
    Walker(Box<Constellation>),
}

#[derive(Args)]
struct Size {
    /// The number of points [default: 10, or so many that --edges joins about half of the pairs]
    #[arg(short = 'n', long, value_name = "N", value_parser = whole::<usize>)]
    points: Option<usize>,
    /// Make exactly this many edges
    #[arg(short = 'm', long, value_name = "M", value_parser = whole::<usize>)]
    edges: Option<usize>,
}

#[derive(Args)]
struct Constellation {
    /// The number of satellites in all
    #[arg(long, value_name = "T", default_value_t = 66, value_parser = whole::<usize>)]
    satellites: usize,
    /// The number of orbital planes
    #[arg(long, value_name = "P", default_value_t = 6, value_parser = whole::<usize>)]
    planes: usize,
    /// The shift between neighbouring planes, in units of 360/T degrees [default: 1, or 0 for one plane]
    #[arg(long, value_name = "F", value_parser = whole::<usize>)]
    phasing: Option<usize>,
    /// The inclination of the planes [default: 53]
    #[arg(long, value_name = "DEGREES")]
    inclination: Option<f64>,
    /// The altitude of the orbits [default: 550]
    #[arg(long, value_name = "KM")]
    altitude: Option<f64>,
    /// How the planes are spread around the equator
    #[arg(long, value_enum, default_value = "delta")]
    pattern: Spread,
    /// How far above the Earth a line of sight must pass [default: 80]
    #[arg(long, value_name = "KM")]
    grazing_altitude: Option<f64>,
    /// Keep a link only if it is among the K shortest at one of its ends
    #[arg(long, value_name = "K", value_parser = whole::<usize>)]
    nearest: Option<usize>,
    /// Keep a link only if it is at most this long
    #[arg(long, value_name = "KM")]
    max_range: Option<f64>,
    /// The start of a scenario [default: 2026-01-01T00:00:00Z]
    #[arg(long, value_name = "UTC")]
    at: Option<Timestamp>,
    #[command(flatten)]
    scenario: scenario::Flags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Spread {
    /// Over 360 degrees, as in Galileo
    Delta,
    /// Over 180 degrees, as in Iridium
    Star,
}

impl Generate {
    pub(super) fn run(self) -> Result<()> {
        let inputs = match &self.family {
            Family::Walker(walker) => walker.scenario.paths().collect(),
            Family::Hardness(reduction) => Vec::from_iter(reduction.formula.as_deref()),
            _ => Vec::new(),
        };
        let output = Output::for_instance(self.output.as_deref(), &inputs)?;
        let instance = match self.family {
            Family::Random { size, probability, dimension } => {
                let random = Random::new(size.points()).dimension(dimension).seed(self.seed);
                let random = probability.into_iter().fold(random, Random::probability);
                size.edges.into_iter().fold(random, Random::edges).generate()?
            }
            Family::Celestial { size, radius } => {
                let celestial = Celestial::new(size.points()).seed(self.seed);
                let celestial = radius.into_iter().fold(celestial, Celestial::radius);
                size.edges.into_iter().fold(celestial, Celestial::edges).generate()?
            }
            Family::Hardness(reduction) => return reduction.run(self.seed, &output),
            Family::Walker(constellation) => return output.write_problem(&constellation.generate()?),
        };
        output.write_problem(&Problem::Instance(instance))
    }
}

impl Size {
    fn points(&self) -> usize {
        self.points.unwrap_or_else(|| default_points(self.edges))
    }
}

impl Constellation {
    fn generate(&self) -> Result<Problem> {
        let walker = Walker::new(self.satellites, self.planes).pattern(match self.pattern {
            Spread::Delta => Pattern::Delta,
            Spread::Star => Pattern::Star,
        });
        let walker = self.phasing.into_iter().fold(walker, Walker::phasing);
        let walker = self.inclination.into_iter().fold(walker, Walker::inclination);
        let walker = self.altitude.into_iter().fold(walker, Walker::altitude);
        let walker = self.grazing_altitude.into_iter().fold(walker, Walker::grazing_altitude);
        let walker = self.nearest.into_iter().fold(walker, Walker::nearest);
        let walker = self.max_range.into_iter().fold(walker, Walker::max_range);
        Ok(input::reported(walker.generate_problem(self.at, &self.scenario.options())?))
    }
}
