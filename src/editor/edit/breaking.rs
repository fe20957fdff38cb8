//! Edits that make several curves of one.

use std::collections::BTreeSet;

use bevy::prelude::*;

use super::cue_commands::{course_of, pin_widths};
use super::placed_cues::{shape_and_free_cues, spline_and_cues};
use super::{
    GroundedCues, Links, Names, WidthSteps, guests, is_in_scene, objects, restore,
    set_shape_and_cues, snapshot, to_world,
};
use crate::ecs::{
    Convoy, CurveCues, CurveShape, FillHoles, FollowerProgress, Follows, FreeCues, Junction, Look,
    Navigator, OneWay, read_objects, spawn_object,
};
use crate::editor::state::{Refusal, SceneRoot, Selection};
use crate::formats::{Artwork, ByName, CurveFill, CurveRoad, ObjectKind};
use crate::geometry::{Curve, Path, Spline, winding_number};
use crate::motion::{Course, Cues, FreeCue, Props};
use crate::properties::Properties;

/// So many points of each segment tell well enough what a curve goes round.
const OUTLINE_SAMPLES: usize = 8;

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
        .clone_components::<(CurveRoad, CurveFill, OneWay, Properties)>(part);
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

/// Hands each of a curve's holes to the new part that goes round it, if one does.
fn share_out_holes(world: &mut World, whole: Entity, parts: &[Entity]) {
    let Some(FillHoles(mut left)) = world.get(whole).cloned() else {
        return;
    };
    let path_of = |world: &World, curve| world.get::<CurveShape>(curve)?.0.path().ok();
    for &part in parts {
        let Some(path) = path_of(world, part) else {
            continue;
        };
        let samples = OUTLINE_SAMPLES * path.segments().len();
        let sample = |index| path.at(index as f64 / samples as f64).position();
        let outline: Vec<_> = (0..=samples).map(sample).collect();
        let is_inside = |hole: &mut Entity| {
            let middle = path_of(world, *hole).map(|hole| hole.bounds().center());
            middle.is_some_and(|middle| winding_number(&outline, middle) != 0)
        };
        let inside: Vec<_> = left.extract_if(.., is_inside).collect();
        if !inside.is_empty() {
            world.entity_mut(part).insert(FillHoles(inside));
        }
    }
    if left.is_empty() {
        world.entity_mut(whole).remove::<FillHoles>();
    } else {
        world.entity_mut(whole).insert(FillHoles(left));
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
    // Links are carried over by themselves.
    let others = objects(world)
        .filter(|object| !object.contains::<Junction>())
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
    let links = Links::on(world, &[curve]);
    let pinned = links.pin_to(shape_and_free_cues(world, curve)?.0, &mut shapes);
    let anchors: Vec<Vec<_>> = shapes.iter().map(|it| it.anchors().collect()).collect();
    let cues = GroundedCues::with_ramp_ends(world, curve).pin_to(&mut shapes);
    // Cues may have added knots before the linked ones.
    let shifted = shapes.iter().zip(&anchors);
    let shifted: Vec<_> = shifted.map(|(it, old)| it.anchor_successors(old)).collect();
    let parts = set_parts(world, curve, shapes, cues)?;
    let successors = links.successors(|(_, old)| {
        let &(part, knot) = pinned.get(&old)?;
        Some((parts[part], shifted[part][knot]?))
    });
    links.carry(world, &successors);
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
    share_out_holes(world, curve, &curves[1..]);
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
    let links = Links::on(world, &[curve]);
    let count = spline.knots().len();
    let seam = knots.first().copied().filter(|_| spline.is_closed());
    if course_of(world, curve).is_some_and(Course::has_width_cues) {
        pin_widths(world, curve, knots.iter().copied(), &mut cues.cues);
    }
    let shapes = split_at_knots(spline, knots).ok_or("a curve can't be broken at its end")?;
    let to_world = to_world(world, curve);
    let paths = shapes.iter().map(|shape| shape.transformed_path(to_world));
    let paths = paths.collect::<Result<Vec<_>, _>>()?;

    let before = GroundedCues::of(world, &[curve]);
    let steps = WidthSteps::on(world, curve);
    let cues_of = |shape| {
        let mut own = cues.on(shape).collect();
        steps.hold_ends(shape, &mut own);
        own
    };
    let own_cues = shapes.iter().map(cues_of).collect();
    let counts: Vec<_> = shapes.iter().map(Curve::anchor_count).collect();
    let curves = set_parts(world, curve, shapes, own_cues)?;
    let successors = links.successors(|(_, knot)| {
        let along = match seam {
            Some(seam) if seam == knot => vec![0, count],
            Some(seam) => vec![(knot + count - seam) % count],
            None => vec![knot],
        };
        let places = along.into_iter().flat_map(|it| knots_of_parts(&counts, it));
        places.map(|(part, knot)| (curves[part], knot))
    });
    links.carry(world, &successors);
    before.report_changes(world, &curves);
    let parts: Vec<_> = curves.into_iter().zip(paths).collect();
    share_out_followers(world, curve, &parts);
    guests::line_up_convoys(world, curve);
    if let Some(&(last, _)) = parts.last() {
        world.insert_resource(Selection::of(last));
    }
    Ok(())
}

/// Each part that has the knot so far `along` all of them, with its index there. The parts have
/// these `counts` of knots, and each starts at the last of the one before.
fn knots_of_parts(counts: &[usize], along: usize) -> Vec<(usize, usize)> {
    let mut start = 0;
    let mut found = Vec::new();
    for (part, &count) in counts.iter().enumerate() {
        if (start..start + count).contains(&along) {
            found.push((part, along - start));
        }
        start += count - 1;
    }
    found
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

/// Each follower goes on along the part that it is on. A convoy has to stay together, and
/// a navigator only sets out on its curve.
fn share_out_followers(world: &mut World, curve: Entity, parts: &[(Entity, Path)]) {
    for follower in guests::followers_of(world, curve) {
        let stays =
            world.get::<Convoy>(follower).is_some() || world.get::<Navigator>(follower).is_some();
        let progress = world.get::<FollowerProgress>(follower);
        let Some(progress) = progress.filter(|_| !stays) else {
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
