//! Text from bytes, however they were saved.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::FormatError;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. Text with no sign of either is
/// read as Windows-1252, and since that is a guess, `notes` says so.
pub(super) fn decode<'a>(bytes: &'a [u8], notes: &mut Vec<String>) -> Result<Cow<'a, str>, FormatError> {
    if let [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] = bytes {
        return Err(FormatError::new("the file is UTF-32; save it as UTF-8"));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [0, 1..=0x7f, ..] => (UTF_16BE, 0),
        [1..=0x7f, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) => Ok(text),
        // Accents that are valid UTF-8 show that the file is meant as that, and only damaged.
        None if encoding == UTF_8
            && (mark > 0 || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii())) =>
        {
            let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            let line = valid.split('\n').enumerate().last();
            Err(FormatError {
                line_and_column: line.map(|(index, text)| (index + 1, text.chars().count() + 1)),
                ..FormatError::new("this byte is not UTF-8; retype it, or save the file as UTF-8")
            })
        }
        None if encoding == UTF_8 => {
            notes.push(
                "the file is not UTF-8 and was read as Windows-1252; if names look wrong, save it as UTF-8"
                    .into(),
            );
            Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0)
        }
        None => {
            Err(FormatError::new(format!("the file starts as {} but does not go on as it", encoding.name())))
        }
    }
}

/// As [`decode`], for text in which only the numbers matter. A code page or a stray byte changes
/// none of them, so it is neither a note nor an error.
pub(super) fn decode_numbers(bytes: &[u8]) -> Result<Cow<'_, str>, FormatError> {
    decode(bytes, &mut Vec::new()).or_else(|error| match error.line_and_column {
        Some(_) => Ok(UTF_8.decode(bytes).0),
        None => Err(error),
    })
}

/// `text` with its control characters escaped, so that a name can't steer a terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() { shown.extend(character.escape_default()) } else { shown.push(character) }
    }
    shown
}

/// `text` as one CSV field that a spreadsheet shows and never runs: a leading `=`, `+`, `-` or `@`
/// gets an apostrophe before it.
pub fn csv_text(text: &str) -> Cow<'_, str> {
    let text: Cow<str> = if is_formula(text) { format!("'{text}").into() } else { text.into() };
    if text.contains(['"', ',', ';', '\t', '\r', '\n']) {
        format!("\"{}\"", text.replace('"', "\"\"")).into()
    } else {
        text
    }
}

/// The text that [`csv_text`] guarded with an apostrophe, or else `cell` itself.
pub(super) fn from_csv_text(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| is_formula(text)).unwrap_or(cell)
}

fn is_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r'])
}

/// `text` for an XML attribute or element. A character that XML can't hold becomes U+FFFD.
pub(super) fn xml_text(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '<' | '>' | '&' | '"' | '\'' | '\t' | '\n' | '\r' => {
                escaped += &format!("&#{};", u32::from(character))
            }
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped
}
