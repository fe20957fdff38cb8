//! A navigator's position and pose. In most frames it reads only its own piece of its curve.

use bevy::math::DVec2;
use bevy::prelude::*;

use super::RouteProgress;
use super::trips::TravellerItem;
use crate::ecs::movement::MoveContext;
use crate::ecs::transforms::{PlaneToLocal, set_flat_pose};
use crate::ecs::{CurvePath, FollowerProgress};
use crate::motion::{Journey, pose};

impl TravellerItem<'_, '_> {
    /// Finds its position and direction.
    #[inline(always)]
    pub(super) fn place(&mut self, progress: &mut Mut<FollowerProgress>, context: &MoveContext) {
        if self.route.trip.is_carriage() {
            return self.place_carriage(progress, context);
        }
        let route = self.route.bypass_change_detection();
        let (Some(planned_for), Some(plan)) = (&route.planned_for, &progress.plan) else {
            return;
        };
        let offset = plan.offset;
        let distance = progress.journey.fraction() * planned_for.length;
        let known = route.piece.as_mut().and_then(|it| it.at_distance(distance));
        let sampled = known.or_else(|| route.sample_path(distance, &progress.journey, context));
        if let Some((position, tangent)) = sampled {
            let progress = &mut **progress;
            progress.distance = distance;
            progress.position = position + tangent.perp() * offset;
            progress.direction = progress.journey.sign() * tangent;
        }
    }

    #[inline(never)]
    fn place_carriage(&mut self, progress: &mut Mut<FollowerProgress>, context: &MoveContext) {
        let Some((path, standing, offset)) = self.carriage(context) else {
            return;
        };
        let distance = standing.fraction() * path.length();
        let place = path.at_distance(distance);
        let direction = pose::direction(place, &standing);
        let position = pose::position(place, &standing, direction, offset);
        // One that stands still must not be marked as changed.
        if (distance, position, direction)
            != (progress.distance, progress.position, progress.direction)
        {
            progress.distance = distance;
            progress.position = position;
            progress.direction = direction;
        }
    }

    /// If it is a carriage, the path that it is on, where it stands there, and its offset to the
    /// left of that.
    pub fn carriage<'a>(
        &mut self,
        context: &'a MoveContext,
    ) -> Option<(&'a CurvePath, Journey, f64)> {
        // Until it has planned again, its indices are those of an older network.
        let planned_for = self.route.planned_for.as_ref();
        planned_for.filter(|it| it.generation == context.network.generation)?;
        let heading = self.route.trip.carriage(&context.network.graph)?;
        let curve = context.network.layout.curves[heading.spot.curve];
        if self.route.carriage_curve != Some(curve) {
            self.route.carriage_curve = Some(curve);
        }
        let standing = Journey::standing_at(heading.spot.fraction, heading.backwards);
        let offset = standing.sign() * self.settings.offset;
        Some((context.tracks.path(curve)?, standing, offset))
    }

    #[inline(always)]
    pub(super) fn write_pose(
        &self,
        transform: &mut Mut<Transform>,
        progress: &FollowerProgress,
        context: &MoveContext,
    ) {
        let Some(planned_for) = &self.route.planned_for else {
            return;
        };
        if planned_for.is_flat {
            set_flat_pose(transform, progress.position, progress.facing());
        } else if let Some(path) = self.route.curve.and_then(|it| context.tracks.path(it)) {
            let to_world = PlaneToLocal::without_parent(path.plane());
            to_world.set_pose(transform, progress.position, progress.facing());
        }
    }
}

impl RouteProgress {
    /// The position and the tangent at a distance along its curve, and a new piece for the
    /// frames to come.
    #[inline(never)]
    fn sample_path(
        &mut self,
        distance: f64,
        journey: &Journey,
        context: &MoveContext,
    ) -> Option<(DVec2, DVec2)> {
        let path = context.tracks.path(self.curve?)?;
        self.planned_for.as_mut()?.is_flat = !path.plane().is_tilted();
        let pieces = &context.network.timings[self.trip.spot().curve].pieces;
        self.piece = pieces.piece_at(path, distance);
        let sampled = self.piece.as_mut().and_then(|it| it.at_distance(distance));
        Some(sampled.unwrap_or_else(|| {
            let place = path.at_distance(distance);
            (
                place.position(),
                journey.sign() * pose::direction(place, journey),
            )
        }))
    }
}
