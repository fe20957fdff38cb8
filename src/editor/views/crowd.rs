//! A slider for the size of a flock.

use std::f64::consts::PI;

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::flock::Flocks;
use super::kit;
use crate::editor::edit::Set;
use crate::editor::widgets;
use crate::flocking::Arena;

const MOST_BOIDS: usize = 250_000;
const NEIGHBOURS: f64 = 12.0;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Flock size", "", panel, || {});
}

fn panel(InMut(ui): InMut<Ui>, flocks: Flocks, mut commands: Commands) {
    let Some((entity, flock, _)) = flocks.in_focus() else {
        return super::nothing_to_show(ui, "flock");
    };
    kit::note(
        ui,
        "In a flock with bounds, more boids see less far, so that each keeps about as many neighbours.",
    );
    let mut count = flock.count;
    if kit::log_slider(ui, "Boids", &mut count, 100..=MOST_BOIDS) {
        let mut flock = flock.clone();
        flock.count = count;
        if let Some(Arena { min, max, .. }) = flock.rules.arena {
            let area_each = (max - min).element_product() / count as f64;
            flock.rules.radius =
                widgets::rounded((NEIGHBOURS * area_each / PI).sqrt(), 3).clamp(1e-6, 1e9);
        }
        commands.queue(Set(entity, flock));
    }
}
