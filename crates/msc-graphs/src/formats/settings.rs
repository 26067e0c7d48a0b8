//! The files in which tracking programs keep a station: lines of `key=value`, as Gpredict's, and PREDICT's four lines.

use msc_text::number::is_number;
use msc_text::{Given, Records, Report, fold, offset_of};

use crate::vertices::angle::Angle;
use crate::vertices::role::{ROLES, Role};

/// Whether a line sets a latitude.
pub(crate) fn is_recognised(line: &str) -> bool {
    setting(line)
        .is_some_and(|(key, value)| ROLES.role(&fold(key)) == Some(Role::Latitude) && Angle::new(value).is_some())
}

/// A record for each `[section]` with a latitude.
pub(crate) fn records<'a>(text: &'a str, report: &mut Report) -> Records<'a> {
    let (mut sections, mut skipped) = (vec![("", Vec::new())], Vec::new());
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(['#', ';'])) {
        match sections.last_mut() {
            _ if line.starts_with('[') && line.ends_with(']') => sections.push((line, Vec::new())),
            Some((_, lines)) if setting(line).is_some() => lines.push(line),
            _ => skipped.push(line),
        }
    }
    let mut records = Records::new(text);
    for (heading, lines) in sections {
        if !lines
            .iter()
            .filter_map(|line| setting(line))
            .any(|(key, _)| ROLES.role(&fold(key)).is_some_and(Role::is_coordinate))
        {
            skipped.extend(lines);
            continue;
        }
        records.begin(offset_of(text, lines[0]));
        // Gpredict's one heading, and those of a TOML list, name no station.
        if !heading.starts_with("[[") && fold(heading) != "qth" {
            records.give(Given::Id, heading.trim_matches(['[', ']', '"']));
        }
        lines.into_iter().filter_map(setting).for_each(|(key, value)| records.set(key, value));
    }
    report.skipped("without a station", skipped);
    records
}

/// The record of a PREDICT file: a call sign, latitude, longitude and height, each in its own line.
pub(crate) fn predict<'a>(text: &'a str, report: &mut Report) -> Option<Records<'a>> {
    let lines: Vec<_> = text.lines().map(str::trim).filter(|line| !line.is_empty()).take(5).collect();
    let [name, latitude, longitude, height] = lines[..] else { return None };
    let is_plain = |line: &str| is_number(line) && !line.contains([',', ' ']);
    if is_number(name) || ROLES.role(&fold(name)).is_some() || ![latitude, longitude, height].into_iter().all(is_plain)
    {
        return None;
    }
    report.warn("these four lines are read as a station of PREDICT, whose longitude counts westward");
    let mut records = Records::new(text);
    records.begin(offset_of(text, name));
    for (key, value) in ["name", "latitude", "longitude (deg W)", "height (m)"].into_iter().zip(lines) {
        records.set(key, value);
    }
    Some(records)
}

fn setting(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once('=')?;
    let value = value.split(" #").next().unwrap_or(value).trim();
    Some((key.trim(), value.strip_prefix('"').and_then(|value| value.strip_suffix('"')).unwrap_or(value)))
}
