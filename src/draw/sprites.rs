//! The built-in sprites, for followers that have none of the game's.

use bevy::asset::{RenderAssetUsages, uuid_handle};
use bevy::camera::visibility::RenderLayers;
use bevy::image::{CompressedImageFormats, ImageSampler, ImageType};
use bevy::prelude::*;

use super::cameras::CameraViews;
use super::{DrawSystems, Tint};
use crate::ecs::{Convoy, CurvePath, CurvePlane, Follower, Follows, Look, ManualTransform};
use crate::formats::{Art, Artwork, usual_z};

/// A follower marks a place, so like a handle it keeps its size on screen.
pub(crate) const FOLLOWER_PIXELS: f64 = 46.0;

/// The handles are the same in each run, so that a saved game finds its sprites.
pub(super) static IMAGES: [(Art, Handle<Image>, &[u8]); 4] = [
    (
        Art::Car,
        uuid_handle!("77bb2908-43c8-4c67-868c-bfddc68b644b"),
        include_bytes!("../../assets/sprites/car.png"),
    ),
    (
        Art::Rocket,
        uuid_handle!("7ab42aad-c083-47ba-a97f-6234ae6683b7"),
        include_bytes!("../../assets/sprites/rocket.png"),
    ),
    (
        Art::Plane,
        uuid_handle!("9a19ed74-0d38-4a7f-9c6f-ce6cb3f659b9"),
        include_bytes!("../../assets/sprites/plane.png"),
    ),
    (
        Art::Dart,
        uuid_handle!("9491b225-e24d-4f4b-9ca5-02e1641681c1"),
        include_bytes!("../../assets/sprites/dart.png"),
    ),
];

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PreStartup, decode_images).add_systems(
        PostUpdate,
        (
            set_follower_depths,
            update_follower_sprites,
            remove_look_sprites,
        )
            .chain()
            .in_set(BuiltInSprites)
            .in_set(DrawSystems::Dress),
    );
}

#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct BuiltInSprites;

fn decode_images(mut images: ResMut<Assets<Image>>) -> Result {
    for (_, handle, png) in &IMAGES {
        let is_srgb = true;
        let image = Image::from_buffer(
            png,
            ImageType::Extension("png"),
            CompressedImageFormats::NONE,
            is_srgb,
            ImageSampler::linear(),
            RenderAssetUsages::default(),
        )?;
        images.insert(handle, image)?;
    }
    Ok(())
}

fn built_in_sprite(art: Art, color: Color, size: f64) -> Sprite {
    let known = IMAGES.iter().find(|(known, ..)| *known == art);
    Sprite {
        image: known.map(|(_, image, _)| image.clone()).unwrap_or_default(),
        color,
        custom_size: Some(Vec2::splat(size as f32)),
        ..default()
    }
}

pub(super) fn is_built_in(sprite: &Sprite) -> bool {
    IMAGES.iter().any(|(_, image, _)| *image == sprite.image)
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
        (With<Follower>, Without<Artwork>),
    >,
    paths: Query<&CurvePath>,
    changed_paths: Query<&CurvePath, Changed<CurvePath>>,
    mut removed_convoys: RemovedComponents<Convoy>,
    mut removed_artwork: RemovedComponents<Artwork>,
    mut removed_layers: RemovedComponents<RenderLayers>,
    views: CameraViews,
    mut last_zooms: Local<Vec<f64>>,
    mut commands: Commands,
) {
    // A pan changes no size, but on a tilted plane any move may.
    let is_tilted = |path: &CurvePath| path.plane().is_tilted();
    let zooms: Vec<_> = views.flat_zooms().collect();
    let removals = removed_convoys.read().count()
        + removed_layers.read().count()
        + removed_artwork.read().count();
    let all_stale = zooms != *last_zooms
        || (views.is_changed() && paths.iter().any(is_tilted))
        || changed_paths.iter().any(is_tilted)
        || removals > 0;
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
        let new_sprite = || built_in_sprite(look.art, **tint, FOLLOWER_PIXELS / zoom);
        match sprite {
            // A game's own sprite is never replaced.
            Some(sprite) if !is_built_in(&sprite) => {}
            Some(mut sprite) if is_shown => {
                let new = new_sprite();
                let look_of = |it: &Sprite| (it.image.id(), it.color, it.custom_size);
                if look_of(&sprite) != look_of(&new) {
                    *sprite = new;
                }
            }
            Some(_) => {
                commands.entity(entity).try_remove::<Sprite>();
            }
            None if is_shown => {
                commands.entity(entity).try_insert_if_new(new_sprite());
                let has_depth = transform.translation.z != 0.0 || look.z.is_some();
                if !has_depth && !plane.is_tilted() && !is_manual {
                    transform.translation.z = usual_z::FOLLOWER;
                }
            }
            None => {}
        }
    }
}

/// The z that a follower's [`Look`] has given it.
#[derive(Component)]
struct DepthFromLook;

/// Gives followers the z that their look asks for, and those with an image the usual one.
fn set_follower_depths(
    mut followers: Query<
        (
            Entity,
            &Look,
            &mut Transform,
            Option<&Follows>,
            Has<Artwork>,
            Has<DepthFromLook>,
        ),
        (
            With<Follower>,
            Without<ManualTransform>,
            Or<(Changed<Look>, Added<Artwork>)>,
        ),
    >,
    paths: Query<&CurvePath>,
    mut commands: Commands,
) {
    for (entity, look, mut transform, follows, has_image, had_depth) in &mut followers {
        let path = follows.and_then(|follows| paths.get(follows.0).ok());
        if path.is_some_and(|path| path.plane().is_tilted()) {
            continue;
        }
        if look.z.is_some() || had_depth || (has_image && transform.translation.z == 0.0) {
            transform.translation.z = look.z_or(usual_z::FOLLOWER);
        }
        if look.z.is_some() {
            commands.entity(entity).try_insert(DepthFromLook);
        } else if had_depth {
            commands.entity(entity).try_remove::<DepthFromLook>();
        }
    }
}

/// Takes the built-in sprite from whatever has lost its [`Look`].
fn remove_look_sprites(
    mut removed_looks: RemovedComponents<Look>,
    sprites: Query<(Entity, &Sprite), Without<Look>>,
    mut commands: Commands,
) {
    for (entity, sprite) in sprites.iter_many(removed_looks.read()) {
        if is_built_in(sprite) {
            commands.entity(entity).try_remove::<Sprite>();
        }
    }
}
