//! Curves as lyon strokes, tessellated only where and as finely as the camera can show.

use bevy::camera::visibility::NoFrustumCulling;
use bevy::ecs::entity::EntityHashSet;
use bevy::math::DVec2;
use bevy::prelude::*;

use super::polylines::{Polylines, TOLERANCE_PIXELS};
use super::{CameraView, DrawSystems, Tint};
use crate::ecs::{CurvePath, CurveShape, Look};
use crate::geometry::{Bezier, Segment};

/// lyon rebuilds a whole shape on any change, so a long curve is several shapes of this
/// many segments.
const CHUNK_SEGMENTS: usize = 64;
/// Or of more, if it would take more shapes than this.
const MOST_CHUNKS: usize = 256;

pub(super) fn plugin(app: &mut App) {
    #[cfg(feature = "editor")]
    crate::ecs::register_parts::<Chunks>(app);
    app.init_resource::<Tessellations>()
        .add_systems(
            PostUpdate,
            (
                stroke_curves.in_set(DrawSystems::Dress),
                tessellate.in_set(DrawSystems::Tessellate),
            ),
        )
        .add_observer(|removed: On<Remove, CurveStroke>, mut commands: Commands| {
            commands
                .entity(removed.entity)
                .queue_silenced(|mut stroke: EntityWorldMut| {
                    stroke.despawn_related::<Chunks>();
                });
        });
}

/// A line along a curve. A curve with a [`Look`] gets one by itself.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
#[require(Drawn)]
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
            width: StrokeWidth::Pixels(2.5),
            depth: 0.5,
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

/// How much was tessellated in this frame.
#[derive(Resource, Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tessellations {
    /// For each lyon shape that was rebuilt, the curve that it shows.
    pub curves: Vec<Entity>,
    /// The edges in those shapes.
    pub edges: usize,
}

/// The view that a stroke's chunks were made for: wider than the camera's, so that it
/// can pan.
#[derive(Component, Default)]
struct Drawn(Option<CameraView>);

/// One lyon shape of a stroke, with the segments that it shows.
#[derive(Component)]
#[require(NoFrustumCulling)]
struct Chunk(Vec<Bezier>);

#[derive(Component)]
#[relationship(relationship_target = Chunks)]
struct ChunkOf(Entity);

#[derive(Component)]
#[relationship_target(relationship = ChunkOf, linked_spawn)]
struct Chunks(Vec<Entity>);

fn stroke_curves(
    curves: Query<
        (Entity, &Look, &Tint, Option<&CurveStroke>),
        (With<CurveShape>, Or<(Changed<Tint>, Changed<Look>)>),
    >,
    mut commands: Commands,
) {
    for (curve, look, tint, old) in &curves {
        let stroke = CurveStroke {
            color: **tint,
            ..old.copied().unwrap_or(CurveStroke::new(curve, **tint))
        };
        let mut curve = commands.entity(curve);
        if look.hidden {
            curve.try_remove::<CurveStroke>()
        } else {
            curve.try_insert(stroke)
        };
    }
}

fn tessellate(
    mut strokes: Query<(Entity, Ref<CurveStroke>, &mut Drawn, Option<&Chunks>)>,
    paths: Query<&CurvePath>,
    (reshaped, mut emptied): (
        Query<Entity, Changed<CurvePath>>,
        RemovedComponents<CurvePath>,
    ),
    shown: Query<&Chunk>,
    view: Res<CameraView>,
    mut work: ResMut<Tessellations>,
    mut commands: Commands,
) {
    work.curves.clear();
    work.edges = 0;
    let changed: EntityHashSet = reshaped.iter().chain(emptied.read()).collect();
    for (entity, stroke, mut drawn, chunks) in &mut strokes {
        let still_fits =
            |old: &CameraView| old.zoom == view.zoom && old.region.contains(view.region);
        let kept = drawn
            .0
            .filter(|old| still_fits(old) && !stroke.is_changed());
        if kept.is_some() && !changed.contains(&stroke.curve) {
            continue;
        }
        let wide = kept.unwrap_or(CameraView {
            region: view.region.padded(0.5 * view.region.size()),
            ..*view
        });
        drawn.0 = Some(wide);

        let mut chunks = chunks.map_or(&[][..], |chunks| &chunks.0).iter().copied();
        let all = paths
            .get(stroke.curve)
            .map_or(&[][..], |path| path.segments());
        for segments in
            all.chunks(CHUNK_SEGMENTS.max(all.len().div_ceil(MOST_CHUNKS).next_power_of_two()))
        {
            let chunk = chunks
                .next()
                .unwrap_or_else(|| commands.spawn(ChunkOf(entity)).id());
            let beziers = || segments.iter().map(Segment::bezier);
            if kept.is_some()
                && shown
                    .get(chunk)
                    .is_ok_and(|Chunk(old)| old.iter().eq(beziers()))
            {
                continue;
            }
            let width = match stroke.width {
                StrokeWidth::Pixels(pixels) => pixels,
                StrokeWidth::World(units) => units * wide.zoom,
            };
            let reach = wide.region.padded(DVec2::splat(width / wide.zoom));
            let mut lines = Polylines::new(wide);
            for bezier in beziers() {
                bezier.flatten_within(reach, TOLERANCE_PIXELS / wide.zoom, |from, to| {
                    lines.add(from, to)
                });
            }
            work.curves.push(stroke.curve);
            work.edges += lines.edges;
            let mut chunk = commands.entity(chunk);
            lines.stroke(
                chunk.try_insert(Chunk(beziers().cloned().collect())),
                stroke.color,
                width,
                stroke.depth,
            );
        }
        chunks.for_each(|spare| commands.entity(spare).try_despawn());
    }
}
