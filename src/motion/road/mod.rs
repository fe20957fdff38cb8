//! The shape of a road: a stroke of varying width, with caps, joins and dashes.
//!
//! A road is the area that a *rib* sweeps: a line across the path, as long as the road is
//! wide. It is cut into [`Stretch`]es that can be built apart. Each gives [`Strip`]s of
//! ribs, and those give an outline to fill, or triangles for an image.

mod dashes;
mod stretch;
mod strip;
mod style;
mod sweep;
#[cfg(test)]
mod tests;
mod triangles;
mod widths;

use glam::DVec2;

#[cfg(any(test, feature = "ecs"))]
use crate::geometry::winding_number;
use crate::geometry::{Bounds, Path};
use dashes::Dashes;
pub(crate) use stretch::Stretch;
pub(crate) use strip::Strip;
pub use style::{RoadCap, RoadJoin};
pub(crate) use sweep::Detail;
pub(crate) use triangles::triangles;
#[cfg(any(test, feature = "draw"))]
pub(crate) use triangles::{TexturedPoint, lanes_for};
pub(crate) use widths::Widths;

/// The longest miter, in widths. It is SVG's default.
pub(crate) const MITER_LIMIT: f64 = 4.0;
/// How exactly [`Road::contains`] finds the edge, as a share of the greatest width.
#[cfg(any(test, feature = "ecs"))]
const CONTAINS_TOLERANCE: f64 = 1e-4;

/// A road as it is laid out along one path, which its methods must be given again.
#[derive(Clone, Debug)]
pub(crate) struct Road {
    pub widths: Widths,
    /// In order. A road of no width has none.
    pub stretches: Vec<Stretch>,
    cap: RoadCap,
    join: RoadJoin,
    dashes: Option<Dashes>,
}

impl Road {
    /// `dashes` are the lengths of dashes and gaps in turn, as in SVG.
    pub fn new(path: &Path, widths: Widths, cap: RoadCap, join: RoadJoin, dashes: &[f64]) -> Self {
        let dashes = Dashes::new(dashes);
        Self {
            stretches: stretch::cut(path, &widths, dashes.as_ref()),
            widths,
            cap,
            join,
            dashes,
        }
    }

    /// Polygons that cover the road by the non-zero rule, at least within `region`.
    pub fn outline(&self, path: &Path, region: Bounds, tolerance: f64) -> Vec<Vec<DVec2>> {
        let detail = Detail {
            region,
            tolerance,
            lanes: None,
        };
        let stretches = self.stretches.iter();
        let strips = stretches.flat_map(|stretch| self.strips(path, stretch, detail));
        strips.map(|strip| strip.outline()).collect()
    }

    /// Whether it covers `point`.
    #[cfg(any(test, feature = "ecs"))]
    pub fn contains(&self, path: &Path, point: DVec2) -> bool {
        let tolerance = CONTAINS_TOLERANCE * self.widths.widest();
        let covers = |polygon: &Vec<DVec2>| winding_number(polygon, point) != 0;
        point.is_finite() && (self.outline(path, Bounds::at(point), tolerance).iter()).any(covers)
    }
}
