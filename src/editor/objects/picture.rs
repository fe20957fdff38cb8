//! Pictures in the editor.

use bevy::ecs::system::SystemParam;
use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use bevy_egui::egui::{Slider, Stroke};

use super::art::{SCENERY, SpriteSettings};
use super::{Inspected, add_kind};
use crate::ecs::{Look, Picture};
use crate::editor::canvas::{Canvas, Hit, Hover};
use crate::editor::document::{Dialog, FileOperation, ImageSlot};
use crate::editor::edit::{self, Edit, Set, to_scene_space};
use crate::editor::state::{
    AddEntry, AddSection, Effect, Gesture, OpenScene, Travel, Viewport, notify, rounded,
};
use crate::editor::widgets::{self, paint_knot, row};
use crate::formats::{Artwork, CurveFill, ImagePath, ObjectKind, PictureEntry, usual_z};
use crate::geometry::{Bounds, Join};

/// How near the pointer must be to a corner.
const CORNER_PIXELS: f64 = 9.0;
/// A new picture keeps its own size if it then takes such a share of the view.
const SHARE_OF_VIEW: std::ops::RangeInclusive<f64> = 0.05..=1.0;
const USUAL_SHARE_OF_VIEW: f64 = 0.8;
/// A corner that is dragged past the opposite one leaves this share of the size.
const LEAST_SCALE: f64 = 0.01;

pub(super) fn plugin(app: &mut App) {
    let choose = |world: &mut World| {
        world.insert_resource(Dialog::Choose(FileOperation::Image(ImageSlot::NewPicture)));
    };
    add_kind(app, ObjectKind::Picture, inspector)
        .add_entry(AddEntry::free(AddSection::Art, "Add a picture…", choose))
        .bounds(bounds)
        .pick(pick)
        .grab(grab)
        .overlay(paint_frames);
}

/// Adds a picture of so many `pixels`, at a world point or in the middle of the view.
pub(super) fn add(world: &mut World, image: ImagePath, pixels: UVec2, at: Option<DVec2>) {
    let viewport = world.resource::<Viewport>();
    let in_view = viewport.world_bounds(viewport.framing_area);
    let pixels = pixels.as_dvec2();
    let share = (pixels / in_view.size()).max_element();
    let size =
        (!SHARE_OF_VIEW.contains(&share)).then(|| pixels * rounded(USUAL_SHARE_OF_VIEW / share, 2));
    let at = to_scene_space(world, at.unwrap_or(in_view.center()));
    let file = image.file_name();
    let name = file
        .rsplit_once('.')
        .map_or(file, |(stem, _)| stem)
        .to_owned();
    let picture = (
        Picture::at(at),
        Artwork {
            size,
            ..Artwork::new(image)
        },
    );
    let z = depth_over_scenery(world);
    if let Some(added) = edit::add(world, ObjectKind::Picture, &name, picture) {
        Edit::Look(added, Look { z, ..default() }).apply(world);
        notify(
            world,
            "Drag it into place. To trace it, lock it in the list at the right",
        );
    }
}

/// A z over the fills and pictures that would hide a new picture, and under curves.
fn depth_over_scenery(world: &World) -> Option<f64> {
    let scenery =
        edit::objects(world).filter(|it| it.contains::<CurveFill>() || it.contains::<Picture>());
    let depths = scenery.filter_map(|it| it.get::<Look>()?.z);
    let between = f64::from(usual_z::PICTURE)..f64::from(usual_z::CURVE);
    let top = depths.filter(|z| between.contains(z)).reduce(f64::max)?;
    Some(top.midpoint(between.end))
}

#[derive(SystemParam)]
struct Frames<'w, 's> {
    scene: OpenScene<'w, 's>,
    sprites: SpriteSettings<'w, 's>,
    transforms: Query<'w, 's, &'static GlobalTransform, With<Picture>>,
}

impl Frames<'_, '_> {
    /// A picture's corners in the world, in order round it.
    fn corners(&self, picture: Entity) -> Option<[DVec2; 4]> {
        let to_world = self.transforms.get(picture).ok()?.affine().as_daffine3();
        let half = 0.5 * self.sprites.size_of(picture)?;
        let sides = [
            dvec2(-1.0, -1.0),
            dvec2(1.0, -1.0),
            dvec2(1.0, 1.0),
            dvec2(-1.0, 1.0),
        ];
        Some(sides.map(|side| {
            to_world
                .transform_point3((side * half).extend(0.0))
                .truncate()
        }))
    }

    /// The index of the corner that is at `target`, if the picture shows its corners.
    fn corner_at(&self, picture: Entity, target: DVec2, viewport: &Viewport) -> Option<usize> {
        let is_near = |&corner: &DVec2| viewport.pixels_between(corner, target) <= CORNER_PIXELS;
        let corners = self
            .corners(picture)
            .filter(|_| self.scene.selection.object == Some(picture))?;
        corners.iter().position(is_near)
    }

    fn covers(&self, picture: Entity, target: DVec2) -> bool {
        self.corners(picture).is_some_and(|corners| {
            let side = |index: usize| {
                (corners[(index + 1) % 4] - corners[index]).perp_dot(target - corners[index])
            };
            side(0) * side(2) >= 0.0 && side(1) * side(3) >= 0.0
        })
    }
}

