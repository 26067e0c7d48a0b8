//! The answers as text.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use chrono::{DateTime, DurationRound, TimeDelta, Utc};

use crate::chain::{Chain, Origin, Step};
use crate::finding::Finding;
use crate::miss::{Miss, NearMiss};
use crate::overview::{Explanation, Limit, Unserved};
use crate::room::{Chance, Outage, Verdict};
use crate::terms::{DEGREES, Moment, Party, SECONDS, Scan};
use crate::usage::TerminalUse;

/// How many links the overview names for each cause.
const EXAMPLES: usize = 5;

impl Display for Explanation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (is_instance, makespan) = (self.unit == DEGREES, figure(self.makespan));
        self.limit.write(f, self.unit)?;
        write_unserved(f, &self.unserved)?;

        let several = |node| {
            self.terminals
                .get(self.terminals.partition_point(|it| it.node < node) + 1)
                .is_some_and(|it| it.node == node)
        };
        let rows = self.terminals.iter().map(|it| {
            let party =
                Party { node: it.node, name: it.name.clone(), terminal: it.terminal, has_others: several(it.node) };
            let shares =
                [it.scanning, it.turning, it.setup, it.off, it.idle].map(|share| format!("{:.1}%", 100.0 * share));
            let [scanning, turning, setup, off, idle] = shares;
            [party.to_string(), it.scans.to_string(), scanning, turning, setup, off, idle, format!("{:.1}", it.energy)]
        });
        writeln!(f, "\nShares of the {makespan} {} until the last scan ends:", self.unit)?;
        let first = if is_instance { "vertex" } else { "terminal" };
        let head = [first, "scans", "scanning", "turning", "setup", "off", "idle", "degrees"];
        let any = |share: fn(&TerminalUse) -> f64| self.terminals.iter().any(|it| share(it) > 0.0);
        table(f, head, [true, true, !is_instance, true, any(|it| it.setup), any(|it| it.off), true, true], rows)?;

        let time = |time: Option<f64>| {
            let utc = self.start.zip(time).map(|(start, time)| start + TimeDelta::microseconds((time * 1e6) as i64));
            utc.map(stamp).or(time.map(|time| format!("{time:.1}"))).unwrap_or_else(|| "-".to_owned())
        };
        let rows = self.nodes.iter().map(|it| {
            let gap = it.longest_gap.map_or_else(|| "-".to_owned(), |gap| format!("{gap:.1}"));
            let [from, first, last] = [it.gap_start, it.first_contact, it.last_contact].map(time);
            [node(it.node, &it.name), it.scans.to_string(), gap, from, first, last]
        });
        writeln!(f, "\nLongest gaps between contacts, in {}:", if is_instance { DEGREES } else { "seconds" })?;
        let first = if is_instance { "vertex" } else { "node" };
        table(f, [first, "scans", "gap", "from", "first contact", "last contact"], [true; 6], rows)
    }
}

impl Limit {
    fn write(&self, f: &mut Formatter<'_>, unit: &str) -> fmt::Result {
        let value = figure(self.value);
        if let Some(chain) = &self.chain {
            return write!(f, "The makespan of {value} {unit} is set by this chain:\n{chain}");
        }
        let Some(most) = &self.node else { return writeln!(f, "The {} is 0.", self.objective) };
        let (name, energy) = (node(most.node, &most.name), figure(most.energy));
        write!(
            f,
            "The {} is {value} degrees, and {}{name} turns most: {energy} degrees",
            self.objective,
            noun(&most.name, unit)
        )?;
        self.least_energy.map_or(Ok(()), |least| write!(f, ", where no schedule needs less than {}", figure(least)))?;
        writeln!(f, ".")?;
        self.turns.iter().try_for_each(|step| writeln!(f, "  {step}"))
    }
}

