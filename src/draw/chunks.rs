//! Strokes as lyon shapes, tessellated for each camera only where and as finely as it
//! can show.

use std::any::TypeId;

use bevy::camera::visibility::{
    NoFrustumCulling, RenderLayers, VisibilitySystems, VisibleEntities,
};
use bevy::ecs::entity::EntityHashSet;
use bevy::ecs::entity_disabling::Disabled;
use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;

use super::cameras::{ActiveCameras, CameraViews};
use super::polylines::{Polylines, TOLERANCE_PIXELS};
use super::{CameraView, CurveStroke, DrawSystems, draw_as_part};
use crate::ecs::{CurvePath, CurvePlane};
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

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Tessellations>()
        .add_plugins(draw_as_part::<ChunkOf>)
        .add_systems(
            PostUpdate,
            (
                tessellate.in_set(DrawSystems::Tessellate),
                keep_chunks_to_their_cameras.after(VisibilitySystems::CheckVisibility),
            ),
        )
        .add_observer(despawn_chunks);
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

/// A stroke as it was tessellated for each camera that sees it. Its width in pixels and
/// its fineness both depend on the zoom, so cameras can't share.
#[derive(Component, Default)]
pub(super) struct Renditions(Vec<Rendition>);

struct Rendition {
    camera: Option<Entity>,
    plane: CurvePlane,
    /// Wider than the camera's, so that it can pan.
    view: CameraView,
    /// In the order of their segments.
    chunks: Vec<Entity>,
}

/// One lyon shape of a stroke.
#[derive(Component)]
#[require(NoFrustumCulling, Visibility)]
struct Chunk {
    camera: Option<Entity>,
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
            stroke.insert(Renditions::default());
        });
}

/// Rebuilds each chunk whose segments, stroke or view changed.
fn tessellate(
    mut strokes: Query<(
        Entity,
        Ref<CurveStroke>,
        &mut Renditions,
        Option<&RenderLayers>,
    )>,
    paths: Query<&CurvePath>,
    changed_paths: Query<Entity, Changed<CurvePath>>,
    disabled_paths: Query<Entity, (With<CurvePath>, Added<Disabled>)>,
    mut removed_paths: RemovedComponents<CurvePath>,
    views: CameraViews,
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
        let path = paths.get(stroke.curve);
        let plane = path.map_or(CurvePlane::XY, CurvePath::plane);
        let segments = path.map_or(&[][..], |path| path.segments());
        let renditions = &mut renditions.0;
        let mut wanted = 0;
        for (camera, seen) in views.of(plane, layers) {
            let rendition = rendition_for(renditions, wanted, camera);
            wanted += 1;
            let is_reusable =
                rendition.plane == plane && covers(&rendition.view, &seen) && !stroke.is_changed();
            if !is_reusable {
                rendition.plane = plane;
                rendition.view = with_pan_margin(&seen);
            }
            if !is_reusable || changed_curves.contains(&stroke.curve) {
                builder.build(entity, &stroke, segments, rendition, is_reusable);
            }
        }
        for unseen in renditions.drain(wanted..) {
            builder.despawn(&unseen.chunks);
        }
    }
}

/// Moves a camera's rendition to `index`, or starts one there that covers no view.
fn rendition_for(
    renditions: &mut Vec<Rendition>,
    index: usize,
    camera: Option<Entity>,
) -> &mut Rendition {
    let found = renditions.iter().position(|it| it.camera == camera);
    let found = found.unwrap_or_else(|| {
        renditions.push(Rendition {
            camera,
            plane: CurvePlane::XY,
            view: CameraView {
                zoom: 0.0,
                ..default()
            },
            chunks: Vec::new(),
        });
        renditions.len() - 1
    });
    renditions.swap(index, found);
    &mut renditions[index]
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

#[derive(SystemParam)]
struct ChunkBuilder<'w, 's> {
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
    chunk.try_insert(Chunk { camera, beziers });
    lines.stroke(&mut chunk, stroke.color, pixels, stroke.depth);
    edges
}

/// Takes out of each camera's sight the chunks that were made for another. Render layers
/// could do that only if each camera had one to itself.
fn keep_chunks_to_their_cameras(
    active: Res<ActiveCameras>,
    mut cameras: Query<&mut VisibleEntities>,
    chunks: Query<&Chunk>,
) {
    if active.0.len() < 2 {
        return;
    }
    for camera in &active.0 {
        let is_for_another = |chunk: &Chunk| chunk.camera != Some(camera.entity);
        if let Ok(mut visible) = cameras.get_mut(camera.entity) {
            let meshes = visible.get_mut(TypeId::of::<Mesh2d>());
            meshes.retain(|&mesh| !chunks.get(mesh).is_ok_and(is_for_another));
        }
    }
}
