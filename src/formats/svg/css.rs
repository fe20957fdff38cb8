//! CSS syntax: style sheets and `style` attributes, cut down to the properties that
//! shape or colour a curve.
//!
//! cssparser splits the text as a browser does.

use std::rc::Rc;

use cssparser::{ParseError, Parser, Token};
use roxmltree::Node;

use super::document::{attribute, tag};
use super::limits::{MAX_CSS_NESTING, too_long_selector};
use super::notes::Notes;
use super::selector::{Selector, SelectorError};
use crate::formats::FormatError;

/// Properties that place or shape an outline, and are read.
const GEOMETRY: &[&str] = &[
    "transform",
    "transform-box",
    "transform-origin",
    "translate",
    "rotate",
    "scale",
    "x",
    "y",
    "width",
    "height",
    "max-width",
    "max-height",
    "cx",
    "cy",
    "r",
    "rx",
    "ry",
    "d",
];
/// Properties that may move any element, and only get a note.
pub(super) const UNSUPPORTED: &[&str] = &["all", "offset", "offset-path", "perspective", "zoom"];
/// Likewise, but only on the root.
pub(super) const UNSUPPORTED_ON_ROOT: &[&str] = &[
    "aspect-ratio",
    "min-width",
    "min-height",
    "inline-size",
    "block-size",
    "padding",
    "padding-left",
    "padding-top",
    "padding-right",
    "padding-bottom",
    "padding-inline",
    "padding-block",
    "border",
    "border-style",
    "border-left",
    "border-left-style",
    "border-top",
    "border-top-style",
    "border-right",
    "border-right-style",
    "border-bottom",
    "border-bottom-style",
    "border-inline",
    "border-inline-style",
    "border-block",
    "border-block-style",
];
pub(super) const ANIMATION: &[&str] = &["animation", "animation-name"];
/// Properties that matter little enough to be lost without a note.
const APPEARANCE: &[&str] = &[
    "fill",
    "stroke",
    "stroke-width",
    "color",
    "display",
    "font",
    "font-size",
];
/// Properties that only a reading that keeps the style looks at.
const STYLE: &[&str] = &[
    "fill-rule",
    "fill-opacity",
    "stroke-opacity",
    "stroke-linecap",
    "stroke-linejoin",
    "stroke-miterlimit",
    "stroke-dasharray",
    "stroke-dashoffset",
    "stop-color",
    "stop-opacity",
    "opacity",
    "visibility",
    "paint-order",
    "vector-effect",
    "clip-path",
    "mask",
    "filter",
    "mix-blend-mode",
];

const SKIPPED_RULES_NOTE: &str =
    "style sheets with geometry skipped, since its selector or condition is not understood";
const SKIPPED_STYLE_NOTE: &str =
    "style sheets with paint skipped, since its selector or condition is not understood";
const OUTSIDE_NOTE: &str = "style sheets outside this file skipped";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    Attribute,
    Sheet,
    Inline,
}

#[derive(Clone, Copy)]
pub(super) struct Declaration<'a> {
    pub property: &'static str,
    pub value: &'a str,
    pub is_important: bool,
    pub source: Source,
}

pub(super) struct Rule<'a> {
    pub selector: Selector<'a>,
    pub declarations: Rc<[Declaration<'a>]>,
}

/// All of a picture's style sheets as one.
pub(super) struct Sheet<'a> {
    /// From the weakest to the strongest.
    pub rules: Vec<Rule<'a>>,
    /// Whether the properties of [`STYLE`] are read.
    pub keep_style: bool,
}

pub(super) fn parser(text: &str) -> Parser<'_> {
    let mut parser = Parser::new(text);
    parser.set_nested_block_limit(MAX_CSS_NESTING);
    parser
}

/// The text of each `style` element. Comments and CDATA may split it.
pub(super) fn sheets<'a>(root: Node<'a, 'a>) -> Vec<(Node<'a, 'a>, String)> {
    let is_css = |kind: &str| kind.is_empty() || kind.eq_ignore_ascii_case("text/css");
    root.descendants()
        .filter(|&node| tag(node) == "style" && attribute(node, "type").is_none_or(is_css))
        .map(|node| {
            let parts = node.children().filter(Node::is_text);
            (node, parts.filter_map(|part| part.text()).collect())
        })
        .collect()
}

