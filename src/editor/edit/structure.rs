//! Edits that make one curve of two, two of one, or one scene of two.

use std::collections::{BTreeSet, HashMap, HashSet};

use bevy::prelude::*;

use super::{Edit, Names, Refusal, insert, objects, spawn, users_of};
use crate::ecs::{
    Convoy, ConvoyOf, CurveCues, CurveShape, Flock, FollowerProgress, Follows, Look, SurfaceShape,
    apply_scene, snapshot_scene,
};
use crate::editor::document::Document;
use crate::editor::selection::{Part, Selection};
use crate::formats::Scene;
use crate::geometry::{Curve, DVec2, End, Join, PointId, Spline, Surface};
use crate::motion::Cues;

/// A curve as a spline, with its cues and the anchors that they refer to.
fn take_apart(world: &World, curve: Entity) -> Result<(Spline, Cues, Vec<DVec2>), Refusal> {
    let (shape, cues) = world
        .get_entity(curve)?
        .get_components::<(&CurveShape, &CurveCues)>()?;
    Ok((
        shape.to_spline()?,
        cues.0.clone(),
        shape.anchors().collect(),
    ))
}

/// The cues whose anchors are still in `shape`, on their new indices.
fn cues_in(shape: &Curve, cues: &Cues, before: &[DVec2]) -> Cues {
    let find = |old: usize| {
        shape
            .anchors()
            .position(|anchor| Some(&anchor) == before.get(old))
    };
    cues.iter()
        .filter_map(|(&old, cue)| Some((find(old)?, cue.clone())))
        .collect()
}

fn replace(world: &mut World, curve: Entity, shape: Curve, cues: Cues) -> Result<(), Refusal> {
    shape.validate()?;
    Edit::Cues(curve, cues).make(world)?;
    insert(world, curve, CurveShape(shape))
}

pub(super) fn attach(
    world: &mut World,
    moved: (Entity, End),
    to: (Entity, End),
    join: Join,
) -> Result<(), Refusal> {
    let (mut spline, cues, anchors) = take_apart(world, to.0)?;
    let (other, other_cues, mut other_anchors) = take_apart(world, moved.0)?;
    let shared = if moved.0 == to.0 {
        spline.close_with(join);
        0
    } else {
        let shared = spline
            .attach(to.1, other, moved.1, join)
            .ok_or("only open curves can be joined")?;
        let end = if moved.1 == End::First {
            0
        } else {
            other_anchors.len() - 1
        };
        other_anchors[end] = spline.knots()[shared].at;
        shared
    };
    let shape = Curve::from(spline);
    let mut all_cues = cues_in(&shape, &other_cues, &other_anchors);
    all_cues.extend(cues_in(&shape, &cues, &anchors));
    replace(world, to.0, shape, all_cues)?;
    if moved.0 != to.0 {
        for user in users_of(world, moved.0) {
            insert(world, user, Follows(to.0))?;
        }
        for mut flock in world
            .query::<&mut Flock>()
            .iter_mut(world)
            .filter(|flock| flock.walls.contains(&moved.0))
        {
            flock.walls.retain(|wall| ![moved.0, to.0].contains(wall));
            flock.walls.push(to.0);
        }
        for mut surface in world.query::<&mut SurfaceShape>().iter_mut(world) {
            if let Surface::Revolved { profile, .. } | Surface::Swept { profile, .. } =
                &mut surface.0
                && *profile == moved.0
            {
                *profile = to.0;
            }
        }
        world.despawn(moved.0);
    }
    world.insert_resource(Selection::of_point(to.0, PointId::Anchor(shared)));
    Ok(())
}

/// Adds a curve that is named after `whole`, and looks like it.
fn add_part(
    world: &mut World,
    names: &mut Names,
    whole: Entity,
    shape: Curve,
    cues: Cues,
) -> Result<Entity, Refusal> {
    let (name, &look) = world
        .get_entity(whole)?
        .get_components::<(&Name, &Look)>()?;
    let name = names.numbered(name);
    let part = spawn(world, name, (CurveCues(cues), CurveShape(shape)));
    insert(world, part, look).map(|()| part)
}

pub(super) fn replace_with_parts(
    world: &mut World,
    curve: Entity,
    shapes: Vec<Curve>,
) -> Result<(), Refusal> {
    shapes.iter().try_for_each(Curve::validate)?;
    let (mut names, mut shapes) = (Names::in_scene(world), shapes.into_iter());
    Edit::Shape(curve, shapes.next().ok_or("there is no shape")?).make(world)?;
    shapes.try_for_each(|shape| add_part(world, &mut names, curve, shape, Cues::new()).map(drop))
}

