//! Keeping each junction's knots linked and together as their curves change.
//!
//! Change ticks only say where to look. What has changed is found by comparing with copies,
//! so the editor can run this a second time within a frame.

use bevy::ecs::entity::{EntityHashMap, EntityHashSet};
use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;

use super::Junction;
use crate::ecs::transforms::WorldTransforms;
use crate::ecs::{CurveShape, CurveSystems};
use crate::geometry::{Curve, DAffine2, MAX_COORDINATE, PointId, check_range};
use crate::network::LinkedKnot;

/// Moving a knot can turn its curve at the next junction, whose branch must follow. Such a
/// chain is followed this far in a frame, so that a ring of them ends.
const MAX_ROUNDS: usize = 8;

pub(super) fn plugin(app: &mut App) {
    app.register_required_components::<CurveShape, LinkedAnchors>()
        .add_message::<DroppedLink>()
        .add_systems(
            PostUpdate,
            keep_links
                .after(CurveSystems::ReadPoints)
                .before(CurveSystems::WritePoints),
        );
}

/// A junction has lost its knot on a curve, since that knot is gone.
#[derive(Message, Clone, Copy, Debug)]
pub(crate) struct DroppedLink {
    pub junction: Entity,
    pub curve: Entity,
}

/// Where the anchors of a linked curve were, which its junctions' indices refer to. Whoever
/// writes a shape together with the right indices resets this to its default.
#[derive(Component, Default)]
pub(crate) struct LinkedAnchors(Option<Vec<DVec2>>);

/// A junction's knots when they were last brought together, each with its position then.
#[derive(Component, Default)]
pub(crate) struct SyncedKnots(Vec<(Entity, usize, Option<DVec2>)>);

impl SyncedKnots {
    fn is_for(&self, junction: &Junction) -> bool {
        let synced = self.0.iter().map(|&(curve, knot, _)| (curve, knot));
        synced.eq(junction.knots.iter().map(|it| (it.curve, it.knot)))
    }
}

#[derive(SystemParam)]
pub(crate) struct LinkedCurves<'w, 's> {
    shapes: Query<'w, 's, (Entity, &'static mut CurveShape, &'static mut LinkedAnchors)>,
    transforms: WorldTransforms<'w, 's>,
}

pub(crate) fn keep_links(
    mut junctions: Query<(NameOrEntity, &mut Junction, &mut SyncedKnots)>,
    mut curves: LinkedCurves,
    mut dropped: MessageWriter<DroppedLink>,
) {
    if junctions.is_empty() {
        return;
    }
    let mut changed: EntityHashSet = (curves.shapes.iter_mut())
        .filter_map(|(curve, shape, _)| shape.is_changed().then_some(curve))
        .collect();
    let successors = curves.successors(&changed);
    let mut stale = changed.clone();
    for round in 0..MAX_ROUNDS {
        let mut reshaped = EntityHashSet::new();
        for (name, mut junction, mut synced) in &mut junctions {
            let is_on_changed = |it: &LinkedKnot<Entity>| changed.contains(&it.curve);
            let is_touched = !changed.is_empty() && junction.knots.iter().any(is_on_changed);
            if !is_touched && !(round == 0 && junction.is_changed()) {
                continue;
            }
            if round == 0 && synced.is_for(&junction) {
                for curve in curves.renumber(&mut junction, &mut synced, &successors) {
                    warn!("junction {name} has lost its knot on curve {curve}");
                    let junction = name.entity;
                    dropped.write(DroppedLink { junction, curve });
                }
            }
            curves.bring_together(&junction, &mut synced, &mut reshaped);
            curves.hold_branches(&junction, &mut reshaped);
            for linked in &junction.knots {
                curves.start_noting_anchors(linked.curve, &mut stale);
            }
        }
        stale.extend(reshaped.iter().copied());
        changed = reshaped;
        if changed.is_empty() {
            break;
        }
    }
    curves.note_anchors(&stale);
}

impl LinkedCurves<'_, '_> {
    fn shape(&self, curve: Entity) -> Option<&Curve> {
        self.shapes.get(curve).ok().map(|(_, shape, _)| &shape.0)
    }

    /// Where a knot is in its curve's space, if it counts.
    fn position(&self, linked: &LinkedKnot<Entity>) -> Option<DVec2> {
        let shape = self.shape(linked.curve)?;
        let position = shape.point(PointId::Anchor(linked.knot))?;
        let is_good = check_range(position, MAX_COORDINATE).is_ok();
        (is_good && shape.passes_anchor(linked.knot)).then_some(position)
    }

    /// The map between two curves' spaces, which is exactly the identity within a scene.
    fn map(&self, from: Entity, to: Entity) -> Option<DAffine2> {
        let [from, to] = [from, to].map(|curve| self.transforms.plane_of(curve).1);
        let map = if from == to {
            DAffine2::IDENTITY
        } else {
            to.inverse() * from
        };
        map.is_finite().then_some(map)
    }

