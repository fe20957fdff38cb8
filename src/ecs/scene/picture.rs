//! A picture's entry as components.

use super::{Reader, SceneObject, Writer};
use crate::ecs::{Look, Picture};
use crate::formats::PictureEntry;

impl SceneObject for PictureEntry {
    type Marker = Picture;

    const IS_CHILD_OF_ROOT: bool = true;

    fn read(object: &Reader) -> Option<Self> {
        let &Picture {
            at,
            opacity,
            editor_only,
        } = object.get()?;
        Some(Self {
            name: object.name(),
            artwork: object.get().cloned()?,
            at,
            opacity,
            editor_only,
            locked: object.look().locked,
            z: object.look().z,
            color: object.color(),
            hidden: object.look().hidden,
            properties: object.properties(),
        })
    }

    fn write(&self, object: &mut Writer) {
        object.set(Look {
            z: self.z,
            locked: self.locked,
            ..Look::new(self.color, self.hidden)
        });
        object.set(self.artwork.clone());
        object.set(Picture {
            at: self.at,
            opacity: self.opacity,
            editor_only: self.editor_only,
        });
    }
}
