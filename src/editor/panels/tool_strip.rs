//! The tools, down the left edge.

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::icons::{self, Icon};
use crate::editor::action::{Action, TOOLS};
use crate::editor::canvas::Toolbox;

pub(super) fn tool_strip(InMut(ui): InMut<Ui>, toolbox: Res<Toolbox>, mut commands: Commands) {
    let mut offer = |ui: &mut Ui, icon, name, action: Action, selected| {
        if icons::button(ui, icon, 33.0, name, &action, selected).clicked() {
            commands.queue(action);
        }
    };
    for (name, _, action) in TOOLS {
        if let Action::Use(tool) = *action {
            offer(
                ui,
                Icon::Tool(tool),
                *name,
                action.clone(),
                toolbox.tool == tool,
            );
        }
    }
    ui.separator();
    offer(ui, Icon::Frame, "Frame all", Action::FrameAll, false);
}
