//! A plane curve's entry as components.

use super::{Reader, SceneObject, Writer};
use crate::ecs::{CurveCues, CurveShape, FreeCues, Look};
use crate::formats::CurveEntry;

impl SceneObject for CurveEntry {
    type Marker = CurveShape;

    const IS_CHILD_OF_ROOT: bool = true;

    fn read(object: &Reader) -> Option<Self> {
        let cues = object.get::<CurveCues>().cloned().unwrap_or_default();
        let free_cues = object.get::<FreeCues>().cloned().unwrap_or_default();
        Some(Self {
            name: object.name(),
            curve: object.get::<CurveShape>()?.0.clone(),
            color: object.color(),
            hidden: object.look().hidden,
            properties: object.properties(),
            locked: object.look().locked,
            cues: cues.0,
            free_cues: free_cues.0,
        })
    }

    fn write(&self, object: &mut Writer) {
        object.set(Look {
            locked: self.locked,
            ..Look::new(self.color, self.hidden)
        });
        let cues = CurveCues(self.cues.clone());
        let free_cues = FreeCues(self.free_cues.clone());
        if object.get::<CurveShape>().map(|shape| &shape.0) == Some(&self.curve) {
            object.set(cues);
            object.set(free_cues);
        } else {
            // Written together, or the cues would be carried over from the old shape.
            object.insert((CurveShape(self.curve.clone()), cues, free_cues));
        }
    }
}
