//! On which side of an anchor its label goes.

use bevy::math::DVec2;

use crate::ecs::CurvePath;
use crate::geometry::{Curve, PointId, Side};

/// Tangents whose cosine is below this, about 26° apart, make a corner that has a clear
/// outside.
const CORNER_COSINE: f64 = 0.9;

/// The direction from an anchor in which its label is least in the way: off the curve,
/// on the outside of its bend.
pub fn label_side(shape: &Curve, path: &CurvePath, index: usize) -> DVec2 {
    let neighbours = shape.anchor_neighbours(index);
    let anchor = |index| {
        let local = shape.point(PointId::Anchor(index))?;
        Some(path.to_world().transform_point2(local))
    };
    let at = anchor(index).unwrap_or_default();
    let away: DVec2 = neighbours
        .into_iter()
        .filter_map(|neighbour| anchor(neighbour?))
        .map(|other| (at - other).normalize_or_zero())
        .sum();

    let is_end = neighbours.contains(&None);
    let t = match shape {
        // Their labels need only avoid the control polygon.
        Curve::Bezier(_) | Curve::BSpline(_) => return away,
        Curve::Lagrange(_) if is_end => return away,
        Curve::Spline(_) | Curve::Hermite(_) | Curve::CatmullRom(_) | Curve::Equation(_) => {
            index as f64 / path.segments().len() as f64
        }
        Curve::Lagrange(_) | Curve::Subdivision(_) => shape.anchor_parameter()(index),
    };
    let place = path.at(t);
    let arriving = place.tangent(Side::Arriving).unwrap_or(DVec2::X);
    let leaving = place.tangent(Side::Leaving).unwrap_or(DVec2::X);
    if arriving.dot(leaving) < CORNER_COSINE {
        arriving - leaving
    } else {
        let normal = leaving.perp();
        normal * normal.dot(away).signum()
    }
}