fn write_unserved(f: &mut Formatter<'_>, unserved: &[Unserved]) -> fmt::Result {
    let mut causes = BTreeMap::<_, Vec<_>>::new();
    unserved.iter().for_each(|it| causes.entry(it.why).or_default().push(it));
    if !causes.is_empty() {
        writeln!(f, "\nRequests that are not served:")?;
    }
    causes.into_iter().try_for_each(|(cause, requests)| {
        let links: Vec<_> = requests.chunk_by(|a, b| a.link == b.link).collect();
        let shown: Vec<_> = links.iter().take(EXAMPLES).map(|all| link(all[0].link, &all[0].name, None)).collect();
        let more = if links.len() > EXAMPLES { format!(" and {} more", links.len() - EXAMPLES) } else { String::new() };
        writeln!(f, "  {}, {cause}: {}{more}", requests.len(), shown.join(", "))
    })
}

impl Display for Finding {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let title =
            self.scan.as_ref().map_or_else(|| link(self.link, &self.name, self.repeats.then_some(self.repeat)), title);
        if let Some((scan, chain)) = self.scan.as_ref().zip(self.chain.as_ref()) {
            let [a, b] = &scan.ends;
            writeln!(f, "{title} is served: {a} – {b}, {}", stretch(scan.start, scan.end))?;
            let waits = chain.steps.iter().any(|step| step.at.is_some());
            return if waits { write!(f, "  It waits for this chain:\n{chain}") } else { Ok(()) };
        }
        let allowed = self.allowed.map(|[from, until]| format!(", from {from} to {until},")).unwrap_or_default();
        let why = self.unserved.as_ref().map(|it| format!(": {}", it.why)).unwrap_or_default();
        writeln!(f, "{title}{allowed} is not served{why}")?;
        self.windows.iter().try_for_each(|window| window.fmt(f))?;
        self.near_miss.as_ref().map_or(Ok(()), |miss| miss.fmt(f))
    }
}

impl Display for Chance {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let ([a, b], by) = (&self.ends, figure(self.short_by.unwrap_or_default()));
        write!(f, "  window {}, {a} – {b}: ", stretch(self.opens, self.closes))?;
        match (&self.room, &self.late) {
            (Some(room), _) if self.verdict == Verdict::Free => writeln!(f, "free, a scan fits at {}", room.start)?,
            (Some(room), _) => writeln!(f, "a scan fits at {} without", room.start)?,
            (None, Some(late)) => writeln!(
                f,
                "{}{late} is {by} s too late from its heading or its flown scans",
                noun(&late.name, SECONDS)
            )?,
            (None, None) => writeln!(f, "{by} s too short")?,
        }
        self.scans.iter().try_for_each(|scan| writeln!(f, "    {scan}, worth {}", figure(scan.worth)))?;
        self.outages.iter().try_for_each(|outage| writeln!(f, "    {outage}"))
    }
}

impl Display for NearMiss {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.scan {
            Some(Scan { ends: [a, b], start, end, .. }) => {
                writeln!(f, "  nearest miss {}, {a} – {b}:", stretch(*start, *end))?
            }
            None => writeln!(f, "  nearest miss:")?,
        }
        self.misses.iter().try_for_each(|miss| writeln!(f, "    {miss}"))?;
        self.outages.iter().try_for_each(|outage| writeln!(f, "    it meets {outage}"))
    }
}

impl Display for Miss {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let at = self.at.as_ref().map(|at| format!(" at {}{at}", noun(&at.name, SECONDS))).unwrap_or_default();
        // Rounded up, so that it is enough.
        let [value, limit, by] = [self.value, self.limit, (self.by * 1e3).ceil() / 1e3].map(figure);
        let side = if self.value < self.limit { "below" } else { "above" };
        write!(f, "the {}{at} comes to {value} {}, which is {by} {side} the limit of {limit}", self.quantity, self.unit)
    }
}

impl Display for Outage {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "the outage of {}{}, {}", noun(&self.at.name, SECONDS), self.at, stretch(self.from, self.until))
    }
}

