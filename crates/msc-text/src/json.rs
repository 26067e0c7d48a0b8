//! JSON read one level at a time. A value is a slice of the file, so it knows its place, and what no reader asks for
//! is checked but never built.

use std::borrow::Cow;
use std::fmt;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use crate::error::Fault;
use crate::limits::MAX_PREAMBLE;
use crate::name::{fold, line_at, offset_of};
use crate::relaxed;
use crate::report::quoted;

/// The text of a JSON file, made strict.
pub struct Document<'a>(Cow<'a, str>);

/// A well-formed value.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    document: &'a str,
    /// The value as it is written.
    pub raw: &'a str,
}

/// The members of an object, in order.
#[non_exhaustive]
pub struct Object<'a> {
    /// The object as a whole.
    pub value: Value<'a>,
    /// In the order of the file.
    pub members: Vec<Member<'a>>,
}

/// A key and its value.
#[non_exhaustive]
pub struct Member<'a> {
    /// The key, with its quotes.
    pub key: Value<'a>,
    /// The [folded](fold) key.
    pub name: String,
    /// What follows the colon.
    pub value: Value<'a>,
}

impl<'a> Document<'a> {
    /// The JSON that begins at this byte of the text.
    pub fn new(text: &'a str, start: usize) -> Result<Self, Fault> {
        relaxed::strict(text, start).map(Self)
    }

    /// The strict text, whose lines and columns are those of the file.
    pub fn text(&self) -> &str {
        &self.0
    }

    /// The values at the top: one, unless files were joined or each line is a record.
    pub fn values(&self) -> Result<Vec<Value<'_>>, Fault> {
        let values = serde_json::Deserializer::from_str(&self.0).into_iter::<&RawValue>();
        values
            .map(|raw| Ok(Value { document: &self.0, raw: raw.map_err(|error| malformed(&self.0, &error))?.get() }))
            .collect()
    }
}

impl<'a> Value<'a> {
    /// Whether it is in braces.
    pub fn is_object(self) -> bool {
        self.raw.starts_with('{')
    }

    /// Whether it is in brackets.
    pub fn is_list(self) -> bool {
        self.raw.starts_with('[')
    }

    /// Where the value begins in the document.
    pub fn offset(self) -> usize {
        offset_of(self.document, self.raw)
    }

    /// A string's content, nothing for `null`, and any other value as it is written.
    pub fn text(self) -> Cow<'a, str> {
        match self.raw.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(inside) if inside.contains('\\') => {
                serde_json::from_str::<String>(self.raw).map_or(inside.into(), Cow::Owned)
            }
            Some(inside) => inside.into(),
            None if self.raw == "null" => "".into(),
            None => self.raw.into(),
        }
    }

    /// The items, if this is a list. `what` names the value in the fault.
    pub fn list(self, what: impl fmt::Display) -> Result<Vec<Self>, Fault> {
        let items: Vec<&RawValue> = serde_json::from_str(self.raw).map_err(|_| self.mismatch(what, "a list"))?;
        Ok(items.into_iter().map(|raw| self.part(raw)).collect())
    }

    /// The members, if this is an object. `what` names the value in the fault.
    pub fn object(self, what: impl fmt::Display) -> Result<Object<'a>, Fault> {
        let Pairs(pairs) = serde_json::from_str(self.raw).map_err(|_| self.mismatch(what, "an object"))?;
        let member =
            |(key, value)| Member { key: self.part(key), name: fold(&self.part(key).text()), value: self.part(value) };
        Ok(Object { value: self, members: pairs.into_iter().map(member).collect() })
    }

    /// A fault at the line and column of this value.
    pub fn fault(self, cause: impl fmt::Display) -> Fault {
        let before = &self.document[..self.offset()];
        let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count()) + 1;
        Fault::at(format_args!("line {} column {column}", line_at(before.as_bytes(), before.len())), cause)
    }

    /// The fault that this value, which messages call `what`, is not as `expected`.
    pub fn mismatch(self, what: impl fmt::Display, expected: &str) -> Fault {
        self.fault(format_args!("{what} is {}, but must be {expected}", quoted(self.raw.trim_matches('"'))))
    }

    fn part(self, raw: &'a RawValue) -> Self {
        Self { raw: raw.get(), ..self }
    }
}

impl<'a> Object<'a> {
    /// Whether there is a member under a folded name.
    pub fn has(&self, name: &str) -> bool {
        self.members.iter().any(|member| member.name == name)
    }

