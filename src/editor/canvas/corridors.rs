//! Each flock's corridor, as a road under its curve.

use bevy::prelude::*;

use crate::draw::{CurveStroke, DrawSystems, Palette, StrokeWidth};
use crate::ecs::{Flock, Follows, Look, SceneOf};
use crate::editor::EditorActive;
use crate::editor::theme::{Theme, to_bevy};

const CORRIDOR_DEPTH: f32 = 0.1;

pub(in crate::editor) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, draw_corridors.in_set(DrawSystems::Dress));
}

fn draw_corridors(
    active: Res<EditorActive>,
    flocks: Query<
        (
            Entity,
            &Flock,
            &Look,
            Option<&Follows>,
            Option<&CurveStroke>,
        ),
        With<SceneOf>,
    >,
    palette: Res<Palette>,
    mut commands: Commands,
) {
    let color = to_bevy(Theme::of(*palette).road);
    for (entity, flock, look, follows, drawn) in &flocks {
        let follows = follows.filter(|_| active.0 && !look.hidden);
        let width = StrokeWidth::World(flock.rules.width);
        match follows.map(|follows| CurveStroke {
            curve: follows.0,
            color,
            width,
            depth: CORRIDOR_DEPTH,
        }) {
            wanted if wanted.as_ref() == drawn => {}
            Some(stroke) => drop(commands.entity(entity).try_insert(stroke)),
            None => drop(commands.entity(entity).try_remove::<CurveStroke>()),
        }
    }
}
