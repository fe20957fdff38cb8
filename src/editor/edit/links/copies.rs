//! Junctions on the clipboard. A copy is linked only to other copies, and what was cut gets its
//! links back.

use std::collections::HashSet;

use bevy::prelude::*;

use super::{KnotId, junctions, position};
use crate::ecs::{CurveShape, Junction, Snapshot};
use crate::editor::edit::is_in_scene;
use crate::formats::{ByName, JunctionEntry, NameSet, ObjectKind, Scene};
use crate::geometry::{Curve, DVec2, Join, Kind, PointId};
use crate::network::LinkedKnot;

/// Moves a curve's links to the piece that is copied of it, and drops those beyond that.
pub fn renumber_on_piece(
    junctions: &mut [JunctionEntry],
    name: &str,
    whole: &Curve,
    piece: &Curve,
) {
    let successors = piece.anchor_successors(&whole.anchors().collect::<Vec<_>>());
    for junction in junctions {
        LinkedKnot::retain(&mut junction.knots, |linked| {
            if linked.curve != name {
                return true;
            }
            let knot = successors.get(linked.knot).copied().flatten();
            let knot = knot.filter(|&it| piece.passes_anchor(it));
            knot.map(|knot| linked.knot = knot).is_some()
        });
    }
}

/// Makes the junctions among `copied` those that link its curves, or name a place on them.
pub fn choose_junctions(scene: &Scene, copied: &mut NameSet) {
    let followers = scene.followers.iter().filter(|&it| copied.has(it));
    let destinations: HashSet<_> = followers.filter_map(|it| it.to.as_deref()).collect();
    for junction in &scene.junctions {
        let knots = junction.knots.iter();
        let count = (knots.filter(|it| copied.contains(ObjectKind::Curve, &it.curve))).count();
        let is_place = junction.knots.len() == 1 || destinations.contains(&*junction.name);
        if count >= 2 || (count == 1 && is_place) {
            copied.insert(ObjectKind::Junction, &junction.name, ());
        } else {
            copied.remove(ObjectKind::Junction, &junction.name);
        }
    }
}

/// Leaves the junctions of `added` the knots that they can have in the open scene. If it is a
/// move, `cut` has what was deleted. Returns whether a move loses a link.
pub fn trim_junctions(
    world: &World,
    source: &Snapshot,
    added: &mut Scene,
    cut: Option<&ByName<Entity>>,
) -> bool {
    let present: NameSet = added.entries().collect();
    let all = junctions(world).into_iter().flat_map(|(_, it)| &it.knots);
    let mut taken: HashSet<KnotId> = all.map(|it| (it.curve, it.knot)).collect();
    let shapes = shapes_by_name(&source.scene);
    // A curve that stayed may have gained or lost knots since.
    let mut find_again = |linked: &mut LinkedKnot<String>| {
        let &curve = source.entities.get(ObjectKind::Curve, &linked.curve)?;
        let was = position_in(&shapes, linked)?;
        let shape = world
            .get::<CurveShape>(curve)
            .filter(|_| is_in_scene(world, curve))?;
        let mut anchors = std::iter::once(linked.knot).chain(0..shape.anchor_count());
        linked.knot = anchors.find(|&it| {
            let is_there = shape.point(PointId::Anchor(it)) == Some(was);
            is_there && shape.passes_anchor(it) && taken.insert((curve, it))
        })?;
        if shape.kind() != Kind::Spline {
            linked.join = Join::Corner;
        }
        Some(())
    };
    let followers = source.scene.followers.iter();
    let destinations: HashSet<_> = followers.filter_map(|it| it.to.as_deref()).collect();
    let mut has_lost_any = false;
    added.junctions.retain_mut(|junction| {
        let count = junction.knots.len();
        LinkedKnot::retain(&mut junction.knots, |linked| {
            let is_added = present.contains(ObjectKind::Curve, &linked.curve);
            match cut {
                None => is_added,
                Some(cut) if is_added => cut.contains(ObjectKind::Curve, &linked.curve),
                Some(_) => find_again(linked).is_some(),
            }
        });
        has_lost_any |= cut.is_some() && junction.knots.len() < count;
        let is_place = count == 1 || destinations.contains(&*junction.name);
        junction.knots.len() >= 2 - usize::from(is_place)
    });
    if cut.is_none() {
        // No way leads from a copied curve to a junction of the original.
        for follower in &mut added.followers {
            let is_on_copy = present.contains(ObjectKind::Curve, &follower.curve);
            let is_copied = |to: &String| present.contains(ObjectKind::Junction, to);
            follower.to.take_if(|to| is_on_copy && !is_copied(to));
        }
    }
    has_lost_any
}

