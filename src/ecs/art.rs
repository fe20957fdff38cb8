//! The components that say how a scene is dressed. Only `draw` reads their images.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy::reflect::Reflectable;
use bevy_camera::visibility::Visibility;

use super::convoy::share_with_members;
use super::{CurveSystems, Look};
use crate::formats::{Artwork, CurveFill, CurveRoad, usual_z};

pub(super) fn plugin(app: &mut App) {
    app.register_type::<Picture>()
        .register_type::<FillHoles>()
        .add_plugins((
            reflect_as_component::<Artwork>,
            reflect_as_component::<CurveRoad>,
            reflect_as_component::<CurveFill>,
            share_with_members::<Artwork>,
        ))
        .add_systems(
            PostUpdate,
            place_pictures
                .after(CurveSystems::Move)
                .before(CurveSystems::MoveBoids),
        );
}

/// A plugin for a component of a lower layer, which can't name Bevy's type data.
pub(super) fn reflect_as_component<C: Component + Reflectable>(app: &mut App) {
    app.register_type::<C>()
        .register_type_data::<C, ReflectComponent>();
}

/// The other curves whose outlines are filled as one with this curve's, by the rule of
/// its [`CurveFill`].
#[derive(Component, Clone, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Default)]
pub struct FillHoles(#[entities] pub Vec<Entity>);

/// Makes an entity with an [`Artwork`] a picture: scenery, or a backdrop to trace. Its
/// transform's translation follows this and its [`Look`].
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component)]
#[require(Transform, Visibility, Look)]
#[doc(alias = "backdrop")]
#[non_exhaustive]
pub struct Picture {
    /// Its centre, in its parent's space.
    pub at: DVec2,
    /// From 0 for unseen to 1 for solid.
    pub opacity: f64,
    /// Whether only the editor shows it.
    pub editor_only: bool,
}

impl Picture {
    /// A solid picture with this centre.
    pub fn at(at: DVec2) -> Self {
        Self {
            at,
            opacity: 1.0,
            editor_only: false,
        }
    }
}

fn place_pictures(
    mut pictures: Query<(&Picture, &Look, &mut Transform), Or<(Changed<Picture>, Changed<Look>)>>,
) {
    for (picture, look, mut transform) in &mut pictures {
        transform.translation = picture.at.as_vec2().extend(look.z_or(usual_z::PICTURE));
    }
}
