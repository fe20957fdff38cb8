//! The tools, down the left edge.

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::action::Action;
use super::keymap::{Binding, TOOLS};
use crate::editor::state::Toolbox;
use crate::editor::widgets::icons::{self, Icon};

pub(super) fn tool_strip(InMut(ui): InMut<Ui>, toolbox: Res<Toolbox>, mut commands: Commands) {
    let mut button = |ui: &mut Ui, icon, name, action: Action, selected| {
        if icons::button(ui, icon, 33.0, name, action.key(), selected).clicked() {
            commands.queue(action);
        }
    };
    for Binding { name, action, .. } in TOOLS {
        if let Action::Use(tool) = *action {
            let is_in_use = toolbox.tool == tool;
            button(ui, Icon::Tool(tool), *name, action.clone(), is_in_use);
        }
    }
    ui.separator();
    button(ui, Icon::Frame, "Frame all", Action::FrameAll, false);
}
