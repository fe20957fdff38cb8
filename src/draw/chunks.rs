//! Strokes as lyon shapes, tessellated for each camera only where and as finely as it
//! can show.

use bevy::camera::visibility::RenderLayers;
use bevy::ecs::entity::EntityHashSet;
use bevy::ecs::entity_disabling::Disabled;
use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;

use super::cameras::CameraViews;
use super::polylines::{Polylines, TOLERANCE_PIXELS};
use super::renditions::{ForCamera, Rendition, Renditions};
use super::stroke::StrokeScale;
use super::{CurveStroke, DrawSystems, draw_as_part};
use crate::ecs::{CurvePath, CurvePlane};
use crate::geometry::{Bezier, Segment};

/// lyon rebuilds a whole shape on any change, so a long curve is several shapes of this
/// many segments.
const CHUNK_SEGMENTS: usize = 64;
/// A curve that would need more chunks than this gets longer ones, since each is a mesh
/// to draw.
const MAX_CHUNKS: usize = 256;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Tessellations>()
        .add_plugins(draw_as_part::<ChunkOf>)
        .add_systems(PostUpdate, tessellate.in_set(DrawSystems::Tessellate))
        .add_observer(despawn_chunks);
}

/// Statistics of how much was tessellated in this frame.
#[derive(Resource, Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "TessellationStats")]
pub struct Tessellations {
    /// For each shape of a stroke, a road or a fill that was rebuilt, the curve that it shows.
    pub curves: Vec<Entity>,
    /// The edges in those shapes.
    pub edges: usize,
}

#[derive(Component, Default)]
pub(super) struct StrokeRenditions(Renditions);

/// One lyon shape of a stroke.
#[derive(Component)]
struct Chunk {
    beziers: Vec<Bezier>,
}

impl Chunk {
    fn shows(&self, segments: &[Segment]) -> bool {
        self.beziers.iter().eq(segments.iter().map(Segment::bezier))
    }
}

/// The stroke that a [`Chunk`] is part of.
#[derive(Component)]
#[relationship(relationship_target = Chunks)]
struct ChunkOf(Entity);

/// A stroke's chunks, for all cameras.
#[derive(Component)]
#[relationship_target(relationship = ChunkOf, linked_spawn)]
struct Chunks(Vec<Entity>);

fn despawn_chunks(removed: On<Remove, CurveStroke>, mut commands: Commands) {
    commands
        .entity(removed.entity)
        .queue_silenced(|mut stroke: EntityWorldMut| {
            stroke.despawn_related::<Chunks>();
            stroke.insert(StrokeRenditions::default());
        });
}

/// Rebuilds each chunk whose segments, stroke or view changed.
pub(super) fn tessellate(
    mut strokes: Query<(
        Entity,
        Ref<CurveStroke>,
        &mut StrokeRenditions,
        Option<&RenderLayers>,
    )>,
    paths: Query<&CurvePath>,
    changed_paths: Query<Entity, Changed<CurvePath>>,
    disabled_paths: Query<Entity, (With<CurvePath>, Added<Disabled>)>,
    mut removed_paths: RemovedComponents<CurvePath>,
    views: CameraViews,
    scale: Res<StrokeScale>,
    mut builder: ChunkBuilder,
) {
    builder.stats.curves.clear();
    builder.stats.edges = 0;
    let changed_curves: EntityHashSet = changed_paths
        .iter()
        .chain(&disabled_paths)
        .chain(removed_paths.read())
        .collect();
    for (entity, stroke, mut renditions, layers) in &mut strokes {
        let is_restyled = stroke.is_changed() || scale.is_changed();
        let stroke = scale.apply(*stroke);
        let path = paths.get(stroke.curve);
        let plane = path.map_or(CurvePlane::XY, CurvePath::plane);
        let segments = path.map_or(&[][..], |path| path.segments());
        let views = views.of(plane, layers);
        let build = |rendition: &mut Rendition, is_reusable: bool| {
            if !is_reusable || changed_curves.contains(&stroke.curve) {
                builder.build(entity, &stroke, segments, rendition, is_reusable);
            }
        };
        let unseen = (renditions.0).update(views, plane, is_restyled, build);
        builder.despawn(&unseen);
    }
}

/// How many of a curve's `segments` go in each chunk.
fn chunk_length(segments: usize) -> usize {
    // A power of two, so that adding a segment seldom moves the chunks' boundaries.
    let needed = segments.div_ceil(MAX_CHUNKS).next_power_of_two();
    needed.max(CHUNK_SEGMENTS)
}

#[derive(SystemParam)]
pub(super) struct ChunkBuilder<'w, 's> {
    built: Query<'w, 's, &'static Chunk>,
    stats: ResMut<'w, Tessellations>,
    commands: Commands<'w, 's>,
}

impl ChunkBuilder<'_, '_> {
    /// Makes a rendition show `all_segments`. If it `is_reusable`, chunks whose segments
    /// are the same stay as they are.
    fn build(
        &mut self,
        owner: Entity,
        stroke: &CurveStroke,
        all_segments: &[Segment],
        rendition: &mut Rendition,
        is_reusable: bool,
    ) {
        let parts = all_segments.chunks(chunk_length(all_segments.len()));
        self.despawn(rendition.chunks.get(parts.len()..).unwrap_or_default());
        let spawn = || self.commands.spawn(ChunkOf(owner)).id();
        rendition.chunks.resize_with(parts.len(), spawn);
        for (segments, &chunk) in parts.zip(&rendition.chunks) {
            if is_reusable && self.built.get(chunk).is_ok_and(|old| old.shows(segments)) {
                continue;
            }
            self.stats.curves.push(stroke.curve);
            self.stats.edges +=
                build_chunk(self.commands.entity(chunk), segments, stroke, rendition);
        }
    }

    fn despawn(&mut self, chunks: &[Entity]) {
        for &chunk in chunks {
            self.commands.entity(chunk).try_despawn();
        }
    }
}

/// Makes `chunk` show the parts of `segments` that are in view, and returns how many
/// edges that took.
fn build_chunk(
    mut chunk: EntityCommands,
    segments: &[Segment],
    stroke: &CurveStroke,
    rendition: &Rendition,
) -> usize {
    let Rendition {
        camera,
        plane,
        view,
        ..
    } = *rendition;
    let pixels = stroke.width.in_pixels(view.zoom);
    // A wide line shows even if its middle is outside the view.
    let region = view.region.padded(DVec2::splat(pixels / view.zoom));
    let tolerance = TOLERANCE_PIXELS / view.zoom;
    let beziers: Vec<_> = segments.iter().map(Segment::bezier).cloned().collect();
    let mut lines = Polylines::new(view).on(plane);
    for bezier in &beziers {
        bezier.flatten_within(region, tolerance, |from, to| lines.add(from, to));
    }
    let edges = lines.edges;
    chunk.try_insert((Chunk { beziers }, ForCamera(camera)));
    lines.stroke(&mut chunk, stroke.color, pixels, stroke.depth);
    edges
}
