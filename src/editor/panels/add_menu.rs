//! The menu of shapes that are not drawn point by point.

use std::f64::consts::TAU;

use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;
use bevy_egui::egui::{Button, Ui};

use crate::editor::edit::{Edit, to_scene_space};
use crate::editor::space::Solids;
use crate::editor::viewport::Viewport;
use crate::formats::{Scene, gallery};
use crate::geometry::{Axis, Curve, Kind, Surface};

pub(super) fn items(ui: &mut Ui, selected: Option<Entity>, commands: &mut Commands) {
    ui.set_min_width(200.0);
    for (name, kind) in [
        ("Formula x(t), y(t)", Kind::Formula),
        ("Implicit curve f(x, y) = 0", Kind::Implicit),
        ("Subdivision curve", Kind::Subdivision),
    ] {
        if ui.button(name).clicked() {
            commands
                .queue(move |world: &mut World| Edit::AddCurve(in_view(world, kind)).apply(world));
        }
    }
    ui.separator();
    for (name, scene) in [
        ("Space curve", "space-curve"),
        ("Bézier patch", "patch"),
        ("Revolved surface", "vase"),
        ("Swept surface", "tube"),
    ] {
        if let Some(scene) = ui
            .button(name)
            .clicked()
            .then(|| gallery::scene(scene))
            .flatten()
        {
            commands.queue(|world: &mut World| Edit::Merge(sized(world, scene)).apply(world));
        }
    }
    if ui
        .add_enabled(
            selected.is_some(),
            Button::new("Revolve the selected curve"),
        )
        .clicked()
        && let Some(profile) = selected
    {
        commands.queue(Edit::AddSurface(Surface::Revolved {
            profile,
            axis: Axis::Y,
        }));
    }
}

/// A curve about the unit circle, scaled by a round number to suit the view and put in
/// its middle.
fn in_view(world: &World, kind: Kind) -> Curve {
    let mut curve = kind.blank();
    if kind == Kind::Subdivision {
        (0..5).for_each(|corner| {
            curve.push_point(DVec2::from_angle(TAU * f64::from(corner) / 5.0).perp())
        });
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

/// A gallery scene, which reaches about 4 from the origin, scaled by a round number to
/// suit what is in space.
fn sized(world: &mut World, mut scene: Scene) -> Scene {
    let reach = |solids: Solids| {
        solids
            .extent()
            .map(|point| point.length())
            .fold(0.0, f64::max)
    };
    let Some(reach) = world
        .run_system_cached(reach)
        .ok()
        .filter(|reach| reach.is_normal())
    else {
        return scene;
    };
    let scale = 10_f64.powf((reach / 4.0).log10().round());
    for entry in &mut scene.curves {
        entry
            .curve
            .transform(DAffine2::from_scale(DVec2::splat(scale)));
    }
    for entry in &mut scene.space_curves {
        entry
            .curve
            .points
            .iter_mut()
            .for_each(|point| *point *= scale);
        entry.speed = entry.speed.map(|speed| speed * scale);
    }
    for entry in &mut scene.surfaces {
        if let Surface::Patches(patches) = &mut entry.surface {
            patches
                .iter_mut()
                .flat_map(|patch| &mut patch.rows)
                .flatten()
                .for_each(|point| *point *= scale);
        }
    }
    scene
}
