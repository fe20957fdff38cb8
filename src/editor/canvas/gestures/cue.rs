//! Dragging a cue along its curve, and dragging its width.

use bevy::math::DVec2;
use bevy::prelude::*;

use crate::ecs::{CurvePath, FreeCues};
use crate::editor::canvas::snap::{SnapRequest, snap};
use crate::editor::canvas::{CueMarks, Flank};
use crate::editor::edit::Edit;
use crate::editor::state::{Effect, Gesture, Travel, Viewport, nearest_power_of_ten};
use crate::motion::{Cue, CueId, Tracking};

/// A cue keeps to its stretch, as at a crossing, until another is this much nearer.
const JUMP_PIXELS: f64 = 20.0;

pub struct SlideCue {
    curve: Entity,
    index: usize,
    original_t: f64,
    /// From the pointer to the cue, so that it doesn't jump when its flag is grabbed.
    offset: DVec2,
    /// How far along the curve it has come.
    distance: f64,
}

impl SlideCue {
    pub fn new(world: &World, curve: Entity, index: usize, grabbed: DVec2) -> Option<Self> {
        let original_t = world.get::<FreeCues>(curve)?.get(index)?.t;
        let place = world.get::<CurvePath>(curve)?.at(original_t);
        Some(Self {
            curve,
            index,
            original_t,
            offset: place.position() - grabbed,
            distance: place.distance(),
        })
    }
}

impl Gesture for SlideCue {
    fn effect(&self) -> Effect {
        Effect::Edits
    }

    fn update(&mut self, world: &mut World, travel: Travel) {
        let viewport = world.resource::<Viewport>();
        let jump = JUMP_PIXELS / viewport.zoom();
        let pointer = viewport.to_world(travel.to);
        let target = snap(world, SnapRequest::placed(pointer + self.offset, None));
        let Some(path) = world.get::<CurvePath>(self.curve) else {
            return;
        };
        let mut place = Tracking::new(path, self.distance).follow(path, target);
        let nearest = path.nearest(target);
        if place.position().distance(target) > nearest.gap + jump {
            place = path.at(nearest.t);
        }
        self.distance = place.distance();
        Edit::MoveCue(self.curve, self.index, place.t()).apply(world);
    }

    fn cancel(self: Box<Self>, world: &mut World) {
        Edit::MoveCue(self.curve, self.index, self.original_t).apply(world);
    }
}

pub struct DragWidth {
    curve: Entity,
    id: CueId,
    original: Cue,
    /// The direction in which the held handle widens it.
    outwards: DVec2,
    grabbed: DVec2,
}

impl DragWidth {
    pub fn new(
        world: &mut World,
        curve: Entity,
        id: CueId,
        flank: Flank,
        grabbed: DVec2,
    ) -> Option<Self> {
        let look_up = |In((curve, id, flank)), marks: CueMarks| {
            let mark = marks.get(curve, id)?;
            Some((mark.cue.clone(), mark.towards(flank)))
        };
        let found = world.run_system_cached_with(look_up, (curve, id, flank));
        let (original, outwards) = found.ok().flatten()?;
        Some(Self {
            curve,
            id,
            original,
            outwards,
            grabbed,
        })
    }
}

impl Gesture for DragWidth {
    fn effect(&self) -> Effect {
        Effect::Edits
    }

    fn update(&mut self, world: &mut World, travel: Travel) {
        let viewport = world.resource::<Viewport>();
        let growth = 2.0 * (viewport.to_world(travel.to) - self.grabbed).dot(self.outwards);
        // No more digits than a pixel can tell.
        let steps_per_unit = nearest_power_of_ten(viewport.zoom());
        let grown =
            |width: f64| ((width + growth).max(0.0) * steps_per_unit).round() / steps_per_unit;
        let cue = Cue {
            width: self.original.width.map(grown),
            ..self.original.clone()
        };
        Edit::Cue(self.curve, self.id, cue).apply(world);
    }

    fn cancel(self: Box<Self>, world: &mut World) {
        Edit::Cue(self.curve, self.id, self.original).apply(world);
    }
}
