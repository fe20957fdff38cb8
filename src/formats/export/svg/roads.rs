//! Strokes in SVG: as its own where that can be, and else in slices.

use std::f64::consts::SQRT_2;

use glam::{DAffine2, DMat2, DVec2, dvec2};

use super::super::animation::rounded;
use super::super::{Draft, flip_y};
use super::images::Texture;
use super::ribs::{Band, Rib, corners};
use crate::formats::svg::{ART_ATTRIBUTE, COPY_ATTRIBUTE, MITER_LIMIT, escape_xml};
use crate::formats::{FormatError, RoadCap, RoadJoin};
use crate::geometry::Bounds;

/// Rounding moves a slice's corner by at most this share of the stroke's width.
const PRECISION: f64 = 1e-5;
/// Where a band is narrower than this share of its widest, its image repeats no faster.
const MIN_IMAGE_SCALE: f64 = 1.0 / 16.0;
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
    let mut tape = Tape::new(band, image);
    let decimals = decimals(band);
    // Smoothed edges would let the ground show between the slices.
    writeln!(
        text,
        r#"  <g {ART_ATTRIBUTE}="{}" fill="url(#{pattern})" shape-rendering="crispEdges">"#,
        escape_xml(name)
    )?;
    for strip in band.strips() {
        for pair in strip.windows(2) {
            let Some(to_world) = tape.lay(pair[0], pair[1]) else {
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

/// An image as it is unrolled along a band. It advances by ∫ ds / width, and so keeps its
/// proportions at any width.
#[derive(Clone, Copy)]
struct Tape<'a> {
    band: &'a Band<'a>,
    /// In pixels.
    image: DVec2,
    min_width: f64,
    /// The pixels that pass along one width of the band.
    pixels_per_width: f64,
    distance: f64,
    /// The pixels that have passed up to `distance`.
    x: f64,
}

impl<'a> Tape<'a> {
    fn new(band: &'a Band, image: DVec2) -> Self {
        let mut tape = Self {
            band,
            image,
            min_width: MIN_IMAGE_SCALE * band.max_width(),
            pixels_per_width: image.y,
            distance: 0.0,
            x: 0.0,
        };
        // Round a closed curve it repeats a whole number of times.
        if band.path.is_closed() {
            let mut trial = tape;
            for rib in band.strips().flatten() {
                trial.advance_to(rib.distance);
            }
            trial.advance_to(band.path.length());
            let repeats = trial.x / image.x;
            tape.pixels_per_width *= repeats.round().max(1.0) / repeats;
        }
        tape
    }

    /// Returns the pixels that passed for each unit of the way.
    fn advance_to(&mut self, distance: f64) -> f64 {
        let width = self.band.width_at(self.distance.midpoint(distance));
        let pixels_per_unit = self.pixels_per_width / width.max(self.min_width);
        self.x += (distance - self.distance) * pixels_per_unit;
        self.distance = distance;
        pixels_per_unit
    }

    /// Advances over the slice between two ribs. Returns the map from its pixels to SVG's
    /// plane, unless it has no area.
    fn lay(&mut self, from: Rib, to: Rib) -> Option<DAffine2> {
        self.advance_to(from.distance);
        let start = self.x;
        let pixels_per_unit = self.advance_to(to.distance);
        let middle = dvec2(
            start.midpoint(self.x).rem_euclid(self.image.x),
            self.image.y / 2.0,
        );
        // A round cap cuts the image, and doesn't squeeze it.
        let width = (self.band.width_at(from.distance)).max(from.width.max(to.width));
        let ahead = (from.direction + to.direction).try_normalize()?;
        let axes = DMat2::from_cols(
            flip_y(ahead) / pixels_per_unit,
            flip_y(-ahead.perp()) * width / self.image.y,
        );
        let origin = flip_y(from.center.midpoint(to.center)) - axes * middle;
        let has_area = axes.determinant().is_normal() && origin.is_finite();
        has_area.then(|| DAffine2::from_mat2_translation(axes, origin))
    }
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
