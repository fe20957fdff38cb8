//! Loading a shape over another.
//!
//! Bevy applies a list to a longer one item by item, and leaves the rest. A short curve
//! would keep the tail of the one that it replaces, so shapes are replaced whole.

use std::any::TypeId;

use bevy::ecs::component::Mutable;
use bevy::prelude::*;
use bevy::reflect::{FromType, Reflectable};

use crate::ecs::{CurveShape, SpaceShape, SurfaceShape};

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        replace_whole::<CurveShape>,
        replace_whole::<SpaceShape>,
        replace_whole::<SurfaceShape>,
    ));
}

fn replace_whole<C: Component<Mutability = Mutable> + Reflectable + FromReflect>(app: &mut App) {
    fn by_field<C: Component + Reflect + TypePath>() -> ReflectComponent {
        <ReflectComponent as FromType<C>>::from_type()
    }
    // A value that lacks fields is no whole shape, and sets only those that it has.
    let mut functions = by_field::<C>().fn_pointers().clone();
    functions.apply = |mut entity, value| match (C::from_reflect(value), entity.get_mut::<C>()) {
        (Some(new), Some(mut old)) => *old = new,
        _ => by_field::<C>().apply(entity, value),
    };
    functions.apply_or_insert_mapped = |entity, value, registry, mut mapper, hooks| {
        if let Some(mut new) = C::from_reflect(value) {
            C::map_entities(&mut new, &mut mapper);
            entity.insert(new);
        } else {
            by_field::<C>().apply_or_insert_mapped(entity, value, registry, mapper, hooks);
        }
    };
    app.register_type::<C>();
    let mut registry = app.world().resource::<AppTypeRegistry>().write();
    if let Some(registration) = registry.get_mut(TypeId::of::<C>()) {
        registration.insert(ReflectComponent::new(functions));
    }
}
