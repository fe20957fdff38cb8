//! Where a follower stands and which way it travels, given its place on the curve.

use glam::DVec2;

use super::{Journey, Measure};
use crate::geometry::{Path, Place, Side};

/// The unit direction of travel. At a corner, that is along the side that it is about
/// to travel.
#[inline(always)]
pub(crate) fn direction(place: Place, journey: &Journey) -> DVec2 {
    let direction = if journey.is_backwards() {
        place.tangent(Side::Arriving).map(|tangent| -tangent)
    } else {
        place.tangent(Side::Leaving)
    };
    direction.unwrap_or(DVec2::X)
}

/// The point `offset` to the left of the curve, for a follower with this [`direction`].
#[inline(always)]
pub(crate) fn position(place: Place, journey: &Journey, direction: DVec2, offset: f64) -> DVec2 {
    // A follower stays on the same side of the curve when it turns back.
    let leftwards = if journey.is_backwards() {
        -offset
    } else {
        offset
    };
    place.position() + direction.perp() * leftwards
}

/// The speed in its [`direction`] of a follower whose fraction grows at `rate`. It is
/// negative while an easing, or an offset past the centre of a bend, takes it back.
pub(crate) fn speed(
    path: &Path,
    place: Place,
    journey: &Journey,
    by: Measure,
    rate: f64,
    offset: f64,
) -> f64 {
    let units_per_fraction = match by {
        Measure::Distance => path.length(),
        Measure::Parameter => place.velocity().length(),
    };
    // The inside of a bend is shorter than the curve. A cusp has no curvature to go by.
    let shortening = offset * place.unhooked_curvature();
    let lane_factor = if shortening.is_finite() {
        1.0 - shortening
    } else {
        1.0
    };
    let forwards = if journey.is_backwards() { -rate } else { rate };
    forwards * units_per_fraction * lane_factor
}
