//! Serialising the components that are computed from a shape.
//!
//! Bevy saves every reflected component, and fails on one that it can't serialise. These
//! are written as `()` and read as stand-ins. Their `clone_behavior` has Bevy's loader
//! skip those, and they are computed again from the shape that it loads.

use bevy::prelude::*;
use bevy::reflect::TypeRegistry;
use bevy::reflect::serde::{
    DeserializeWithRegistry, ReflectDeserializeWithRegistry, ReflectSerializeWithRegistry,
    SerializeWithRegistry,
};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serializer};

use crate::ecs::{CurvePath, SpacePath, SurfaceMesh};

macro_rules! serialize_as_unit {
    ($($component:ty),*) => {
        pub(super) fn plugin(app: &mut App) {$(
            app.register_type::<$component>()
                .register_type_data::<$component, ReflectSerializeWithRegistry>()
                .register_type_data::<$component, ReflectDeserializeWithRegistry>();
        )*}

        $(
            #[doc(hidden)]
            impl SerializeWithRegistry for $component {
                fn serialize<S: Serializer>(
                    &self,
                    serializer: S,
                    _: &TypeRegistry,
                ) -> Result<S::Ok, S::Error> {
                    serializer.serialize_unit()
                }
            }

            #[doc(hidden)]
            impl<'de> DeserializeWithRegistry<'de> for $component {
                fn deserialize<D: Deserializer<'de>>(
                    deserializer: D,
                    _: &TypeRegistry,
                ) -> Result<Self, D::Error> {
                    <()>::deserialize(deserializer)?;
                    Self::stand_in().map_err(D::Error::custom)
                }
            }
        )*
    };
}

serialize_as_unit!(CurvePath, SpacePath, SurfaceMesh);
