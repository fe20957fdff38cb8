//! Keeping the viewport and the camera in step.
//!
//! The user's pan and zoom are an offset to the camera's own pose. It is put on late in
//! each frame and taken off at the start of the next, so a game can go on moving its
//! camera, and neither undoes the other.

use bevy::camera::{CameraProjection, CameraUpdateSystems};
use bevy::math::{DAffine3, DMat2, DVec2, DVec3, dvec2};
use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use bevy_egui::EguiPostUpdateSet;

use crate::ecs::CurveSystems;
use crate::editor::state::{EditorActive, Viewport};
use crate::formats::View;
use crate::geometry::Bounds;

/// A camera's scale is an `f32`, so its zoom never quite equals the viewport's.
const ZOOM_TOLERANCE: f64 = 1e-4;
/// Nor does its centre. This much is allowed beyond rounding, since nobody could see it.
const CENTER_TOLERANCE_PIXELS: f64 = 0.01;

pub(super) fn plugin(app: &mut App) {
    let put_on = put_offset_on
        .in_set(OffsetCamera)
        .after(CurveSystems::MoveBoids)
        .before(CameraUpdateSystems)
        .before(TransformSystems::Propagate);
    // Whatever moves the camera has done so by then, and the handles are yet to paint.
    let follow = follow_camera
        .after(TransformSystems::Propagate)
        .after(CameraUpdateSystems)
        .before(EguiPostUpdateSet::EndPass);
    app.add_systems(First, take_offset_off)
        .add_systems(PostUpdate, (put_on, follow).chain());
}

/// Where in [`PostUpdate`] the camera gets the user's pan and zoom.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct OffsetCamera;

/// The camera that the editor works through. By default it takes on the viewport's view.
#[derive(Component, Default)]
#[require(Camera2d)]
pub struct EditorCamera {
    offset: Offset,
    /// Its pose without the offset and with it, in the last frame.
    poses: Option<(Pose, Pose)>,
    /// The viewport's view when the two last agreed. Any other is the user's doing.
    agreed_view: Option<View>,
}

impl EditorCamera {
    /// For a game's camera, whose view the viewport takes on.
    pub fn leading(viewport: &Viewport) -> Self {
        Self {
            agreed_view: Some(viewport.view),
            ..default()
        }
    }
}

#[derive(Clone, Copy)]
struct Offset {
    /// In the world.
    shift: DVec2,
    /// Of the projection's scale.
    factor: f64,
}

impl Default for Offset {
    fn default() -> Self {
        Self {
            shift: DVec2::ZERO,
            factor: 1.0,
        }
    }
}

/// What the editor changes of a camera: its translation, and its projection's scale.
#[derive(Clone, Copy, PartialEq)]
struct Pose {
    translation: Vec3,
    scale: f32,
}

/// The part of `window` that a camera draws in, in logical pixels.
pub fn camera_area(camera: &Camera, window: &Window) -> Bounds {
    let whole = window.physical_size();
    let (min, max) = match &camera.viewport {
        Some(part) => (
            part.physical_position,
            part.physical_position.saturating_add(part.physical_size),
        ),
        None => (UVec2::ZERO, whole),
    };
    let logical = |corner: UVec2| corner.min(whole).as_dvec2() / f64::from(window.scale_factor());
    Bounds {
        min: logical(min),
        max: logical(max),
    }
}

/// All that decides what an orthographic camera shows.
struct Rig {
    pose: Pose,
    to_world: DAffine3,
    parent_to_world: DAffine3,
    /// What it shows of its own space at a scale of 1.
    unscaled: Rect,
    /// Where that is in the window, in the viewport's pixels.
    area: Bounds,
}

impl Rig {
    fn read(
        InRef(camera): InRef<Entity>,
        cameras: Query<(&Camera, &Transform, &Projection, Option<&ChildOf>)>,
        transforms: TransformHelper,
        window: Option<Single<&Window, With<PrimaryWindow>>>,
        viewport: Res<Viewport>,
    ) -> Option<Self> {
        let (camera, transform, projection, child_of) = cameras.get(*camera).ok()?;
        let Projection::Orthographic(flat) = projection else {
            return None;
        };
        let parent = child_of.and_then(|it| transforms.compute_global_transform(it.parent()).ok());
        let parent_to_world = parent.unwrap_or_default().affine().as_daffine3();
        let area = match window {
            Some(window) => camera_area(camera, &window),
            None => camera_area(camera, &Window::default()),
        };
        // The game's scaling mode decides how many pixels a unit is.
        let mut unscaled = OrthographicProjection {
            scale: 1.0,
            ..flat.clone()
        };
        unscaled.update(area.size().x as f32, area.size().y as f32);
        Some(Self {
            pose: Pose {
                translation: transform.translation,
                scale: flat.scale,
            },
            to_world: parent_to_world * transform.compute_affine().as_daffine3(),
            parent_to_world,
            unscaled: unscaled.area,
            area: viewport.in_own_pixels(area),
        })
    }

