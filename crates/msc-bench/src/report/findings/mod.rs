//! Each finding of the paper, put to our runs.
//!
//! A claim becomes a range for a quantity, or the winner of a paired comparison. The ranges are our reading of the
//! paper's words, and each is printed with its finding.

mod correlations;
mod exact;
mod heuristics;

use std::ops::RangeInclusive;

use super::data::Data;
use super::methods::{CP_SAT, VARISAT};
pub(super) use exact::reach;

pub(super) const CELESTIAL: &str = "celestial";
pub(super) const RANDOM: &str = "random";
const BOTH: &[&str] = &[CELESTIAL, RANDOM];

/// No verdict rests on fewer instances.
const ENOUGH: usize = 5;

pub(super) struct Finding {
    pub(super) claim: &'static str,
    pub(super) evidence: Evidence,
    /// If the evidence rests on CP-SAT: the same with varisat in its place.
    pub(super) on_varisat: Option<Evidence>,
}

pub(super) struct Evidence {
    pub(super) text: String,
    pub(super) verdict: Verdict,
}

/// Ordered so that the verdict on several parts is the greatest of theirs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Agree,
    TooLittleData,
    /// The same method leads, but not by what the paper says.
    OtherMargin,
    Disagree,
}

pub(super) fn all(data: &Data<'_>) -> Vec<Finding> {
    let claims =
        |cp| exact::claims(data, cp).into_iter().chain(heuristics::claims(data, cp)).chain(correlations::claims(data));
    let finding = |((claim, evidence), (_, other)): ((_, Evidence), (_, Evidence))| Finding {
        claim,
        on_varisat: Some(other).filter(|other| other.text != evidence.text),
        evidence,
    };
    claims(if data.has_cp_sat() { CP_SAT } else { VARISAT }).zip(claims(VARISAT)).map(finding).collect()
}

impl Verdict {
    pub(super) const fn name(self) -> &'static str {
        match self {
            Self::Agree => "agree",
            Self::TooLittleData => "too little data",
            Self::OtherMargin => "disagree on the margin",
            Self::Disagree => "disagree",
        }
    }

    /// Agrees if the interval lies inside the claimed range, and disagrees if it lies outside.
    fn of(interval: Option<(f64, f64)>, count: usize, claimed: &RangeInclusive<f64>) -> Self {
        match interval.filter(|_| count >= ENOUGH) {
            Some((least, most)) if claimed.contains(&least) && claimed.contains(&most) => Self::Agree,
            Some((least, most)) if most < *claimed.start() || least > *claimed.end() => Self::Disagree,
            _ => Self::TooLittleData,
        }
    }
}

impl Evidence {
    /// Evidence for a claim that needs all its parts. A part without runs is `None`.
    fn all(parts: impl IntoIterator<Item = Option<Self>>) -> Self {
        let parts: Vec<_> = parts.into_iter().collect();
        let verdicts = parts.iter().map(|part| part.as_ref().map_or(Verdict::TooLittleData, |part| part.verdict));
        let texts: Vec<_> = parts.iter().flatten().map(|part| part.text.as_str()).collect();
        let text = if texts.is_empty() { "no runs".to_owned() } else { texts.join("; ") };
        Self { text, verdict: verdicts.max().unwrap_or(Verdict::TooLittleData) }
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::*;
    use super::*;

    #[test]
    fn a_verdict_needs_enough_instances_and_an_interval_on_one_side() {
        let intervals = [(1.3, 1.4), (1.2, 1.4), (0.9, 1.2), (1.6, 1.7)];
        let verdicts = intervals.map(|interval| Verdict::of(Some(interval), 5, &(1.25..=1.5)));
        assert_eq!(verdicts, [Agree, TooLittleData, Disagree, Disagree]);
        assert_eq!(Verdict::of(Some((1.3, 1.4)), 4, &(1.25..=1.5)), TooLittleData);
    }

    #[test]
    fn a_claim_agrees_only_if_every_part_has_runs_and_agrees() {
        let part = |verdict| Some(Evidence { text: String::new(), verdict });
        assert_eq!(Evidence::all([part(Agree), part(Agree)]).verdict, Agree);
        assert_eq!(Evidence::all([part(Agree), None]).verdict, TooLittleData);
        assert_eq!(Evidence::all([None, part(Disagree)]).verdict, Disagree);
    }
}
