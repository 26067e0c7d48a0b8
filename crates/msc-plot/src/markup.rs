//! Text for XML and HTML.

/// Appends formatted text to a `String`, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {{
        let _ = std::fmt::Write::write_fmt(&mut *$out, format_args!($($format)*));
    }};
}
pub(crate) use put;

/// The user's text, cut to `longest` characters, in a form that stays text in an element or a quoted attribute.
pub(crate) fn text(text: &str, longest: usize) -> String {
    let cut = text.chars().nth(longest).is_some();
    let mut escaped = String::new();
    for c in text.chars().take(longest - usize::from(cut)) {
        match c {
            '&' | '<' | '>' | '"' | '\'' => put!(&mut escaped, "&#{};", u32::from(c)),
            '\t' | '\n' | '\r' => escaped.push(' '),
            // XML has no way to write these.
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(c),
        }
    }
    if cut { escaped + "…" } else { escaped }
}
