//! What steers followers and flocks but has no stroke: cues, obstacles and bounds.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::Stroke;

use super::Canvas;
use crate::ecs::{CurveCues, Flock};
use crate::editor::panels::widgets::short;
use crate::editor::selection::OpenScene;
use crate::flocking::Arena;
use crate::geometry::Bounds;
use crate::motion::Cue;

pub(in crate::editor) fn paint_surroundings(
    canvas: Canvas,
    scene: OpenScene,
    flocks: Query<(Entity, &Flock)>,
    cues: Query<(Entity, &CurveCues)>,
) {
    let theme = canvas.theme();
    let edge = Stroke::new(1.2, theme.faint.gamma_multiply(0.7));
    for (_, Flock { rules, .. }) in flocks.iter().filter(|(flock, _)| scene.shows(*flock)) {
        for obstacle in &rules.obstacles {
            canvas.circle(obstacle.center, obstacle.radius, theme.outline, edge);
        }
        if let Some(Arena { min, max, wrap }) = rules.arena {
            for [from, to] in (Bounds { min, max }).sides() {
                if wrap {
                    canvas.dashes(from, to, edge)
                } else {
                    canvas.line(from, to, edge)
                }
            }
        }
    }
    for (curve, cues) in cues
        .iter()
        .filter(|(curve, cues)| !cues.is_empty() && scene.shows(*curve))
    {
        let Some((_, shape, path)) = scene.curve(curve) else {
            continue;
        };
        let t_of = shape.anchor_parameter();
        for (&knot, cue) in cues.range(..shape.anchor_count()) {
            let place = path.at(t_of(knot));
            // Across from the knot's own label.
            let side = -super::handles::free_side(shape, path, knot).normalize_or(DVec2::Y);
            let flag = place.position() + side * canvas.units(16.0);
            canvas.line(
                place.position(),
                flag + side * canvas.units(8.0),
                Stroke::new(1.2, theme.warning),
            );
            canvas.label(flag, side, describe(cue), theme.warning);
        }
    }
}

fn describe(cue: &Cue) -> String {
    let factor = (cue.speed_factor != 1.0).then(|| format!("×{}", short(cue.speed_factor)));
    let wait = (cue.wait > 0.0).then(|| format!("wait {} s", short(cue.wait)));
    [cue.marker.clone(), factor, wait]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(", ")
}
