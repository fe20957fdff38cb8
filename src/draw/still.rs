//! What the editor's figures need to know of how things are drawn.

use bevy::math::DVec2;
use bevy::prelude::*;

use super::boid_style::length_in_pixels;
use super::{flocks, palette, sprites, stroke};
use crate::ecs::Flock;
use crate::formats::{Art, Artwork};

/// Brings colours up to date with the palette, without waiting for the next frame.
pub(crate) fn recolor(world: &mut World) {
    world.run_system_cached(palette::choose_tints).ok();
    world.run_system_cached(stroke::update_curve_strokes).ok();
}

/// The dart of a boid that heads along x, in world units at `zoom`.
pub(crate) fn boid_outline(flock: &Flock, zoom: f64) -> Vec<DVec2> {
    let length = length_in_pixels(flock.count, flock.rules.radius, zoom) / zoom;
    let [nose, left, notch, .., right] = flocks::DART;
    [nose, left, notch, right]
        .map(|it| it.as_dvec2() * length)
        .into()
}

/// A follower's built-in sprite at `zoom`, and the PNG file that its name stands for.
pub(crate) fn follower_image(art: Art, zoom: f64) -> Option<(Artwork, &'static [u8])> {
    let &(.., png) = sprites::IMAGES.iter().find(|(known, ..)| *known == art)?;
    let mut artwork = Artwork::new(format!("built-in:{art:?}").as_str());
    artwork.size = Some(DVec2::splat(sprites::FOLLOWER_PIXELS / zoom));
    Some((artwork, png))
}
