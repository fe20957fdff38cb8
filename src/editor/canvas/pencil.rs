//! A freehand stroke, which becomes a C1 spline.

use bevy::math::DVec2;
use bevy::prelude::*;

use crate::editor::document::notify;
use crate::editor::edit::{self, Edit};
use crate::editor::viewport::Viewport;
use crate::geometry::{Curve, FitGoal, FitOptions, Join, Knot, Spline};

/// Above the shake of a hand on whole pixels, which the spline should not follow.
const TOLERANCE_PIXELS: f64 = 2.5;
/// A stroke that ends this near its start is a loop.
const CLOSING_PIXELS: f64 = 12.0;

/// Adds the spline for a stroke through these world points.
pub(super) fn finish(world: &mut World, stroke: &[DVec2]) {
    let ([first, .., last], pixel) = (stroke, world.resource::<Viewport>().zoom().recip()) else {
        return;
    };
    let went_away = stroke
        .iter()
        .any(|point| point.distance(*first) > 2.0 * CLOSING_PIXELS * pixel);
    let closed = went_away && first.distance(*last) <= CLOSING_PIXELS * pixel;
    // Whatever overshoots the start would else have to be retraced.
    let overshoot = stroke
        .iter()
        .rev()
        .take_while(|point| closed && point.distance(*first) <= CLOSING_PIXELS * pixel)
        .count();
    let knots = stroke[..stroke.len() - overshoot]
        .iter()
        .map(|&at| Knot::new(edit::to_scene_space(world, at), Join::Corner));
    let fit = || -> Result<Spline, Box<dyn std::error::Error>> {
        let path = Curve::from(Spline::new(knots, closed)).path()?;
        Ok(path
            .fit(&FitOptions::new(FitGoal::Tolerance(
                TOLERANCE_PIXELS * pixel,
            )))?
            .spline)
    };
    match fit() {
        Ok(spline) => Edit::AddCurve(spline.into()).apply(world),
        Err(error) => notify(world, format!("Not drawn: {error}")),
    }
}
