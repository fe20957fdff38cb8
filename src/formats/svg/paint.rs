//! The inherited properties that give a curve its colour.

use svgtypes::{Color, PaintFallback};

use super::document::tag;
use super::style::Style;
use super::values::Length;
use crate::formats::Rgb;

#[derive(Clone, Copy, PartialEq)]
enum Paint {
    None,
    Color(Color),
    CurrentColor,
    /// A gradient or a pattern.
    Server,
}

#[derive(Clone, Copy)]
pub(super) struct Paints {
    fill: Paint,
    stroke: Paint,
    stroke_width: Length,
    current_color: Color,
    /// The fill and the stroke of the nearest `use`.
    context_fill: Paint,
    context_stroke: Paint,
}

impl Default for Paints {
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

impl Paints {
    /// The paints of an element that inherits these.
    pub fn on(mut self, style: &Style) -> Self {
        let paint = |property| {
            style
                .declared(property)
                .find_map(|paint| self.parse(paint.value))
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
        let solid = |paint| match paint {
            Paint::Color(color) => Some(color),
            Paint::CurrentColor => Some(self.current_color),
            Paint::None | Paint::Server => None,
        };
        let stroke = self.stroke_width().and(solid(self.stroke));
        let color = stroke.or(solid(self.fill))?;
        Some(Rgb([color.red, color.green, color.blue]))
    }

    /// `None` if `text` is invalid, and `Some(None)` if it inherits.
    fn parse(&self, text: &str) -> Option<Option<Paint>> {
        use svgtypes::Paint as Written;

        let paint = match Written::from_str(text).ok()? {
            Written::Inherit => return Some(None),
            Written::None => Paint::None,
            Written::Color(color) | Written::FuncIRI(_, Some(PaintFallback::Color(color))) => {
                Paint::Color(color)
            }
            Written::CurrentColor => Paint::CurrentColor,
            Written::FuncIRI(..) => Paint::Server,
            Written::ContextFill => self.context_fill,
            Written::ContextStroke => self.context_stroke,
        };
        Some(Some(paint))
    }
}
