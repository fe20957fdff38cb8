//! Menus, keys and the layout of the panels; the sandbox's window, and working inside a
//! game.

pub mod action;
mod add_menu;
mod cameras;
pub mod dialogs;
pub mod egui_host;
pub mod embedding;
mod fallen;
pub mod figure;
pub mod game_docks;
pub mod game_panel;
mod hint;
pub mod input;
mod inspector;
mod keymap;
pub mod layout;
mod menu;
mod outline;
pub mod point_list_dialog;
pub mod rescue;
mod sandbox;
mod shortcuts;
mod time_bar;
mod tool_strip;
mod transform;
pub mod typed_points_dialog;

pub use game_panel::{EditorAppExt, EditorCanvas, EditorPanel, EditorSelection};
pub use sandbox::{Sandbox, SandboxError};
