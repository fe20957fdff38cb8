//! The settings of a space curve or a surface.

use bevy::math::DVec3;
use bevy::prelude::*;
use bevy_egui::egui::{Button, DragValue, Slider, Ui};

use crate::ecs::{RideSpeed, SurfaceMesh};
use crate::editor::edit::Edit;
use crate::editor::panels::widgets::{self, heading, row, short};
use crate::editor::space::{Handle, Solids, SpaceView};
use crate::geometry::{Axis, MAX_COORDINATE, Patch, PatchBasis, SpaceCurve, SpaceKind, Surface};

pub(super) fn settings(
    InMut(ui): InMut<Ui>,
    solids: Solids,
    speeds: Query<&RideSpeed>,
    mut view: ResMut<SpaceView>,
    mut commands: Commands,
) {
    let Some(object) = solids
        .scene
        .selection
        .object
        .filter(|&object| solids.is_solid(object))
    else {
        return;
    };
    if let (Ok(shape), Ok(framed)) = (solids.curves.get(object), solids.paths.get(object)) {
        let (mut curve, before) = (
            shape.0.clone(),
            speeds.get(object).ok().map(|speed| speed.0),
        );
        let (length, mut speed) = (framed.path().length(), before);
        widgets::number_readout(ui, "Length", length);
        curve_settings(ui, &mut curve, &mut view);
        widgets::optional_amount(ui, "Follower", &mut speed, (length / 8.0).max(1e-6), "none");
        if curve != shape.0 {
            commands.queue(Edit::SpaceCurve(object, curve));
        }
        if speed != before {
            commands.queue(Edit::Ride(object, speed));
        }
    }
    if let (Ok(shape), Ok(built)) = (solids.surfaces.get(object), solids.meshes.get(object)) {
        let mut surface = shape.0.clone();
        surface_settings(ui, &mut surface, &solids, view.patch);
        place_on_surface(ui, &built, &mut view);
        if surface != shape.0 {
            commands.queue(Edit::Surface(object, surface));
        }
    }
    heading(ui, "Control point");
    let Some((handle, before)) = view
        .handle
        .and_then(|handle| Some((handle, solids.position(handle)?)))
    else {
        ui.weak("Click one to type its coordinates.");
        return;
    };
    let mut at = before.to_array();
    ui.horizontal(|ui| {
        ui.spacing_mut().interact_size.x = 76.0;
        at.iter_mut().for_each(|value| {
            drop(widgets::number(
                ui,
                value,
                -MAX_COORDINATE..=MAX_COORDINATE,
                0.01,
            ))
        });
    });
    if let Some(grasp) = (at != before.to_array())
        .then(|| solids.grasp(handle))
        .flatten()
    {
        commands.queue(grasp.moved(at.into()));
    }
}

fn curve_settings(ui: &mut Ui, curve: &mut SpaceCurve, view: &mut SpaceView) {
    let kinds = [
        (SpaceKind::Bezier, "Bézier"),
        (SpaceKind::CatmullRom, "Catmull-Rom"),
        (SpaceKind::BSpline, "B-spline"),
    ];
    widgets::choice(ui, "Kind", &mut curve.kind, &kinds);
    widgets::switch(ui, "Closed", &mut curve.closed);
    let (points, last) = (&mut curve.points, |points: &[DVec3]| points.len() - 1);
    let chosen = if let Some(Handle::Point(_, index)) = view.handle {
        index.min(last(points))
    } else {
        last(points)
    };
    row(ui, "Points", |ui| {
        if ui
            .button("Add")
            .on_hover_text("After the selected point, or else the last")
            .clicked()
        {
            let beyond = points[chosen]
                + chosen
                    .checked_sub(1)
                    .map_or(DVec3::X, |before| points[chosen] - points[before]);
            points.insert(
                chosen + 1,
                points
                    .get(chosen + 1)
                    .map_or(beyond, |&next| next.midpoint(points[chosen])),
            );
        }
        if ui
            .add_enabled(points.len() > 2, Button::new("Remove"))
            .on_hover_text("The selected point, or else the last")
            .clicked()
        {
            points.remove(chosen);
            view.handle = None;
        }
    });
}

