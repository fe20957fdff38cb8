//! Lines along curves, and the one that a curve's [`Look`] asks for.

use bevy::prelude::*;

use super::chunks::Renditions;
use super::{DrawSystems, Tint};
use crate::ecs::{CurveShape, Look};

/// Thin, but wide enough for its colour to show.
const DEFAULT_WIDTH: StrokeWidth = StrokeWidth::Pixels(2.5);
/// Above what a game leaves at z = 0, and below boids.
const DEFAULT_DEPTH: f32 = 0.5;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PostUpdate,
        (update_curve_strokes, undress_curves).in_set(DrawSystems::Dress),
    );
}

/// A line along a curve. A curve with a [`Look`] gets one by itself. What a game
/// writes to it stays, its colour too.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
#[require(Renditions, Visibility)]
#[non_exhaustive]
pub struct CurveStroke {
    /// The curve's entity.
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
#[derive(Clone, Copy, Debug, PartialEq)]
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
#[derive(Component, Clone, Copy, Default)]
struct StrokeFromLook {
    /// The colour that it last gave the stroke, if it made that. Any other colour is the
    /// game's.
    color: Option<Color>,
    /// The stroke that it took away to hide the curve.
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

/// Undoes what a [`Look`] has done, once that is removed.
fn undress_curves(curves: Query<(Entity, &StrokeFromLook), Without<Look>>, mut commands: Commands) {
    for (curve, state) in &curves {
        let mut curve = commands.entity(curve);
        curve.try_remove::<StrokeFromLook>();
        if state.color.is_some() {
            curve.try_remove::<CurveStroke>();
        } else if let Some(games_own) = state.hidden {
            curve.try_insert_if_new(games_own);
        }
    }
}
