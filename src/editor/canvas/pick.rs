//! What is under the pointer.

use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;

use super::cage::{self, Handle};
use super::tools::end_at;
use super::{Gesture, Tool, Toolbox};

use crate::editor::EditorSystems;
use crate::editor::input::Pointer;
use crate::editor::selection::{OpenScene, is_packed};
use crate::editor::viewport::Viewport;
use crate::geometry::{Curve, Kind, PointId};

const POINT_PIXELS: f64 = 10.0;
const FOLLOWER_PIXELS: f64 = 16.0;
const CURVE_PIXELS: f64 = 7.0;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Hover>()
        .add_systems(Update, update_hover.after(EditorSystems::React));
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::editor) enum Hit {
    Point(Entity, PointId),
    Follower(Entity),
    /// A curve, and its `t` there.
    Curve(Entity, f64),
    Cage(Handle),
}

/// What a click would take now.
#[derive(Resource, Default)]
pub(in crate::editor) struct Hover(pub Option<Hit>);

fn update_hover(
    picker: Picker,
    pointer: Res<Pointer>,
    gesture: Res<Gesture>,
    mut hover: ResMut<Hover>,
) {
    hover.0 = (pointer.on_canvas && matches!(*gesture, Gesture::None))
        .then(|| picker.pick(pointer.pixel))
        .flatten();
}

pub(super) fn pick(world: &mut World, pixel: DVec2) -> Option<Hit> {
    world
        .run_system_cached_with(|In(pixel), picker: Picker| picker.pick(pixel), pixel)
        .ok()
        .flatten()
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
        let cage = || {
            cage::handle_at(self.scene.selected_bounds()?, self.viewport.zoom(), target)
                .map(Hit::Cage)
        };
        match self.toolbox.tool {
            Tool::Select => self
                .point(target)
                .or_else(|| self.curve(target))
                .or_else(|| self.follower(target)),
            // Another curve can be picked through the cage.
            Tool::Transform => match (cage(), self.curve(target)) {
                (Some(Hit::Cage(Handle::Move)), Some(hit @ Hit::Curve(curve, _)))
                    if !self.scene.selection.parts.contains_key(&curve) =>
                {
                    Some(hit)
                }
                (cage, curve) => cage.or(curve),
            },
            Tool::Draw(_) | Tool::Join => self.point(target),
            Tool::Pencil => None,
        }
    }

    fn point(&self, target: DVec2) -> Option<Hit> {
        let curves = self
            .scene
            .editable_curves()
            .filter(|(_, shape, _)| !is_packed(shape));
        let candidates = curves.flat_map(|(curve, shape, path)| {
            let selected = self.scene.selection.parts.contains_key(&curve);
            shape.points().filter_map(move |(id, point)| {
                let pixels =
                    path.to_world().transform_point2(point).distance(target) * self.viewport.zoom();
                // Of points on one spot, the selected curve's wins, and a knot wins
                // over its handle.
                let bias =
                    f64::from(!selected) + 0.5 * f64::from(!matches!(id, PointId::Anchor(_)));
                let taken = self
                    .toolbox
                    .loose_end
                    .is_some_and(|(first, _)| first == curve);
                let takeable = pixels <= POINT_PIXELS && self.can_take(curve, shape, id, selected);
                takeable.then_some((
                    pixels + bias + 2.0 * f64::from(taken),
                    Hit::Point(curve, id),
                ))
            })
        });
        nearest(candidates)
    }

    fn can_take(&self, curve: Entity, shape: &Curve, id: PointId, selected: bool) -> bool {
        let loose_end = self
            .toolbox
            .loose_end
            .filter(|&(loose, _)| self.scene.curve(loose).is_some());
        let is_other_end = end_at(shape, id).is_some_and(|end| loose_end != Some((curve, end)));
        match (self.toolbox.tool, shape, id) {
            (Tool::Select, Curve::Spline(spline), PointId::Control { knot, index }) => {
                selected && !spline.is_computed(knot, index)
            }
            (Tool::Select, Curve::Equation(_), _) => selected,
            (Tool::Select | Tool::Transform, ..) => true,
            (Tool::Join | Tool::Pencil, ..) => is_other_end,
            // To go on from, or else to close.
            (Tool::Draw(kind), ..) => {
                let closes =
                    |(loose, _)| loose == curve && !matches!(kind, Kind::Bezier | Kind::Lagrange);
                is_other_end && kind == shape.kind() && loose_end.is_none_or(closes)
            }
        }
    }

    fn follower(&self, target: DVec2) -> Option<Hit> {
        let places = self
            .scene
            .objects()
            .iter()
            .filter(|&&object| !self.scene.look(object).hidden)
            .flat_map(|&object| self.scene.places(object).map(move |at| (object, at)));
        let gaps = places.map(|(object, at)| (at.distance(target), Hit::Follower(object)));
        nearest(gaps.filter(|(gap, _)| gap * self.viewport.zoom() <= FOLLOWER_PIXELS))
    }

    fn curve(&self, target: DVec2) -> Option<Hit> {
        let reach = CURVE_PIXELS / self.viewport.zoom();
        let near = self
            .scene
            .editable_curves()
            .filter(|(_, _, path)| path.bounds().distance_to(target) <= reach);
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
