//! Edits that make one curve of two, or several of one.

use std::collections::BTreeSet;
use std::ops::Range;

use bevy::ecs::component::Mutable;
use bevy::prelude::*;

use super::cue_commands::{has_width_cues, pin_widths};
use super::{
    GroundedCues, Names, check_unlocked, guests, is_in_scene, objects, restore, set_properties,
    set_shape_and_cues, snapshot, to_world,
};
use crate::ecs::{
    Convoy, CurveCues, CurveShape, FillHoles, FollowerProgress, Follows, FreeCues, Look,
    read_objects, spawn_object,
};
use crate::editor::state::{Refusal, SceneRoot, Selection, notify};
use crate::formats::{Artwork, ByName, CurveFill, CurveRoad, ObjectKind};
use crate::geometry::{Curve, DVec2, End, Join, Landmark, Path, PointId, Spline};
use crate::motion::{Cues, FreeCue, Props};
use crate::properties::Properties;

/// A curve's cues, with the anchors that their indices refer to.
struct PlacedCues {
    cues: Cues,
    anchors: Vec<DVec2>,
}

impl PlacedCues {
    /// The cues whose anchors are still in `shape`, on their new indices.
    fn on(&self, shape: &Curve) -> Cues {
        let find = |old: usize| {
            let at = self.anchors.get(old)?;
            shape.anchors().position(|anchor| anchor == *at)
        };
        self.cues
            .iter()
            .filter_map(|(&old, cue)| Some((find(old)?, cue.clone())))
            .collect()
    }
}

fn spline_and_cues(world: &World, curve: Entity) -> Result<(Spline, PlacedCues), Refusal> {
    let object = world.get_entity(curve)?;
    let (shape, cues) = object.get_components::<(&CurveShape, &CurveCues)>()?;
    let cues = PlacedCues {
        cues: cues.0.clone(),
        anchors: shape.anchors().collect(),
    };
    Ok((shape.to_spline()?, cues))
}

