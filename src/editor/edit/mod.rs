//! Every change that the editor makes to a scene, and the history of those.
//!
//! All edits go through [`perform`]. One that can't be made changes nothing, and says
//! why.

mod arrival;
mod breaking;
mod clip;
pub mod clipboard;
mod commands;
mod cue_commands;
mod cues;
mod delete;
mod drafts;
mod guests;
pub mod history;
mod image_folder;
mod joining;
mod merge;
mod names;
mod objects;
mod outside;
mod placed_cues;
mod width_steps;

use std::collections::BTreeSet;

use bevy::prelude::*;

pub use arrival::arrive;
pub use commands::{CurveCommand, as_spline};
pub use cue_commands::{NewCue, add_cue, usual_width};
pub use delete::delete_selection;
pub use drafts::{Drafts, about, selected_bounds, transform_selection};
pub use history::{History, plugin};
pub use image_folder::ImageFolder;
pub use objects::{Set, SetOrRemove, add};
pub use outside::record_changes;

use super::state::{Refusal, SceneRoot, Selection, Viewport, notify};
use crate::ecs::{
    CurveCues, CurvePath, CurveShape, Follows, FreeCues, Look, SceneOf, Snapshot, deleted_objects,
    entities_by_name, kind_of, scene_objects,
};
use crate::formats::{ByName, ObjectKind, Scene};
use crate::geometry::{Curve, DAffine2, DVec2, End, Join};
use crate::motion::{Cue, CueId, Cues, FreeCue};
use crate::properties::Properties;
use cues::GroundedCues;
use names::Names;
use width_steps::WidthSteps;

/// A change to a plane curve, or one that suits any kind of object. For the settings of
/// other kinds there are [`add`] and [`Set`].
#[derive(Clone, Debug)]
pub enum Edit {
    AddCurve(Curve),
    /// Gives a curve any new shape. Its cues go to the anchors that are where theirs
    /// were, and free ones stay on the ground unless its points only moved.
    Shape(Entity, Curve),
    /// Gives a curve the first of these shapes, and adds the others as curves that look
    /// like it. Its cues go to the nearest places of these.
    Parts(Entity, Vec<Curve>),
    /// Gives one of a curve's cues new settings. An anchor's is not kept if it holds
    /// nothing.
    Cue(Entity, CueId, Cue),
    /// Moves the free cue at an index to a `t`.
    MoveCue(Entity, usize, f64),
    DeleteCue(Entity, usize),
    /// Brings one end of an open curve to another, and makes the two curves one.
    Attach {
        moved: (Entity, End),
        to: (Entity, End),
        join: Join,
    },
    /// Cuts a curve at these knots.
    Break(Entity, BTreeSet<usize>),
    Look(Entity, Look),
    Properties(Entity, Properties),
    Follow(Entity, Option<Entity>),
    Rename(Entity, String),
    /// Adds the objects of another scene.
    Merge(Scene),
    /// Deletes an object, and those that require it.
    Delete(Entity),
}

impl Command for Edit {
    type Out = ();

    fn apply(self, world: &mut World) {
        perform(world, |world| self.make(world));
    }
}

impl Edit {
    fn make(self, world: &mut World) -> Result<(), Refusal> {
        match self {
            Self::AddCurve(curve) => try_add_curve(world, curve).map(drop),
            Self::Shape(curve, shape) => set_shape(world, curve, shape),
            Self::Parts(curve, shapes) => breaking::replace_with_parts(world, curve, shapes),
            Self::Cue(curve, id, cue) => cue_commands::set(world, curve, id, cue),
            Self::MoveCue(curve, index, t) => cue_commands::move_to(world, curve, index, t),
            Self::DeleteCue(curve, index) => cue_commands::delete(world, curve, index),
            Self::Attach { moved, to, join } => joining::attach(world, moved, to, join),
            Self::Break(curve, knots) => breaking::break_at(world, curve, knots),
            Self::Look(object, look) => insert(world, object, look),
            Self::Properties(object, properties) => set_properties(world, object, properties),
            Self::Follow(object, Some(curve)) => insert(world, object, Follows(curve)),
            Self::Follow(object, None) => {
                object_mut(world, object)?.remove::<Follows>();
                Ok(())
            }
            Self::Rename(object, name) => {
                Names::in_scene(world).check_free(&name)?;
                insert(world, object, Name::new(name))
            }
            Self::Merge(scene) => merge::merge(world, scene.into()),
            Self::Delete(object) => {
                check_unlocked(world, object)?;
                delete::delete_objects(world, &[object]);
                Ok(())
            }
        }
    }
}

/// Makes an edit part of the history's next step, or tells the user why it was refused.
fn perform<T>(world: &mut World, edit: impl FnOnce(&mut World) -> Result<T, Refusal>) -> Option<T> {
    // A game may have despawned the scene in this very frame.
    world.get_entity(SceneRoot::of(world)).ok()?;
    world.resource_mut::<Viewport>().hold_still();
    history::prepare_for_edit(world);
    match edit(world) {
        Ok(result) => {
            world.resource_mut::<History>().note_edit();
            Some(result)
        }
        Err(refusal) => {
            notify(world, format!("Not done: {refusal}"));
            None
        }
    }
}

/// [`Edit::AddCurve`], which returns the new curve.
pub fn add_curve(world: &mut World, shape: Curve) -> Option<Entity> {
    perform(world, |world| try_add_curve(world, shape))
}

fn try_add_curve(world: &mut World, shape: Curve) -> Result<Entity, Refusal> {
    shape.validate()?;
    objects::try_add(
        world,
        ObjectKind::Curve,
        shape.kind().name(),
        CurveShape(shape),
    )
}

