//! Encodings.

use curveyard::formats::Scene;

use super::{HARBOUR, read};

#[test]
fn unicode_in_any_usual_form_reads_the_same() {
    for text in [
        HARBOUR.to_owned(),
        format!("\u{feff}{}\r\n", HARBOUR.replace('\n', "\r\n")),
    ] {
        let utf16 =
            |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        for bytes in [
            text.clone().into_bytes(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
        ] {
            let loaded = Scene::from_bytes(&bytes).unwrap();
            assert_eq!((loaded.scene, loaded.notes), (read(HARBOUR), vec![]));
        }
    }
}

#[test]
fn a_legacy_code_page_is_read_with_a_note() {
    let loaded = Scene::from_bytes(&HARBOUR.chars().map(|c| c as u8).collect::<Vec<_>>()).unwrap();
    assert_eq!(loaded.scene, read(HARBOUR));
    assert!(loaded.notes[0].contains("Windows-1252"));
}

#[test]
fn an_encoding_that_cannot_be_read_is_named() {
    let cases: [(&[u8], _); 3] = [
        (b"\xff\xfe\0\0{\0\0\0", "UTF-32"),
        (b"\xff\xfe{\0}", "UTF-16LE"),
        (b"\xef\xbb\xbf{\xe9", "UTF-8"),
    ];
    for (bytes, name) in cases {
        assert!(Scene::from_bytes(bytes).unwrap_err().cause.contains(name));
    }
}

#[test]
fn a_stray_byte_does_not_garble_the_rest() {
    let error = Scene::from_bytes(b"{\"version\": 1,\n\"caption\": \"\xc3\xa9\xe9\"}").unwrap_err();
    assert_eq!((error.line, error.column), (Some(2), Some(14)));
}

#[test]
fn an_error_after_a_guessed_encoding_mentions_the_guess() {
    // In Shift JIS the second byte of this character is a backslash.
    let error = Scene::from_bytes(b"{\"version\": 1, \"caption\": \"\x95\x5c\"}").unwrap_err();
    assert!(error.cause.contains("Windows-1252"), "{error}");
}
