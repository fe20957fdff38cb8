//! What steers a flock but has no stroke in a game: its corridor, obstacles and bounds.

use bevy::prelude::*;
use bevy_egui::egui::Stroke;

use crate::draw::{CurveStroke, Palette, StrokeWidth};
use crate::ecs::{CurvePath, Flock, Follows, Look, SceneOf};
use crate::editor::canvas::Canvas;
use crate::editor::state::{EditorActive, OpenScene, Selection};
use crate::editor::widgets::theme::{Theme, to_bevy};
use crate::flocking::Arena;
use crate::formats::Artwork;
use crate::geometry::Bounds;

/// Under the sprites that a game gives its boids, which are at 0, and so little under
/// that it stays over the game's background.
const CORRIDOR_DEPTH: f32 = -0.001;

/// Draws each corridor as a road under its curve.
pub(super) fn draw_corridors(
    flocks: Query<(Entity, &Flock, &Look, Option<&Follows>, Has<Artwork>), With<SceneOf>>,
    strokes: Query<&CurveStroke>,
    paths: Query<&CurvePath>,
    selection: Res<Selection>,
    active: Res<EditorActive>,
    palette: Res<Palette>,
    mut commands: Commands,
) {
    for (entity, flock, look, follows, has_image) in &flocks {
        // A tilted plane has no order of drawing, so a corridor could cover all else.
        let is_flat = |it: &&Follows| paths.get(it.0).is_ok_and(|it| !it.plane().is_tilted());
        // In a dressed scene it would spoil the picture.
        let is_wanted =
            active.0 && !look.hidden && (!has_image || selection.object == Some(entity));
        let follows = follows.filter(is_flat).filter(|_| is_wanted);
        let wanted = follows.map(|&Follows(curve)| CurveStroke {
            curve,
            color: to_bevy(Theme::of(*palette).road),
            width: StrokeWidth::World(flock.rules.width),
            depth: CORRIDOR_DEPTH,
        });
        if wanted.as_ref() != strokes.get(entity).ok() {
            let mut entity = commands.entity(entity);
            match wanted {
                Some(stroke) => entity.try_insert(stroke),
                None => entity.try_remove::<CurveStroke>(),
            };
        }
    }
}

pub(super) fn paint_limits(canvas: Canvas, scene: OpenScene, flocks: Query<(Entity, &Flock)>) {
    let theme = canvas.theme();
    let edge = Stroke::new(1.2, theme.faint.gamma_multiply(0.7));
    for (_, Flock { rules, .. }) in flocks.iter().filter(|(flock, _)| scene.shows(*flock)) {
        for obstacle in &rules.obstacles {
            canvas.circle(obstacle.center, obstacle.radius, theme.outline, edge);
        }
        if let Some(Arena { min, max, wrap }) = rules.arena {
            for [from, to] in (Bounds { min, max }).sides() {
                if wrap {
                    canvas.dashes(from, to, edge);
                } else {
                    canvas.line(from, to, edge);
                }
            }
        }
    }
}
