//! The inherited properties that give a curve its colour.

use svgtypes::{Color, PaintFallback};

use super::document::tag;
use super::style::{Style, is};
use super::values::Length;
use crate::formats::Rgb;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Paint<'a> {
    None,
    Color(Color),
    CurrentColor,
    /// A gradient or a pattern.
    Server {
        id: &'a str,
        fallback: Option<Color>,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Paints<'a> {
    pub fill: Paint<'a>,
    pub stroke: Paint<'a>,
    stroke_width: Length,
    pub current_color: Color,
    /// The fill and the stroke of the nearest `use`.
    context_fill: Paint<'a>,
    context_stroke: Paint<'a>,
}

impl Default for Paints<'_> {
    fn default() -> Self {
        Self {
            fill: Paint::Color(Color::black()),
            stroke: Paint::None,
            stroke_width: Length::absolute(1.0),
            current_color: Color::black(),
            context_fill: Paint::None,
            context_stroke: Paint::None,
        }
    }
}

impl<'a> Paints<'a> {
    /// The paints of an element that inherits these.
    pub fn on(mut self, style: &Style<'a>) -> Self {
        let paint = |property| {
            style.declared(property).find_map(|paint| {
                let parsed = self.parse(paint.value);
                if parsed.is_some() || style.appearance.is_none() {
                    return parsed;
                }
                // Bare outlines keep the colours that they have always been read with.
                self.parse_keyword(paint.value).or_else(|| {
                    style.units.notes.ignored_value(property, style.node);
                    None
                })
            })
        };
        let fill = paint("fill").flatten();
        let stroke = paint("stroke").flatten();
        let width = style
            .declared("stroke-width")
            .find_map(|width| style.length(width).ok());
        let color = style
            .declared("color")
            .find_map(|color| color.value.parse().ok());
        self.fill = fill.unwrap_or(self.fill);
        self.stroke = stroke.unwrap_or(self.stroke);
        self.stroke_width = width.unwrap_or(self.stroke_width);
        self.current_color = color.unwrap_or(self.current_color);
        if tag(style.node) == "use" {
            self.context_fill = self.fill;
            self.context_stroke = self.stroke;
        }
        self
    }

    /// `None` if there is no stroke.
    pub fn stroke_width(&self) -> Option<Length> {
        let is_stroked = self.stroke != Paint::None && self.stroke_width.of(1.0) > 0.0;
        is_stroked.then_some(self.stroke_width)
    }

    /// The stroke's colour, else the fill's.
    pub fn color(&self) -> Option<Rgb> {
        let stroke = self.stroke_width().and(self.solid(self.stroke));
        let color = stroke.or(self.solid(self.fill))?;
        Some(Rgb([color.red, color.green, color.blue]))
    }

    /// The colour that `paint` names, or falls back on.
    pub fn solid(&self, paint: Paint) -> Option<Color> {
        match paint {
            Paint::Color(color) => Some(color),
            Paint::CurrentColor => Some(self.current_color),
            Paint::Server { fallback, .. } => fallback,
            Paint::None => None,
        }
    }

    /// As [`Self::parse`], for a keyword in any case.
    fn parse_keyword(&self, text: &str) -> Option<Option<Paint<'a>>> {
        if is(text, "unset") {
            return Some(None);
        }
        let keywords = ["none", "inherit", "currentColor"];
        self.parse(keywords.into_iter().find(|word| is(text, word))?)
    }

    /// `None` if `text` is invalid, and `Some(None)` if it inherits.
    fn parse(&self, text: &'a str) -> Option<Option<Paint<'a>>> {
        use svgtypes::Paint as Written;

        let paint = match Written::from_str(text).ok()? {
            Written::Inherit => return Some(None),
            Written::None => Paint::None,
            Written::Color(color) => Paint::Color(color),
            Written::CurrentColor => Paint::CurrentColor,
            Written::FuncIRI(id, Some(PaintFallback::Color(color))) => Paint::Server {
                id,
                fallback: Some(color),
            },
            Written::FuncIRI(id, _) => Paint::Server { id, fallback: None },
            Written::ContextFill => self.context_fill,
            Written::ContextStroke => self.context_stroke,
        };
        Some(Some(paint))
    }
}
