//! A road as triangles with texture coordinates.
//!
//! A triangle maps its image affinely, which zig-zags across a tapered or bent
//! quadrilateral. So each side of the road is split into lanes, whose cells are near
//! enough to parallelograms.

use glam::{DVec2, dvec2};

use super::Strip;
use super::strip::Rib;
use crate::geometry::{Bounds, PolygonVertex, clipped};

/// On each side.
#[cfg(any(test, feature = "draw"))]
const MAX_LANES: u32 = 8;
/// No lane is narrower than this many tolerances.
#[cfg(any(test, feature = "draw"))]
const MIN_LANE_TOLERANCES: f64 = 40.0;
/// Strips that would have more cells on each side get fewer lanes.
const MAX_CELLS: usize = 16_384;
/// How far from a fold a road may overlap itself, in radii. That is so for a corner of 14°.
const OVERLAP_RADII: f64 = 8.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct TexturedPoint {
    pub position: DVec2,
    /// The advance along its stretch, and from 0 on the left to 1 on the right.
    pub uv: DVec2,
}

impl PolygonVertex for TexturedPoint {
    fn position(self) -> DVec2 {
        self.position
    }

    fn towards(self, other: Self, fraction: f64) -> Self {
        Self {
            position: self.position.lerp(other.position, fraction),
            uv: self.uv.lerp(other.uv, fraction),
        }
    }
}

/// How many lanes each side of a road of this width should have.
#[cfg(any(test, feature = "draw"))]
pub(crate) fn lanes_for(width: f64, tolerance: f64) -> u32 {
    let lanes = width / 2.0 / (MIN_LANE_TOLERANCES * tolerance);
    (lanes as u32).clamp(1, MAX_LANES)
}

/// The corners of triangles that cover the strips within `region`, in the order to draw
/// them.
pub(crate) fn triangles(strips: &[Strip], lanes: u32, region: Bounds) -> Vec<TexturedPoint> {
    let ribs: usize = strips.iter().map(|strip| strip.ribs.len()).sum();
    let mut mesh = Triangles {
        corners: Vec::new(),
        lanes: lanes.min((MAX_CELLS / ribs.max(1)) as u32).max(1),
        region,
    };
    for strip in strips {
        // Round a fold the outer lanes come first, so that what shows is from the nearest
        // part of the path, and a kerb doesn't cross the road. Elsewhere the later part of
        // a road passes over the earlier.
        let mut first = 0;
        for block in near_folds(&strip.ribs).chunk_by(|a, b| *a && *b) {
            let ribs = &strip.ribs[first..=first + block.len()];
            for lane in (0..mesh.lanes).rev() {
                for pair in ribs.windows(2) {
                    mesh.add_cell(&pair[0], &pair[1], lane, -1.0);
                    mesh.add_cell(&pair[0], &pair[1], lane, 1.0);
                }
            }
            first += block.len();
        }
    }
    mesh.corners
}

/// For each pair of neighbours, whether a fold may make others overlap what is between them.
fn near_folds(ribs: &[Rib]) -> Vec<bool> {
    let pairs = || ribs.windows(2).enumerate();
    let mut is_near = vec![false; pairs().len()];
    let mut until = f64::NEG_INFINITY;
    for (index, pair) in pairs() {
        if pair[0].fold(&pair[1]).is_some() {
            until = until.max(pair[1].distance + OVERLAP_RADII * pair[1].radius);
        }
        is_near[index] = pair[0].distance <= until;
    }
    let mut since = f64::INFINITY;
    for (index, pair) in pairs().rev() {
        if pair[0].fold(&pair[1]).is_some() {
            since = since.min(pair[0].distance - OVERLAP_RADII * pair[0].radius);
        }
        is_near[index] |= pair[1].distance >= since;
    }
    is_near
}

struct Triangles {
    corners: Vec<TexturedPoint>,
    lanes: u32,
    region: Bounds,
}

impl Triangles {
    /// Adds a lane between two ribs, counted from the centre, on the `side` 1 or −1.
    fn add_cell(&mut self, from: &Rib, to: &Rib, lane: u32, side: f64) {
        let [inner, outer] = [lane, lane + 1].map(|it| f64::from(it) / f64::from(self.lanes));
        let point = |rib: &Rib, reach: f64| TexturedPoint {
            position: rib.at(side * reach),
            uv: dvec2(rib.advance, 0.5 - 0.5 * side * reach * rib.crop),
        };
        let [near_from, near_to] = [point(from, inner), point(to, inner)];
        match from.fold(to) {
            Some(fold) if fold.side == side && fold.reach < outer => {
                if fold.reach > inner {
                    self.add([near_from, near_to, point(from, fold.reach)]);
                }
            }
            _ => {
                self.add([near_from, near_to, point(to, outer)]);
                self.add([near_from, point(to, outer), point(from, outer)]);
            }
        }
    }

    fn add(&mut self, triangle: [TexturedPoint; 3]) {
        let [a, b, c] = triangle.map(|corner| corner.position);
        let bounds = Bounds::at(a).including(b).including(c);
        if a == b || b == c || !self.region.intersects(bounds) {
            return;
        }
        if self.region.contains(bounds) {
            return self.corners.extend(triangle);
        }
        // A corner that is very far out of view would be too much for `f32`.
        let polygon = clipped(triangle.to_vec(), self.region);
        for pair in polygon.windows(2).skip(1) {
            self.corners.extend([polygon[0], pair[0], pair[1]]);
        }
    }
}
