//! A strict reader of JSON values. serde_json's own keeps only the last of two equal
//! keys, and rounds a long integer, both without a word.

use std::fmt;

use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Number, Value};

/// How deep lists and objects may nest in a property's value. With the scene around
/// them, that stays within the 128 levels that serde_json reads.
const MAX_DEPTH: usize = 100;

/// Reads the text of one property's value.
pub(crate) fn parse_value(text: &str) -> Result<Value, String> {
    let mut json = serde_json::Deserializer::from_str(text);
    let value = ValueReader { depth: 0 }
        .deserialize(&mut json)
        .and_then(|value| json.end().map(|()| value))
        .map_err(|error| error.to_string())?;
    check_depth(&value)?;
    check_integers(text).map_err(|error| error.to_string())?;
    Ok(value)
}

pub(super) fn deserialize_object<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Map<String, Value>, D::Error> {
    let object = deserializer.deserialize_map(ObjectReader { depth: 0 })?;
    for (key, value) in &object {
        check_depth(value).map_err(|cause| de::Error::custom(format!("in {key:?}, {cause}")))?;
    }
    Ok(object)
}

fn check_depth(value: &Value) -> Result<(), String> {
    if depth(value) > MAX_DEPTH {
        return Err(format!(
            "lists and objects are nested deeper than the limit of {MAX_DEPTH}"
        ));
    }
    Ok(())
}

fn depth(value: &Value) -> usize {
    match value {
        Value::Array(items) => 1 + items.iter().map(depth).max().unwrap_or(0),
        Value::Object(fields) => 1 + fields.values().map(depth).max().unwrap_or(0),
        _ => 0,
    }
}

/// Reads an object whose values are `depth` levels inside a property's.
struct ObjectReader {
    depth: usize,
}

impl<'de> Visitor<'de> for ObjectReader {
    type Value = Map<String, Value>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object like {\"toll\": 5}")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let mut object = Map::new();
        while let Some(key) = entries.next_key::<String>()? {
            if object.contains_key(&key) {
                return Err(de::Error::custom(format!("the key {key:?} is given twice")));
            }
            let value = entries.next_value_seed(ValueReader { depth: self.depth })?;
            object.insert(key, value);
        }
        Ok(object)
    }
}

/// Reads a value that is `depth` levels inside a property's.
struct ValueReader {
    depth: usize,
}

impl<'de> DeserializeSeed<'de> for ValueReader {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        // `check_depth` refuses this later. An error from here would have a path of a
        // hundred steps.
        if self.depth > MAX_DEPTH {
            return IgnoredAny::deserialize(deserializer).map(|_| Value::Null);
        }
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for ValueReader {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Value, E> {
        let number = Number::from_f64(value).map(Value::Number);
        number.ok_or_else(|| E::invalid_value(de::Unexpected::Float(value), &self))
    }

    fn visit_str<E>(self, value: &str) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        let depth = self.depth + 1;
        let mut list = Vec::new();
        while let Some(item) = items.next_element_seed(Self { depth })? {
            list.push(item);
        }
        Ok(list.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<Value, A::Error> {
        let depth = self.depth + 1;
        ObjectReader { depth }.visit_map(entries).map(Value::Object)
    }
}

/// An integer that neither 64 bits nor an `f64` hold exactly.
#[derive(Debug, thiserror::Error)]
#[error("the whole number {digits} is too long to keep exactly; make it text")]
pub(crate) struct LongInteger<'a> {
    digits: &'a str,
    /// Where it starts in the text, in bytes.
    pub offset: usize,
}

/// Finds the first integer in valid JSON that reading would round. This takes the text,
/// since serde hands such a number over as an `f64`, like any with an exponent.
pub(crate) fn check_integers(json: &str) -> Result<(), LongInteger<'_>> {
    let is_in_number = |sign: char| sign.is_ascii_digit() || "+-.eE".contains(sign);
    let mut rest = json;
    while let Some(start) = rest.find(|sign: char| sign.is_ascii_digit() || "\"-".contains(sign)) {
        rest = &rest[start..];
        if let Some(string) = rest.strip_prefix('"') {
            rest = after_string(string);
            continue;
        }
        let offset = json.len() - rest.len();
        let end = rest.find(|sign| !is_in_number(sign)).unwrap_or(rest.len());
        let digits = &rest[..end];
        if is_rounded_integer(digits) {
            return Err(LongInteger { digits, offset });
        }
        rest = &rest[end..];
    }
    Ok(())
}

/// What follows a string, given the text after its opening quote.
fn after_string(text: &str) -> &str {
    let mut signs = text.chars();
    while let Some(sign) = signs.next() {
        match sign {
            '"' => break,
            '\\' => _ = signs.next(),
            _ => {}
        }
    }
    signs.as_str()
}

fn is_rounded_integer(number: &str) -> bool {
    let is_integer = !number.contains(['.', 'e', 'E']);
    let is_exact_float = |float: f64| format!("{float:.0}") == number;
    is_integer
        && number.parse::<i64>().is_err()
        && number.parse::<u64>().is_err()
        && !number.parse().is_ok_and(is_exact_float)
}
