//! Viewports: the picture's displayed size, `viewBox`, and what percentages refer to.

use std::f64::consts::SQRT_2;

use glam::{DAffine2, DVec2, dvec2};
use svgtypes::{Align, AspectRatio, ViewBox};

use super::document::attribute;
use super::style::Style;
use super::values::{Invalid, Length};
use super::{UNITS_ATTRIBUTE, transform};
use crate::formats::FormatError;
use crate::geometry::Bounds;

/// The size at which a browser shows a picture that has none.
const DEFAULT_SIZE: DVec2 = dvec2(300.0, 150.0);

/// The rectangle that percentages refer to.
#[derive(Clone, Copy)]
pub(super) struct Viewport {
    /// In the user units inside it.
    pub size: DVec2,
    /// Whether the size is [`DEFAULT_SIZE`] on some side.
    pub is_guess: bool,
}

impl Viewport {
    /// The root's viewport, and the map from its user units to pixels.
    pub fn root(style: &Style) -> Result<(Self, DAffine2), FormatError> {
        let view_box = view_box(style);
        if attribute(style.node, UNITS_ATTRIBUTE).is_some() {
            let viewport = Self {
                size: view_box.map_or(DEFAULT_SIZE, size_of),
                is_guess: view_box.is_none(),
            };
            return Ok((viewport, DAffine2::IDENTITY));
        }
        let [width, height] = displayed_size(style, view_box);
        let displayed = Self {
            size: dvec2(
                width.unwrap_or(DEFAULT_SIZE.x),
                height.unwrap_or(DEFAULT_SIZE.y),
            ),
            is_guess: width.is_none() || height.is_none(),
        };
        if !(displayed.size.is_finite() && displayed.size.min_element() > 0.0) {
            return Err(FormatError::new(
                "the picture's `width` and `height` must be finite and above 0",
            ));
        }
        let (viewport, fit) = displayed.with_view_box(style, view_box);
        if transform::reference_box(style).is_none() {
            return Ok((viewport, fit));
        }
        // The root is a CSS box, and so turns about its middle.
        let own = transform::resolve(style, displayed.bounds(), 0.5);
        if own.matrix2 != DAffine2::IDENTITY.matrix2 || transform::depends_on_size(style) {
            displayed.note_guess(style);
        }
        Ok((viewport, own * fit))
    }

    /// The viewport of an `svg` or a `symbol` inside this one, and the map from its user
    /// units to these. A `use` of it may override its size.
    pub fn nested(self, style: &Style, used_by: Option<&Style>) -> (Self, DAffine2) {
        let side = |name| {
            let of = |style: &Style| style.get_attribute(name, |size| style.size(size)).flatten();
            used_by
                .and_then(of)
                .or_else(|| of(style))
                .unwrap_or(Length::share(1.0))
        };
        let width = side("width");
        let height = side("height");
        let inner = Self {
            size: dvec2(width.of(self.size.x), height.of(self.size.y)),
            is_guess: self.is_guess && (width.share != 0.0 || height.share != 0.0),
        };
        let view_box = view_box(style);
        if view_box.is_some() {
            inner.note_guess(style);
        }
        let (viewport, fit) = inner.with_view_box(style, view_box);
        let corner = self.attribute_point(style, ["x", "y"]);
        (viewport, DAffine2::from_translation(corner) * fit)
    }

    pub fn bounds(self) -> Bounds {
        Bounds::at(DVec2::ZERO).including(self.size)
    }

