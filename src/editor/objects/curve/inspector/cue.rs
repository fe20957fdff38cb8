//! The selected cue, or the selected anchor's: what followers do as they reach it.

use bevy::prelude::*;
use bevy_egui::egui::{CollapsingHeader, TextEdit, Ui};

use super::CurveInspector;
use crate::editor::edit::{Edit, history};
use crate::editor::widgets::{self, row, short};
use crate::formats::CurveEntry;
use crate::motion::{Cue, CueId, FreeCue};

/// A drag of 100 pixels takes the usual factor of 1 to a stop, or to double.
const SPEED_FACTOR_PER_PIXEL: f64 = 0.01;
/// Else a tiny curve's `t` could not be dragged finely.
const MOST_T_PER_PIXEL: f64 = 0.005;

impl CurveInspector<'_> {
    pub(super) fn cue_section(&self, ui: &mut Ui, anchor: usize, commands: &mut Commands) {
        let section = CollapsingHeader::new(format!("Followers and width at P{anchor}"))
            .id_salt(("cue", anchor))
            .default_open(self.cues.contains_key(&anchor));
        section.show_unindented(ui, |ui| {
            let cue = self.cues.get(&anchor).cloned().unwrap_or_default();
            self.cue_rows(ui, CueId::Anchor(anchor), &cue, commands);
        });
    }

    pub(super) fn free_cue_section(
        &self,
        ui: &mut Ui,
        index: usize,
        free: &FreeCue,
        commands: &mut Commands,
    ) {
        widgets::heading(ui, "Cue");
        let mut t = free.t;
        let t_per_pixel = (self.per_pixel / self.path.length()).min(MOST_T_PER_PIXEL);
        let field = row(ui, "At t", |ui| {
            widgets::number(ui, &mut t, 0.0..=1.0, t_per_pixel)
        });
        if t.total_cmp(&free.t).is_ne() {
            commands.queue(Edit::MoveCue(self.curve, index, t));
        }
        let distance = short(self.path.at(t).distance());
        field.on_hover_text(format!("{distance} units from the start"));
        self.cue_rows(ui, CueId::Free(index), &free.cue, commands);
        if ui.button("Delete the cue").clicked() {
            commands.queue(history::commit);
            commands.queue(Edit::DeleteCue(self.curve, index));
        }
    }

    fn cue_rows(&self, ui: &mut Ui, id: CueId, before: &Cue, commands: &mut Commands) {
        let mut cue = before.clone();
        cue_fields(ui, &mut cue, self.usual_width);
        let label = match id {
            CueId::Anchor(anchor) => format!("Properties at P{anchor}"),
            CueId::Free(_) => "Properties of the cue".into(),
        };
        let response = widgets::properties(ui, &label, &cue.properties, ui.is_enabled());
        response.queue(commands, |properties| {
            Edit::Cue(
                self.curve,
                id,
                Cue {
                    properties,
                    ..cue.clone()
                },
            )
        });
        if cue != *before {
            commands.queue(Edit::Cue(self.curve, id, cue));
        }
    }
}

fn cue_fields(ui: &mut Ui, cue: &mut Cue, usual_width: f64) {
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
    widgets::optional_amount(
        ui,
        "Set width",
        &mut cue.width,
        CurveEntry::CUE_WIDTH,
        usual_width,
        "Gives the stroke a width of its own here",
    );
}
