//! The list of keys and gestures.

use bevy_egui::egui::{self, Align, Layout, RichText, ScrollArea, Ui};

use super::keymap::{self, Binding};
use crate::editor::widgets::theme::Theme;
use crate::editor::widgets::{heading, modal};

const GESTURES: [(&str, &str); 10] = [
    ("Pan", "Middle, right or Space + drag"),
    ("Zoom", "Wheel, pinch or Ctrl + scroll"),
    ("Select several", "Drag a box, Shift + click"),
    ("Move a curve; bend it if selected", "Drag it"),
    ("Break a handle", "Alt + drag"),
    ("Insert a knot", "Double-click"),
    ("Context menu", "Right click"),
    ("Steps of 15°", "Shift while dragging"),
    ("Nudge, tenfold", "Arrows, Shift + arrows"),
    ("Views of the mathematics", "See the View menu"),
];

/// Returns whether it should close.
pub(super) fn show(context: &egui::Context) -> bool {
    let window = context.content_rect();
    let list_height = window.height() - 120.0;
    let response = modal(context, "shortcuts").show(context, |ui| {
        ui.set_width((window.width() - 80.0).clamp(300.0, 960.0));
        ui.heading("Shortcuts");
        // Else the scroll bar lies over the last column's keys.
        ui.spacing_mut().scroll.floating_allocated_width = 14.0;
        ScrollArea::vertical()
            .max_height(list_height)
            .min_scrolled_height(list_height)
            .show(ui, columns);
    });
    response.should_close() || context.input(|input| input.key_pressed(egui::Key::Enter))
}

fn columns(ui: &mut Ui) {
    ui.spacing_mut().interact_size.y = 17.0;
    ui.spacing_mut().item_spacing.x = 36.0;
    ui.columns_const(|[first, second, third]| {
        section(first, "Tools", &[keymap::TOOLS]);
        heading(first, "Pointer");
        for (name, gesture) in GESTURES {
            line(first, name, gesture);
        }
        section(second, "Edit", keymap::EDIT);
        section(second, "Curve", &[keymap::CURVE]);
        section(second, "File", keymap::FILE);
        section(third, "View", &[keymap::VIEW, keymap::APPEARANCE]);
        section(third, "Go to", &[keymap::GO]);
        section(third, "Other", &[keymap::OTHER]);
        section(third, "Junctions", &[keymap::JUNCTIONS]);
    });
}

fn section(ui: &mut Ui, title: &str, groups: &[&[Binding]]) {
    heading(ui, title);
    for Binding { name, keys, .. } in groups.iter().copied().flatten() {
        line(ui, name, &keys.join("  or  "));
    }
}

fn line(ui: &mut Ui, name: &str, keys: &str) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.label(name.trim_end_matches('…'));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.label(RichText::new(keys).color(Theme::of_ui(ui).accent))
        });
    });
}
