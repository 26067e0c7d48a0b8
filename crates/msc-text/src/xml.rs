//! XML as a tree that is never whole: a reader takes each element that it wants as soon as it closes.
//!
//! Names lose their case and namespace prefix. Entities that a DTD declares are not expanded, and nothing is fetched.

use quick_xml::Reader;
use quick_xml::errors::SyntaxError;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::error::Fault;
use crate::limits::MAX_NESTING;
use crate::report::{Report, quoted};

/// An element that has been closed.
pub struct Element {
    /// In lower case, without a prefix.
    pub name: String,
    /// Where its start tag is in the file.
    pub offset: usize,
    /// The text directly inside it.
    pub text: String,
    /// The elements inside it that no reader has taken.
    pub children: Vec<Element>,
    attributes: Vec<(String, String)>,
}

impl Element {
    /// The value of an attribute, by its name in lower case.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    /// The children with this name.
    pub fn children<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The first element below this one with one of these names.
    pub fn descendant(&self, names: &[&str]) -> Option<&Self> {
        self.children
            .iter()
            .find_map(|child| if names.contains(&child.name.as_str()) { Some(child) } else { child.descendant(names) })
    }
}

/// The name of the root element of the XML that begins at `start`.
pub fn root(text: &str, start: usize) -> Option<String> {
    let mut reader = Reader::from_str(&text[start..]);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => return Some(tag.local_name().as_ref().to_ascii_lowercase()),
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// Shows `take` each closed element and its ancestors. One that it takes does not stay in its parent.
pub fn walk(
    text: &str,
    start: usize,
    report: &mut Report,
    mut take: impl FnMut(&Element, &[Element]) -> Result<bool, Fault>,
) -> Result<(), Fault> {
    let mut reader = Reader::from_str(&text[start..]);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let mut open: Vec<Element> = Vec::new();
    loop {
        let offset = start + reader.buffer_position() as usize;
        let fault = |cause: String| Fault::at_offset(text, offset, cause);
        let content = match reader.read_event() {
            Ok(Event::Start(_)) if open.len() == MAX_NESTING => {
                return Err(fault(format!("the nesting is deeper than the limit of {MAX_NESTING}")));
            }
            Ok(Event::Start(tag)) => {
                open.push(element(&tag, offset).map_err(|error| fault(format!("malformed XML: {error}")))?);
                continue;
            }
            Ok(Event::End(_)) => {
                let Some(closed) = open.pop() else { continue };
                let taken = take(&closed, &open)?;
                match open.last_mut() {
                    Some(parent) => parent.children.extend((!taken).then_some(closed)),
                    None => return check_end(text, start + reader.buffer_position() as usize, &closed.name, report),
                }
                continue;
            }
            Ok(Event::Text(piece)) => piece.to_string(),
            Ok(Event::CData(piece)) => piece.to_string(),
            Ok(Event::GeneralRef(name)) => unescaped(&format!("&{};", &*name)),
            Err(quick_xml::Error::Syntax(SyntaxError::InvalidBangMarkup)) if !text.trim_end().ends_with("<!") => {
                return Err(fault("malformed XML: `<!` begins no comment, CDATA or DOCTYPE".to_owned()));
            }
            // Every other syntax error is markup that is still open at the end of the text.
            Ok(Event::Eof) | Err(quick_xml::Error::Syntax(_)) => {
                let inside = open.last().map(|element| format!(" inside the element {}", quoted(&element.name)));
                return Err(fault(format!("the file is cut off{}", inside.unwrap_or_default())));
            }
            Ok(_) => continue,
            Err(error) => return Err(fault(format!("malformed XML: {}", error.to_string().escape_debug()))),
        };
        if let Some(element) = open.last_mut().filter(|element| !(element.text.is_empty() && content.trim().is_empty()))
        {
            element.text.push_str(&content);
        }
    }
}

fn check_end(text: &str, end: usize, root: &str, report: &mut Report) -> Result<(), Fault> {
    if let Some(second) = text[end..].to_ascii_lowercase().find(&format!("<{root}")) {
        return Err(Fault::at_offset(
            text,
            end + second,
            "a second document follows the first; give each its own file",
        ));
    }
    report.skipped("below the data", text[end..].lines());
    Ok(())
}

fn element(tag: &BytesStart<'_>, offset: usize) -> Result<Element, quick_xml::Error> {
    let mut attributes = Vec::new();
    // Looking for repeated attributes takes quadratic time.
    for attribute in tag.attributes().with_checks(tag.len() < 10_000) {
        let attribute = attribute?;
        attributes.push((attribute.key.as_ref().to_ascii_lowercase(), unescaped(&attribute.value)));
    }
    Ok(Element {
        name: tag.local_name().as_ref().to_ascii_lowercase(),
        offset,
        text: String::new(),
        children: Vec::new(),
        attributes,
    })
}

/// A bare `&` or an unknown entity stays as it is written.
fn unescaped(text: &str) -> String {
    unescape(text).map_or_else(|_| text.to_owned(), Into::into)
}
