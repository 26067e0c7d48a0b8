//! Two-line element sets: in a text of their own, each perhaps below its name, or in the values of records.

use msc_text::number::{is_missing, whole};
use msc_text::{Column, Fault, Given, Records, Report, Term, Vocabulary, counted, json, label, offset_of, quoted};

use super::elements::Elements;
use super::line::{LENGTH, Line, elements};

#[derive(Clone, Copy, PartialEq)]
enum Naming {
    Name,
    /// A name only if it is no number.
    Key,
}

const NAMES: Vocabulary<Naming> = Vocabulary::new(&[
    Term::new(Naming::Name, "objectname name satname satellitename tle0 line0 satellite label").before("*"),
    Term::new(Naming::Key, "sat object title id"),
]);

/// Reads pairs of lines, and counts what is amiss with them.
#[derive(Default)]
struct Reader {
    unchecked: usize,
    overlong: usize,
}

/// Whether a line is from a TLE rather than from a table that counts its rows.
pub(crate) fn is_recognised(line: &str) -> bool {
    let is_epoch = |word: &str| word.len() == 14 && word.find('.') == Some(5);
    let line = bare(line);
    let words: Vec<_> = line.split_whitespace().take(10).collect();
    line_number(line) == Some(1)
        && words.len() > 2
        && (words[1].len() == 6 && words[1].ends_with(['U', 'u', 'C', 'S'])
            || words.len() > 6 && words.into_iter().any(is_epoch))
}

pub(crate) fn read(text: &str, report: &mut Report) -> Result<Vec<Elements>, Fault> {
    let fault = |line: &str, cause: &str| Fault::at_offset(text, offset_of(text, line), cause);
    let mut lines = text.lines().map(bare).filter(|line| !line.is_empty());
    let (mut sets, mut names, mut skipped, mut name) = (Vec::new(), Vec::new(), Vec::new(), None);
    let (mut reader, mut counts) = (Reader::default(), None);
    while let Some(line) = lines.next() {
        match line_number(line) {
            _ if sets.is_empty() && counts.is_none() && stated_count(line).is_some() => counts = Some(line),
            None if line.starts_with("# ") || !line.contains(char::is_alphanumeric) => skipped.push(line),
            None => skipped.extend(name.replace(line)),
            Some(1) => {
                let second = lines
                    .next()
                    .ok_or_else(|| fault(line, "line 2 of this element set is missing; the file may be cut off"))?;
                if line_number(second) != Some(2) {
                    return Err(fault(
                        second,
                        &format!("expected line 2 of the element set above, but found {}", quoted(second)),
                    ));
                }
                let pair = [line, second];
                sets.push(reader.set(pair).map_err(|(number, cause)| fault(pair[number - 1], &cause))?);
                names.push(name.take());
            }
            Some(_) => return Err(fault(line, "this is line 2 of an element set, but line 1 is missing or damaged")),
        }
    }
    // Text above the first of several nameless sets is a title.
    if names.len() > 1 && names[1..].iter().all(Option::is_none) {
        skipped.extend(names[0].take());
    }
    for (set, name) in sets.iter_mut().zip(names) {
        set.name = name.map(satellite_name);
    }
    if let Some(line) = counts.filter(|line| stated_count(line) != Some(sets.len())) {
        let count = counted(sets.len(), "element set");
        report
            .warn(format!("skipped {}; if it counts planes and satellites, it does not fit the {count}", quoted(line)));
    }
    report.skipped("without an element set", skipped);
    report.skipped("at the end, where the file may be cut off", name);
    reader.finish(report);
    Ok(sets)
}

/// Whether one of the first records holds an element set.
pub(super) fn is_in(records: &Records<'_>) -> bool {
    (0..records.len().min(100)).any(|record| is_among(records.columns.iter().filter_map(|column| column.get(record))))
}

/// Whether these values hold both lines of an element set.
pub(super) fn is_among<'a>(values: impl Iterator<Item = &'a str>) -> bool {
    let lines: Vec<_> = values.flat_map(lines).collect();
    lines.iter().any(|line| is_recognised(line)) && lines.iter().any(|line| is_line(line, 2))
}

