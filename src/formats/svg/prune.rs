//! Sanitising by an allowlist of elements: a copy of an SVG with only what shapes its
//! outlines.
//!
//! No image, font, pattern or marker reaches usvg, so it has nothing to open and
//! nothing but `use` to multiply. Path data stays here too, because usvg would round it
//! to `f32`.

use std::collections::{BTreeMap, HashMap, HashSet};

use roxmltree::{Document, Node};
use usvg::tiny_skia_path::PathSegment;

use super::limits::{MAX_NAME_CHARS, check_depth, local_id};
use super::outline::Outline;
use super::{FOLLOWER_ATTRIBUTE, UNITS_ATTRIBUTE, escape_xml};
use crate::formats::FormatError;
use crate::formats::limits::MAX_POINTS;
use crate::geometry::MAX_COORDINATE;

const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";
const XLINK_NAMESPACE: &str = "http://www.w3.org/1999/xlink";

/// What moves from an element to the group around it, if it [needs one](needs_wrapper).
const WRAPPER_ATTRIBUTES: [&str; 3] = ["id", "transform", "transform-origin"];

/// The sanitised document, and what was kept out of it.
#[derive(Default)]
pub(super) struct Pruned {
    pub xml: String,
    outlines: Vec<Outline>,
    point_count: usize,
    /// Each id, with the name that its element has beside it.
    names: HashMap<String, Option<String>>,
    /// How often each note applies.
    note_counts: BTreeMap<&'static str, usize>,
}

impl Pruned {
    pub fn new(document: &Document, notes: &mut Vec<String>) -> Result<Self, FormatError> {
        let root = document.root_element();
        if tag(root) != "svg" {
            let cause = format!(
                "this is no SVG: its root element is <{}>",
                root.tag_name().name()
            );
            return Err(FormatError::new(cause));
        }
        let mut pruned = Self::default();
        for node in root.descendants() {
            if let Some(id) = node.attribute("id") {
                let name = node.attribute("data-name").filter(|name| !name.is_empty());
                pruned
                    .names
                    .entry(id.into())
                    .or_insert(name.map(Into::into));
            }
        }
        pruned.copy(root, 1)?;
        notes.extend(
            pruned
                .note_counts
                .iter()
                .map(|(note, count)| format!("{note}: {count}")),
        );
        Ok(pruned)
    }

    /// The outline that `path` stands in for, unless it is a basic shape. A placeholder
    /// is a quadratic, which no basic shape has, and its control point holds the
    /// outline's index.
    pub fn outline_of_placeholder(&self, path: &usvg::Path) -> Option<&Outline> {
        match path.data().segments().nth(1)? {
            PathSegment::QuadTo(control, _) => self.outlines.get(control.x as usize),
            _ => None,
        }
    }

    pub fn name_of(&self, id: &str) -> String {
        let name = self.names.get(id).and_then(Option::as_deref).unwrap_or(id);
        name.chars().take(MAX_NAME_CHARS).collect()
    }

    fn count_note(&mut self, note: &'static str) {
        *self.note_counts.entry(note).or_default() += 1;
    }

    fn copy(&mut self, node: Node, depth: usize) -> Result<(), FormatError> {
        check_depth(depth)?;
        let Some(copied_tag) = self.tag_of_copy(node) else {
            return Ok(());
        };
        let is_root = depth == 1;
        let is_wrapped = needs_wrapper(node);
        if is_wrapped {
            self.xml += "<g";
            for name in WRAPPER_ATTRIBUTES {
                if let Some(value) = node.attribute(name) {
                    self.write_attribute(name, value);
                }
            }
            self.xml.push('>');
        }
        self.xml.extend(["<", copied_tag]);
        if is_root {
            self.write_attribute("xmlns", SVG_NAMESPACE);
        }
        // An element that has become a `defs` keeps only its children.
        if copied_tag == tag(node) {
            let text_before = &node.document().input_text()[..node.range().start];
            self.copy_attributes(node, is_root)
                .map_err(|error| error.inside(copied_tag).after(text_before))?;
        }
        self.xml.push('>');
        if copied_tag == "style" {
            self.xml.extend(
                node.children()
                    .filter(Node::is_text)
                    .filter_map(|n| n.text())
                    .map(escape_xml),
            );
        }
        node.children()
            .try_for_each(|child| self.copy(child, depth + 1))?;
        if is_root {
            // Outside `defs`, usvg takes them for shapes.
            guide_paths(node).try_for_each(|guide| self.copy(guide, depth + 1))?;
        }
        self.xml
            .extend(["</", copied_tag, if is_wrapped { "></g>" } else { ">" }]);
        Ok(())
    }

