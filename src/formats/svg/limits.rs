//! Resource limits for an SVG: against decompression bombs, entity expansion ("billion
//! laughs"), nested `use` elements, deep recursion and costly selectors.

use roxmltree::Node;

use super::css::Sheet;
use super::document::{Elements, is_drawn, tag};
use super::matching_cost::MatchingCost;
use crate::formats::FormatError;

/// The most text that decompression, entities, `use` or styles may each expand a picture to.
pub(super) const MAX_EXPANDED_BYTES: usize = 128 << 20;
/// Each `use` counts with all that it copies, since every copy is built.
const MAX_ELEMENTS: usize = 500_000;
/// The space and comments between elements are nodes too.
pub(super) const MAX_XML_NODES: u32 = 4 * MAX_ELEMENTS as u32;
/// The reader recurses, and this many levels fit a stack of 1 MiB.
const MAX_DEPTH: usize = 200;
/// Blocks and brackets in CSS are read by recursion too.
pub(super) const MAX_CSS_NESTING: u8 = 16;
/// Bounds the time of styling, since every rule is tried on every element.
const MAX_STYLE_STEPS: f64 = 2e9;
/// Selectors are parsed and matched by recursion. Spaces and comments count too.
pub(super) const MAX_SELECTOR_TOKENS: usize = 256;
/// For one element. Those of all its ancestors are in memory with them.
const MAX_DECLARATIONS: usize = 20_000;
/// roxmltree allows one reference to an entity 255 nested ones.
const MAX_EXPANSIONS_PER_REFERENCE: usize = 256;
/// An id names each subpath inside its element, so its length is multiplied.
pub(super) const MAX_NAME_CHARS: usize = 200;

pub(super) fn too_many_elements() -> FormatError {
    FormatError::new(format!(
        "there are more elements than the limit of {MAX_ELEMENTS}, counting each `use`"
    ))
}

pub(super) fn too_long_selector() -> FormatError {
    FormatError::new(format!(
        "a selector has more parts than the limit of {MAX_SELECTOR_TOKENS}"
    ))
}

pub(super) fn check_declarations(count: usize) -> Result<(), FormatError> {
    if count <= MAX_DECLARATIONS {
        return Ok(());
    }
    Err(FormatError::new(format!(
        "an element has more style declarations than the limit of {MAX_DECLARATIONS}"
    )))
}

pub(super) fn check_size(bytes: usize, how: &str) -> Result<(), FormatError> {
    if bytes <= MAX_EXPANDED_BYTES {
        return Ok(());
    }
    let limit = MAX_EXPANDED_BYTES >> 20;
    Err(FormatError::new(format!(
        "{how}, the picture is larger than the limit of {limit} MiB"
    )))
}

pub(super) fn check_depth(depth: usize) -> Result<(), FormatError> {
    if depth <= MAX_DEPTH {
        return Ok(());
    }
    let cause = format!(
        "elements are nested deeper than the limit of {MAX_DEPTH}, or a `use` contains itself"
    );
    Err(FormatError::new(cause))
}

/// Bounds what entities can expand to, before they do. roxmltree limits how references
/// nest, but not how long they are or how many there are at the top.
pub(super) fn check_entities(text: &str) -> Result<(), FormatError> {
    let mut count = 0;
    let mut longest = 0;
    let mut nesting = 1;
    for declaration in text.split("<!ENTITY").skip(1) {
        let quoted = declaration
            .find(['"', '\''])
            .map(|at| declaration[at..].split_at(1));
        // A value with no end could be as long as the whole text.
        let value = quoted
            .and_then(|(quote, rest)| rest.split_once(quote))
            .map_or(text, |(value, _)| value);
        count += 1;
        longest = longest.max(value.len());
        if nesting == 1 && value.contains('&') {
            nesting = MAX_EXPANSIONS_PER_REFERENCE;
        }
    }
    // Each reference also searches the list of entities.
    let cost_per_reference = (longest + count).saturating_mul(nesting);
    let references = text.matches('&').count();
    check_size(
        cost_per_reference.saturating_mul(references),
        "with its entities expanded",
    )
}

/// Walks the document, following each `use`, and stops at the first limit.
pub(super) fn check_expansion(elements: &Elements, sheet: &Sheet) -> Result<(), FormatError> {
    let rules = &sheet.rules;
    let mut expansion = Expansion {
        elements: 0,
        bytes: 0,
        matching: (!rules.is_empty()).then(|| MatchingCost::new(elements.root)),
    };
    expansion.visit(elements, elements.root, 1)?;
    let Some(mut matching) = expansion.matching else {
        return Ok(());
    };
    // These are styled even where the walk doesn't lead.
    let gradients = elements.root.descendants().filter(|&node| {
        sheet.keep_style && matches!(tag(node), "linearGradient" | "radialGradient" | "stop")
    });
    for node in elements.guide_paths().into_iter().chain(gradients) {
        let depth = node.ancestors().filter(Node::is_element).count();
        check_depth(depth)?;
        matching.add(node, depth);
    }
    let steps = rules.iter().map(|rule| matching.steps(&rule.selector));
    if steps.sum::<f64>() > MAX_STYLE_STEPS {
        return Err(FormatError::new(
            "the style sheets have too many or too long selectors for this many elements and attributes",
        ));
    }
    Ok(())
}

/// The size of a document with each `use` replaced by what it refers to.
struct Expansion<'a> {
    elements: usize,
    bytes: usize,
    /// `None` if there is no rule to match.
    matching: Option<MatchingCost<'a>>,
}

impl<'a> Expansion<'a> {
    fn visit(
        &mut self,
        elements: &Elements<'a>,
        node: Node<'a, 'a>,
        depth: usize,
    ) -> Result<(), FormatError> {
        // What is not read still takes time to pass over.
        self.bytes += 1;
        if !is_drawn(node) && !matches!(tag(node), "defs" | "symbol") && depth > 1 {
            return check_size(self.bytes, "with each `use` expanded");
        }
        self.elements += 1;
        if let Some(matching) = &mut self.matching {
            matching.add(node, depth);
        }
        self.bytes += node
            .attributes()
            .map(|attribute| 1 + attribute.value().len())
            .sum::<usize>();
        if self.elements > MAX_ELEMENTS {
            return Err(too_many_elements());
        }
        check_depth(depth)?;
        check_size(self.bytes, "with each `use` expanded")?;
        for child in node.children() {
            self.visit(elements, child, depth + 1)?;
        }
        match elements.used_by(node) {
            Some(used) => self.visit(elements, used, depth + 1),
            None => Ok(()),
        }
    }
}
