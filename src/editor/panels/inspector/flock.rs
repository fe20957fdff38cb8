//! The settings of a flock.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{ComboBox, DragValue, Ui};

use crate::ecs::Flock;
use crate::editor::edit::Edit;
use crate::editor::panels::widgets::{self, amount, angle, choice, coordinates, heading, row};
use crate::editor::selection::OpenScene;
use crate::editor::viewport::Viewport;
use crate::flocking::{Arena, Obstacle, Rules};
use crate::formats::MAX_BOIDS;
use crate::geometry::Bounds;

pub(super) fn settings(
    InMut(ui): InMut<Ui>,
    scene: OpenScene,
    flocks: Query<(Entity, &Flock)>,
    viewport: Res<Viewport>,
    mut commands: Commands,
) {
    let Some((entity, before)) = scene
        .selection
        .object
        .and_then(|object| flocks.get(object).ok())
    else {
        return;
    };
    let mut flock = before.clone();
    super::curve_choice(ui, entity, Some("None"), &scene, &mut commands);
    row(ui, "Boids", |ui| {
        ui.add(
            DragValue::new(&mut flock.count)
                .range(0..=MAX_BOIDS)
                .update_while_editing(false),
        )
    });
    // The field works in `f64`, which can't hold every seed, so it only writes when it
    // is used.
    let mut seed = flock.seed;
    if row(ui, "Seed", |ui| {
        ui.add(DragValue::new(&mut seed).speed(0.1)).changed()
    }) {
        flock.seed = seed;
    }
    heading(ui, "Rules");
    basic_rules(ui, &mut flock.rules);

    heading(ui, "Others");
    let others: Vec<_> = flocks
        .iter_many(scene.objects())
        .map(|(other, _)| other)
        .filter(|&other| other != entity)
        .collect();
    let Flock {
        chases,
        flees,
        walls,
        rules,
        ..
    } = &mut flock;
    for (label, chosen, weight) in [
        ("Chases", chases, &mut rules.chase),
        ("Flees", flees, &mut rules.flee),
    ] {
        several(ui, label, chosen, &others, &scene);
        if !chosen.is_empty() {
            amount(ui, "   with weight", weight, 0.0, "");
        }
    }
    row(ui, "Pointer", |ui| {
        widgets::number(ui, &mut rules.pointer, -100.0..=100.0, 0.05)
            .on_hover_text("Positive seeks the pointer, negative flees it");
        ui.weak(if rules.pointer > 0.0 {
            "seeks it"
        } else if rules.pointer < 0.0 {
            "flees it"
        } else {
            "ignores it"
        });
    });
    amount(ui, "Range", &mut rules.range, 1e-6, "units");

    heading(ui, "Limits");
    several(
        ui,
        "Walls",
        walls,
        &scene.curves().map(|(curve, ..)| curve).collect::<Vec<_>>(),
        &scene,
    );
    let in_view = Bounds::at(viewport.to_world(viewport.clear.min))
        .including(viewport.to_world(viewport.clear.max));
    limits(ui, rules, in_view, viewport.zoom().recip());
    if flock != *before {
        commands.queue(Edit::Flock(entity, flock));
    }
}

fn basic_rules(ui: &mut Ui, rules: &mut Rules) {
    amount(ui, "Speed", &mut rules.speed, 0.0, "units/s");
    amount(ui, "Turn rate", &mut rules.turn_rate, 0.0, "rad/s");
    amount(ui, "Corridor", &mut rules.width, 0.0, "wide");
    amount(ui, "Sight", &mut rules.radius, 1e-6, "units");
    angle(ui, "Field of view", &mut rules.field_of_view, 0.0..=360.0);
    amount(ui, "Separation", &mut rules.separation, 0.0, "");
    amount(ui, "Alignment", &mut rules.alignment, 0.0, "");
    amount(ui, "Cohesion", &mut rules.cohesion, 0.0, "");
}

pub(in crate::editor) fn flock_rules(
    ui: &mut Ui,
    entity: Entity,
    before: &Flock,
    commands: &mut Commands,
) {
    let mut flock = before.clone();
    basic_rules(ui, &mut flock.rules);
    if flock != *before {
        commands.queue(Edit::Flock(entity, flock));
    }
}

/// A drop-down list in which any number of objects can be ticked.
fn several(
    ui: &mut Ui,
    label: &str,
    chosen: &mut Vec<Entity>,
    options: &[Entity],
    scene: &OpenScene,
) {
    let names: Vec<_> = options
        .iter()
        .filter(|option| chosen.contains(option))
        .map(|&option| scene.name(option))
        .collect();
    row(ui, label, |ui| {
        let shown = if names.is_empty() {
            "None".into()
        } else {
            names.join(", ")
        };
        ComboBox::from_id_salt(label)
            .selected_text(shown)
            .truncate()
            .show_ui(ui, |ui| {
                for &option in options {
                    let mut ticked = chosen.contains(&option);
                    if ui.checkbox(&mut ticked, scene.name(option)).changed() {
                        chosen.retain(|&other| other != option);
                        chosen.extend(ticked.then_some(option));
                    }
                }
                if options.is_empty() {
                    ui.weak("The scene has none.");
                }
            });
    });
}

fn limits(ui: &mut Ui, rules: &mut Rules, in_view: Bounds, per_pixel: f64) {
    let inner = in_view.padded(-0.08 * in_view.size());
    let arena = rules.arena.unwrap_or(Arena {
        min: inner.min,
        max: inner.max,
        wrap: false,
    });
    let [stay, wrap] = [false, true].map(|wrap| Some(Arena { wrap, ..arena }));
    choice(
        ui,
        "Bounds",
        &mut rules.arena,
        &[(None, "None"), (stay, "Stay inside"), (wrap, "Wrap round")],
    );
    if let Some(mut changed) = rules.arena {
        row(ui, "   lower left", |ui| {
            coordinates(ui, &mut changed.min, per_pixel)
        });
        row(ui, "   upper right", |ui| {
            coordinates(ui, &mut changed.max, per_pixel)
        });
        if changed.min.cmplt(changed.max).all() {
            rules.arena = Some(changed);
        }
    }
    rules.obstacles.retain_mut(|obstacle| {
        row(ui, "Obstacle", |ui| {
            coordinates(ui, &mut obstacle.center, per_pixel)
        });
        row(ui, "   radius", |ui| {
            widgets::number(
                ui,
                &mut obstacle.radius,
                0.0..=crate::geometry::MAX_COORDINATE,
                per_pixel,
            );
            !ui.button("Remove").clicked()
        })
    });
    if ui.button("Add an obstacle").clicked() {
        let radius = 40.0 * per_pixel;
        rules.obstacles.push(Obstacle {
            center: in_view.center() + DVec2::splat(radius * rules.obstacles.len() as f64),
            radius,
        });
    }
}
