//! A surface's entry as components.

use super::{Reader, SceneObject, Writer};
use crate::ecs::{Look, SurfaceShape};
use crate::formats::{ObjectKind, SurfaceEntry};

/// What a surface can be made of. No plane curve has the name of a space curve.
const CURVE_KINDS: [ObjectKind; 2] = [ObjectKind::Curve, ObjectKind::SpaceCurve];

impl SceneObject for SurfaceEntry {
    type Marker = SurfaceShape;

    fn read(object: &Reader) -> Option<Self> {
        let surface = object.get::<SurfaceShape>()?.with_references(|&curve| {
            let mut kinds = CURVE_KINDS.into_iter();
            kinds.find_map(|kind| object.name_of(kind, curve))
        })?;
        Some(Self {
            name: object.name(),
            surface,
            color: object.color(),
            hidden: object.look().hidden,
            properties: object.properties(),
        })
    }

    fn write(&self, object: &mut Writer) {
        let surface = self.surface.with_references(|name| {
            let mut kinds = CURVE_KINDS.into_iter();
            kinds.find_map(|kind| object.entity(kind, name))
        });
        object.set(Look::new(self.color, self.hidden));
        object.set_or_remove(surface.map(SurfaceShape));
    }
}
