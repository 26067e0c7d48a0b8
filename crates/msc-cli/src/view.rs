//! The flags that ask for a schedule in the formats of other people's tools. Such a file is a *view* of it.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;
use msc_export::Format;
use msc_scenario::Seconds;

use crate::output::Output;

/// The views that the ending of a name asks for.
pub(crate) const BY_ENDING: &str =
    "a pointing plan (.csv), and for a scenario a calendar (.ics), CZML (.czml) or an ION contact plan (.ionrc)";
const HEADING: &str = "Outputs for scenarios";

#[derive(Args)]
pub(crate) struct ViewFlags {
    /// Write where each terminal points at even times, through scans and turns
    #[arg(long, value_name = "TRACK.csv", help_heading = HEADING)]
    track: Option<PathBuf>,
    /// The time between two rows of the track
    #[arg(long, value_name = "TIME", default_value = "1", requires = "track", help_heading = HEADING)]
    cadence: Seconds,
    /// Write the track of this node or group only. May be repeated
    #[arg(long, value_name = "NAME", requires = "track", help_heading = HEADING)]
    track_node: Vec<String>,
    /// Write a contact plan for HDTN
    #[arg(long, value_name = "PLAN.json", requires = "data_rate", help_heading = HEADING)]
    hdtn: Option<PathBuf>,
    /// Count HDTN's times from 1970, and not from the scenario's start
    #[arg(long, requires = "hdtn", help_heading = HEADING)]
    unix_time: bool,
    /// The rate of every contact for ION (-o NAME.ionrc) and HDTN
    #[arg(long, value_name = "BYTES_PER_SECOND", value_parser = data_rate, help_heading = HEADING)]
    data_rate: Option<u64>,
}

impl ViewFlags {
    /// The view that the ending of a name after `-o` asks for.
    pub(crate) fn by_ending(&self, output: &Output) -> Result<Option<Format>> {
        Ok(match (output.extension().as_str(), self.data_rate) {
            ("csv", _) => Some(Format::Pointing),
            ("ics", _) => Some(Format::Calendar),
            ("czml", _) => Some(Format::Czml),
            ("ionrc", Some(bytes_per_second)) => Some(Format::Ion { bytes_per_second }),
            ("ionrc", None) => bail!("{output}: an ION contact plan needs --data-rate, in bytes a second"),
            _ => None,
        })
    }

    /// The views that have a flag of their own, because their endings are those of other outputs.
    pub(crate) fn by_flag(&self, inputs: &[&Path]) -> Result<Vec<(Output, Format)>> {
        let track = self
            .track
            .as_ref()
            .map(|path| (path, "csv", Format::Track { cadence: self.cadence, nodes: self.track_node.clone() }));
        let hdtn = self.hdtn.as_ref().zip(self.data_rate);
        let hdtn = hdtn.map(|(path, bytes_per_second)| {
            (path, "json", Format::Hdtn { bytes_per_second, unix_time: self.unix_time })
        });
        let destination = |(path, ending, format): (&PathBuf, &str, Format)| {
            let output = Output::new(path, inputs)?;
            if output.extension() != ending && output.has_foreign_extension() {
                bail!("{output}: give this output a name that ends in .{ending}");
            }
            Ok((output, format))
        };
        track.into_iter().chain(hdtn).map(destination).collect()
    }

    /// Refuses a flag that none of these views uses.
    pub(crate) fn check_used<'a>(&self, mut views: impl Iterator<Item = &'a Format>) -> Result<()> {
        if self.data_rate.is_some() && !views.any(|view| matches!(view, Format::Ion { .. } | Format::Hdtn { .. })) {
            bail!("--data-rate is for a contact plan; give --hdtn, or give -o a name that ends in .ionrc");
        }
        Ok(())
    }
}

fn data_rate(text: &str) -> Result<u64, &'static str> {
    let rate = text.parse().ok().filter(|rate: &f64| (1.0..=1e15).contains(rate) && rate.fract() == 0.0);
    rate.map(|rate| rate as u64)
        .ok_or("expected a whole number of bytes a second from 1 to 1e15, such as 125000 or 1e6")
}
