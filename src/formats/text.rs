//! Detection and decoding of a text's character encoding.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::FormatError;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. Text with no sign of
/// either is read as Windows-1252, and since that is a guess, `notes` says so.
pub(super) fn decode<'a>(
    bytes: &'a [u8],
    notes: &mut Vec<String>,
) -> Result<Cow<'a, str>, FormatError> {
    if let [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] = bytes {
        return Err(FormatError::new("the file is UTF-32; save it as UTF-8"));
    }
    // Without a mark, UTF-16 shows by the zero byte of its first ASCII character.
    let (encoding, bom_length) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [0, 1..=0x7f, ..] => (UTF_16BE, 0),
        [1..=0x7f, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[bom_length..]) {
        Some(text) => Ok(text),
        // Accents that are valid UTF-8 show that the file is meant as that, and only
        // damaged.
        None if encoding == UTF_8
            && (bom_length > 0 || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii())) =>
        {
            let valid = bytes[bom_length..]
                .utf8_chunks()
                .next()
                .map_or("", |chunk| chunk.valid());
            Err(
                FormatError::new("this byte is not UTF-8; retype it, or save the file as UTF-8")
                    .after(valid),
            )
        }
        None if encoding == UTF_8 => {
            notes.push(
                "the file is not UTF-8 and was read as Windows-1252; if names look wrong, save it as UTF-8"
                    .into(),
            );
            Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0)
        }
        None => Err(FormatError::new(format!(
            "the file starts as {} but does not go on as it",
            encoding.name()
        ))),
    }
}

/// As [`decode`], for text in which only the numbers matter. A code page or a stray
/// byte changes none of them, so it is neither a note nor an error.
pub(super) fn decode_numbers(bytes: &[u8]) -> Result<Cow<'_, str>, FormatError> {
    decode(bytes, &mut Vec::new()).or_else(|error| match error.line {
        // Only the error for a stray byte has a line.
        Some(_) => Ok(UTF_8.decode(bytes).0),
        None => Err(error),
    })
}
