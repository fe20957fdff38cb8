//! What a scene's views paint over it, which tells one lesson's thumbnail from another's.

use bevy::math::dvec2;
use bevy::prelude::*;
use bevy_egui::egui::Shape;
use bevy_egui::egui::emath::TSTransform;

use super::SIZE;
use crate::draw::{Palette, Tessellations, palette_plugin};
use crate::ecs::CurvePlugin;
use crate::editor::document::{self, Source};
use crate::editor::shell::recorder::Recorder;
use crate::editor::state::Viewport;
use crate::editor::{interaction, views};
use crate::formats::{Scene, View};
use crate::geometry::Bounds;

/// Marks have fixed sizes in pixels, so they are painted this much larger and shrunk.
const OVERSIZE: f32 = 2.0;

/// An editor with no window, since a view paints only the scene that is open.
pub struct OverlayPainter {
    world: World,
    recorder: Recorder,
}

impl Default for OverlayPainter {
    fn default() -> Self {
        let mut app = App::new();
        app.add_plugins((
            MinimalPlugins,
            CurvePlugin,
            interaction,
            views::plugin,
            palette_plugin,
        ))
        .init_resource::<Tessellations>();
        Self {
            world: std::mem::take(app.world_mut()),
            recorder: Recorder::new(1.0),
        }
    }
}

impl OverlayPainter {
    /// The overlays without their labels, for a thumbnail that shows `view`.
    pub(super) fn paint(&mut self, scene: &Scene, view: View, palette: Palette) -> Vec<Shape> {
        let world = &mut self.world;
        world.insert_resource(palette);
        document::open(world, scene, Source::Nowhere);
        let size = OVERSIZE * SIZE;
        let mut viewport = world.resource_mut::<Viewport>();
        viewport.area = Bounds::at(dvec2(0.0, 0.0)).including(dvec2(size.x.into(), size.y.into()));
        viewport.canvas = viewport.area;
        viewport.show(Some(View::new(
            view.center,
            view.zoom * f64::from(OVERSIZE),
        )));
        world.run_schedule(Main);

        let shapes = self.recorder.record(world, |world| {
            views::paint_overlays(world);
            Ok(())
        });
        let mut marks: Vec<_> = (shapes.into_iter().flatten())
            .filter(|shape| !matches!(shape, Shape::Text(_) | Shape::Rect(_)))
            .collect();
        for mark in &mut marks {
            mark.transform(TSTransform::from_scaling(OVERSIZE.recip()));
        }
        marks
    }
}
