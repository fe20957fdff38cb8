//! Lines along curves, and the one that a curve's [`Look`] asks for.

use bevy::ecs::entity::MapEntities;
use bevy::prelude::*;

use super::artwork::IsInEditor;
use super::chunks::StrokeRenditions;
use super::palette::to_color;
use super::{DrawSystems, Tint};
use crate::ecs::{CurveShape, Look};
use crate::formats::{CurveFill, CurveRoad, Rgb, usual_z};

/// Thin, but wide enough for its colour to show.
const DEFAULT_WIDTH: StrokeWidth = StrokeWidth::Pixels(2.5);
/// Of the line that the editor draws on a road or round a fill, to pick it by.
const GUIDE_WIDTH: StrokeWidth = StrokeWidth::Pixels(1.25);
/// A guide that differs less than this in Oklab lightness is lost on its road.
const MIN_GUIDE_CONTRAST: f32 = 0.15;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<StrokeScale>()
        .register_type::<CurveStroke>()
        .register_type::<StrokeFromLook>()
        .add_systems(
            PostUpdate,
            (update_curve_strokes, remove_look_strokes).in_set(DrawSystems::Dress),
        );
}

/// A line along a curve. A curve with a [`Look`] gets one by itself, unless it has
/// a road or a fill. What a game writes to it stays, its colour too.
#[derive(Component, Clone, Copy, Debug, PartialEq, MapEntities, Reflect)]
#[reflect(Component)]
#[require(StrokeRenditions, Visibility)]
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
            depth: usual_z::CURVE,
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

/// Multiplies each width that is in pixels, as it is drawn. The editor sets it to the scale
/// of its text.
#[derive(Resource, Clone, Copy, PartialEq)]
pub(crate) struct StrokeScale(pub f64);

impl Default for StrokeScale {
    fn default() -> Self {
        Self(1.0)
    }
}

impl StrokeScale {
    pub(super) fn apply(self, mut stroke: CurveStroke) -> CurveStroke {
        if let StrokeWidth::Pixels(pixels) = &mut stroke.width {
            *pixels *= self.0;
        }
        stroke
    }
}

/// What a curve's [`Look`] has done to its stroke.
#[derive(Component, Clone, Copy, Default, Reflect)]
#[reflect(Component)]
pub(super) struct StrokeFromLook {
    /// The colour that it last gave the stroke, if it made that. Any other colour is the
    /// game's.
    color: Option<Color>,
    /// The stroke that it took away to hide the curve.
    #[entities]
    hidden: Option<CurveStroke>,
    /// The z that it last gave the stroke, if not the usual one.
    #[reflect(default)]
    depth: Option<f32>,
    /// Whether it last made the stroke a guide.
    #[reflect(default)]
    is_guide: bool,
}

impl StrokeFromLook {
    /// The stroke as the look last made it, but for its colour.
    fn stroke(&self, curve: Entity, color: Color) -> CurveStroke {
        CurveStroke {
            width: if self.is_guide {
                GUIDE_WIDTH
            } else {
                DEFAULT_WIDTH
            },
            depth: self.depth.unwrap_or(usual_z::CURVE),
            ..CurveStroke::new(curve, color)
        }
    }
}

pub(super) fn update_curve_strokes(
    curves: Query<
        (
            Entity,
            &Look,
            &Tint,
            Option<&CurveRoad>,
            Has<CurveFill>,
            Option<&CurveStroke>,
            Option<&StrokeFromLook>,
        ),
        With<CurveShape>,
    >,
    restyled: Query<
        Entity,
        (
            With<CurveShape>,
            Or<(
                Changed<Tint>,
                Changed<Look>,
                Changed<CurveRoad>,
                Added<CurveFill>,
            )>,
        ),
    >,
    dressed: Query<Entity, Or<(With<CurveRoad>, With<CurveFill>)>>,
    mut removed_roads: RemovedComponents<CurveRoad>,
    mut removed_fills: RemovedComponents<CurveFill>,
    in_editor: Res<IsInEditor>,
    mut commands: Commands,
) {
    let mut stale: Vec<_> = restyled.iter().collect();
    stale.extend(removed_roads.read().chain(removed_fills.read()));
    if in_editor.is_changed() {
        stale.extend(&dressed);
    }
    for (curve, look, tint, road, has_fill, current, state) in curves.iter_many(stale) {
        let before = state.copied().unwrap_or_default();
        let is_dressed = road.is_some() || has_fill;
        let mut state = StrokeFromLook {
            color: before.color,
            hidden: None,
            depth: look.z.map(|z| z as f32),
            is_guide: is_dressed && in_editor.0 && !look.locked,
        };
        let road = road.filter(|_| state.is_guide);
        let color = road.map_or(**tint, |road| guide_color(road, **tint));
        let wanted = state.stroke(curve, color);
        let made = before.stroke(curve, color);

        // Each field follows the look, until the game writes it.
        let old = current.copied().or(before.hidden);
        let mut stroke = old.unwrap_or(wanted);
        if old.is_none_or(|old| Some(old.color) == before.color) {
            stroke.color = color;
            state.color = Some(color);
        }
        if stroke.width == made.width {
            stroke.width = wanted.width;
        }
        if stroke.depth == made.depth {
            stroke.depth = wanted.depth;
        }

        let is_replaced =
            is_dressed && !state.is_guide && state.color.is_some() && stroke == wanted;
        let mut curve = commands.entity(curve);
        if look.hidden || is_replaced {
            state.hidden = Some(stroke);
            curve.try_remove::<CurveStroke>();
        } else {
            curve.try_insert(stroke);
        }
        curve.try_insert(state);
    }
}

/// The curve's colour, made lighter or darker if it would not show on a plain `road`.
fn guide_color(road: &CurveRoad, tint: Color) -> Color {
    if road.image.is_some() {
        return tint;
    }
    let ground = Oklaba::from(road.color.map_or(tint, |Rgb(own)| to_color(own))).lightness;
    if (Oklaba::from(tint).lightness - ground).abs() >= MIN_GUIDE_CONTRAST {
        return tint;
    }
    let opposite = if ground < 0.6 {
        Color::WHITE
    } else {
        Color::BLACK
    };
    tint.mix(&opposite, 0.6)
}

/// Takes a stroke away with the [`Look`] that made it, unless the game has changed it.
fn remove_look_strokes(
    curves: Query<(Entity, &StrokeFromLook, Option<&CurveStroke>), Without<Look>>,
    mut commands: Commands,
) {
    for (curve, state, current) in &curves {
        let as_made = state.color.map(|color| state.stroke(curve, color));
        let mut curve = commands.entity(curve);
        curve.try_remove::<StrokeFromLook>();
        match current.copied().or(state.hidden) {
            Some(stroke) if Some(stroke) != as_made => curve.try_insert(stroke),
            _ => curve.try_remove::<CurveStroke>(),
        };
    }
}
