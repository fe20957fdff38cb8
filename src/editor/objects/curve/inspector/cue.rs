//! The selected anchor's cue: what followers do as they reach it.

use bevy::prelude::*;
use bevy_egui::egui::{CollapsingHeader, TextEdit, Ui};

use super::CurveInspector;
use crate::editor::edit::{Edit, history};
use crate::editor::widgets::{self, row};
use crate::formats::CurveEntry;
use crate::motion::Cue;

/// A drag of 100 pixels takes the usual factor of 1 to a stop, or to double.
const SPEED_FACTOR_PER_PIXEL: f64 = 0.01;

impl CurveInspector<'_> {
    pub(super) fn cue_section(&self, ui: &mut Ui, anchor: usize, commands: &mut Commands) {
        let section = CollapsingHeader::new(format!("Followers at P{anchor}"))
            .id_salt(("cue", anchor))
            .default_open(self.cues.contains_key(&anchor));
        section.show_unindented(ui, |ui| {
            let before = self.cues.get(&anchor).cloned().unwrap_or_default();
            let mut cue = before.clone();
            cue_fields(ui, &mut cue);
            let label = format!("Properties at P{anchor}");
            let response = widgets::properties(ui, &label, &cue.properties, ui.is_enabled());
            if response.begins_step {
                commands.queue(history::commit);
            }
            cue.properties = response.edited.unwrap_or(cue.properties);
            if cue != before {
                self.set_cue(anchor, cue, commands);
            }
        });
    }

    fn set_cue(&self, anchor: usize, cue: Cue, commands: &mut Commands) {
        let mut cues = self.cues.clone();
        // A cue that holds nothing is not kept.
        if cue == Cue::default() {
            cues.remove(&anchor);
        } else {
            cues.insert(anchor, cue);
        }
        commands.queue(Edit::Cues(self.curve, cues));
    }
}

fn cue_fields(ui: &mut Ui, cue: &mut Cue) {
    row(ui, "Speed factor", |ui| {
        let range = CurveEntry::CUE_SPEED_FACTOR;
        widgets::number(ui, &mut cue.speed_factor, range, SPEED_FACTOR_PER_PIXEL);
    });
    widgets::amount(ui, "Wait", &mut cue.wait, CurveEntry::CUE_WAIT, "seconds");

    let mut marker = cue.marker.clone().unwrap_or_default();
    let field = TextEdit::singleline(&mut marker).hint_text("none");
    if row(ui, "Marker", |ui| ui.add(field)).changed() {
        cue.marker = Some(marker).filter(|name| !name.is_empty());
    }
}
