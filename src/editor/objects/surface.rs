//! Surfaces in the editor. The 3D view draws, picks and drags them.

use bevy::math::DVec3;
use bevy::prelude::*;
use bevy_egui::egui::{DragValue, Slider, Ui};

use super::{Inspected, add_kind, choices, space};
use crate::ecs::{CurveShape, SpaceShape, SurfaceMesh, SurfaceShape};
use crate::editor::canvas::space::SpaceObjects;
use crate::editor::edit::{self, Set};
use crate::editor::state::{AddEntry, AddSection, OpenScene, Refusal, SpaceView, rounded, short};
use crate::editor::widgets::{self, heading, row};
use crate::formats::ObjectKind;
use crate::geometry::{Axis, FramedPath, Patch, PatchBasis, Surface};

pub(super) fn plugin(app: &mut App) {
    let entry = |label, add| AddEntry::free(AddSection::Space, label, add);
    let revolve = AddEntry::on_curve(AddSection::Space, "Revolve the selected curve", revolve);
    add_kind(app, ObjectKind::Surface, inspector)
        .add_entry(entry("Bézier patch", |world| {
            space::add_from_gallery(world, "patch");
        }))
        .add_entry(entry("Revolved surface", |world| {
            space::add_from_gallery(world, "vase");
        }))
        .add_entry(entry("Swept surface", |world| {
            space::add_from_gallery(world, "tube");
        }))
        .add_entry(revolve)
        .check(check_buildable);
}

fn revolve(world: &mut World, profile: Entity) {
    let axis = Axis::Y;
    let surface = SurfaceShape(Surface::Revolved { profile, axis });
    edit::add(world, ObjectKind::Surface, "surface", surface);
}

/// Keeps every surface one that can be built, whatever is done to it or to its curves.
fn check_buildable(world: &World, edited: Entity) -> Result<(), Refusal> {
    for object in edit::objects(world) {
        if let Some(SurfaceShape(surface)) = object.get()
            && [Some(&object.id()), surface.profile(), surface.along()].contains(&Some(&edited))
        {
            let profile = surface
                .profile()
                .and_then(|&it| world.get::<CurveShape>(it));
            let along = surface.along().and_then(|&it| world.get::<SpaceShape>(it));
            let profile = profile.map(|shape| shape.0.path()).transpose()?;
            let along = along.map(|shape| shape.0.path()).transpose()?;
            surface
                .patches(profile.as_ref(), along.map(FramedPath::new).as_ref())
                .map_err(|error| format!("for a surface, {error}"))?;
        }
    }
    Ok(())
}

fn inspector(
    (InMut(ui), In(object)): Inspected,
    objects: SpaceObjects,
    mut view: ResMut<SpaceView>,
    mut commands: Commands,
) {
    let Ok(before) = objects.surfaces.get(object) else {
        return;
    };
    let mut shape = before.clone();
    shape_settings(ui, &mut shape, &objects.scene, view.patch);
    if shape != *before {
        commands.queue(Set(object, shape));
    }
    if let Ok(built) = objects.meshes.get(object) {
        overlay_switches(ui, &mut view);
        place_on_surface(ui, &built, &mut view);
    }
    space::point_settings(ui, &objects, &view, &mut commands);
}

fn shape_settings(ui: &mut Ui, surface: &mut Surface<Entity>, scene: &OpenScene, patch: usize) {
    let profiles = choices::options(scene, ObjectKind::Curve);
    match surface {
        Surface::Patches(patches) => {
            if let Some(patch) = patches.get_mut(patch) {
                patch_settings(ui, patch);
            }
        }
        Surface::Revolved { profile, axis } => {
            widgets::choice(ui, "Profile", profile, &profiles);
            let axes = [(Axis::Y, "its y axis"), (Axis::X, "its x axis")];
            widgets::choice(ui, "About", axis, &axes);
        }
        Surface::Swept { profile, along } => {
            widgets::choice(ui, "Profile", profile, &profiles);
            let spines = choices::options(scene, ObjectKind::SpaceCurve);
            widgets::choice(ui, "Along", along, &spines);
        }
    }
}

fn patch_settings(ui: &mut Ui, patch: &mut Patch) {
    let bases = [
        (PatchBasis::Bezier, "Bézier"),
        (PatchBasis::Lagrange, "Lagrange"),
    ];
    widgets::choice(ui, "Basis", &mut patch.basis, &bases);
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
    if degrees != before
        && let Ok(changed) = patch.with_degrees(degrees)
    {
        *patch = changed;
    }
}

fn overlay_switches(ui: &mut Ui, view: &mut SpaceView) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.toggle_value(&mut view.net, "Net");
        ui.toggle_value(&mut view.iso_curves, "Iso-curves");
        ui.toggle_value(&mut view.construction, "Construction");
    });
}

fn place_on_surface(ui: &mut Ui, built: &SurfaceMesh, view: &mut SpaceView) {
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
            ui.spacing_mut().slider_width = 98.0;
            ui.spacing_mut().interact_size.x = 48.0;
            widgets::rail(ui, Slider::new(value, 0.0..=1.0).max_decimals(3));
            ui.add(
                DragValue::new(value)
                    .range(0.0..=1.0)
                    .speed(0.01)
                    .max_decimals(3),
            );
        });
    }
    let patch = &built.patches[view.patch.min(last)];
    let [u, v] = view.uv.to_array();
    vector_readout(ui, "Position", Some(patch.position(u, v)));
    vector_readout(ui, "Normal", patch.normal(u, v));
}

fn vector_readout(ui: &mut Ui, label: &str, vector: Option<DVec3>) {
    let spell = |number: fn(f64) -> String| match vector {
        Some(vector) => format!("({})", vector.to_array().map(number).join(", ")),
        None => "none".into(),
    };
    let shown = spell(|value| short(rounded(value, 3)));
    widgets::readout(ui, label, shown, spell(|value| value.to_string()));
}