pub(super) fn read_sheets<'a>(
    sheets: &'a [(Node, String)],
    keep_style: bool,
    notes: &Notes,
) -> Result<Sheet<'a>, FormatError> {
    let mut rules = Vec::new();
    for (node, text) in sheets {
        let mut reader = SheetReader::new(keep_style);
        if let Some(applies) = media_condition(attribute(*node, "media").unwrap_or_default()) {
            reader.read_rules(&mut parser(text), applies);
        }
        if reader.has_long_selector {
            return Err(too_long_selector());
        }
        if reader.has_skipped_geometry {
            notes.add(SKIPPED_RULES_NOTE, *node);
        }
        if reader.has_skipped_paint && keep_style {
            notes.add(SKIPPED_STYLE_NOTE, *node);
        }
        if reader.has_import {
            notes.add(OUTSIDE_NOTE, *node);
        }
        rules.append(&mut reader.rules);
    }
    rules.sort_by_key(|rule| rule.selector.specificity);
    Ok(Sheet { rules, keep_style })
}

/// Notes each `<?xml-stylesheet?>` and `<link rel="stylesheet">`.
pub(super) fn note_linked_sheets(root: Node, notes: &Notes) {
    for node in root.document().descendants() {
        let is_instruction = node.pi().is_some_and(|pi| pi.target == "xml-stylesheet");
        if is_instruction || attribute(node, "rel") == Some("stylesheet") {
            notes.add(OUTSIDE_NOTE, node);
        }
    }
}

pub(super) fn inline_declarations(style: &str, keep_style: bool) -> Vec<Declaration<'_>> {
    SheetReader::new(keep_style).read_declarations(&mut parser(style), Source::Inline)
}

/// Whether a media query is sure to hold on a screen, or `None` if it is sure not to.
fn media_condition(query: &str) -> Option<bool> {
    match query.trim().to_ascii_lowercase().as_str() {
        "" | "all" | "screen" | "only screen" => Some(true),
        "print" => None,
        _ => Some(false),
    }
}

#[derive(Default)]
struct SheetReader<'a> {
    rules: Vec<Rule<'a>>,
    keep_style: bool,
    has_skipped_geometry: bool,
    has_skipped_paint: bool,
    has_import: bool,
    has_long_selector: bool,
}

impl<'a> SheetReader<'a> {
    fn new(keep_style: bool) -> Self {
        Self {
            keep_style,
            ..Self::default()
        }
    }

    /// Unless the rules are known to apply, they are only searched for geometry.
    fn read_rules(&mut self, input: &mut Parser<'a>, applies: bool) {
        while !input.is_exhausted() {
            let at_rule = input.try_parse(|input| match input.next() {
                Ok(Token::AtKeyword(name)) => Ok(name.to_ascii_lowercase()),
                Ok(Token::CDO | Token::CDC) => Ok("<!--".into()),
                _ => Err(()),
            });
            if at_rule.as_deref() == Ok("<!--") {
                continue;
            }
            self.has_import |= at_rule.as_deref() == Ok("import");
            let (prelude, has_block) = statement(input);
            if !has_block {
                continue;
            }
            in_block(input, |block| match at_rule.as_deref() {
                Ok("media") => {
                    if let Some(holds) = media_condition(prelude) {
                        self.read_rules(block, applies && holds);
                    }
                }
                Ok("supports" | "layer" | "container" | "scope") => self.read_rules(block, false),
                Ok(_) => {}
                Err(()) => self.read_rule(prelude, block, applies),
            });
        }
    }