impl Display for Chain {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let origin = match self.origin {
            Origin::Start => ", at the start",
            Origin::Window => ", as its window opens",
            Origin::Heading => " from its initial heading",
            Origin::Flown => ", which has been flown",
            Origin::Nothing => ", though it could be earlier",
        };
        self.steps.iter().enumerate().try_for_each(|(index, Step { scan, at, turn, .. })| {
            let turn = at.as_ref().map(|at| {
                format!(", as soon as {}{at} has turned {} degrees", noun(&at.name, scan.start.unit), figure(*turn))
            });
            writeln!(f, "  {scan}{}{}", turn.unwrap_or_default(), if index == 0 { origin } else { "" })
        })
    }
}

impl Display for Step {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} degrees before it", self.scan, figure(self.turn))?;
        if self.sweep > 0.0 { write!(f, ", and {} during it", figure(self.sweep)) } else { Ok(()) }
    }
}

impl Display for Scan {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let ([a, b], title) = (&self.ends, title(self));
        write!(f, "{title} ({a} – {b}), {}", stretch(self.start, self.end))
    }
}

impl Display for Party {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&node(self.node, &self.name))?;
        if self.has_others { write!(f, " #{}", self.terminal) } else { Ok(()) }
    }
}

impl Display for Moment {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.utc {
            Some(utc) => f.write_str(&stamp(utc)),
            None => write!(f, "{} {}", figure(self.get()), self.unit),
        }
    }
}

fn stretch(from: Moment, until: Moment) -> String {
    let length = until.get() - from.get();
    if length > 0.0 { format!("from {from} for {} {}", figure(length), from.unit) } else { format!("at {from}") }
}

/// To the nearest second.
fn stamp(utc: DateTime<Utc>) -> String {
    utc.duration_round(TimeDelta::seconds(1)).unwrap_or(utc).format("%FT%TZ").to_string()
}

/// The link and repeat of a scan, or its edge.
fn title(scan: &Scan) -> String {
    match scan.start.unit {
        DEGREES => format!("edge {}", scan.link),
        _ => link(scan.link, &scan.name, scan.repeats.then_some(scan.repeat)),
    }
}

/// What goes before a node's number in a sentence, if it has no name.
fn noun(name: &Option<String>, unit: &str) -> &'static str {
    match (name, unit) {
        (Some(_), _) => "",
        (None, DEGREES) => "vertex ",
        (None, _) => "node ",
    }
}

fn link(number: usize, name: &Option<String>, repeat: Option<usize>) -> String {
    let name = name.as_ref().map_or_else(|| format!("link {number}"), |name| format!("\"{}\"", printable(name)));
    repeat.map_or_else(|| name.clone(), |repeat| format!("{name} repeat {repeat}"))
}

fn node(number: usize, name: &Option<String>) -> String {
    name.as_deref().map_or_else(|| number.to_string(), printable)
}

/// With the control characters that a terminal would obey spelled out.
fn printable(name: &str) -> String {
    name.chars().map(|c| if c.is_control() { c.escape_default().to_string() } else { c.to_string() }).collect()
}

/// With up to three decimals.
fn figure(number: f64) -> String {
    ((number * 1e3).round() / 1e3 + 0.0).to_string()
}

/// The columns that are `shown`: the first flush left, and the others flush right.
fn table<const N: usize>(
    f: &mut Formatter<'_>,
    head: [&str; N],
    shown: [bool; N],
    rows: impl Iterator<Item = [String; N]>,
) -> fmt::Result {
    let rows: Vec<_> = std::iter::once(head.map(str::to_owned)).chain(rows).collect();
    let widths: [_; N] = std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max());
    for row in &rows {
        for column in (0..N).filter(|&column| shown[column]) {
            let blanks = " ".repeat(widths[column].unwrap_or(0) - row[column].chars().count());
            let cell = &row[column];
            if column == 0 { write!(f, "  {cell}{blanks}")? } else { write!(f, "  {blanks}{cell}")? }
        }
        writeln!(f)?;
    }
    Ok(())
}
