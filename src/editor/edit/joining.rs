//! The edit that makes one curve of two.

use std::ops::Range;

use bevy::ecs::component::Mutable;
use bevy::prelude::*;

use super::cue_commands::{course_of, pin_widths};
use super::cues::LOST_WITH_KNOTS;
use super::placed_cues::{PlacedCues, shape_and_free_cues, spline_and_cues};
use super::{
    GroundedCues, Links, WidthSteps, check_unlocked, guests, objects, restore, set_properties,
    set_shape, set_shape_and_cues, snapshot,
};
use crate::ecs::OneWay;
use crate::editor::state::{Refusal, Selection, notify};
use crate::formats::{CurveFill, CurveRoad, ObjectKind, PropsEntry, Scene};
use crate::geometry::{Curve, End, Join, Kind, Landmark, PointId};
use crate::motion::{Course, Cue, Cues, FreeCue};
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
    prepare_links(world, (moved, moved_end), (kept, kept_end))?;
    let links = Links::on(world, &[kept, moved]);
    let (mut spline, mut kept_cues) = spline_and_cues(world, kept)?;
    let (moved_spline, mut moved_cues) = spline_and_cues(world, moved)?;
    let moved_last = moved_spline.knots().len().saturating_sub(1);
    let tapers = keep_widths(
        world,
        (moved, moved_end),
        (kept, kept_end),
        [&mut moved_cues, &mut kept_cues],
    );
    let shared_knot = if moved == kept {
        spline.close_with(join);
        0
    } else {
        let shared_knot = spline
            .attach(kept_end, moved_spline, moved_end, join)
            .ok_or("only open curves can be joined")?;
        let [moved_anchor, _] = last_two_anchors(&moved_cues, moved_end);
        moved_cues.anchors[moved_anchor] = spline.knots()[shared_knot].at;
        shared_knot
    };
    let shape = Curve::from(spline);
    let (mut cues, has_lost_any) = pool_cues(kept_cues.on(&shape).chain(moved_cues.on(&shape)));
    let mut free_cues = if moved == kept {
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
    let moved_steps = WidthSteps::on(world, moved).reversed_if(moved_end == kept_end);
    let steps = WidthSteps::on(world, kept).and(moved_steps);
    steps.restore(&shape, &mut cues, &mut free_cues);
    let mut joined = vec![kept, moved];
    joined.dedup();
    let before = GroundedCues::of(world, &joined);
    let count = shape.anchor_count();
    set_shape_and_cues(world, kept, shape, cues, free_cues)?;
    let successors = links.successors(|(curve, knot)| {
        let from_join = match moved_end {
            End::First => knot,
            End::Last => moved_last.saturating_sub(knot),
        };
        let knot = match (curve == kept, kept_end) {
            _ if moved == kept => knot % count,
            (true, End::Last) => knot,
            (true, End::First) => shared_knot + knot,
            (false, End::Last) => shared_knot + from_join,
            (false, End::First) => shared_knot - from_join,
        };
        [(kept, knot)]
    });
    links.carry(world, &successors);
    if has_lost_any {
        notify(world, LOST_WITH_KNOTS);
    }
    if tapers {
        notify(
            world,
            "The widths differed, so the road tapers beside the join",
        );
    }
    let now = GroundedCues::of(world, &[kept]);
    before.report_moves_to(world, &now);
    if moved != kept {
        pool_properties(world, moved, kept)?;
        report_one_way(world, moved, kept, moved_end == kept_end);
        // Cues hold the width.
        let paint = |road: &CurveRoad| CurveRoad {
            width: 0.0,
            ..road.clone()
        };
        inherit(world, moved, kept, "road", paint)?;
        inherit(world, moved, kept, "fill", CurveFill::clone)?;
        absorb(world, moved, kept);
        guests::line_up_convoys(world, kept);
    }
    world.insert_resource(Selection::of_point(kept, PointId::Anchor(shared_knot)));
    Ok(())
}

/// Checks that the end may move, and makes linked curves splines, whose knots the join keeps.
fn prepare_links(
    world: &mut World,
    moved: (Entity, End),
    kept: (Entity, End),
) -> Result<(), Refusal> {
    let mut splines = Vec::new();
    let mut ends = Vec::new();
    for (curve, end) in [moved, kept] {
        let (shape, _) = shape_and_free_cues(world, curve)?;
        if shape.is_closed() && moved.0 != kept.0 {
            return Err("only open curves can be joined".into());
        }
        let anchor = match end {
            End::First => 0,
            End::Last => shape.anchor_count().saturating_sub(1),
        };
        ends.push(anchor);
        if shape.kind() != Kind::Spline && !Links::on(world, &[curve]).is_empty() {
            splines.push((curve, shape.to_spline()?));
        }
    }
    check_unlocked(world, kept.0)?;
    let to = shape_and_free_cues(world, kept.0)?
        .0
        .point(PointId::Anchor(ends[1]));
    let moves = |knot| to.filter(|_| moved.0 != kept.0 && knot == (moved.0, ends[0]));
    Links::on(world, &[moved.0]).check_moves(world, moves)?;
    splines.dedup_by_key(|(curve, _)| *curve);
    (splines.into_iter()).try_for_each(|(curve, spline)| set_shape(world, curve, spline.into()))
}

