//! Strokes in SVG: as its own where that can be, and else as the outline or the triangles
//! of their [`Road`].

use std::f64::consts::SQRT_2;

use glam::{DAffine2, DMat2, DVec2, dvec2};

use super::super::animation::rounded;
use super::super::{Draft, flip_y};
use super::images::Texture;
use crate::formats::svg::{ART_ATTRIBUTE, COPY_ATTRIBUTE, escape_xml};
use crate::formats::{CurveRoad, FormatError, RoadCap, RoadJoin};
use crate::geometry::{Bounds, Path};
use crate::motion::Course;
use crate::motion::road::{Detail, Road, Strip, triangles};

/// Rounding moves a corner by at most this share of the stroke's width.
const PRECISION: f64 = 1e-5;
/// How far an outline may be from its true place, as a share of the stroke's width.
const OUTLINE_TOLERANCE: f64 = 5e-4;
/// The same for triangles, each of which takes a line of the file.
const IMAGE_TOLERANCE: f64 = 2.5e-3;
/// No tolerance is finer than this share of the curve's size, however thin the stroke.
const MIN_TOLERANCE: f64 = 2e-5;
/// On each side, where a road folds, so that a kerb doesn't cross it. One does elsewhere.
const LANES_AT_FOLDS: u32 = 4;
/// A path of more segments has one lane throughout. A point list folds at every point.
const MAX_SEGMENTS_WITH_LANES: usize = 256;
/// How many times longer a triangle may make its image. Viewers enlarge the whole tile.
const MAX_ELONGATION: f64 = 8.0;
/// Of places in an image, in pixels.
const PIXEL_DECIMALS: usize = 3;

const EVERYWHERE: Bounds = Bounds {
    min: DVec2::NEG_INFINITY,
    max: DVec2::INFINITY,
};

/// A stroke on its path.
pub(super) struct Band<'a> {
    path: &'a Path,
    stroke: &'a CurveRoad,
    road: Road,
}

impl<'a> Band<'a> {
    pub fn new(course: Course<'a>, stroke: &'a CurveRoad) -> Self {
        Self {
            path: course.path,
            stroke,
            road: stroke.along(course),
        }
    }

    pub fn max_width(&self) -> f64 {
        self.road.widths.widest()
    }

    pub fn is_even(&self) -> bool {
        self.road.widths.narrowest() == self.max_width()
    }

    fn detail(&self, share_of_width: f64, lanes: Option<u32>) -> Detail {
        let finest = MIN_TOLERANCE * self.path.bounds().size().max_element();
        Detail {
            region: EVERYWHERE,
            tolerance: finest.max(share_of_width * self.max_width()),
            lanes,
        }
    }
}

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
    let Band { path, stroke, road } = band;
    let reach = match stroke.cap {
        RoadCap::Square => SQRT_2,
        RoadCap::Butt | RoadCap::Round => 1.0,
    };
    let bounds = (path.bounds()).padded(DVec2::splat(reach * band.max_width() / 2.0));
    if stroke.join != RoadJoin::Miter {
        return bounds;
    }
    // Dashes would only add work.
    let solid = Road::new(path, road.widths.clone(), stroke.cap, stroke.join, &[]);
    let tolerance = band.detail(IMAGE_TOLERANCE, None).tolerance;
    let outline = solid.outline(path, EVERYWHERE, tolerance);
    (outline.into_iter().flatten()).fold(bounds, Bounds::including)
}

