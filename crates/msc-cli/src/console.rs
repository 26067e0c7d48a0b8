//! Standard output and standard error. Neither panics when its reader has gone.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use anyhow::{Context, Result};

/// Writes to standard output. A closed pipe is no error: the reader has all that it wanted.
pub(crate) fn print(text: impl AsRef<[u8]>) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_ref()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

/// Writes a line to standard error.
pub(crate) fn log(line: impl Display) {
    // There is nowhere left to report a failure.
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

pub(crate) fn note(message: impl Display) {
    log(format_args!("note: {}", printable(message)));
}

pub(crate) fn warn(message: impl Display) {
    log(format_args!("warning: {}", printable(message)));
}

pub(crate) fn error(message: impl Display) {
    log(format_args!("error: {}", printable(message)));
}

/// Text from a file, with the control characters that a terminal would obey spelled out.
pub(crate) fn printable(text: impl Display) -> String {
    let mut shown = String::new();
    for c in text.to_string().chars() {
        if c.is_control() { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}

/// A number with its noun.
pub(crate) fn count(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// A name and a colon, or nothing.
pub(crate) fn title(name: &str) -> String {
    if name.is_empty() { String::new() } else { format!("{}: ", printable(name)) }
}

/// The name and size of an instance.
pub(crate) fn describe(instance: &msc_model::Instance) -> String {
    let graph = describe_graph(instance.name(), instance.vertex_count(), instance.edge_count());
    format!("{graph}, {}D", instance.dimension())
}

pub(crate) fn describe_graph(name: &str, vertices: usize, edges: usize) -> String {
    format!("{}{}, {}", title(name), count(vertices, "vertex", "vertices"), count(edges, "edge", "edges"))
}
