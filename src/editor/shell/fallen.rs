//! Keeping in a level's file the objects that the game has despawned in play, like an
//! enemy that was shot.

use bevy::ecs::world::DeferredWorld;
use bevy::prelude::*;

use crate::ecs::{SceneObjects, SceneOf, kind_of};
use crate::editor::document::SceneHooks;
use crate::editor::edit::History;
use crate::editor::state::SceneRoot;
use crate::formats::{NameSet, Scene};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Fallen>()
        .add_observer(note_fallen)
        .add_observer(forget_returned);
    let mut hooks = app.world_mut().resource_mut::<SceneHooks>();
    hooks.store.push(add_fallen);
    hooks
        .restore
        .push(|world, _| world.insert_resource(Fallen::default()));
}

/// Their entries, as the history last had them. References in them may dangle.
#[derive(Resource, Default)]
struct Fallen(Scene);

/// The editor takes an object out of its scene before it despawns it.
fn note_fallen(despawned: On<Despawn, SceneOf>, mut world: DeferredWorld) {
    let object = world.entity(despawned.entity);
    // A root that is going has lost its list, and all its objects go with it.
    let root = SceneRoot::of(&world);
    let is_edited =
        object.get() == Some(&SceneOf(root)) && world.get::<SceneObjects>(root).is_some();
    let (Some(kind), Some(name), true) = (kind_of(object), object.get::<Name>(), is_edited) else {
        return;
    };
    let entry = world
        .resource::<History>()
        .present()
        .entry_alone(kind, name);
    world.resource_mut::<Fallen>().0.append_entries(entry);
}

/// An undo may bring one back, and then it can be deleted for good.
fn forget_returned(added: On<Add, SceneOf>, names: Query<&Name>, mut fallen: ResMut<Fallen>) {
    if let Ok(name) = names.get(added.entity) {
        fallen
            .0
            .retain_entries(|entry| entry.name() != name.as_str());
    }
}

fn add_fallen(world: &mut World, scene: &mut Scene) {
    let mut fallen = world.resource::<Fallen>().0.clone();
    let mut names: NameSet = scene.entries().collect();
    fallen.retain_entries(|entry| names.insert(entry.kind(), entry.name(), ()));
    // What they refer to may have been deleted or renamed since.
    let mut missing = NameSet::default();
    for edge in fallen
        .edges()
        .filter(|edge| !names.contains(edge.target, edge.name))
    {
        missing.insert(edge.target, edge.name, ());
    }
    fallen.remove_objects(missing);
    scene.append_entries(fallen);
}
