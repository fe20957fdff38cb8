//! Keeping a tessellation for each camera, for as long as it covers that one's view.

use std::any::TypeId;

use bevy::camera::visibility::{NoFrustumCulling, VisibilitySystems, VisibleEntities};
use bevy::prelude::*;

use super::CameraView;
use super::cameras::ActiveCameras;
use crate::ecs::CurvePlane;

/// How far a curve is tessellated beyond each side of the view, as a fraction of the
/// view's size, so that a short pan rebuilds nothing.
const PAN_MARGIN: f64 = 0.5;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PostUpdate,
        keep_chunks_to_their_cameras.after(VisibilitySystems::CheckVisibility),
    );
}

/// A stroke, a road or a fill as it was tessellated for each camera that sees it. Its
/// fineness depends on the zoom, so cameras can't share.
#[derive(Default)]
pub(super) struct Renditions(Vec<Rendition>);

pub(super) struct Rendition {
    pub camera: Option<Entity>,
    pub plane: CurvePlane,
    /// Wider than the camera's, so that it can pan.
    pub view: CameraView,
    /// In the order of their segments.
    pub chunks: Vec<Entity>,
}

/// The one camera that sees a chunk.
#[derive(Component)]
#[require(NoFrustumCulling, Visibility)]
pub(super) struct ForCamera(pub Option<Entity>);

impl Renditions {
    /// Calls `build` with a rendition for each of the `views`, and with whether its chunks
    /// can be reused. Returns the chunks of the renditions that no camera needs any more.
    pub fn update(
        &mut self,
        views: impl Iterator<Item = (Option<Entity>, CameraView)>,
        plane: CurvePlane,
        is_restyled: bool,
        mut build: impl FnMut(&mut Rendition, bool),
    ) -> Vec<Entity> {
        let mut wanted = 0;
        for (camera, seen) in views {
            let rendition = rendition_for(&mut self.0, wanted, camera);
            wanted += 1;
            let is_reusable =
                rendition.plane == plane && covers(&rendition.view, &seen) && !is_restyled;
            if !is_reusable {
                rendition.plane = plane;
                rendition.view = with_pan_margin(&seen);
            }
            build(rendition, is_reusable);
        }
        self.0.drain(wanted..).flat_map(|it| it.chunks).collect()
    }

    /// Forgets them all, and returns their chunks.
    pub fn clear(&mut self) -> Vec<Entity> {
        self.0.drain(..).flat_map(|it| it.chunks).collect()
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

/// Takes out of each camera's sight the chunks that were made for another. Render layers
/// could do that only if each camera had one to itself.
fn keep_chunks_to_their_cameras(
    active: Res<ActiveCameras>,
    mut cameras: Query<&mut VisibleEntities>,
    chunks: Query<&ForCamera>,
) {
    if active.0.len() < 2 {
        return;
    }
    for camera in &active.0 {
        let is_for_another = |chunk: &ForCamera| chunk.0 != Some(camera.entity);
        if let Ok(mut visible) = cameras.get_mut(camera.entity) {
            let meshes = visible.get_mut(TypeId::of::<Mesh2d>());
            meshes.retain(|&mesh| !chunks.get(mesh).is_ok_and(is_for_another));
        }
    }
}
