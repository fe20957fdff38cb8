//! Taking linked knots along while others are moved.

use bevy::ecs::entity::{EntityHashMap, EntityHashSet};
use bevy::prelude::*;

use super::{KnotId, check_not_tied_down, junctions, position};
use crate::editor::state::Refusal;
use crate::geometry::DVec2;

/// The curves that a change to these can reshape: those that they are linked to, and the branches
/// that are held to any of those, however indirectly.
pub fn curves_pulled_by(world: &World, curves: &EntityHashSet) -> Vec<Entity> {
    let mut waiting = Vec::new();
    let mut branches = EntityHashMap::<Vec<Entity>>::new();
    for (_, junction) in junctions(world) {
        let knots = &junction.knots;
        if knots.iter().any(|it| curves.contains(&it.curve)) {
            waiting.extend(knots.iter().map(|it| it.curve));
        }
        for held in knots.iter().filter(|it| it.is_held()) {
            branches.entry(knots[0].curve).or_default().push(held.curve);
        }
    }
    let mut seen = curves.clone();
    let mut pulled = Vec::new();
    while let Some(curve) = waiting.pop() {
        if seen.insert(curve) {
            pulled.push(curve);
            waiting.extend(branches.get(&curve).into_iter().flatten());
        }
    }
    pulled
}

/// The knots of each junction on some curves, with where each was when a drag began.
pub struct LinkedKnots(Vec<Vec<(KnotId, DVec2)>>);

impl LinkedKnots {
    pub fn on(world: &World, curves: &EntityHashSet) -> Self {
        let all = junctions(world).into_iter().map(|(_, it)| &it.knots);
        let touched = all.filter(|knots| knots.iter().any(|it| curves.contains(&it.curve)));
        let placed = |knot| Some((knot, position(world, knot)?));
        let knots = touched.map(|knots| {
            let ids = knots.iter().map(|it| (it.curve, it.knot));
            ids.filter_map(placed).collect()
        });
        Self(knots.collect())
    }

    /// The knots that are one place with `knot`, itself included.
    pub fn with(&self, knot: KnotId) -> Vec<KnotId> {
        let mut all = self.0.iter();
        match all.find(|knots| knots.iter().any(|&(it, _)| it == knot)) {
            Some(knots) => knots.iter().map(|&(it, _)| it).collect(),
            None => vec![knot],
        }
    }

    /// The knots that are left behind by one that is `now` elsewhere, and where each must go.
    pub fn moves(
        &self,
        world: &World,
        now: impl Fn(KnotId) -> Option<DVec2>,
    ) -> Result<Vec<(KnotId, DVec2)>, Refusal> {
        let mut moves = Vec::new();
        for knots in &self.0 {
            let moved = |&(knot, was): &(KnotId, DVec2)| now(knot).filter(|&at| at != was);
            let Some(to) = knots.iter().find_map(moved) else {
                continue;
            };
            for &(knot, _) in knots.iter().filter(|(it, _)| now(*it) != Some(to)) {
                check_not_tied_down(world, knot.0)?;
                moves.push((knot, to));
            }
        }
        Ok(moves)
    }
}
