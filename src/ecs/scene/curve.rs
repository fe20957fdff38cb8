//! A plane curve's entry as components.

use super::{Reader, SceneObject, Writer};
use crate::ecs::junctions::LinkedAnchors;
use crate::ecs::{CurveCues, CurveShape, FillHoles, FreeCues, Look, OneWay};
use crate::formats::{CurveEntry, ObjectKind};

impl SceneObject for CurveEntry {
    type Marker = CurveShape;

    const IS_CHILD_OF_ROOT: bool = true;

    fn read(object: &Reader) -> Option<Self> {
        let cues = object.get::<CurveCues>().cloned().unwrap_or_default();
        let holes = object.get::<FillHoles>().map_or(&[][..], |holes| &holes.0);
        let free_cues = object.get::<FreeCues>().cloned().unwrap_or_default();
        Some(Self {
            name: object.name(),
            curve: object.get::<CurveShape>()?.0.clone(),
            color: object.color(),
            hidden: object.look().hidden,
            properties: object.properties(),
            locked: object.look().locked,
            one_way: object.get::<OneWay>().is_some(),
            stroke: object.get().cloned(),
            fill: object.get().cloned(),
            holes: object.names_of(ObjectKind::Curve, holes),
            z: object.look().z,
            cues: cues.0,
            free_cues: free_cues.0,
        })
    }

    fn write(&self, object: &mut Writer) {
        object.set(Look {
            locked: self.locked,
            z: self.z,
            ..Look::new(self.color, self.hidden)
        });
        object.set_or_remove(self.one_way.then_some(OneWay));
        object.set_or_remove(self.stroke.clone());
        object.set_or_remove(self.fill.clone());
        let current = object.get::<FillHoles>().map_or(&[][..], |holes| &holes.0);
        let holes = object.entity_list(ObjectKind::Curve, &self.holes, current);
        object.set_or_remove((!holes.is_empty()).then_some(FillHoles(holes)));
        let cues = CurveCues(self.cues.clone());
        let free_cues = FreeCues(self.free_cues.clone());
        if object.get::<CurveShape>().map(|shape| &shape.0) == Some(&self.curve) {
            object.set(cues);
            object.set(free_cues);
        } else {
            // Written together, or cues and links would be carried over from the old shape.
            let shape = CurveShape(self.curve.clone());
            object.insert((shape, cues, free_cues, LinkedAnchors::default()));
        }
    }
}
