//! What a reader has to tell the user, and how it quotes the file.

/// Warnings are about what was left out or assumed; notes say how the file was understood.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// What was left out or assumed.
    pub warnings: Vec<String>,
    /// How the file was understood.
    pub notes: Vec<String>,
}

impl Report {
    /// Adds a warning.
    pub fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    /// Adds a note.
    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// Takes over the report on another file, whose name then begins each message.
    pub fn include(&mut self, file: &str, other: Self) {
        self.warnings.extend(other.warnings.iter().map(|warning| format!("{file}: {warning}")));
        self.notes.extend(other.notes.iter().map(|note| format!("{file}: {note}")));
    }

    /// Warns of lines that hold text but no data. `place` says where they are.
    pub fn skipped<'a>(&mut self, place: &str, lines: impl IntoIterator<Item = &'a str>) {
        let lines: Vec<_> =
            lines.into_iter().map(str::trim).filter(|line| line.contains(char::is_alphanumeric)).collect();
        if !lines.is_empty() {
            let shown = lines.iter().take(5).map(|line| quoted(line)).collect::<Vec<_>>().join(", ");
            let more = if lines.len() > 5 { ", ..." } else { "" };
            self.warn(format!("skipped {} {place}: {shown}{more}", counted(lines.len(), "line")));
        }
    }
}

/// A piece of the file in quotes, short and without the control characters that a terminal would obey.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 72;
    let mut shown = String::new();
    for c in text.chars().take(LONGEST) {
        if c.is_control() { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    format!("\"{shown}{}\"", if text.chars().nth(LONGEST).is_some() { "..." } else { "" })
}

/// The items with commas between them. A very long list ends in a count.
pub fn listed(mut items: impl Iterator<Item = String>) -> String {
    const LONGEST: usize = 100;
    let shown = items.by_ref().take(LONGEST).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// A count with its noun: "1 loop", "2 loops".
pub fn counted(count: usize, noun: &str) -> String {
    match noun.strip_suffix("ex") {
        _ if count == 1 => format!("1 {noun}"),
        Some(stem) => format!("{count} {stem}ices"),
        None => format!("{count} {noun}s"),
    }
}