fn bounds(InRef(objects): InRef<[Entity]>, frames: Frames) -> Option<Bounds> {
    let corners = objects.iter().filter_map(|&object| frames.corners(object));
    corners.flatten().map(Bounds::at).reduce(Bounds::union)
}

/// Whatever else is there comes first, since it stands on the picture.
fn pick(In(target): In<DVec2>, frames: Frames, viewport: Res<Viewport>) -> Option<(Entity, f64)> {
    let scene = &frames.scene;
    let selected = scene.selection.object.filter(|&it| scene.is_editable(it));
    if let Some(picture) = selected.filter(|&it| frames.corner_at(it, target, &viewport).is_some())
    {
        return Some((picture, 0.0));
    }
    let under = scene
        .objects()
        .iter()
        .copied()
        .filter(|&it| frames.covers(it, target) && scene.is_editable(it));
    let depth = |picture| scene.look(picture).z_or(usual_z::PICTURE);
    let top = under.max_by(|&a, &b| depth(a).total_cmp(&depth(b)))?;
    Some((top, f64::MAX))
}

fn paint_frames(canvas: Canvas, frames: Frames, hover: Res<Hover>) {
    let theme = canvas.theme();
    let outline = |corners: [DVec2; 4], color| {
        canvas.trace(
            corners.into_iter().chain([corners[0]]),
            Stroke::new(1.0, color),
        );
    };
    if let Some(Hit::Object(hovered)) = hover.0
        && let Some(corners) = frames.corners(hovered)
    {
        outline(corners, theme.faint);
    }
    let selected = frames
        .scene
        .selection
        .object
        .filter(|&it| frames.scene.is_editable(it));
    if let Some(corners) = selected.and_then(|picture| frames.corners(picture)) {
        outline(corners, theme.accent);
        for spot in corners.into_iter().filter_map(|corner| canvas.spot(corner)) {
            paint_knot(
                canvas.painter(),
                spot,
                Join::Corner,
                4.5,
                theme.accent,
                theme,
            );
        }
    }
}

/// Moving a picture, or scaling it by a corner. Its points are in the scene's space.
struct DragPicture {
    entity: Entity,
    picture: Picture,
    artwork: Artwork,
    size: DVec2,
    grabbed: DVec2,
    /// The corner opposite the one that is held, which stays.
    fixed_corner: Option<DVec2>,
}

fn grab(world: &mut World, entity: Entity, at: DVec2) -> Option<Box<dyn Gesture>> {
    let measure =
        |In((picture, at)): In<(Entity, DVec2)>, frames: Frames, viewport: Res<Viewport>| {
            let corners = frames.corners(picture)?;
            let held = frames.corner_at(picture, at, &viewport);
            Some((
                frames.sprites.size_of(picture)?,
                held.map(|index| corners[(index + 2) % 4]),
            ))
        };
    let (size, fixed_corner) = world.run_system_cached_with(measure, (entity, at)).ok()??;
    Some(Box::new(DragPicture {
        entity,
        picture: *world.get(entity)?,
        artwork: world.get(entity).cloned()?,
        size,
        grabbed: to_scene_space(world, at),
        fixed_corner: fixed_corner.map(|corner| to_scene_space(world, corner)),
    }))
}

impl Gesture for DragPicture {
    fn effect(&self) -> Effect {
        Effect::Edits
    }

    fn update(&mut self, world: &mut World, travel: Travel) {
        let pointer = to_scene_space(world, world.resource::<Viewport>().to_world(travel.to));
        let shift = pointer - self.grabbed;
        let mut at = self.picture.at + shift;
        if let Some(fixed) = self.fixed_corner {
            let diagonal = 2.0 * (self.picture.at - fixed);
            let scale = (1.0 + shift.dot(diagonal) / diagonal.length_squared()).max(LEAST_SCALE);
            at = fixed + 0.5 * scale * diagonal;
            let size = Some(scale * self.size);
            Set(
                self.entity,
                Artwork {
                    size,
                    ..self.artwork.clone()
                },
            )
            .apply(world);
        }
        Set(self.entity, Picture { at, ..self.picture }).apply(world);
    }

    fn cancel(self: Box<Self>, world: &mut World) {
        Set(self.entity, self.artwork).apply(world);
        Set(self.entity, self.picture).apply(world);
    }
}

fn inspector(
    (InMut(ui), In(object)): Inspected,
    scene: OpenScene,
    pictures: Query<&Picture>,
    sprites: SpriteSettings,
    viewport: Res<Viewport>,
    mut commands: Commands,
) {
    let Ok(&before) = pictures.get(object) else {
        return;
    };
    let mut picture = before;
    // Tracing goes on while it is locked, and that is when it wants fading.
    row(ui, "Opacity", |ui| {
        ui.spacing_mut().slider_width = ui.available_width() - 4.0;
        ui.add(Slider::new(&mut picture.opacity, PictureEntry::OPACITY).show_value(false));
    });
    row(ui, "", |ui| {
        ui.checkbox(&mut picture.editor_only, "For the editor only")
    });
    ui.scope(|ui| {
        if scene.look(object).locked {
            widgets::theme::disable(ui);
        }
        row(ui, "Centre", |ui| {
            widgets::coordinates(ui, &mut picture.at, viewport.zoom().recip())
        });
        sprites.choice(ui, object, (&[], 0), SCENERY, &mut commands);
        sprites.rows(ui, object, false, usual_z::PICTURE, &mut commands);
    });
    if picture != before {
        commands.queue(Set(object, picture));
    }
}
