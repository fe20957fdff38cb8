//! A slider for the size of a flock.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::flock::Flocks;
use super::kit;
use crate::editor::edit::Set;
use crate::editor::widgets;
use crate::flocking::Arena;

/// The slider's range, from a small flock to a stress test.
const BOID_COUNTS: RangeInclusive<usize> = 100..=250_000;
/// How many neighbours an evenly spread boid should see. Holding this constant keeps
/// the cost of a step in proportion to the number of boids.
const TARGET_NEIGHBOURS: f64 = 12.0;
/// However small or large the arena, the radius stays well within what a scene file
/// accepts.
const MIN_RADIUS: f64 = 1e-6;
const MAX_RADIUS: f64 = 1e9;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Flock size", "", panel, || {});
}

fn panel(InMut(ui): InMut<Ui>, flocks: Flocks, mut commands: Commands) {
    let Some((entity, flock, _)) = flocks.in_focus() else {
        return super::nothing_to_show(ui, "flock");
    };
    kit::note(
        ui,
        "In a flock with bounds, more boids see less far, \
         so that each keeps about as many neighbours.",
    );
    let mut count = flock.count;
    if kit::log_slider(ui, "Boids", &mut count, BOID_COUNTS) {
        let mut flock = flock.clone();
        flock.count = count;
        if let Some(arena) = flock.rules.arena {
            flock.rules.radius = perception_radius(arena, count);
        }
        commands.queue(Set(entity, flock));
    }
}

/// The radius of a circle that holds [`TARGET_NEIGHBOURS`] of `count` boids that are
/// spread evenly over the arena.
fn perception_radius(arena: Arena, count: usize) -> f64 {
    let area_per_boid = (arena.max - arena.min).element_product() / count as f64;
    let radius = (TARGET_NEIGHBOURS * area_per_boid / PI).sqrt();
    widgets::rounded(radius, 3).clamp(MIN_RADIUS, MAX_RADIUS)
}
