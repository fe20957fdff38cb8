//! Where a follower stands and which way it travels, given its place on the curve.

use glam::DVec2;

use super::Journey;
use crate::geometry::{Place, Side};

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
