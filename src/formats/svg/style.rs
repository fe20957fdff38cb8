//! The CSS cascade: the value that each property has on one element.

use cssparser::Parser;
use roxmltree::Node;

use super::appearance::Appearance;
use super::css::{self, Declaration, Sheet, Source};
use super::document::{ANIMATION_NOTE, attribute, tag};
use super::limits::check_declarations;
use super::notes::Notes;
use super::paint::Paints;
use super::selector::Element;
use super::values::{self, Invalid, Length, Parsed, Units};
use crate::formats::FormatError;

/// A browser's `medium`.
const DEFAULT_FONT_SIZE: f64 = 16.0;
/// Chromium's sizes, in pixels.
const FONT_SIZES: &[(&str, f64)] = &[
    ("xx-small", 9.0),
    ("x-small", 10.0),
    ("small", 13.0),
    ("medium", DEFAULT_FONT_SIZE),
    ("large", 18.0),
    ("x-large", 24.0),
    ("xx-large", 32.0),
    ("xxx-large", 48.0),
];
/// What `larger` multiplies by, and `smaller` divides by.
const FONT_SIZE_STEP: f64 = 1.2;
/// How the other valid values of `display` start.
const BOX_DISPLAYS: &[&str] = &[
    "inline",
    "block",
    "flex",
    "grid",
    "flow",
    "table",
    "list-item",
    "ruby",
    "math",
    "-webkit-",
    "initial",
    "unset",
    "revert",
];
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

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Display {
    Normal,
    /// A browser leaves it out of its parent's bounding box.
    None,
    /// Its children are drawn as if they were its parent's.
    Contents,
}

/// An element, as drawn in one place. Inside a `use`, that is its parent.
pub(super) struct Style<'a> {
    pub node: Node<'a, 'a>,
    pub units: Units<'a>,
    pub paints: Paints<'a>,
    /// `None` unless the reading keeps the style.
    pub appearance: Option<Appearance>,
    pub display: Display,
    /// How much CSS text may be read for this element.
    pub bytes: usize,
    /// From the weakest to the strongest.
    declarations: Vec<Declaration<'a>>,
    element: Element<'a>,
    parent: Option<&'a Style<'a>>,
}

impl<'a> Style<'a> {
    pub fn new(
        node: Node<'a, 'a>,
        parent: Option<&'a Style<'a>>,
        sheet: &'a Sheet<'a>,
        notes: &'a Notes,
    ) -> Result<Self, FormatError> {
        let element = parent.map_or(Element::root(node), |parent| parent.element.child(node));
        let mut declarations = Vec::new();
        let rules = &sheet.rules;
        for rule in rules.iter().filter(|rule| rule.selector.matches(&element)) {
            check_declarations(declarations.len() + rule.declarations.len())?;
            declarations.extend_from_slice(&rule.declarations);
        }
        declarations.extend(
            attribute(node, "style")
                .into_iter()
                .flat_map(|style| css::inline_declarations(style, sheet.keep_style)),
        );
        check_declarations(declarations.len())?;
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
            appearance: match parent {
                Some(parent) => parent.appearance.clone(),
                None => sheet.keep_style.then(Appearance::default),
            },
            bytes: inherited_bytes + own_bytes.sum::<usize>(),
            display: Display::Normal,
            declarations,
            element,
            parent,
        };
        style.units.font_size = style.font_size();
        if parent.is_none() {
            style.units.root_font_size = style.units.font_size;
        }
        style.paints = style.paints.on(&style);
        style.display = style.read_display();
        style.appearance = style.appearance.take().map(|it| it.on(&style));
        style.note_unsupported();
        Ok(style)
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

    fn read_display(&self) -> Display {
        let read = |declaration: Declaration| match &*declaration.value.to_ascii_lowercase() {
            "none" => Some(Display::None),
            "contents" => Some(Display::Contents),
            "inherit" => self.parent.map(|parent| parent.display),
            value => BOX_DISPLAYS
                .iter()
                .any(|start| value.starts_with(start))
                .then_some(Display::Normal),
        };
        match self.declared("display").find_map(read) {
            Some(Display::Contents) if !matches!(tag(self.node), "g" | "svg" | "use") => {
                Display::None
            }
            display => display.unwrap_or(Display::Normal),
        }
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
            value if is(value, "initial") => return Some(DEFAULT_FONT_SIZE),
            value if declaration.property == "font" => self.size_in_font(&mut css::parser(value)),
            value => values::parse(value, font_size_keyword).or_else(|_| self.length(declaration)),
        };
        match length.ok()? {
            Length {
                absolute,
                share: 0.0,
            } => Some(absolute),
            length => Some(length.of(inherited?)),
        }
    }

    /// In the `font` shorthand, the size is the first length or keyword of a size.
    fn size_in_font(&self, input: &mut Parser) -> Parsed<Length> {
        loop {
            if let Ok(size) = input.try_parse(|input| self.units.length(input, false)) {
                return Ok(size);
            }
            if let Ok(size) = input.try_parse(font_size_keyword) {
                return Ok(size);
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

fn font_size_keyword(input: &mut Parser) -> Parsed<Length> {
    match &*input.expect_ident()?.to_ascii_lowercase() {
        "larger" => Ok(Length::share(FONT_SIZE_STEP)),
        "smaller" => Ok(Length::share(1.0 / FONT_SIZE_STEP)),
        word => {
            let known = FONT_SIZES.iter().find(|&&(name, _)| name == word);
            known
                .map(|&(_, size)| Length::absolute(size))
                .ok_or(Invalid)
        }
    }
}

pub(super) fn is(value: &str, keyword: &str) -> bool {
    value.eq_ignore_ascii_case(keyword)
}
