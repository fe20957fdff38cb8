//! The outline of a path or a basic shape, from its attributes and geometry properties.

use glam::{DVec2, dvec2};
use svgtypes::NumberListParser;

use super::arc::Arc;
use super::css::{Declaration, Source};
use super::document::{attribute, tag};
use super::outline::Outline;
use super::path_data;
use super::style::{Style, is};
use super::values::{self, Parsed, arguments};
use super::viewport::Viewport;
use crate::formats::FormatError;

/// Empty if the shape has no size.
pub(super) fn outline(style: &Style, viewport: Viewport) -> Result<Outline, FormatError> {
    let center = || viewport.point(style, ["cx", "cy"]);
    let size = |property| viewport.size(style, property).unwrap_or(0.0);
    let outline = match tag(style.node) {
        "path" => path_data::parse(&style.get("d", &path_text).unwrap_or_default())?,
        "circle" => ellipse(center(), DVec2::splat(size("r")))?,
        "ellipse" => ellipse(center(), radii(style, viewport))?,
        "rect" => rectangle(
            viewport.point(style, ["x", "y"]),
            dvec2(size("width"), size("height")),
            radii(style, viewport),
        )?,
        "line" => polyline([
            viewport.attribute_point(style, ["x1", "y1"]),
            viewport.attribute_point(style, ["x2", "y2"]),
        ]),
        name => point_list(
            attribute(style.node, "points").unwrap_or_default(),
            name == "polygon",
        ),
    };
    if outline.is_truncated {
        style.note("paths read only up to an error in their data");
    }
    Ok(outline)
}

/// In CSS, path data is written as `path("…")`.
fn path_text(declaration: Declaration) -> Parsed<String> {
    if is(declaration.value, "none") {
        return Ok(String::new());
    }
    if declaration.source == Source::Attribute {
        return Ok(declaration.value.into());
    }
    let text = values::parse(declaration.value, |input| {
        input.expect_function_matching("path")?;
        arguments(input, |input| Ok(input.expect_string()?.to_string()))
    })?;
    // Unlike the attribute, the property is invalid as a whole.
    let is_valid = svgtypes::PathParser::from(text.as_str()).all(|segment| segment.is_ok());
    is_valid.then_some(text).ok_or(values::Invalid)
}

/// A radius that is `auto` is the other one.
fn radii(style: &Style, viewport: Viewport) -> DVec2 {
    let x = viewport.size(style, "rx");
    let y = viewport.size(style, "ry");
    dvec2(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0))
}

fn quarter(radii: DVec2) -> Arc {
    Arc {
        radii,
        rotation: 0.0,
        is_large: false,
        is_positive: true,
    }
}

fn ellipse(center: DVec2, radii: DVec2) -> Result<Outline, FormatError> {
    let mut outline = Outline::default();
    if radii.min_element() > 0.0 {
        let ends = [DVec2::X, DVec2::Y, -DVec2::X, -DVec2::Y, DVec2::X];
        let ends = ends.map(|direction| center + direction * radii);
        outline.move_to(ends[0]);
        for pair in ends.windows(2) {
            quarter(radii).add_to(&mut outline, pair[0], pair[1])?;
        }
        outline.close();
    }
    Ok(outline)
}

fn rectangle(min: DVec2, size: DVec2, radii: DVec2) -> Result<Outline, FormatError> {
    if size.min_element() <= 0.0 {
        return Ok(Outline::default());
    }
    let max = min + size;
    let radii = radii.min(size / 2.0);
    if radii.min_element() <= 0.0 {
        let mut outline = polyline([min, dvec2(max.x, min.y), max, dvec2(min.x, max.y)]);
        outline.close();
        return Ok(outline);
    }
    // Where the straight sides start and end. In a fully rounded rectangle they must have
    // no length at all, or they would hide its smooth joins.
    let low = min + radii;
    let high = low + (size - 2.0 * radii);
    let corners = [
        [dvec2(high.x, min.y), dvec2(max.x, low.y)],
        [dvec2(max.x, high.y), dvec2(high.x, max.y)],
        [dvec2(low.x, max.y), dvec2(min.x, high.y)],
        [dvec2(min.x, low.y), dvec2(low.x, min.y)],
    ];
    let mut outline = polyline([dvec2(low.x, min.y)]);
    for [from, to] in corners {
        outline.line_to_new_point(from);
        quarter(radii).add_to(&mut outline, from, to)?;
    }
    outline.close();
    Ok(outline)
}

fn polyline(points: impl IntoIterator<Item = DVec2>) -> Outline {
    let mut outline = Outline::default();
    let mut points = points.into_iter();
    if let Some(first) = points.next() {
        outline.move_to(first);
    }
    points.for_each(|point| outline.line_to_new_point(point));
    outline
}

/// Reads a `points` attribute up to its first error.
fn point_list(text: &str, is_closed: bool) -> Outline {
    let mut has_error = false;
    let numbers: Vec<f64> = NumberListParser::from(text.trim())
        .map_while(|number| number.inspect_err(|_| has_error = true).ok())
        .collect();
    let (pairs, leftover) = numbers.as_chunks();
    let mut outline = polyline(pairs.iter().copied().map(DVec2::from_array));
    if is_closed && pairs.len() > 1 {
        outline.close();
    }
    outline.is_truncated = has_error || !leftover.is_empty();
    outline
}
