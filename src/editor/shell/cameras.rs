//! Which of a game's cameras can be seen, and which of those the editor works through.

use bevy::camera::visibility::RenderLayers;
use bevy::camera::{CameraOutputMode, RenderTarget};
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowRef};

use crate::ecs::{CurvePath, SceneObjects};
use crate::editor::canvas::{EditorCamera, OffsetCamera, camera_area};
use crate::editor::state::{Drag, PanelState, SceneRoot, Viewport};
use crate::geometry::Bounds;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, adopt_camera.before(OffsetCamera));
}

/// The editor's own camera, which draws nothing but the panels.
#[derive(Component)]
pub(super) struct OverlayCamera;

/// A camera that draws in the primary window.
#[derive(Clone, Copy)]
pub(super) struct ShownCamera {
    pub entity: Entity,
    /// In logical pixels.
    pub area: Bounds,
    order: isize,
    /// Whether it paints over all that earlier cameras drew there.
    is_opaque: bool,
}

#[derive(SystemParam)]
pub(super) struct GameCameras<'w, 's> {
    cameras:
        Query<'w, 's, (Entity, &'static Camera, &'static RenderTarget), Without<OverlayCamera>>,
    window: Option<Single<'w, 's, (Entity, &'static Window), With<PrimaryWindow>>>,
}

impl GameCameras<'_, '_> {
    /// Those that are active and not painted over, from the bottom up.
    pub fn shown(&self) -> Vec<ShownCamera> {
        let mut active: Vec<_> = (self.cameras.iter())
            .filter(|(_, camera, target)| camera.is_active && self.is_primary_window(target))
            .map(|(entity, camera, _)| ShownCamera {
                entity,
                area: self.area_of(camera),
                order: camera.order,
                is_opaque: is_opaque(camera),
            })
            .collect();
        active.sort_by_key(|camera| (camera.order, camera.entity.index()));
        let is_hidden = |camera: &ShownCamera| {
            let mut above = active.iter().filter(|other| other.order > camera.order);
            above.any(|other| other.is_opaque && other.area.contains(camera.area))
        };
        active.iter().filter(|it| !is_hidden(it)).copied().collect()
    }

    pub fn fills_window(&self, camera: &ShownCamera) -> bool {
        camera.area == self.area_of(&Camera::default())
    }

    fn area_of(&self, camera: &Camera) -> Bounds {
        match &self.window {
            Some(window) => camera_area(camera, window.1),
            None => camera_area(camera, &Window::default()),
        }
    }

    fn is_primary_window(&self, target: &RenderTarget) -> bool {
        match target {
            RenderTarget::Window(WindowRef::Primary) => true,
            RenderTarget::Window(WindowRef::Entity(entity)) => {
                self.window.as_ref().is_some_and(|it| it.0 == *entity)
            }
            _ => false,
        }
    }
}

fn is_opaque(camera: &Camera) -> bool {
    let clears = match camera.clear_color {
        ClearColorConfig::Default => true,
        ClearColorConfig::Custom(color) => color.is_fully_opaque(),
        ClearColorConfig::None => false,
    };
    clears && !matches!(camera.output_mode, CameraOutputMode::Skip)
}

/// The one with the most of the window, and of equals the lowest.
pub(super) fn largest(cameras: impl Iterator<Item = ShownCamera>) -> Option<ShownCamera> {
    let pixels = |camera: &ShownCamera| camera.area.size().element_product();
    cameras.min_by(|a, b| pixels(b).total_cmp(&pixels(a)))
}

/// Moves [`EditorCamera`] to the largest 2D camera that shows the scene.
fn adopt_camera(
    cameras: GameCameras,
    mut flat_cameras: Query<(&mut Transform, &mut Projection), With<Camera2d>>,
    adopted: Option<Single<Entity, With<EditorCamera>>>,
    layers: Query<&RenderLayers>,
    root: Res<SceneRoot>,
    scenes: Query<&SceneObjects>,
    paths: Query<&CurvePath>,
    mut viewport: ResMut<Viewport>,
    mut panels: ResMut<PanelState>,
    mut drag: ResMut<Drag>,
    mut commands: Commands,
) {
    let layers_of = |entity| layers.get(entity).unwrap_or_default();
    // Handles are painted and picked in the XY plane.
    let objects = scenes.get(root.0).map_or(&[][..], |it| it.as_slice());
    let is_flat = (paths.iter_many(objects).next()).is_none_or(|it| !it.plane().is_tilted());
    let shows_scene = |camera: &ShownCamera| {
        let projection = flat_cameras.get(camera.entity).map(|(_, it)| it);
        is_flat
            && matches!(projection, Ok(Projection::Orthographic(_)))
            && layers_of(camera.entity).intersects(layers_of(root.0))
    };
    let shown = cameras.shown();
    let wanted = largest(shown.iter().copied().filter(shows_scene));
    panels.lacks_camera = wanted.is_none();
    panels.insets = wanted.map_or(Vec::new(), |wanted| {
        let above = shown.iter().filter(|it| it.order > wanted.order);
        let insets = above.filter(|it| !it.area.contains(wanted.area));
        insets.map(|it| viewport.in_own_pixels(it.area)).collect()
    });

    let adopted = adopted.map(Single::into_inner);
    if adopted == wanted.map(|camera| camera.entity) {
        return;
    }
    drag.let_go();
    if let Some(old) = adopted {
        commands.entity(old).try_remove::<EditorCamera>();
        // It loses the user's pan and zoom, which were taken off unnoticed.
        if let Ok((mut transform, mut projection)) = flat_cameras.get_mut(old) {
            transform.set_changed();
            projection.set_changed();
        }
    }
    if let Some(new) = wanted {
        viewport.hold_still();
        let camera = EditorCamera::leading(&viewport);
        commands.entity(new.entity).try_insert(camera);
    }
}