    fn read_rule(&mut self, selectors: &'a str, block: &mut Parser<'a>, applies: bool) {
        let declarations: Rc<[_]> = self.read_declarations(block, Source::Sheet).into();
        if declarations.is_empty() {
            return;
        }
        let is_paint =
            |it: &Declaration| APPEARANCE.contains(&it.property) || STYLE.contains(&it.property);
        let has_geometry = !declarations.iter().all(is_paint);
        let is_whole = applies && self.add_rules(selectors, &declarations);
        self.has_skipped_geometry |= has_geometry && !is_whole;
        self.has_skipped_paint |= declarations.iter().any(is_paint) && !is_whole;
    }

    /// Adds a rule for each selector in a list, and tells whether all were understood.
    fn add_rules(&mut self, selectors: &'a str, declarations: &Rc<[Declaration<'a>]>) -> bool {
        let first = self.rules.len();
        let mut list = parser(selectors);
        let mut is_whole = true;
        loop {
            let (text, comma) = text_until(&mut list, |token| *token == Token::Comma);
            match Selector::parse(text) {
                Ok(selector) => self.rules.push(Rule {
                    selector,
                    declarations: declarations.clone(),
                }),
                Err(SelectorError::Unsupported) => is_whole = false,
                Err(SelectorError::TooLong) => self.has_long_selector = true,
                Err(SelectorError::Invalid) => {
                    self.rules.truncate(first);
                    return false;
                }
            }
            if comma.is_none() {
                return is_whole;
            }
        }
    }

    fn read_declarations(
        &mut self,
        input: &mut Parser<'a>,
        source: Source,
    ) -> Vec<Declaration<'a>> {
        let mut declarations = Vec::new();
        while !input.is_exhausted() {
            let (text, has_block) = statement(input);
            if !has_block {
                declarations.extend(declaration(text, source, self.keep_style));
            } else if !text.starts_with("--") {
                // A nested rule.
                in_block(input, |block| self.read_rule(text, block, false));
            }
        }
        declarations
    }
}

/// The text up to the next `;` or `{`, and whether it was `{`.
fn statement<'a>(input: &mut Parser<'a>) -> (&'a str, bool) {
    let is_end = |token: &Token| matches!(token, Token::Semicolon | Token::CurlyBracketBlock);
    let (text, end) = text_until(input, is_end);
    (text, end == Some(Token::CurlyBracketBlock))
}

/// The text before the first token outside brackets that `is_end`, with no space or
/// comment around it, and that token.
fn text_until<'a>(
    input: &mut Parser<'a>,
    is_end: impl Fn(&Token) -> bool,
) -> (&'a str, Option<Token<'a>>) {
    input.skip_whitespace();
    let start = input.position();
    let mut text = "";
    while let Ok(token) = input.next() {
        if is_end(token) {
            return (text, Some(token.clone()));
        }
        if matches!(
            token,
            Token::Function(_) | Token::ParenthesisBlock | Token::SquareBracketBlock
        ) {
            in_block(input, |_| {});
        }
        text = input.slice_from(start);
    }
    (text, None)
}

/// Reads the block that was just opened, and skips what `read` leaves of it.
fn in_block<'a>(input: &mut Parser<'a>, read: impl FnOnce(&mut Parser<'a>)) {
    // The error only says that something was left.
    let _: Result<(), ParseError<()>> = input.parse_nested_block(|block| {
        read(block);
        Ok(())
    });
}

/// `None` if `text` is no declaration, or is one of a property that changes no curve.
fn declaration(text: &str, source: Source, keep_style: bool) -> Option<Declaration<'_>> {
    let mut input = parser(text);
    let name = input.expect_ident().ok()?.to_ascii_lowercase();
    let name = name.strip_prefix("-webkit-").unwrap_or(&name);
    let property = [
        GEOMETRY,
        UNSUPPORTED,
        UNSUPPORTED_ON_ROOT,
        ANIMATION,
        APPEARANCE,
        if keep_style { STYLE } else { &[] },
    ]
    .into_iter()
    .flatten()
    .find(|&&property| property == name)?;
    input.expect_colon().ok()?;
    let (value, bang) = text_until(&mut input, |token| *token == Token::Delim('!'));
    if bang.is_some() {
        input.expect_ident_matching("important").ok()?;
    }
    Some(Declaration {
        property,
        value,
        is_important: bang.is_some(),
        source,
    })
}
