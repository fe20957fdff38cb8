//! Sprites for the followers, props and pictures that have an image.

use bevy::prelude::*;
use bevy::window::RequestRedraw;

use super::DrawSystems;
use super::images::{ImageUse, NamesImage, Sampling, Texture, load_textures};
use super::palette::to_color;
use super::sprites::{BuiltInSprites, is_built_in};
use crate::ecs::{Convoy, Flock, FollowerProgress, Look, Picture};
use crate::formats::{Artwork, ImagePath};
use crate::motion::Props;

pub(super) fn plugin(app: &mut App) {
    let systems = (remove_sprites, update_sprites, animate_sprites).chain();
    app.init_resource::<IsInEditor>()
        .register_type::<ArtworkSprite>()
        .add_message::<RequestRedraw>()
        .add_plugins(load_textures::<Artwork>)
        .add_systems(
            PostUpdate,
            systems.in_set(DrawSystems::Dress).before(BuiltInSprites),
        );
}

impl NamesImage for Artwork {
    fn image(&self) -> Option<(&ImagePath, Sampling)> {
        let sampling = Sampling {
            crisp: self.crisp,
            repeats: BVec2::FALSE,
        };
        Some((&self.image, sampling))
    }
}

/// Whether the editor shows, and with it backdrops and the guides on roads.
#[derive(Resource, Default, PartialEq)]
pub(crate) struct IsInEditor(pub bool);

/// The image that an entity's sprite got from its artwork. Any other is the game's. A
/// saved game holds neither this nor the sprite's, so the two still agree.
#[derive(Component, Reflect)]
#[reflect(Component)]
struct ArtworkSprite(#[reflect(ignore)] AssetId<Image>);

/// Marks a sprite that plays frames or is mirrored, so that still ones cost nothing.
#[derive(Component)]
struct Animated;

/// The tint of an image, which no palette colours.
pub(super) fn tint_of(look: &Look) -> Color {
    look.color.map_or(Color::WHITE, to_color)
}

/// The part of its texture that shows `frame`, in pixels. The placeholder shows whole.
pub(super) fn frame_rect(artwork: &Artwork, texture: &ImageUse, frame: UVec2) -> Rect {
    if texture.error.is_some() {
        return Rect::from_corners(Vec2::ZERO, texture.size.as_vec2());
    }
    let size = texture.size.as_vec2() / artwork.grid().as_vec2();
    Rect::from_corners(frame.as_vec2() * size, (frame + 1).as_vec2() * size)
}

/// Its size in the world.
pub(crate) fn shown_size(artwork: &Artwork, texture: &ImageUse) -> Vec2 {
    let frames = if texture.error.is_some() {
        artwork.grid()
    } else {
        UVec2::ONE
    };
    artwork.world_size(texture.size * frames).as_vec2()
}

/// What has an image only for its members.
type IsTemplate = Or<(With<Convoy>, With<Flock>, With<Props>)>;

fn remove_sprites(
    undressed: Query<
        (Entity, &ArtworkSprite, Option<&Sprite>),
        Or<(Without<Artwork>, Without<Look>, IsTemplate)>,
    >,
    mut commands: Commands,
) {
    for (entity, ours, sprite) in &undressed {
        let mut entity = commands.entity(entity);
        entity.try_remove::<(ArtworkSprite, Animated)>();
        if sprite.is_some_and(|sprite| sprite.image.id() == ours.0) {
            entity.try_remove::<Sprite>();
        }
    }
}

fn update_sprites(
    mut dressed: Query<
        (
            Entity,
            Ref<Artwork>,
            Ref<Texture<Artwork>>,
            Ref<Look>,
            Option<Ref<Picture>>,
            Option<&mut Sprite>,
            Option<&ArtworkSprite>,
        ),
        (Without<Convoy>, Without<Flock>, Without<Props>),
    >,
    mut removed_convoys: RemovedComponents<Convoy>,
    in_editor: Res<IsInEditor>,
    mut commands: Commands,
) {
    let all_stale = in_editor.is_changed() || removed_convoys.read().count() > 0;
    for (entity, artwork, texture, look, picture, sprite, ours) in &mut dressed {
        let is_stale = all_stale
            || artwork.is_changed()
            || texture.is_changed()
            || look.is_changed()
            || picture.as_ref().is_some_and(Ref::is_changed);
        if !is_stale {
            continue;
        }
        let is_ours = |sprite: &Sprite| {
            is_built_in(sprite) || ours.is_some_and(|ours| ours.0 == sprite.image.id())
        };
        if sprite.as_deref().is_some_and(|sprite| !is_ours(sprite)) {
            continue;
        }
        let is_backdrop = picture.as_ref().is_some_and(|it| it.editor_only);
        let is_shown = !look.hidden && (in_editor.0 || !is_backdrop);
        let mut entity = commands.entity(entity);
        let Some(image) = texture.image.clone().filter(|_| is_shown) else {
            entity.try_remove::<(Sprite, ArtworkSprite, Animated)>();
            continue;
        };
        let opacity = picture.map_or(1.0, |picture| picture.opacity as f32);
        let new = Sprite {
            color: tint_of(&look).with_alpha(opacity),
            custom_size: Some(shown_size(&artwork, &texture)),
            rect: Some(frame_rect(&artwork, &texture, UVec2::ZERO)),
            ..Sprite::from_image(image)
        };
        entity.try_insert(ArtworkSprite(new.image.id()));
        if artwork.is_animated() || artwork.flip {
            entity.try_insert(Animated);
        } else {
            entity.try_remove::<Animated>();
        }
        match sprite {
            Some(mut sprite) => *sprite = new,
            None => _ = entity.try_insert_if_new(new),
        }
    }
}

fn animate_sprites(
    mut sprites: Query<
        (
            &Artwork,
            &Texture<Artwork>,
            &ArtworkSprite,
            &mut Sprite,
            Option<&FollowerProgress>,
        ),
        With<Animated>,
    >,
    time: Res<Time<Virtual>>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    let mut any_plays = false;
    for (artwork, texture, ours, mut sprite, progress) in &mut sprites {
        if sprite.image.id() != ours.0 {
            continue;
        }
        any_plays |= artwork.is_animated();
        let frame = artwork.frame_at(time.elapsed_secs_f64(), 0);
        let rect = Some(frame_rect(artwork, texture, frame));
        let mut flips = (sprite.flip_x, sprite.flip_y);
        if let Some(progress) = progress.filter(|_| artwork.flip) {
            let sideways = f64::from(progress.direction().x);
            let was_left = sprite.flip_x || sprite.flip_y;
            let is_left = if sideways.abs() < Artwork::MIN_SIDEWAYS {
                was_left
            } else {
                sideways < 0.0
            };
            // One that is turned with the curve faces left already, but is upside down.
            let is_turned = progress.rotation().is_some();
            flips = (is_left && !is_turned, is_left && is_turned);
        }
        if (rect, flips) != (sprite.rect, (sprite.flip_x, sprite.flip_y)) {
            sprite.rect = rect;
            (sprite.flip_x, sprite.flip_y) = flips;
        }
    }
    if any_plays && !time.is_paused() {
        redraw.write(RequestRedraw);
    }
}
