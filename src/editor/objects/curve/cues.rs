//! The flags that show a curve's cues.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::Stroke;

use crate::ecs::CurveCues;
use crate::editor::canvas::{Canvas, free_side};
use crate::editor::state::{OpenScene, short};
use crate::motion::Cue;

pub(super) fn paint_cues(canvas: Canvas, scene: OpenScene, cues: Query<(Entity, &CurveCues)>) {
    let theme = canvas.theme();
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
            let side = -free_side(shape, path, knot).normalize_or(DVec2::Y);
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
