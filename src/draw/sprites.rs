//! The built-in pictures, on followers that have none of the game's.

use bevy::asset::RenderAssetUsages;
use bevy::image::{CompressedImageFormats, ImageSampler, ImageType};
use bevy::prelude::*;

use super::{CameraView, DrawSystems, Tint};
use crate::ecs::{Convoy, Follower, Look};
use crate::formats::Art;

/// A follower marks a place, so like a handle it keeps its size on screen.
const FOLLOWER_PIXELS: f64 = 46.0;
const FOLLOWER_DEPTH: f32 = 2.0;

const PICTURES: [(Art, &[u8]); 4] = [
    (Art::Car, include_bytes!("../../assets/sprites/car.png")),
    (
        Art::Rocket,
        include_bytes!("../../assets/sprites/rocket.png"),
    ),
    (Art::Plane, include_bytes!("../../assets/sprites/plane.png")),
    (Art::Dart, include_bytes!("../../assets/sprites/dart.png")),
];

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PreStartup, decode_pictures)
        .add_systems(PostUpdate, dress_followers.in_set(DrawSystems::Dress));
}

#[derive(Resource)]
struct Pictures(Vec<(Art, Handle<Image>)>);

fn decode_pictures(mut images: ResMut<Assets<Image>>, mut commands: Commands) -> Result {
    let mut pictures = Vec::new();
    for (art, png) in PICTURES {
        let (format, usage) = (ImageType::Extension("png"), RenderAssetUsages::default());
        let image = Image::from_buffer(
            png,
            format,
            CompressedImageFormats::NONE,
            true,
            ImageSampler::linear(),
            usage,
        )?;
        pictures.push((art, images.add(image)));
    }
    commands.insert_resource(Pictures(pictures));
    Ok(())
}

impl Pictures {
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

    /// Puts `wanted` on an entity, or takes its picture off, unless a game has given it
    /// a picture of its own.
    fn dress(
        &self,
        (entity, sprite, mut transform): Wearer,
        wanted: Option<&Sprite>,
        commands: &mut Commands,
    ) {
        match (sprite, wanted) {
            (Some(sprite), _) if self.0.iter().all(|(_, image)| *image != sprite.image) => {}
            (Some(mut sprite), Some(wanted)) => *sprite = wanted.clone(),
            (Some(_), None) => drop(commands.entity(entity).try_remove::<Sprite>()),
            (None, None) => {}
            (None, Some(wanted)) => {
                commands.entity(entity).try_insert_if_new(wanted.clone());
                if transform.translation.z == 0.0 {
                    transform.translation.z = FOLLOWER_DEPTH;
                }
            }
        }
    }
}

type Wearer<'a> = (Entity, Option<Mut<'a, Sprite>>, Mut<'a, Transform>);

fn dress_followers(
    mut followers: Query<
        (
            Ref<Look>,
            Ref<Tint>,
            Option<Ref<Convoy>>,
            (Entity, Option<&mut Sprite>, &mut Transform),
        ),
        With<Follower>,
    >,
    mut disbanded: RemovedComponents<Convoy>,
    pictures: Res<Pictures>,
    view: Res<CameraView>,
    mut last_zoom: Local<f64>,
    mut commands: Commands,
) {
    let zoomed = std::mem::replace(&mut *last_zoom, view.zoom) != view.zoom;
    let all = zoomed | (disbanded.read().count() > 0);
    for (look, tint, convoy, wearer) in &mut followers {
        if all
            || look.is_changed()
            || tint.is_changed()
            || convoy.as_ref().is_some_and(Ref::is_added)
        {
            // A convoy is only the pattern for its members.
            let sprite = (!look.hidden && convoy.is_none())
                .then(|| pictures.sprite(look.art, **tint, FOLLOWER_PIXELS / view.zoom));
            pictures.dress(wearer, sprite.as_ref(), &mut commands);
        }
    }
}
