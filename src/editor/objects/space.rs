//! What the kinds of object in the 3D view share.

use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;
use bevy_egui::egui::Ui;

use crate::editor::canvas::space::SpaceObjects;
use crate::editor::edit::Edit;
use crate::editor::state::{SpaceView, nearest_power_of_ten};
use crate::editor::widgets::{self, heading};
use crate::formats::{Scene, gallery};
use crate::geometry::MAX_COORDINATE;

/// About how far the gallery's scenes in space reach from the origin.
const GALLERY_REACH: f64 = 4.0;

/// Adds the objects of a gallery scene, scaled by a round number to suit what is in
/// space already.
pub fn add_from_gallery(world: &mut World, name: &str) {
    let mut scene = gallery::scene(name).unwrap_or_default();
    let reach = |objects: SpaceObjects| {
        let distances = objects.extent().map(|point| point.length());
        distances.fold(0.0, f64::max)
    };
    if let Ok(reach) = world.run_system_cached(reach)
        && reach.is_normal()
    {
        scale(&mut scene, nearest_power_of_ten(reach / GALLERY_REACH));
    }
    Edit::Merge(scene).apply(world);
}

fn scale(scene: &mut Scene, factor: f64) {
    for entry in scene.entries_mut() {
        entry.transform(DAffine2::from_scale(DVec2::splat(factor)));
        for point in entry.space_points() {
            *point *= factor;
        }
    }
    for entry in &mut scene.space_curves {
        entry.speed = entry.speed.map(|speed| speed * factor);
    }
}

/// The coordinates of the selected point.
pub fn point_settings(
    ui: &mut Ui,
    objects: &SpaceObjects,
    view: &SpaceView,
    commands: &mut Commands,
) {
    heading(ui, "Control point");
    let Some((handle, before)) = view.handle.and_then(|it| Some((it, objects.position(it)?)))
    else {
        ui.weak("Click one to type its coordinates.");
        return;
    };
    let mut at = before;
    ui.horizontal(|ui| {
        ui.spacing_mut().interact_size.x = 76.0;
        for value in [&mut at.x, &mut at.y, &mut at.z] {
            widgets::number(ui, value, -MAX_COORDINATE..=MAX_COORDINATE, 0.01);
        }
    });
    if at != before
        && let Some(point) = objects.hold(handle)
    {
        commands.queue(point.moved_to(at));
    }
}
