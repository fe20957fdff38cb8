//! A flock's parameters, and the neighbours of one of its boids.

use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{DragValue, Stroke, Ui};

use crate::ecs::{BoidState, Boids, Flock};
use crate::editor::canvas::Canvas;
use crate::editor::objects::flock::flock_rules;
use crate::editor::state::OpenScene;
use crate::editor::widgets;
use crate::flocking::Stepper;

/// Far larger than any window. It keeps the ring's radius in a range that egui can
/// draw, however far the view is zoomed in.
const MAX_RING_PIXELS: f64 = 1e5;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Watched>();
    super::add_view(app, "Flock and neighbours", "3", panel, overlay);
}

/// The boid whose neighbours are shown.
#[derive(Resource, Default)]
struct Watched {
    /// Its index in the flock.
    boid: usize,
    /// The overlay counts them, and the panel shows the number.
    neighbour_count: usize,
}

#[derive(SystemParam)]
pub(super) struct Flocks<'w, 's> {
    scene: OpenScene<'w, 's>,
    flocks: Query<'w, 's, (Entity, &'static Flock, Option<&'static Boids>)>,
}

impl Flocks<'_, '_> {
    /// The selected flock, or else the first, with its boids.
    pub fn in_focus(&self) -> Option<(Entity, &Flock, &[Entity])> {
        let selected = self.scene.selection.object.iter();
        let candidates = selected.chain(self.scene.objects());
        let (entity, flock, boids) = self.flocks.iter_many(candidates).next()?;
        Some((entity, flock, boids.map_or(&[], |boids| boids)))
    }
}

fn overlay(
    canvas: Canvas,
    flocks: Flocks,
    boids: Query<(&BoidState, &Transform)>,
    mut watched: ResMut<Watched>,
    mut stepper: Local<Stepper>,
) {
    let Some((_, flock, members)) = flocks.in_focus() else {
        return;
    };
    // Neighbours are found in the simulation's state, and marked where they are drawn.
    let (states, drawn): (Vec<_>, Vec<DVec2>) = boids
        .iter_many(members)
        .map(|(state, transform)| (**state, transform.translation.truncate().as_dvec2()))
        .unzip();
    let neighbours = stepper.neighbours(&states, watched.boid, &flock.rules);
    watched.neighbour_count = neighbours.len();
    let Some(&center) = drawn.get(watched.boid) else {
        return;
    };
    let color = canvas.theme().series[0];
    for neighbour in neighbours {
        canvas.line(center, drawn[neighbour], Stroke::new(1.0, color));
        canvas.dot(drawn[neighbour], 2.2, color);
    }
    let radius = (flock.rules.radius * canvas.viewport.zoom()).min(MAX_RING_PIXELS);
    canvas.ring(center, radius as f32, Stroke::new(1.4, color));
    canvas.dot(center, 4.0, canvas.theme().strong);
}

fn panel(
    InMut(ui): InMut<Ui>,
    flocks: Flocks,
    mut watched: ResMut<Watched>,
    mut commands: Commands,
) {
    let Some((entity, flock, members)) = flocks.in_focus() else {
        return super::nothing_to_show(ui, "flock");
    };
    let neighbour_count = watched.neighbour_count;
    widgets::row(ui, "Watch boid", |ui| {
        let indices = 0..=members.len().saturating_sub(1);
        ui.add(DragValue::new(&mut watched.boid).range(indices).speed(0.2));
        ui.weak(format!("sees {neighbour_count}"));
    });
    flock_rules(ui, entity, flock, &mut commands);
}
