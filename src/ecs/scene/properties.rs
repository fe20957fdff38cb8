//! Reflection of [`Properties`], whose own module lies below Bevy.

use bevy::prelude::*;

use crate::properties::Properties;

bevy::reflect::impl_reflect_opaque!((in curveyard::properties) Properties(
    Clone,
    Component,
    Debug,
    Default,
    Deserialize,
    PartialEq,
    Serialize
));
