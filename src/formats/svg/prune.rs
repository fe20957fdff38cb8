//! A copy of an SVG with only what shapes its outlines.
//!
//! No image, font, pattern or marker reaches usvg, so it has nothing to open and
//! nothing but `use` to multiply. Path data stays here too, because usvg would round it
//! to `f32`.

use std::collections::{BTreeMap, HashMap, HashSet};

use roxmltree::{Document, Node};
use usvg::tiny_skia_path::PathSegment;

use super::limits::{MAX_NAME_CHARS, check_depth, local_id};
use super::outline::Outline;
use super::{FOLLOWER, WORLD_UNITS, xml_text};
use crate::formats::FormatError;
use crate::formats::limits::MAX_POINTS;
use crate::geometry::MAX_COORDINATE;

const SVG: &str = "http://www.w3.org/2000/svg";
const XLINK: &str = "http://www.w3.org/1999/xlink";

const ON_WRAPPER: [&str; 3] = ["id", "transform", "transform-origin"];

#[derive(Default)]
pub(super) struct Pruned {
    pub xml: String,
    outlines: Vec<Outline>,
    points: usize,
    /// Each id, with the name that its element has beside it.
    names: HashMap<String, Option<String>>,
    /// How often each remark applies.
    remarks: BTreeMap<&'static str, usize>,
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
                .remarks
                .iter()
                .map(|(remark, count)| format!("{remark}: {count}")),
        );
        Ok(pruned)
    }

    /// The outline that `path` stands in for, unless it is a basic shape. A stand-in is
    /// a quadratic, which no basic shape has, and its control point holds the outline's
    /// index.
    pub fn outline_behind(&self, path: &usvg::Path) -> Option<&Outline> {
        match path.data().segments().nth(1)? {
            PathSegment::QuadTo(control, _) => self.outlines.get(control.x as usize),
            _ => None,
        }
    }

    pub fn name_of(&self, id: &str) -> String {
        let name = self.names.get(id).and_then(Option::as_deref).unwrap_or(id);
        name.chars().take(MAX_NAME_CHARS).collect()
    }

    fn remark(&mut self, remark: &'static str) {
        *self.remarks.entry(remark).or_default() += 1;
    }

    fn copy(&mut self, node: Node, depth: usize) -> Result<(), FormatError> {
        check_depth(depth)?;
        let Some(copied_tag) = self.tag_of_copy(node) else {
            return Ok(());
        };
        let is_wrapped = needs_wrapper(node);
        if is_wrapped {
            self.xml += "<g";
            for name in ON_WRAPPER {
                node.attribute(name)
                    .into_iter()
                    .for_each(|value| self.set(name, value));
            }
            self.xml.push('>');
        }
        self.xml.extend(["<", copied_tag]);
        if depth == 1 {
            self.set("xmlns", SVG);
        }
        if copied_tag == tag(node) {
            self.copy_attributes(node, depth == 1).map_err(|error| {
                error
                    .inside(copied_tag)
                    .after(&node.document().input_text()[..node.range().start])
            })?;
        }
        self.xml.push('>');
        if copied_tag == "style" {
            self.xml.extend(
                node.children()
                    .filter(Node::is_text)
                    .filter_map(|n| n.text())
                    .map(xml_text),
            );
        }
        node.children()
            .try_for_each(|child| self.copy(child, depth + 1))?;
        if depth == 1 {
            guides(node).try_for_each(|guide| self.copy(guide, depth + 1))?;
        }
        self.xml
            .extend(["</", copied_tag, if is_wrapped { "></g>" } else { ">" }]);
        Ok(())
    }

    /// `None` for what is left out.
    fn tag_of_copy<'a>(&mut self, node: Node<'a, '_>) -> Option<&'a str> {
        let is_here = |id| self.names.contains_key(id);
        let (copied_tag, remark) = match tag(node) {
            _ if node.has_attribute(FOLLOWER) => (None, "followers skipped"),
            "use" if !target(node).is_some_and(is_here) => (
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
        self.remark(remark);
        copied_tag
    }

    fn copy_attributes(&mut self, node: Node, is_root: bool) -> Result<(), FormatError> {
        let in_world_units = is_root && node.has_attribute(WORLD_UNITS);
        for attribute in node
            .attributes()
            .filter(|attribute| attribute.namespace().is_none())
        {
            match (attribute.name(), attribute.value()) {
                ("href" | "xmlns", _) => {}
                (name, _) if ON_WRAPPER.contains(&name) && needs_wrapper(node) => {}
                ("viewBox" | "width" | "height", _) if in_world_units => {}
                ("d", data) if tag(node) == "path" => self.set_stand_in(data)?,
                // The larger a radius, the more cubics usvg makes.
                (name @ ("r" | "rx" | "ry"), radius)
                    if radius
                        .parse()
                        .is_ok_and(|radius: svgtypes::Length| radius.number > MAX_COORDINATE) =>
                {
                    return Err(FormatError::new(format!(
                        "`{name}` is over the limit of {MAX_COORDINATE:e}"
                    )));
                }
                (name, value) => self.set(name, value),
            }
        }
        if let Some(id) = target(node).filter(|_| tag(node) == "use") {
            self.set("href", &format!("#{id}"));
        }
        Ok(())
    }

    fn set_stand_in(&mut self, data: &str) -> Result<(), FormatError> {
        let outline = Outline::parse(data, MAX_POINTS - self.points)?;
        if outline.is_cut_short {
            self.remark("paths read only up to an error in their data");
        }
        self.points += outline.point_count();
        self.set("d", &format!("M0 0Q{} 1 1 0", self.outlines.len()));
        self.outlines.push(outline);
        Ok(())
    }

    fn set(&mut self, name: &str, value: &str) {
        self.xml.extend([" ", name, "=\"", &xml_text(value), "\""]);
    }
}

/// The name of an SVG element, and "" for any other node. Pasted SVG often lacks its
/// namespace.
fn tag<'a>(node: Node<'a, '_>) -> &'a str {
    let name = node.tag_name();
    if name.namespace().is_none_or(|namespace| namespace == SVG) {
        name.name()
    } else {
        ""
    }
}

/// usvg applies the transform of an inner `svg` twice, so that goes on a group around
/// it.
fn needs_wrapper(node: Node) -> bool {
    tag(node) == "svg" && node.has_attribute("transform") && node.parent_element().is_some()
}

fn target<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let href = |namespace| {
        node.attributes()
            .find(|a| a.name() == "href" && a.namespace() == namespace)
    };
    local_id(href(None).or(href(Some(XLINK)))?.value())
}

/// Paths that a motion or a text runs along, and that are only defined and so never
/// drawn.
fn guides<'a, 'input>(root: Node<'a, 'input>) -> impl Iterator<Item = Node<'a, 'input>> {
    let targets = |tags: &[&str]| -> HashSet<_> {
        root.descendants()
            .filter(|&node| tags.contains(&tag(node)))
            .filter_map(target)
            .collect()
    };
    let (followed, drawn) = (targets(&["mpath", "textPath"]), targets(&["use"]));
    root.descendants().filter(move |&node| {
        node.attribute("id")
            .is_some_and(|id| followed.contains(id) && !drawn.contains(id))
            && node.parent().is_some_and(|parent| tag(parent) == "defs")
            && tag(node) == "path"
    })
}
