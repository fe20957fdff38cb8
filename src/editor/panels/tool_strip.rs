//! The tools, down the left edge.

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::icons::{self, Icon};
use crate::editor::action::Action;
use crate::editor::canvas::{Tool, Toolbox};

const TOOLS: [(Tool, &str); 8] = [
    (Tool::Select, "Select and drag"),
    (Tool::Spline, "Draw a spline"),
    (Tool::Bezier, "Draw a Bézier curve"),
    (Tool::Hermite, "Draw a Hermite curve"),
    (Tool::Lagrange, "Draw a Lagrange curve"),
    (Tool::CatmullRom, "Draw a Catmull-Rom spline"),
    (Tool::BSpline, "Draw a uniform B-spline"),
    (Tool::Join, "Join two ends"),
];

pub(super) fn tool_strip(InMut(ui): InMut<Ui>, toolbox: Res<Toolbox>, mut commands: Commands) {
    let mut offer = |ui: &mut Ui, icon, name, action: Action, selected| {
        if icons::button(ui, icon, 33.0, name, &action, selected).clicked() {
            commands.queue(action);
        }
    };
    for (tool, name) in TOOLS {
        offer(ui, Icon::Tool(tool), name, Action::Use(tool), toolbox.tool == tool);
    }
    ui.separator();
    offer(ui, Icon::Frame, "Frame all", Action::FrameAll, false);
}