/// Writes a plain `band` as one filled path. Returns whether it lost dashes.
pub(super) fn write_tapered(
    text: &mut Draft,
    band: &Band,
    name: &str,
    color: &str,
) -> Result<bool, FormatError> {
    write!(
        text,
        r#"  <path {COPY_ATTRIBUTE}="{}" fill="{color}" d=""#,
        escape_xml(name)
    )?;
    let decimals = decimals(band);
    let detail = band.detail(OUTLINE_TOLERANCE, None);
    let mut lost_dashes = false;
    for stretch in &band.road.stretches {
        for strip in band.road.strips(band.path, stretch, detail) {
            lost_dashes |= strip.lost_dashes;
            let outline = strip.outline().into_iter().map(flip_y);
            if outline.len() > 2 {
                write!(text, "{}", polygon(outline, decimals))?;
            }
        }
    }
    writeln!(text, r#""/>"#)?;
    Ok(lost_dashes)
}

/// Writes `band` as triangles, each in the pixels of the image that the `pattern` repeats.
/// Returns whether it lost dashes.
pub(super) fn write_textured(
    text: &mut Draft,
    band: &Band,
    name: &str,
    texture: Texture,
    pattern: &str,
) -> Result<bool, FormatError> {
    // Smoothed edges would let the ground show between the triangles.
    writeln!(
        text,
        r#"  <g {ART_ATTRIBUTE}="{}" fill="url(#{pattern})" shape-rendering="crispEdges">"#,
        escape_xml(name)
    )?;
    let image = texture.size();
    let decimals = decimals(band);
    let may_have_lanes = band.path.segments().len() <= MAX_SEGMENTS_WITH_LANES;
    let mut lost_dashes = false;
    for stretch in &band.road.stretches {
        let strips_for = |lanes| {
            let detail = band.detail(IMAGE_TOLERANCE, Some(lanes));
            (band.road.strips(band.path, stretch, detail), lanes)
        };
        let (mut strips, mut lanes) = strips_for(1);
        if may_have_lanes && strips.iter().any(Strip::has_folds) {
            (strips, lanes) = strips_for(LANES_AT_FOLDS);
        }
        lost_dashes |= strips.iter().any(|strip| strip.lost_dashes);
        for triangle in triangles(&strips, lanes, EVERYWHERE).as_chunks::<3>().0 {
            let first = triangle[0].uv.x;
            let (scale, offset) = stretch.image_mapping(image.x / image.y, first);
            let pixels =
                triangle.map(|it| dvec2(offset + scale * (it.uv.x - first), it.uv.y) * image);
            let corners = triangle.map(|it| flip_y(it.position));
            let Some((pixels, to_plane)) = lay(corners, pixels, image.y, band.max_width()) else {
                continue;
            };
            let [a, b, c, d] = to_plane.matrix2.to_cols_array().map(|it| it as f32);
            let [e, f] = (to_plane.translation.to_array()).map(|it| rounded(it, decimals));
            writeln!(
                text,
                r#"    <path transform="matrix({a} {b} {c} {d} {e} {f})" d="{}"/>"#,
                polygon(pixels, PIXEL_DECIMALS)
            )?;
        }
    }
    writeln!(text, "  </g>")?;
    Ok(lost_dashes)
}

/// The pixels to write for a triangle, and the map from them to its `corners`, unless it
/// is too thin to see. Its image is `height` pixels high, on a road of at most this `width`.
fn lay(
    corners: [DVec2; 3],
    mut pixels: [DVec2; 3],
    height: f64,
    width: f64,
) -> Option<([DVec2; 3], DAffine2)> {
    let edges = |[a, b, c]: [DVec2; 3]| DMat2::from_cols(b - a, c - a);
    let sides = edges(corners);
    let longest = sides.x_axis.length().max(sides.y_axis.length());
    if sides.determinant().abs() <= PRECISION * width * longest {
        return None;
    }
    // A join smears one column of the image, which no matrix can. So it gets the image
    // round that column, as long as it may be.
    let to_image = edges(pixels) * sides.inverse();
    let across = to_image.row(1);
    let pixels_per_length = to_image.determinant().abs() / across.length();
    if pixels_per_length * MAX_ELONGATION < height / width {
        for index in 1..3 {
            let along = (corners[index] - corners[0]).perp_dot(across);
            pixels[index].x = pixels[0].x + along / MAX_ELONGATION;
        }
    }
    // The map is fitted after rounding, so that neighbours still meet.
    let steps = 10_f64.powi(PIXEL_DECIMALS as i32);
    let pixels = pixels.map(|it| (it * steps).round() / steps);
    let area = edges(pixels).determinant().abs();
    (area * steps * steps > 0.5).then(|| {
        let axes = sides * edges(pixels).inverse();
        let origin = corners[0] - axes * pixels[0];
        (pixels, DAffine2::from_mat2_translation(axes, origin))
    })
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
