//! Choosing and setting up images, for every kind of object that has one.

mod built_in;
mod chosen;
mod image_choice;
mod sprite;

use bevy::prelude::*;

pub(super) use built_in::{BuiltIn, FILLS, MOVERS, ROADS, SCENERY};
pub(super) use image_choice::{ImageChoice, image_choice};
pub(super) use sprite::{SpriteSettings, depth_row};

pub(super) fn plugin(app: &mut App) {
    app.add_observer(chosen::use_chosen_image);
}
