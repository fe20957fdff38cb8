//! What each kind of object says about its components, and the list of the kinds.

use std::any::TypeId;

use bevy::prelude::*;

use super::{Reader, Writer};
use crate::formats::{self, Entry, ObjectKind, Scene};

/// How an entry of a scene file becomes components, and back.
pub(super) trait SceneObject: Entry + PartialEq + Sized {
    /// The component that makes an entity an object of this kind.
    type Marker: Component;

    /// Whether it is a child of the scene's root, and so moves with it.
    const IS_CHILD_OF_ROOT: bool = false;

    /// The entry for an entity, unless it requires something outside the scene.
    fn read(object: &Reader) -> Option<Self>;

    /// Gives an entity the components for this entry, all but its name and properties.
    fn write(&self, object: &mut Writer);
}

/// A kind's [`SceneObject`], without its type.
pub(super) struct Codec {
    marker: TypeId,
    pub is_child_of_root: bool,
    /// Adds an entity's entry to a scene, and says whether it has one.
    pub read: fn(&Reader, &mut Scene) -> bool,
    /// Whether an entity reads as the entry at an index of this kind's list.
    pub reads_as: fn(&Scene, usize, &Reader) -> bool,
    /// Writes the entry at such an index.
    pub write: fn(&Scene, usize, &mut Writer),
}

impl Codec {
    pub fn of(kind: ObjectKind) -> Self {
        match kind {
            ObjectKind::Curve => Self::new::<formats::CurveEntry>(),
            ObjectKind::Junction => Self::new::<formats::JunctionEntry>(),
            ObjectKind::Follower => Self::new::<formats::FollowerEntry>(),
            ObjectKind::Flock => Self::new::<formats::FlockEntry>(),
            ObjectKind::Props => Self::new::<formats::PropsEntry>(),
            ObjectKind::Picture => Self::new::<formats::PictureEntry>(),
            ObjectKind::SpaceCurve => Self::new::<formats::SpaceCurveEntry>(),
            ObjectKind::Surface => Self::new::<formats::SurfaceEntry>(),
        }
    }

    fn new<T: SceneObject>() -> Self {
        Self {
            marker: TypeId::of::<T::Marker>(),
            is_child_of_root: T::IS_CHILD_OF_ROOT,
            read: |object, scene| {
                let entry = T::read(object);
                entry.map(|entry| T::list_mut(scene).push(entry)).is_some()
            },
            reads_as: |scene, index, object| T::read(object).as_ref() == T::list(scene).get(index),
            write: |scene, index, object| {
                let entry = &T::list(scene)[index];
                // First, so that a game's observer of the kind's components finds them.
                let properties = entry.properties();
                object.set_or_remove((!properties.is_empty()).then(|| properties.clone()));
                entry.write(object);
            },
        }
    }
}

/// Which kind of object an entity is, if any.
pub(crate) fn kind_of(object: EntityRef) -> Option<ObjectKind> {
    find_kind(|marker| object.contains_type_id(marker))
}

fn find_kind(has: impl Fn(TypeId) -> bool) -> Option<ObjectKind> {
    let marked = ObjectKind::ALL
        .into_iter()
        .filter(|&kind| has(Codec::of(kind).marker));
    // A game can make anything follow a curve, and it stays what it was.
    marked.min_by_key(|&kind| kind == ObjectKind::Follower)
}

/// [`kind_of`] for systems. It reads no component, so it conflicts with no query.
#[cfg(feature = "draw")]
#[derive(bevy::ecs::system::SystemParam)]
pub(crate) struct Kinds<'w, 's> {
    archetypes: Query<'w, 's, &'static bevy::ecs::archetype::Archetype>,
    components: &'w bevy::ecs::component::Components,
}

#[cfg(feature = "draw")]
impl Kinds<'_, '_> {
    pub fn of(&self, object: Entity) -> Option<ObjectKind> {
        let archetype = self.archetypes.get(object).ok()?;
        find_kind(|marker| {
            let id = self.components.get_id(marker);
            id.is_some_and(|id| archetype.contains(id))
        })
    }
}
