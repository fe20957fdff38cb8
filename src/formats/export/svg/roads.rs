//! Strokes in SVG: as its own where that can be, and else in slices.

use std::f64::consts::SQRT_2;

use glam::{DAffine2, DVec2, dvec2};

use super::super::animation::rounded;
use super::super::{Draft, flip_y};
use super::images::Texture;
use super::ribs::{Band, Rib, corners};
use crate::formats::svg::{ART_ATTRIBUTE, COPY_ATTRIBUTE, MITER_LIMIT, escape_xml};
use crate::formats::{FormatError, RoadCap, RoadJoin};
use crate::geometry::Bounds;

/// Rounding moves a slice's corner by at most this share of the stroke's width.
const PRECISION: f64 = 1e-5;
/// Of places in an image, in pixels.
const PIXEL_DECIMALS: usize = 3;

/// The attributes that make SVG's own stroke of an even `band`.
pub(super) fn attributes(band: &Band, color: &str) -> String {
    let cap = match band.stroke.cap {
        RoadCap::Butt => "butt",
        RoadCap::Round => "round",
        RoadCap::Square => "square",
    };
    let join = match band.stroke.join {
        RoadJoin::Round => "round",
        RoadJoin::Miter => "miter",
        RoadJoin::Bevel => "bevel",
    };
    let mut attributes = format!(
        r#" stroke="{color}" stroke-width="{}" stroke-linecap="{cap}" stroke-linejoin="{join}""#,
        band.max_width()
    );
    if !band.stroke.dashes.is_empty() {
        let dashes: Vec<_> = band.stroke.dashes.iter().map(f64::to_string).collect();
        attributes += &format!(r#" stroke-dasharray="{}""#, dashes.join(" "));
    }
    attributes
}

pub(super) fn bounds(band: &Band) -> Bounds {
    let reach = match band.stroke.cap {
        RoadCap::Square => SQRT_2,
        RoadCap::Butt | RoadCap::Round => 1.0,
    };
    let mut bounds = (band.path.bounds()).padded(DVec2::splat(reach * band.max_width() / 2.0));
    if band.stroke.join == RoadJoin::Miter {
        for (rib, turn) in band.sharp_corners() {
            let miter = (turn / 2.0).cos().recip();
            if miter <= MITER_LIMIT {
                let tip = DVec2::splat(miter * rib.width / 2.0);
                bounds = bounds.union(Bounds::at(rib.center).padded(tip));
            }
        }
    }
    bounds
}

/// Writes a plain `band` as one filled path, with a subpath for each slice.
pub(super) fn write_tapered(
    text: &mut Draft,
    band: &Band,
    name: &str,
    color: &str,
) -> Result<(), FormatError> {
    write!(
        text,
        r#"  <path {COPY_ATTRIBUTE}="{}" fill="{color}" d=""#,
        escape_xml(name)
    )?;
    let decimals = decimals(band);
    for strip in band.strips() {
        let slices: Vec<_> = strip.windows(2).map(|it| corners(it[0], it[1])).collect();
        // Slices that share a rib are one polygon, with no seams for a viewer to show.
        for row in slices.chunk_by(|a, b| a[1] == b[0] && a[2] == b[3]) {
            let left = row.iter().map(|slice| slice[1]);
            let right = row.iter().rev().map(|slice| slice[2]);
            let outline = [row[0][0]].into_iter().chain(left).chain(right);
            let outline = outline.chain([row[0][3]]).map(flip_y);
            write!(text, "{}", polygon(outline, decimals))?;
        }
    }
    writeln!(text, r#""/>"#)
}

/// Writes `band` as slices, each in the pixels of the image that the `pattern` repeats.
pub(super) fn write_textured(
    text: &mut Draft,
    band: &Band,
    name: &str,
    texture: Texture,
    pattern: &str,
) -> Result<(), FormatError> {
    let image = texture.size();
    let pixels_per_unit = pixels_per_unit(band, image);
    let decimals = decimals(band);
    // Smoothed edges would let the ground show between the slices.
    writeln!(
        text,
        r#"  <g {ART_ATTRIBUTE}="{}" fill="url(#{pattern})" shape-rendering="crispEdges">"#,
        escape_xml(name)
    )?;
    for strip in band.strips() {
        for pair in strip.windows(2) {
            let Some(to_world) = placement(band, pair[0], pair[1], image, pixels_per_unit) else {
                continue;
            };
            let to_image = to_world.inverse();
            let outline = corners(pair[0], pair[1]).map(|it| to_image.transform_point2(flip_y(it)));
            let [a, b, c, d] = to_world.matrix2.to_cols_array().map(|it| it as f32);
            let [e, f] = (to_world.translation.to_array()).map(|it| rounded(it, decimals));
            writeln!(
                text,
                r#"    <path transform="matrix({a} {b} {c} {d} {e} {f})" d="{}"/>"#,
                polygon(outline, PIXEL_DECIMALS)
            )?;
        }
    }
    writeln!(text, "  </g>")
}

/// How many pixels of an `image` pass along a unit of the curve. Round a closed one it
/// repeats a whole number of times.
fn pixels_per_unit(band: &Band, image: DVec2) -> f64 {
    let width = Some(band.stroke.width).filter(|&width| width > 0.0);
    let natural = image.y / width.unwrap_or(band.max_width());
    if !band.path.is_closed() {
        return natural;
    }
    let length = band.path.length();
    (length * natural / image.x).round().max(1.0) * image.x / length
}

/// From the image's pixels to SVG's plane, for the slice between two ribs, unless that has
/// no area.
fn placement(
    band: &Band,
    from: Rib,
    to: Rib,
    image: DVec2,
    pixels_per_unit: f64,
) -> Option<DAffine2> {
    let distance = from.distance.midpoint(to.distance);
    // A round cap cuts the image, and doesn't squeeze it.
    let width = band.width_at(from.distance).max(band.width_at(to.distance));
    let ahead = (from.direction + to.direction).try_normalize()?;
    let x_axis = flip_y(ahead) / pixels_per_unit;
    let y_axis = flip_y(-ahead.perp()) * width / image.y;
    let middle = dvec2(
        (distance * pixels_per_unit).rem_euclid(image.x),
        image.y / 2.0,
    );
    let origin = flip_y(from.center.midpoint(to.center)) - x_axis * middle.x - y_axis * middle.y;
    let placement = DAffine2::from_cols(x_axis, y_axis, origin);
    placement
        .matrix2
        .determinant()
        .is_normal()
        .then_some(placement)
}

fn decimals(band: &Band) -> usize {
    let finest = (PRECISION * band.max_width()).max(f64::EPSILON);
    (-finest.log10()).ceil() as usize
}

fn polygon(points: impl IntoIterator<Item = DVec2>, decimals: usize) -> String {
    let numbers = points.into_iter().flat_map(|point| point.to_array());
    let numbers: Vec<_> = numbers.map(|it| rounded(it, decimals)).collect();
    format!("M{}Z", numbers.join(" "))
}
