//! SVG in: one curve a subpath.
//!
//! usvg resolves styles, units, transforms, `use` and basic shapes. It is given a
//! [pruned](prune) copy of the document, which is within our [limits] and refers to
//! nothing outside itself.

mod limits;
mod outline;
mod prune;

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::{Encoding, UTF_8};
use glam::{DAffine2, dvec2};
use usvg::{Group, Node, Paint};

use super::limits::{MAX_POINTS, too_many_points};
use super::{CurveEntry, FormatError, Rgb, text};
use outline::{Outline, widen};
use prune::Pruned;

/// How a compressed file starts.
pub(super) const GZIP_MAGIC: &[u8] = &[0x1f, 0x8b];
/// On the root of our own files: user units are world units, wherever the view box is.
pub(super) const UNITS_ATTRIBUTE: &str = "data-curveyard-units";
/// On the picture of a follower, which is no curve.
pub(super) const FOLLOWER_ATTRIBUTE: &str = "data-curveyard-follower";

/// Shows hidden guides, keeps a shape whose filter was pruned, and makes no shape of a
/// background.
const STYLE_OVERRIDES: &str =
    "* { display: inline !important; filter: none !important; background-color: none !important }";

pub(super) fn read(bytes: &[u8], notes: &mut Vec<String>) -> Result<Vec<CurveEntry>, FormatError> {
    let bytes = decompress(bytes)?;
    let text = decode(&bytes, notes)?;
    let pruned = Pruned::new(&parse(&text)?, notes)?;

    let document = usvg::roxmltree::Document::parse(&pruned.xml).map_err(FormatError::new)?;
    limits::check_expansion(&document)?;
    let options = usvg::Options {
        style_sheet: Some(STYLE_OVERRIDES.into()),
        ..Default::default()
    };
    let tree = usvg::Tree::from_xmltree(&document, &options).map_err(FormatError::new)?;

    let mut collector = CurveCollector {
        pruned: &pruned,
        curves: Vec::new(),
        point_count: 0,
    };
    // SVG's y axis points down, and the world's up.
    let flip_y = DAffine2::from_scale(dvec2(1.0, -1.0));
    collector.add_group(tree.root(), flip_y, "path")?;
    if collector.curves.is_empty() {
        notes.push("the picture has no paths or shapes".into());
    }
    Ok(collector.curves)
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

/// Unlike the parser inside usvg, this release of roxmltree does not recurse.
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

/// Walks usvg's tree depth first, and makes a curve of each subpath.
struct CurveCollector<'a> {
    pruned: &'a Pruned,
    curves: Vec<CurveEntry>,
    point_count: usize,
}

impl CurveCollector<'_> {
    /// `id` is that of the nearest group that has one.
    fn add_group(&mut self, group: &Group, outer: DAffine2, id: &str) -> Result<(), FormatError> {
        let usvg::Transform {
            sx,
            ky,
            kx,
            sy,
            tx,
            ty,
        } = group.transform();
        let transform = outer * DAffine2::from_cols_array(&[sx, ky, kx, sy, tx, ty].map(widen));
        group.children().iter().try_for_each(|node| {
            let id = if node.id().is_empty() { id } else { node.id() };
            match node {
                Node::Group(inner) => self.add_group(inner, transform, id),
                Node::Path(path) => self.add_path(path, transform, id),
                Node::Image(_) | Node::Text(_) => Ok(()),
            }
        })
    }

    fn add_path(
        &mut self,
        path: &usvg::Path,
        transform: DAffine2,
        id: &str,
    ) -> Result<(), FormatError> {
        let outline = match self.pruned.outline_of_placeholder(path) {
            Some(outline) => Cow::Borrowed(outline),
            None => Cow::Owned(Outline::from_shape(path.data())),
        };
        self.point_count += outline.point_count();
        if self.point_count > MAX_POINTS {
            return Err(too_many_points());
        }
        let paint = path
            .stroke()
            .map(usvg::Stroke::paint)
            .or(path.fill().map(usvg::Fill::paint));
        let color = match paint {
            Some(Paint::Color(color)) => Some(Rgb([color.red, color.green, color.blue])),
            _ => None,
        };
        for spline in outline.splines(transform) {
            let mut entry = CurveEntry::new(self.pruned.name_of(id), spline);
            entry
                .curve
                .validate()
                .map_err(|error| FormatError::in_field(id, error))?;
            entry.color = color.filter(|color| color.shows_on_dark_and_light());
            self.curves.push(entry);
        }
        Ok(())
    }
}

/// `text` for an XML attribute or element. A character that XML can't hold becomes
/// U+FFFD.
pub(super) fn escape_xml(text: &str) -> String {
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
