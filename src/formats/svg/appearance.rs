//! How a shape is painted, for a reading that keeps its style.
//!
//! [`Paints`](super::paint::Paints) has the colours and the stroke's width, which any
//! reading needs. This has the other properties.

use std::rc::Rc;

use super::css::Declaration;
use super::style::{Display, Style, is};
use super::values::{self, Invalid, Length, Parsed};
use crate::formats::{FillRule, RoadCap, RoadJoin};
use crate::motion::road::MITER_LIMIT;

/// Each subpath gets a copy of the list, so its length is multiplied.
const MAX_DASHES: usize = 32;

#[derive(Clone)]
pub(super) struct Appearance {
    pub fill_rule: FillRule,
    pub cap: RoadCap,
    pub join: RoadJoin,
    pub miter_limit: f64,
    pub dashes: Rc<[Length]>,
    pub dash_offset: Length,
    pub fill_opacity: f64,
    pub stroke_opacity: f64,
    /// The product of the element's own and those of its groups.
    pub opacity: f64,
    pub is_stroke_below_fill: bool,
    is_visible: bool,
    is_displayed: bool,
}

impl Default for Appearance {
    fn default() -> Self {
        Self {
            fill_rule: FillRule::NonZero,
            cap: RoadCap::Butt,
            join: RoadJoin::Miter,
            miter_limit: MITER_LIMIT,
            dashes: Rc::default(),
            dash_offset: Length::default(),
            fill_opacity: 1.0,
            stroke_opacity: 1.0,
            opacity: 1.0,
            is_stroke_below_fill: false,
            is_visible: true,
            is_displayed: true,
        }
    }
}

impl Appearance {
    /// The appearance of an element that inherits this one.
    pub fn on(mut self, style: &Style) -> Self {
        let rules = [
            ("nonzero", FillRule::NonZero),
            ("evenodd", FillRule::EvenOdd),
        ];
        let caps = [
            ("butt", RoadCap::Butt),
            ("round", RoadCap::Round),
            ("square", RoadCap::Square),
        ];
        let joins = [
            ("miter", RoadJoin::Miter),
            ("round", RoadJoin::Round),
            ("bevel", RoadJoin::Bevel),
        ];
        let visibilities = [("visible", true), ("hidden", false), ("collapse", false)];
        let opacity = |it: Declaration| share(style, it);
        let number = |it: Declaration| values::parse(it.value, |input| style.units.number(input));
        let dashes = |it: Declaration| dashes(style, it);
        let offset = |it: Declaration| values::parse(it.value, |it| style.units.length(it, true));
        let order = |it: Declaration| Ok(is_stroke_below_fill(it.value));

        set(&mut self.fill_rule, style, "fill-rule", one_of(&rules));
        set(&mut self.cap, style, "stroke-linecap", one_of(&caps));
        set(&mut self.join, style, "stroke-linejoin", one_of(&joins));
        set(&mut self.miter_limit, style, "stroke-miterlimit", number);
        set(&mut self.dashes, style, "stroke-dasharray", dashes);
        set(&mut self.dash_offset, style, "stroke-dashoffset", offset);
        set(&mut self.fill_opacity, style, "fill-opacity", opacity);
        set(&mut self.stroke_opacity, style, "stroke-opacity", opacity);
        set(&mut self.is_stroke_below_fill, style, "paint-order", order);
        let visibility = one_of(&visibilities);
        set(&mut self.is_visible, style, "visibility", visibility);
        self.opacity *= style.get("opacity", &opacity).unwrap_or(1.0);
        self.is_displayed &= style.display != Display::None;

        for property in ["clip-path", "mask", "filter", "mix-blend-mode"] {
            let strongest = style.declared(property).next();
            if strongest.is_some_and(|it| !is(it.value, "none") && !is(it.value, "normal")) {
                style.note(&format!("elements drawn without their `{property}`"));
            }
        }
        self
    }

    pub fn is_hidden(&self) -> bool {
        !(self.is_visible && self.is_displayed)
    }
}

/// Replaces an inherited `value` by the strongest valid declaration, if there is one.
fn set<T>(
    value: &mut T,
    style: &Style,
    property: &'static str,
    read: impl Fn(Declaration) -> Parsed<T>,
) {
    for declaration in style.declared(property) {
        if is(declaration.value, "inherit") || is(declaration.value, "unset") {
            return;
        }
        match read(declaration) {
            Ok(own) => return *value = own,
            Err(Invalid) => style.units.notes.ignored_value(property, style.node),
        }
    }
}

fn one_of<T: Copy>(keywords: &[(&str, T)]) -> impl Fn(Declaration) -> Parsed<T> {
    move |declaration| {
        let found = keywords
            .iter()
            .find(|(word, _)| is(declaration.value, word));
        found.map(|&(_, value)| value).ok_or(Invalid)
    }
}

/// A number or a percentage, held between 0 and 1.
pub(super) fn share(style: &Style, declaration: Declaration) -> Parsed<f64> {
    let factor = values::parse(declaration.value, |input| style.units.factor(input))?;
    (!factor.is_nan())
        .then(|| factor.clamp(0.0, 1.0))
        .ok_or(Invalid)
}

fn dashes(style: &Style, declaration: Declaration) -> Parsed<Rc<[Length]>> {
    if is(declaration.value, "none") {
        return Ok(Rc::default());
    }
    values::parse(declaration.value, |input| {
        let mut dashes = Vec::new();
        while !input.is_exhausted() {
            let dash = style.units.length(input, true)?;
            if dash.absolute.min(dash.share) < 0.0 || dashes.len() == MAX_DASHES {
                return Err(Invalid);
            }
            dashes.push(dash);
            input.try_parse(cssparser::Parser::expect_comma).ok();
        }
        Ok(dashes.into())
    })
}

fn is_stroke_below_fill(paint_order: &str) -> bool {
    let mut layers = paint_order.split_ascii_whitespace();
    layers
        .find(|layer| !is(layer, "markers"))
        .is_some_and(|first| is(first, "stroke"))
}
