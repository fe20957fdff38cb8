//! The second curve of a view that compares two.

use bevy::ecs::change_detection::Tick;
use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::Focus;
use crate::editor::widgets;
use crate::geometry::Path;

/// A curve and the time of its last change: a cache key for what is computed from it.
pub type Revision = (Entity, Tick);

/// The curve that the one in focus is compared with.
#[derive(Clone, Copy)]
pub struct Partner<'a> {
    pub path: &'a Path,
    pub revision: Revision,
}

impl Focus<'_, '_> {
    /// The other curve called `name`, or else the first other curve.
    pub fn partner(&self, name: &str) -> Option<Partner<'_>> {
        // `false` sorts first, and of equal keys the first is taken.
        let (curve, path) = self
            .other_curves()
            .min_by_key(|&(curve, _)| self.scene.name(curve) != name)?;
        Some(Partner {
            path,
            revision: self.revision(curve)?,
        })
    }

    fn other_curves(&self) -> impl Iterator<Item = (Entity, &Path)> {
        let focused = self.scene.curve_in_focus().map(|(curve, ..)| curve);
        let others = self
            .scene
            .curves()
            .filter(move |(curve, ..)| Some(*curve) != focused);
        others.map(|(curve, _, path)| (curve, &**path))
    }

    /// Lets the user choose the partner, and returns it.
    pub fn choose_partner(&self, ui: &mut Ui, name: &mut String) -> Option<Partner<'_>> {
        let (before, _) = self.partner(name)?.revision;
        let options: Vec<_> = self
            .other_curves()
            .map(|(curve, _)| (curve, self.scene.name(curve)))
            .collect();
        let mut chosen = before;
        widgets::choice(ui, "With", &mut chosen, &options);
        if chosen != before {
            *name = self.scene.name(chosen).into();
        }
        self.partner(name)
    }
}
