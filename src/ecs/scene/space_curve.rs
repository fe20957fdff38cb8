//! A space curve's entry as components.

use super::{Reader, SceneObject, Writer};
use crate::ecs::{Look, RideSpeed, SpaceShape};
use crate::formats::SpaceCurveEntry;

impl SceneObject for SpaceCurveEntry {
    type Marker = SpaceShape;

    fn read(object: &Reader) -> Option<Self> {
        Some(Self {
            name: object.name(),
            curve: object.get::<SpaceShape>()?.0.clone(),
            speed: object.get::<RideSpeed>().map(|speed| speed.0),
            color: object.color(),
            hidden: object.look().hidden,
            properties: object.properties(),
        })
    }

    fn write(&self, object: &mut Writer) {
        object.set(Look::new(self.color, self.hidden));
        object.set(SpaceShape(self.curve.clone()));
        object.set_or_remove(self.speed.map(RideSpeed));
    }
}
