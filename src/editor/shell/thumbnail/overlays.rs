//! What a scene's views paint over it, which tells one lesson's thumbnail from another's.

use bevy::math::dvec2;
use bevy::prelude::*;
use bevy_egui::egui::emath::TSTransform;
use bevy_egui::egui::{self, Shape};

use super::SIZE;
use crate::draw::{Palette, Tessellations, palette_plugin};
use crate::ecs::CurvePlugin;
use crate::editor::canvas::CanvasPainter;
use crate::editor::document::{self, Source};
use crate::editor::state::Viewport;
use crate::editor::{interaction, views};
use crate::formats::{Scene, View};
use crate::geometry::Bounds;

/// Marks have fixed sizes in pixels, so they are painted this much larger and shrunk.
const OVERSIZE: f32 = 2.0;

/// An editor with no window, since a view paints only the scene that is open.
pub struct OverlayPainter {
    world: World,
    context: egui::Context,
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
            context: default(),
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

        let mut output = self.context.run_ui(default(), |ui| {
            world.insert_resource(CanvasPainter(ui.painter().clone()));
            views::paint_overlays(world);
        });
        // No text is shown, so the font's texture is not needed.
        output.textures_delta.clear();
        let shapes = output.shapes.into_iter().map(|clipped| clipped.shape);
        let mut marks: Vec<_> = shapes
            .filter(|shape| !matches!(shape, Shape::Text(_) | Shape::Rect(_)))
            .collect();
        for mark in &mut marks {
            mark.transform(TSTransform::from_scaling(OVERSIZE.recip()));
        }
        marks
    }
}
