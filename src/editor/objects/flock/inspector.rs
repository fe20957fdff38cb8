//! The settings of a flock.

use std::cmp::Ordering;

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{DragValue, Ui};

use crate::ecs::Flock;
use crate::editor::canvas::Junctions;
use crate::editor::edit::Set;
use crate::editor::objects::art::{MOVERS, SpriteSettings};
use crate::editor::objects::{Inspected, choices, junction};
use crate::editor::state::{OpenScene, Viewport, rounded};
use crate::editor::widgets::{self, amount, angle, choice, coordinates, heading, row};
use crate::flocking::{Arena, Obstacle, Rules};
use crate::formats::{FlockEntry, ObjectKind, usual_z};
use crate::geometry::Bounds;

/// New bounds leave this share of the view free at each side, so that they can be seen.
const NEW_BOUNDS_MARGIN: f64 = 0.08;
const NEW_OBSTACLE_PIXELS: f64 = 40.0;
/// A least speed starts as this share of the speed, which allows bends three times as
/// tight.
const USUAL_MIN_SPEED_SHARE: f64 = 1.0 / 3.0;

pub(super) fn inspector(
    (InMut(ui), In(object)): Inspected,
    scene: OpenScene,
    flocks: Query<&Flock>,
    sprites: SpriteSettings,
    junctions: Junctions,
    viewport: Res<Viewport>,
    mut commands: Commands,
) {
    let Ok(before) = flocks.get(object) else {
        return;
    };
    let mut flock = before.clone();
    choices::followed_curve(ui, object, Some("None"), &scene, &mut commands);
    if junctions.any() && scene.followed_by(object).is_some() {
        junction::choose_row(ui, &mut flock.choose);
    }
    count_and_seed(ui, &mut flock);
    sprites.choice(ui, object, (&["Darts"], 0), MOVERS, &mut commands);
    sprites.rows(ui, object, true, usual_z::BOIDS, &mut commands);

    heading(ui, "Rules");
    basic_rules(ui, &mut flock.rules);
    min_speed(ui, &mut flock.rules);

    heading(ui, "Others");
    let mut others = choices::options(&scene, ObjectKind::Flock);
    others.retain(|&(other, _)| other != object);
    chase_and_flee(ui, &mut flock, &others);

    heading(ui, "Limits");
    let curves = choices::options(&scene, ObjectKind::Curve);
    choices::several(ui, "Walls", &mut flock.walls, &curves);
    let in_view = Bounds::at(viewport.to_world(viewport.framing_area.min))
        .including(viewport.to_world(viewport.framing_area.max));
    let per_pixel = viewport.zoom().recip();
    arena_settings(ui, &mut flock.rules.arena, in_view, per_pixel);
    obstacle_settings(ui, &mut flock.rules.obstacles, in_view, per_pixel);

    if flock != *before {
        commands.queue(Set(object, flock));
    }
}

/// The basic rules alone, for a view's panel.
pub fn flock_rules(ui: &mut Ui, object: Entity, before: &Flock, commands: &mut Commands) {
    let mut flock = before.clone();
    basic_rules(ui, &mut flock.rules);
    if flock != *before {
        commands.queue(Set(object, flock));
    }
}

fn count_and_seed(ui: &mut Ui, flock: &mut Flock) {
    let count = DragValue::new(&mut flock.count)
        .range(0..=FlockEntry::MAX_BOIDS)
        .update_while_editing(false);
    // The field works in `f64`, which can't hold every seed, so it only writes when it
    // is used.
    let mut seed = flock.seed;
    let field = DragValue::new(&mut seed).speed(0.1).prefix("seed ");
    let both = |ui: &mut Ui| {
        ui.add(count);
        ui.add(field)
    };
    if row(ui, "Boids", both).changed() {
        flock.seed = seed;
    }
}

