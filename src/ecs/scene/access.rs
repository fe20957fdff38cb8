//! One object's components, as its kind reads and writes them. References are names in
//! an entry and entities in a component, and these translate.

use bevy::prelude::*;

use super::SceneOf;
use super::kinds::kind_of;
use crate::ecs::{Follows, Look};
use crate::formats::{ByName, ObjectKind, Rgb};
use crate::properties::Properties;

/// An object that is being read.
pub(super) struct Reader<'a> {
    pub(super) object: EntityRef<'a>,
    /// The kind and the name of each of the scene's objects.
    pub(super) names: &'a dyn Fn(Entity) -> Option<(ObjectKind, String)>,
}

impl<'a> Reader<'a> {
    pub fn get<C: Component>(&self) -> Option<&'a C> {
        self.object.get()
    }

    pub fn name(&self) -> String {
        let own = (self.names)(self.object.id());
        own.map(|(_, name)| name).unwrap_or_default()
    }

    pub fn look(&self) -> Look {
        self.get().copied().unwrap_or_default()
    }

    pub fn color(&self) -> Option<Rgb> {
        self.look().color.map(Rgb)
    }

    pub fn properties(&self) -> Properties {
        self.get().cloned().unwrap_or_default()
    }

    /// The name of another entity, if it is in the scene and of that kind.
    pub fn name_of(&self, kind: ObjectKind, entity: Entity) -> Option<String> {
        let (own_kind, name) = (self.names)(entity)?;
        (own_kind == kind).then_some(name)
    }

    pub fn names_of(&self, kind: ObjectKind, entities: &[Entity]) -> Vec<String> {
        let name = |&entity: &Entity| self.name_of(kind, entity);
        entities.iter().filter_map(name).collect()
    }

    /// The name of the curve that it [`Follows`].
    pub fn followed(&self) -> Option<String> {
        self.name_of(ObjectKind::Curve, self.get::<Follows>()?.0)
    }
}

/// An object that is being written. Whatever is as wanted already is not touched, so
/// that it doesn't count as changed.
pub(super) struct Writer<'a> {
    pub(super) object: EntityWorldMut<'a>,
    /// Of all the objects that are being written.
    pub(super) entities: &'a ByName<Entity>,
    pub(super) root: Entity,
}

impl Writer<'_> {
    pub fn get<C: Component>(&self) -> Option<&C> {
        self.object.get()
    }

    pub fn set<C: Component + PartialEq>(&mut self, wanted: C) {
        self.set_or_remove(Some(wanted));
    }

    pub fn set_or_remove<C: Component + PartialEq>(&mut self, wanted: Option<C>) {
        if self.get::<C>() != wanted.as_ref() {
            match wanted {
                Some(component) => self.object.insert(component),
                None => self.object.remove::<C>(),
            };
        }
    }

    /// Writes components whether or not they differ.
    pub fn insert(&mut self, components: impl Bundle) {
        self.object.insert(components);
    }

    pub fn entity(&self, kind: ObjectKind, name: &str) -> Option<Entity> {
        self.entities.get(kind, name).copied()
    }

    /// A list of references to the named objects. Those in the `current` list that a
    /// file can't name, like a game's player, stay.
    pub fn entity_list(
        &self,
        kind: ObjectKind,
        names: &[String],
        current: &[Entity],
    ) -> Vec<Entity> {
        let named = names.iter().filter_map(|name| self.entity(kind, name));
        let (foreign, own): (Vec<_>, Vec<_>) = current
            .iter()
            .partition(|&&other| self.is_foreign(kind, other));
        if named.clone().eq(own) {
            current.to_vec()
        } else {
            named.chain(foreign).collect()
        }
    }

    /// Has it follow the named curve. Without one, it stays on a curve of the game's.
    pub fn follow(&mut self, curve: Option<&str>) {
        let named = curve.and_then(|name| self.entity(ObjectKind::Curve, name));
        let current = self.get::<Follows>().map(|follows| follows.0);
        let foreign = current.filter(|&curve| self.is_foreign(ObjectKind::Curve, curve));
        self.set_or_remove(named.or(foreign).map(Follows));
    }

    /// Whether an entity exists, and is none of the scene's objects of that kind.
    pub fn is_foreign(&self, kind: ObjectKind, entity: Entity) -> bool {
        let world = self.object.world();
        let Ok(other) = world.get_entity(entity) else {
            return false;
        };
        let is_own = other.get() == Some(&SceneOf(self.root));
        #[cfg(feature = "editor")]
        let is_own = is_own || super::is_deleted(world, self.root, entity);
        !is_own || kind_of(other) != Some(kind)
    }
}
