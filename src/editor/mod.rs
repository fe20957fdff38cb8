//! The editor: tools, panels and debug views over a scene, and the sandbox window
//! around them.
//!
//! The pointer, the keys and the panels all turn into edits. Those change the world,
//! and the history records the result.

// The layers. Each uses only those above it in this list.
mod state;

mod edit;

mod document;

mod widgets;

mod canvas;

mod objects;

mod views;

mod shell;

use bevy::prelude::*;
use bevy_egui::{EguiPlugin, EguiPostUpdateSet};

/// The version of egui that an [`EditorPanel`] is written with.
pub use bevy_egui::egui;
pub use document::FigureOptions;
pub use shell::{EditorAppExt, EditorCanvas, EditorPanel, EditorSelection, Sandbox, SandboxError};
pub use state::EditorActive;

use crate::draw::{DrawPlugin, DrawSystems};

/// The editor without a window of its own. Add it after Bevy's `DefaultPlugins`, and
/// after the game's `EguiPlugin` if it has one.
///
/// It works through the game's largest 2D camera, edits the first
/// [`CurveSceneRoot`](crate::ecs::CurveSceneRoot) and saves to that file.
/// [`EditorActive`] switches it off and on.
#[derive(Clone, Copy, Debug, Default)]
pub struct EditorPlugin;

impl Plugin for EditorPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins((
            common,
            shell::embedding::plugin,
            shell::egui_host::plugin,
            shell::game_panel::plugin,
        ));
        shell::rescue::plugin(app, document::state_folder());
    }
}

/// What the editor is both in a game and in the sandbox.
fn common(app: &mut App) {
    if !app.is_plugin_added::<DrawPlugin>() {
        app.add_plugins(DrawPlugin);
    }
    if !app.is_plugin_added::<EguiPlugin>() {
        app.add_plugins(EguiPlugin::default());
    }
    // Handles are painted after curves are rebuilt, so that both show the same frame.
    app.configure_sets(
        PostUpdate,
        EguiPostUpdateSet::EndPass.after(DrawSystems::Tessellate),
    )
    // Else letters that are new to the font's atlas are missing for a frame.
    .configure_sets(
        PostUpdate,
        EguiPostUpdateSet::PostProcessOutput.before(bevy::asset::AssetEventSystems),
    )
    .add_plugins((
        interaction,
        views::plugin,
        shell::layout::plugin,
        shell::figure::plugin,
    ));
}

/// All of the editor that needs neither egui nor a renderer.
fn interaction(app: &mut App) {
    app.add_plugins((
        state::plugin,
        edit::plugin,
        document::plugin,
        canvas::plugin,
        objects::plugin,
        views::registry_plugin,
        shell::input::plugin,
        shell::presenting::plugin,
        shell::text_size::plugin,
    ));
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/editor-in-a-game.md")]
struct Manual;

#[cfg(test)]
mod tests;
