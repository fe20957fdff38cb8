//! The elements of an SVG: which are read, and what they refer to.

use std::collections::{HashMap, HashSet};

use roxmltree::{Document, Node};

use super::limits::check_depth;
use super::notes::Notes;
use super::{ART_ATTRIBUTE, FOLLOWER_ATTRIBUTE};
use crate::formats::FormatError;

const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";
const XLINK_NAMESPACE: &str = "http://www.w3.org/1999/xlink";
/// The language that a `switch` chooses, so that a file reads the same everywhere.
const LANGUAGE: &str = "en";

pub(super) const ANIMATION_NOTE: &str = "animations skipped";

/// A document's root, and its elements by id.
pub(super) struct Elements<'a> {
    pub root: Node<'a, 'a>,
    by_id: HashMap<&'a str, Node<'a, 'a>>,
}

impl<'a> Elements<'a> {
    pub fn new(document: &'a Document<'a>) -> Result<Self, FormatError> {
        let root = document.root_element();
        if tag(root) != "svg" {
            let cause = format!(
                "this is no SVG: its root element is <{}>",
                root.tag_name().name()
            );
            return Err(FormatError::new(cause));
        }
        let mut by_id = HashMap::new();
        for node in root.descendants() {
            if let Some(id) = attribute(node, "id") {
                by_id.entry(id).or_insert(node);
            }
        }
        Ok(Self { root, by_id })
    }

    /// What `node` copies, if it is a `use` of something in this file.
    pub fn used_by(&self, node: Node) -> Option<Node<'a, 'a>> {
        if tag(node) != "use" {
            return None;
        }
        self.linked_by(node)
    }

    /// What the `href` of `node` names in this file.
    pub fn linked_by(&self, node: Node) -> Option<Node<'a, 'a>> {
        self.with_id(href_target(node)?)
    }

    pub fn with_id(&self, id: &str) -> Option<Node<'a, 'a>> {
        self.by_id.get(id).copied()
    }

    /// Paths that a motion or a text runs along, and that are only defined and so never
    /// drawn.
    pub fn guide_paths(&self) -> Vec<Node<'a, 'a>> {
        let targets = |tags: &[&str]| -> HashSet<_> {
            self.root
                .descendants()
                .filter(|&node| tags.contains(&tag(node)))
                .filter_map(href_target)
                .collect()
        };
        let followed = targets(&["mpath", "textPath"]);
        let drawn = targets(&["use"]);
        let is_guide = |&node: &Node| {
            attribute(node, "id").is_some_and(|id| followed.contains(id) && !drawn.contains(id))
                && node.parent().is_some_and(|parent| tag(parent) == "defs")
                && tag(node) == "path"
        };
        self.root.descendants().filter(is_guide).collect()
    }

    /// Notes each element from `node` down that shows in a browser but makes no curve.
    pub fn note_skipped(&self, node: Node, depth: usize, notes: &Notes) -> Result<(), FormatError> {
        check_depth(depth)?;
        let note = match tag(node) {
            _ if attribute(node, FOLLOWER_ATTRIBUTE).is_some() => Some("followers skipped"),
            _ if attribute(node, ART_ATTRIBUTE).is_some() => Some("images skipped"),
            "use" if self.used_by(node).is_none() => {
                Some("`use` elements skipped, since what they refer to is not in this file")
            }
            "clipPath" | "mask" => Some("clips and masks ignored, so that outlines are whole"),
            "marker" | "pattern" => Some("markers and patterns skipped"),
            "text" | "flowRoot" => Some("texts skipped (convert them to paths to keep them)"),
            "image" => Some("images skipped"),
            "foreignObject" => Some("foreign objects skipped"),
            "script" => Some("scripts not run"),
            "animate" | "animateMotion" | "animateTransform" | "set" => Some(ANIMATION_NOTE),
            _ => None,
        };
        if let Some(note) = note {
            notes.add(note, node);
        }
        // A `use` may refer to a shape inside these.
        let holds_definitions = matches!(
            tag(node),
            "defs" | "symbol" | "clipPath" | "mask" | "marker" | "pattern"
        );
        if is_drawn(node) || holds_definitions {
            for child in node.children().filter(Node::is_element) {
                self.note_skipped(child, depth + 1, notes)?;
            }
        }
        Ok(())
    }
}

/// The name of an SVG element, and "" for any other node. Pasted SVG often lacks its
/// namespace.
pub(super) fn tag<'a>(node: Node<'a, '_>) -> &'a str {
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

/// The attribute `name` in no namespace: `x`, and never `sodipodi:x`.
pub(super) fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes()
        .find(|attribute| attribute.name() == name && attribute.namespace().is_none())
        .map(|attribute| attribute.value())
}

pub(super) fn is_shape(node: Node) -> bool {
    matches!(
        tag(node),
        "path" | "rect" | "circle" | "ellipse" | "line" | "polyline" | "polygon"
    )
}

/// Whether `node` may make curves where it stands.
pub(super) fn is_drawn(node: Node) -> bool {
    let is_container = matches!(tag(node), "svg" | "g" | "a" | "switch" | "use");
    (is_container || is_shape(node))
        && attribute(node, FOLLOWER_ATTRIBUTE).is_none()
        && attribute(node, ART_ATTRIBUTE).is_none()
        && passes_conditions(node)
}

/// Conditional processing. Browsers no longer look at `requiredFeatures`.
fn passes_conditions(node: Node) -> bool {
    let is_ours = |language: &str| language.trim().split('-').next() == Some(LANGUAGE);
    attribute(node, "requiredExtensions").is_none()
        && attribute(node, "systemLanguage").is_none_or(|list| list.split(',').any(is_ours))
}

pub(super) fn href<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    attribute(node, "href").or(node.attribute((XLINK_NAMESPACE, "href")))
}

/// The id in a reference like `#id`. Any other reference leads out of the document.
fn href_target<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    svgtypes::IRI::from_str(href(node)?).ok().map(|iri| iri.0)
}
