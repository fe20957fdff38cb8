//! Writing the scene's caption.

use bevy::prelude::*;
use bevy_egui::egui::{TextEdit, Ui};

use super::kit;
use crate::editor::document::Document;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Caption", "Alt+C", panel, || {}).is_not_stored();
}

fn panel(InMut(ui): InMut<Ui>, mut document: ResMut<Document>) {
    kit::note(
        ui,
        "Say what to drag and what to notice. \
         Saving keeps it, with t and the other open views.",
    );
    // The field borrows the text on every frame, which must not count as a change.
    let caption = &mut document.bypass_change_detection().caption;
    let field = TextEdit::multiline(caption).margin(6);
    if ui.add(field.desired_width(f32::INFINITY)).changed() {
        document.set_changed();
    }
}
