//! A junction's entry as components.

use bevy::prelude::*;

use super::{Reader, SceneObject, Writer};
use crate::ecs::{Junction, Look};
use crate::formats::{JunctionEntry, ObjectKind};
use crate::network::LinkedKnot;

impl SceneObject for JunctionEntry {
    type Marker = Junction;

    fn read(object: &Reader) -> Option<Self> {
        let named = |linked: &LinkedKnot<Entity>| {
            linked.on(object
                .name_of(ObjectKind::Curve, linked.curve)
                .unwrap_or_default())
        };
        let mut knots: Vec<_> = object.get::<Junction>()?.knots.iter().map(named).collect();
        LinkedKnot::retain(&mut knots, |linked| !linked.curve.is_empty());
        (!knots.is_empty()).then(|| Self {
            name: object.name(),
            knots,
            color: object.color(),
            hidden: object.look().hidden,
            properties: object.properties(),
        })
    }

    fn write(&self, object: &mut Writer) {
        let on_entity = |linked: &LinkedKnot<String>| {
            Some(linked.on(object.entity(ObjectKind::Curve, &linked.curve)?))
        };
        // A knot on a curve of the game's, which a file can't name, stays.
        let current = object.get::<Junction>().map_or(&[][..], |it| &it.knots);
        let foreign = (current.iter()).filter(|it| object.is_foreign(ObjectKind::Curve, it.curve));
        let knots = self
            .knots
            .iter()
            .filter_map(on_entity)
            .chain(foreign.copied());
        let junction = Junction {
            knots: knots.collect(),
        };
        object.set(Look::new(self.color, self.hidden));
        object.set(junction);
    }
}
