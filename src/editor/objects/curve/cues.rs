//! The flags that show a curve's cues.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::Stroke;

use crate::ecs::CurveCues;
use crate::editor::canvas::{Canvas, label_side};
use crate::editor::state::{OpenScene, short};
use crate::editor::widgets::in_visual_order;
use crate::motion::Cue;

pub(super) fn paint_cues(canvas: Canvas, scene: OpenScene, cues: Query<(Entity, &CurveCues)>) {
    let theme = canvas.theme();
    for (curve, cues) in &cues {
        if cues.is_empty() || !scene.shows(curve) {
            continue;
        }
        let Some((_, shape, path)) = scene.curve(curve) else {
            continue;
        };
        let t_of = shape.anchor_parameter();
        for (&knot, cue) in cues.range(..shape.anchor_count()) {
            let foot = path.at(t_of(knot)).position();
            // Across from the knot's own label.
            let side = -label_side(shape, path, knot).normalize_or(DVec2::Y);
            let flag = foot + side * canvas.units(16.0);
            // A label stands off its point, so the pole goes on towards it.
            let pole_top = flag + side * canvas.units(8.0);
            canvas.line(foot, pole_top, Stroke::new(1.2, theme.warning));
            canvas.label(flag, side, describe(cue), theme.warning);
        }
    }
}

fn describe(cue: &Cue) -> String {
    let mut parts = Vec::from_iter(
        cue.marker
            .as_deref()
            .map(|name| in_visual_order(name).into_owned()),
    );
    if cue.speed_factor != 1.0 {
        parts.push(format!("×{}", short(cue.speed_factor)));
    }
    if cue.wait > 0.0 {
        parts.push(format!("wait {} s", short(cue.wait)));
    }
    if parts.is_empty() && !cue.properties.is_empty() {
        parts.push("properties".into());
    }
    parts.join(", ")
}
