//! A follower's or a convoy's entry as components.

use super::{Reader, SceneObject, Writer};
use crate::ecs::{Convoy, Follower, Look};
use crate::formats::FollowerEntry;

impl SceneObject for FollowerEntry {
    type Marker = Follower;

    fn read(object: &Reader) -> Option<Self> {
        let follower = object.get::<Follower>()?;
        let convoy = object.get().copied().unwrap_or(Convoy::of(1));
        Some(Self {
            name: object.name(),
            curve: object.followed()?,
            motion: follower.motion,
            easing: follower.easing.into(),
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
    }
}
