//! SVG in: one curve a subpath.
//!
//! roxmltree parses the XML, svgtypes its attributes and cssparser its styles. The rest
//! follows Chromium, in `f64`, within our [limits]. Nothing outside the file is opened.

mod appearance;
mod arc;
mod collect;
mod css;
mod document;
mod gradient;
mod limits;
mod matching_cost;
mod names;
mod notes;
mod outline;
mod paint;
mod painting;
mod path_data;
mod selector;
mod shapes;
mod style;
mod transform;
mod values;
mod viewport;

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::Read;
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8};
use glam::{DAffine2, dvec2};

use super::{CurveEntry, FormatError, text};
use collect::Shape;
use document::Elements;
use notes::Notes;

/// How a compressed file starts.
pub(super) const GZIP_MAGIC: &[u8] = &[0x1f, 0x8b];
/// On the root of our own files: user units are world units, wherever the view box is.
pub(super) const UNITS_ATTRIBUTE: &str = "data-curveyard-units";
/// On the picture of a follower, which is no curve.
pub(super) const FOLLOWER_ATTRIBUTE: &str = "data-curveyard-follower";
/// On what is drawn from images, which is no curve either.
pub(super) const ART_ATTRIBUTE: &str = "data-curveyard-art";
/// On a path that only paints what another outlines, and so is no bare outline.
pub(super) const COPY_ATTRIBUTE: &str = "data-curveyard-copy";

pub(super) struct Reading {
    /// Their names may repeat.
    pub curves: Vec<CurveEntry>,
    /// For each curve, the id of its element or of the nearest group that has one.
    pub ids: Vec<String>,
    /// The curves that are filled as one. The first has the fill, and the others are to be
    /// its `holes` once their names are settled.
    pub compound_fills: Vec<Range<usize>>,
}

pub(super) fn read(
    bytes: &[u8],
    keep_style: bool,
    notes: &mut Vec<String>,
) -> Result<Reading, FormatError> {
    let bytes = decompress(bytes)?;
    let text = decode(&bytes, notes)?;
    let document = parse(&text)?;
    let elements = Elements::new(&document)?;

    let skipped = Notes::default();
    elements.note_skipped(elements.root, 1, &skipped)?;
    css::note_linked_sheets(elements.root, &skipped);
    let sheets = css::sheets(elements.root);
    let sheet = css::read_sheets(&sheets, keep_style, &skipped)?;
    limits::check_expansion(&elements, &sheet)?;
    let shapes = collect::shapes(&elements, &sheet, &skipped)?;
    let reading = curves(shapes, &skipped)?;

    notes.extend(skipped.lines());
    if reading.curves.is_empty() {
        notes.push("the picture has no paths or shapes".into());
    }
    Ok(reading)
}

fn curves(shapes: Vec<Shape>, notes: &Notes) -> Result<Reading, FormatError> {
    // SVG's y axis points down, and the world's up.
    let flip_y = DAffine2::from_scale(dvec2(1.0, -1.0));
    let all_ids: HashSet<_> = shapes.iter().map(|shape| shape.name.id()).collect();
    let mut curves = Vec::new();
    let mut ids = Vec::new();
    let mut compound_fills = Vec::new();
    for shape in shapes {
        let first = curves.len();
        let id = shape.name.id();
        for spline in shape.outline.splines(flip_y * shape.transform) {
            let mut entry = CurveEntry::new(shape.name.chosen(&all_ids), spline);
            entry
                .curve
                .validate()
                .map_err(|error| FormatError::in_field(id, error))?;
            entry.color = shape.color.filter(|color| color.shows_on_dark_and_light());
            curves.push(entry);
            ids.push(id.into());
        }
        if let Some(painting) = shape.painting {
            painting.apply(&mut curves[first..], shape.transform, notes);
            if curves.len() > first + 1 && curves[first].fill.is_some() {
                compound_fills.push(first..curves.len());
            }
        }
    }
    painting::stack(&mut curves);
    Ok(Reading {
        curves,
        ids,
        compound_fills,
    })
}

fn decompress(bytes: &[u8]) -> Result<Cow<'_, [u8]>, FormatError> {
    if !bytes.starts_with(GZIP_MAGIC) {
        return Ok(bytes.into());
    }
    let mut plain = Vec::new();
    flate2::read::GzDecoder::new(bytes)
        .take(limits::MAX_EXPANDED_BYTES as u64 + 1)
        .read_to_end(&mut plain)
        .map_err(|error| FormatError::new(format!("the compressed file is damaged: {error}")))?;
    limits::check_size(plain.len(), "decompressed")?;
    Ok(plain.into())
}

/// Decodes `bytes` in the encoding that they declare, unless they are valid UTF-8.
fn decode<'a>(bytes: &'a [u8], notes: &mut Vec<String>) -> Result<Cow<'a, str>, FormatError> {
    match declared_encoding(bytes) {
        Some(encoding) if encoding != UTF_8 && str::from_utf8(bytes).is_err() => {
            Ok(encoding.decode(bytes).0)
        }
        _ => text::decode(bytes, notes),
    }
}

/// The encoding in a declaration like `<?xml version="1.0" encoding="ISO-8859-1"?>`.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let readable = bytes.strip_prefix(b"<?xml")?.utf8_chunks().next()?.valid();
    let (declaration, _) = readable.split_once("?>")?;
    let (_, after_key) = declaration.split_once("encoding")?;
    let label = after_key.split(['"', '\'']).nth(1)?;
    // A declaration that reads as ASCII is not UTF-16, whatever it says, and
    // `output_encoding` takes that for UTF-8.
    Some(Encoding::for_label(label.as_bytes())?.output_encoding())
}

/// From release 0.21 roxmltree does not recurse, so any depth is safe here.
fn parse(text: &str) -> Result<roxmltree::Document<'_>, FormatError> {
    limits::check_entities(text)?;
    // XML allows no space before its declaration, but copying and pasting puts it
    // there.
    let text = if text.trim_start().starts_with("<?xml") {
        text.trim_start()
    } else {
        text
    };
    let options = roxmltree::ParsingOptions {
        allow_dtd: true,
        nodes_limit: limits::MAX_XML_NODES,
        ..Default::default()
    };
    roxmltree::Document::parse_with_options(text, options).map_err(|error| match error {
        roxmltree::Error::NodesLimitReached => limits::too_many_elements(),
        _ => FormatError::new(format!("this is not well-formed XML: {error}")),
    })
}

/// `text` for an XML attribute or element. A character that XML can't hold becomes
/// U+FFFD.
pub(crate) fn escape_xml(text: &str) -> String {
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
