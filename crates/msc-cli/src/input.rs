//! The instance file and the import flags, which every command that reads an instance shares.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use msc_io::{DecimalMark, Encoding, ImportOptions, Imported, MAX_FILE_SIZE, Problem, Timestamp};
use msc_scenario::{LostScan, Options};
use msc_text::{Report, Source};

use crate::numbers::whole;
use crate::{console, scenario};

const HEADING: &str = "Import options";

#[derive(Args)]
pub(crate) struct Input {
    /// An instance, a scenario, orbits, windows, a graph or a point set, recognised by content; `-` reads standard input
    file: PathBuf,
    /// The time of the snapshot, or the start of the scenario [default: the newest epoch in the file]
    #[arg(long, value_name = "UTC", help_heading = HEADING)]
    at: Option<Timestamp>,
    /// Keep a link only if it is among the K shortest at one of its ends
    #[arg(long, value_name = "K", help_heading = HEADING, value_parser = whole::<usize>)]
    nearest: Option<usize>,
    /// Keep a link only if it is at most this long (km for orbits and on the globe)
    #[arg(long, value_name = "R", help_heading = HEADING)]
    max_range: Option<f64>,
    /// How far above the Earth a line of sight between satellites must pass [default: 80]
    #[arg(long, value_name = "KM", help_heading = HEADING)]
    grazing_altitude: Option<f64>,
    /// Leave out vertices without coordinates, and their edges
    #[arg(long, help_heading = HEADING)]
    drop_unplaced: bool,
    /// Read x, y and z as longitude and latitude in degrees, and height
    #[arg(long, help_heading = HEADING)]
    lonlat: bool,
    /// Take the links of orbits or a point set from this CSV edge list
    #[arg(long, value_name = "CSV", help_heading = HEADING)]
    edges: Option<PathBuf>,
    /// The encoding of a file without a byte-order mark, such as windows-1251 [default: detected]
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    encoding: Option<Encoding>,
    /// What a number such as 1,234 means: point or comma [default: as the file's other numbers show]
    #[arg(long, value_name = "MARK", help_heading = HEADING)]
    decimal_mark: Option<DecimalMark>,
    #[command(flatten)]
    scenario: scenario::Flags,
    #[command(flatten)]
    replan: scenario::Replan,
}

impl Input {
    /// Reads the instance or scenario, and prints the reader's notes and warnings.
    pub(crate) fn read(&self) -> Result<Problem> {
        Ok(self.finish(self.import(&Options::default())?)?.0)
    }

    /// Whether reading may have to find windows, which takes a while.
    pub(crate) fn finds_windows(&self) -> bool {
        self.scenario.finds_windows()
    }

    /// The first half of reading. Windows are found within these limits.
    pub(crate) fn import(&self, limits: &Options) -> Result<Imported<Problem>> {
        let (import, scenario) = (self.options(), self.scenario.options().with_limits(limits.clone()));
        if !self.is_stdin() {
            return Ok(msc_io::read_problem_path(&self.file, &import, &scenario)?);
        }
        Ok(msc_io::read_problem_bytes("stdin", &stdin()?, &import, &scenario)?)
    }

    /// The second half, which prints. It also gives the scans of `--keep` for which the scenario has no place.
    pub(crate) fn finish(&self, imported: Imported<Problem>) -> Result<(Problem, Vec<LostScan>)> {
        self.replan.apply(reported(imported))
    }

    /// Every file that [`read`](Self::read) opens, which no output may replace.
    pub(crate) fn paths(&self) -> Vec<&Path> {
        self.sources().into_iter().chain(self.kept()).collect()
    }

    /// The solution file of `--keep`.
    pub(crate) fn kept(&self) -> Option<&Path> {
        self.replan.keep.as_deref()
    }

    /// The files that state the problem.
    pub(crate) fn sources(&self) -> Vec<&Path> {
        let file = if self.is_stdin() { Path::new("/dev/stdin") } else { &self.file };
        [file].into_iter().chain(self.edges.as_deref()).chain(self.scenario.paths()).collect()
    }

    fn is_stdin(&self) -> bool {
        self.file == Path::new("-")
    }

    fn options(&self) -> ImportOptions {
        let options = ImportOptions::default().with_drop_unplaced(self.drop_unplaced).with_lonlat(self.lonlat);
        let options = self.at.into_iter().fold(options, ImportOptions::with_at);
        let options = self.nearest.into_iter().fold(options, ImportOptions::with_nearest);
        let options = self.max_range.into_iter().fold(options, ImportOptions::with_max_range);
        let options = self.grazing_altitude.into_iter().fold(options, ImportOptions::with_grazing_altitude);
        let options = self.edges.iter().fold(options, ImportOptions::with_edge_list);
        let options = self.decimal_mark.into_iter().fold(options, ImportOptions::with_decimal_mark);
        self.encoding.into_iter().fold(options, ImportOptions::with_encoding)
    }
}

/// Prints the notes and warnings that come with an instance or scenario.
pub(crate) fn reported(imported: Imported<Problem>) -> Problem {
    imported.notes().iter().for_each(console::note);
    imported.warnings().iter().for_each(console::warn);
    imported.into_problem()
}

/// The text of a file, however it is encoded or packed. `-` is standard input.
pub(crate) fn text(path: &Path) -> Result<String> {
    let source =
        if path == Path::new("-") { Source::Bytes("stdin".into(), stdin()?) } else { Source::Path(path.into()) };
    let (name, bytes) = source.load()?;
    Ok(msc_text::decode(&bytes, None, &mut Report::default()).map_err(|fault| fault.in_file(&name))?.into_owned())
}

fn stdin() -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    io::stdin().take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes).context("cannot read standard input")?;
    Ok(bytes)
}
