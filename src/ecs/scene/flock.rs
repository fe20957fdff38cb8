//! A flock's entry as components.

use super::{Reader, SceneObject, Writer};
use crate::ecs::{Flock, Look};
use crate::formats::{FlockEntry, ObjectKind};

impl SceneObject for FlockEntry {
    type Marker = Flock;

    fn read(object: &Reader) -> Option<Self> {
        let flock = object.get::<Flock>()?;
        Some(Self {
            name: object.name(),
            count: flock.count,
            seed: flock.seed,
            curve: object.followed(),
            rules: flock.rules.clone(),
            choose: flock.choose,
            chases: object.names_of(ObjectKind::Flock, &flock.chases),
            flees: object.names_of(ObjectKind::Flock, &flock.flees),
            walls: object.names_of(ObjectKind::Curve, &flock.walls),
            artwork: object.get().cloned(),
            z: object.look().z,
            color: object.color(),
            hidden: object.look().hidden,
            properties: object.properties(),
        })
    }

    fn write(&self, object: &mut Writer) {
        let blank = Flock::new(0);
        let current = object.get::<Flock>().unwrap_or(&blank);
        let flock = Flock {
            count: self.count,
            seed: self.seed,
            rules: self.rules.clone(),
            choose: self.choose,
            chases: object.entity_list(ObjectKind::Flock, &self.chases, &current.chases),
            flees: object.entity_list(ObjectKind::Flock, &self.flees, &current.flees),
            walls: object.entity_list(ObjectKind::Curve, &self.walls, &current.walls),
        };
        object.set(Look {
            z: self.z,
            ..Look::new(self.color, self.hidden)
        });
        object.set_or_remove(self.artwork.clone());
        object.set(flock);
        object.follow(self.curve.as_deref());
    }
}
