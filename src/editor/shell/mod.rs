//! Menus, keys and the layout of the panels; the sandbox's window, and working inside a
//! game.

pub mod action;
mod add_menu;
mod cameras;
mod column;
pub mod dialogs;
pub mod egui_host;
pub mod embedding;
mod fallen;
pub mod figure;
mod file_chooser;
mod gallery;
pub mod game_docks;
pub mod game_panel;
mod hint;
pub mod input;
mod inspector;
mod keep_in_view;
pub mod key_pacing;
mod keymap;
pub mod layout;
mod menu;
mod opening_view;
mod outline;
mod overlay_bounds;
pub mod point_list_dialog;
pub mod preferences;
pub mod presenting;
mod recorder;
mod recovery_bar;
pub mod rescue;
mod sandbox;
mod search;
mod shortcuts;
pub mod text_size;
mod thumbnail;
mod time_bar;
mod tool_strip;
mod transform;
pub mod typed_points_dialog;

pub use game_panel::{EditorAppExt, EditorCanvas, EditorPanel, EditorSelection};
pub use sandbox::{Sandbox, SandboxError};