/// The sets of records that each hold one. Its lines are found by their values, under whatever names.
pub(super) fn read_records(records: &Records<'_>, report: &mut Report) -> Result<Vec<Elements>, Fault> {
    let mut columns: Vec<_> = records.columns.iter().filter(|column| name_rank(column).is_some()).collect();
    columns.sort_by_key(|column| name_rank(column));
    let has_lines =
        |column: &&Column<'_>| column.values().flat_map(lines).any(|line| is_line(&line, 1) || is_line(&line, 2));
    let holders: Vec<_> = records.columns.iter().filter(has_lines).collect();
    let (mut reader, mut sets, mut lacking) = (Reader::default(), Vec::new(), Vec::new());
    for record in 0..records.len() {
        let texts = holders.iter().filter_map(|column| column.get(record)).filter(|value| !is_missing(value));
        let lines: Vec<_> = texts.flat_map(lines).collect();
        let numbered =
            |number| lines.iter().map(|line| bare(line)).filter(|line| line_number(line) == Some(number)).collect();
        let is_name = |text: &&str| !is_missing(text) && !text.contains('\n') && line_number(bare(text)).is_none();
        let named = columns.iter().filter_map(|column| column.get(record)).find(is_name);
        let name = named.or_else(|| lines.first().map(AsRef::as_ref).filter(is_name)).map(satellite_name);
        let (mut ones, mut twos): (Vec<_>, Vec<_>) = (numbered(1), numbered(2));
        ones.dedup();
        twos.dedup();
        match (&ones[..], &twos[..]) {
            _ if lines.is_empty() => {
                lacking.push(name.map_or_else(|| format!("record {record}"), |name| quoted(&name)))
            }
            // One value holds a whole file.
            ([_, _, ..], _) if holders.len() == 1 => {
                let place = |fault| records.fault(record, format_args!("in the element sets that begin here, {fault}"));
                sets.extend(read(&lines.join("\n"), report).map_err(place)?);
            }
            (&[one], &[two]) => {
                let set = reader.set([one, two]).map_err(|(_, cause)| records.fault(record, cause))?;
                sets.push(Elements { name, ..set });
            }
            _ => {
                let found = format!("{} and {}", ones.len(), twos.len());
                let cause = format!("a record needs one line 1 and one line 2 of an element set, but this has {found}");
                return Err(records.fault(record, cause));
            }
        }
    }
    if !lacking.is_empty() {
        report.warn(format!(
            "left out {} without an element set: {}",
            counted(lacking.len(), "record"),
            lacking.join(", ")
        ));
    }
    reader.finish(report);
    Ok(sets)
}

impl Reader {
    /// A fault comes with the number of its line.
    fn set(&mut self, [one, two]: [&str; 2]) -> Result<Elements, (usize, String)> {
        let (one, two) = (Line::new(one).map_err(|cause| (1, cause))?, Line::new(two).map_err(|cause| (2, cause))?);
        self.unchecked += usize::from(!one.checked) + usize::from(!two.checked);
        self.overlong += usize::from(one.overlong) + usize::from(two.overlong);
        elements(&one, &two)
    }

    fn finish(self, report: &mut Report) {
        if self.unchecked > 0 {
            report.warn(format!("read {} without a checksum", counted(self.unchecked, "line")));
        }
        if self.overlong > 0 {
            report.warn(format!("ignored the text after column {LENGTH} in {}", counted(self.overlong, "line")));
        }
    }
}

/// How well a column names satellites: the lower, the better.
fn name_rank(column: &Column<'_>) -> Option<usize> {
    let is_text = || column.given != Some(Given::Geometry) && column.values().all(|value| whole(value).is_none());
    match NAMES.meaning(&column.folded) {
        Some(meaning) if meaning.role == Naming::Name => Some(meaning.rank),
        other => ((other.is_some() || column.given == Some(Given::Id) || column.folded.is_empty()) && is_text())
            .then_some(usize::MAX),
    }
}

/// The lines of a value, or of the items of one that is a JSON list.
fn lines(value: &str) -> Vec<String> {
    let items = json::items(value).unwrap_or_else(|| vec![value.into()]);
    items.iter().flat_map(|item| item.trim().lines()).map(str::to_owned).collect()
}

fn is_line(line: &str, number: u8) -> bool {
    line.len() > 40 && line_number(bare(line)) == Some(number)
}

/// Space-Track puts `0 ` before a name.
fn satellite_name(line: &str) -> String {
    label(line.strip_prefix('0').filter(|rest| rest.starts_with(char::is_whitespace)).unwrap_or(line))
}

/// The satellites in a line of counts. With `72 22`, Hypatia gives its planes and the satellites in each.
fn stated_count(line: &str) -> Option<usize> {
    let counts = line.split_whitespace().map(|word| word.parse::<u16>().ok()).collect::<Option<Vec<_>>>()?;
    (2..=3).contains(&counts.len()).then(|| usize::from(counts[0]) * usize::from(counts[1]))
}

/// Without blanks, and the quotes and separators that a spreadsheet adds.
fn bare(line: &str) -> &str {
    let line = line.trim().trim_end_matches([';', ',']);
    line.strip_prefix('"').and_then(|line| line.strip_suffix('"')).unwrap_or(line).trim()
}

/// 1 or 2, if the line begins with that and a catalogue number.
fn line_number(line: &str) -> Option<u8> {
    let mut words = line.split_whitespace();
    let number = words.next()?.parse().ok().filter(|number| matches!(number, 1 | 2))?;
    let catalogue = words.next()?.trim_matches(char::is_alphabetic);
    (!catalogue.is_empty() && catalogue.bytes().all(|byte| byte.is_ascii_digit())).then_some(number)
}
