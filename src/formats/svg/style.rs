//! The CSS cascade: the value that each property has on one element.

use cssparser::Parser;
use roxmltree::Node;

use super::css::{self, Declaration, Rule, Source};
use super::document::{ANIMATION_NOTE, attribute, tag};
use super::notes::Notes;
use super::paint::Paints;
use super::values::{self, Invalid, Length, Parsed, Units, keyword};

/// A browser's `medium`.
const DEFAULT_FONT_SIZE: f64 = 16.0;
/// Properties that have no presentation attribute.
const ONLY_IN_CSS: &[&str] = &[
    "transform-box",
    "translate",
    "rotate",
    "scale",
    "max-width",
    "max-height",
];
/// Chromium takes a bare number for these even in a style sheet.
const NEED_NO_UNIT: &[&str] = &["x", "y", "cx", "cy", "r", "rx", "ry", "stroke-width"];

/// An element, as drawn in one place. Inside a `use`, that is its parent.
pub(super) struct Style<'a> {
    pub node: Node<'a, 'a>,
    pub units: Units<'a>,
    pub paints: Paints,
    /// How much CSS text may be read for this element.
    pub bytes: usize,
    /// From the weakest to the strongest.
    declarations: Vec<Declaration<'a>>,
    parent: Option<&'a Style<'a>>,
}

