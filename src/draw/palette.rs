//! The colour of each object.

use bevy::prelude::*;

use super::DrawSystems;
use crate::ecs::{
    ConvoyOf, CurveShape, Flock, Look, SceneObjects, SceneOf, SpaceShape, SurfaceShape,
};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Palette>()
        .register_required_components::<Look, Tint>()
        .add_systems(PostUpdate, choose_tints.in_set(DrawSystems::Prepare));
}

/// The colours that objects without one of their own take in turn. The hues are Okabe
/// and Ito's, which colour-blind people can tell apart.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Palette {
    /// For a dark background.
    #[default]
    Dark,
    /// For a light background.
    Light,
}

#[derive(Clone, Copy)]
enum Sort {
    Curve,
    Follower,
    Flock,
    Surface,
}

impl Palette {
    fn color(self, sort: Sort, turn: usize) -> Color {
        let colors: &[u32] = match (self, sort) {
            (Self::Dark, Sort::Curve) | (_, Sort::Surface) => {
                &[0x56b4e9, 0xe69f00, 0x2bc397, 0xdc8fba]
            }
            (Self::Light, Sort::Curve) => &[0x0072b2, 0xc27400, 0x008a64, 0xb0558a],
            (_, Sort::Follower) => &[0xffa62b, 0xf08fc0, 0xf0e442, 0xff7a45],
            (Self::Dark, Sort::Flock) => &[0x4fd6b0, 0xff8a55, 0xe3a6c8, 0xf0e442],
            (Self::Light, Sort::Flock) => &[0x009e73, 0xd55e00, 0xb0558a, 0x0072b2],
        };
        let [_, red, green, blue] = colors[turn % colors.len()].to_be_bytes();
        Color::srgb_u8(red, green, blue)
    }
}

/// The colour that an object is drawn in: its [`Look`]'s, or else the [`Palette`]'s.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Deref)]
pub struct Tint(Color);

fn choose_tints(
    changes: Query<(), Or<(Changed<Look>, Changed<SceneObjects>)>>,
    scenes: Query<&SceneObjects>,
    loose: Query<Entity, (With<Look>, Without<SceneOf>, Without<ConvoyOf>)>,
    members: Query<(Entity, &ConvoyOf)>,
    mut objects: Query<(&Look, &mut Tint, Has<CurveShape>, Has<Flock>, Entity)>,
    solids: Query<Has<SurfaceShape>, Or<(With<SpaceShape>, With<SurfaceShape>)>>,
    palette: Res<Palette>,
) {
    if changes.is_empty() && !palette.is_changed() {
        return;
    }
    let mut deal = |group: &[Entity]| {
        let mut turns = [0; 4];
        let mut group = objects.iter_many_mut(group);
        while let Some((look, mut tint, is_curve, is_flock, entity)) = group.fetch_next() {
            let sort = if solids.get(entity) == Ok(true) {
                Sort::Surface
            } else if is_curve || solids.contains(entity) {
                Sort::Curve
            } else if is_flock {
                Sort::Flock
            } else {
                Sort::Follower
            };
            let dealt = palette.color(sort, turns[sort as usize]);
            turns[sort as usize] += 1;
            tint.set_if_neq(Tint(
                look.color
                    .map_or(dealt, |[red, green, blue]| Color::srgb_u8(red, green, blue)),
            ));
        }
    };
    scenes.iter().for_each(|scene| deal(scene));
    loose.iter().for_each(|entity| deal(&[entity]));
    for (member, of) in &members {
        if let Ok([(_, mut own, ..), (_, convoys, ..)]) =
            objects.get_many_mut([member, of.convoy()])
        {
            own.set_if_neq(*convoys);
        }
    }
}
