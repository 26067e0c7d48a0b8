//! Takes off what saving, pasting and mailing add to a text. Every line keeps its number and ends in `\n`.

use std::borrow::Cow;

use crate::error::Fault;
use crate::name::line_at;
use crate::report::Report;

pub(crate) fn tidy<'a>(mut text: Cow<'a, str>, report: &mut Report) -> Result<Cow<'a, str>, Fault> {
    // DOS ends a file with Ctrl-Z, joined files have byte-order marks inside, and `\r\r\n` is CRLF in text mode.
    const PADDING: [char; 2] = ['\0', '\x1a'];
    if text.trim_end().ends_with(PADDING) {
        text = text.trim_end().trim_end_matches(PADDING).to_owned().into();
    }
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into();
    }
    // A JSON text sequence puts a record separator before each value.
    if !text.is_ascii() || text.starts_with('\x1e') {
        text = text.replace(['\u{feff}', '\u{200b}', '\x1e'], "").into();
    }
    if let Some(first) = text.find('\0') {
        let head = &text.as_bytes()[..text.len().min(4096)];
        if 20 * head.iter().filter(|&&byte| (1..9).contains(&byte)).count() > head.len() / 4 {
            return Err(Fault::new("this is a binary file, not text"));
        }
        report.warn(format!("zero bytes are read as blanks, the first in line {}", line_at(text.as_bytes(), first)));
        text = text.replace('\0', " ").into();
    }
    if text.trim_start().starts_with('>') && text.lines().all(|line| line.starts_with('>') || line.trim().is_empty()) {
        text = edit_lines(&text, |line| line.trim_start_matches(['>', ' ']));
    }
    if text.contains('`') {
        text = edit_lines(&text, |line| if line.trim_start().starts_with("```") { "" } else { line });
    }
    Ok(text)
}

fn edit_lines(text: &str, edit: impl Fn(&str) -> &str) -> Cow<'static, str> {
    text.lines().flat_map(|line| [edit(line), "\n"]).collect::<String>().into()
}
