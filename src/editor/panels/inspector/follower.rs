//! The settings of a follower.

use bevy::prelude::*;
use bevy_egui::egui::{DragValue, Slider, Ui};

use crate::ecs::{Convoy, Follower, FollowerProgress, Look, Seek};
use crate::editor::edit::Edit;
use crate::editor::panels::widgets::{
    self, amount, angle, choice, heading, optional_amount, row, switch,
};
use crate::editor::selection::OpenScene;
use crate::formats::Art;
use crate::geometry::MAX_COORDINATE;
use crate::motion::{Easing, Measure, Repeat, Timing};

/// A slip of the keys must not bury the window under sprites. A file may have more.
const MOST_TYPED: usize = 10_000;

pub(super) fn settings(
    InMut(ui): InMut<Ui>,
    scene: OpenScene,
    followers: Query<(&Follower, &Look, Option<&Convoy>, &FollowerProgress)>,
    mut commands: Commands,
) {
    let Some(entity) = scene.selection.object else {
        return;
    };
    let Ok((&before, &look_before, convoy_before, progress)) = followers.get(entity) else {
        return;
    };
    let length = scene
        .followed_by(entity)
        .and_then(|curve| scene.curve(curve))
        .map_or(0.0, |(_, _, path)| path.length());
    let (mut follower, mut look, mut convoy) = (
        before,
        look_before,
        convoy_before.copied().unwrap_or(Convoy::of(1)),
    );

    super::curve_choice(ui, entity, None, &scene, &mut commands);
    if convoy_before.is_none() {
        let mut distance = progress.distance().min(length);
        row(ui, "Now at", |ui| {
            ui.spacing_mut().slider_width = ui.available_width() - 4.0;
            if ui
                .add(
                    Slider::new(&mut distance, 0.0..=length)
                        .show_value(false)
                        .smart_aim(false),
                )
                .changed()
            {
                let seek = move |mut progress: Mut<FollowerProgress>| {
                    progress.seek(Seek::Distance(distance))
                };
                commands.entity(entity).entry().and_modify(seek);
            }
        });
    }
    timing(ui, &mut follower, length);
    heading(ui, "Convoy");
    row(ui, "Count", |ui| {
        ui.add(
            DragValue::new(&mut convoy.count)
                .range(1..=MOST_TYPED)
                .clamp_existing_to_range(false)
                .speed(0.1)
                .update_while_editing(false),
        )
    });
    if convoy.count > 1 {
        optional_amount(ui, "Spacing", &mut convoy.spacing, 60.0, "spread evenly");
    }
    heading(ui, "Pose");
    choice(
        ui,
        "Sprite",
        &mut look.art,
        &[
            (Art::Car, "Car"),
            (Art::Rocket, "Rocket"),
            (Art::Plane, "Plane"),
            (Art::Dart, "Dart"),
        ],
    );
    row(ui, "Offset", |ui| {
        widgets::number(
            ui,
            &mut follower.offset,
            -MAX_COORDINATE..=MAX_COORDINATE,
            0.5,
        );
        ui.weak("to the left");
    });
    switch(ui, "Rotate", &mut follower.rotate);
    if follower.rotate {
        angle(
            ui,
            "Turned by",
            &mut follower.rotation_offset,
            -180.0..=180.0,
        );
    }

    if follower != before {
        commands.queue(Edit::Follower(entity, follower));
    }
    if look != look_before {
        commands.queue(Edit::Look(entity, look));
    }
    if convoy != convoy_before.copied().unwrap_or(Convoy::of(1)) {
        commands.queue(Edit::Convoy(entity, (convoy.count != 1).then_some(convoy)));
    }
}

fn timing(ui: &mut Ui, follower: &mut Follower, length: f64) {
    heading(ui, "Timing");
    // Switching keeps the pace.
    let (Timing::Speed(value) | Timing::Duration(value)) = follower.timing;
    let other = Some(length / value)
        .filter(|other| (1e-6..1e9).contains(other))
        .unwrap_or(1.0);
    let (speed, seconds) = if follower.timing == Timing::Speed(value) {
        (value, other)
    } else {
        (other, value)
    };
    choice(
        ui,
        "Set by",
        &mut follower.timing,
        &[
            (Timing::Speed(speed), "Speed"),
            (Timing::Duration(seconds), "Duration"),
        ],
    );
    match &mut follower.timing {
        Timing::Speed(speed) => amount(ui, "Speed", speed, 0.0, "units/s"),
        Timing::Duration(seconds) => amount(ui, "Duration", seconds, 1e-6, "seconds"),
    }
    choice(
        ui,
        "Even in",
        &mut follower.by,
        &[
            (Measure::Distance, "Distance"),
            (Measure::Parameter, "Raw t"),
        ],
    );
    let mut easings: Vec<EaseFunction> =
        Easing::PLAIN.iter().map(|&easing| easing.into()).collect();
    easings.extend(Some(follower.easing).filter(|own| !easings.contains(own)));
    let names: Vec<_> = easings.iter().map(|easing| format!("{easing:?}")).collect();
    choice(
        ui,
        "Easing",
        &mut follower.easing,
        &easings
            .into_iter()
            .zip(names.iter().map(String::as_str))
            .collect::<Vec<_>>(),
    );
    choice(
        ui,
        "At the end",
        &mut follower.repeat,
        &[
            (Repeat::Once, "Stop"),
            (Repeat::Loop, "Loop"),
            (Repeat::PingPong, "Ping-pong"),
        ],
    );
    row(ui, "Start", |ui| {
        widgets::number(ui, &mut follower.start, 0.0..=1.0, 0.002);
        ui.weak("of the way");
    });
    optional_amount(ui, "Brake at", &mut follower.grip, 200.0, "never");
    row(ui, "", |ui| {
        ui.checkbox(&mut follower.reverse, "Reverse");
        ui.checkbox(&mut follower.paused, "Paused");
    });
}
