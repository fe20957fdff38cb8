//! The orientation tag of a JPEG's Exif data.

const APP1: u8 = 0xe1;
const START_OF_SCAN: u8 = 0xda;
const ORIENTATION_TAG: usize = 0x0112;
const ENTRY_BYTES: usize = 12;

/// How a JPEG asks to be turned or mirrored, from 1 to 8.
pub(super) fn orientation(jpeg: &[u8]) -> Option<u8> {
    let tag = u8::try_from(orientation_tag(exif(jpeg)?)?).ok()?;
    (1..=8).contains(&tag).then_some(tag)
}

/// The TIFF structure in the Exif segment.
fn exif(jpeg: &[u8]) -> Option<&[u8]> {
    let mut rest = jpeg.get(2..)?;
    while let [0xff, marker, high, low, ..] = *rest
        && marker != START_OF_SCAN
    {
        let end = 2 + usize::from(u16::from_be_bytes([high, low]));
        let content = rest.get(4..end)?;
        if let (APP1, Some(tiff)) = (marker, content.strip_prefix(b"Exif\0\0")) {
            return Some(tiff);
        }
        rest = &rest[end..];
    }
    None
}

fn orientation_tag(tiff: &[u8]) -> Option<usize> {
    let number = |at: usize, length: usize| {
        let bytes = tiff.get(at..)?.get(..length)?.iter();
        let push = |sum: usize, &byte: &u8| sum << 8 | usize::from(byte);
        Some(if tiff.starts_with(b"II") {
            bytes.rev().fold(0, push)
        } else {
            bytes.fold(0, push)
        })
    };
    let directory = number(4, 4)?;
    let mut entries = (0..number(directory, 2)?).map(|it| directory + 2 + it * ENTRY_BYTES);
    let entry = entries.find(|&entry| number(entry, 2) == Some(ORIENTATION_TAG))?;
    number(entry + 8, 2)
}