pub(super) fn break_at(
    world: &mut World,
    curve: Entity,
    mut knots: BTreeSet<usize>,
) -> Result<(), Refusal> {
    let (mut spline, cues, anchors) = take_apart(world, curve)?;
    let before = spline.clone();
    if let Some(first) = knots.first().copied().filter(|_| spline.is_closed()) {
        spline.break_at(first);
        knots = knots.iter().map(|knot| knot - first).collect();
    }
    let rests: Vec<Curve> = knots
        .iter()
        .rev()
        .filter_map(|&knot| spline.break_at(knot))
        .map(Curve::from)
        .collect();
    if spline == before {
        return Err("a curve can't be broken at its end".into());
    }
    let first = Curve::from(spline);
    let first_cues = cues_in(&first, &cues, &anchors);
    replace(world, curve, first.clone(), first_cues)?;
    let (mut names, space) = (Names::in_scene(world), super::to_world(world, curve));
    let mut parts = vec![(curve, first.transformed_path(space)?)];
    for rest in rests.into_iter().rev() {
        let path = rest.transformed_path(space)?;
        let cues = cues_in(&rest, &cues, &anchors);
        let part = add_part(world, &mut names, curve, rest, cues)?;
        parts.push((part, path));
    }
    // Each follower goes on along the part that it is on. A convoy has to stay
    // together.
    for user in users_of(world, curve) {
        let alone = world.get::<Convoy>(user).is_none() && world.get::<ConvoyOf>(user).is_none();
        let Some(at) = world
            .get::<FollowerProgress>(user)
            .filter(|_| alone)
            .map(FollowerProgress::position)
        else {
            continue;
        };
        let gaps = parts
            .iter()
            .map(|(part, path)| (path.nearest(at).gap, *part));
        insert(
            world,
            user,
            Follows(
                gaps.min_by(|a, b| a.0.total_cmp(&b.0))
                    .map_or(curve, |(_, part)| part),
            ),
        )?;
    }
    world.insert_resource(Selection::of(parts[parts.len() - 1].0));
    Ok(())
}

/// Adds the objects of `added` to the open scene, under new names where theirs are
/// taken.
pub(super) fn merge(world: &mut World, mut added: Scene) -> Result<(), Refusal> {
    let root = world.resource::<Document>().root;
    let old: HashSet<Entity> = objects(world).map(|object| object.id()).collect();
    let mut names = Names::in_scene(world);
    let mut rename = |name: &mut String| {
        let free = names.claim(name);
        (std::mem::replace(name, free.clone()), free)
    };
    let names = added.curves.iter_mut().map(|entry| &mut entry.name);
    let curves: HashMap<_, _> = names
        .chain(added.space_curves.iter_mut().map(|entry| &mut entry.name))
        .map(&mut rename)
        .collect();
    let flocks: HashMap<_, _> = added
        .flocks
        .iter_mut()
        .map(|entry| rename(&mut entry.name))
        .collect();
    let follow = |name: &mut String, renamed: &HashMap<String, String>| {
        *name = renamed.get(name).unwrap_or(name).clone()
    };
    for follower in &mut added.followers {
        rename(&mut follower.name);
        follow(&mut follower.curve, &curves);
    }
    for entry in &mut added.surfaces {
        rename(&mut entry.name);
        entry.surface = entry
            .surface
            .with_references(|name| curves.get(name).cloned())
            .ok_or("a surface lacks its curve")?;
    }
    for flock in &mut added.flocks {
        flock
            .curve
            .iter_mut()
            .chain(&mut flock.walls)
            .for_each(|name| follow(name, &curves));
        flock
            .chases
            .iter_mut()
            .chain(&mut flock.flees)
            .for_each(|name| follow(name, &flocks));
    }

    let mut scene = snapshot_scene(world, root);
    scene.curves.append(&mut added.curves);
    scene.followers.append(&mut added.followers);
    scene.flocks.append(&mut added.flocks);
    if !(added.space_curves.is_empty() && added.surfaces.is_empty()) {
        world
            .resource_mut::<crate::editor::space::SpaceView>()
            .framing = true;
    }
    scene.space_curves.append(&mut added.space_curves);
    scene.surfaces.append(&mut added.surfaces);
    scene.validate()?;
    apply_scene(world, root, &scene);
    let new = objects(world)
        .filter(|object| !old.contains(&object.id()))
        .map(|object| (object.id(), Part::Whole));
    let mut selection = Selection::of_parts(new);
    // A surface says more than the curves that came with it.
    let surface = selection
        .parts
        .keys()
        .copied()
        .find(|&object| world.get::<SurfaceShape>(object).is_some());
    selection.object = surface.or(selection.object);
    world.insert_resource(selection);
    Ok(())
}