/// Changes a copy of a curve's shape, and applies that as an edit.
pub fn reshape(world: &mut World, curve: Entity, change: impl FnOnce(&mut Curve)) {
    if let Some(CurveShape(mut shape)) = world.get(curve).cloned() {
        change(&mut shape);
        Edit::Shape(curve, shape).apply(world);
    }
}

/// Makes the open scene's objects those of `scene`. Objects keep their identity by name,
/// and a deleted one whose name is back is revived.
pub fn replace_objects(world: &mut World, scene: &Scene) {
    history::prepare_for_edit(world);
    let root = SceneRoot::of(world);
    let replaced = entities_by_name(world, root);
    let mut wanted = Snapshot {
        scene: scene.clone(),
        entities: replaced.clone(),
    };
    for object in deleted_objects(world, root) {
        if let Some(kind) = kind_of(world.entity(object))
            && let Some(name) = world.get::<Name>(object)
            && !replaced.contains(kind, name)
        {
            wanted.entities.insert(kind, name, object);
        }
    }
    restore(world, &mut wanted, &replaced);
    world.resource_mut::<History>().note_edit();
}

fn set_shape(world: &mut World, curve: Entity, shape: Curve) -> Result<(), Refusal> {
    if shape.anchor_count() == 0 {
        return Edit::Delete(curve).make(world);
    }
    let object = world.get_entity(curve)?;
    let (old_shape, old_cues, old_free_cues) =
        object.get_components::<(&CurveShape, &CurveCues, &FreeCues)>()?;
    let mut cues = Cues::new();
    if !old_cues.is_empty() {
        shape.validate()?;
        cues = shape.carry_cues(old_cues, &old_shape.anchors().collect::<Vec<_>>());
    }
    let mut free_cues = shape.carry_free_cues(old_free_cues, old_shape);
    let is_reversed = !free_cues.is_empty() && shape.is_reverse_of(old_shape);
    if is_reversed || free_cues != old_free_cues.0 {
        let steps = WidthSteps::on(world, curve).reversed_if(is_reversed);
        steps.restore(&shape, &mut cues, &mut free_cues);
    }
    let keeps_indices = free_cues.len() == old_free_cues.len();
    let before = GroundedCues::of(world, &[curve]);
    set_shape_and_cues(world, curve, shape, cues, free_cues)?;
    if !keeps_indices {
        world.resource_mut::<Selection>().cue = None;
    }
    before.report_changes(world, &[curve]);
    Ok(())
}

fn set_shape_and_cues(
    world: &mut World,
    curve: Entity,
    shape: Curve,
    cues: Cues,
    free_cues: Vec<FreeCue>,
) -> Result<(), Refusal> {
    check_unlocked(world, curve)?;
    shape.validate()?;
    let mut shape = Some(CurveShape(shape));
    let mut cues = Some(CurveCues(cues));
    let mut free_cues = Some(FreeCues(free_cues));
    objects::try_swap(world, curve, |object| {
        objects::swap_component(object, &mut shape);
        objects::swap_component(object, &mut cues);
        objects::swap_component(object, &mut free_cues);
    })
}

fn set_properties(
    world: &mut World,
    object: Entity,
    properties: Properties,
) -> Result<(), Refusal> {
    check_unlocked(world, object)?;
    let component = (!properties.is_empty()).then_some(properties);
    objects::try_set(world, object, component)
}

fn check_unlocked(world: &World, object: Entity) -> Result<(), Refusal> {
    if world.get::<Look>(object).is_some_and(|look| look.locked) {
        let kind = kind_of(world.entity(object)).unwrap_or(ObjectKind::Curve);
        return Err(format!("the {} is locked", kind.info().noun).into());
    }
    Ok(())
}

/// One of the open scene's objects. A panel may still hold one that was just deleted.
fn object_mut(world: &mut World, object: Entity) -> Result<EntityWorldMut<'_>, Refusal> {
    if !is_in_scene(world, object) {
        return Err("the object is gone".into());
    }
    Ok(world.entity_mut(object))
}

pub fn is_in_scene(world: &World, object: Entity) -> bool {
    world.get(object) == Some(&SceneOf(SceneRoot::of(world)))
}

fn insert(world: &mut World, object: Entity, components: impl Bundle) -> Result<(), Refusal> {
    object_mut(world, object)?.insert(components);
    Ok(())
}

/// The open scene's objects, to look at.
pub fn objects(world: &World) -> impl Iterator<Item = EntityRef<'_>> {
    scene_objects(world, SceneRoot::of(world))
}

fn snapshot(world: &World) -> Snapshot {
    Snapshot::take(world, SceneRoot::of(world))
}

fn restore(world: &mut World, wanted: &mut Snapshot, replaced: &ByName<Entity>) {
    wanted.restore(world, SceneRoot::of(world), replaced);
}

/// The map from a curve's space to the world's.
pub fn to_world(world: &World, curve: Entity) -> DAffine2 {
    let path = world.get::<CurvePath>(curve);
    path.map_or(DAffine2::IDENTITY, CurvePath::to_world)
}

/// A world point in the space of new curves. A game may have moved the scene's root.
pub fn to_scene_space(world: &World, point: DVec2) -> DVec2 {
    match world.get::<GlobalTransform>(SceneRoot::of(world)) {
        Some(root) if *root != GlobalTransform::IDENTITY => {
            let to_scene = root.affine().as_daffine3().inverse();
            to_scene.transform_point3(point.extend(0.0)).truncate()
        }
        _ => point,
    }
}
