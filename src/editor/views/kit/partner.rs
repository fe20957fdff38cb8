//! The second curve of a view that compares two.

use bevy::ecs::change_detection::Tick;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::Focus;
use crate::ecs::CurvePath;
use crate::editor::panels::widgets;
use crate::geometry::Path;

impl Focus<'_, '_> {
    /// The other curve called `name`, or else the first other curve.
    pub fn partner(&self, name: &str) -> Option<(Entity, &Path)> {
        self.others().min_by_key(|&(curve, _)| self.scene.name(curve) != name)
    }

    fn others(&self) -> impl Iterator<Item = (Entity, &Path)> {
        let own = self.scene.curve_in_focus().map(|(curve, ..)| curve);
        self.scene
            .curves()
            .filter(move |(curve, ..)| Some(*curve) != own)
            .map(|(curve, _, path)| (curve, &**path))
    }

    /// Lets the user choose the partner, and returns it.
    pub fn choose_partner(&self, ui: &mut Ui, name: &mut String) -> Option<(Entity, &Path)> {
        let (before, _) = self.partner(name)?;
        let mut chosen = before;
        widgets::choice(
            ui,
            "With",
            &mut chosen,
            &self.others().map(|(curve, _)| (curve, self.scene.name(curve))).collect::<Vec<_>>(),
        );
        if chosen != before {
            *name = self.scene.name(chosen).into();
        }
        self.partner(name)
    }
}

/// A curve as it is between two edits.
pub type Revision = (Entity, Option<Tick>);

#[derive(SystemParam)]
pub struct Revisions<'w, 's>(Query<'w, 's, Ref<'static, CurvePath>>);

impl Revisions<'_, '_> {
    pub fn of(&self, curve: Entity) -> Revision {
        (curve, self.0.get(curve).ok().map(|path| path.last_changed()))
    }
}
