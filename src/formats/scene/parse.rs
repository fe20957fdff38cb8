//! From a scene file's text to a valid scene, or to an error with a line and column.

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use super::Scene;
use super::values::whole;
use super::version::{FIRST, NEWEST};
use crate::formats::error::FormatError;
use crate::properties::check_integers;

pub(super) fn scene(text: &str) -> Result<Scene, FormatError> {
    parse_and_validate(text).map_err(|error| locate(error, text))
}

fn parse_and_validate(text: &str) -> Result<Scene, FormatError> {
    check_version(text)?;
    let scene: Scene = parse(text)?;
    scene.validate()?;
    // Any other number is a measure, which may be rounded.
    if scene.property_count() > 0 {
        check_integers(text)
            .map_err(|error| FormatError::new(&error).after(&text[..error.offset]))?;
    }
    Ok(scene)
}

/// The version is read first, so that a newer file is refused for that and not for its
/// new fields.
fn check_version(text: &str) -> Result<(), FormatError> {
    #[derive(Deserialize)]
    struct Version(#[serde(deserialize_with = "whole")] u32);
    #[derive(Deserialize)]
    struct Header {
        version: Option<Version>,
    }
    match text.trim_start().chars().next() {
        Some('{') => {}
        Some(other) => {
            let cause = format!(
                "this is no scene file: it starts with {other:?}, \
                 and a scene starts with '{{'"
            );
            return Err(FormatError::new(cause));
        }
        None => return Err(FormatError::new("the file is empty")),
    }
    // The header skips all other fields, so it can't name the one that has a syntax
    // error. Parsing the whole scene can.
    let Header { version } =
        parse(text).map_err(|error| parse::<Scene>(text).err().unwrap_or(error))?;
    match version {
        Some(Version(FIRST..=NEWEST)) => Ok(()),
        Some(Version(newer)) if newer > NEWEST => Err(FormatError::new(format!(
            "the file is of version {newer}, \
             and this Curveyard reads up to version {NEWEST}"
        ))),
        _ => Err(FormatError::new(format!(
            "a scene needs \"version\": {FIRST} or {NEWEST}"
        ))),
    }
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, FormatError> {
    let mut json = serde_json::Deserializer::from_str(text);
    let value = serde_path_to_error::deserialize(&mut json).map_err(|error| {
        // A path ends in `.` at the root, and in `?` where its last key is unknown.
        let path = error.path().to_string();
        describe(error.inner(), path.trim_end_matches(['.', '?']), text)
    })?;
    json.end().map_err(|error| describe(&error, "", text))?;
    Ok(value)
}

/// Converts serde's error, whose message includes its position and whose column counts
/// bytes.
fn describe(error: &serde_json::Error, field: &str, text: &str) -> FormatError {
    let line = error.line();
    let column = error.column();
    let message = error
        .to_string()
        .replace("expected f64", "expected a number");
    let position = format!(" at line {line} column {column}");
    let described = FormatError::in_field(field, message.trim_end_matches(&position));
    // Serde finds some faults of a value only when it has read past it, so those are
    // left to `locate`.
    if error.is_data() && !field.is_empty() {
        return described;
    }
    let earlier_lines = text.split_inclusive('\n').take(line.saturating_sub(1));
    let line_start: usize = earlier_lines.map(str::len).sum();
    let offset = text.floor_char_boundary(line_start + column.saturating_sub(1));
    described.after(&text[..offset])
}

/// Gives a line and column to an error that has only a field's path, like
/// `curves[2].points`. If the text lacks that field, they are those of the nearest
/// enclosing value.
fn locate(error: FormatError, text: &str) -> FormatError {
    if error.line.is_some() || error.field.is_empty() {
        return error;
    }
    let steps = error
        .field
        .split(['.', '[', ']'])
        .filter(|step| !step.is_empty());
    let mut rest = text.trim_start();
    for step in steps {
        let Some(child) = seek_child(rest, step) else {
            break;
        };
        rest = child;
    }
    error.after(&text[..text.len() - rest.len()])
}

/// Moves from the start of a list or an object to the start of one of its values.
fn seek_child<'a>(json: &'a str, index_or_key: &str) -> Option<&'a str> {
    if let Some(items) = json.strip_prefix('[') {
        let index: usize = index_or_key.parse().ok()?;
        let mut rest = items.trim_start();
        for _ in 0..index {
            rest = skip_value(rest)?;
        }
        return Some(rest);
    }
    let mut rest = json.strip_prefix('{')?;
    loop {
        let (key, from_value) = split_first_value::<String>(rest)?;
        if key == index_or_key {
            return Some(from_value);
        }
        rest = skip_value(from_value)?;
    }
}

fn skip_value(json: &str) -> Option<&str> {
    let (_, rest) = split_first_value::<IgnoredAny>(json)?;
    Some(rest)
}

/// The first key or value of `json`, and the text from the next one on.
fn split_first_value<T: DeserializeOwned>(json: &str) -> Option<(T, &str)> {
    let mut values = serde_json::Deserializer::from_str(json).into_iter();
    let value = values.next()?.ok()?;
    let separators = [',', ':', ' ', '\t', '\r', '\n'];
    let rest = json[values.byte_offset()..].trim_start_matches(separators);
    Some((value, rest))
}
