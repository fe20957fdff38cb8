//! A freehand stroke, which becomes a C1 spline.

use bevy::math::DVec2;
use bevy::prelude::*;

use crate::editor::edit::{self, Edit};
use crate::editor::state::{Effect, Gesture, Refusal, Travel, Viewport, notify};
use crate::geometry::{Curve, FitGoal, FitOptions, Join, Knot, Spline};

/// Above the shake of a hand on whole pixels, which the spline should not follow.
const TOLERANCE_PIXELS: f64 = 2.5;
/// A stroke that ends this near its start is a loop.
const CLOSING_PIXELS: f64 = 12.0;

pub struct Pencil {
    /// The world points that it has passed.
    pub stroke: Vec<DVec2>,
}

impl Gesture for Pencil {
    fn effect(&self) -> Effect {
        Effect::Traces
    }

    fn update(&mut self, world: &mut World, travel: Travel) {
        let at = world.resource::<Viewport>().to_world(travel.to);
        self.stroke.push(at);
    }

    fn finish(self: Box<Self>, world: &mut World, _pixel: DVec2) {
        match fit(world, &self.stroke) {
            Ok(spline) => Edit::AddCurve(spline.into()).apply(world),
            Err(error) => notify(world, format!("Not drawn: {error}")),
        }
    }
}

fn fit(world: &World, stroke: &[DVec2]) -> Result<Spline, Refusal> {
    let pixel = world.resource::<Viewport>().zoom().recip();
    let reach = CLOSING_PIXELS * pixel;
    let from_start = |point: &DVec2| point.distance(stroke[0]);
    let went_away = stroke.iter().any(|point| from_start(point) > 2.0 * reach);
    // The points of a loop that overshoot its start would else have to be retraced.
    let from_end = stroke.iter().rev();
    let overshoot = from_end
        .take_while(|point| went_away && from_start(point) <= reach)
        .count();
    let knots = stroke[..stroke.len() - overshoot]
        .iter()
        .map(|&at| Knot::new(edit::to_scene_space(world, at), Join::Corner));
    let polyline = Curve::from(Spline::new(knots, overshoot > 0)).path()?;
    let options = FitOptions::new(FitGoal::Tolerance(TOLERANCE_PIXELS * pixel));
    Ok(polyline.fit(&options)?.spline)
}