impl<'a> Style<'a> {
    pub fn new(
        node: Node<'a, 'a>,
        parent: Option<&'a Style<'a>>,
        rules: &'a [Rule<'a>],
        notes: &'a Notes,
    ) -> Self {
        let mut declarations = Vec::new();
        for rule in rules.iter().filter(|rule| rule.matches(node)) {
            declarations.extend_from_slice(&rule.declarations);
        }
        declarations.extend(
            attribute(node, "style")
                .into_iter()
                .flat_map(css::inline_declarations),
        );
        declarations.sort_by_key(|declaration| declaration.is_important);
        let inherited_bytes = parent
            .filter(|_| declarations.iter().any(|own| is(own.value, "inherit")))
            .map_or(0, |parent| parent.bytes);
        let own_bytes = declarations
            .iter()
            .map(|own| own.property.len() + own.value.len());

        let mut style = Self {
            node,
            units: Units {
                font_size: parent.map_or(Some(DEFAULT_FONT_SIZE), |parent| parent.units.font_size),
                root_font_size: parent.map_or(Some(DEFAULT_FONT_SIZE), |parent| {
                    parent.units.root_font_size
                }),
                node,
                notes,
            },
            paints: parent.map(|parent| parent.paints).unwrap_or_default(),
            bytes: inherited_bytes + own_bytes.sum::<usize>(),
            declarations,
            parent,
        };
        style.units.font_size = style.font_size();
        if parent.is_none() {
            style.units.root_font_size = style.units.font_size;
        }
        style.paints = style.paints.on(&style);
        style.note_unsupported();
        style
    }

    pub fn note(&self, note: &str) {
        self.units.notes.add(note, self.node);
    }

    /// What is declared for `property`, from the strongest to the weakest.
    pub fn declared(&self, property: &'static str) -> impl Iterator<Item = Declaration<'a>> {
        let from_attribute = self
            .attribute(property)
            .filter(|_| !ONLY_IN_CSS.contains(&property));
        self.declared_in_css(property).chain(from_attribute)
    }

    /// The strongest value of a property that isn't inherited. As in a browser, one that
    /// `read` refuses gives way to the next. `None` stands for the initial value.
    pub fn get<T>(
        &self,
        property: &'static str,
        read: &impl Fn(Declaration) -> Parsed<T>,
    ) -> Option<T> {
        for declaration in self.declared(property) {
            let value = declaration.value;
            if is(value, "inherit") {
                let parent = self.parent?;
                // An attribute's text is not counted in `bytes`, so it isn't read again.
                if parent.declared(property).next()?.source != Source::Attribute {
                    return parent.get(property, read);
                }
            }
            if ["initial", "unset", "revert"]
                .iter()
                .any(|word| is(value, word))
            {
                return None;
            }
            if let Some(value) = self.checked(declaration, read) {
                return Some(value);
            }
        }
        None
    }

    /// The value of an attribute that CSS can't set.
    pub fn get_attribute<T>(
        &self,
        name: &'static str,
        read: impl Fn(Declaration) -> Parsed<T>,
    ) -> Option<T> {
        self.checked(self.attribute(name)?, &read)
    }

    pub fn length(&self, declaration: Declaration) -> Parsed<Length> {
        // Chromium reads the `style` of an SVG element in quirks mode.
        let may_lack_unit =
            declaration.source != Source::Sheet || NEED_NO_UNIT.contains(&declaration.property);
        values::parse(declaration.value, |input| {
            self.units.length(input, may_lack_unit)
        })
    }

    /// A length that isn't negative, or `None` for `auto` and `none`.
    pub fn size(&self, declaration: Declaration) -> Parsed<Option<Length>> {
        if is(declaration.value, "auto") || is(declaration.value, "none") {
            return Ok(None);
        }
        let length = self.length(declaration)?;
        let is_negative = length.absolute.max(length.share) <= 0.0 && length != Length::default();
        if is_negative {
            Err(Invalid)
        } else {
            Ok(Some(length))
        }
    }

    /// Whether a browser leaves it out of its parent's bounding box.
    pub fn is_hidden(&self) -> bool {
        let display = self.declared("display").next();
        display.is_some_and(|display| is(display.value, "none"))
    }

    fn declared_in_css(&self, property: &'static str) -> impl Iterator<Item = Declaration<'a>> {
        let declarations = self.declarations.iter().rev().copied();
        declarations.filter(move |declaration| declaration.property == property)
    }

    fn attribute(&self, property: &'static str) -> Option<Declaration<'a>> {
        Some(Declaration {
            property,
            value: attribute(self.node, property)
                .map(str::trim)
                .filter(|text| !text.is_empty())?,
            is_important: false,
            source: Source::Attribute,
        })
    }

    fn checked<T>(
        &self,
        declaration: Declaration,
        read: &impl Fn(Declaration) -> Parsed<T>,
    ) -> Option<T> {
        let value = read(declaration).ok();
        if value.is_none() {
            self.units
                .notes
                .ignored_value(declaration.property, self.node);
        }
        value
    }

    /// One that isn't understood gets its note only when a length in `em` needs it.
    fn font_size(&self) -> Option<f64> {
        let inherited = self.units.font_size;
        let strongest = self
            .declarations
            .iter()
            .rfind(|declaration| matches!(declaration.property, "font" | "font-size"));
        let Some(declaration) = strongest.copied().or(self.attribute("font-size")) else {
            return inherited;
        };
        let length = match declaration.value {
            value if is(value, "inherit") || is(value, "unset") => return inherited,
            value if is(value, "medium") || is(value, "initial") => return Some(DEFAULT_FONT_SIZE),
            value if declaration.property == "font" => self.size_in_font(&mut css::parser(value)),
            _ => self.length(declaration),
        };
        match length.ok()? {
            Length {
                absolute,
                share: 0.0,
            } => Some(absolute),
            length => Some(length.of(inherited?)),
        }
    }

    /// In the `font` shorthand, the size is the first length.
    fn size_in_font(&self, input: &mut Parser) -> Parsed<Length> {
        loop {
            if let Ok(size) = input.try_parse(|input| self.units.length(input, false)) {
                return Ok(size);
            }
            if keyword(input, "medium") {
                return Ok(Length::absolute(DEFAULT_FONT_SIZE));
            }
            // After a slash comes the height of a line.
            if *input.next()? == cssparser::Token::Delim('/') {
                return Err(Invalid);
            }
        }
    }

    fn note_unsupported(&self) {
        let is_root = self.parent.is_none() && tag(self.node) == "svg";
        for &Declaration {
            property, value, ..
        } in &self.declarations
        {
            let is_unsupported = css::UNSUPPORTED.contains(&property)
                || is_root && css::UNSUPPORTED_ON_ROOT.contains(&property);
            let has_effect = || {
                !["none", "normal", "auto", "0", "0px"]
                    .iter()
                    .any(|word| is(value, word))
            };
            if is_unsupported && has_effect() {
                self.units.notes.ignored_value(property, self.node);
            } else if css::ANIMATION.contains(&property) && has_effect() {
                self.note(ANIMATION_NOTE);
            }
        }
    }
}

pub(super) fn is(value: &str, keyword: &str) -> bool {
    value.eq_ignore_ascii_case(keyword)
}