    /// The editor's camera, if there is one.
    fn of_editor(world: &mut World, cameras: &mut EditorCameras) -> Option<(Entity, Self)> {
        let camera = cameras.single(world).ok()?;
        let rig = world.run_system_cached_with(Self::read, &camera).ok()??;
        Some((camera, rig))
    }

    /// What it shows of the plane z = 0 at `scale`, and the [`Viewport::axes`] of that.
    /// There is nothing if the window, the camera or the plane has collapsed.
    fn view_at(&self, scale: f64) -> Option<(View, DMat2)> {
        let from_world = self.to_world.inverse();
        let to_camera = DMat2::from_mat3(from_world.matrix3);
        let middle = self.unscaled.center().as_dvec2() * scale;
        let center = to_camera.inverse() * (middle - from_world.translation.truncate());

        let size = (self.unscaled.max - self.unscaled.min).as_dvec2() * scale;
        let per_unit = self.area.size() / size * dvec2(1.0, -1.0);
        let to_pixels = DMat2::from_diagonal(per_unit) * to_camera;
        let zoom = to_pixels.determinant().abs().sqrt();
        let is_sound = zoom.is_normal() && center.is_finite();
        is_sound.then(|| (View::new(center, zoom), to_pixels / zoom))
    }

    /// The offset with which it shows `wanted`.
    fn offset_to(&self, wanted: View) -> Option<Offset> {
        let scale = f64::from(self.pose.scale);
        let factor = self.view_at(scale)?.0.zoom / wanted.zoom;
        let shift = wanted.center - self.view_at(scale * factor)?.0.center;
        Some(Offset { shift, factor })
    }

    fn pose_with(&self, Offset { shift, factor }: Offset) -> Pose {
        let to_parent = self.parent_to_world.matrix3.inverse();
        let step = Some(to_parent * shift.extend(0.0)).filter(|step| step.is_finite());
        Pose {
            translation: (self.pose.translation.as_dvec3() + step.unwrap_or(DVec3::ZERO)).as_vec3(),
            scale: (f64::from(self.pose.scale) * factor) as f32,
        }
    }
}

type EditorCameras = QueryState<Entity, With<EditorCamera>>;

/// Neither this nor [`put_offset_on`] marks a camera as changed that stays where it was
/// shown, so that the sandbox can sleep.
fn take_offset_off(camera: Single<(&EditorCamera, &mut Transform, &mut Projection)>) {
    let (camera, mut transform, mut projection) = camera.into_inner();
    let Some((own, shown)) = camera.poses.filter(|(own, shown)| own != shown) else {
        return;
    };
    // What the game has done to it since is kept.
    let translation = &mut transform.bypass_change_detection().translation;
    *translation = own.translation + (*translation - shown.translation);
    if let Projection::Orthographic(flat) = projection.bypass_change_detection()
        && shown.scale.is_normal()
    {
        flat.scale = own.scale * (flat.scale / shown.scale);
    }
}

fn put_offset_on(world: &mut World, cameras: &mut EditorCameras) -> Result {
    let Some((entity, rig)) = Rig::of_editor(world, cameras) else {
        return Ok(());
    };
    let view = world.resource::<Viewport>().view;
    let is_active = world.resource::<EditorActive>().0;
    let mut entity = world.entity_mut(entity);
    let (mut camera, mut transform, mut projection) =
        entity.get_components_mut::<(&mut EditorCamera, &mut Transform, &mut Projection)>()?;
    if !is_active {
        camera.offset = Offset::default();
    } else if camera.agreed_view != Some(view) {
        camera.offset = rig.offset_to(view).unwrap_or(camera.offset);
    }

    let shown = rig.pose_with(camera.offset);
    transform.bypass_change_detection().translation = shown.translation;
    if let Projection::Orthographic(flat) = projection.bypass_change_detection() {
        flat.scale = shown.scale;
    }
    let before = camera.poses.replace((rig.pose, shown));
    if before.is_none_or(|(_, before)| before != shown) {
        transform.set_changed();
        projection.set_changed();
    }
    Ok(())
}

/// Makes the viewport say what the camera shows in this frame.
fn follow_camera(world: &mut World, cameras: &mut EditorCameras) {
    let Some((entity, rig)) = Rig::of_editor(world, cameras) else {
        return;
    };
    let Some((seen, axes)) = rig.view_at(rig.pose.scale.into()) else {
        return;
    };
    let mut viewport = world.resource::<Viewport>().clone();
    viewport.area = rig.area;
    viewport.axes = axes;
    // The viewport's view is the more exact, so it stays unless the game has moved the
    // camera.
    let rounding = f64::from(f32::EPSILON) * seen.center.length();
    let slack = rounding + CENTER_TOLERANCE_PIXELS / seen.zoom;
    if seen.center.distance(viewport.view.center) > slack
        || (seen.zoom / viewport.view.zoom - 1.0).abs() > ZOOM_TOLERANCE
    {
        viewport.view = seen;
    }
    if let Some(mut camera) = world.get_mut::<EditorCamera>(entity) {
        camera.agreed_view = Some(viewport.view);
    }
    world.resource_mut::<Viewport>().set_if_neq(viewport);
}