fn surface_settings(ui: &mut Ui, surface: &mut Surface<Entity>, solids: &Solids, patch: usize) {
    let named = |is_wanted: &dyn Fn(Entity) -> bool| -> Vec<_> {
        solids
            .scene
            .objects()
            .iter()
            .filter(|&&object| is_wanted(object))
            .map(|&object| (object, solids.scene.name(object)))
            .collect()
    };
    let profiles = named(&|object| solids.scene.curve(object).is_some());
    match surface {
        Surface::Patches(patches) => patches
            .get_mut(patch)
            .into_iter()
            .for_each(|patch| patch_settings(ui, patch)),
        Surface::Revolved { profile, axis } => {
            widgets::choice(ui, "Profile", profile, &profiles);
            widgets::choice(
                ui,
                "About",
                axis,
                &[(Axis::Y, "its y axis"), (Axis::X, "its x axis")],
            );
        }
        Surface::Swept { profile, along } => {
            widgets::choice(ui, "Profile", profile, &profiles);
            widgets::choice(
                ui,
                "Along",
                along,
                &named(&|object| solids.curves.contains(object)),
            );
        }
    }
}

fn patch_settings(ui: &mut Ui, patch: &mut Patch) {
    widgets::choice(
        ui,
        "Basis",
        &mut patch.basis,
        &[
            (PatchBasis::Bezier, "Bézier"),
            (PatchBasis::Lagrange, "Lagrange"),
        ],
    );
    let before = [patch.rows[0].len() - 1, patch.rows.len() - 1];
    let mut degrees = before;
    row(ui, "Degrees", |ui| {
        for degree in &mut degrees {
            let field = DragValue::new(degree)
                .range(1..=PatchBasis::Lagrange.max_degree())
                .clamp_existing_to_range(false);
            ui.add(field.speed(0.05).update_while_editing(false));
        }
    });
    if let Some(changed) = (degrees != before)
        .then(|| patch.with_degrees(degrees).ok())
        .flatten()
    {
        *patch = changed;
    }
}

fn place_on_surface(ui: &mut Ui, built: &SurfaceMesh, view: &mut SpaceView) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.toggle_value(&mut view.net, "Net");
        ui.toggle_value(&mut view.iso_curves, "Iso-curves");
        ui.toggle_value(&mut view.construction, "Construction");
    });
    heading(ui, "Point on the surface");
    let Some(last) = built.patches.len().checked_sub(1) else {
        return;
    };
    if last > 0 {
        row(ui, "Patch", |ui| {
            ui.add(DragValue::new(&mut view.patch).range(0..=last).speed(0.1));
            ui.weak(format!("0 to {last}"));
        });
    }
    for (name, value) in [("u", &mut view.uv.x), ("v", &mut view.uv.y)] {
        row(ui, name, |ui| {
            (
                ui.spacing_mut().slider_width,
                ui.spacing_mut().interact_size.x,
            ) = (98.0, 48.0);
            ui.add(Slider::new(value, 0.0..=1.0).max_decimals(3));
        });
    }
    let (patch, [u, v]) = (&built.patches[view.patch.min(last)], view.uv.into());
    for (name, vector) in [
        ("Position", Some(patch.position(u, v))),
        ("Normal", patch.normal(u, v)),
    ] {
        let spell = |number: fn(f64) -> String| {
            vector.map_or("none".into(), |vector| {
                format!("({})", vector.to_array().map(number).join(", "))
            })
        };
        widgets::readout(
            ui,
            name,
            spell(|value| short(widgets::rounded(value, 3))),
            spell(|value| value.to_string()),
        );
    }
}
