//! The built-in sprites, for followers that have none of the game's.

use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::RenderLayers;
use bevy::image::{CompressedImageFormats, ImageSampler, ImageType};
use bevy::prelude::*;

use super::cameras::Views;
use super::{DrawSystems, Tint};
use crate::ecs::{Convoy, CurvePath, CurvePlane, Follower, Follows, Look, ManualTransform};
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
        (update_follower_sprites, undress_followers)
            .chain()
            .in_set(DrawSystems::Dress),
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
            Option<Ref<Follows>>,
            Option<Ref<RenderLayers>>,
            Option<&mut Sprite>,
            &mut Transform,
            Has<ManualTransform>,
        ),
        With<Follower>,
    >,
    paths: Query<&CurvePath>,
    changed_paths: Query<&CurvePath, Changed<CurvePath>>,
    mut removed_convoys: RemovedComponents<Convoy>,
    mut removed_layers: RemovedComponents<RenderLayers>,
    images: Res<BuiltInImages>,
    views: Views,
    mut last_zooms: Local<Vec<f64>>,
    mut commands: Commands,
) {
    // A pan changes no size, but on a tilted plane any move may.
    let is_tilted = |path: &CurvePath| path.plane().is_tilted();
    let zooms: Vec<_> = views.flat_zooms().collect();
    let all_stale = zooms != *last_zooms
        || (views.is_changed() && paths.iter().any(is_tilted))
        || changed_paths.iter().any(is_tilted)
        || removed_convoys.read().count() + removed_layers.read().count() > 0;
    *last_zooms = zooms;
    for (entity, look, tint, convoy, follows, layers, sprite, mut transform, is_manual) in
        &mut followers
    {
        let is_stale = all_stale
            || look.is_changed()
            || tint.is_changed()
            || convoy.as_ref().is_some_and(Ref::is_added)
            || follows.as_ref().is_some_and(Ref::is_changed)
            || layers.as_ref().is_some_and(Ref::is_changed);
        if !is_stale {
            continue;
        }
        // A convoy is only the template for its members.
        let is_shown = !look.hidden && convoy.is_none();
        let path = follows.and_then(|follows| paths.get(follows.0).ok());
        let plane = path.map_or(CurvePlane::XY, CurvePath::plane);
        let zoom = views.first_of(plane, layers.as_deref()).zoom;
        let new_sprite = || images.sprite(look.art, **tint, FOLLOWER_PIXELS / zoom);
        match sprite {
            // A game's own sprite is never replaced.
            Some(sprite) if !images.contains(&sprite.image) => {}
            Some(mut sprite) if is_shown => *sprite = new_sprite(),
            Some(_) => {
                commands.entity(entity).try_remove::<Sprite>();
            }
            None if is_shown => {
                commands.entity(entity).try_insert_if_new(new_sprite());
                if transform.translation.z == 0.0 && !plane.is_tilted() && !is_manual {
                    transform.translation.z = FOLLOWER_DEPTH;
                }
            }
            None => {}
        }
    }
}

/// Takes the built-in sprite from whatever has lost its [`Look`].
fn undress_followers(
    mut removed_looks: RemovedComponents<Look>,
    sprites: Query<(Entity, &Sprite), Without<Look>>,
    images: Res<BuiltInImages>,
    mut commands: Commands,
) {
    for (entity, sprite) in sprites.iter_many(removed_looks.read()) {
        if images.contains(&sprite.image) {
            commands.entity(entity).try_remove::<Sprite>();
        }
    }
}