/// The joined curve is one-way if the one that stayed was, and in its direction.
fn report_one_way(world: &mut World, moved: Entity, kept: Entity, is_reversed: bool) {
    let text = match [moved, kept].map(|it| world.get::<OneWay>(it).is_some()) {
        [true, false] => "The curve that moved is no longer one-way",
        [false, true] => "The whole curve is now one-way",
        [true, true] if is_reversed => "The curve that moved is now one-way the other way",
        _ => return,
    };
    notify(world, text);
}

/// The anchor at an end, and the one beside it.
fn last_two_anchors(placed: &PlacedCues, end: End) -> [usize; 2] {
    let last = placed.anchors.len().saturating_sub(1);
    match end {
        End::First => [0, 1],
        End::Last => [last, last.saturating_sub(1)],
    }
}

/// Adds the cues that hold two roads' widths once they are one. Returns whether they differ
/// where they meet, so that the one that moves tapers over its first segment.
fn keep_widths(
    world: &World,
    (moved, moved_end): (Entity, End),
    (kept, kept_end): (Entity, End),
    [moved_cues, kept_cues]: [&mut PlacedCues; 2],
) -> bool {
    let width_of = |curve| world.get::<CurveRoad>(curve).map(|road| road.width);
    let differ = |a: Option<f64>, b: Option<f64>| a.zip(b).is_some_and(|(a, b)| a != b);
    let has_width_cues = |curve| course_of(world, curve).is_some_and(Course::has_width_cues);
    if !(differ(width_of(kept), width_of(moved)) || has_width_cues(kept) || has_width_cues(moved)) {
        return false;
    }
    for (curve, placed) in [(kept, &mut *kept_cues), (moved, &mut *moved_cues)] {
        let ends = [0, placed.anchors.len().saturating_sub(1)];
        pin_widths(world, curve, ends, &mut placed.cues);
    }
    let [moved_anchor, beside] = last_two_anchors(moved_cues, moved_end);
    let [kept_anchor, _] = last_two_anchors(kept_cues, kept_end);
    let width_at = |placed: &PlacedCues, anchor| placed.cues.get(&anchor)?.width;
    let tapers = differ(
        width_at(moved_cues, moved_anchor),
        width_at(kept_cues, kept_anchor),
    );
    if tapers {
        pin_widths(world, moved, [beside], &mut moved_cues.cues);
    }
    tapers
}

/// Makes one cue of those that share an anchor, in which the earlier has its way. Also returns
/// whether any setting but a width was lost.
fn pool_cues(all: impl Iterator<Item = (usize, Cue)>) -> (Cues, bool) {
    /// Returns whether `other` is lost.
    fn pool<T: PartialEq>(own: &mut T, other: T, usual: T) -> bool {
        if *own == usual {
            *own = other;
            return false;
        }
        other != usual && other != *own
    }
    let mut cues = Cues::new();
    let mut has_lost_any = false;
    for (anchor, cue) in all {
        let usual = Cue::default();
        let own = cues.entry(anchor).or_default();
        own.width = own.width.or(cue.width);
        has_lost_any |= pool(&mut own.marker, cue.marker, usual.marker)
            | pool(&mut own.wait, cue.wait, usual.wait)
            | pool(&mut own.speed_factor, cue.speed_factor, usual.speed_factor)
            | pool(&mut own.properties, cue.properties, usual.properties);
    }
    (cues, has_lost_any)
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

/// Gives the curve `heir` the road or the fill of `gone`, unless it has its own. The user is
/// told if the two differ in what would be `lost`.
fn inherit<C>(
    world: &mut World,
    gone: Entity,
    heir: Entity,
    what: &str,
    lost: impl Fn(&C) -> C,
) -> Result<(), Refusal>
where
    C: Component<Mutability = Mutable> + Clone + PartialEq,
{
    match (world.get::<C>(gone), world.get::<C>(heir)) {
        (Some(old), None) => return objects::try_set(world, heir, Some(old.clone())),
        (Some(old), Some(own)) if lost(old) != lost(own) => {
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
        let mut removed = scene.names_of([gone]);
        for name in twin_rows(&scene.scene, &from, &to) {
            removed.insert(ObjectKind::Props, name, ());
        }
        pool_holes(&mut scene.scene, &from, &to);
        scene
            .scene
            .redirect_references(ObjectKind::Curve, &from, &to);
        scene.scene.remove_objects(removed);
        restore(world, &mut scene, &replaced);
    }
}

/// The rows of props on the curve `gone` that `heir` has too, as after a break. Both would
/// line the whole, one on top of the other.
fn twin_rows<'a>(scene: &'a Scene, gone: &'a str, heir: &str) -> impl Iterator<Item = &'a str> {
    let unnamed = |row: &PropsEntry| PropsEntry {
        name: String::new(),
        curve: String::new(),
        ..row.clone()
    };
    let of_heir = scene.props.iter().filter(|row| row.curve == heir);
    let of_heir: Vec<_> = of_heir.map(unnamed).collect();
    (scene.props.iter())
        .filter(move |row| row.curve == gone && of_heir.contains(&unnamed(row)))
        .map(|row| row.name.as_str())
}

/// Gives the curve `heir` the holes of `gone` too.
fn pool_holes(scene: &mut Scene, gone: &str, heir: &str) {
    let gone = scene.curves.iter().find(|curve| curve.name == gone);
    let mut holes = gone.map(|curve| curve.holes.clone()).unwrap_or_default();
    if let Some(heir) = scene.curves.iter_mut().find(|curve| curve.name == heir) {
        holes.retain(|hole| *hole != heir.name && !heir.holes.contains(hole));
        heir.holes.append(&mut holes);
    }
}
