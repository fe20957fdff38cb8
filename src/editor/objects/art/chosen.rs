//! Putting an image that was chosen or dropped where it is meant.

use bevy::math::DVec2;
use bevy::prelude::*;

use crate::ecs::{CurvePath, Look, Picture, RoadLayout, kind_of};
use crate::editor::canvas::pick_object;
use crate::editor::document::{ImageChosen, ImageSlot};
use crate::editor::edit::{Set, history};
use crate::editor::objects::picture;
use crate::editor::state::{Pointer, Selection, Viewport, notify, rounded};
use crate::formats::{Artwork, CurveFill, CurveRoad, ImagePath, ObjectKind};

/// A sprite that would be taller than this on the screen, or less tall, is resized.
const SPRITE_PIXELS: std::ops::RangeInclusive<f64> = 12.0..=96.0;
const USUAL_SPRITE_PIXELS: f64 = 48.0;

pub(super) fn use_chosen_image(chosen: On<ImageChosen>, mut commands: Commands) {
    let ImageChosen { slot, pixels, .. } = *chosen;
    let image = chosen.image.clone();
    commands.queue(move |world: &mut World| {
        history::commit(world);
        put_in_slot(world, slot, image, pixels);
        history::commit(world);
    });
}

fn put_in_slot(world: &mut World, slot: ImageSlot, image: ImagePath, pixels: UVec2) {
    match slot {
        ImageSlot::UnderPointer => match slot_under_pointer(world) {
            Some(slot) => put_in_slot(world, slot, image, pixels),
            None => picture::add(world, image, pixels, pointer_on_canvas(world)),
        },
        ImageSlot::NewPicture => picture::add(world, image, pixels, None),
        ImageSlot::Sprite(object) => set_sprite(world, object, image, pixels),
        ImageSlot::Road(curve) => {
            if let Some(road) = world.get::<CurveRoad>(curve).cloned() {
                let image = Some(image);
                Set(
                    curve,
                    CurveRoad {
                        image,
                        color: None,
                        ..road
                    },
                )
                .apply(world);
            }
        }
        ImageSlot::Fill(curve) => {
            if let Some(fill) = world.get::<CurveFill>(curve).cloned() {
                let image = Some(image);
                Set(
                    curve,
                    CurveFill {
                        image,
                        color: None,
                        size: None,
                        ..fill
                    },
                )
                .apply(world);
            }
        }
    }
}

fn pointer_on_canvas(world: &World) -> Option<DVec2> {
    let Pointer {
        pixel, on_canvas, ..
    } = *world.resource();
    on_canvas.then(|| world.resource::<Viewport>().to_world(pixel))
}

/// A follower may be too quick to hit, so a drop on the panels is for the selected object.
fn slot_under_pointer(world: &mut World) -> Option<ImageSlot> {
    let at = pointer_on_canvas(world);
    let object = match at {
        Some(at) => pick_object(world, at)
            .filter(|&object| world.get::<Picture>(object).is_none())
            .or_else(|| selected_road_at(world, at))?,
        None if world.resource::<Pointer>().in_window => world.resource::<Selection>().object?,
        None => return None,
    };
    let entity = world.get_entity(object).ok()?;
    if entity.get::<Look>().is_some_and(|look| look.locked) {
        return None;
    }
    match kind_of(entity)? {
        ObjectKind::Follower | ObjectKind::Flock | ObjectKind::Props => {
            Some(ImageSlot::Sprite(object))
        }
        ObjectKind::Curve if entity.contains::<CurveRoad>() => Some(ImageSlot::Road(object)),
        ObjectKind::Curve if entity.contains::<CurveFill>() => Some(ImageSlot::Fill(object)),
        _ => None,
    }
}

/// Only a selected road takes an image, or a backdrop could be dropped on one by mistake.
fn selected_road_at(world: &World, at: DVec2) -> Option<Entity> {
    let curve = world.resource::<Selection>().object?;
    let road = world.get::<RoadLayout>(curve)?;
    let path = world.get::<CurvePath>(curve)?;
    road.contains(path, at).then_some(curve)
}

fn set_sprite(world: &mut World, object: Entity, image: ImagePath, pixels: UVec2) {
    let Ok(entity) = world.get_entity(object) else {
        return;
    };
    let zoom = world.resource::<Viewport>().zoom();
    let pixels = pixels.as_dvec2();
    // It takes the height of the image that it replaces. A sheet's width says nothing.
    let old = entity.get::<Artwork>();
    let fits =
        SPRITE_PIXELS.contains(&(pixels.y * zoom)) || kind_of(entity) == Some(ObjectKind::Picture);
    let height = old
        .and_then(|old| old.size)
        .map(|size| size.y)
        .or((!fits).then(|| rounded(USUAL_SPRITE_PIXELS / zoom, 2)));
    let artwork = Artwork {
        size: height.map(|height| DVec2::new(height * pixels.x / pixels.y, height)),
        ..Artwork::new(image)
    };
    Set(object, artwork).apply(world);
    world.insert_resource(Selection::of(object));
    notify(world, "If it is a sheet, give its frames in the inspector");
}
