//! The colour of each object.

use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;

use super::DrawSystems;
use crate::ecs::{ConvoyMembers, ConvoyOf, Kinds, Look, SceneObjects, SceneOf};
use crate::formats::{CURVE_COLORS_ON_LIGHT, ObjectKind};

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<Palette>()
        .register_required_components::<Look, Tint>()
        .register_required_components::<SceneOf, Turn>()
        .add_systems(
            PostUpdate,
            (assign_turns, choose_tints, tint_convoy_members)
                .chain()
                .in_set(DrawSystems::Prepare),
        );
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

/// A run of the palette's colours. Objects of one series take its colours in turn.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Series {
    Curve,
    Follower,
    Flock,
    Surface,
    Scenery,
}

impl Series {
    /// Whatever is no object of ours is coloured like a follower.
    fn of(kind: Option<ObjectKind>) -> Self {
        match kind.unwrap_or(ObjectKind::Follower) {
            ObjectKind::Curve | ObjectKind::SpaceCurve => Self::Curve,
            ObjectKind::Follower => Self::Follower,
            ObjectKind::Flock => Self::Flock,
            ObjectKind::Junction | ObjectKind::Props | ObjectKind::Picture => Self::Scenery,
            ObjectKind::Surface => Self::Surface,
        }
    }
}

impl Palette {
    fn color(self, series: Series, turn: usize) -> Color {
        let colors: &[u32] = match (self, series) {
            (Self::Dark, Series::Curve) | (_, Series::Surface) => {
                &[0x56b4e9, 0xe69f00, 0x2bc397, 0xdc8fba]
            }
            (Self::Light, Series::Curve) => &CURVE_COLORS_ON_LIGHT,
            // Their colour tints an image, so this leaves that as it is.
            (_, Series::Scenery) => &[0xffffff],
            (_, Series::Follower) => &[0xffa62b, 0xf08fc0, 0xf0e442, 0xff7a45],
            (Self::Dark, Series::Flock) => &[0x4fd6b0, 0xff8a55, 0xe3a6c8, 0xf0e442],
            (Self::Light, Series::Flock) => &[0x009e73, 0xd55e00, 0xb0558a, 0x0072b2],
        };
        let [_, rgb @ ..] = colors[turn % colors.len()].to_be_bytes();
        to_color(rgb)
    }
}

pub(super) fn to_color([red, green, blue]: [u8; 3]) -> Color {
    Color::srgb_u8(red, green, blue)
}

/// The colour that an object is drawn in: its [`Look`]'s, or else the [`Palette`]'s.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Deref)]
pub struct Tint(Color);

/// Which colour of its series a scene's object has. It keeps that while others come and
/// go.
#[derive(Component, Default)]
pub(super) struct Turn(Option<usize>);

/// Gives each new object of a scene the first turn of its series that is free.
fn assign_turns(
    changes: Query<(), Or<(Changed<SceneObjects>, (Added<Look>, With<SceneOf>))>>,
    scenes: Query<&SceneObjects>,
    mut turns: Query<(Entity, &mut Turn), With<Look>>,
    kinds: Kinds,
) {
    if changes.is_empty() {
        return;
    }
    for objects in &scenes {
        let taken: HashSet<(Series, usize)> = turns
            .iter_many(objects.as_slice())
            .filter_map(|(object, turn)| Some((Series::of(kinds.of(object)), turn.0?)))
            .collect();
        let mut next_turns = HashMap::<Series, usize>::new();
        let mut objects = turns.iter_many_mut(objects.as_slice());
        while let Some((object, mut turn)) = objects.fetch_next() {
            if turn.0.is_some() {
                continue;
            }
            let series = Series::of(kinds.of(object));
            let next = next_turns.entry(series).or_default();
            while taken.contains(&(series, *next)) {
                *next += 1;
            }
            turn.0 = Some(*next);
            *next += 1;
        }
    }
}

pub(super) fn choose_tints(
    changes: Query<(), Or<(Changed<Look>, Changed<Turn>)>>,
    mut objects: Query<(Entity, Ref<Look>, Option<Ref<Turn>>, &mut Tint), Without<ConvoyOf>>,
    kinds: Kinds,
    palette: Res<Palette>,
) {
    if changes.is_empty() && !palette.is_changed() {
        return;
    }
    for (object, look, turn, mut tint) in &mut objects {
        let has_new_turn = turn.as_ref().is_some_and(Ref::is_changed);
        if !(look.is_changed() || has_new_turn || palette.is_changed()) {
            continue;
        }
        let color = match look.color {
            Some(rgb) => to_color(rgb),
            None => {
                let turn = turn.and_then(|turn| turn.0).unwrap_or(0);
                palette.color(Series::of(kinds.of(object)), turn)
            }
        };
        tint.set_if_neq(Tint(color));
    }
}

fn tint_convoy_members(
    convoys: Query<
        (&Tint, &ConvoyMembers),
        (
            Without<ConvoyOf>,
            Or<(Changed<Tint>, Changed<ConvoyMembers>)>,
        ),
    >,
    mut tints: Query<&mut Tint, With<ConvoyOf>>,
) {
    for (&wanted, members) in &convoys {
        let mut tints = tints.iter_many_mut(members.as_slice());
        while let Some(mut tint) = tints.fetch_next() {
            tint.set_if_neq(wanted);
        }
    }
}
