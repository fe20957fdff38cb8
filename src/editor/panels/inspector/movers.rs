//! The settings of a follower and of a flock.

use bevy::prelude::*;
use bevy_egui::egui::{DragValue, Ui};

use crate::ecs::{Flock, Follower, Look};
use crate::editor::edit::Edit;
use crate::editor::panels::widgets::{self, amount, choice, heading, row};
use crate::editor::selection::OpenScene;
use crate::formats::{Art, MAX_BOIDS};
use crate::motion::Repeat;

pub(super) fn follower(
    ui: &mut Ui,
    entity: Entity,
    before: &Follower,
    look_before: &Look,
    scene: &OpenScene,
    commands: &mut Commands,
) {
    let (mut follower, mut look) = (before.clone(), *look_before);
    curve_choice(ui, entity, None, scene, commands);
    amount(ui, "Speed", &mut follower.speed, 0.0, "units/s");
    choice(
        ui,
        "At the end",
        &mut follower.repeat,
        &[(Repeat::Once, "Stop"), (Repeat::Loop, "Loop"), (Repeat::PingPong, "Ping-pong")],
    );
    row(ui, "Start", |ui| {
        widgets::number(ui, &mut follower.start, 0.0..=1.0, 0.002);
        ui.weak("of the way");
    });
    choice(
        ui,
        "Sprite",
        &mut look.art,
        &[(Art::Car, "Car"), (Art::Rocket, "Rocket"), (Art::Plane, "Plane"), (Art::Dart, "Dart")],
    );
    if follower != *before {
        commands.queue(Edit::Follower(entity, follower));
    }
    if look != *look_before {
        commands.queue(Edit::Look(entity, look));
    }
}

pub(super) fn flock(ui: &mut Ui, entity: Entity, before: &Flock, scene: &OpenScene, commands: &mut Commands) {
    let mut flock = before.clone();
    curve_choice(ui, entity, Some("None"), scene, commands);
    row(ui, "Boids", |ui| {
        ui.add(DragValue::new(&mut flock.count).range(0..=MAX_BOIDS).update_while_editing(false))
    });
    // The field works in `f64`, which can't hold every seed, so it only writes when it is used.
    let mut seed = flock.seed;
    if row(ui, "Seed", |ui| ui.add(DragValue::new(&mut seed).speed(0.1)).changed()) {
        flock.seed = seed;
    }
    if flock != *before {
        commands.queue(Edit::Flock(entity, flock));
    }
    heading(ui, "Rules");
    flock_rules(ui, entity, before, commands);
}

pub(in crate::editor) fn flock_rules(ui: &mut Ui, entity: Entity, before: &Flock, commands: &mut Commands) {
    let mut rules = before.rules.clone();
    amount(ui, "Speed", &mut rules.speed, 0.0, "units/s");
    amount(ui, "Turn rate", &mut rules.turn_rate, 0.0, "rad/s");
    amount(ui, "Corridor", &mut rules.width, 0.0, "wide");
    amount(ui, "Sight", &mut rules.radius, 1e-6, "units");
    amount(ui, "Separation", &mut rules.separation, 0.0, "");
    amount(ui, "Alignment", &mut rules.alignment, 0.0, "");
    amount(ui, "Cohesion", &mut rules.cohesion, 0.0, "");
    if rules != before.rules {
        commands.queue(Edit::Flock(entity, Flock { rules, ..*before }));
    }
}

fn curve_choice(ui: &mut Ui, entity: Entity, none: Option<&str>, scene: &OpenScene, commands: &mut Commands) {
    let curves = scene.curves().map(|(curve, ..)| (Some(curve), scene.name(curve)));
    let options: Vec<_> = none.map(|name| (None, name)).into_iter().chain(curves).collect();
    let mut followed = scene.followed_by(entity);
    choice(ui, "Curve", &mut followed, &options);
    if followed != scene.followed_by(entity) {
        commands.queue(Edit::Follow(entity, followed));
    }
}
