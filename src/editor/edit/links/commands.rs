//! The edits that link and unlink knots, and that send followers.

use bevy::prelude::*;

use super::{KnotId, junction_of, junctions, name, remove_loose};
use crate::ecs::{CurveShape, Junction, Snapshot};
use crate::editor::edit::{add, perform, restore, snapshot};
use crate::editor::state::{Part, Refusal, Selection, notify, rounded, short};
use crate::formats::{CurveEntry, Entry, FollowerEntry, LinkOptions, ObjectKind};
use crate::geometry::{Curve, PointId};
use crate::network::LinkedKnot;

/// A place of a curve that stays where it is while other segments change.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Site {
    Knot(usize),
    /// A segment's index, and its own `t`.
    OnSegment(usize, f64),
}

impl Site {
    fn t_on(self, shape: &Curve) -> Result<f64, Refusal> {
        match self {
            Self::Knot(knot) if shape.passes_anchor(knot) => Ok(shape.anchor_parameter()(knot)),
            Self::OnSegment(segment, t) if segment < shape.segment_count() => {
                Ok(shape.path()?.on_segment(segment, t).t())
            }
            _ => Err("the curve doesn't pass there".into()),
        }
    }
}

/// Which curves "Link all" links. Locked and hidden ones are always left out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum LinkScope {
    /// All that have no fill.
    #[default]
    All,
    Selected,
    /// Likewise, but the selected ones are bridges.
    Unselected,
}

/// Changes the scene as a file has it, unless that would reshape a locked curve.
fn rewrite<T>(
    world: &mut World,
    change: impl FnOnce(&mut Snapshot) -> Result<T, Refusal>,
) -> Result<T, Refusal> {
    let mut wanted = snapshot(world);
    let replaced = wanted.entities.clone();
    let result = change(&mut wanted)?;
    for entry in wanted.scene.curves.iter().filter(|it| it.locked) {
        let shape = replaced
            .of(entry)
            .and_then(|&it| world.get::<CurveShape>(it));
        if shape.is_some_and(|shape| shape.0 != entry.curve) {
            return Err(format!("it would move {:?}, which is locked", entry.name).into());
        }
    }
    restore(world, &mut wanted, &replaced);
    Ok(result)
}

/// Links a knot to a place of a curve, moves it there, and selects it.
pub fn link(world: &mut World, (curve, knot): KnotId, (target, site): (Entity, Site)) {
    perform(world, |world| {
        let (notes, knot) = rewrite(world, |Snapshot { scene, entities }| {
            let index_of = |curve| {
                let mut all = scene.curves.iter();
                let index = all.position(|it| entities.of(it) == Some(&curve));
                index.ok_or("the curve is gone")
            };
            let own = index_of(curve)?;
            let other = index_of(target)?;
            let own_t = Site::Knot(knot).t_on(&scene.curves[own].curve)?;
            let t = site.t_on(&scene.curves[other].curve)?;
            let count = scene.curves[own].curve.anchor_count();
            let kind = scene.curves[other].curve.kind();
            let mut notes = scene.link_places([(other, t), (own, own_t)])?;
            if scene.curves[other].curve.kind() != kind {
                let kind = kind.name();
                notes.push(format!("for that, the {kind} curve has become a spline"));
            }
            let is_shifted = t < own_t && scene.curves[own].curve.anchor_count() > count;
            Ok((notes, knot + usize::from(is_shifted)))
        })?;
        world.insert_resource(Selection::of_point(curve, PointId::Anchor(knot)));
        let linked = format!("Linked to {:?}", name(world, target));
        notify(world, [vec![linked], notes].concat().join("; "));
        Ok(())
    });
}

/// Links curves where they cross, and where an end is `within` a distance of one.
pub fn link_all(world: &mut World, scope: LinkScope, within: Option<f64>) {
    perform(world, |world| {
        let selected = world.resource::<Selection>().parts.clone();
        let linked = rewrite(world, |Snapshot { scene, entities }| {
            let is_wanted = |entry: &CurveEntry| {
                let is_selected = (entities.of(entry)).is_some_and(|it| selected.contains_key(it));
                let is_chosen = match scope {
                    LinkScope::All => entry.fill.is_none(),
                    LinkScope::Selected => is_selected,
                    LinkScope::Unselected => entry.fill.is_none() && !is_selected,
                };
                is_chosen && !entry.locked && !entry.hidden
            };
            let left_out = scene.curves.iter().filter(|it| !is_wanted(it));
            let except: Vec<_> = left_out.map(|it| it.name.clone()).collect();
            if except.len() == scene.curves.len() {
                return Err("that leaves no curve to link".into());
            }
            Ok(scene.link(&LinkOptions { within, except })?)
        })?;
        let added = match linked.added {
            0 => "No new junction".into(),
            1 => "One new junction".into(),
            count => format!("{count} new junctions"),
        };
        let within = short(rounded(linked.within, 3));
        let summary = format!("{added}, with ends linked within {within} units");
        notify(world, [vec![summary], linked.notes].concat().join("; "));
        Ok(())
    });
}

/// Takes some knots out of their junctions. A selected junction or curve stands for all its knots.
pub fn unlink(world: &mut World, chosen: &Selection) {
    perform(world, |world| {
        let mut changed = Vec::new();
        for (junction, Junction { knots: old }) in junctions(world) {
            let mut knots = old.clone();
            LinkedKnot::retain(&mut knots, |it| {
                !chosen.parts.contains_key(&junction)
                    && chosen.parts.get(&it.curve) != Some(&Part::Whole)
                    && !chosen.has_anchor(it.curve, it.knot)
            });
            if knots.len() < old.len() {
                changed.push((junction, knots));
            }
        }
        if changed.is_empty() {
            return Err("no linked knot is selected".into());
        }
        let touched: Vec<_> = changed.iter().map(|&(junction, _)| junction).collect();
        for (junction, knots) in changed {
            world.entity_mut(junction).insert(Junction { knots });
        }
        notify(world, "Unlinked. Nothing has moved");
        remove_loose(world, touched.into_iter());
        Ok(())
    });
}

/// Selects and returns the junction of a knot. A lone one gets its own, to send followers to.
pub fn name_knot(world: &mut World, (curve, knot): KnotId) -> Option<Entity> {
    if let Some(junction) = junction_of(world, (curve, knot)) {
        world.insert_resource(Selection::of(junction));
        return Some(junction);
    }
    if !world.get::<CurveShape>(curve)?.passes_anchor(knot) {
        notify(world, "Not done: the curve doesn't pass through that point");
        return None;
    }
    let junction = Junction::of([(curve, knot)]);
    add(world, ObjectKind::Junction, "place", junction)
}

/// Changes a follower's entry, which decides whether it navigates. `change` also gets the name
/// of the `junction`.
pub fn change_follower(
    world: &mut World,
    follower: Entity,
    junction: Option<Entity>,
    change: impl FnOnce(&mut FollowerEntry, Option<String>),
) {
    perform(world, |world| {
        rewrite(world, |Snapshot { scene, entities }| {
            let mut junctions = scene.junctions.iter();
            let named = junctions.find(|&it| entities.of(it).copied() == junction);
            let mut followers = scene.followers.iter_mut();
            let entry = followers.find(|it| entities.of(&**it) == Some(&follower));
            let entry = entry.ok_or("the follower is gone")?;
            change(entry, named.map(|it| it.name.clone()));
            Ok(entry.check()?)
        })
    });
}
