//! From a shape's style to the `fill`, `stroke` and `z` of its curves.

use glam::{DAffine2, DMat2};
use roxmltree::Node;

use super::appearance::Appearance;
use super::document::attribute;
use super::gradient::Gradients;
use super::notes::Notes;
use super::paint::Paint;
use super::style::{Style, is};
use super::values::Length;
use super::viewport::Viewport;
use crate::formats::{CurveEntry, CurveFill, CurveRoad, FormatError, Rgb, RoadJoin};
use crate::geometry::{Curve, MAX_COORDINATE};
use crate::motion::road::MITER_LIMIT;

/// A fainter paint is a shadow or a highlight, which would hide the picture if it were
/// solid.
const MIN_OPACITY: f64 = 0.25;
/// One direction may be stretched this much more than another without a note.
const MAX_UNEVENNESS: f64 = 1.01;

/// How one shape is painted, in its own units.
pub(super) struct Painting<'a> {
    node: Node<'a, 'a>,
    fill: Option<CurveFill>,
    stroke: Option<CurveRoad>,
    /// Whether transforms apply to the stroke's width and dashes.
    is_stroke_scaled: bool,
    pub is_hidden: bool,
    /// Whether it is a curve that our own export drew as a thin line, having no stroke.
    pub is_thin_line: bool,
}

impl<'a> Painting<'a> {
    pub fn new(
        node: Node<'a, 'a>,
        style: &Style,
        appearance: &Appearance,
        viewport: Viewport,
        gradients: &mut Gradients,
    ) -> Result<Self, FormatError> {
        let paints = &style.paints;
        let mut color =
            |paint, opacity: f64| flat_color(paint, opacity * appearance.opacity, style, gradients);
        let fill = color(paints.fill, appearance.fill_opacity)?.map(|color| CurveFill {
            color: Some(color),
            rule: appearance.fill_rule,
            ..CurveFill::default()
        });
        let mut stroke = None;
        if let Some(width) = paints.stroke_width()
            && let Some(color) = color(paints.stroke, appearance.stroke_opacity)?
        {
            let resolve = |length: &Length| viewport.resolve(style, "stroke-width", *length);
            stroke = Some(CurveRoad {
                color: Some(color),
                cap: appearance.cap,
                join: appearance.join,
                dashes: appearance.dashes.iter().map(resolve).collect(),
                ..CurveRoad::new(resolve(&width))
            });
            note_stroke(style, appearance, fill.is_some());
        }
        let effect = style.declared("vector-effect").next();
        Ok(Self {
            node,
            fill,
            stroke,
            is_stroke_scaled: !effect.is_some_and(|it| is(it.value, "non-scaling-stroke")),
            is_hidden: appearance.is_hidden(),
            is_thin_line: false,
        })
    }

    /// Paints the curves of the shape's subpaths, which `transform` has placed. The first
    /// gets the fill.
    pub fn apply(self, subpaths: &mut [CurveEntry], transform: DAffine2, notes: &Notes) {
        let mut fill = self.fill.filter(|_| subpaths.iter().any(may_enclose_area));
        let mut stroke = self.stroke.filter(|_| !self.is_thin_line);
        if let Some(stroke) = &mut stroke {
            let map = if self.is_stroke_scaled {
                transform.matrix2
            } else {
                DMat2::IDENTITY
            };
            scale_stroke(stroke, map.determinant().abs().sqrt());
            if is_uneven(map) {
                let note = "strokes given one width, although they are scaled unevenly";
                notes.add(note, self.node);
            }
        }
        for entry in subpaths {
            entry.hidden = self.is_hidden;
            entry.fill = fill.take();
            entry.stroke.clone_from(&stroke);
            if entry.fill.is_none() && !self.is_thin_line {
                // With neither it would be drawn as a thin line.
                entry.stroke.get_or_insert(CurveRoad::new(0.0));
            }
        }
    }
}

/// Spreads the painted curves evenly from -1 to 0, so that a later one covers an earlier
/// one and followers cover all.
pub(super) fn stack(curves: &mut [CurveEntry]) {
    let steps = curves.len() + 1;
    // Short numbers that still differ.
    let precision = 10_f64.powi(steps.ilog10() as i32 + 2);
    for (step, entry) in (1..).zip(curves) {
        if entry.fill.is_some() || entry.stroke.is_some() {
            let z = f64::from(step) / steps as f64 - 1.0;
            entry.z = Some((z * precision).round() / precision);
        }
    }
}

/// The solid colour that stands for `paint`, if it shows.
fn flat_color(
    paint: Paint,
    opacity: f64,
    style: &Style,
    gradients: &mut Gradients,
) -> Result<Option<Rgb>, FormatError> {
    let mut color = style.paints.solid(paint);
    if let Paint::Server { id, .. } = paint {
        let mean = gradients.mean_color(id)?;
        if mean.is_some() {
            style.note("gradients drawn in their mean colour");
        } else if color.is_none() {
            style.note("paints left out, since they are patterns or not in this file");
        }
        color = mean.or(color);
    }
    let Some(color) = color else {
        return Ok(None);
    };
    let opacity = opacity * f64::from(color.alpha) / 255.0;
    if opacity < MIN_OPACITY {
        if opacity > 0.0 {
            style.note("paints left out, since they are less than a quarter opaque");
        }
        return Ok(None);
    }
    if opacity < 1.0 {
        style.note("translucent paints made solid");
    }
    Ok(Some(Rgb([color.red, color.green, color.blue])))
}

/// Notes what a scene's stroke can't hold.
fn note_stroke(style: &Style, appearance: &Appearance, is_filled: bool) {
    if appearance.join == RoadJoin::Miter && appearance.miter_limit != MITER_LIMIT {
        style.note("miter limits taken as 4");
    }
    if appearance.is_stroke_below_fill && is_filled {
        style.note("strokes drawn over their fills, whatever their `paint-order`");
    }
    let is_moved = appearance.dash_offset != Length::default()
        || attribute(style.node, "pathLength").is_some();
    if is_moved && !appearance.dashes.is_empty() {
        style.note("dashes drawn without their `stroke-dashoffset` or `pathLength`");
    }
}

/// A lone line has SVG's default black fill too, which shows nothing.
fn may_enclose_area(entry: &CurveEntry) -> bool {
    let Curve::Spline(spline) = &entry.curve else {
        return true;
    };
    let knots = spline.knots();
    knots.len() > 2 || knots.iter().any(|knot| !knot.controls.is_empty())
}

fn scale_stroke(stroke: &mut CurveRoad, scale: f64) {
    for length in stroke.dashes.iter_mut().chain([&mut stroke.width]) {
        // Twelve digits drop the noise of the scaling.
        let scaled = format!("{:.11e}", *length * scale).parse().unwrap_or(0.0);
        *length = f64::min(scaled, MAX_COORDINATE).max(0.0);
    }
    if stroke.dashes.iter().all(|&dash| dash == 0.0) {
        stroke.dashes.clear();
    }
}

/// With singular values a and b, the squared Frobenius norm over the determinant is
/// a/b + b/a.
fn is_uneven(map: DMat2) -> bool {
    let norm_squared = map.x_axis.length_squared() + map.y_axis.length_squared();
    norm_squared / map.determinant().abs() > MAX_UNEVENNESS + 1.0 / MAX_UNEVENNESS
}
