//! Where junctions are on the canvas, and picking one as a follower's destination.

use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::Color32;

use super::{Canvas, Hit};
use crate::ecs::Junction;
use crate::editor::edit::links;
use crate::editor::state::{OpenScene, Selection, Toolbox, Viewport, notify};
use crate::geometry::PointId;

/// A click this near to a junction is on its mark.
const PICK_PIXELS: f64 = 13.0;

/// A ring is so much wider than the point that a label usually clears.
const LABEL_SHIFT_PIXELS: f64 = 7.0;

impl Canvas<'_> {
    /// [`Self::label`] for a point with a junction's ring round it.
    pub fn label_ring(&self, point: DVec2, side: DVec2, text: impl ToString, color: Color32) {
        let shift = side.normalize_or_zero() * self.units(LABEL_SHIFT_PIXELS);
        self.label(point + shift, side, text, color);
    }
}

#[derive(SystemParam)]
pub struct Junctions<'w, 's> {
    scene: OpenScene<'w, 's>,
    junctions: Query<'w, 's, (Entity, &'static Junction)>,
    viewport: Res<'w, Viewport>,
}

impl Junctions<'_, '_> {
    /// The open scene's, in no order.
    pub fn all(&self) -> impl Iterator<Item = (Entity, &Junction)> {
        self.junctions.iter().filter(|(it, _)| self.scene.has(*it))
    }

    pub fn any(&self) -> bool {
        self.all().next().is_some()
    }

    pub fn get(&self, junction: Entity) -> Option<&Junction> {
        self.junctions.get(junction).ok().map(|(_, it)| it)
    }

    pub fn of_knot(&self, curve: Entity, knot: usize) -> Option<Entity> {
        let has_knot = |it: &Junction| {
            it.knots
                .iter()
                .any(|it| (it.curve, it.knot) == (curve, knot))
        };
        self.all().find(|(_, it)| has_knot(it)).map(|(it, _)| it)
    }

    /// Where it is in the world, unless all its curves are hidden.
    pub fn position(&self, junction: &Junction) -> Option<DVec2> {
        let shown = junction
            .knots
            .iter()
            .find(|it| self.scene.shows(it.curve))?;
        let (_, shape, path) = self.scene.curve(shown.curve)?;
        let at = shape.point(PointId::Anchor(shown.knot))?;
        Some(path.to_world().transform_point2(at))
    }

    /// Those that have a mark, each with its position.
    pub fn shown(&self) -> impl Iterator<Item = (Entity, &Junction, DVec2)> {
        let shown = self
            .junctions
            .iter()
            .filter(|(it, _)| self.scene.shows(*it));
        shown.filter_map(|(entity, it)| Some((entity, it, self.position(it)?)))
    }

    /// The one whose mark is at a world point, and how far it is from that.
    pub fn pick(&self, target: DVec2) -> Option<(Entity, f64)> {
        let gaps = self.shown().map(|(it, _, at)| (it, at.distance(target)));
        let near = gaps.filter(|(_, gap)| gap * self.viewport.zoom() <= PICK_PIXELS);
        near.min_by(|a, b| a.1.total_cmp(&b.1))
    }
}

/// If a destination is being picked, takes a press for that, and returns `true`.
pub(super) fn pick_destination(world: &mut World, at: DVec2, hit: Option<Hit>) -> bool {
    let Some(follower) = world.resource::<Toolbox>().sending else {
        return false;
    };
    let pick = |In(at), junctions: Junctions| junctions.pick(at);
    let junction = match (world.run_system_cached_with(pick, at), hit) {
        (Ok(Some((junction, _))), _) => Some(junction),
        (_, Some(Hit::Point(curve, PointId::Anchor(knot)))) => {
            links::name_knot(world, (curve, knot))
        }
        _ => {
            notify(world, "Click a junction or a knot. Escape cancels.");
            None
        }
    };
    if junction.is_some() {
        world.resource_mut::<Toolbox>().sending = None;
        world.insert_resource(Selection::of(follower));
        links::change_follower(world, follower, junction, |entry, to| entry.to = to);
        crate::editor::edit::history::commit(world);
    }
    true
}

/// Picking ends when its follower is no longer the selected object.
pub(super) fn end_picking(selection: Res<Selection>, mut toolbox: ResMut<Toolbox>) {
    if toolbox.sending.is_some() && toolbox.sending != selection.object {
        toolbox.sending = None;
    }
}
