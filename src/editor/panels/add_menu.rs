//! The menu of shapes that are not drawn point by point.

use std::f64::consts::TAU;

use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;
use bevy_egui::egui::{Button, Ui};

use crate::editor::edit::{Edit, to_scene_space};
use crate::editor::viewport::Viewport;
use crate::formats::gallery;
use crate::geometry::{Axis, Curve, Kind, Surface};

pub(super) fn items(ui: &mut Ui, selected: Option<Entity>, commands: &mut Commands) {
    ui.set_min_width(200.0);
    for (name, kind) in [
        ("Formula x(t), y(t)", Kind::Formula),
        ("Implicit curve f(x, y) = 0", Kind::Implicit),
        ("Subdivision curve", Kind::Subdivision),
    ] {
        if ui.button(name).clicked() {
            commands.queue(move |world: &mut World| Edit::AddCurve(in_view(world, kind)).apply(world));
        }
    }
    ui.separator();
    for (name, scene) in [
        ("Space curve", "space-curve"),
        ("Bézier patch", "patch"),
        ("Revolved surface", "vase"),
        ("Swept surface", "tube"),
    ] {
        if let Some(scene) = ui.button(name).clicked().then(|| gallery::scene(scene)).flatten() {
            commands.queue(Edit::Merge(scene));
        }
    }
    if ui.add_enabled(selected.is_some(), Button::new("Revolve the selected curve")).clicked()
        && let Some(profile) = selected
    {
        commands.queue(Edit::AddSurface(Surface::Revolved { profile, axis: Axis::Y }));
    }
}

/// A curve about the unit circle, scaled by a round number to suit the view and put in its middle.
fn in_view(world: &World, kind: Kind) -> Curve {
    let mut curve = kind.blank();
    if kind == Kind::Subdivision {
        (0..5).for_each(|corner| curve.push_point(DVec2::from_angle(TAU * f64::from(corner) / 5.0).perp()));
        curve.set_closed(true);
    }
    let viewport = world.resource::<Viewport>();
    let size = 10_f64.powf((90.0 / viewport.zoom()).log10().round());
    let middle = to_scene_space(world, viewport.to_world(viewport.clear.center()));
    curve.transform(DAffine2::from_scale_angle_translation(
        DVec2::splat(size),
        0.0,
        (middle / size).round() * size + 0.0,
    ));
    curve
}