    /// The value under a folded name, unless it is `null`. Two different ones are a fault.
    pub fn get(&self, name: &str) -> Result<Option<Value<'a>>, Fault> {
        let mut found: Vec<_> =
            self.members.iter().filter(|member| member.name == name && member.value.raw != "null").collect();
        if found.len() > 1 && found.iter().any(|member| member.key.text() == name) {
            found.retain(|member| member.key.text() == name);
        }
        match found.iter().find(|member| member.value.raw != found[0].value.raw) {
            Some(second) => Err(second.key.fault(format_args!("{} is given twice", quoted(&second.key.text())))),
            None => Ok(found.first().map(|member| member.value)),
        }
    }

    /// The items of the list under a key that must be there.
    pub fn list(&self, key: &str) -> Result<Vec<Value<'a>>, Fault> {
        let missing = || self.value.fault(format_args!("the key \"{key}\" is missing"));
        self.get(&fold(key))?.ok_or_else(missing)?.list(format_args!("\"{key}\""))
    }

    /// The text under a folded name, if it is a string or number.
    pub fn text(&self, name: &str) -> Option<Cow<'a, str>> {
        self.get(name).ok()?.filter(|value| !value.is_list() && !value.is_object()).map(Value::text)
    }
}

/// The texts of the items, if a text is a JSON list.
pub fn items(text: &str) -> Option<Vec<Cow<'_, str>>> {
    let list = Some(Value { document: text, raw: text }).filter(|value| value.is_list())?;
    let items: Vec<&RawValue> = serde_json::from_str(text).ok()?;
    Some(items.into_iter().map(|raw| list.part(raw).text()).collect())
}

/// Where the JSON begins below a title, or else the start of the text.
pub fn start(text: &str) -> usize {
    let mut starts = text.lines().take(MAX_PREAMBLE).map(|line| offset_of(text, line.trim_start()));
    starts.find(|&start| begins(&text[start..])).unwrap_or(0)
}

/// Whether a text begins with JSON. A title may begin with a bracket too, `[2026] Orbits`, and a row with a GUID in braces.
pub fn begins(text: &str) -> bool {
    // `[[station]]` is a heading of TOML.
    if text
        .strip_prefix("[[")
        .is_some_and(|rest| rest.trim_start_matches(|c: char| c.is_alphabetic() || c == '_').starts_with("]]\n"))
    {
        return false;
    }
    let mut chars = text.chars();
    match (chars.next(), chars.find(|c| !c.is_whitespace())) {
        (Some('{'), next) => {
            !next.is_some_and(char::is_alphanumeric)
                || text[1..].split_whitespace().next().is_some_and(|key| key.ends_with(':'))
        }
        (Some('['), next) => {
            matches!(next, None | Some('{' | '[' | ']' | '/'))
                || (next.is_some_and(|c| c == '"' || c == '-' || c.is_ascii_digit()) && is_one_list(text))
        }
        _ => false,
    }
}

fn is_one_list(text: &str) -> bool {
    text.trim_end().ends_with(']') && items(text).is_some()
}

/// The text with these values of it replaced. They must be in its order.
pub fn edited<'a>(text: &'a str, edits: impl IntoIterator<Item = (Value<'a>, String)>) -> Cow<'a, str> {
    let (mut edited, mut copied) = (String::new(), 0);
    for (value, replacement) in edits {
        edited.extend([&text[copied..value.offset()], &replacement]);
        copied = value.offset() + value.raw.len();
    }
    if copied == 0 { text.into() } else { (edited + &text[copied..]).into() }
}

fn malformed(text: &str, error: &serde_json::Error) -> Fault {
    // A number that ends early, as in `4.`, counts as invalid rather than as the end of the file.
    let text = text.trim_end();
    let last_line = text.rsplit('\n').next().unwrap_or(text);
    let at_end = (error.line(), error.column()) >= (line_at(text.as_bytes(), text.len()), last_line.len());
    let in_number = at_end && text.ends_with(['.', '-', '+', 'e', 'E']);
    let place = format!("line {} column {}", error.line(), error.column());
    let message = error.to_string();
    let cause = message.strip_suffix(&format!(" at {place}")).unwrap_or(&message);
    if error.is_eof() || in_number {
        Fault::at(place, "the file is cut off")
    } else {
        Fault::at(&place, format_args!("malformed JSON: {cause}"))
    }
}

struct Pairs<'a>(Vec<(&'a RawValue, &'a RawValue)>);

impl<'de> Deserialize<'de> for Pairs<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Pairs<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut object: A) -> Result<Self, A::Error> {
        while let Some(pair) = object.next_entry()? {
            self.0.push(pair);
        }
        Ok(self)
    }
}
