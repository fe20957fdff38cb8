//! Dragging a cue along its curve, and dragging its width or a road's.

use bevy::math::DVec2;
use bevy::prelude::*;

use crate::ecs::{CurvePath, FreeCues};
use crate::editor::canvas::snap::{SnapRequest, snap};
use crate::editor::canvas::{CueMarks, Flank};
use crate::editor::edit::{Edit, Set};
use crate::editor::state::{Effect, Gesture, Travel, Viewport, nearest_power_of_ten};
use crate::formats::CurveRoad;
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

/// A held handle of a width.
struct WidthGrip {
    /// The direction in which it widens.
    outwards: DVec2,
    grabbed: DVec2,
}

impl WidthGrip {
    /// What a width was when it was grabbed, as it is now.
    fn dragged(&self, width: f64, viewport: &Viewport, travel: Travel) -> f64 {
        let growth = 2.0 * (viewport.to_world(travel.to) - self.grabbed).dot(self.outwards);
        // No more digits than a pixel can tell.
        let steps_per_unit = nearest_power_of_ten(viewport.zoom());
        ((width + growth).max(0.0) * steps_per_unit).round() / steps_per_unit
    }
}

pub struct DragWidth {
    curve: Entity,
    id: CueId,
    original: Cue,
    grip: WidthGrip,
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
            grip: WidthGrip { outwards, grabbed },
        })
    }
}

impl Gesture for DragWidth {
    fn effect(&self) -> Effect {
        Effect::Edits
    }

    fn update(&mut self, world: &mut World, travel: Travel) {
        let grown = |width| self.grip.dragged(width, world.resource(), travel);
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

/// Sets the whole width of the selected road.
pub struct DragRoadWidth {
    curve: Entity,
    original: CurveRoad,
    grip: WidthGrip,
}

impl DragRoadWidth {
    pub fn new(world: &mut World, flank: Flank, grabbed: DVec2) -> Option<Self> {
        let mark = world.run_system_cached(|marks: CueMarks| marks.of_road());
        let mark = mark.ok().flatten()?;
        let (_, handle) = mark.handles.into_iter().find(|&(own, _)| own == flank)?;
        let outwards = (handle - mark.foot).normalize_or_zero();
        Some(Self {
            curve: mark.curve,
            original: world.get::<CurveRoad>(mark.curve)?.clone(),
            grip: WidthGrip { outwards, grabbed },
        })
    }
}

impl Gesture for DragRoadWidth {
    fn effect(&self) -> Effect {
        Effect::Edits
    }

    fn update(&mut self, world: &mut World, travel: Travel) {
        let viewport = world.resource::<Viewport>();
        // At no width it would lose its handles.
        let least = nearest_power_of_ten(viewport.zoom()).recip();
        let width = self.grip.dragged(self.original.width, viewport, travel);
        let road = CurveRoad {
            width: width.max(least),
            ..self.original.clone()
        };
        Set(self.curve, road).apply(world);
    }

    fn cancel(self: Box<Self>, world: &mut World) {
        Set(self.curve, self.original).apply(world);
    }
}
