//! Curves as lyon strokes, tessellated only where and as finely as the camera can show.

use bevy::camera::visibility::NoFrustumCulling;
use bevy::ecs::entity::EntityHashSet;
use bevy::ecs::entity_disabling::Disabled;
use bevy::math::DVec2;
use bevy::prelude::*;

use super::polylines::{Polylines, TOLERANCE_PIXELS};
use super::{CameraView, DrawSystems, Tint};
use crate::ecs::{CurvePath, CurveShape, Look};
use crate::geometry::{Bezier, Segment};

/// lyon rebuilds a whole shape on any change, so a long curve is several shapes of this
/// many segments.
const CHUNK_SEGMENTS: usize = 64;
/// A curve that would need more chunks than this gets longer ones, since each is a mesh
/// to draw.
const MAX_CHUNKS: usize = 256;
/// How far a stroke is tessellated beyond each side of the view, as a fraction of the
/// view's size, so that a short pan rebuilds nothing.
const PAN_MARGIN: f64 = 0.5;

/// Thin, but wide enough for its colour to show.
const DEFAULT_WIDTH: StrokeWidth = StrokeWidth::Pixels(2.5);
/// Above what a game leaves at z = 0, and below boids.
const DEFAULT_DEPTH: f32 = 0.5;

pub(super) fn plugin(app: &mut App) {
    #[cfg(feature = "editor")]
    crate::ecs::register_parts::<Chunks>(app);
    app.init_resource::<Tessellations>()
        .add_systems(
            PostUpdate,
            (
                update_curve_strokes.in_set(DrawSystems::Dress),
                tessellate.in_set(DrawSystems::Tessellate),
            ),
        )
        .add_observer(despawn_chunks);
}

/// A line along a curve. A curve with a [`Look`] gets one by itself.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
#[require(TessellatedView)]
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
    fn in_pixels(self, zoom: f64) -> f64 {
        match self {
            Self::Pixels(pixels) => pixels,
            Self::World(units) => units * zoom,
        }
    }
}

/// Statistics of how much was tessellated in this frame.
#[derive(Resource, Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "TessellationStats")]
pub struct Tessellations {
    /// For each lyon shape that was rebuilt, the curve that it shows.
    pub curves: Vec<Entity>,
    /// The edges in those shapes.
    pub edges: usize,
}

/// The view that a stroke's chunks were made for: wider than the camera's, so that it
/// can pan.
#[derive(Component, Default)]
struct TessellatedView(Option<CameraView>);

/// One lyon shape of a stroke, with the segments that it shows.
#[derive(Component)]
#[require(NoFrustumCulling)]
struct Chunk(Vec<Bezier>);

impl Chunk {
    fn shows(&self, segments: &[Segment]) -> bool {
        self.0.iter().eq(segments.iter().map(Segment::bezier))
    }
}

/// The stroke that a [`Chunk`] is part of.
#[derive(Component)]
#[relationship(relationship_target = Chunks)]
struct ChunkOf(Entity);

/// A stroke's chunks, in the order of their segments.
#[derive(Component)]
#[relationship_target(relationship = ChunkOf, linked_spawn)]
struct Chunks(Vec<Entity>);

fn update_curve_strokes(
    curves: Query<
        (Entity, &Look, &Tint, Option<&CurveStroke>),
        (With<CurveShape>, Or<(Changed<Tint>, Changed<Look>)>),
    >,
    mut commands: Commands,
) {
    for (curve, look, tint, old) in &curves {
        if look.hidden {
            commands.entity(curve).try_remove::<CurveStroke>();
            continue;
        }
        // A width or a depth that a game has set stays.
        let mut stroke = old.copied().unwrap_or(CurveStroke::new(curve, **tint));
        stroke.color = **tint;
        commands.entity(curve).try_insert(stroke);
    }
}

fn despawn_chunks(removed: On<Remove, CurveStroke>, mut commands: Commands) {
    commands
        .entity(removed.entity)
        .queue_silenced(|mut stroke: EntityWorldMut| {
            stroke.despawn_related::<Chunks>();
        });
}

