//! Dragging out a box, which selects the anchors in it.

use std::collections::BTreeSet;

use bevy::math::DVec2;
use bevy::prelude::*;

use crate::editor::state::{
    Effect, Gesture, OpenScene, Pointer, Selection, Travel, Viewport, is_packed,
};
use crate::geometry::Bounds;

pub struct Marquee {
    /// The world point where it began.
    pub corner: DVec2,
    /// What it selects if it is only a click.
    pub clicked: Option<Entity>,
}

impl Gesture for Marquee {
    fn effect(&self) -> Effect {
        Effect::Selects
    }

    /// The preview paints the box from its corner to the pointer.
    fn update(&mut self, _world: &mut World, _travel: Travel) {}

    fn click(self: Box<Self>, world: &mut World, _pixel: DVec2) {
        match self.clicked {
            Some(object) => world.insert_resource(Selection::of(object)),
            None => deselect_unless_adding(world),
        }
    }

    fn finish(self: Box<Self>, world: &mut World, pixel: DVec2) {
        deselect_unless_adding(world);
        let corner = world.resource::<Viewport>().to_window(self.corner);
        let area = Bounds::at(corner).including(pixel);
        if let Ok(selection) = world.run_system_cached_with(selection_with, area) {
            world.insert_resource(selection);
        }
    }
}

fn deselect_unless_adding(world: &mut World) {
    if !world.resource::<Pointer>().shift {
        world.insert_resource(Selection::default());
    }
}

/// The selection, and what is within `area` of the window.
fn selection_with(In(area): In<Bounds>, scene: OpenScene, viewport: Res<Viewport>) -> Selection {
    let is_within = |point| area.contains(Bounds::at(viewport.to_window(point)));
    let mut selection = scene.selection.clone();
    for (curve, shape, path) in scene.editable_curves() {
        if is_packed(shape) {
            let mut corners = path.bounds().sides().into_iter().map(|[corner, _]| corner);
            if corners.all(is_within) && !selection.parts.contains_key(&curve) {
                selection.toggle_object(curve);
            }
            continue;
        }
        let anchors: BTreeSet<_> = shape
            .anchors()
            .enumerate()
            .filter(|&(_, at)| is_within(path.to_world().transform_point2(at)))
            .map(|(anchor, _)| anchor)
            .collect();
        if !anchors.is_empty() {
            selection.add_anchors(curve, anchors);
        }
    }
    selection
}
