//! JSON read one level at a time. A value is a slice of the file, so it knows its place, and what no reader asks for
//! is checked but never built.

use std::borrow::Cow;
use std::fmt;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::{fold, line_at, offset_of, relaxed};
use crate::error::Fault;
use crate::report::quoted;

/// The text of a JSON file, made strict.
pub(crate) struct Document<'a>(Cow<'a, str>);

/// A well-formed value.
#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    document: &'a str,
    pub(crate) raw: &'a str,
}

/// The members of an object, in order.
pub(crate) struct Object<'a> {
    pub(crate) value: Value<'a>,
    pub(crate) members: Vec<Member<'a>>,
}

pub(crate) struct Member<'a> {
    pub(crate) key: Value<'a>,
    /// The [folded](fold) key.
    pub(crate) name: String,
    pub(crate) value: Value<'a>,
}

impl<'a> Document<'a> {
    /// The JSON that begins at this byte of the text.
    pub(crate) fn new(text: &'a str, start: usize) -> Result<Self, Fault> {
        relaxed::strict(text, start).map(Self)
    }

    pub(crate) fn text(&self) -> &str {
        &self.0
    }

    /// The values at the top: one, unless files were joined or each line is a record.
    pub(crate) fn values(&self) -> Result<Vec<Value<'_>>, Fault> {
        let values = serde_json::Deserializer::from_str(&self.0).into_iter::<&RawValue>();
        values
            .map(|raw| Ok(Value { document: &self.0, raw: raw.map_err(|error| malformed(&self.0, &error))?.get() }))
            .collect()
    }
}

impl<'a> Value<'a> {
    pub(crate) fn is_object(self) -> bool {
        self.raw.starts_with('{')
    }

    pub(crate) fn is_list(self) -> bool {
        self.raw.starts_with('[')
    }

    /// Where the value begins in the document.
    pub(crate) fn offset(self) -> usize {
        offset_of(self.document, self.raw)
    }

    /// A string's content, nothing for `null`, and any other value as it is written.
    pub(crate) fn text(self) -> Cow<'a, str> {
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
    pub(crate) fn list(self, what: impl fmt::Display) -> Result<Vec<Self>, Fault> {
        let items: Vec<&RawValue> = serde_json::from_str(self.raw).map_err(|_| self.mismatch(what, "a list"))?;
        Ok(items.into_iter().map(|raw| self.part(raw)).collect())
    }

    /// The members, if this is an object. `what` names the value in the fault.
    pub(crate) fn object(self, what: impl fmt::Display) -> Result<Object<'a>, Fault> {
        let Pairs(pairs) = serde_json::from_str(self.raw).map_err(|_| self.mismatch(what, "an object"))?;
        let member =
            |(key, value)| Member { key: self.part(key), name: fold(&self.part(key).text()), value: self.part(value) };
        Ok(Object { value: self, members: pairs.into_iter().map(member).collect() })
    }

    pub(crate) fn fault(self, cause: impl fmt::Display) -> Fault {
        let before = &self.document[..self.offset()];
        let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count()) + 1;
        Fault::at(format_args!("line {} column {column}", line_at(before.as_bytes(), before.len())), cause)
    }

    pub(crate) fn mismatch(self, what: impl fmt::Display, expected: &str) -> Fault {
        self.fault(format_args!("{what} is {}, but must be {expected}", quoted(self.raw.trim_matches('"'))))
    }

    fn part(self, raw: &'a RawValue) -> Self {
        Self { raw: raw.get(), ..self }
    }
}

impl<'a> Object<'a> {
    pub(crate) fn has(&self, name: &str) -> bool {
        self.members.iter().any(|member| member.name == name)
    }

    /// The value under a folded name, unless it is `null`. Two different ones are a fault.
    pub(crate) fn get(&self, name: &str) -> Result<Option<Value<'a>>, Fault> {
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
    pub(crate) fn list(&self, key: &str) -> Result<Vec<Value<'a>>, Fault> {
        let missing = || self.value.fault(format_args!("the key \"{key}\" is missing"));
        self.get(&fold(key))?.ok_or_else(missing)?.list(format_args!("\"{key}\""))
    }

    /// The text under a folded name, if it is a string or number.
    pub(crate) fn text(&self, name: &str) -> Option<Cow<'a, str>> {
        self.get(name).ok()?.filter(|value| !value.is_list() && !value.is_object()).map(Value::text)
    }
}

/// The texts of the items, if a text is a JSON list.
pub(crate) fn items(text: &str) -> Option<Vec<Cow<'_, str>>> {
    let list = Some(Value { document: text, raw: text }).filter(|value| value.is_list())?;
    let items: Vec<&RawValue> = serde_json::from_str(text).ok()?;
    Some(items.into_iter().map(|raw| list.part(raw).text()).collect())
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