/// Rebuilds each chunk whose segments, stroke or view changed.
fn tessellate(
    mut strokes: Query<(
        Entity,
        Ref<CurveStroke>,
        &mut TessellatedView,
        Option<&Chunks>,
    )>,
    paths: Query<&CurvePath>,
    changed_paths: Query<Entity, Changed<CurvePath>>,
    disabled_paths: Query<Entity, (With<CurvePath>, Added<Disabled>)>,
    mut removed_paths: RemovedComponents<CurvePath>,
    built_chunks: Query<&Chunk>,
    camera: Res<CameraView>,
    mut stats: ResMut<Tessellations>,
    mut commands: Commands,
) {
    stats.curves.clear();
    stats.edges = 0;
    let changed_curves: EntityHashSet = changed_paths
        .iter()
        .chain(&disabled_paths)
        .chain(removed_paths.read())
        .collect();
    for (entity, stroke, mut tessellated, chunks) in &mut strokes {
        let kept_view = tessellated
            .0
            .filter(|old| covers(old, &camera) && !stroke.is_changed());
        let can_reuse_chunks = kept_view.is_some();
        if can_reuse_chunks && !changed_curves.contains(&stroke.curve) {
            continue;
        }
        let view = kept_view.unwrap_or_else(|| with_pan_margin(&camera));
        tessellated.0 = Some(view);

        let mut old_chunks = chunks.map_or(&[][..], |chunks| &chunks.0).iter().copied();
        let path = paths.get(stroke.curve);
        let all_segments = path.map_or(&[][..], |path| path.segments());
        for segments in all_segments.chunks(chunk_length(all_segments.len())) {
            let chunk = old_chunks
                .next()
                .unwrap_or_else(|| commands.spawn(ChunkOf(entity)).id());
            if can_reuse_chunks && built_chunks.get(chunk).is_ok_and(|old| old.shows(segments)) {
                continue;
            }
            stats.curves.push(stroke.curve);
            stats.edges += build_chunk(commands.entity(chunk), segments, &stroke, view);
        }
        for surplus in old_chunks {
            commands.entity(surplus).try_despawn();
        }
    }
}

/// Whether chunks that were made for the view `old` will do for `camera`.
fn covers(old: &CameraView, camera: &CameraView) -> bool {
    old.zoom == camera.zoom && old.region.contains(camera.region)
}

fn with_pan_margin(camera: &CameraView) -> CameraView {
    let margin = PAN_MARGIN * camera.region.size();
    CameraView::new(camera.region.padded(margin), camera.zoom)
}

/// How many of a curve's `segments` go in each chunk.
fn chunk_length(segments: usize) -> usize {
    // A power of two, so that adding a segment seldom moves the chunks' boundaries.
    let needed = segments.div_ceil(MAX_CHUNKS).next_power_of_two();
    needed.max(CHUNK_SEGMENTS)
}

/// Makes `chunk` show the parts of `segments` that are in `view`, and returns how many
/// edges that took.
fn build_chunk(
    mut chunk: EntityCommands,
    segments: &[Segment],
    stroke: &CurveStroke,
    view: CameraView,
) -> usize {
    let pixels = stroke.width.in_pixels(view.zoom);
    // A wide line shows even if its middle is outside the view.
    let region = view.region.padded(DVec2::splat(pixels / view.zoom));
    let tolerance = TOLERANCE_PIXELS / view.zoom;
    let beziers: Vec<_> = segments.iter().map(Segment::bezier).cloned().collect();
    let mut lines = Polylines::new(view);
    for bezier in &beziers {
        bezier.flatten_within(region, tolerance, |from, to| lines.add(from, to));
    }
    let edges = lines.edges;
    chunk.try_insert(Chunk(beziers));
    lines.stroke(&mut chunk, stroke.color, pixels, stroke.depth);
    edges
}
