//! What the editor asks of each kind of object. The files in `objects` fill this in, so
//! the layers between can serve every kind without naming one.

use std::collections::BTreeMap;

use bevy::ecs::system::SystemId;
use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::Gesture;
use crate::formats::ObjectKind;
use crate::geometry::Bounds;

/// Why an edit can't be made, in words for the user.
pub type Refusal = Box<dyn std::error::Error>;

#[derive(Resource, Default, Deref, DerefMut)]
pub(crate) struct KindRegistry(BTreeMap<ObjectKind, KindHooks>);

impl KindRegistry {
    /// One hook of each kind that has it, in the order of the kinds.
    pub fn collect<T>(&self, hook: impl Fn(&KindHooks) -> Option<T>) -> Vec<T> {
        self.values().filter_map(hook).collect()
    }
}

/// `objects::KindEditor` says what each of these is for.
pub struct KindHooks {
    pub inspector: SystemId<(InMut<'static, Ui>, In<Entity>)>,
    pub label: Option<fn(EntityRef) -> Option<&'static str>>,
    pub add_entries: Vec<AddEntry>,
    pub bounds: Option<SystemId<InRef<'static, [Entity]>, Option<Bounds>>>,
    pub pick: Option<SystemId<In<DVec2>, Option<(Entity, f64)>>>,
    pub grab: Option<Grab>,
    pub overlays: Vec<SystemId>,
    pub check: Option<fn(&World, Entity) -> Result<(), Refusal>>,
}

/// The gesture for a press on an object, at a world point.
pub type Grab = fn(&mut World, Entity, DVec2) -> Option<Box<dyn Gesture>>;

/// An item of the Add menu, with a label and a command for one case or both.
#[derive(Clone, Copy)]
pub struct AddEntry {
    pub section: AddSection,
    /// While a curve is selected.
    pub on_curve: Option<(&'static str, fn(&mut World, Entity))>,
    /// Otherwise.
    pub free: Option<(&'static str, fn(&mut World))>,
}

/// The parts of the Add menu, from its top.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AddSection {
    /// What travels along curves. The Curve menu and the context menu have these too.
    Movers,
    /// What a level is dressed with. Those menus have these in a submenu.
    Art,
    Plane,
    Space,
}

impl AddEntry {
    /// An item that needs no selection.
    pub fn free(section: AddSection, label: &'static str, add: fn(&mut World)) -> Self {
        Self {
            section,
            on_curve: None,
            free: Some((label, add)),
        }
    }

    /// An item that is given the selected curve, and is greyed out without one.
    pub fn on_curve(section: AddSection, label: &'static str, add: fn(&mut World, Entity)) -> Self {
        Self {
            section,
            on_curve: Some((label, add)),
            free: None,
        }
    }
}
