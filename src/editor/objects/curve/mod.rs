//! Plane curves in the editor. Drawing, picking and dragging them is the work of the
//! canvas's tools.

mod cues;
mod definitions;
mod dress;
mod equation;
mod inspector;

use std::f64::consts::TAU;

use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;

use super::add_kind;
use crate::ecs::CurveShape;
use crate::editor::edit::{Edit, to_scene_space};
use crate::editor::state::{AddEntry, AddSection, OpenScene, Viewport, nearest_power_of_ten};
use crate::formats::ObjectKind;
use crate::geometry::{Bounds, Curve, Kind};

/// About how far a curve from the Add menu reaches from its middle.
const NEW_CURVE_PIXELS: f64 = 90.0;

/// The inspector offers to simplify a long curve. The view that does so observes this.
#[derive(Event)]
pub struct SimplifyRequested;

pub(super) fn plugin(app: &mut App) {
    let entry = |label, add| AddEntry::free(AddSection::Plane, label, add);
    add_kind(app, ObjectKind::Curve, inspector::inspector)
        .label(|curve| Some(curve.get::<CurveShape>()?.kind().name()))
        .add_entry(entry("Formula x(t), y(t)", |world| {
            add_in_view(world, Kind::Formula.empty_curve());
        }))
        .add_entry(entry("Implicit curve f(x, y) = 0", |world| {
            add_in_view(world, Kind::Implicit.empty_curve());
        }))
        .add_entry(entry("Subdivision curve", |world| {
            add_in_view(world, subdivided_pentagon());
        }))
        .add_entry(AddEntry::on_curve(
            AddSection::Art,
            "Make it a road",
            dress::add_road,
        ))
        .add_entry(AddEntry::on_curve(
            AddSection::Art,
            "Fill it",
            dress::add_fill,
        ))
        .bounds(bounds)
        .overlay(definitions::paint_definitions)
        .overlay(cues::paint_cues);
}

fn subdivided_pentagon() -> Curve {
    let mut curve = Kind::Subdivision.empty_curve();
    for corner in 0..5 {
        curve.push_point(DVec2::from_angle(TAU * f64::from(corner) / 5.0).perp());
    }
    curve.set_closed(true);
    curve
}

/// Adds a curve that lies about the unit circle, scaled by a round number to suit the
/// view and put in its middle.
fn add_in_view(world: &mut World, mut curve: Curve) {
    let viewport = world.resource::<Viewport>();
    let size = nearest_power_of_ten(NEW_CURVE_PIXELS / viewport.zoom());
    let middle = to_scene_space(world, viewport.to_world(viewport.framing_area.center()));
    // Adding zero turns −0 into 0.
    let round_middle = (middle / size).round() * size + 0.0;
    let map = DAffine2::from_scale_angle_translation(DVec2::splat(size), 0.0, round_middle);
    curve.transform(map);
    Edit::AddCurve(curve).apply(world);
}

/// Control points count too, since they are what one drags.
fn bounds(InRef(objects): InRef<[Entity]>, scene: OpenScene) -> Option<Bounds> {
    let curves = objects.iter().filter_map(|&object| scene.curve(object));
    let boxes = curves.map(|(_, shape, path)| {
        let points = shape.points();
        points
            .map(|(_, point)| path.to_world().transform_point2(point))
            .fold(path.bounds(), Bounds::including)
    });
    boxes.reduce(Bounds::union)
}
