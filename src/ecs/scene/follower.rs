//! A follower's or a convoy's entry as components.

use bevy::prelude::*;

use super::{Reader, SceneObject, Writer};
use crate::ecs::{Chooser, Convoy, Destination, Follower, Look, Navigator};
use crate::formats::{FollowerEntry, ObjectKind};
use crate::network::Choices;

/// The choices of a follower that keeps to its curve, and so has no [`Navigator`] to hold them.
#[derive(Component, PartialEq)]
struct UnusedChoices(Choices);

impl SceneObject for FollowerEntry {
    type Marker = Follower;

    fn read(object: &Reader) -> Option<Self> {
        let follower = object.get::<Follower>()?;
        let convoy = object.get().copied().unwrap_or(Convoy::of(1));
        let navigator = object.get::<Navigator>();
        let unused = object.get::<UnusedChoices>().map(|unused| unused.0);
        let to = match navigator.and_then(|it| it.to.as_ref()) {
            Some(&Destination::Junction(junction)) => {
                object.name_of(ObjectKind::Junction, junction)
            }
            _ => None,
        };
        Some(Self {
            name: object.name(),
            curve: object.followed()?,
            motion: follower.motion,
            easing: follower.easing.into(),
            choices: navigator
                .map(|it| it.choices)
                .or(unused)
                .unwrap_or_default(),
            to,
            count: convoy.count,
            spacing: convoy.spacing,
            sprite: object.look().art,
            artwork: object.get().cloned(),
            z: object.look().z,
            color: object.color(),
            hidden: object.look().hidden,
            properties: object.properties(),
        })
    }

    fn write(&self, object: &mut Writer) {
        object.set(Look {
            art: self.sprite,
            z: self.z,
            ..Look::new(self.color, self.hidden)
        });
        object.set_or_remove(self.artwork.clone());
        object.set(Follower {
            motion: self.motion,
            easing: self.easing.into(),
        });
        let convoy = Convoy {
            count: self.count,
            spacing: self.spacing,
        };
        object.set_or_remove((convoy != Convoy::of(1)).then_some(convoy));
        object.follow(Some(&self.curve));
        self.write_navigator(object);
    }
}

impl FollowerEntry {
    fn write_navigator(&self, object: &mut Writer) {
        let named = (self.to.as_ref()).and_then(|name| object.entity(ObjectKind::Junction, name));
        // A destination of the game's, which a file can't name, stays.
        let current = object.get::<Navigator>().and_then(|it| it.to.clone());
        let foreign = current.filter(|to| match *to {
            Destination::Junction(junction) => object.is_foreign(ObjectKind::Junction, junction),
            Destination::Named(_) | Destination::Point(_) => true,
        });
        let navigator = Navigator {
            choices: self.choices,
            to: named.map(Destination::Junction).or(foreign),
        };
        let navigates =
            self.navigates() || navigator.to.is_some() || object.get::<Chooser>().is_some();
        let is_unused = !navigates && self.choices != Choices::default();
        object.set_or_remove(navigates.then_some(navigator));
        object.set_or_remove(is_unused.then_some(UnusedChoices(self.choices)));
    }
}