    /// The point that two properties give.
    pub fn point(self, style: &Style, properties: [&'static str; 2]) -> DVec2 {
        DVec2::from(properties.map(|property| {
            let length = style.get(property, &|length| style.length(length));
            self.resolve(style, property, length.unwrap_or_default())
        }))
    }

    /// The point that two attributes give, which CSS can't set.
    pub fn attribute_point(self, style: &Style, names: [&'static str; 2]) -> DVec2 {
        DVec2::from(names.map(|name| {
            let length = style.get_attribute(name, |length| style.length(length));
            self.resolve(style, name, length.unwrap_or_default())
        }))
    }

    /// A property that can't be negative, or `None` for `auto`.
    pub fn size(self, style: &Style, property: &'static str) -> Option<f64> {
        let length = style.get(property, &|size| style.size(size))??;
        Some(self.resolve(style, property, length).max(0.0))
    }

    /// In user units. The property decides which side a percentage is of.
    pub fn resolve(self, style: &Style, property: &str, length: Length) -> f64 {
        if length.share == 0.0 {
            return length.absolute;
        }
        self.note_guess(style);
        length.of(match property {
            "x" | "x1" | "x2" | "cx" | "rx" | "width" => self.size.x,
            "y" | "y1" | "y2" | "cy" | "ry" | "height" => self.size.y,
            _ => self.size.length() / SQRT_2,
        })
    }

    /// To be called when geometry depends on the size.
    pub fn note_guess(self, style: &Style) {
        if self.is_guess {
            let note = format!(
                "elements placed as in a window of {} by {}, since the picture has no size",
                DEFAULT_SIZE.x, DEFAULT_SIZE.y
            );
            style.note(&note);
        }
    }

    fn with_view_box(self, style: &Style, view_box: Option<ViewBox>) -> (Self, DAffine2) {
        let Some(view_box) = view_box else {
            return (self, DAffine2::IDENTITY);
        };
        let aspect = style.get_attribute("preserveAspectRatio", |aspect| {
            aspect.value.parse().map_err(|_| Invalid)
        });
        let viewport = Self {
            size: size_of(view_box),
            is_guess: false,
        };
        (
            viewport,
            fit(view_box, aspect.unwrap_or_default(), self.size),
        )
    }
}

fn view_box(style: &Style) -> Option<ViewBox> {
    style.get_attribute("viewBox", |view_box| {
        view_box.value.parse().map_err(|_| Invalid)
    })
}

fn size_of(view_box: ViewBox) -> DVec2 {
    dvec2(view_box.w, view_box.h)
}

/// The root's width and height as those of a CSS replaced element. There is no page
/// around it, so a percentage counts as `auto`.
fn displayed_size(style: &Style, view_box: Option<ViewBox>) -> [Option<f64>; 2] {
    let absolute = |length: Option<Option<Length>>| {
        let length = length.flatten().filter(|length| length.share == 0.0)?;
        Some(length.absolute)
    };
    let property = |name| absolute(style.get(name, &|size| style.size(size)));
    let attribute = |name| absolute(style.get_attribute(name, |size| style.size(size)));
    let natural = ["width", "height"].map(attribute);
    let proportions = match natural {
        [Some(width), Some(height)] if width > 0.0 && height > 0.0 => Some(dvec2(width, height)),
        _ => view_box.map(size_of),
    };
    let max_width = property("max-width").unwrap_or(f64::INFINITY);
    let max_height = property("max-height").unwrap_or(f64::INFINITY);
    let given = ["width", "height"].map(property);
    let [width, height] = if given == [None; 2] { natural } else { given };
    let width = width.map(|width| width.min(max_width));
    let height = height.map(|height| height.min(max_height));
    let Some(proportions) = proportions else {
        return [width, height];
    };
    let size = match (width, height) {
        (Some(width), Some(height)) => dvec2(width, height),
        (Some(width), None) => proportions * (width / proportions.x),
        (None, Some(height)) => proportions * (height / proportions.y),
        (None, None) => {
            proportions
                * (dvec2(max_width, max_height) / proportions)
                    .min_element()
                    .min(1.0)
        }
    };
    [Some(size.x.min(max_width)), Some(size.y.min(max_height))]
}

/// The map from `view_box` to a rectangle of `size` at the origin.
fn fit(view_box: ViewBox, aspect: AspectRatio, size: DVec2) -> DAffine2 {
    let stretch = size / size_of(view_box);
    let scale = match aspect {
        AspectRatio {
            align: Align::None, ..
        } => stretch,
        AspectRatio { slice: true, .. } => DVec2::splat(stretch.max_element()),
        _ => DVec2::splat(stretch.min_element()),
    };
    let alignment = match aspect.align {
        Align::None | Align::XMinYMin => dvec2(0.0, 0.0),
        Align::XMidYMin => dvec2(0.5, 0.0),
        Align::XMaxYMin => dvec2(1.0, 0.0),
        Align::XMinYMid => dvec2(0.0, 0.5),
        Align::XMidYMid => dvec2(0.5, 0.5),
        Align::XMaxYMid => dvec2(1.0, 0.5),
        Align::XMinYMax => dvec2(0.0, 1.0),
        Align::XMidYMax => dvec2(0.5, 1.0),
        Align::XMaxYMax => dvec2(1.0, 1.0),
    };
    let spare = (stretch - scale) * size_of(view_box);
    let offset = spare * alignment - dvec2(view_box.x, view_box.y) * scale;
    DAffine2::from_translation(offset) * DAffine2::from_scale(scale)
}
