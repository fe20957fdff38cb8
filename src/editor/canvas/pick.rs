//! What is under the pointer.

use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;

use super::{Gesture, Tool, Toolbox};

use crate::editor::EditorSystems;
use crate::editor::input::Pointer;
use crate::editor::selection::OpenScene;
use crate::editor::viewport::Viewport;
use crate::geometry::{Curve, PointId};

const POINT_PIXELS: f64 = 10.0;
const FOLLOWER_PIXELS: f64 = 16.0;
const CURVE_PIXELS: f64 = 7.0;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Hover>().add_systems(Update, update_hover.after(EditorSystems::React));
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::editor) enum Hit {
    Point(Entity, PointId),
    Follower(Entity),
    /// A curve, and its `t` there.
    Curve(Entity, f64),
}

/// What a click would take now.
#[derive(Resource, Default)]
pub(in crate::editor) struct Hover(pub Option<Hit>);

fn update_hover(picker: Picker, pointer: Res<Pointer>, gesture: Res<Gesture>, mut hover: ResMut<Hover>) {
    hover.0 = (pointer.on_canvas && matches!(*gesture, Gesture::None))
        .then(|| picker.pick(pointer.pixel))
        .flatten();
}

pub(super) fn pick(world: &mut World, pixel: DVec2) -> Option<Hit> {
    world.run_system_cached_with(|In(pixel), picker: Picker| picker.pick(pixel), pixel).ok().flatten()
}

#[derive(SystemParam)]
struct Picker<'w, 's> {
    scene: OpenScene<'w, 's>,

    viewport: Res<'w, Viewport>,
    toolbox: Res<'w, Toolbox>,
}

impl Picker<'_, '_> {
    fn pick(&self, pixel: DVec2) -> Option<Hit> {
        let target = self.viewport.to_world(pixel);
        let bodies = || self.curve(target).or_else(|| self.follower(target));
        self.point(target).or_else(|| (self.toolbox.tool == Tool::Select).then(bodies).flatten())
    }

    fn point(&self, target: DVec2) -> Option<Hit> {
        let candidates = self.scene.curves().flat_map(|(curve, shape, path)| {
            let selected = self.scene.selection.object == Some(curve);
            shape.points().filter(move |&(id, _)| self.can_take(curve, shape, id, selected)).map(
                move |(id, point)| {
                    let pixels =
                        path.to_world().transform_point2(point).distance(target) * self.viewport.zoom();
                    // Of points on one spot, the selected curve's wins, and a knot wins over its handle.
                    let bias = f64::from(!selected) + 0.5 * f64::from(!matches!(id, PointId::Anchor(_)));
                    let taken = self.toolbox.first_end.is_some_and(|(first, _)| first == curve);
                    (pixels, bias + 2.0 * f64::from(taken), Hit::Point(curve, id))
                },
            )
        });
        nearest(
            candidates
                .filter(|&(pixels, ..)| pixels <= POINT_PIXELS)
                .map(|(pixels, bias, hit)| (pixels + bias, hit)),
        )
    }

    fn can_take(&self, curve: Entity, shape: &Curve, id: PointId, selected: bool) -> bool {
        match (self.toolbox.tool, shape, id) {
            (Tool::Select, Curve::Spline(spline), PointId::Control { knot, index }) => {
                selected && !spline.is_computed(knot, index)
            }
            (Tool::Select, ..) => true,
            (Tool::Join, ..) => super::tools::end_at(shape, id)
                .is_some_and(|end| self.toolbox.first_end != Some((curve, end))),
            (Tool::Spline | Tool::Hermite | Tool::CatmullRom | Tool::BSpline, _, PointId::Anchor(0)) => {
                self.toolbox.drawing == Some(curve) && shape.anchor_count() > 1
            }
            _ => false,
        }
    }

    fn follower(&self, target: DVec2) -> Option<Hit> {
        let places = self
            .scene
            .objects()
            .iter()
            .flat_map(|&object| self.scene.places(object).map(move |at| (object, at)));
        let gaps = places.map(|(object, at)| (at.distance(target), Hit::Follower(object)));
        nearest(gaps.filter(|(gap, _)| gap * self.viewport.zoom() <= FOLLOWER_PIXELS))
    }

    fn curve(&self, target: DVec2) -> Option<Hit> {
        let reach = CURVE_PIXELS / self.viewport.zoom();
        let near = self.scene.curves().filter(|(_, _, path)| path.bounds().distance_to(target) <= reach);
        let gaps = near.map(|(curve, _, path)| (curve, path.nearest(target)));
        nearest(
            gaps.filter(|(_, found)| found.gap <= reach)
                .map(|(curve, found)| (found.gap, Hit::Curve(curve, found.t))),
        )
    }
}

fn nearest(hits: impl Iterator<Item = (f64, Hit)>) -> Option<Hit> {
    hits.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, hit)| hit)
}
