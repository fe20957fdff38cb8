//! From a scene file's text to a valid scene, or to an error that knows its place.

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use super::{Scene, VERSION, Version};
use crate::formats::error::FormatError;

pub(super) fn scene(text: &str) -> Result<Scene, FormatError> {
    let scene = check_version(text).and_then(|()| parse::<Scene>(text));
    scene
        .and_then(|scene| scene.validate().map(|()| scene))
        .map_err(|error| locate(error, text))
}

/// The version is read first, so that a newer file is refused for that and not for its
/// new fields.
fn check_version(text: &str) -> Result<(), FormatError> {
    #[derive(Deserialize)]
    struct Header {
        version: Option<Version>,
    }
    match text.trim_start().chars().next() {
        Some('{') => {}
        Some(other) => {
            let cause = format!(
                "this is no scene file: it starts with {other:?}, and a scene starts with '{{'"
            );
            return Err(FormatError::new(cause));
        }
        None => return Err(FormatError::new("the file is empty")),
    }
    // Reading the whole scene names the field of a syntax error, which skipping it
    // can't.
    let Header { version } =
        parse(text).map_err(|error| parse::<Scene>(text).err().unwrap_or(error))?;
    match version {
        Some(Version(VERSION)) => Ok(()),
        Some(Version(newer @ 2..)) => Err(FormatError::new(format!(
            "the file is of version {newer}, and this Curveyard reads up to version {VERSION}"
        ))),
        _ => Err(FormatError::new(format!(
            "a scene needs \"version\": {VERSION}"
        ))),
    }
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, FormatError> {
    let mut json = serde_json::Deserializer::from_str(text);
    let value = serde_path_to_error::deserialize(&mut json).map_err(|error| {
        describe(
            error.inner(),
            error.path().to_string().trim_end_matches(['.', '?']),
            text,
        )
    })?;
    json.end().map_err(|error| describe(&error, "", text))?;
    Ok(value)
}

fn describe(error: &serde_json::Error, field: &str, text: &str) -> FormatError {
    let (line, bytes) = (error.line(), error.column());
    let message = error
        .to_string()
        .replace("expected f64", "expected a number");
    let described = FormatError::in_field(
        field,
        message.trim_end_matches(&format!(" at line {line} column {bytes}")),
    );
    // Serde finds some faults of a value only when it has read past it, so those are
    // left to `locate`.
    if error.is_data() && !field.is_empty() {
        return described;
    }
    let line_start: usize = text
        .split_inclusive('\n')
        .take(line.saturating_sub(1))
        .map(str::len)
        .sum();
    described.after(&text[..text.floor_char_boundary(line_start + bytes.saturating_sub(1))])
}

/// Gives an error without a place that of its field's value, or of the nearest value
/// around that.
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
        let Some(inner) = enter(rest, step) else {
            break;
        };
        rest = inner;
    }
    error.after(&text[..text.len() - rest.len()])
}

/// Moves from the start of a list or an object to that of its item with this index or
/// key.
fn enter<'a>(json: &'a str, step: &str) -> Option<&'a str> {
    let skip = |json| Some(take::<IgnoredAny>(json)?.1);
    if let Some(items) = json.strip_prefix('[') {
        return (0..step.parse().ok()?).try_fold(items.trim_start(), |rest, _: usize| skip(rest));
    }
    let mut rest = json.strip_prefix('{')?;
    loop {
        let (key, value) = take::<String>(rest)?;
        if key == step {
            return Some(value);
        }
        rest = skip(value)?;
    }
}

/// The first key or value of `json`, and the text from the next one on.
fn take<T: DeserializeOwned>(json: &str) -> Option<(T, &str)> {
    let mut values = serde_json::Deserializer::from_str(json).into_iter();
    let value = values.next()?.ok()?;
    Some((
        value,
        json[values.byte_offset()..].trim_start_matches([',', ':', ' ', '\t', '\r', '\n']),
    ))
}
