//! Painting overlays off screen, into a list of shapes, for figures and thumbnails.

use std::collections::HashMap;
use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::{self, ColorImage, ImageData, RawInput, Shape, TextureId};

use crate::editor::canvas::CanvasPainter;
use crate::editor::state::{Refusal, Viewport};
use crate::editor::widgets::theme;

/// The longest side of the image that the 3D view's surfaces are drawn into.
const MAX_TEXTURE_SIDE: usize = 4096;

pub(super) struct Recorder {
    context: egui::Context,
    pixels_per_point: f32,
    /// The images that the shapes name.
    pub textures: HashMap<TextureId, Arc<ColorImage>>,
}

impl Recorder {
    pub fn new(pixels_per_point: f32) -> Self {
        Self {
            context: default(),
            pixels_per_point,
            textures: HashMap::new(),
        }
    }

    /// What `paint` puts on a canvas with the world's viewport and palette.
    pub fn record(
        &mut self,
        world: &mut World,
        paint: fn(&mut World) -> Result,
    ) -> Result<Vec<Shape>, Refusal> {
        let size = world.resource::<Viewport>().area.size().as_vec2();
        let mut input = RawInput {
            screen_rect: Some(egui::Rect::from_min_size(default(), size.to_array().into())),
            max_texture_side: Some(MAX_TEXTURE_SIDE),
            ..default()
        };
        let viewport = input.viewports.entry(input.viewport_id).or_default();
        viewport.native_pixels_per_point = Some(self.pixels_per_point);
        self.context
            .set_global_style(theme::style(*world.resource()));

        let mut outcome = Ok(());
        let mut output = self.context.run_ui(input, |ui| {
            world.insert_resource(CanvasPainter(ui.painter().clone()));
            outcome = paint(world);
        });
        for (&id, deltas) in &output.textures_delta.set {
            // Only the fonts' atlas comes in parts, and text is written as text.
            for delta in deltas.iter().filter(|delta| delta.is_whole()) {
                let ImageData::Color(image) = &delta.image;
                self.textures.insert(id, image.clone());
            }
        }
        output.textures_delta.clear();
        outcome.map_err(|error| error.to_string())?;
        Ok(output.shapes.into_iter().map(|it| it.shape).collect())
    }

    /// Whether an overlay is still at work.
    pub fn wants_another_pass(&self) -> bool {
        self.context.has_requested_repaint()
    }
}
