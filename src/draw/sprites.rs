//! The built-in sprites, for followers that have none of the game's.

use bevy::asset::RenderAssetUsages;
use bevy::image::{CompressedImageFormats, ImageSampler, ImageType};
use bevy::prelude::*;

use super::{CameraView, DrawSystems, Tint};
use crate::ecs::{Convoy, Follower, Look};
use crate::formats::Art;

/// A follower marks a place, so like a handle it keeps its size on screen.
const FOLLOWER_PIXELS: f64 = 46.0;
/// The z of a follower that has none of its own: above strokes and boids.
const FOLLOWER_DEPTH: f32 = 2.0;

const PNG_FILES: [(Art, &[u8]); 4] = [
    (Art::Car, include_bytes!("../../assets/sprites/car.png")),
    (
        Art::Rocket,
        include_bytes!("../../assets/sprites/rocket.png"),
    ),
    (Art::Plane, include_bytes!("../../assets/sprites/plane.png")),
    (Art::Dart, include_bytes!("../../assets/sprites/dart.png")),
];

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PreStartup, decode_images).add_systems(
        PostUpdate,
        update_follower_sprites.in_set(DrawSystems::Dress),
    );
}

#[derive(Resource)]
struct BuiltInImages(Vec<(Art, Handle<Image>)>);

fn decode_images(mut images: ResMut<Assets<Image>>, mut commands: Commands) -> Result {
    let mut handles = Vec::new();
    for (art, png) in PNG_FILES {
        let is_srgb = true;
        let image = Image::from_buffer(
            png,
            ImageType::Extension("png"),
            CompressedImageFormats::NONE,
            is_srgb,
            ImageSampler::linear(),
            RenderAssetUsages::default(),
        )?;
        handles.push((art, images.add(image)));
    }
    commands.insert_resource(BuiltInImages(handles));
    Ok(())
}

impl BuiltInImages {
    fn sprite(&self, art: Art, color: Color, size: f64) -> Sprite {
        let image = self
            .0
            .iter()
            .find(|(known, _)| *known == art)
            .map(|(_, image)| image.clone());
        Sprite {
            image: image.unwrap_or_default(),
            color,
            custom_size: Some(Vec2::splat(size as f32)),
            ..default()
        }
    }

    fn contains(&self, image: &Handle<Image>) -> bool {
        self.0.iter().any(|(_, built_in)| built_in == image)
    }
}

fn update_follower_sprites(
    mut followers: Query<
        (
            Entity,
            Ref<Look>,
            Ref<Tint>,
            Option<Ref<Convoy>>,
            Option<&mut Sprite>,
            &mut Transform,
        ),
        With<Follower>,
    >,
    mut removed_convoys: RemovedComponents<Convoy>,
    images: Res<BuiltInImages>,
    view: Res<CameraView>,
    mut last_zoom: Local<f64>,
    mut commands: Commands,
) {
    let zoom_changed = *last_zoom != view.zoom;
    *last_zoom = view.zoom;
    let any_convoy_removed = removed_convoys.read().count() > 0;
    for (entity, look, tint, convoy, sprite, mut transform) in &mut followers {
        let is_stale = zoom_changed
            || any_convoy_removed
            || look.is_changed()
            || tint.is_changed()
            || convoy.as_ref().is_some_and(Ref::is_added);
        if !is_stale {
            continue;
        }
        // A convoy is only the template for its members.
        let is_shown = !look.hidden && convoy.is_none();
        let new_sprite = || images.sprite(look.art, **tint, FOLLOWER_PIXELS / view.zoom);
        match sprite {
            // A game's own sprite is never replaced.
            Some(sprite) if !images.contains(&sprite.image) => {}
            Some(mut sprite) if is_shown => *sprite = new_sprite(),
            Some(_) => {
                commands.entity(entity).try_remove::<Sprite>();
            }
            None if is_shown => {
                commands.entity(entity).try_insert_if_new(new_sprite());
                if transform.translation.z == 0.0 {
                    transform.translation.z = FOLLOWER_DEPTH;
                }
            }
            None => {}
        }
    }
}