fn shape_and_free_cues(world: &World, curve: Entity) -> Result<(&CurveShape, &FreeCues), Refusal> {
    Ok(world
        .get_entity(curve)?
        .get_components::<(&CurveShape, &FreeCues)>()?)
}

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
    if widths_differ || has_width_cues(world, kept) || has_width_cues(world, moved) {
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

/// Adds a curve that is named after `whole`, and has its look, road, fill and properties.
fn add_part(
    world: &mut World,
    names: &mut Names,
    whole: Entity,
    shape: Curve,
    cues: Cues,
    free_cues: Vec<FreeCue>,
) -> Entity {
    let name = names.numbered(world.get::<Name>(whole).map_or("curve", Name::as_str));
    let look = world.get::<Look>(whole).copied().unwrap_or_default();
    let part = spawn_object(world, SceneRoot::of(world), ObjectKind::Curve, &name).id();
    world
        .entity_mut(whole)
        .clone_components::<(CurveRoad, CurveFill, Properties)>(part);
    let own = (
        CurveCues(cues),
        FreeCues(free_cues),
        CurveShape(shape),
        look,
    );
    world.entity_mut(part).insert(own).id()
}

/// Gives each new part of a curve a row like each of the curve's rows of props.
fn copy_props(world: &mut World, names: &mut Names, whole: Entity, parts: &[Entity]) {
    for row in guests::followers_of(world, whole) {
        let Some(&props) = world.get::<Props>(row).filter(|_| is_in_scene(world, row)) else {
            continue;
        };
        for &part in parts {
            let name = names.numbered(world.get::<Name>(row).map_or("props", Name::as_str));
            let mut copy = spawn_object(world, SceneRoot::of(world), ObjectKind::Props, &name);
            let copy = copy.insert((props, Follows(part))).id();
            world
                .entity_mut(row)
                .clone_components::<(Look, Artwork, Properties)>(copy);
        }
    }
}

/// Adds the new `parts` of a curve to each list that has the curve, like a flock's
/// walls.
fn extend_references(world: &mut World, whole: Entity, parts: &[Entity]) {
    if parts.is_empty() {
        return;
    }
    guests::add_walls(world, whole, parts);
    // Thousands of curves may be broken at once, and few are worth a snapshot.
    if !has_optional_reference(world, whole) {
        return;
    }
    let mut scene = snapshot(world);
    let names = scene.names();
    let name = |curve: &Entity| names.get(curve).map(|&(_, name)| name);
    let mut added = ByName::<Vec<_>>::default();
    for edge in scene.scene.edges() {
        if edge.target == ObjectKind::Curve && Some(edge.name) == name(&whole) {
            let fields = added.get_or_default(edge.from.kind(), edge.from.name());
            let parts = parts.iter().filter_map(name);
            fields.extend(parts.map(|part| (edge.field, part.to_owned())));
        }
    }
    drop(names);
    scene.scene.add_references(&added);
    restore(world, &mut scene, &ByName::default());
}

fn has_optional_reference(world: &World, curve: Entity) -> bool {
    let name = world.get::<Name>(curve).map_or("", Name::as_str);
    let others = objects(world)
        .filter(|object| !object.contains::<CurveShape>() || object.contains::<FillHoles>());
    let others = read_objects(world, others);
    let mut edges = others.edges();
    edges.any(|edge| edge.name == name && !edge.dependence.is_required())
}

pub(super) fn replace_with_parts(
    world: &mut World,
    curve: Entity,
    mut shapes: Vec<Curve>,
) -> Result<(), Refusal> {
    shapes.iter().try_for_each(Curve::validate)?;
    let before = GroundedCues::of(world, &[curve]);
    let cues = GroundedCues::with_ramp_ends(world, curve).pin_to(&mut shapes);
    let parts = set_parts(world, curve, shapes, cues)?;
    before.report_changes(world, &parts);
    Ok(())
}

/// Makes a curve the first of some shapes, each with its `cues`, and adds the others. Its
/// free cues go to the nearest places of these. Returns all.
fn set_parts(
    world: &mut World,
    curve: Entity,
    shapes: Vec<Curve>,
    cues: Vec<Cues>,
) -> Result<Vec<Entity>, Refusal> {
    let (old_shape, free_cues) = shape_and_free_cues(world, curve)?;
    let free_cues = FreeCue::share_out(free_cues, old_shape, &shapes)?;
    let mut parts = shapes.into_iter().zip(cues).zip(free_cues);
    let ((shape, cues), free_cues) = parts.next().ok_or("there is no shape")?;
    set_shape_and_cues(world, curve, shape, cues, free_cues)?;
    let mut names = Names::in_scene(world);
    let mut curves = vec![curve];
    for ((shape, cues), free_cues) in parts {
        curves.push(add_part(world, &mut names, curve, shape, cues, free_cues));
    }
    copy_props(world, &mut names, curve, &curves[1..]);
    extend_references(world, curve, &curves[1..]);
    Ok(curves)
}

pub(super) fn break_at(
    world: &mut World,
    curve: Entity,
    knots: BTreeSet<usize>,
) -> Result<(), Refusal> {
    let (spline, mut cues) = spline_and_cues(world, curve)?;
    if has_width_cues(world, curve) {
        pin_widths(world, curve, knots.iter().copied(), &mut cues.cues);
    }
    let shapes = split_at_knots(spline, knots).ok_or("a curve can't be broken at its end")?;
    let to_world = to_world(world, curve);
    let paths = shapes.iter().map(|shape| shape.transformed_path(to_world));
    let paths = paths.collect::<Result<Vec<_>, _>>()?;

    let before = GroundedCues::of(world, &[curve]);
    let own_cues = shapes.iter().map(|shape| cues.on(shape)).collect();
    let curves = set_parts(world, curve, shapes, own_cues)?;
    before.report_changes(world, &curves);
    let parts: Vec<_> = curves.into_iter().zip(paths).collect();
    share_out_followers(world, curve, &parts);
    guests::line_up_convoys(world, curve);
    if let Some(&(last, _)) = parts.last() {
        world.insert_resource(Selection::of(last));
    }
    Ok(())
}

/// The open splines between the knots, in order, unless that is only the spline itself.
fn split_at_knots(mut spline: Spline, mut knots: BTreeSet<usize>) -> Option<Vec<Curve>> {
    let was_closed = spline.is_closed();
    if was_closed {
        // The first break only opens it, and makes that knot its start.
        let first = *knots.first()?;
        spline.break_at(first);
        knots = knots.iter().map(|knot| knot - first).collect();
    }
    let from_last = knots.iter().rev();
    let mut parts: Vec<Curve> = from_last
        .filter_map(|&knot| spline.break_at(knot))
        .map(Curve::from)
        .collect();
    let is_changed = !parts.is_empty() || spline.is_closed() != was_closed;
    parts.push(spline.into());
    parts.reverse();
    is_changed.then_some(parts)
}

/// Each follower goes on along the part that it is on. A convoy has to stay together.
fn share_out_followers(world: &mut World, curve: Entity, parts: &[(Entity, Path)]) {
    for follower in guests::followers_of(world, curve) {
        let is_convoy = world.get::<Convoy>(follower).is_some();
        let progress = world.get::<FollowerProgress>(follower);
        let Some(progress) = progress.filter(|_| !is_convoy) else {
            continue;
        };
        let gaps = parts
            .iter()
            .map(|(part, path)| (*part, path.nearest(progress.position()).gap));
        if let Some((nearest, _)) = gaps.min_by(|a, b| a.1.total_cmp(&b.1)) {
            guests::move_follower(world, follower, curve, nearest);
        }
    }
}
