//! The edit that makes one curve of two.

use std::ops::Range;

use bevy::ecs::component::Mutable;
use bevy::prelude::*;

use super::cue_commands::{pin_widths, route_of};
use super::placed_cues::{shape_and_free_cues, spline_and_cues};
use super::{
    GroundedCues, check_unlocked, guests, objects, restore, set_properties, set_shape_and_cues,
    snapshot,
};
use crate::editor::state::{Refusal, Selection, notify};
use crate::formats::{CurveFill, CurveRoad, ObjectKind};
use crate::geometry::{Curve, End, Join, Landmark, PointId};
use crate::motion::{FreeCue, Route};
use crate::properties::Properties;

/// A curve's free cues, on the `segments` of `joined` that it has become.
fn free_cues_on(
    world: &World,
    curve: Entity,
    joined: &Curve,
    segments: Range<usize>,
    is_reversed: bool,
) -> Result<Vec<FreeCue>, Refusal> {
    let (shape, cues) = shape_and_free_cues(world, curve)?;
    if cues.is_empty() {
        return Ok(Vec::new());
    }
    let old_path = shape.0.path()?;
    let new_path = joined.path()?;
    let landmark_at = Landmark::along(&old_path);
    let carry = |free: &FreeCue| {
        let mut landmark = landmark_at(free.t);
        if is_reversed {
            landmark = landmark.reversed();
        }
        // A curve of one point has become no segment.
        let place = if segments.is_empty() {
            landmark.find(&new_path)
        } else {
            landmark.find_among(&new_path, segments.clone())
        };
        FreeCue::new(place.t(), free.cue.clone())
    };
    Ok(cues.iter().map(carry).collect())
}

pub(super) fn attach(
    world: &mut World,
    (moved, moved_end): (Entity, End),
    (kept, kept_end): (Entity, End),
    join: Join,
) -> Result<(), Refusal> {
    check_unlocked(world, moved)?;
    let (mut spline, mut kept_cues) = spline_and_cues(world, kept)?;
    let (moved_spline, mut moved_cues) = spline_and_cues(world, moved)?;
    let width_of = |curve| world.get::<CurveRoad>(curve).map(|road| road.width);
    let widths_differ = width_of(kept)
        .zip(width_of(moved))
        .is_some_and(|(a, b)| a != b);
    let has_width_cues = |curve| route_of(world, curve).is_some_and(Route::has_width_cues);
    if widths_differ || has_width_cues(kept) || has_width_cues(moved) {
        for (curve, placed) in [(kept, &mut kept_cues), (moved, &mut moved_cues)] {
            let ends = [0, placed.anchors.len().saturating_sub(1)];
            pin_widths(world, curve, ends, &mut placed.cues);
        }
    }
    let shared_knot = if moved == kept {
        spline.close_with(join);
        0
    } else {
        let shared_knot = spline
            .attach(kept_end, moved_spline, moved_end, join)
            .ok_or("only open curves can be joined")?;
        let moved_anchor = match moved_end {
            End::First => 0,
            End::Last => moved_cues.anchors.len() - 1,
        };
        moved_cues.anchors[moved_anchor] = spline.knots()[shared_knot].at;
        shared_knot
    };
    let shape = Curve::from(spline);
    let mut cues = moved_cues.on(&shape);
    cues.extend(kept_cues.on(&shape));
    let free_cues = if moved == kept {
        let (old_shape, free_cues) = shape_and_free_cues(world, kept)?;
        shape.carry_free_cues(free_cues, old_shape)
    } else {
        let head = 0..shared_knot;
        let tail = shared_knot..shape.segment_count();
        let (of_kept, of_moved) = match kept_end {
            End::First => (tail, head),
            End::Last => (head, tail),
        };
        let mut both = free_cues_on(world, kept, &shape, of_kept, false)?;
        both.extend(free_cues_on(
            world,
            moved,
            &shape,
            of_moved,
            moved_end == kept_end,
        )?);
        both
    };
    let mut joined = vec![kept, moved];
    joined.dedup();
    let before = GroundedCues::of(world, &joined);
    set_shape_and_cues(world, kept, shape, cues, free_cues)?;
    before.report_changes(world, &[kept]);
    if moved != kept {
        pool_properties(world, moved, kept)?;
        inherit::<CurveRoad>(world, moved, kept, "road")?;
        inherit::<CurveFill>(world, moved, kept, "fill")?;
        absorb(world, moved, kept);
        guests::line_up_convoys(world, kept);
    }
    world.insert_resource(Selection::of_point(kept, PointId::Anchor(shared_knot)));
    Ok(())
}

/// Gives the curve `heir` those properties of `gone` whose keys it lacks.
fn pool_properties(world: &mut World, gone: Entity, heir: Entity) -> Result<(), Refusal> {
    let Some(added) = world.get::<Properties>(gone) else {
        return Ok(());
    };
    let own = world.get::<Properties>(heir).cloned().unwrap_or_default();
    let clashes: Vec<_> = (added.iter())
        .filter(|&(key, value)| own.value(key).is_some_and(|own| own != value))
        .map(|(key, _)| format!("{key:?}"))
        .collect();
    let both = added.iter().chain(own.iter());
    let pooled = Properties::from_checked(both.map(|(key, value)| (key.into(), value.clone())));
    if !clashes.is_empty() {
        let keys = clashes.join(", ");
        let text = format!(
            "The curves differed in {keys}, so the properties of the one that moved gave way"
        );
        notify(world, text);
    }
    set_properties(world, heir, pooled)
}

/// Gives the curve `heir` the road or the fill of `gone`, unless it has its own.
fn inherit<C>(world: &mut World, gone: Entity, heir: Entity, what: &str) -> Result<(), Refusal>
where
    C: Component<Mutability = Mutable> + Clone + PartialEq,
{
    match (world.get::<C>(gone), world.get::<C>(heir)) {
        (Some(old), None) => return objects::try_set(world, heir, Some(old.clone())),
        (Some(old), Some(own)) if old != own => {
            notify(
                world,
                format!("The {what} of the curve that moved gave way"),
            );
        }
        _ => {}
    }
    Ok(())
}

/// Deletes the curve `gone`, and has whatever used it use the curve `heir`.
fn absorb(world: &mut World, gone: Entity, heir: Entity) {
    guests::redirect(world, gone, heir);
    let mut scene = snapshot(world);
    let replaced = scene.entities.clone();
    let [from, to] = {
        let names = scene.names();
        [gone, heir].map(|curve| names.get(&curve).map(|&(_, name)| name.to_owned()))
    };
    if let Some((from, to)) = from.zip(to) {
        let removed = scene.names_of([gone]);
        scene
            .scene
            .redirect_references(ObjectKind::Curve, &from, &to);
        scene.scene.remove_objects(removed);
        restore(world, &mut scene, &replaced);
    }
}