fn basic_rules(ui: &mut Ui, rules: &mut Rules) {
    amount(ui, "Speed", &mut rules.speed, FlockEntry::AMOUNT, "units/s");
    amount(
        ui,
        "Turn rate",
        &mut rules.turn_rate,
        FlockEntry::AMOUNT,
        "rad/s",
    );
    amount(ui, "Corridor", &mut rules.width, FlockEntry::AMOUNT, "wide");
    amount(ui, "Sight", &mut rules.radius, FlockEntry::SIGHT, "units");
    angle(ui, "Field of view", &mut rules.field_of_view, 0.0..=360.0);
    amount(
        ui,
        "Separation",
        &mut rules.separation,
        FlockEntry::WEIGHT,
        "",
    );
    amount(
        ui,
        "Alignment",
        &mut rules.alignment,
        FlockEntry::WEIGHT,
        "",
    );
    amount(ui, "Cohesion", &mut rules.cohesion, FlockEntry::WEIGHT, "");
}

fn min_speed(ui: &mut Ui, rules: &mut Rules) {
    let usual = rounded(USUAL_MIN_SPEED_SHARE * rules.speed, 2);
    let mut is_on = rules.min_speed.is_some();
    widgets::switch(ui, "Slow in bends", &mut is_on);
    rules.min_speed = is_on.then(|| rules.min_speed.unwrap_or(usual));
    if let Some(speed) = &mut rules.min_speed {
        amount(ui, "   down to", speed, FlockEntry::AMOUNT, "units/s");
    }
}

fn chase_and_flee(ui: &mut Ui, flock: &mut Flock, others: &[(Entity, &str)]) {
    let rules = &mut flock.rules;
    for (label, chosen, weight) in [
        ("Chases", &mut flock.chases, &mut rules.chase),
        ("Flees", &mut flock.flees, &mut rules.flee),
    ] {
        choices::several(ui, label, chosen, others);
        if !chosen.is_empty() {
            amount(ui, "   with weight", weight, FlockEntry::WEIGHT, "");
        }
    }
    row(ui, "Pointer", |ui| {
        widgets::number(ui, &mut rules.pointer, FlockEntry::POINTER, 0.05)
            .on_hover_text("Positive seeks the pointer, negative flees it");
        ui.weak(match rules.pointer.partial_cmp(&0.0) {
            Some(Ordering::Greater) => "seeks it",
            Some(Ordering::Less) => "flees it",
            _ => "ignores it",
        });
    });
    amount(ui, "Range", &mut rules.range, FlockEntry::SIGHT, "units");
}

fn arena_settings(ui: &mut Ui, arena: &mut Option<Arena>, in_view: Bounds, per_pixel: f64) {
    let Bounds { min, max } = match *arena {
        Some(Arena { min, max, .. }) => Bounds { min, max },
        None => in_view.padded(-NEW_BOUNDS_MARGIN * in_view.size()),
    };
    let [stay, wrap] = [false, true].map(|wrap| Some(Arena { min, max, wrap }));
    let options = [(None, "None"), (stay, "Stay inside"), (wrap, "Wrap round")];
    choice(ui, "Bounds", arena, &options);
    if let Some(mut changed) = *arena {
        row(ui, "   lower left", |ui| {
            coordinates(ui, &mut changed.min, per_pixel)
        });
        row(ui, "   upper right", |ui| {
            coordinates(ui, &mut changed.max, per_pixel)
        });
        if changed.min.cmplt(changed.max).all() {
            *arena = Some(changed);
        }
    }
}

fn obstacle_settings(ui: &mut Ui, obstacles: &mut Vec<Obstacle>, in_view: Bounds, per_pixel: f64) {
    obstacles.retain_mut(|obstacle| {
        row(ui, "Obstacle", |ui| {
            coordinates(ui, &mut obstacle.center, per_pixel)
        });
        row(ui, "   radius", |ui| {
            widgets::number(ui, &mut obstacle.radius, FlockEntry::AMOUNT, per_pixel);
            !ui.button("Remove").clicked()
        })
    });
    if ui.button("Add an obstacle").clicked() {
        let radius = NEW_OBSTACLE_PIXELS * per_pixel;
        // Each a little further on, so that none hides another.
        let center = in_view.center() + DVec2::splat(radius * obstacles.len() as f64);
        obstacles.push(Obstacle { center, radius });
    }
}
