//! A JSON pretty-printer for people and for diffs: one knot or point a line.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{CompactFormatter, Formatter};

use super::Scene;

/// The depth of a curve's list of points or knots. What is deeper stays on its line.
const MAX_MULTILINE_DEPTH: usize = 4;
const INDENT_WIDTH: usize = 2;
/// Whole numbers below this are written as integers, like `300` for `300.0`. Larger
/// ones are left to serde, which can write an exponent.
const MAX_PLAIN_INTEGER: f64 = 1e15;

pub(super) fn to_string(scene: &Scene) -> io::Result<String> {
    let mut bytes = Vec::new();
    let formatter = SceneFormatter {
        has_properties: scene.property_count() > 0,
        ..SceneFormatter::default()
    };
    let mut serializer = serde_json::Serializer::with_formatter(&mut bytes, formatter);
    scene.serialize(&mut serializer)?;
    bytes.push(b'\n');
    String::from_utf8(bytes).map_err(io::Error::other)
}

#[derive(Default)]
struct SceneFormatter {
    /// For each open bracket, whether its items get a line each.
    multiline: Vec<bool>,
    /// Whether the innermost open bracket has any items yet.
    has_items: bool,
    /// Without any, a key called `properties` can only be a view's setting.
    has_properties: bool,
    /// Whether the last text that was written is `properties`.
    is_after_properties: bool,
    /// While properties are being written, how many brackets are open around them.
    properties_depth: Option<usize>,
}

impl SceneFormatter {
    fn open(&mut self, writer: &mut (impl Write + ?Sized), bracket: u8) -> io::Result<()> {
        // Objects and lists alternate down to the points: the scene, its curves, a
        // curve, its points. Whatever breaks that pattern, like the view, is short.
        let depth = self.multiline.len();
        let is_object = bracket == b'{';
        let alternates = is_object == depth.is_multiple_of(2);
        let is_parent_inline = self.multiline.last() == Some(&false);
        let is_multiline = alternates && depth < MAX_MULTILINE_DEPTH && !is_parent_inline;
        self.multiline.push(is_multiline);
        self.has_items = false;
        writer.write_all(&[bracket])
    }

    fn begin_item(&mut self, writer: &mut (impl Write + ?Sized), first: bool) -> io::Result<()> {
        self.has_items = true;
        let is_multiline = self.multiline.last() == Some(&true);
        if !first {
            let separator = if is_multiline { "," } else { ", " };
            writer.write_all(separator.as_bytes())?;
        }
        if is_multiline {
            self.new_line(writer)?;
        }
        Ok(())
    }

    fn close(&mut self, writer: &mut (impl Write + ?Sized), bracket: u8) -> io::Result<()> {
        if self.multiline.pop() == Some(true) && self.has_items {
            self.new_line(writer)?;
        }
        self.properties_depth
            .take_if(|depth| *depth == self.multiline.len());
        // What has just closed is an item of the bracket around it.
        self.has_items = true;
        writer.write_all(&[bracket])
    }

    fn new_line(&self, writer: &mut (impl Write + ?Sized)) -> io::Result<()> {
        let indent = INDENT_WIDTH * self.multiline.len();
        write!(writer, "\n{:indent$}", "")
    }
}

impl Formatter for SceneFormatter {
    fn begin_array<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.open(writer, b'[')
    }

    fn begin_array_value<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.begin_item(writer, first)
    }

    fn end_array<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.close(writer, b']')
    }

    fn begin_object<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.open(writer, b'{')
    }

    fn begin_object_key<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.begin_item(writer, first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        if self.has_properties && self.is_after_properties {
            self.properties_depth.get_or_insert(self.multiline.len());
        }
        writer.write_all(b": ")
    }

    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        self.is_after_properties = fragment == "properties";
        writer.write_all(fragment.as_bytes())
    }

    fn end_object<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.close(writer, b'}')
    }

    fn write_f64<W: Write + ?Sized>(&mut self, writer: &mut W, value: f64) -> io::Result<()> {
        // A game may tell `3.0` from `3`.
        let is_property = self.properties_depth.is_some();
        if !is_property && value.fract() == 0.0 && value.abs() < MAX_PLAIN_INTEGER {
            write!(writer, "{value}")
        } else {
            CompactFormatter.write_f64(writer, value)
        }
    }
}
