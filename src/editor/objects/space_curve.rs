//! Space curves in the editor. The 3D view draws, picks and drags them.

use bevy::math::DVec3;
use bevy::prelude::*;
use bevy_egui::egui::{Button, Ui};

use super::follower::LAP_SECONDS;
use super::{Inspected, add_kind, space};
use crate::ecs::{Ride, RideSpeed};
use crate::editor::canvas::space::SpaceObjects;
use crate::editor::edit::{Set, SetOrRemove};
use crate::editor::state::{AddEntry, AddSection, OpenScene, Restart, SpaceHandle, SpaceView};
use crate::editor::widgets;
use crate::formats::{ObjectKind, SpaceCurveEntry};
use crate::geometry::SpaceKind;

pub(super) fn plugin(app: &mut App) {
    let add = |world: &mut World| space::add_from_gallery(world, "space-curve");
    app.add_observer(restart);
    add_kind(app, ObjectKind::SpaceCurve, inspector).add_entry(AddEntry::free(
        AddSection::Space,
        "Space curve",
        add,
    ));
}

fn restart(_: On<Restart>, scene: OpenScene, mut rides: Query<&mut Ride>) {
    let mut rides = rides.iter_many_mut(scene.objects());
    while let Some(mut ride) = rides.fetch_next() {
        ride.share = 0.0;
    }
}

fn inspector(
    (InMut(ui), In(object)): Inspected,
    objects: SpaceObjects,
    speeds: Query<&RideSpeed>,
    mut view: ResMut<SpaceView>,
    mut commands: Commands,
) {
    let (Ok(old_shape), Ok(framed)) = (objects.curves.get(object), objects.paths.get(object))
    else {
        return;
    };
    let length = framed.path().length();
    widgets::number_readout(ui, "Length", length);

    let mut shape = old_shape.clone();
    let kinds = [
        (SpaceKind::Bezier, "Bézier"),
        (SpaceKind::CatmullRom, "Catmull-Rom"),
        (SpaceKind::BSpline, "B-spline"),
    ];
    widgets::choice(ui, "Kind", &mut shape.kind, &kinds);
    widgets::switch(ui, "Closed", &mut shape.closed);
    widgets::row(ui, "Points", |ui| {
        add_or_remove_point(ui, &mut shape.points, &mut view);
    });
    if shape != *old_shape {
        commands.queue(Set(object, shape));
    }

    let old_speed = speeds.get(object).ok().map(|speed| speed.0);
    let mut speed = old_speed;
    let usual = length / LAP_SECONDS;
    widgets::optional_amount(
        ui,
        "Follower",
        &mut speed,
        SpaceCurveEntry::SPEED,
        usual,
        "Sends a follower along the curve, at this speed",
    );
    if speed != old_speed {
        commands.queue(SetOrRemove(object, speed.map(RideSpeed)));
    }
    space::point_settings(ui, &objects, &view, &mut commands);
}

fn add_or_remove_point(ui: &mut Ui, points: &mut Vec<DVec3>, view: &mut SpaceView) {
    let Some(last) = points.len().checked_sub(1) else {
        return;
    };
    let chosen = match view.handle {
        Some(SpaceHandle::Point(_, index)) => index.min(last),
        _ => last,
    };
    let add = ui.button("Add");
    if add
        .on_hover_text("After the selected point, or else the last")
        .clicked()
    {
        points.insert(chosen + 1, point_after(points, chosen));
    }
    let remove = ui.add_enabled(points.len() > 2, Button::new("Remove"));
    if remove
        .on_hover_text("The selected point, or else the last")
        .clicked()
    {
        points.remove(chosen);
        view.handle = None;
    }
}

/// Halfway to the next point, or beyond the last by as much again.
fn point_after(points: &[DVec3], index: usize) -> DVec3 {
    let at = points[index];
    match (index.checked_sub(1), points.get(index + 1)) {
        (_, Some(next)) => next.midpoint(at),
        (Some(previous), None) => at + (at - points[previous]),
        (None, None) => at + DVec3::X,
    }
}
