//! The editor: tools, panels and debug views over a scene, and the sandbox window
//! around them.
//!
//! The pointer, the keys and the panels all turn into an `Action` or an `Edit`. Those
//! change the world, and the history records the result.

mod action;
mod canvas;
mod document;
mod edit;
mod embedding;
mod history;
mod input;
mod panels;
mod picture;
mod playback;
mod sandbox;
mod selection;
mod space;
mod theme;
mod viewport;
mod views;

use bevy::prelude::*;
use bevy_egui::{EguiPlugin, EguiPostUpdateSet};

pub use embedding::EditorActive;
pub use sandbox::{Sandbox, SandboxError};

use crate::draw::{DrawPlugin, DrawSystems};

/// The stages of the editor's own work in [`Update`], in order.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum EditorSystems {
    /// The pointer and the keys have their effect.
    Input,
    /// The history, the camera and the window catch up with it.
    React,
}

/// The editor without a window of its own. Add it after Bevy's `DefaultPlugins`, and
/// after the game's `EguiPlugin` if it has one.
///
/// It works through the game's first 2D camera, edits the first
/// [`CurveSceneRoot`](crate::ecs::CurveSceneRoot) and saves to that file.
/// [`EditorActive`] switches it off and on.
#[derive(Clone, Copy, Debug, Default)]
pub struct EditorPlugin;

impl Plugin for EditorPlugin {
    fn build(&self, app: &mut App) {
        if !app.is_plugin_added::<DrawPlugin>() {
            app.add_plugins(DrawPlugin);
        }
        if !app.is_plugin_added::<EguiPlugin>() {
            app.add_plugins(EguiPlugin::default());
        }
        // Handles are painted after curves are rebuilt, so that both show the same
        // frame.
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
            embedding::plugin,
            picture::plugin,
            panels::plugin,
            views::plugin,
        ));
    }
}

/// All of the editor that needs neither egui nor a renderer.
fn interaction(app: &mut App) {
    let stages = (EditorSystems::Input, EditorSystems::React).chain();
    app.insert_resource(EditorActive(true))
        .configure_sets(Update, stages)
        .add_plugins((
            document::plugin,
            history::plugin,
            selection::plugin,
            viewport::plugin,
            playback::plugin,
            input::plugin,
            canvas::plugin,
            space::plugin,
        ));
}

#[cfg(test)]
mod tests;
