//! Saving and loading entities as Bevy's `DynamicWorld` does. Its crate would bring Bevy
//! into the builds that have none.

use std::any::TypeId;

use bevy::ecs::component::ComponentCloneBehavior;
use bevy::ecs::entity::{EntityHashMap, SceneEntityMapper};
use bevy::ecs::relationship::RelationshipHookMode;
use bevy::ecs::resource::IsResource;
use bevy::prelude::*;
use bevy::reflect::serde::{
    ReflectDeserializer, ReflectDeserializerProcessor, ReflectSerializer,
    ReflectSerializerProcessor,
};
use bevy::reflect::{TypeRegistration, TypeRegistry};
use curveyard::ecs::CurveSceneRoot;
use serde::de::DeserializeSeed;
use serde::{Deserialize, Deserializer, Serializer};

/// Each entity's components, as RON.
pub struct Save(pub Vec<(Entity, Vec<String>)>);

impl Save {
    /// The reflected components of the entities that `is_saved`, but for a root's handle.
    pub fn of(world: &mut World, is_saved: impl Fn(EntityRef) -> bool) -> Self {
        let mut entities = world.query_filtered::<EntityRef, Without<IsResource>>();
        let registry = world.resource::<AppTypeRegistry>().read();
        let save = |entity: EntityRef| {
            let components = (registry.iter_with_data::<ReflectComponent>())
                .filter(|(of, _)| of.type_id() != TypeId::of::<CurveSceneRoot>())
                .filter_map(|(_, component)| component.reflect(entity))
                .map(|value| ReflectSerializer::with_processor(value, &registry, &BevyTypes))
                .map(|serializer| ron::to_string(&serializer).expect("it can be written"));
            (entity.id(), components.collect())
        };
        Self(
            entities
                .iter(world)
                .filter(|&it| is_saved(it))
                .map(save)
                .collect(),
        )
    }

    /// Only the components of these names.
    pub fn keeping(mut self, names: &[&str]) -> Self {
        let is_named = |text: &str, name| {
            (text.split('"').nth(1)).is_some_and(|path| path.ends_with(&format!("::{name}")))
        };
        for (_, components) in &mut self.0 {
            components.retain(|text| names.iter().any(|name| is_named(text, name)));
        }
        self
    }

    /// Spawns the entities that are not in `map` yet, and writes the components.
    pub fn load(&self, world: &mut World, map: &mut EntityHashMap<Entity>) {
        let registry = world.resource::<AppTypeRegistry>().clone();
        let registry = registry.read();
        for (saved, _) in &self.0 {
            map.entry(*saved)
                .or_insert_with(|| world.spawn_empty().id());
        }
        for (saved, components) in &self.0 {
            let entity = map[saved];
            for text in components {
                let mut ron = ron::Deserializer::from_str(text).expect("it is RON");
                let value = ReflectDeserializer::with_processor(&registry, &mut BevyTypes)
                    .deserialize(&mut ron)
                    .unwrap_or_else(|error| panic!("{error}: {text}"));
                let info = value.get_represented_type_info().expect("it has a type");
                let component = registry.get_type_data::<ReflectComponent>(info.type_id());
                let component = component.expect("it is a component");
                let id = component.register_component(world);
                let behavior = world
                    .components()
                    .get_info(id)
                    .map(|it| it.clone_behavior());
                if matches!(behavior, Some(ComponentCloneBehavior::Ignore)) {
                    continue;
                }
                SceneEntityMapper::world_scope(map, world, |world, mapper| {
                    let mut entity = world.entity_mut(entity);
                    let hooks = RelationshipHookMode::Skip;
                    component.apply_or_insert_mapped(
                        &mut entity,
                        &*value,
                        &registry,
                        mapper,
                        hooks,
                    );
                });
            }
        }
    }
}

/// Writes an `Entity` and a `Name`, as Bevy's `serialize` feature would.
struct BevyTypes;

impl ReflectSerializerProcessor for BevyTypes {
    fn try_serialize<S: Serializer>(
        &self,
        value: &dyn PartialReflect,
        _: &TypeRegistry,
        serializer: S,
    ) -> Result<Result<S::Ok, S>, S::Error> {
        if let Some(entity) = value.try_downcast_ref::<Entity>() {
            serializer.serialize_u64(entity.to_bits()).map(Ok)
        } else if let Some(name) = value.try_downcast_ref::<Name>() {
            serializer.serialize_str(name).map(Ok)
        } else {
            Ok(Err(serializer))
        }
    }
}

impl ReflectDeserializerProcessor for BevyTypes {
    fn try_deserialize<'de, D: Deserializer<'de>>(
        &mut self,
        registration: &TypeRegistration,
        _: &TypeRegistry,
        deserializer: D,
    ) -> Result<Result<Box<dyn PartialReflect>, D>, D::Error> {
        if registration.type_id() == TypeId::of::<Entity>() {
            Ok(Ok(Box::new(Entity::from_bits(u64::deserialize(
                deserializer,
            )?))))
        } else if registration.type_id() == TypeId::of::<Name>() {
            Ok(Ok(Box::new(Name::new(String::deserialize(deserializer)?))))
        } else {
            Ok(Err(deserializer))
        }
    }
}