fn shapes_by_name(scene: &Scene) -> ByName<&Curve> {
    let mut shapes = ByName::default();
    for entry in &scene.curves {
        shapes.insert(ObjectKind::Curve, &entry.name, &entry.curve);
    }
    shapes
}

fn position_in(shapes: &ByName<&Curve>, linked: &LinkedKnot<String>) -> Option<DVec2> {
    let shape = shapes.get(ObjectKind::Curve, &linked.curve)?;
    shape.point(PointId::Anchor(linked.knot))
}

/// A junction that outlasted a cut, and its knots before that.
pub struct Relink {
    junction: Entity,
    /// Each with whether it was cut.
    knots: Vec<(LinkedKnot<Entity>, bool)>,
}

impl Relink {
    pub fn after_cut(source: &Snapshot, cut: &ByName<Entity>) -> Vec<Self> {
        let on_entity = |linked: &LinkedKnot<String>| {
            let &curve = source.entities.get(ObjectKind::Curve, &linked.curve)?;
            let was_cut = cut.contains(ObjectKind::Curve, &linked.curve);
            Some((linked.on(curve), was_cut))
        };
        let relink = |entry: &JunctionEntry| {
            let knots: Vec<_> = entry.knots.iter().filter_map(on_entity).collect();
            let &junction = source.entities.of(entry)?;
            let has_lost_any = knots.iter().any(|&(_, was_cut)| was_cut);
            (has_lost_any && !cut.has(entry)).then_some(Self { junction, knots })
        };
        source.scene.junctions.iter().filter_map(relink).collect()
    }

    /// Links the pasted curves again. If the junction has changed meanwhile, they go to it.
    /// Returns whether it is still there.
    pub fn apply(&self, world: &mut World) -> bool {
        let junction = world.get::<Junction>(self.junction);
        let Some(Junction { knots: present }) =
            junction.filter(|_| is_in_scene(world, self.junction))
        else {
            return false;
        };
        let those = |cut| {
            (self.knots.iter())
                .filter(move |it| it.1 == cut)
                .map(|it| it.0)
        };
        let id = |it: LinkedKnot<Entity>| (it.curve, it.knot);
        let place = |it| position(world, id(it));
        let mut stayed: Vec<_> = self.knots.iter().map(|it| it.0).collect();
        let mut was_cut = self.knots.iter().map(|it| it.1);
        LinkedKnot::retain(&mut stayed, |_| was_cut.next() == Some(false));
        let is_as_it_was = stayed == *present
            && those(true).next().and_then(place) == those(false).next().and_then(place);
        let mut knots: Vec<_> = if is_as_it_was {
            self.knots.iter().map(|it| it.0).collect()
        } else {
            let freed = those(true).map(|it| it.held(Join::Corner));
            present.iter().copied().chain(freed).collect()
        };
        // A branch may have been converted since the cut.
        for linked in &mut knots {
            let shape = world.get::<CurveShape>(linked.curve);
            if shape.is_some_and(|it| it.kind() != Kind::Spline) {
                linked.join = Join::Corner;
            }
        }
        world.entity_mut(self.junction).insert(Junction { knots });
        true
    }
}