    /// For each linked curve among the `changed`, the new index of each old anchor.
    fn successors(&self, changed: &EntityHashSet) -> EntityHashMap<Vec<Option<usize>>> {
        let linked = self.shapes.iter_many(changed);
        linked
            .filter_map(|(curve, shape, old)| {
                Some((curve, shape.anchor_successors(old.0.as_ref()?)))
            })
            .collect()
    }

    /// Gives each knot its new index, and returns the curves of those that are gone.
    fn renumber(
        &self,
        junction: &mut Mut<Junction>,
        synced: &mut SyncedKnots,
        successors: &EntityHashMap<Vec<Option<usize>>>,
    ) -> Vec<Entity> {
        let mut knots = junction.knots.clone();
        let mut old_positions = std::mem::take(&mut synced.0).into_iter();
        let mut lost = Vec::new();
        LinkedKnot::retain(&mut knots, |linked| {
            let old_position = old_positions.next().and_then(|(.., position)| position);
            // A knot that was ignored has nothing to carry.
            if let Some(successors) = successors
                .get(&linked.curve)
                .filter(|_| old_position.is_some())
            {
                let passes = |&knot: &usize| {
                    (self.shape(linked.curve)).is_some_and(|shape| shape.passes_anchor(knot))
                };
                match successors
                    .get(linked.knot)
                    .copied()
                    .flatten()
                    .filter(passes)
                {
                    Some(knot) => linked.knot = knot,
                    None => {
                        lost.push(linked.curve);
                        return false;
                    }
                }
            }
            synced.0.push((linked.curve, linked.knot, old_position));
            true
        });
        junction.set_if_neq(Junction { knots });
        lost
    }

    /// Moves all knots to the one that has moved, or else to the first.
    fn bring_together(
        &mut self,
        junction: &Junction,
        synced: &mut SyncedKnots,
        reshaped: &mut EntityHashSet,
    ) {
        let knots = &junction.knots;
        let positions: Vec<_> = knots.iter().map(|it| self.position(it)).collect();
        let is_known = synced.is_for(junction);
        let has_moved = |&index: &usize| {
            let old = synced.0[index].2;
            old.is_some() && positions[index].is_some() && positions[index] != old
        };
        let moved = (0..knots.len()).filter(|_| is_known).find(has_moved);
        let leader = moved.or_else(|| positions.iter().position(Option::is_some));
        // Mapping between two spaces rounds, so knots that have not moved are left alone.
        let is_settled = is_known && (synced.0.iter().map(|it| &it.2)).eq(&positions);

        if let Some(leader) = leader.filter(|_| !is_settled) {
            for (linked, &position) in knots.iter().zip(&positions) {
                let map = self.map(knots[leader].curve, linked.curve);
                let target = map.zip(positions[leader]);
                let target = target.map(|(map, at)| map.transform_point2(at));
                if let Some(target) = target.filter(|&it| position.is_some_and(|own| own != it))
                    && let Ok((_, mut shape, _)) = self.shapes.get_mut(linked.curve)
                {
                    shape.move_point(PointId::Anchor(linked.knot), target);
                    reshaped.insert(linked.curve);
                }
            }
        }
        let now = |it: &LinkedKnot<Entity>| (it.curve, it.knot, self.position(it));
        synced.0 = knots.iter().map(now).collect();
    }

    fn hold_branches(&mut self, junction: &Junction, reshaped: &mut EntityHashSet) {
        let Some((first, others)) = junction.knots.split_first() else {
            return;
        };
        for branch in others.iter().filter(|it| it.is_held()) {
            let both_count = self.position(first).and(self.position(branch)).is_some();
            let main = self.shape(first.curve).filter(|_| both_count);
            let Some((main, map)) = main.zip(self.map(first.curve, branch.curve)) else {
                continue;
            };
            let mut ways = main.continuations(first.knot);
            for way in &mut ways {
                let mapped = map.transform_vector2(way.direction);
                way.direction = mapped.normalize_or(way.direction);
                way.speed *= mapped.length();
            }
            if let Ok((_, mut shape, _)) = self.shapes.get_mut(branch.curve)
                && let Curve::Spline(spline) = &mut shape.bypass_change_detection().0
                && spline.hold_tangent(branch.knot, branch.join, &ways)
            {
                shape.set_changed();
                reshaped.insert(branch.curve);
            }
        }
    }

    /// Has a curve that is linked for the first time keep a copy of its anchors.
    fn start_noting_anchors(&mut self, curve: Entity, stale: &mut EntityHashSet) {
        if let Ok((_, _, mut anchors)) = self.shapes.get_mut(curve)
            && anchors.0.is_none()
        {
            anchors.0 = Some(Vec::new());
            stale.insert(curve);
        }
    }

    fn note_anchors(&mut self, curves: &EntityHashSet) {
        let mut curves = self.shapes.iter_many_mut(curves);
        while let Some((_, shape, mut anchors)) = curves.fetch_next() {
            if let Some(anchors) = &mut anchors.0 {
                anchors.clear();
                anchors.extend(shape.anchors());
            }
        }
    }
}
