//! What steers a flock but has no stroke in a game: its corridor, obstacles and bounds.

use bevy::prelude::*;
use bevy_egui::egui::Stroke;

use crate::draw::{CurveStroke, Palette, StrokeWidth};
use crate::ecs::{CurvePath, Flock, Follows, Look, Picture, SceneOf};
use crate::editor::canvas::Canvas;
use crate::editor::state::{EditorActive, OpenScene, Selection};
use crate::editor::widgets::theme::{Theme, to_bevy};
use crate::flocking::Arena;
use crate::formats::{Artwork, CurveFill, CurveRoad};
use crate::geometry::Bounds;

/// Under the sprites that a game gives its boids, which are at 0, and so little under
/// that it stays over the game's background.
const CORRIDOR_DEPTH: f32 = -0.001;

/// Little enough for a backdrop to show through.
const CORRIDOR_OPACITY: f32 = 0.2;

/// On the bare canvas it is the theme's road either way. It is translucent only if there is
/// art to see, since that shows where it overlaps itself.
fn corridor_color(theme: &Theme, is_over_art: bool) -> Color {
    if !is_over_art {
        return to_bevy(theme.road);
    }
    let [canvas, road] = [theme.canvas, theme.road].map(|it| to_bevy(it).to_linear());
    let color = canvas + (road - canvas) / CORRIDOR_OPACITY;
    color.with_alpha(CORRIDOR_OPACITY).into()
}

/// In a dressed scene they would spoil the picture, so they wait to be asked for.
fn shows_limits(flock: Entity, has_image: bool, selection: &Selection) -> bool {
    !has_image || selection.object == Some(flock)
}

/// Draws each corridor as a road under its curve.
pub(super) fn draw_corridors(
    flocks: Query<(Entity, &Flock, &Look, Option<&Follows>, Has<Artwork>), With<SceneOf>>,
    strokes: Query<&CurveStroke>,
    paths: Query<&CurvePath>,
    scenery: Query<(), Or<(With<Picture>, With<CurveFill>, With<CurveRoad>)>>,
    selection: Res<Selection>,
    active: Res<EditorActive>,
    palette: Res<Palette>,
    mut commands: Commands,
) {
    for (entity, flock, look, follows, has_image) in &flocks {
        // A tilted plane has no order of drawing, so a corridor could cover all else.
        let is_flat = |it: &&Follows| !paths.get(it.0).is_ok_and(|it| it.plane().is_tilted());
        let is_wanted = active.0 && !look.hidden && shows_limits(entity, has_image, &selection);
        let follows = follows.filter(is_flat).filter(|_| is_wanted);
        let wanted = follows.map(|&Follows(curve)| CurveStroke {
            curve,
            color: corridor_color(Theme::of(*palette), has_image || !scenery.is_empty()),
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

pub(super) fn paint_limits(
    canvas: Canvas,
    scene: OpenScene,
    flocks: Query<(Entity, &Flock, Has<Artwork>)>,
) {
    let theme = canvas.theme();
    let edge = Stroke::new(1.2, theme.faint.gamma_multiply(0.7));
    for (flock, Flock { rules, .. }, has_image) in &flocks {
        if !scene.shows(flock) || !shows_limits(flock, has_image, &scene.selection) {
            continue;
        }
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