    /// `None` for what is left out.
    fn tag_of_copy<'a>(&mut self, node: Node<'a, '_>) -> Option<&'a str> {
        let is_here = |id| self.names.contains_key(id);
        let (copied_tag, note) = match tag(node) {
            _ if node.has_attribute(FOLLOWER_ATTRIBUTE) => (None, "followers skipped"),
            "use" if !href_target(node).is_some_and(is_here) => (
                None,
                "`use` elements skipped, since what they refer to is not in this file",
            ),
            kept @ ("svg" | "g" | "a" | "switch" | "defs" | "symbol" | "use" | "style" | "path"
            | "rect" | "circle" | "ellipse" | "line" | "polyline" | "polygon") => {
                return Some(kept);
            }
            // A `use` may refer to a shape inside these.
            "clipPath" | "mask" => (
                Some("defs"),
                "clips and masks ignored, so that outlines are whole",
            ),
            "marker" | "pattern" => (Some("defs"), "markers and patterns skipped"),
            "text" | "flowRoot" => (None, "texts skipped (convert them to paths to keep them)"),
            "image" => (None, "images skipped"),
            "foreignObject" => (None, "foreign objects skipped"),
            "animate" | "animateMotion" | "animateTransform" | "set" => {
                (None, "animations skipped")
            }
            _ => return None,
        };
        self.count_note(note);
        copied_tag
    }

    fn copy_attributes(&mut self, node: Node, is_root: bool) -> Result<(), FormatError> {
        let in_world_units = is_root && node.has_attribute(UNITS_ATTRIBUTE);
        for attribute in node
            .attributes()
            .filter(|attribute| attribute.namespace().is_none())
        {
            match (attribute.name(), attribute.value()) {
                ("href" | "xmlns", _) => {}
                (name, _) if WRAPPER_ATTRIBUTES.contains(&name) && needs_wrapper(node) => {}
                ("viewBox" | "width" | "height", _) if in_world_units => {}
                ("d", data) if tag(node) == "path" => self.write_placeholder(data)?,
                // The larger a radius, the more cubics usvg makes.
                (name @ ("r" | "rx" | "ry"), radius) if is_over_limit(radius) => {
                    return Err(FormatError::new(format!(
                        "`{name}` is over the limit of {MAX_COORDINATE:e}"
                    )));
                }
                (name, value) => self.write_attribute(name, value),
            }
        }
        if let Some(id) = href_target(node).filter(|_| tag(node) == "use") {
            self.write_attribute("href", &format!("#{id}"));
        }
        Ok(())
    }

    fn write_placeholder(&mut self, data: &str) -> Result<(), FormatError> {
        let outline = Outline::parse(data, MAX_POINTS - self.point_count)?;
        if outline.is_truncated {
            self.count_note("paths read only up to an error in their data");
        }
        self.point_count += outline.point_count();
        self.write_attribute("d", &format!("M0 0Q{} 1 1 0", self.outlines.len()));
        self.outlines.push(outline);
        Ok(())
    }

    fn write_attribute(&mut self, name: &str, value: &str) {
        self.xml
            .extend([" ", name, "=\"", &escape_xml(value), "\""]);
    }
}

/// The name of an SVG element, and "" for any other node. Pasted SVG often lacks its
/// namespace.
fn tag<'a>(node: Node<'a, '_>) -> &'a str {
    let name = node.tag_name();
    if name
        .namespace()
        .is_none_or(|namespace| namespace == SVG_NAMESPACE)
    {
        name.name()
    } else {
        ""
    }
}

fn is_over_limit(length: &str) -> bool {
    let length = length.parse::<svgtypes::Length>();
    length.is_ok_and(|length| length.number > MAX_COORDINATE)
}

/// usvg applies the transform of an inner `svg` twice, so that goes on a group around
/// it.
fn needs_wrapper(node: Node) -> bool {
    tag(node) == "svg" && node.has_attribute("transform") && node.parent_element().is_some()
}

fn href_target<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let href = |namespace| {
        node.attributes()
            .find(|a| a.name() == "href" && a.namespace() == namespace)
    };
    local_id(href(None).or(href(Some(XLINK_NAMESPACE)))?.value())
}

/// Paths that a motion or a text runs along, and that are only defined and so never
/// drawn.
fn guide_paths<'a, 'input>(root: Node<'a, 'input>) -> impl Iterator<Item = Node<'a, 'input>> {
    let targets = |tags: &[&str]| -> HashSet<_> {
        root.descendants()
            .filter(|&node| tags.contains(&tag(node)))
            .filter_map(href_target)
            .collect()
    };
    let followed = targets(&["mpath", "textPath"]);
    let drawn = targets(&["use"]);
    root.descendants().filter(move |&node| {
        node.attribute("id")
            .is_some_and(|id| followed.contains(id) && !drawn.contains(id))
            && node.parent().is_some_and(|parent| tag(parent) == "defs")
            && tag(node) == "path"
    })
}
