//! Adding an object of any kind, and changing its settings.
//!
//! A change is made first and checked afterwards, by the rules of a scene file. So
//! whatever the editor makes can be saved, and no kind states its limits twice.

use bevy::ecs::component::Mutable;
use bevy::prelude::*;

use super::{Names, object_mut, objects, perform};
use crate::ecs::{Look, kind_of, read_objects, spawn_object};
use crate::editor::state::{KindRegistry, Refusal, SceneRoot, Selection};
use crate::formats::ObjectKind;

/// The edit that gives an object a new value of a component.
pub struct Set<C>(pub Entity, pub C);

/// Likewise for a component that an object can do without.
pub struct SetOrRemove<C>(pub Entity, pub Option<C>);

impl<C: Component<Mutability = Mutable>> Command for Set<C> {
    type Out = ();

    fn apply(self, world: &mut World) {
        SetOrRemove(self.0, Some(self.1)).apply(world);
    }
}

impl<C: Component<Mutability = Mutable>> Command for SetOrRemove<C> {
    type Out = ();

    fn apply(self, world: &mut World) {
        perform(world, |world| try_set(world, self.0, self.1));
    }
}

/// The edit that adds an object with a name like `stem 2`, and selects it.
pub fn add(
    world: &mut World,
    kind: ObjectKind,
    stem: &str,
    components: impl Bundle,
) -> Option<Entity> {
    perform(world, |world| try_add(world, kind, stem, components))
}

pub(super) fn try_add(
    world: &mut World,
    kind: ObjectKind,
    stem: &str,
    components: impl Bundle,
) -> Result<Entity, Refusal> {
    let name = Names::in_scene(world).numbered(stem);
    let object = spawn_object(world, SceneRoot::of(world), kind, &name)
        .insert((components, Look::default()))
        .id();
    if let Err(refusal) = check(world, object) {
        world.despawn(object);
        return Err(refusal);
    }
    world.insert_resource(Selection::of(object));
    Ok(object)
}

pub(super) fn try_set<C: Component<Mutability = Mutable>>(
    world: &mut World,
    object: Entity,
    mut component: Option<C>,
) -> Result<(), Refusal> {
    try_swap(world, object, |object| {
        swap_component(object, &mut component)
    })
}

/// Makes a change that `swap` makes and takes back by turns.
pub(super) fn try_swap(
    world: &mut World,
    object: Entity,
    mut swap: impl FnMut(&mut EntityWorldMut),
) -> Result<(), Refusal> {
    swap(&mut object_mut(world, object)?);
    let Err(refusal) = check(world, object) else {
        return Ok(());
    };
    swap(&mut object_mut(world, object)?);
    if check(world, object).is_ok() {
        return Err(refusal);
    }
    // A game has made it wrong already, and putting that right may take several edits.
    swap(&mut object_mut(world, object)?);
    Ok(())
}

/// Exchanges an object's component, or its lack of one, with `held`.
pub(super) fn swap_component<C: Component<Mutability = Mutable>>(
    object: &mut EntityWorldMut,
    held: &mut Option<C>,
) {
    *held = match (held.take(), object.get_mut::<C>()) {
        (Some(new), Some(mut own)) => Some(std::mem::replace(&mut *own, new)),
        (Some(new), None) => {
            object.insert(new);
            None
        }
        (None, _) => object.take(),
    };
}

/// Checks an object's own fields, the limit on its kind, and what any kind asks of it.
fn check(world: &World, object: Entity) -> Result<(), Refusal> {
    let edited = world.get_entity(object)?;
    let kind = kind_of(edited).ok_or("it is no object of a scene")?;
    for entry in read_objects(world, [edited]).entries() {
        entry.check()?;
    }
    if kind.info().limit.is_some() {
        let of_kind = objects(world).filter(|&other| kind_of(other) == Some(kind));
        let limited = read_objects(world, of_kind).check_limit(kind);
        limited.map_err(|error| error.cause)?;
    }
    let checks = world.resource::<KindRegistry>().collect(|kind| kind.check);
    checks.iter().try_for_each(|check| check(world, object))
}
