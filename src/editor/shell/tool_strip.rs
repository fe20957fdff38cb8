//! The tools, down the left edge.

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::action::Action;
use super::keymap::{Binding, TOOLS};
use crate::editor::state::{Primitive, Tool, Toolbox};
use crate::editor::widgets;
use crate::editor::widgets::icons::{self, Icon};

const BUTTON_SIDE: f32 = 33.0;
/// An icon just fits in this.
const LEAST_BUTTON_SIDE: f32 = 24.0;
const BUTTON_GAP: f32 = 5.0;
/// The buttons below the tools, and their separator.
const OTHER_ROWS: usize = 3;

pub(super) fn tool_strip(InMut(ui): InMut<Ui>, toolbox: Res<Toolbox>, mut commands: Commands) {
    // A low window gets smaller buttons, so that none is cut off.
    let rows = TOOLS.len() + OTHER_ROWS;
    let pitch = ui.available_height() / rows as f32;
    ui.spacing_mut().item_spacing.y = (pitch - BUTTON_SIDE).clamp(0.0, BUTTON_GAP);
    let side = pitch.clamp(LEAST_BUTTON_SIDE, BUTTON_SIDE);
    let mut button = |ui: &mut Ui, icon, name, action: Action, selected| {
        if icons::button(ui, icon, side, name, action.key(), selected).clicked() {
            commands.queue(action);
        }
    };
    for Binding { name, action, .. } in TOOLS {
        let (icon, is_in_use) = match *action {
            Action::Use(tool) => (Icon::Tool(tool), toolbox.tool == tool),
            _ => (Icon::TypePoints, false),
        };
        button(ui, icon, *name, action.clone(), is_in_use);
    }
    ui.separator();
    button(ui, Icon::Frame, "Frame all", Action::FrameAll, false);
    let name = "Zoom to the selection";
    button(
        ui,
        Icon::FrameSelection,
        name,
        Action::FrameSelection,
        false,
    );
}

/// The polygon tool's option, at the top of the inspector.
pub(super) fn polygon_options(InMut(ui): InMut<Ui>, mut toolbox: ResMut<Toolbox>) {
    if toolbox.tool == Tool::Primitive(Primitive::Polygon) {
        widgets::heading(ui, "Draw a polygon");
        widgets::sides_row(ui, &mut toolbox.sides);
        ui.separator();
    }
}
