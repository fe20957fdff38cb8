//! Lines along curves, and the one that a curve's [`Look`] asks for.

use bevy::ecs::entity::MapEntities;
use bevy::prelude::*;

use super::chunks::Renditions;
use super::{DrawSystems, Tint};
use crate::ecs::{CurveShape, Look};

/// Thin, but wide enough for its colour to show.
const DEFAULT_WIDTH: StrokeWidth = StrokeWidth::Pixels(2.5);
/// Above what a game leaves at z = 0, and below boids.
pub(crate) const DEFAULT_DEPTH: f32 = 0.5;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<CurveStroke>()
        .register_type::<StrokeFromLook>()
        .add_systems(
            PostUpdate,
            (update_curve_strokes, remove_look_strokes).in_set(DrawSystems::Dress),
        );
}

/// A line along a curve. A curve with a [`Look`] gets one by itself. What a game
/// writes to it stays, its colour too.
#[derive(Component, Clone, Copy, Debug, PartialEq, MapEntities, Reflect)]
#[reflect(Component)]
#[require(Renditions, Visibility)]
#[non_exhaustive]
pub struct CurveStroke {
    /// The curve's entity.
    #[entities]
    pub curve: Entity,
    /// The line's colour.
    pub color: Color,
    /// How thick it is.
    pub width: StrokeWidth,
    /// Its z coordinate. Boids are at 1 and followers at 2.
    pub depth: f32,
}

impl CurveStroke {
    /// A thin line, just above z = 0.
    pub fn new(curve: Entity, color: Color) -> Self {
        Self {
            curve,
            color,
            width: DEFAULT_WIDTH,
            depth: DEFAULT_DEPTH,
        }
    }
}

/// How thick a [`CurveStroke`] is.
#[derive(Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
pub enum StrokeWidth {
    /// Logical pixels, the same at any zoom.
    Pixels(f64),
    /// World units.
    World(f64),
}

impl StrokeWidth {
    pub(super) fn in_pixels(self, zoom: f64) -> f64 {
        match self {
            Self::Pixels(pixels) => pixels,
            Self::World(units) => units * zoom,
        }
    }
}

/// What a curve's [`Look`] has done to its stroke.
#[derive(Component, Clone, Copy, Default, Reflect)]
#[reflect(Component)]
struct StrokeFromLook {
    /// The colour that it last gave the stroke, if it made that. Any other colour is the
    /// game's.
    color: Option<Color>,
    /// The stroke that it took away to hide the curve.
    #[entities]
    hidden: Option<CurveStroke>,
}

fn update_curve_strokes(
    curves: Query<
        (
            Entity,
            &Look,
            &Tint,
            Option<&CurveStroke>,
            Option<&StrokeFromLook>,
        ),
        (With<CurveShape>, Or<(Changed<Tint>, Changed<Look>)>),
    >,
    mut commands: Commands,
) {
    for (curve, look, tint, current, state) in &curves {
        let mut state = state.copied().unwrap_or_default();
        let old = current.copied().or(state.hidden.take());
        let mut stroke = old.unwrap_or(CurveStroke::new(curve, **tint));
        if old.is_none_or(|old| Some(old.color) == state.color) {
            stroke.color = **tint;
            state.color = Some(**tint);
        }
        let mut curve = commands.entity(curve);
        if look.hidden {
            state.hidden = Some(stroke);
            curve.try_remove::<CurveStroke>();
        } else {
            curve.try_insert(stroke);
        }
        curve.try_insert(state);
    }
}

/// Takes a stroke away with the [`Look`] that made it, unless the game has changed it.
fn remove_look_strokes(
    curves: Query<(Entity, &StrokeFromLook, Option<&CurveStroke>), Without<Look>>,
    mut commands: Commands,
) {
    for (curve, state, current) in &curves {
        let as_made = state.color.map(|color| CurveStroke::new(curve, color));
        let mut curve = commands.entity(curve);
        curve.try_remove::<StrokeFromLook>();
        match current.copied().or(state.hidden) {
            Some(stroke) if Some(stroke) != as_made => curve.try_insert(stroke),
            _ => curve.try_remove::<CurveStroke>(),
        };
    }
}
