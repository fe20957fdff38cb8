//! Adding the objects of another scene to the open one.

use bevy::prelude::*;

use super::links::Relink;
use super::{Names, restore, snapshot};
use crate::ecs::Snapshot;
use crate::editor::state::{Part, Refusal, Selection, SpaceView, leading_in_space, notify};
use crate::formats::{ByName, ObjectKind, Scene};

/// Objects to add, and how they tie in with those that are there. All names are those
/// of `scene`, before any is changed for being taken.
#[derive(Default)]
pub(super) struct Addition {
    pub scene: Scene,
    /// The open scene's objects that the new ones refer to.
    pub outside: ByName<Entity>,
    /// The references that the open scene's objects get to the new ones.
    pub inbound: Vec<InboundReference>,
    /// The deleted entities that some of the new objects get back.
    pub revived: ByName<Entity>,
    /// The open scene's junctions that get knots of those back.
    pub relinks: Vec<Relink>,
    /// Whether a knot that one of those was linked to has moved or gone.
    pub loses_links: bool,
}

pub(super) struct InboundReference {
    pub from: Entity,
    pub field: &'static str,
    pub target: ObjectKind,
    pub name: String,
}

impl From<Scene> for Addition {
    fn from(scene: Scene) -> Self {
        Self { scene, ..default() }
    }
}

/// Adds objects, under new names where theirs are taken, and selects them.
pub(super) fn merge(world: &mut World, addition: Addition) -> Result<(), Refusal> {
    let mut merged = snapshot(world);
    let replaced = merged.entities.clone();
    let new_names = choose_names(world, &merged, &addition);
    let inbound = name_inbound_references(&merged, &addition.inbound, &new_names);

    let mut added = addition.scene;
    added.rename_objects(&new_names);
    let added_names: Vec<_> = added
        .entries()
        .map(|entry| (entry.kind(), entry.name().to_owned()))
        .collect();
    for (kind, old_name, &entity) in addition.revived.iter() {
        if let Some(name) = new_names.get(kind, old_name) {
            merged.entities.insert(kind, name, entity);
        }
    }
    merged.scene.add_references(&inbound);
    merged.scene.append_entries(added);
    merged.scene.validate()?;
    restore(world, &mut merged, &replaced);
    let mut loses_links = addition.loses_links;
    for relink in &addition.relinks {
        loses_links |= !relink.apply(world);
    }
    if loses_links {
        notify(
            world,
            "Links to knots that have moved or gone since the cut are lost",
        );
    }

    let objects: Vec<_> = added_names
        .iter()
        .filter_map(|(kind, name)| Some((*merged.entities.get(*kind, name)?, *kind)))
        .collect();
    select(world, &objects);
    Ok(())
}

/// For each name in `addition`, the one that its object has in the merged scene.
fn choose_names(world: &World, open: &Snapshot, addition: &Addition) -> ByName<String> {
    let mut names = Names::in_scene(world);
    let mut new_names = ByName::default();
    // Those that are free first, so that no numbered name takes one of them.
    let (clashing, free): (Vec<_>, Vec<_>) =
        (addition.scene.entries()).partition(|entry| names.is_taken(entry.name()));
    for entry in free {
        names.take(entry.name());
        new_names.insert(entry.kind(), entry.name(), entry.name().to_owned());
    }
    for entry in clashing {
        new_names.insert(entry.kind(), entry.name(), names.numbered(entry.name()));
    }

    let present_names = open.names();
    for (kind, old_name, entity) in addition.outside.iter() {
        if let Some(&(_, name)) = present_names.get(entity) {
            new_names.insert(kind, old_name, name.to_owned());
        }
    }
    new_names
}

/// For each of the open scene's objects, its fields that get a name, and those names.
fn name_inbound_references(
    open: &Snapshot,
    references: &[InboundReference],
    new_names: &ByName<String>,
) -> ByName<Vec<(&'static str, String)>> {
    let present_names = open.names();
    let mut named = ByName::<Vec<_>>::default();
    for reference in references {
        let from = present_names.get(&reference.from);
        let target = new_names.get(reference.target, &reference.name);
        if let Some((&(kind, name), target)) = from.zip(target) {
            let fields = named.get_or_default(kind, name);
            fields.push((reference.field, target.clone()));
        }
    }
    named
}

fn select(world: &mut World, objects: &[(Entity, ObjectKind)]) {
    let mut selection = Selection::of_parts(objects.iter().map(|&(it, _)| (it, Part::Whole)));
    if let Some(leading) = leading_in_space(objects.iter().copied()) {
        selection.object = Some(leading);
        world.resource_mut::<SpaceView>().framing = true;
    }
    world.insert_resource(selection);
}
