//! The inspector's rows for an object's sprite.

use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{DragValue, Ui};

use super::{BuiltIn, ImageChoice, image_choice};
use crate::draw::{Texture, shown_size};
use crate::ecs::Look;
use crate::editor::document::ImageSlot;
use crate::editor::edit::{Edit, Set, SetOrRemove};
use crate::editor::widgets::{self, amount, row};
use crate::formats::{Artwork, Z};

/// How much of itself a size changes by as it is dragged by a pixel.
const SHARE_PER_PIXEL: f64 = 0.01;
/// Sizes whose proportions differ by less than this share were meant to be alike.
const PROPORTION_TOLERANCE: f64 = 0.01;

#[derive(SystemParam)]
pub struct SpriteSettings<'w, 's> {
    sprites: Query<'w, 's, (&'static Artwork, Option<&'static Texture<Artwork>>)>,
    looks: Query<'w, 's, &'static Look>,
}

impl SpriteSettings<'_, '_> {
    /// An object's size in the world, once its image has loaded.
    pub fn size_of(&self, object: Entity) -> Option<DVec2> {
        let (artwork, texture) = self.sprites.get(object).ok()?;
        let loaded = texture.filter(|it| it.image.is_some());
        (artwork.size).or_else(|| Some(shown_size(artwork, loaded?).as_dvec2()))
    }

    /// The choice of an image. Of the `plain` options the `current` holds while there is
    /// none, and one that is chosen is returned.
    pub fn choice(
        &self,
        ui: &mut Ui,
        object: Entity,
        (plain, current): (&[&str], usize),
        built_in: &[BuiltIn],
        commands: &mut Commands,
    ) -> Option<usize> {
        let image = self.sprites.get(object).map(|(artwork, _)| &artwork.image);
        let names: Vec<_> = built_in.iter().map(|it| it.name).collect();
        let slot = ImageSlot::Sprite(object);
        match image_choice(
            ui,
            "Sprite",
            image.or(Err(current)),
            plain,
            &names,
            slot,
            commands,
        )? {
            ImageChoice::Plain(index) => {
                commands.queue(SetOrRemove::<Artwork>(object, None));
                Some(index)
            }
            ImageChoice::BuiltIn(index) => {
                commands.queue(Set(object, built_in[index].artwork()));
                None
            }
        }
    }

    /// The rows for an image, if it has one. `z` is the usual depth of its kind.
    pub fn rows(
        &self,
        ui: &mut Ui,
        object: Entity,
        can_flip: bool,
        z: f32,
        commands: &mut Commands,
    ) {
        let Ok((before, texture)) = self.sprites.get(object) else {
            return;
        };
        let mut artwork = before.clone();
        if let Some(cause) = texture.and_then(|it| it.error.as_ref()) {
            ui.colored_label(ui.visuals().warn_fg_color, format!("Not shown: {cause}."));
        }
        let pixels = texture
            .filter(|it| it.image.is_some() && it.error.is_none())
            .map(|it| it.size);
        if let Some(size) = self.size_of(object) {
            size_row(ui, &mut artwork, size, pixels);
        }
        sheet_rows(ui, &mut artwork);
        row(ui, "", |ui| {
            ui.checkbox(&mut artwork.crisp, "Crisp")
                .on_hover_text("Keeps pixels square, for pixel art");
            if can_flip {
                ui.checkbox(&mut artwork.flip, "Mirror")
                    .on_hover_text("Mirrors it while it heads left, for a side view");
            }
        });
        if artwork != *before {
            commands.queue(Set(object, artwork));
        }
        if let Ok(&look) = self.looks.get(object) {
            depth_row(ui, object, look, z, commands);
        }
    }
}

/// The width and the height change together while they have the image's proportions.
fn size_row(ui: &mut Ui, artwork: &mut Artwork, size: DVec2, pixels: Option<UVec2>) {
    let frame = pixels.map(|pixels| pixels.as_dvec2() / artwork.grid().as_dvec2());
    let is_true = frame.is_some_and(|frame| {
        (size.x * frame.y / (size.y * frame.x) - 1.0).abs() < PROPORTION_TOLERANCE
    });
    let id = ui.id().with("stretches");
    let mut stretches = !is_true || ui.data(|data| data.get_temp(id)).unwrap_or(false);
    let mut new = size;
    row(ui, "Size", |ui| {
        for value in [&mut new.x, &mut new.y] {
            widgets::number(ui, value, Artwork::SIZE, SHARE_PER_PIXEL * *value);
        }
    });
    if new != size {
        let growth = (new / size).element_product();
        artwork.size = Some(if stretches {
            new
        } else if new.x != size.x {
            new.with_y(size.y * growth)
        } else {
            new.with_x(size.x * growth)
        });
    }
    if let Some(frame) = frame
        && row(ui, "", |ui| {
            ui.checkbox(&mut stretches, "Stretch").changed()
        })
    {
        ui.data_mut(|data| data.insert_temp(id, stretches));
        if !stretches && !is_true {
            artwork.size = Some(size.with_x(size.y * frame.x / frame.y));
        }
    }
}

fn sheet_rows(ui: &mut Ui, artwork: &mut Artwork) {
    let before = artwork.grid();
    row(ui, "Frames", |ui| {
        let frames = &mut artwork.frames;
        for (count, suffix) in [(&mut frames.x, " across"), (&mut frames.y, " down")] {
            ui.add(
                DragValue::new(count)
                    .range(Artwork::FRAMES)
                    .speed(0.05)
                    .suffix(suffix),
            );
        }
    });
    // A frame is a part of the sheet, and keeps its proportions and its height.
    if let Some(size) = &mut artwork.size
        && artwork.frames != before
    {
        let share = before.as_dvec2() / artwork.frames.max(UVec2::ONE).as_dvec2();
        size.x *= share.x / share.y;
    }
    if artwork.frames != UVec2::ONE {
        amount(
            ui,
            "   played at",
            &mut artwork.fps,
            Artwork::FPS,
            "a second",
        );
    }
}

pub fn depth_row(ui: &mut Ui, object: Entity, look: Look, usual: f32, commands: &mut Commands) {
    let before = look.z.unwrap_or(usual.into());
    let mut z = before;
    row(ui, "Depth", |ui| {
        widgets::number(ui, &mut z, Z, 0.02).on_hover_text("Higher is on top");
    });
    if z != before {
        commands.queue(Edit::Look(object, Look { z: Some(z), ..look }));
    }
}
