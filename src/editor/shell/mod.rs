//! Menus, keys and the layout of the panels; the sandbox's window, and working inside a
//! game.

pub mod action;
mod add_menu;
mod dialogs;
pub mod embedding;
mod hint;
pub mod input;
mod inspector;
mod keymap;
pub mod layout;
mod menu;
mod outline;
pub mod point_list_dialog;
mod sandbox;
mod shortcuts;
mod time_bar;
mod tool_strip;
mod transform;

pub use sandbox::{Sandbox, SandboxError};
