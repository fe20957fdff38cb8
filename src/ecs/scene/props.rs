//! A row of props' entry as components.

use super::{Reader, SceneObject, Writer};
use crate::ecs::Look;
use crate::formats::PropsEntry;
use crate::motion::Props;

impl SceneObject for PropsEntry {
    type Marker = Props;

    fn read(object: &Reader) -> Option<Self> {
        Some(Self {
            name: object.name(),
            curve: object.followed()?,
            props: *object.get()?,
            artwork: object.get().cloned(),
            z: object.look().z,
            color: object.color(),
            hidden: object.look().hidden,
            properties: object.properties(),
        })
    }

    fn write(&self, object: &mut Writer) {
        object.set(Look {
            z: self.z,
            ..Look::new(self.color, self.hidden)
        });
        object.set_or_remove(self.artwork.clone());
        object.set(self.props);
        object.follow(Some(&self.curve));
    }
}
