//! Escaping of users' text, against terminal escape sequences and CSV formula
//! injection.
//!
//! The binary includes this file too, so it may use nothing else of the crate.

use std::borrow::Cow;

/// `text` with its control characters escaped, so that a name can't steer a terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() {
            shown.extend(character.escape_default())
        } else {
            shown.push(character)
        }
    }
    shown
}

/// `text` as one CSV field that a spreadsheet shows and never runs: a leading `=`, `+`,
/// `-` or `@` gets an apostrophe before it.
pub fn csv_text(text: &str) -> Cow<'_, str> {
    let text: Cow<str> = if is_formula(text) {
        format!("'{text}").into()
    } else {
        text.into()
    };
    if text.contains(['"', ',', ';', '\t', '\r', '\n']) {
        format!("\"{}\"", text.replace('"', "\"\"")).into()
    } else {
        text
    }
}

/// Whether a spreadsheet could take `text` for a formula.
pub(super) fn is_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r'])
}
