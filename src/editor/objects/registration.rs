//! How a kind of object tells the editor about itself.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::Ui;

use crate::editor::state::{AddEntry, Grab, KindHooks, KindRegistry, Refusal};
use crate::formats::ObjectKind;
use crate::geometry::Bounds;

/// What an inspector is given: where to draw, and the selected object.
pub type Inspected<'a> = (InMut<'a, Ui>, In<Entity>);

/// Registers a kind, with the system that shows the settings of a selected object below
/// its name and colour. All else is optional.
pub fn add_kind<M>(
    app: &mut App,
    kind: ObjectKind,
    inspector: impl IntoSystem<Inspected<'static>, (), M> + 'static,
) -> KindEditor<'_> {
    let hooks = KindHooks {
        inspector: app.register_system(inspector),
        label: None,
        add_entries: Vec::new(),
        bounds: None,
        pick: None,
        grab: None,
        overlays: Vec::new(),
        check: None,
    };
    let mut registry = app.world_mut().resource_mut::<KindRegistry>();
    registry.insert(kind, hooks);
    KindEditor { app, kind }
}

/// A kind that is being registered.
pub struct KindEditor<'a> {
    app: &'a mut App,
    kind: ObjectKind,
}

impl KindEditor<'_> {
    /// What the outline calls an object, if not by the noun of its kind.
    pub fn label(self, label: fn(EntityRef) -> Option<&'static str>) -> Self {
        self.with(|hooks| hooks.label = Some(label))
    }

    /// An item of the Add menu. Its command calls `edit::add`.
    pub fn add_entry(self, entry: AddEntry) -> Self {
        self.with(|hooks| hooks.add_entries.push(entry))
    }

    /// A system that gives the box in the world around those of some objects that are of
    /// this kind, for framing them.
    pub fn bounds<M>(
        self,
        system: impl IntoSystem<InRef<'static, [Entity]>, Option<Bounds>, M> + 'static,
    ) -> Self {
        let system = self.app.register_system(system);
        self.with(|hooks| hooks.bounds = Some(system))
    }

    /// A system that gives the object that a click on a world point selects, if any is
    /// near enough, and how far from the point it is.
    pub fn pick<M>(
        self,
        system: impl IntoSystem<In<DVec2>, Option<(Entity, f64)>, M> + 'static,
    ) -> Self {
        let system = self.app.register_system(system);
        self.with(|hooks| hooks.pick = Some(system))
    }

    /// What dragging one of its objects does.
    pub fn grab(self, grab: Grab) -> Self {
        self.with(|hooks| hooks.grab = Some(grab))
    }

    /// A system that paints on the `Canvas`, under the curves' points.
    pub fn overlay<M>(self, system: impl IntoSystem<(), (), M> + 'static) -> Self {
        let system = self.app.register_system(system);
        self.with(|hooks| hooks.overlays.push(system))
    }

    /// A check beyond those of a scene file. It is given each object that is edited, of
    /// any kind, and can refuse the edit.
    pub fn check(self, check: fn(&World, Entity) -> Result<(), Refusal>) -> Self {
        self.with(|hooks| hooks.check = Some(check))
    }

    fn with(self, change: impl FnOnce(&mut KindHooks)) -> Self {
        let mut registry = self.app.world_mut().resource_mut::<KindRegistry>();
        registry.entry(self.kind).and_modify(change);
        self
    }
}
