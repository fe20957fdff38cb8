//! Carrying links over an edit that gives their knots other indices, or other curves.

use std::collections::{BTreeMap, HashMap, HashSet};

use bevy::prelude::*;

use super::{
    KnotId, check_not_tied_down, junctions, keep_indices, name, position, remove_loose,
    report_dropped, sent_to,
};
use crate::ecs::{CurveShape, Destination, Junction, Navigator};
use crate::editor::edit::{delete, is_in_scene};
use crate::editor::state::{Refusal, notify};
use crate::geometry::{Curve, DVec2, Join, Kind, Landmark, Parts, PointId};
use crate::network::LinkedKnot;

/// A spline's knot within this share of its size is moved to a junction, and none is added.
const KNOT_REACH: f64 = 1e-3;
/// A conversion has kept a knot if it has one within this share of its size.
const ROUNDING: f64 = 1e-9;

/// The linked knots of some curves, as they are before an edit.
pub struct Links(Vec<Link>);

struct Link {
    junction: Entity,
    knot: KnotId,
    at: DVec2,
}

/// For each linked knot, the knots that it has become.
pub type Successors = HashMap<KnotId, Vec<KnotId>>;

impl Links {
    pub fn on(world: &World, curves: &[Entity]) -> Self {
        let mut links = Vec::new();
        for (junction, Junction { knots }) in junctions(world) {
            for linked in knots.iter().filter(|it| curves.contains(&it.curve)) {
                let knot = (linked.curve, linked.knot);
                links.extend(position(world, knot).map(|at| Link { junction, knot, at }));
            }
        }
        links.sort_by_key(|link| link.knot);
        Self(links)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn successors<I>(&self, of: impl Fn(KnotId) -> I) -> Successors
    where
        I: IntoIterator<Item = KnotId>,
    {
        let each = |link: &Link| (link.knot, of(link.knot).into_iter().collect());
        self.0.iter().map(each).collect()
    }

    /// Finds the links of one curve on its next shape. A spline that is made from another kind
    /// gets the knots that it lacks.
    pub fn find_on(&self, old: &Curve, new: &mut Curve) -> Successors {
        if self.is_empty() {
            return Successors::new();
        }
        let found: HashMap<usize, usize> = if new.kind() == old.kind() {
            let anchors: Vec<_> = old.anchors().collect();
            // Positions alone can't tell the two passes of a self-crossing apart.
            let successors = if new.is_reverse_of(old) {
                let count = anchors.len();
                // A loop keeps its start.
                let first = count - usize::from(!old.is_closed());
                (0..count)
                    .map(|knot| Some((first - knot) % count))
                    .collect()
            } else {
                new.anchor_successors(&anchors)
            };
            // Closing makes one knot of two ends that coincide.
            let is_closing = new.is_closed() && !old.is_closed();
            let seam = |at| (is_closing && new.anchors().next() == Some(at)).then_some(0);
            let find = |link: &Link| {
                let knot = link.knot.1;
                Some((knot, successors[knot].or_else(|| seam(link.at))?))
            };
            self.0.iter().filter_map(find).collect()
        } else if new.kind() == Kind::Spline {
            let pinned = self.pin_to(old, std::slice::from_mut(new)).into_iter();
            pinned.map(|(old, (_, new))| (old, new)).collect()
        } else {
            self.match_by_position(old, new)
        };
        self.successors(|(curve, knot)| {
            let kept = found.get(&knot).filter(|&&it| new.passes_anchor(it));
            kept.map(|&knot| (curve, knot))
        })
    }

    fn match_by_position(&self, old: &Curve, new: &mut Curve) -> HashMap<usize, usize> {
        let size = old.path().map_or(0.0, |it| it.bounds().size().length());
        let mut free: Vec<_> = new.anchors().enumerate().collect();
        free.retain(|&(anchor, _)| new.passes_anchor(anchor));
        let mut found = HashMap::new();
        for link in &self.0 {
            let is_there = |(_, at): &(usize, DVec2)| at.distance(link.at) <= ROUNDING * size;
            if let Some(index) = free.iter().position(is_there) {
                let (anchor, _) = free.remove(index);
                place_exactly(new, anchor, link.at);
                found.insert(link.knot.1, anchor);
            }
        }
        found
    }

    /// Gives the splines that replace one curve a knot exactly at each of its links. Returns the
    /// spline and the knot for each old knot.
    pub fn pin_to(&self, old: &Curve, shapes: &mut [Curve]) -> HashMap<usize, (usize, usize)> {
        let mut pinned = HashMap::<usize, (usize, usize)>::new();
        let Some(Ok(path)) = (!self.is_empty()).then(|| old.path()) else {
            return pinned;
        };
        let t_of = old.anchor_parameter();
        let landmark_at = Landmark::along(&path);
        for link in &self.0 {
            let landmark = landmark_at(t_of(link.knot.1));
            // Made afresh, since each link may add a knot.
            let Ok(parts) = Parts::new(shapes) else {
                break;
            };
            let (part, place) = parts.find(&landmark);
            let Curve::Spline(spline) = &mut shapes[part] else {
                continue;
            };
            let segment = place.segment_index();
            let gap = |&knot: &usize| spline.knots()[knot].at.distance(place.position());
            let ends = [Some(segment), spline.next(segment)].into_iter().flatten();
            let near = ends
                .filter(|it| gap(it) <= KNOT_REACH * landmark.path_size)
                .filter(|&it| pinned.values().all(|&taken| taken != (part, it)))
                .min_by(|a, b| gap(a).total_cmp(&gap(b)));
            let knot = near.unwrap_or_else(|| {
                // Not at an end, where the new segment would have no length.
                spline.split_segment(segment, place.local_t().clamp(KNOT_REACH, 1.0 - KNOT_REACH));
                for (_, later) in pinned.values_mut().filter(|it| it.0 == part) {
                    *later += usize::from(*later > segment);
                }
                segment + 1
            });
            place_exactly(&mut shapes[part], knot, link.at);
            pinned.insert(link.knot.1, (part, knot));
        }
        pinned
    }

    /// Refuses an edit that moves a knot `to` somewhere else, if it is linked to a locked curve.
    pub fn check_moves(
        &self,
        world: &World,
        to: impl Fn(KnotId) -> Option<DVec2>,
    ) -> Result<(), Refusal> {
        for link in &self.0 {
            if to(link.knot).is_some_and(|to| to != link.at) {
                let mut others = knots_of(world, link.junction).into_iter();
                others.try_for_each(|it| match it.curve == link.knot.0 {
                    true => Ok(()),
                    false => check_not_tied_down(world, it.curve),
                })?;
            }
        }
        Ok(())
    }

    /// Links the successors in place of the old knots, once the curves have their new shapes.
    pub fn carry(self, world: &mut World, successors: &Successors) {
        let mut by_junction = BTreeMap::<Entity, Vec<&Link>>::new();
        for link in &self.0 {
            by_junction.entry(link.junction).or_default().push(link);
            keep_indices(world, link.knot.0);
        }
        let mut shrunk = Vec::new();
        for (&junction, links) in &by_junction {
            let old = knots_of(world, junction);
            let mut knots = renumbered(&old, successors);
            let is_split = |it: &Link| successors[&it.knot].len() > 1;
            let leader = old.first().map(|it| (it.curve, it.knot));
            let is_leader_split = links
                .iter()
                .any(|it| Some(it.knot) == leader && is_split(it));
            if is_leader_split && disturbed(world, &knots, 1) < disturbed(world, &knots, 0) {
                knots.swap(0, 1);
            }
            let is_leader_gone = leader
                .and_then(|it| successors.get(&it))
                .is_some_and(Vec::is_empty);
            free_branches(
                world,
                junction,
                &mut knots,
                is_leader_split || is_leader_gone,
            );
            let moved = links.iter().find_map(|link| {
                let now = position(world, *successors[&link.knot].first()?)?;
                (now != link.at).then_some(now)
            });
            if let Some(to) = moved {
                pull_together(world, &knots, to);
            }
            if knots.len() < old.len() {
                shrunk.push(junction);
            }
            world.entity_mut(junction).insert(Junction { knots });
        }
        let dropped = self.0.iter().filter(|it| successors[&it.knot].is_empty());
        let dropped: Vec<_> = dropped.map(|it| (it.junction, it.knot.0)).collect();
        report_dropped(world, &dropped);

        let mut owners = HashMap::new();
        for link in &self.0 {
            for &knot in &successors[&link.knot] {
                let owner = *owners.entry(knot).or_insert(link.junction);
                if owner != link.junction
                    && [owner, link.junction]
                        .iter()
                        .all(|&it| is_in_scene(world, it))
                {
                    merge(world, link.junction, owner);
                    shrunk.push(owner);
                }
            }
        }
        shrunk.retain(|&it| is_in_scene(world, it));
        remove_loose(world, shrunk.into_iter());
    }
}

fn knots_of(world: &World, junction: Entity) -> Vec<LinkedKnot<Entity>> {
    let junction = world.get::<Junction>(junction);
    junction.map_or(Vec::new(), |it| it.knots.clone())
}

fn place_exactly(shape: &mut Curve, anchor: usize, at: DVec2) {
    if shape.point(PointId::Anchor(anchor)) != Some(at) {
        shape.move_point(PointId::Anchor(anchor), at);
    }
}

fn renumbered(old: &[LinkedKnot<Entity>], successors: &Successors) -> Vec<LinkedKnot<Entity>> {
    let mut knots = Vec::new();
    for linked in old {
        match successors.get(&(linked.curve, linked.knot)) {
            Some(new) => knots.extend((new.iter()).map(|&(curve, knot)| LinkedKnot {
                curve,
                knot,
                ..*linked
            })),
            None => knots.push(*linked),
        }
    }
    drop_repeats(&mut knots);
    knots
}

fn drop_repeats(knots: &mut Vec<LinkedKnot<Entity>>) {
    let mut seen = HashSet::new();
    LinkedKnot::retain(knots, |it| seen.insert((it.curve, it.knot)));
}

/// Whether holding a branch to `leader` would change its shape.
fn would_turn(world: &World, leader: &LinkedKnot<Entity>, branch: &LinkedKnot<Entity>) -> bool {
    let shapes = [leader, branch].map(|it| world.get::<CurveShape>(it.curve));
    let [Some(main), Some(CurveShape(Curve::Spline(spline)))] = shapes else {
        return false;
    };
    let ways = main.continuations(leader.knot);
    branch.is_held() && spline.clone().hold_tangent(branch.knot, branch.join, &ways)
}

/// How many branches would turn if the knot at `leader` led.
fn disturbed(world: &World, knots: &[LinkedKnot<Entity>], leader: usize) -> usize {
    let turns = |branch: &&LinkedKnot<Entity>| would_turn(world, &knots[leader], branch);
    knots.iter().filter(turns).count()
}

/// Frees the held knots that are on no spline, or that a new leader would turn round.
fn free_branches(
    world: &mut World,
    junction: Entity,
    knots: &mut [LinkedKnot<Entity>],
    is_leader_new: bool,
) {
    let Some((leader, branches)) = knots.split_first_mut() else {
        return;
    };
    for branch in branches.iter_mut().filter(|it| it.is_held()) {
        let kind = world.get::<CurveShape>(branch.curve).map(|it| it.kind());
        if kind != Some(Kind::Spline) || (is_leader_new && would_turn(world, leader, branch)) {
            branch.join = Join::Corner;
            let [curve, junction] = [branch.curve, junction].map(|it| name(world, it));
            let text = format!("{curve:?} is no longer held tangent at {junction:?}");
            notify(world, text);
        }
    }
}

fn pull_together(world: &mut World, knots: &[LinkedKnot<Entity>], to: DVec2) {
    for linked in knots {
        if position(world, (linked.curve, linked.knot)).is_some_and(|at| at != to)
            && let Some(mut shape) = world.get_mut::<CurveShape>(linked.curve)
        {
            shape.move_point(PointId::Anchor(linked.knot), to);
            keep_indices(world, linked.curve);
        }
    }
}

/// Makes one of two junctions that have come to share a knot.
fn merge(world: &mut World, gone: Entity, heir: Entity) {
    let mut knots = [heir, gone].map(|it| knots_of(world, it)).concat();
    drop_repeats(&mut knots);
    world.entity_mut(heir).insert(Junction { knots });
    for follower in sent_to(world, gone) {
        if is_in_scene(world, follower)
            && let Some(mut navigator) = world.get_mut::<Navigator>(follower)
        {
            navigator.to = Some(Destination::Junction(heir));
        }
    }
    let [old, new] = [gone, heir].map(|it| name(world, it));
    notify(
        world,
        format!("The junction {old:?} is now part of {new:?}"),
    );
    delete::delete_objects(world, &[gone]);
}
