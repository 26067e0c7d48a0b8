//! The table's lines, and the mean ratio.

use anyhow::{Context, Result};

use crate::run::Run;

/// An instance counts only if it takes the peer this long: below, the times are mostly overhead.
pub const MIN_SECONDS: f64 = 0.5;

/// msc and a peer on one instance.
pub struct Race {
    ours: Run,
    theirs: Run,
}

impl Race {
    /// Takes the peer's fastest proof, or without one its best schedule.
    pub fn new(ours: Run, theirs: Vec<Run>) -> Result<Self> {
        let cost = |run: &Run| if run.proved { run.seconds } else { run.value.get() };
        let best = theirs.into_iter().min_by(|a, b| b.proved.cmp(&a.proved).then(cost(a).total_cmp(&cost(b))));
        Ok(Self { ours, theirs: best.context("the peer has not run")? })
    }

    pub fn line(&self, instance: &str) -> String {
        let [ours, theirs] = [&self.ours, &self.theirs].map(|run| {
            let seconds = format!("{}{:.3}", if run.proved { "" } else { ">" }, run.seconds);
            format!("{:>12.3} {seconds:>9}", run.value.get())
        });
        let ratio = if self.counts() { mean_ratio(&[self]) } else { "-".to_owned() };
        format!("{instance:<22} {ours} {theirs}  {:<5} {ratio:>9}", self.theirs.name)
    }

    pub fn counts(&self) -> bool {
        self.theirs.seconds >= MIN_SECONDS
    }

    fn ratio(&self) -> f64 {
        self.theirs.seconds / self.ours.seconds
    }
}

pub fn header(peer: &str) -> String {
    let [ours, theirs] = ["msc", peer].map(|name| format!("{:>12} {:>9}", format!("{name} value"), "seconds"));
    format!("{:<22} {ours} {theirs}  model {:>9}", "instance", "ratio")
}

/// The mean ratio over the races that count, its spread, and what it rests on.
pub fn summary(races: &[Race]) -> String {
    let counted: Vec<_> = races.iter().filter(|race| race.counts()).collect();
    if counted.is_empty() {
        return format!("none of {} instances counts", races.len());
    }
    let [ours, theirs] = unproved(&counted);
    let (ratio, count, all) = (mean_ratio(&counted), counted.len(), races.len());
    let ratios = || counted.iter().map(|race| race.ratio());
    let (least, most) = (ratios().fold(f64::INFINITY, f64::min), ratios().fold(0.0, f64::max));
    format!(
        "{ratio}, from {least:.1} to {most:.1}, over {count} of {all} instances; unproved: msc {ours}, peer {theirs}"
    )
}

/// The geometric mean, marked where a time-out makes it a bound, or not even that.
fn mean_ratio(races: &[&Race]) -> String {
    let logarithms = races.iter().map(|race| race.ratio().ln());
    let mark = match unproved(races) {
        [0, 0] => "",
        [0, _] => ">=",
        [_, 0] => "<=",
        _ => "~",
    };
    format!("{mark}{:.2}", (logarithms.sum::<f64>() / races.len() as f64).exp())
}

/// How many runs of msc, and of the peer, ended without a proof.
fn unproved(races: &[&Race]) -> [usize; 2] {
    [races.iter().filter(|race| !race.ours.proved).count(), races.iter().filter(|race| !race.theirs.proved).count()]
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use msc_model::Degrees;

    use super::*;

    fn race(ours: Option<f64>, theirs: &[Option<f64>]) -> Race {
        let run = |&proof: &Option<f64>| Run::new("run", Degrees::ZERO, Degrees::ZERO, proof, Duration::from_secs(8));
        Race::new(run(&ours), theirs.iter().map(run).collect()).unwrap()
    }

    #[test]
    fn the_mean_is_geometric_over_the_better_model_and_leaves_out_quick_instances() {
        let races = [race(Some(1.0), &[None, Some(2.0)]), race(Some(0.5), &[Some(4.0)]), race(None, &[Some(0.4)])];
        assert_eq!(summary(&races), "4.00, from 2.0 to 8.0, over 2 of 3 instances; unproved: msc 0, peer 0");
    }

    #[test]
    fn a_time_out_counts_at_the_limit_and_marks_the_ratio() {
        assert!(summary(&[race(Some(1.0), &[None])]).starts_with(">=8.00"));
        assert!(summary(&[race(None, &[Some(4.0)])]).starts_with("<=0.50"));
        assert!(summary(&[race(Some(1.0), &[None]), race(None, &[Some(4.0)])]).starts_with("~2.00"));
    }
}
